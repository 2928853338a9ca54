//! A piece of a file's picture or sound, which stays the same when its metadata changes.

use std::ops::Range;
use std::path::Path;

use crate::formats::jpeg::Segments;
use crate::identify::identify;
use crate::source::{Order, Source};
use crate::{Container, Error};

/// The most bytes in a sample.
const SAMPLE: u64 = 16 << 10;
/// The most chunks or boxes that are passed over on the way to the content.
const MOST_CHUNKS: usize = 4096;

/// Some of the coded content of a JPEG, PNG, WebP, HEIF or MP4 file. Other files give none.
#[doc(hidden)]
pub fn content_sample(path: &Path) -> Option<Vec<u8>> {
    let mut source = Source::open(path).ok()?;
    sample(&mut source)
        .ok()
        .flatten()
        .filter(|it| !it.is_empty())
}

fn sample(source: &mut Source) -> Result<Option<Vec<u8>>, Error> {
    let head = |range: Range<u64>| range.start..range.end.min(range.start + SAMPLE);
    let range = match identify(source)?.container {
        Container::Jpeg => {
            let mut segments = Segments::new(0);
            while segments.next(source)?.is_some() {}
            let mut scan = source.bytes(head(segments.position()..source.len()))?;
            // What follows the end of the image may be metadata.
            scan.truncate(memchr::memmem::find(&scan, b"\xFF\xD9").unwrap_or(scan.len()));
            return Ok(Some(scan));
        }
        Container::Png => find(source, 8, &[b"IDAT"], |source, at| {
            let end = at + 8 + source.number(at, 4, Order::Big)?;
            Ok((at + 4, at + 8..end, end + 4))
        })?
        .map(head),
        Container::WebP => find(source, 12, &[b"VP8 ", b"VP8L", b"ANMF"], |source, at| {
            let end = at + 8 + source.number(at + 4, 4, Order::Little)?;
            Ok((at, at + 8..end, end + end % 2))
        })?
        .map(head),
        _ if source.has(4, b"ftyp")? => find(source, 0, &[b"mdat"], |source, at| {
            let size = match source.number(at, 4, Order::Big)? {
                0 => u64::MAX,
                1 => source.number(at + 8, 8, Order::Big)?,
                size => size,
            };
            let end = at.saturating_add(size.max(8)).min(source.len());
            Ok((at + 4, at + 8..end, end))
        })?
        // A HEIF's metadata usually lies at the start of this box.
        .map(|data| data.start.max(data.end.saturating_sub(SAMPLE))..data.end),
        _ => None,
    };
    let range = range.filter(|it| !it.is_empty());
    Ok(range.map(|it| source.bytes(it)).transpose()?)
}

/// The data of the first chunk with one of these names.
///
/// For the chunk at an offset, `chunk` gives where its name is, its data, and where the next starts.
fn find(
    source: &mut Source,
    mut at: u64,
    names: &[&[u8; 4]],
    chunk: impl Fn(&mut Source, u64) -> Result<(u64, Range<u64>, u64), Error>,
) -> Result<Option<Range<u64>>, Error> {
    for _ in 0..MOST_CHUNKS {
        let (name, data, next) = chunk(source, at)?;
        if names.contains(&&source.array(name)?) {
            return Ok(Some(data));
        }
        at = next;
    }
    Ok(None)
}
