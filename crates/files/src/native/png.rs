//! PNG: the `eXIf` chunk, ImageMagick's raw profiles, and text chunks.

use flate2::bufread::ZlibDecoder;

use super::carrier::{Carrier, Carriers, Content, tiff_start};
use super::size;
use crate::formats::jpeg::PHOTOSHOP;
use crate::formats::photoshop;
use crate::formats::png::{Chunk, Chunks, KEYWORD, decode_profile};
use crate::source::{Order, Source};
use crate::{Error, Limits};

/// How the keyword of a raw profile starts.
pub(crate) const RAW_PROFILE: &[u8] = b"Raw profile type ";

pub(crate) fn walk(source: &mut Source, found: &mut Carriers) -> Result<(), Error> {
    let mut chunks = Chunks::new();
    let walked = loop {
        match chunks.next(source) {
            Ok(Some(chunk)) if &chunk.kind == b"IDAT" => chunks.skip_alike(source, &chunk)?,
            Ok(Some(chunk)) => note(source, &chunk, found)?,
            end => break end.map(drop),
        }
    };
    // A profile beside the standard chunk is the older copy.
    found
        .list
        .sort_by_key(|carrier| carrier.signature.starts_with(RAW_PROFILE));
    walked
}

fn note(source: &mut Source, chunk: &Chunk, found: &mut Carriers) -> Result<(), Error> {
    let data = chunk.data.clone();
    let (place, length) = (data.start - 8..data.end + 4, data.end - data.start);
    match &chunk.kind {
        b"IHDR" => drop(
            found
                .size
                .get_or_insert(size::pair(source, data.start, 4, Order::Big)?),
        ),
        b"eXIf" | b"exIf" if found.admit(length) => {
            found
                .list
                .push(Carrier::new(Content::Exif, source.bytes(data)?, place));
        }
        b"tEXt" | b"zTXt" | b"iTXt" => {
            let head = source.peek(data.start, length.min(80) as usize)?;
            let Some(end) = memchr::memchr(0, head) else {
                return Ok(());
            };
            let keyword = head[..=end].to_vec();
            let profile = keyword
                .strip_prefix(RAW_PROFILE)
                .map(<[u8]>::to_ascii_lowercase);
            let is_wanted = profile.as_deref().map_or(keyword != KEYWORD, |name| {
                matches!(
                    name,
                    b"exif\0" | b"app1\0" | b"iptc\0" | b"8bim\0" | b"app13\0"
                )
            });
            if is_wanted && let Some(text) = text(source, chunk, &keyword, found)? {
                found.list.extend(match profile {
                    Some(name) => profile_carrier(&name, &text, place).map(|mut carrier| {
                        carrier.signature.splice(..0, keyword);
                        carrier
                    }),
                    None => Some(Carrier::new(
                        Content::Text,
                        [utf8(keyword), utf8(text)].concat(),
                        place,
                    )),
                });
            }
        }
        _ => {}
    }
    Ok(())
}

fn text(
    source: &mut Source,
    chunk: &Chunk,
    keyword: &[u8],
    found: &mut Carriers,
) -> Result<Option<Vec<u8>>, Error> {
    let (range, is_compressed) = chunk.text_place(source, keyword)?;
    if !found.admit(range.end.saturating_sub(range.start)) {
        return Ok(None);
    }
    if !is_compressed {
        return Ok(Some(source.bytes(range)?));
    }
    let limits = Limits {
        inflated_bytes: found.room() as usize,
        ..Limits::default()
    };
    match limits.inflate(ZlibDecoder::new(source.section(range)), 0) {
        Ok(text) => Ok(found.admit(text.len() as u64).then_some(text)),
        Err(Error::Damaged { .. }) => {
            // What was inflated before the damage is not known, so it counts for the most it can be.
            found.admit(found.room().min((chunk.data.end - chunk.data.start) * 1032));
            found.problem = Some("a compressed text chunk is damaged");
            Ok(None)
        }
        Err(error) => Err(error),
    }
}

/// Tells a profile by its bytes, since `iptc` names both bare IIM and image resources.
fn profile_carrier(name: &[u8], text: &[u8], place: std::ops::Range<u64>) -> Option<Carrier> {
    let mut bytes = decode_profile(text)?;
    if matches!(name, b"exif\0" | b"app1\0") {
        return tiff_start(&bytes).map(|_| Carrier::new(Content::Exif, bytes, place));
    }
    let skipped = if bytes.starts_with(PHOTOSHOP) {
        PHOTOSHOP.len()
    } else {
        0
    };
    let signature = bytes.drain(..skipped).collect();
    let content = if photoshop::starts_with_resource(&bytes) {
        Content::Resources
    } else {
        Content::Iim
    };
    Some(Carrier {
        signature,
        ..Carrier::new(content, bytes, place)
    })
}

/// The standard says Latin-1, and many writers use UTF-8 all the same.
fn utf8(text: Vec<u8>) -> Vec<u8> {
    String::from_utf8(text)
        .unwrap_or_else(|error| {
            error
                .as_bytes()
                .iter()
                .map(|&byte| char::from(byte))
                .collect()
        })
        .into_bytes()
}
