//! PNG: one uncompressed iTXt chunk, before the image data. Chunks with native blocks are
//! replaced where they are.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::blocks::edit_carriers;
use super::edits::Edits;
use super::error::damaged;
use super::{BlockChange, Decline, Error};
use crate::formats::png::{Chunks, KEYWORD, RAW_PROFILE, tail};
use crate::native;
use crate::native::carrier::{Carrier, Content};
use crate::source::Source;

pub(super) fn edits(
    source: &mut Source,
    packet: Option<&[u8]>,
    blocks: &[BlockChange],
) -> Result<Edits, Error> {
    let (mut standard, mut profiles) = (Vec::new(), Vec::new());
    let (mut after_header, mut image_data, mut parallel_index) = (None, None, None);
    let mut chunks = Chunks::new();
    while let Some(chunk) = chunks.next(source)? {
        let whole = chunk.data.start - 8..chunk.data.end + 4;
        match &chunk.kind {
            _ if whole.end > source.len() => {
                return Err(damaged("a chunk runs past the file's end"));
            }
            b"caBX" => return Err(Decline::ContentCredentials.into()),
            b"dSIG" => return Err(Decline::Signed.into()),
            b"IHDR" => after_header = after_header.or(Some(whole.end)),
            b"IDAT" => image_data = image_data.or(Some(whole.start)),
            b"iDOT" => parallel_index = Some(whole.start),
            _ if chunk.is_text(source, KEYWORD)? => standard.push(whole),
            _ if chunk.is_text(source, RAW_PROFILE)? => profiles.push(whole),
            _ => {}
        }
    }
    let (Some(after_header), Some(image_data)) = (after_header, image_data) else {
        return Err(damaged("it has no header or no image data"));
    };
    if after_header > image_data {
        return Err(damaged("its image data comes before its header"));
    }
    if let [first, .., last] = &standard[..]
        && first.start < image_data
        && (image_data..tail(source.len())).contains(&last.start)
    {
        return Err(Decline::Layout("a second packet after its image data would be lost").into());
    }
    // Only what a reader takes for the file's XMP is replaced.
    let old = if standard.is_empty() {
        profiles
    } else {
        standard
    };
    let mut edits = edit_carriers(
        source,
        blocks,
        native::png::walk,
        |_| i32::MAX as u64,
        carrier_chunk,
    )?;
    if let Some(packet) = packet {
        let place = old
            .first()
            .map(|old| old.start)
            .filter(|start| (after_header..image_data).contains(start));
        edits.insert(place.unwrap_or(after_header), text_chunk(KEYWORD, packet)?);
    }
    old.into_iter().for_each(|old| edits.remove(old));
    // Apple's iDOT chunk gives the distance from itself to the image data.
    if parallel_index.is_some_and(|index| edits.touch(index + 1..image_data)) {
        return Err(Decline::Layout("its iDOT chunk points across the metadata").into());
    }
    Ok(edits)
}

fn carrier_chunk(carrier: &Carrier) -> Result<Vec<u8>, Error> {
    let after_keyword = |bytes: &[u8]| memchr::memchr(0, bytes).map_or(0, |end| end + 1);
    if carrier.content == Content::Text {
        let (keyword, text) = carrier.bytes.split_at(after_keyword(&carrier.bytes));
        let keyword: Vec<u8> = String::from_utf8_lossy(keyword)
            .chars()
            .map(|c| c.try_into().unwrap_or(b'?'))
            .collect();
        return Ok(if text.is_ascii() {
            chunk(&[b"tEXt", &keyword, text])
        } else {
            text_chunk(&keyword, text)
        }?);
    }
    if !carrier.signature.starts_with(native::png::RAW_PROFILE) {
        return Ok(chunk(&[b"eXIf", &carrier.signature, &carrier.bytes])?);
    }
    let (keyword, signature) = carrier
        .signature
        .split_at(after_keyword(&carrier.signature));
    let profile = [signature, &carrier.bytes].concat();
    let name = String::from_utf8_lossy(&keyword[native::png::RAW_PROFILE.len()..]);
    let mut text = format!("\n{}\n{:8}\n", name.trim_end_matches('\0'), profile.len());
    for line in profile.chunks(36) {
        let digits = line.iter().flat_map(|byte| [byte >> 4, byte & 15]);
        text.extend(
            digits
                .filter_map(|digit| char::from_digit(digit.into(), 16))
                .chain(['\n']),
        );
    }
    let mut compressed = ZlibEncoder::new(Vec::new(), Compression::default());
    compressed.write_all(text.as_bytes())?;
    Ok(chunk(&[b"zTXt", keyword, &[0], &compressed.finish()?])?)
}

fn text_chunk(keyword: &[u8], text: &[u8]) -> Result<Vec<u8>, Decline> {
    // No compression, no language and no translated keyword.
    chunk(&[b"iTXt", keyword, &[0; 4], text])
}

/// The chunk whose kind and data are `parts`.
fn chunk(parts: &[&[u8]]) -> Result<Vec<u8>, Decline> {
    let body = parts.concat();
    let length = i32::try_from(body.len() - 4).map_err(|_| Decline::TooLarge)?;
    Ok([
        &length.to_be_bytes(),
        body.as_slice(),
        &crc32fast::hash(&body).to_be_bytes(),
    ]
    .concat())
}
