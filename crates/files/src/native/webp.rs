//! WebP (RFC 9649): the `EXIF` chunk, and the canvas.

use super::carrier::{Carrier, Carriers, Content};
use super::size::{self, Size};
use crate::Error;
use crate::formats::riff::{Chunk, Chunks};
use crate::source::{Order, Source};

pub(crate) fn walk(source: &mut Source, found: &mut Carriers) -> Result<(), Error> {
    let mut chunks = Chunks::new(12..source.len(), Order::Little);
    while let Some(chunk) = chunks.next(source)? {
        if found.size.is_none() {
            found.size = canvas(source, &chunk)?;
        }
        let Chunk { id, data } = chunk;
        if &id == b"EXIF" && found.admit(data.end - data.start) {
            let place = data.start - 8..data.end.next_multiple_of(2);
            found
                .list
                .push(Carrier::new(Content::Exif, source.bytes(data)?, place));
        }
    }
    Ok(())
}

/// The size that the extended header, or an image's own, gives.
pub(crate) fn canvas(
    source: &mut Source,
    Chunk { id, data }: &Chunk,
) -> Result<Option<Size>, Error> {
    let (at, length) = (data.start, data.end - data.start);
    Ok(match id {
        b"VP8X" if length >= 10 => {
            Some(size::pair(source, at + 4, 3, Order::Little)?.map(|less| less + 1))
        }
        b"VP8 " if length >= 10 && source.has(at + 3, b"\x9D\x01\x2A")? => {
            Some(size::pair(source, at + 6, 2, Order::Little)?.map(|bits| bits & 0x3FFF))
        }
        b"VP8L" if length >= 5 && source.has(at, b"\x2F")? => {
            let bits = source.number(at + 1, 4, Order::Little)?;
            Some([bits, bits >> 14].map(|less| (less & 0x3FFF) + 1))
        }
        _ => None,
    })
}
