//! JPEG: Exif in APP1 segments, and Photoshop's resources in APP13.

use super::carrier::{Carrier, Carriers, Content, tiff_start};
use super::size;
use crate::Error;
use crate::formats::jpeg::{APP1, APP13, EXIF, PHOTOSHOP, Segment, Segments};
use crate::formats::photoshop;
use crate::source::{Order, Source};

/// How far past stray bytes the next segment is looked for.
const MOST_STRAY_BYTES: u64 = 64 << 10;

/// Walks the JPEG that starts at `start`.
pub(crate) fn walk(source: &mut Source, start: u64, found: &mut Carriers) -> Result<(), Error> {
    let mut segments = Segments::new(start);
    loop {
        match segments.next(source) {
            Ok(Some(segment)) => note(source, &segment, found)?,
            // Decoders pass over stray bytes between segments.
            Err(Error::Damaged { offset, .. }) => {
                let is_marker = |pair: &[u8]| matches!(pair, [0xFF, 0xC0..=0xCF | 0xDA..=0xFE]);
                let next_marker = |block: &[u8]| block.windows(2).position(is_marker);
                let from = offset.max(segments.position()) + 1;
                match source.find_by(from..from + MOST_STRAY_BYTES, 2, next_marker)? {
                    Some(marker) => segments = Segments::new(marker - 2),
                    None => return Ok(()),
                }
            }
            end => return end.map(drop),
        }
    }
}

fn note(source: &mut Source, segment: &Segment, found: &mut Carriers) -> Result<(), Error> {
    // T.81 B.1.1.3: the markers that start a frame.
    if matches!(segment.marker, 0xC0..=0xC3 | 0xC5..=0xC7 | 0xC9..=0xCB | 0xCD..=0xCF | 0xF7) {
        let [height, width] = size::pair(source, segment.data.start + 1, 2, Order::Big)?;
        found.size.get_or_insert([width, height]);
        return Ok(());
    }
    // Some cameras end Exif's signature with another byte than NUL.
    let (content, data) = if let Some(rest) = segment.after(source, APP1, &EXIF[..5])? {
        (Content::Exif, rest.start + 1..rest.end)
    } else if let Some(rest) = segment.after(source, APP13, PHOTOSHOP)? {
        (Content::Resources, rest)
    } else {
        return Ok(());
    };
    if data.is_empty() || !found.admit(data.end - data.start) {
        return Ok(());
    }
    let (bytes, place) = (source.bytes(data)?, segment.start..segment.data.end);
    let starts_anew = match content {
        Content::Exif => tiff_start(&bytes).is_some(),
        _ => photoshop::starts_with_resource(&bytes),
    };
    match found
        .list
        .iter_mut()
        .rfind(|earlier| earlier.content == content)
    {
        Some(earlier) if !starts_anew => {
            earlier.bytes.extend(bytes);
            earlier.places.push(place);
        }
        _ => found.list.push(Carrier::new(content, bytes, place)),
    }
    Ok(())
}
