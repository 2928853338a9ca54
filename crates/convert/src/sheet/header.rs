//! Finding a sheet's header, and what each column stands for.

use xmpgraph_property::Property;
use xmpgraph_xmp::schema::{Registry, ValueType};

use super::check;
use super::merge::Problem;
use super::read::Row;

/// How many rows are searched for the header, which may have a title above it.
pub(super) const SEARCHED: usize = 50;
/// The most columns with a header.
const WIDEST: usize = 16_384;

/// The headers of a column that names the files, best first.
const FILE: [&str; 6] = [
    "sourcefile",
    "file",
    "path",
    "xgpath",
    "filepath",
    "filename",
];

/// ExifTool's and Bridge's columns that are about the file or are worked out, and are not read.
/// The side of a coordinate is part of its value, and Exif's own coordinates lack it.
const NOT_READ: &str = "directory folder filename filesize filetype filetypeextension \
    filemodifydate fileaccessdate fileinodechangedate filecreatedate filepermissions exiftoolversion \
    imagesize megapixels dimensions datefilecreated datefilemodified documenttype warning error \
    xmptoolkit gpslatituderef gpslongituderef exifgpslatitude exifgpslongitude gpsgpslatitude \
    gpsgpslongitude";

/// A column that is read.
#[derive(Debug)]
pub(super) struct Column {
    pub(super) index: u32,
    pub(super) property: Property,
    /// What stands for it in a row's check.
    pub(super) tag: String,
}

#[derive(Debug, Default)]
pub(super) struct Header {
    pub(super) row: Row,
    /// The column that names the files.
    pub(super) file: u32,
    pub(super) check: Option<u32>,
    pub(super) columns: Vec<Column>,
    pub(super) is_exiftool: bool,
    /// The headers of the columns that are passed over.
    pub(super) skipped: Vec<String>,
}

/// A header's letters and digits, in lower case.
fn key(header: &str) -> String {
    let letters = header.chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// Whether a header is one of these, with or without ExifTool's group before it.
fn is_among(header: &str, keys: &str) -> bool {
    let tag = header.rsplit(':').next().unwrap_or_default();
    [key(header), key(tag)]
        .iter()
        .any(|key| keys.split(' ').any(|it| it == key))
}

fn file_column(row: &Row) -> Option<u32> {
    let ranked = row
        .cells()
        .filter(|it| it.1.len() < 32)
        .filter_map(|(column, text, _)| {
            Some((FILE.iter().position(|it| is_among(text, it))?, column))
        });
    ranked.min().map(|(_, column)| column)
}

impl Header {
    /// Which row is the header: of those that have a column for the files, the first of the widest.
    pub(super) fn find(rows: &[Row]) -> Option<usize> {
        let rows = rows.iter().take(SEARCHED).enumerate();
        // A title may have the word File in it too, and a caption may be that word.
        let mut found = rows.filter(|(_, row)| file_column(row).is_some());
        let first = found.next()?;
        let width = |row: &Row| row.cells().count();
        let wider = found.find(|(_, row)| width(row) > width(first.1) && width(first.1) <= 2);
        Some(wider.unwrap_or(first).0)
    }

    /// Reads the header. A column that is not known is a problem, unless `skips_unknown`.
    pub(super) fn read(
        row: Row,
        registry: &Registry,
        skips_unknown: bool,
        problems: &mut Vec<Problem>,
    ) -> Self {
        let mut header = Self::default();
        header.file = file_column(&row).unwrap_or_default();
        header.is_exiftool = key(row.cell(header.file).0) == FILE[0];
        // With no tags named, ExifTool writes all that it knows, in words that cannot be read back.
        let has_all_tags = row.cells().any(|it| is_among(it.1, "exiftoolversion"));
        for (count, (index, text, _)) in row.cells().enumerate() {
            if count == WIDEST {
                problems.push(Problem::error(&row, index, "there are over 16,384 columns"));
                break;
            } else if index == header.file || text.starts_with('#') {
                continue;
            } else if key(text) == key(check::HEADER) {
                header.check = Some(index);
                continue;
            }
            match (!is_among(text, NOT_READ)).then(|| Property::parse(text, registry)) {
                Some(Ok(property))
                    if property.is_editable() && (!has_all_tags || describes(&property)) =>
                {
                    let tag = check::tag(&property);
                    header.columns.push(Column {
                        index,
                        property,
                        tag,
                    });
                }
                Some(Err(error)) if !skips_unknown && !has_all_tags => {
                    let message = format!("{error} (a header that starts with # is passed over)");
                    problems.push(Problem::error(&row, index, message));
                }
                _ => header.skipped.push(text.to_owned()),
            }
        }
        // The default text goes first, since a translation that is set alone becomes the default.
        header
            .columns
            .sort_by_key(|it| it.property.lang().is_some());
        header.row = row;
        header
    }
}

/// Whether a property is one that people write, and not a camera or a program.
fn describes(property: &Property) -> bool {
    const PREFIXES: [&str; 7] = [
        "dc",
        "Iptc4xmpCore",
        "Iptc4xmpExt",
        "lr",
        "photoshop",
        "plus",
        "xmpRights",
    ];
    const OTHERS: [&str; 5] = [
        "Rating",
        "Label",
        "DateTimeOriginal",
        "GPSLatitude",
        "GPSLongitude",
    ];
    // Photoshop keeps its color mode beside the captions.
    let is_text = |it: &Property| it.value_type() != &ValueType::Integer;
    property.top_name().is_some_and(|name| {
        let prefix = Registry::standard()
            .prefix(name.namespace())
            .unwrap_or_default();
        OTHERS.contains(&name.local()) || (PREFIXES.contains(&prefix) && is_text(property))
    })
}
