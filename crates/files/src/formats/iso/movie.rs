//! The native blocks of a QuickTime or MP4 movie: its header, user data and metadata items.
//!
//! Sample tables, media data and cover art are passed over.

use std::ops::Range;

use flate2::bufread::ZlibDecoder;

use super::boxes::{Boxes, IsoBox};
use crate::formats::{id3, media, unless_damaged};
use crate::search::Search;
use crate::source::{Order, Source};
use crate::{BlockKind, Error};

/// The user data that is text, beside that whose type starts with ©.
const TEXTS: [&[u8; 4]; 10] = [
    b"albm", b"auth", b"cprt", b"dscp", b"gnre", b"kywd", b"loci", b"perf", b"titl", b"Xtra",
];
/// Other user data of more bytes than this is a maker's own: pictures, telemetry and the like.
const SHORT: u64 = 256;
/// Apple describes the lens in the video track. Nothing else of a track speaks of the whole file.
const TRACK_KEYS: &[u8] = b"com.apple.quicktime.camera.";
const SONY_UUID: &[u8] = b"USMT\x21\xD2\x4F\xCE\xBB\x88\x69\x5C\xFA\xC9\xC7\x40";
const MOST_KEYS: usize = 4096;
const MOST_KEY_BYTES: u64 = 256;
/// Sony's clip description names the device within this many bytes.
const CLIP_XML_BYTES: u64 = 16 << 10;

pub(crate) fn read(search: &mut Search) -> Result<(), Error> {
    let mut boxes = Boxes(0..search.source.len());
    let mut has_movie = false;
    // The search for the packet reports damage at this level.
    while let Some(IsoBox { kind, data }) = unless_damaged(boxes.next(&mut search.source))? {
        match &kind {
            b"moov" if !has_movie => {
                has_movie = true;
                media::salvaging(search, |search| movie(search, data, true))?;
            }
            b"udta" => user_data(search, data)?,
            b"meta" => media::salvaging(search, |search| metadata(search, data, b""))?,
            // In a fragmented file thousands of these follow, and no more metadata.
            b"moof" if has_movie => break,
            _ => {}
        }
    }
    Ok(())
}

fn movie(search: &mut Search, data: Range<u64>, may_inflate: bool) -> Result<(), Error> {
    let mut children = Boxes(data);
    let mut time_scale = 0;
    while let Some(IsoBox { kind, data }) = children.next(&mut search.source)? {
        media::salvaging(search, |search| match &kind {
            b"mvhd" => header(search, data).map(|scale| time_scale = scale),
            b"mvex" => fragments_duration(search, data, time_scale),
            b"trak" => track(search, data),
            b"udta" => user_data(search, data),
            b"meta" => metadata(search, data, b""),
            b"uuid" if search.source.has(data.start, SONY_UUID)? => {
                let texts = Boxes(data.start + 16..data.end).find(&mut search.source, b"MTDT")?;
                texts.map_or(Ok(()), |texts| {
                    media::take_keyed(search, BlockKind::MovieUserData, b"MTDT", texts)
                })
            }
            b"cmov" if may_inflate => compressed_movie(search, data),
            _ => Ok(()),
        })?;
    }
    Ok(())
}

/// Old QuickTime files keep the whole movie box under zlib.
fn compressed_movie(search: &mut Search, data: Range<u64>) -> Result<(), Error> {
    let Some(data) = Boxes(data).find(&mut search.source, b"cmvd")? else {
        return Ok(());
    };
    let stream = search.source.section(data.start + 4..data.end);
    let inflated = search
        .limits
        .inflate(ZlibDecoder::new(stream), data.start)?;
    media::within(search, inflated, |inner| {
        let data = Boxes(0..inner.source.len()).find(&mut inner.source, b"moov")?;
        data.map_or(Ok(()), |data| movie(inner, data, false))
    })
}

/// How many bytes a time has in the full box at `start`.
fn time_width(source: &mut Source, start: u64) -> Result<usize, Error> {
    Ok(if source.array(start)? == [1] { 8 } else { 4 })
}

/// A duration of all ones is unknown.
fn duration(source: &mut Source, at: u64, width: usize) -> Result<u64, Error> {
    let units = source.number(at, width, Order::Big)?;
    let is_unknown = units == u64::from(u32::MAX) || units > u64::MAX / 2;
    Ok(if is_unknown { 0 } else { units })
}

/// Takes the dates and the duration, and gives the movie's time units in a second.
fn header(search: &mut Search, data: Range<u64>) -> Result<u64, Error> {
    let source = &mut search.source;
    let width = time_width(source, data.start)?;
    let [created, modified, scale] = [0, 1, 2].map(|index| data.start + 4 + index * width as u64);
    if scale + 4 + width as u64 > data.end {
        return Err(Error::damaged(data.start, "the movie header is too short"));
    }
    let dates = [
        source.number(created, width, Order::Big)?,
        source.number(modified, width, Order::Big)?,
    ];
    let units = duration(source, scale + 4, width)?;
    let time_scale = source.number(scale, 4, Order::Big)?;
    media::push_pair(search, BlockKind::MovieDates, dates);
    media::push_measure(search, BlockKind::Duration, [units, time_scale]);
    Ok(time_scale)
}

fn fragments_duration(search: &mut Search, data: Range<u64>, scale: u64) -> Result<(), Error> {
    if let Some(header) = Boxes(data).find(&mut search.source, b"mehd")? {
        let width = time_width(&mut search.source, header.start)?;
        let units = duration(&mut search.source, header.start + 4, width)?;
        // The movie header's own duration leaves the fragments out.
        if units > 0 {
            search.blocks.retain(|it| it.kind != BlockKind::Duration);
        }
        media::push_measure(search, BlockKind::Duration, [units, scale]);
    }
    Ok(())
}

