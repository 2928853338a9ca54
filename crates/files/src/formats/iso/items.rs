//! The items of a `meta` box (ISO 14496-12 8.11), where HEIF and AVIF keep their XMP and Exif.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use flate2::bufread::{DeflateDecoder, GzDecoder, ZlibDecoder};

use super::boxes::{Boxes, Fields};
use crate::search::Search;
use crate::source::Source;
use crate::{Error, Warning};

/// Far more than there are images in a burst.
const MOST_ITEMS: usize = 4096;

/// An item that holds XMP or Exif.
struct Item {
    /// Its HTTP content coding, or nothing.
    encoding: Vec<u8>,
    subject: Option<Subject>,
}

/// What an item describes, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Primary,
    /// No item in particular.
    File,
    /// A gain map, depth map or matte.
    Auxiliary,
    /// A thumbnail, or another picture.
    Other,
}

/// Takes the primary item's packets, or else those that describe no item in particular, or else
/// an auxiliary image's.
pub(super) fn read(search: &mut Search, meta: Range<u64>) -> Result<(), Error> {
    let source = &mut search.source;
    // QuickTime's box of this name has no version, and no items.
    if source.has(meta.start + 4, b"hdlr")? {
        return Ok(());
    }
    let children = Fields::new(source, meta)?.rest;
    let child = |source: &mut Source, kind| Boxes(children.clone()).find(source, kind);
    let mut items = match child(source, b"iinf")? {
        Some(information) => items_of_type(source, information, b"mime")?,
        None => BTreeMap::new(),
    };
    if items.is_empty() {
        return Ok(());
    }
    let best = keep_best(source, &children, &mut items)?;
    let locations = child(source, b"iloc")?.ok_or_else(|| unlocated(children.start))?;
    let mut locations = Locations::new(source, locations)?;
    let inline = child(source, b"idat")?;
    match best {
        Some(Subject::Primary | Subject::File) => {}
        Some(Subject::Auxiliary) => {
            // Each describes another image, so they must not be merged.
            items = items.into_iter().take(1).collect();
            search.note_auxiliary();
        }
        _ => return Ok(()),
    }
    while !items.is_empty() {
        let location = locations.next(&mut search.source)?;
        if let Some(item) = items.remove(&location.id) {
            let stored = locations.load(search, location, inline.as_ref())?;
            take(search, stored, &item.encoding, children.start)?;
        }
    }
    Ok(())
}

/// Where the pieces of the picture's Exif item are. `children` are the boxes in `meta`.
pub(super) fn exif_extents(
    source: &mut Source,
    children: &Range<u64>,
) -> Result<Vec<Range<u64>>, Error> {
    let child = |source: &mut Source, kind| Boxes(children.clone()).find(source, kind);
    let (Some(information), Some(locations)) = (child(source, b"iinf")?, child(source, b"iloc")?)
    else {
        return Ok(Vec::new());
    };
    let mut items = items_of_type(source, information, b"Exif")?;
    if keep_best(source, children, &mut items)?.is_none() {
        return Ok(Vec::new());
    }
    let (mut locations, inline) = (Locations::new(source, locations)?, child(source, b"idat")?);
    loop {
        let location = locations.next(source)?;
        if items.contains_key(&location.id) {
            return locations.extents(source, location, inline.as_ref());
        }
    }
}

/// Keeps the items that come closest to describing the primary image, and says how close.
fn keep_best(
    source: &mut Source,
    children: &Range<u64>,
    items: &mut BTreeMap<u64, Item>,
) -> Result<Option<Subject>, Error> {
    let mut child = |kind| Boxes(children.clone()).find(source, kind);
    if let (Some(primary), Some(references)) = (child(b"pitm")?, child(b"iref")?) {
        let primary = Fields::new(source, primary)?.id(source, 1)?;
        note_subjects(source, references, primary, items)?;
    }
    let subject = |item: &Item| item.subject.unwrap_or(Subject::File);
    let best = items.values().map(subject).min();
    items.retain(|_, item| Some(subject(item)) == best);
    Ok(best)
}

fn unlocated(at: u64) -> Error {
    Error::damaged(at, "the XMP item has no place in the file")
}

/// The items of a type. Of the type `mime`, only those that hold XMP.
fn items_of_type(
    source: &mut Source,
    information: Range<u64>,
    wanted: &[u8; 4],
) -> Result<BTreeMap<u64, Item>, Error> {
    let mut fields = Fields::new(source, information)?;
    fields.id(source, 1)?;
    let (mut entries, mut items) = (Boxes(fields.rest), BTreeMap::new());
    while let Some(entry) = entries.find(source, b"infe")? {
        let mut fields = Fields::new(source, entry)?;
        let id = fields.id(source, 3)?;
        let _protection = fields.number(source, 2)?;
        let kind = match fields.version {
            0 | 1 => *b"mime",
            _ => (fields.number(source, 4)? as u32).to_be_bytes(),
        };
        if &kind != wanted {
            continue;
        }
        let _name = fields.string(source)?;
        if &kind != b"mime"
            || fields
                .string(source)?
                .eq_ignore_ascii_case(b"application/rdf+xml")
        {
            let encoding = fields.string(source)?;
            items.insert(
                id,
                Item {
                    encoding,
                    subject: None,
                },
            );
        }
        if items.len() > MOST_ITEMS {
            return Err(Error::damaged(
                fields.rest.start,
                "there are too many XMP items",
            ));
        }
    }
    Ok(items)
}

