//! Cover art, in ID3 tags and in the metadata of MP4.

use super::MOST_BYTES;
use crate::formats::id3::tag::Tag;
use crate::formats::iso::movie::descend;
use crate::formats::riff::Chunks;
use crate::formats::unless_damaged;
use crate::search::Search;
use crate::source::{Order, Source};
use crate::{Container, Error};

const FRONT_COVER: u8 = 3;
const MOST_PICTURES: usize = 32;

pub(super) fn of_movie(source: &mut Source) -> Result<Option<Vec<u8>>, Error> {
    let path = [b"moov", b"udta", b"meta", b"ilst", b"covr", b"data"];
    let Some(data) = descend(source, 0..source.len(), &path)? else {
        return Ok(None);
    };
    // After a type and a locale.
    let fits = (9..=MOST_BYTES).contains(&(data.end - data.start));
    Ok(fits
        .then(|| source.bytes(data.start + 8..data.end))
        .transpose()?)
}

/// The front cover, or else the first picture.
pub(super) fn of_id3(search: &mut Search) -> Result<Option<Vec<u8>>, Error> {
    let Some(tag) = find_tag(search)? else {
        return Ok(None);
    };
    let (mut best, mut count) = (None, 0);
    let walk = tag.walk(search, |search, frame| {
        if !frame.is("APIC", "PIC") || frame.data.end - frame.data.start > MOST_BYTES {
            return Ok(true);
        }
        count += 1;
        let content = frame.content(&mut search.source, &search.limits)?;
        let found = picture(&content, frame.id.len() == 3);
        let is_front = found.is_some_and(|(kind, _)| kind == FRONT_COVER);
        if is_front || best.is_none() {
            best = found.map(|(_, bytes)| bytes.to_vec());
        }
        Ok(!is_front && count < MOST_PICTURES)
    });
    unless_damaged(walk.map(Some))?;
    Ok(best)
}

fn find_tag(search: &mut Search) -> Result<Option<Tag>, Error> {
    let source = &mut search.source;
    let mut chunks = match search.format.container {
        Container::Riff => Chunks::new(12..source.len(), Order::Little),
        Container::Aiff => Chunks::new(12..source.len(), Order::Big),
        _ => return Tag::at(source, 0),
    };
    while let Some(chunk) = chunks.next(source)? {
        if chunk.id.eq_ignore_ascii_case(b"id3 ") {
            return Tag::at(source, chunk.data.start);
        }
    }
    Ok(None)
}

/// A picture's kind and bytes. They follow an encoding and a format, with a description between.
fn picture(content: &[u8], has_short_format: bool) -> Option<(u8, &[u8])> {
    let (encoding, rest) = content.split_first()?;
    let format = if has_short_format {
        3
    } else {
        memchr::memchr(0, rest)? + 1
    };
    let (kind, rest) = rest.get(format..)?.split_first()?;
    let unit = if matches!(encoding, 1 | 2) { 2 } else { 1 };
    let description = rest
        .chunks(unit)
        .position(|it| it.iter().all(|&byte| byte == 0))?;
    let bytes = rest.get((description + 1) * unit..)?;
    (!bytes.is_empty()).then_some((*kind, bytes))
}
