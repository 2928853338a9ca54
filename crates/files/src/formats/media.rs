//! The native blocks of films and sound files, and what their walks share.
//!
//! These are read after the packet, in a walk of their own, so damage here never costs the XMP.

use std::io::Cursor;
use std::ops::Range;

use super::{id3, iso, riff_info};
use crate::search::Search;
use crate::source::Source;
use crate::{BlockKind, Container, Error};

/// Takes the file's blocks, if they are wanted and it is a film or a sound file.
pub(crate) fn read(search: &mut Search) -> Result<(), Error> {
    if !search.wants_blocks || search.format.media_type.starts_with("image/") {
        return Ok(());
    }
    salvaging(search, |search| match search.format.container {
        Container::IsoMedia => iso::movie::read(search),
        Container::Mp3 => id3::native::read(search),
        Container::Riff => riff_info::read(search),
        Container::Aiff => riff_info::read_aiff(search),
        _ => Ok(()),
    })
}

/// Runs part of a walk, and turns all but a failure to read the disk into a warning.
pub(super) fn salvaging(
    search: &mut Search,
    walk: impl FnOnce(&mut Search) -> Result<(), Error>,
) -> Result<(), Error> {
    match walk(search) {
        Err(error @ Error::Io(_)) => return Err(error),
        // With no offset in the message, a file of nothing but damage gives few warnings.
        Err(Error::Damaged { problem, .. }) => {
            search.warn_of_block(format!("some native metadata was not read: {problem}"));
        }
        Err(limit) => search.warn_of_block(format!("some native metadata was not read: {limit}")),
        Ok(()) => {}
    }
    Ok(())
}

/// Walks bytes that were decoded from the file, and keeps the blocks found there.
pub(super) fn within(
    search: &mut Search,
    bytes: Vec<u8>,
    walk: impl FnOnce(&mut Search) -> Result<(), Error>,
) -> Result<(), Error> {
    let file = std::mem::replace(&mut search.source, Source::new(Cursor::new(bytes))?);
    let outcome = walk(search);
    search.source = file;
    outcome
}

/// Takes a block that is a key, a NUL and the bytes in `range`.
pub(super) fn take_keyed(
    search: &mut Search,
    kind: BlockKind,
    key: &[u8],
    range: Range<u64>,
) -> Result<(), Error> {
    let length = range.end.min(search.source.len());
    if search.has_room_for_block(length.saturating_sub(range.start)) {
        let value = search.source.bytes(range)?;
        search.push_block(kind, [key, &[0], &value].concat());
    }
    Ok(())
}

/// Adds a block of two numbers.
pub(super) fn push_pair(search: &mut Search, kind: BlockKind, numbers: [u64; 2]) {
    search.push_block(kind, numbers.map(u64::to_be_bytes).concat());
}

/// Adds a duration or a frame size, unless a zero shows that it is unknown.
pub(super) fn push_measure(search: &mut Search, kind: BlockKind, numbers: [u64; 2]) {
    if !numbers.contains(&0) {
        push_pair(search, kind, numbers);
    }
}
