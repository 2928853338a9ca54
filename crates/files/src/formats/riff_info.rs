//! The native blocks of WAV, AVI and AIFF files: text chunks, `bext`, ID3, duration and frame size.

use std::ops::Range;

use super::riff::{Chunk, Chunks};
use super::{id3, media, unless_damaged};
use crate::search::Search;
use crate::source::{Order, Source};
use crate::{BlockKind, Error};

/// An AVI may have its INFO list inside its header list. Nothing of use lies deeper.
const MOST_DEPTH: u8 = 2;
/// The clipboard format that marks a `DISP` chunk as text.
const DISPLAY_TEXT: &[u8] = &[1, 0, 0, 0];

pub(super) fn read(search: &mut Search) -> Result<(), Error> {
    // The walk goes past the declared end, because writers append without updating it.
    let mut chunks = Chunks::new(12..search.source.len(), Order::Little);
    let (mut sound_bytes, mut bytes_per_second) = (0, 0);
    // The search for the packet reports damage at this level.
    while let Some(Chunk { id, data }) = unless_damaged(chunks.next(&mut search.source))? {
        match &id {
            b"fmt " if data.end - data.start >= 12 => {
                bytes_per_second = search.source.number(data.start + 8, 4, Order::Little)?;
            }
            // A recorder that was cut off leaves a size that says nothing.
            b"data" => sound_bytes = data.end.min(search.source.len()) - data.start,
            _ => media::salvaging(search, |search| chunk(search, Chunk { id, data }, 0))?,
        }
    }
    media::push_measure(search, BlockKind::Duration, [sound_bytes, bytes_per_second]);
    Ok(())
}

fn chunk(search: &mut Search, Chunk { id, data }: Chunk, depth: u8) -> Result<(), Error> {
    match &id {
        b"LIST" | b"list" if depth < MOST_DEPTH && data.end - data.start >= 4 => {
            list(search, data, depth)
        }
        b"bext" => search.take_block(BlockKind::Bext, data),
        b"id3 " | b"ID3 " => id3::native::read_tag(search, data.start).map(drop),
        b"IDIT" => media::take_keyed(search, BlockKind::RiffText, &id, data),
        b"DISP" if search.source.has(data.start, DISPLAY_TEXT)? => {
            media::take_keyed(search, BlockKind::RiffText, &id, data.start + 4..data.end)
        }
        _ => Ok(()),
    }
}

fn list(search: &mut Search, data: Range<u64>, depth: u8) -> Result<(), Error> {
    let kind = search.source.array(data.start)?;
    let body = data.start + 4..data.end;
    match &kind {
        // Some cameras spell INFO with a zero.
        b"INFO" | b"INF0" | b"exif" => texts(search, body),
        b"hdrl" => film_header(search, body, depth),
        _ => Ok(()),
    }
}

fn texts(search: &mut Search, body: Range<u64>) -> Result<(), Error> {
    let mut chunks = Chunks::new(body.clone(), Order::Little);
    loop {
        match chunks.next(&mut search.source) {
            Ok(Some(Chunk { id, data })) => {
                let text = data.start..data.end.min(body.end);
                media::take_keyed(search, BlockKind::RiffText, &id, text)?;
            }
            // Zeros pad the list.
            Err(Error::Damaged { offset, .. }) if search.source.has(offset, &[0; 4])? => {
                return Ok(());
            }
            end => return end.map(drop),
        }
    }
}

fn film_header(search: &mut Search, body: Range<u64>, depth: u8) -> Result<(), Error> {
    let mut chunks = Chunks::new(body, Order::Little);
    let mut duration = [0, 0];
    while let Some(found) = unless_damaged(chunks.next(&mut search.source))? {
        let (source, at) = (&mut search.source, found.data.start);
        if &found.id == b"avih" && at + 40 <= found.data.end {
            let [microseconds, frames, width, height] = numbers(source, at, [0, 16, 32, 36])?;
            duration = [frames * microseconds, 1_000_000];
            media::push_measure(search, BlockKind::FrameSize, [width, height]);
        } else if source.has(at, b"strlstrh")? && source.has(at + 12, b"vids")? {
            // The main header counts only the frames in a long film's first gigabyte.
            let [scale, rate, frames] = numbers(source, at + 12, [20, 24, 32])?;
            media::push_measure(search, BlockKind::Duration, [frames * scale, rate]);
        } else {
            chunk(search, found, depth + 1)?;
        }
    }
    media::push_measure(search, BlockKind::Duration, duration);
    Ok(())
}

/// The numbers of four bytes at some offsets from `start`.
fn numbers<const N: usize>(
    source: &mut Source,
    start: u64,
    mut offsets: [u64; N],
) -> Result<[u64; N], Error> {
    for offset in &mut offsets {
        *offset = source.number(start + *offset, 4, Order::Little)?;
    }
    Ok(offsets)
}

pub(super) fn read_aiff(search: &mut Search) -> Result<(), Error> {
    let mut chunks = Chunks::new(12..search.source.len(), Order::Big);
    while let Some(Chunk { id, data }) = unless_damaged(chunks.next(&mut search.source))? {
        media::salvaging(search, |search| match &id {
            b"NAME" | b"AUTH" | b"(c) " | b"ANNO" => {
                media::take_keyed(search, BlockKind::RiffText, &id, data)
            }
            b"ID3 " | b"id3 " => id3::native::read_tag(search, data.start).map(drop),
            b"COMM" if data.end - data.start >= 18 => aiff_duration(search, data.start),
            _ => Ok(()),
        })?;
    }
    Ok(())
}

fn aiff_duration(search: &mut Search, start: u64) -> Result<(), Error> {
    let frames = search.source.number(start + 2, 4, Order::Big)?;
    // The sample rate is an 80-bit float, whose exponent is biased by 16,383.
    let exponent = search.source.number(start + 8, 2, Order::Big)?;
    let mantissa = search.source.number(start + 10, 8, Order::Big)?;
    if let Some(shift @ 0..64) = (16_383_u64 + 63).checked_sub(exponent) {
        media::push_measure(search, BlockKind::Duration, [frames, mantissa >> shift]);
    }
    Ok(())
}