fn track(search: &mut Search, data: Range<u64>) -> Result<(), Error> {
    let source = &mut search.source;
    let Some(handler) = descend(source, data.clone(), &[b"mdia", b"hdlr"])? else {
        return Ok(());
    };
    // A sound file's video track holds the pictures of its chapters.
    if !source.has(handler.start + 8, b"vide")? || search.format.media_type.starts_with("audio/") {
        return Ok(());
    }
    let size = frame_size(source, data.clone())?;
    media::push_measure(search, BlockKind::FrameSize, size);
    let items = Boxes(data).find(&mut search.source, b"meta")?;
    items.map_or(Ok(()), |items| metadata(search, items, TRACK_KEYS))
}

/// The size at which a track is shown, or else that of its samples.
fn frame_size(source: &mut Source, track: Range<u64>) -> Result<[u64; 2], Error> {
    if let Some(header) = Boxes(track.clone()).find(source, b"tkhd")? {
        let at = header.start + 64 + 3 * time_width(source, header.start)? as u64;
        let size = [
            source.number(at, 4, Order::Big)?,
            source.number(at + 4, 4, Order::Big)?,
        ];
        if at + 8 <= header.end && !size.contains(&0) {
            // These are 16.16 fixed-point numbers, but Pentax wrote integers.
            return Ok(size.map(|side| if side >> 16 == 0 { side } else { side >> 16 }));
        }
    }
    match descend(source, track, &[b"mdia", b"minf", b"stbl", b"stsd"])? {
        Some(samples) if samples.start + 44 <= samples.end => Ok([
            source.number(samples.start + 40, 2, Order::Big)?,
            source.number(samples.start + 42, 2, Order::Big)?,
        ]),
        _ => Ok([0, 0]),
    }
}

/// The data of the box that a path of types leads to.
pub(crate) fn descend(
    source: &mut Source,
    mut data: Range<u64>,
    path: &[&[u8; 4]],
) -> Result<Option<Range<u64>>, Error> {
    for kind in path {
        match Boxes(data).find(source, kind)? {
            Some(child) if *kind == b"meta" => data = metadata_children(source, child)?,
            Some(child) => data = child,
            None => return Ok(None),
        }
    }
    Ok(Some(data))
}

fn user_data(search: &mut Search, data: Range<u64>) -> Result<(), Error> {
    let end = data.end;
    let mut children = Boxes(data);
    // Cameras fill user data with much that is no box, so that is not worth a warning.
    while let Some(IsoBox { kind, data }) = unless_damaged(children.next(&mut search.source))? {
        let is_text = kind[0] == 0xA9 || TEXTS.contains(&&kind);
        let data = data.start..data.end.min(end).max(data.start);
        if &kind == b"meta" {
            media::salvaging(search, |search| metadata(search, data, b""))?;
        } else if is_text || (data.end - data.start <= SHORT && !kind.contains(&0)) {
            media::take_keyed(search, BlockKind::MovieUserData, &kind, data)?;
        }
    }
    Ok(())
}

/// ISO's metadata box starts with a version and flags, and QuickTime's does not.
fn metadata_children(source: &mut Source, data: Range<u64>) -> Result<Range<u64>, Error> {
    let has_version = data.end - data.start >= 4 && source.has(data.start, &[0; 4])?;
    Ok(data.start + 4 * u64::from(has_version)..data.end)
}

/// Takes the items of a metadata box whose keys start with `prefix`.
fn metadata(search: &mut Search, data: Range<u64>, prefix: &[u8]) -> Result<(), Error> {
    let mut children = Boxes(metadata_children(&mut search.source, data)?);
    let (mut keys, mut list) = (Vec::new(), None);
    while let Some(IsoBox { kind, data }) = unless_damaged(children.next(&mut search.source))? {
        match &kind {
            b"keys" => keys = key_names(&mut search.source, data)?,
            b"ilst" => drop(list.get_or_insert(data)),
            // After a version, flags and a language.
            b"ID32" if prefix.is_empty() => drop(id3::native::read_tag(search, data.start + 6)?),
            b"xml " if prefix.is_empty() => {
                let text = data.start..data.end.min(data.start + CLIP_XML_BYTES);
                let mark = search.source.find(text.clone(), b"<NonRealTimeMeta")?;
                if mark.is_some() {
                    media::take_keyed(search, BlockKind::MovieUserData, b"xml ", text)?;
                }
            }
            _ => {}
        }
    }
    let mut items = Boxes(list.unwrap_or_default());
    while let Some(IsoBox { kind, data }) = items.next(&mut search.source)? {
        // With a list of keys, an item's type is its key's place there, from 1.
        let place = (u32::from_be_bytes(kind) as usize).wrapping_sub(1);
        let key = keys.get(place).map_or(&kind[..], Vec::as_slice);
        let is_picture = key == b"covr" || key.ends_with(b"artwork");
        if key.starts_with(prefix) && !is_picture && key != b"----" && !key.contains(&0) {
            let data = data.start..data.end.min(items.0.end).max(data.start);
            media::take_keyed(search, BlockKind::MovieItem, key, data)?;
        }
    }
    Ok(())
}

fn key_names(source: &mut Source, data: Range<u64>) -> Result<Vec<Vec<u8>>, Error> {
    let mut entries = Boxes(data.start + 8..data.end);
    let mut names = Vec::new();
    while names.len() < MOST_KEYS
        && let Some(IsoBox { data, .. }) = unless_damaged(entries.next(source))?
    {
        let mut name = source.bytes(data.start..data.end.min(data.start + MOST_KEY_BYTES))?;
        name.truncate(memchr::memchr(0, &name).unwrap_or(name.len()));
        names.push(name);
    }
    Ok(names)
}
