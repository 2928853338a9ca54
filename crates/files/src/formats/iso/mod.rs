//! ISO base media and its kin: MP4, MOV, CR3, HEIF, AVIF, JPEG XL and JPEG 2000.

mod boxes;
mod brands;
mod items;
pub(crate) mod movie;
pub(crate) mod picture;

use std::io::BufRead;
use std::ops::Range;

use self::boxes::{Boxes, IsoBox};
use super::xml;
use crate::search::Search;
use crate::source::Source;
use crate::{Container, Error, Limits};

const XMP_UUID: &[u8] = b"\xBE\x7A\xCF\xCB\x97\xA9\x42\xE8\x9C\x71\x99\x94\x91\xE3\xAF\xAC";

/// The top-level boxes that are read only if the format's own place has no packet.
#[derive(Default)]
struct Fallbacks {
    uuid: Option<Range<u64>>,
    movie: Option<Range<u64>>,
}

pub(super) fn read(search: &mut Search) -> Result<(), Error> {
    let mut fallbacks = Fallbacks::default();
    let walk = walk(search, &mut fallbacks);
    if let Some(movie) = fallbacks.movie.filter(|_| search.packets.is_empty()) {
        read_movie(search, movie)?;
    }
    if let Some(packet) = fallbacks.uuid.filter(|_| search.packets.is_empty()) {
        search.take(packet)?;
    }
    walk
}

fn walk(search: &mut Search, fallbacks: &mut Fallbacks) -> Result<(), Error> {
    let len = search.source.len();
    let mut boxes = Boxes(0..len);
    let mut has_content = false;
    while search.packets.is_empty()
        && let Some(found) = boxes.next(&mut search.source)?
    {
        let is_quicktime = search.format.media_type == "video/quicktime";
        if let Some(packet) = uuid_packet(&mut search.source, &found)? {
            if is_quicktime {
                fallbacks.uuid.get_or_insert(packet);
                continue;
            }
            return search.take(packet);
        }
        let IsoBox { kind, data } = found;
        match &kind {
            b"ftyp" if data.start < 32 => {
                search.format = brands::format(&mut search.source, &data)?.unwrap_or(search.format);
            }
            b"moov" if is_quicktime => read_movie(search, data)?,
            b"moov" => drop(fallbacks.movie.get_or_insert(data)),
            b"meta" => items::read(search, data)?,
            // JPEG 2000 keeps other XML in these as well.
            b"xml "
                if is_xmp(
                    search
                        .source
                        .peek(data.start, (data.end - data.start).min(4096) as usize)?,
                ) =>
            {
                search.take(data)?
            }
            b"brob" if search.source.has(data.start, b"xml ")? => {
                let compressed = search.source.section(data.start + 4..data.end);
                let text = unbrotli(&search.limits, compressed, data.start)?;
                // Other XML counts too, or a run of such boxes could inflate without bound.
                search.count(text.len() as u64)?;
                if is_xmp(&text[..text.len().min(4096)]) {
                    search.push(text);
                }
            }
            b"mdat" | b"jp2c" | b"jxlc" | b"jxlp" => has_content = true,
            // Phones and cameras append data of their own, which is no box.
            _ if has_content && data.end > len && !kind.iter().all(u8::is_ascii_lowercase) => break,
            _ => {}
        }
    }
    Ok(())
}

/// Looks in the movie's user data, and among the items of the movie or of its first track, where
/// an image sequence has its packet. Other tracks' packets are not the file's.
fn read_movie(search: &mut Search, movie: Range<u64>) -> Result<(), Error> {
    let mut children = Boxes(movie);
    let mut first_track = None;
    while search.packets.is_empty()
        && let Some(child) = children.next(&mut search.source)?
    {
        if let Some(packet) = uuid_packet(&mut search.source, &child)? {
            return search.take(packet);
        }
        match &child.kind {
            b"udta" => {
                // Cameras fill user data with much that is no box.
                let packet = Boxes(child.data).find(&mut search.source, b"XMP_");
                if let Some(packet) = super::unless_damaged(packet)? {
                    search.take(packet)?;
                }
            }
            b"meta" => items::read(search, child.data)?,
            b"trak" => drop(first_track.get_or_insert(child.data)),
            _ => {}
        }
    }
    if search.packets.is_empty()
        && search.format.media_type.starts_with("image/")
        && let Some(track) = first_track
        && let Some(meta) = Boxes(track).find(&mut search.source, b"meta")?
    {
        items::read(search, meta)?;
    }
    Ok(())
}

fn uuid_packet(source: &mut Source, found: &IsoBox) -> Result<Option<Range<u64>>, Error> {
    let packet = found.data.start + XMP_UUID.len() as u64..found.data.end;
    let is_xmp =
        &found.kind == b"uuid" && !packet.is_empty() && source.has(found.data.start, XMP_UUID)?;
    Ok(is_xmp.then_some(packet))
}

fn is_xmp(head: &[u8]) -> bool {
    xml::identify(head).is_some_and(|format| format.container == Container::Sidecar)
}

fn unbrotli(limits: &Limits, mut input: impl BufRead, at: u64) -> Result<Vec<u8>, Error> {
    // RFC 7932 9.1 forbids this window size. The decoder would take it to ask for up to 1 GiB.
    if input
        .fill_buf()?
        .first()
        .is_some_and(|byte| byte & 0x7F == 0x11)
    {
        return Err(Error::damaged(
            at,
            "bad compressed data (the window is too large)",
        ));
    }
    limits.inflate(brotli_decompressor::Decompressor::new(input, 4096), at)
}
