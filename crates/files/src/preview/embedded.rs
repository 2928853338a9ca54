//! The previews and thumbnails of pictures and camera raws.

use std::ops::Range;

use super::MOST_BYTES;
use super::jpeg::Jpeg;
use crate::formats::jpeg::{APP1, APP13, EXIF, PHOTOSHOP, Segments};
use crate::formats::photoshop::{self, Resources};
use crate::formats::tiff::{IMAGE_RESOURCES, PANASONIC_JPEG, SUB_IFDS, Tiff, find, first_numbers};
use crate::formats::unless_damaged;
use crate::search::Search;
use crate::source::{Order, Source};
use crate::{Container, Error};

const PHOTOMETRIC_INTERPRETATION: u16 = 262;
/// The tags that give a JPEG's offset and length: those for thumbnails, and those for strips.
const JPEG_TAGS: [(u16, u16); 2] = [(513, 514), (273, 279)];
const JPEG_TABLES: u16 = 347;
const MOST_DIRECTORIES: usize = 32;
const THUMBNAIL_RESOURCE: u64 = 1036;
/// The bytes of that resource before its JPEG.
const THUMBNAIL_HEADER: u64 = 28;
/// How much of each end of a raw is scanned for a preview that only its maker note points to.
const SCANNED: u64 = 4 << 20;

pub(super) fn best(search: &mut Search, side: u32) -> Result<Option<Vec<u8>>, Error> {
    let (source, format, side) = (&mut search.source, search.format, u64::from(side));
    let mut found = Vec::new();
    let walk = match format.container {
        Container::PostScript => return of_eps(source),
        Container::Tiff => of_tiff(source, 0, &mut found),
        Container::Jpeg => of_jpeg(source, &mut found),
        Container::Raf => of_raf(source, &mut found),
        Container::Photoshop => {
            photoshop::section(source).and_then(|all| of_resources(source, all, &mut found))
        }
        _ => Ok(()),
    };
    unless_damaged(walk.map(Some))?;
    if format.is_raw && found.iter().all(|jpeg| jpeg.side < side) {
        let len = source.len();
        Jpeg::scan(source, 0..SCANNED, &mut found)?;
        Jpeg::scan(
            source,
            len.saturating_sub(SCANNED).max(SCANNED)..len,
            &mut found,
        )?;
    }
    let best = (found.into_iter()).min_by_key(|jpeg| (jpeg.side < side, jpeg.side.abs_diff(side)));
    Ok(best.map(|jpeg| source.bytes(jpeg.range)).transpose()?)
}

/// Walks the chain of directories of the TIFF structure at `base`, and their children.
fn of_tiff(source: &mut Source, base: u64, found: &mut Vec<Jpeg>) -> Result<(), Error> {
    let tiff = Tiff::new(source, base)?;
    let mut offsets = vec![tiff.first];
    for index in 0..MOST_DIRECTORIES {
        let Some(&offset) = offsets.get(index) else {
            break;
        };
        let further = unless_damaged(of_directory(source, &tiff, base, offset, found).map(Some))?;
        for offset in further.unwrap_or_default() {
            if offset != 0 && !offsets.contains(&offset) {
                offsets.push(offset);
            }
        }
    }
    Ok(())
}

/// Adds one directory's JPEGs, and gives the directories to which it leads.
fn of_directory(
    source: &mut Source,
    tiff: &Tiff,
    base: u64,
    offset: u64,
    found: &mut Vec<Jpeg>,
) -> Result<Vec<u64>, Error> {
    let entries = tiff.directory(source, offset)?;
    // Grey, RGB or YCbCr. Other kinds are sensor data, masks and depth maps.
    let kind = tiff.first_number(source, &entries, PHOTOMETRIC_INTERPRETATION)?;
    if matches!(kind, None | Some(1 | 2 | 6)) && find(&entries, JPEG_TABLES).is_none() {
        for (start, length) in JPEG_TAGS {
            let starts = first_numbers(source, tiff, &entries, start)?;
            let lengths = first_numbers(source, tiff, &entries, length)?;
            if let (&[start], &[length]) = (starts.as_slice(), lengths.as_slice()) {
                let start = base.saturating_add(start);
                found.extend(Jpeg::within(source, start..start.saturating_add(length))?);
            }
        }
    }
    if let Some(entry) = find(&entries, PANASONIC_JPEG) {
        found.extend(Jpeg::within(source, entry.value.clone())?);
    }
    if let Some(entry) = find(&entries, IMAGE_RESOURCES).filter(|it| it.value.end <= source.len()) {
        unless_damaged(of_resources(source, entry.value.clone(), found).map(Some))?;
    }
    let mut further = first_numbers(source, tiff, &entries, SUB_IFDS)?;
    let after_entries = tiff.table(source, offset)?.end;
    further.push(source.number(after_entries, tiff.width, tiff.order)?);
    Ok(further)
}

fn of_jpeg(source: &mut Source, found: &mut Vec<Jpeg>) -> Result<(), Error> {
    let mut segments = Segments::new(0);
    let mut has_exif = false;
    while let Some(segment) = segments.next(source)? {
        if let Some(exif) = segment.after(source, APP1, EXIF)?.filter(|_| !has_exif) {
            has_exif = true;
            unless_damaged(of_tiff(source, exif.start, found).map(Some))?;
        } else if let Some(resources) = segment.after(source, APP13, PHOTOSHOP)? {
            unless_damaged(of_resources(source, resources, found).map(Some))?;
        }
    }
    Ok(())
}

fn of_resources(source: &mut Source, all: Range<u64>, found: &mut Vec<Jpeg>) -> Result<(), Error> {
    let mut resources = Resources::lenient(all);
    while let Some(resource) = resources.next(source)? {
        if resource.id == Some(THUMBNAIL_RESOURCE) {
            let jpeg = resource.data.start + THUMBNAIL_HEADER..resource.data.end;
            found.extend(Jpeg::within(source, jpeg)?);
            break;
        }
    }
    Ok(())
}

/// The range that an offset and a length of four bytes each give.
fn range_at(source: &mut Source, at: u64, order: Order) -> Result<Range<u64>, Error> {
    let start = source.number(at, 4, order)?;
    Ok(start..start + source.number(at + 4, 4, order)?)
}

fn of_raf(source: &mut Source, found: &mut Vec<Jpeg>) -> Result<(), Error> {
    let range = range_at(source, 84, Order::Big)?;
    found.extend(Jpeg::within(source, range)?);
    Ok(())
}

/// The binary header of an EPS file may point to a TIFF.
fn of_eps(source: &mut Source) -> Result<Option<Vec<u8>>, Error> {
    if !source.has(0, b"\xC5\xD0\xD3\xC6")? {
        return Ok(None);
    }
    let range = range_at(source, 20, Order::Little)?;
    let fits = (1..=MOST_BYTES).contains(&(range.end - range.start)) && range.end <= source.len();
    Ok(fits.then(|| source.bytes(range)).transpose()?)
}
