//! Exif with GPS, to and from XMP properties by the rows of `exif.tsv`.

mod decode;
mod encode;
mod structures;
mod values;

use std::sync::LazyLock;

use xmpgraph_files::exif::{self, Directory, Entry};
use xmpgraph_xmp::Name;
use xmpgraph_xmp::schema::{Property, Registry, ValueType};

pub(crate) use self::decode::decode;
pub(crate) use self::encode::{is_copied_as, rewrite, stored_coordinates};
use crate::Origin;
use crate::table::{self, Target};

/// How a row's tags spell its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rule {
    /// Text or numbers, as the property's type says.
    Plain,
    /// Numbers that decoders of the image need, so they are never written.
    Layout,
    /// Numbers of which zero means "unknown".
    Positive,
    /// Text that may be a camera's boilerplate.
    Caption,
    /// Text with a semicolon between its items.
    List,
    /// The photographer's notice, a NUL, and the editor's.
    Copyright,
    /// Eight bytes that name a character set, and then text.
    Coded,
    /// Windows' UTF-16, with a semicolon between items.
    Wide,
    /// Stars, and the same as a percentage.
    Rating,
    /// A number that is stored as text.
    Digit,
    /// Four digits with no NUL after them.
    Version,
    /// Bytes that XMP joins with dots.
    Dotted,
    /// A date and time, the digits after the seconds' point, and the zone.
    Date,
    /// Hours, minutes and seconds in UTC, and the day.
    GpsTime,
    /// Degrees, minutes and seconds, and the compass letter.
    Coordinate,
    /// The bits of the Flash structure.
    Flash,
    /// Columns, rows, their names and fractions.
    Table,
    /// Columns, rows and a byte for each cell.
    Pattern,
    /// Columns, rows and UTF-16 texts.
    Settings,
    /// The exposure times of a composite image.
    Exposures,
}

const RULES: &[(&str, Rule)] = &[
    ("layout", Rule::Layout),
    ("positive", Rule::Positive),
    ("caption", Rule::Caption),
    ("list", Rule::List),
    ("copyright", Rule::Copyright),
    ("coded", Rule::Coded),
    ("wide", Rule::Wide),
    ("rating", Rule::Rating),
    ("digit", Rule::Digit),
    ("version", Rule::Version),
    ("dotted", Rule::Dotted),
    ("date", Rule::Date),
    ("gps-time", Rule::GpsTime),
    ("coordinate", Rule::Coordinate),
    ("flash", Rule::Flash),
    ("table", Rule::Table),
    ("pattern", Rule::Pattern),
    ("settings", Rule::Settings),
    ("exposures", Rule::Exposures),
];

/// One property, and the tags that hold it.
struct Row {
    origin: Origin,
    directory: Directory,
    /// The main tag, and then those that complete it.
    tags: Vec<u16>,
    /// Exif's name for the main tag.
    label: &'static str,
    target: Target,
    property: &'static Property,
    rule: Rule,
}

static ROWS: LazyLock<Vec<Row>> =
    LazyLock::new(|| table::parse(include_str!("../../tables/exif.tsv"), Row::parse));

impl Row {
    /// For a coordinate, the tag of the other one. Each longitude's is 2 above its latitude's.
    fn partner(&self) -> u16 {
        let tag = self.tags.first().copied().unwrap_or_default();
        if self.property.value_type == ValueType::Latitude {
            tag + 2
        } else {
            tag.saturating_sub(2)
        }
    }

    fn parse(cells: &[&'static str]) -> Option<Self> {
        let &[directory, tags, label, property, ref rule @ ..] = cells else {
            return None;
        };
        let (origin, directory) = match directory {
            "image" => (Origin::Exif, Directory::Image),
            "exif" => (Origin::Exif, Directory::Exif),
            "gps" => (Origin::Exif, Directory::Gps),
            "interop" => (Origin::Exif, Directory::Interop),
            "windows" => (Origin::Windows, Directory::Image),
            _ => return None,
        };
        let target = Target::named(property)?;
        Some(Self {
            origin,
            directory,
            tags: tags
                .split('+')
                .map(|tag| tag.parse().ok())
                .collect::<Option<_>>()?,
            label,
            property: Registry::standard().property(&target.name)?,
            target,
            rule: match rule.first() {
                Some(name) => RULES.iter().find(|rule| rule.0 == *name)?.1,
                None => Rule::Plain,
            },
        })
    }
}

/// Whether the property says how the image is stored, so that its Exif copy is never written.
pub(crate) fn is_layout(name: &Name) -> bool {
    ROWS.iter()
        .any(|row| row.rule == Rule::Layout && row.target.name == *name)
}

/// What tells tags apart. The first two directories share one set of numbers, and writers put
/// each one's tags in the other.
fn key(directory: Directory, tag: u16) -> (Directory, u16) {
    (directory.max(Directory::Exif), tag)
}

/// A block's entries, sorted for look-ups.
struct Entries<'a> {
    sorted: Vec<Entry<'a>>,
    /// Whether any tag has this low byte. Most rows find no entry, and this tells them at once.
    low_bytes: [bool; 256],
}

impl<'a> Entries<'a> {
    fn of(block: &'a [u8]) -> Self {
        let mut entries = Vec::with_capacity(64);
        entries.extend(exif::entries(block));
        entries.sort_by_key(|entry| key(entry.directory, entry.tag));
        let mut low_bytes = [false; 256];
        for entry in &entries {
            low_bytes[usize::from(entry.tag as u8)] = true;
        }
        Self {
            sorted: entries,
            low_bytes,
        }
    }

    /// The entry with a tag, by preference one that is not blank, from the directory where it belongs.
    fn get(&self, directory: Directory, tag: u16) -> Option<&Entry<'a>> {
        if !self.low_bytes[usize::from(tag as u8)] {
            return None;
        }
        let wanted = key(directory, tag);
        let start = self
            .sorted
            .partition_point(|entry| key(entry.directory, entry.tag) < wanted);
        let found = self.sorted[start..]
            .iter()
            .take_while(|entry| key(entry.directory, entry.tag) == wanted);
        let is_blank = |entry: &Entry| {
            values::is_text(entry) && entry.value.iter().all(|byte| b"\0 ".contains(byte))
        };
        found.min_by_key(|entry| (is_blank(entry), entry.directory != directory))
    }

    /// The entry of a row's tag number `index`.
    fn part(&self, row: &Row, index: usize) -> Option<&Entry<'a>> {
        self.get(row.directory, *row.tags.get(index)?)
    }
}
