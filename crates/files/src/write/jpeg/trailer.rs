//! What follows a JPEG's image, and the offsets that lead there.
//!
//! Motion photos and most makers' trailers are found from the file's end, and need no care.

use std::ops::Range;

use memchr::memmem;

use crate::formats::jpeg::{APP1, EOI, SOI};
use crate::formats::tiff::{Tiff, find};
use crate::source::{Order, Source};
use crate::write::edits::Edits;
use crate::write::error::damaged;
use crate::write::{Decline, Error};

const MP_ENTRY: u16 = 0xB002;
/// Sony puts this many bytes before a preview, and points at them.
const PREVIEW_HEADER: u64 = 32;

/// Declines a file that is cut short, or has a trailer that cannot move.
pub(super) fn check(
    source: &mut Source,
    image_data: u64,
    exif: Option<Range<u64>>,
) -> Result<(), Error> {
    let (end, len) = (image_end(source, image_data)?, source.len());
    if len - end >= 12 && source.has(len - 12, b"AXS")? {
        return Err(Decline::Layout("its AFCP trailer counts from the start of the file").into());
    }
    let Some(exif) = exif.filter(|_| end < len) else {
        return Ok(());
    };
    // Maker notes differ too much to parse, but an offset in one has to spell its target's place,
    // counted from the start of the file or of the Exif data.
    let notes = source.bytes(exif.clone())?;
    let places = targets(source, end)?;
    let mut offsets = places
        .into_iter()
        .flat_map(|place| [place, place - exif.start]);
    let is_spelled = |offset: u32| {
        [offset.to_be_bytes(), offset.to_le_bytes()]
            .iter()
            .any(|bytes| memmem::find(&notes, bytes).is_some())
    };
    if offsets.any(|offset| offset.try_into().is_ok_and(is_spelled)) {
        return Err(Decline::Layout(
            "its Exif data points to a preview or other data after the image",
        )
        .into());
    }
    Ok(())
}

/// The places at which something may start, in what follows an image that ends at `end`.
fn targets(source: &mut Source, end: u64) -> Result<Vec<u64>, Error> {
    let len = source.len();
    let mut places = Vec::new();
    let mut from = end;
    for _ in 0..8 {
        // Whatever comes next may follow at once, or after padding of either kind.
        let first_but = |padding: &'static [u8]| {
            move |block: &[u8]| block.iter().position(|byte| !padding.contains(byte))
        };
        let Some(content) = source.find_by(from..len, 1, first_but(&[0, 0xFF]))? else {
            break;
        };
        places.extend(source.find_by(from..len, 1, first_but(&[0]))?);
        places.push(from);
        // It may also start with a few such bytes of its own, as Canon's decision data does.
        places.extend(content.saturating_sub(8).max(from)..=content);
        // Minolta and Sony put another byte in place of a preview's first.
        let Some(second) = source.find_by(from + 1..len, 3, |block| {
            memmem::find_iter(block, &[SOI, 0xFF]).find(|&at| {
                matches!(
                    block.get(at + 2),
                    Some(0xC0 | 0xC4 | 0xDB | 0xE0..=0xEF | 0xFE)
                )
            })
        })?
        else {
            break;
        };
        let preview = second - 1;
        places.extend([preview, preview.saturating_sub(PREVIEW_HEADER).max(end)]);
        from = match image_end(source, preview + 2) {
            Err(Error::Declined(_)) => second + 2,
            after => after?,
        };
    }
    places.sort_unstable();
    places.dedup();
    Ok(places)
}

/// The offset after the EOI marker.
fn image_end(source: &mut Source, mut at: u64) -> Result<u64, Error> {
    // T.81 B.1.1.5: in a scan, only a zero or a restart marker follows 0xFF.
    let next_marker = |block: &[u8]| {
        memchr::memchr_iter(0xFF, block)
            .find(|&index| matches!(block.get(index + 1), Some(0xC0..=0xCF | 0xD9..=0xFE)))
    };
    while let Some(marker) = source.find_by(at..source.len(), 2, next_marker)? {
        match source.array(marker + 1)? {
            [EOI] => return Ok(marker + 2),
            [APP1] if source.has(marker + 4, crate::formats::jpeg::STANDARD)? => {
                return Err(Decline::Layout("it has XMP between its scans").into());
            }
            _ => at = marker + 2 + source.number(marker + 2, 2, Order::Big)?,
        }
    }
    Err(damaged("the image data has no end marker"))
}

/// Keeps the multi-picture index true (CIPA DC-007 5.2.3.3). Each entry has a picture's size and
/// its offset from the index, which is zero for the first picture.
pub(super) fn move_pictures(
    source: &mut Source,
    index: Range<u64>,
    edits: &mut Edits,
) -> Result<(), Error> {
    let tiff = Tiff::new(source, index.start)?;
    let entries = tiff.directory(source, tiff.first)?;
    let Some(table) = find(&entries, MP_ENTRY).map(|entry| entry.value.clone()) else {
        return Ok(());
    };
    if table.end > index.end {
        return Err(damaged("the multi-picture index runs past its segment"));
    }
    let moved_index = edits.moved(index.start);
    let mut rows = source.bytes(table.clone())?;
    for row in rows.as_chunks_mut::<16>().0 {
        let (field, value) = match tiff.order.number(&row[8..12]) {
            0 => (4..8, edits.moved(tiff.order.number(&row[4..8]))),
            offset => (
                8..12,
                edits
                    .moved(index.start + offset)
                    .saturating_sub(moved_index),
            ),
        };
        row[field].copy_from_slice(&tiff.order.bytes(value, 4).ok_or(Decline::TooLarge)?);
    }
    edits.overwrite(table.start, rows);
    Ok(())
}