/// Follows the "content describes" references.
fn note_subjects(
    source: &mut Source,
    references: Range<u64>,
    primary: u64,
    items: &mut BTreeMap<u64, Item>,
) -> Result<(), Error> {
    let Fields { version, rest } = Fields::new(source, references)?;
    let (mut auxiliary, mut references) = (BTreeSet::new(), Boxes(rest.clone()));
    while auxiliary.len() < MOST_ITEMS
        && let Some(rest) = references.find(source, b"auxl")?
    {
        auxiliary.insert(Fields { version, rest }.id(source, 1)?);
    }
    let mut references = Boxes(rest);
    while let Some(rest) = references.find(source, b"cdsc")? {
        let mut fields = Fields { version, rest };
        let Some(item) = items.get_mut(&fields.id(source, 1)?) else {
            continue;
        };
        for _ in 0..fields.number(source, 2)? {
            let subject = match fields.id(source, 1)? {
                id if id == primary => Subject::Primary,
                id if auxiliary.contains(&id) => Subject::Auxiliary,
                _ => Subject::Other,
            };
            item.subject = Some(item.subject.map_or(subject, |other| other.min(subject)));
        }
    }
    Ok(())
}

/// Walks an `iloc` box.
struct Locations {
    fields: Fields,
    left: u64,
    /// The bytes in an extent's offset and length, in a base offset, and in an extent's index.
    widths: [usize; 4],
}

struct Location {
    id: u64,
    /// 0 if offsets count from the file's start, 1 if from the `idat` box.
    method: u64,
    is_in_other_file: bool,
    base: u64,
    extent_count: u64,
    extents: Fields,
}

impl Locations {
    fn new(source: &mut Source, data: Range<u64>) -> Result<Self, Error> {
        let mut fields = Fields::new(source, data)?;
        let packed = fields.number(source, 2)? as usize;
        let mut widths = [12, 8, 4, 0].map(|shift| packed >> shift & 15);
        if fields.version == 0 {
            widths[3] = 0;
        }
        Ok(Self {
            left: fields.id(source, 2)?,
            fields,
            widths,
        })
    }

    fn next(&mut self, source: &mut Source) -> Result<Location, Error> {
        let fields = &mut self.fields;
        self.left = self
            .left
            .checked_sub(1)
            .ok_or_else(|| unlocated(fields.rest.start))?;
        let [offset, length, base, index] = self.widths;
        let location = Location {
            id: fields.id(source, 2)?,
            method: if fields.version == 0 {
                0
            } else {
                fields.number(source, 2)? & 15
            },
            is_in_other_file: fields.number(source, 2)? != 0,
            base: fields.number(source, base)?,
            extent_count: fields.number(source, 2)?,
            extents: Fields {
                version: 0,
                rest: fields.rest.clone(),
            },
        };
        fields.rest.start += location.extent_count * (index + offset + length) as u64;
        Ok(location)
    }

    fn load(
        &self,
        search: &mut Search,
        location: Location,
        inline: Option<&Range<u64>>,
    ) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        for extent in self.extents(&mut search.source, location, inline)? {
            bytes.extend(search.load(extent)?);
        }
        Ok(bytes)
    }

    /// Where an item's pieces are, as far as the first that the file's end cuts.
    fn extents(
        &self,
        source: &mut Source,
        mut location: Location,
        inline: Option<&Range<u64>>,
    ) -> Result<Vec<Range<u64>>, Error> {
        let within = match (location.method, inline) {
            (0, _) if !location.is_in_other_file => 0..source.len(),
            (1, Some(inline)) => inline.clone(),
            _ => return Err(unlocated(location.extents.rest.start)),
        };
        let [offset, length, _, index] = self.widths;
        let mut extents = Vec::new();
        for _ in 0..location.extent_count {
            let mut field = |width| location.extents.number(source, width);
            let (_, offset, length) = (field(index)?, field(offset)?, field(length)?);
            let start = within
                .start
                .saturating_add(location.base)
                .saturating_add(offset);
            let end = if length == 0 {
                within.end
            } else {
                start.saturating_add(length)
            };
            if start >= end {
                return Err(unlocated(start));
            }
            extents.push(start..end);
            if end > source.len() {
                break;
            }
        }
        Ok(extents)
    }
}

fn take(search: &mut Search, stored: Vec<u8>, encoding: &[u8], at: u64) -> Result<(), Error> {
    let (limits, input) = (search.limits, stored.as_slice());
    let packet = match encoding {
        b"" | b"identity" => {
            search.push(stored);
            return Ok(());
        }
        // Writers differ on whether "deflate" has zlib's header.
        b"deflate" | b"compress_zlib" => match limits.inflate(ZlibDecoder::new(input), at) {
            Err(Error::Damaged { .. }) => limits.inflate(DeflateDecoder::new(input), at)?,
            packet => packet?,
        },
        b"gzip" => limits.inflate(GzDecoder::new(input), at)?,
        b"br" => super::unbrotli(&limits, input, at)?,
        other => {
            let message = format!(
                "the XMP item has the unknown encoding \"{}\", so it was not read",
                other.escape_ascii()
            );
            search
                .warnings
                .push(Warning::lossy("unsupported-encoding", message));
            return Ok(());
        }
    };
    search.take_decoded(packet)
}
