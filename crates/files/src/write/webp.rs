//! WebP (RFC 9649 2.7): an XMP chunk, which needs the extended header and a flag in it.

use super::blocks::edit_carriers;
use super::edits::Edits;
use super::error::damaged;
use super::{BlockChange, Decline, Error};
use crate::formats::riff::{Chunk, Chunks};
use crate::native;
use crate::native::carrier::Carrier;
use crate::source::{Order, Source};

const HAS_XMP: u8 = 0x04;
const HAS_EXIF: u8 = 0x08;
const HAS_ALPHA: u8 = 0x10;

pub(super) fn edits(
    source: &mut Source,
    packet: Option<&[u8]>,
    blocks: &[BlockChange],
) -> Result<Edits, Error> {
    let end = 8 + source.number(4, 4, Order::Little)?;
    let (mut first, mut old, mut flags) = (None, Vec::new(), 0);
    let (mut chunks, mut at) = (Chunks::new(12..end, Order::Little), 12);
    while let Some(chunk) = chunks.next(source)? {
        if chunk.data.start != at + 8 {
            return Err(damaged("a chunk is not padded"));
        }
        let whole = at..chunk.data.end.next_multiple_of(2);
        at = whole.end;
        match &chunk.id {
            b"C2PA" => return Err(Decline::ContentCredentials.into()),
            b"EXIF" => flags |= HAS_EXIF,
            _ if chunk.is_xmp() => old.push(whole),
            _ => {}
        }
        first.get_or_insert(chunk);
    }
    let Some(first) = first.filter(|_| at == end && end <= source.len()) else {
        return Err(damaged("its chunks do not add up to its size"));
    };
    let wrap = |exif: &Carrier| {
        Ok(chunk(
            b"EXIF",
            &[&exif.signature[..], &exif.bytes].concat(),
        )?)
    };
    let mut edits = edit_carriers(
        source,
        blocks,
        native::webp::walk,
        |_| u32::MAX.into(),
        wrap,
    )?;
    if &first.id == b"VP8X" && first.data.end >= first.data.start + 10 {
        let [flags] = source.array(first.data.start)?;
        let flags = if packet.is_some() {
            flags | HAS_XMP
        } else {
            flags & !HAS_XMP
        };
        edits.overwrite(first.data.start, vec![flags]);
    } else if packet.is_some() {
        edits.insert(12, extended_header(source, &first, flags | HAS_XMP)?);
    }
    if let Some(packet) = packet {
        edits.insert(
            old.first().map_or(end, |old| old.start),
            chunk(b"XMP ", packet)?,
        );
    }
    old.into_iter().for_each(|old| edits.remove(old));
    edits.overwrite(
        4,
        Order::Little
            .bytes(edits.moved(end) - 8, 4)
            .ok_or(Decline::TooLarge)?,
    );
    Ok(edits)
}

/// The VP8X chunk for a simple file, with the canvas of its one image.
fn extended_header(source: &mut Source, image: &Chunk, mut flags: u8) -> Result<Vec<u8>, Error> {
    let size = native::webp::canvas(source, image)?
        .filter(|size| &image.id != b"VP8X" && !size.contains(&0));
    // The header has one less than each count of pixels.
    let [width, height] = size
        .ok_or_else(|| damaged("it does not start with an image or a header"))?
        .map(|pixels| pixels - 1);
    if &image.id == b"VP8L" && source.number(image.data.start + 1, 4, Order::Little)? >> 28 & 1 == 1
    {
        flags |= HAS_ALPHA;
    }
    let canvas = (width | height << 24).to_le_bytes();
    Ok(chunk(b"VP8X", &[&[flags, 0, 0, 0], &canvas[..6]].concat())?)
}

fn chunk(id: &[u8; 4], data: &[u8]) -> Result<Vec<u8>, Decline> {
    let size = u32::try_from(data.len()).map_err(|_| Decline::TooLarge)?;
    Ok([id, &size.to_le_bytes(), data, &[0][..data.len() % 2]].concat())
}
