//! The native blocks of ID3 tags: their text frames. Pictures and other data are passed over.

use super::tag::{Frame, Tag};
use crate::formats::unless_damaged;
use crate::search::Search;
use crate::{BlockKind, Error};

/// Some programs put a new tag in front of the old one, each time that they save.
const MOST_TAGS: usize = 8;
const V1_LENGTH: u64 = 128;
/// The most bytes that one text frame may inflate to.
const MOST_INFLATED: usize = 1 << 20;

/// Takes the tags of an MP3 file.
pub(crate) fn read(search: &mut Search) -> Result<(), Error> {
    let len = search.source.len();
    if len >= V1_LENGTH && search.source.has(len - V1_LENGTH, b"TAG")? {
        search.take_block(BlockKind::Id3v1, len - V1_LENGTH..len)?;
    }
    let mut at = 0;
    for _ in 0..MOST_TAGS {
        match read_tag(search, at)? {
            Some(end) => at = end,
            None => break,
        }
    }
    Ok(())
}

/// Takes the ID3v2 tag at `start`, if there is one, and gives its end.
pub(crate) fn read_tag(search: &mut Search, start: u64) -> Result<Option<u64>, Error> {
    let Some(tag) = unless_damaged(Tag::at(&mut search.source, start))? else {
        return Ok(None);
    };
    let first = search.blocks.len();
    let walk = tag.walk(search, take_frame);
    // Programs that append a frame mean it to replace the old one, and the earlier block wins.
    search.blocks[first..].reverse();
    walk.map(|()| Some(tag.end()))
}

/// Takes a frame if it is text. Gives whether there is room for more.
fn take_frame(search: &mut Search, frame: &Frame) -> Result<bool, Error> {
    let is_text = frame.id.starts_with(b"T")
        || frame.is("COMM", "COM")
        || frame.is("USLT", "ULT")
        || frame.is("WCOP", "WCP")
        || frame.is("POPM", "POP");
    if is_text && search.has_room_for_block(frame.data.end - frame.data.start) {
        let mut limits = search.limits;
        limits.inflated_bytes = limits.inflated_bytes.min(MOST_INFLATED);
        match frame.content(&mut search.source, &limits) {
            Ok(text) => {
                let block = [&frame.id[..], &[0], &text].concat();
                let fits = search.has_room_for_block(block.len() as u64);
                search.push_block(BlockKind::Id3Frame, block);
                return Ok(fits);
            }
            Err(error @ (Error::Io(_) | Error::InflatedTooLarge { .. })) => return Err(error),
            Err(_) => search.warn_of_block("a compressed ID3 frame is damaged"),
        }
    }
    Ok(true)
}
