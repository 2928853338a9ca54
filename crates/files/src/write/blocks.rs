//! Putting changed native blocks back where they were read from.

use std::ops::Range;

use super::edits::Edits;
use super::{Decline, Error, tiff};
use crate::formats::photoshop::{self, Resources};
use crate::native::carrier::{Carrier, Carriers, Content};
use crate::native::harvest::DEEPEST;
use crate::source::Source;
use crate::{Block, BlockKind};

/// New content for a native block. Every block of the file that equals `old` gets it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockChange {
    /// The block as a [`Reader`](crate::Reader) gave it.
    pub old: Block,
    /// Its new bytes, or `None` to take out a PNG text chunk or an entry of PDF Info.
    ///
    /// An Exif block may have entries changed or left out, but none added.
    pub new: Option<Vec<u8>>,
}

/// The change for a block, if it has one.
pub(super) fn change_of<'a>(
    changes: &'a [BlockChange],
    kind: BlockKind,
    bytes: &[u8],
) -> Option<&'a BlockChange> {
    changes
        .iter()
        .find(|change| change.old.kind == kind && change.old.bytes == bytes)
}

/// The new bytes of a block, if it has a change. No bytes stand for no block.
pub(super) fn new_bytes(changes: &[BlockChange], kind: BlockKind, bytes: &[u8]) -> Option<Vec<u8>> {
    change_of(changes, kind, bytes).map(|change| change.new.clone().unwrap_or_default())
}

/// Replaces the segments or chunks that hold a changed block.
///
/// `room` says how long a carrier's Exif may become, and `wrap` makes segments or a chunk of it.
pub(super) fn edit_carriers(
    source: &mut Source,
    changes: &[BlockChange],
    walk: impl FnOnce(&mut Source, &mut Carriers) -> Result<(), crate::Error>,
    room: impl Fn(&Carrier) -> u64,
    wrap: impl Fn(&Carrier) -> Result<Vec<u8>, Error>,
) -> Result<Edits, Error> {
    let (mut edits, mut found) = (Edits::default(), Carriers::default());
    if changes.is_empty() {
        return Ok(edits);
    }
    match walk(source, &mut found) {
        // Each writer judges its container's damage.
        Ok(()) | Err(crate::Error::Damaged { .. }) => {}
        Err(error) => return Err(error.into()),
    }
    for mut carrier in found.list {
        let (room, bytes) = (room(&carrier), std::mem::take(&mut carrier.bytes));
        let rewritten = match carrier.content {
            Content::Exif => tiff::rewrite(bytes, changes, room, 0)?,
            Content::Resources => rewrite_resources(bytes, changes, 0)?,
            Content::Iim => new_bytes(changes, BlockKind::Iim, &bytes),
            Content::Text => new_bytes(changes, BlockKind::PngText, &bytes),
        };
        let Some(bytes) = rewritten else {
            continue;
        };
        carrier.bytes = bytes;
        let mut wrapped = if carrier.bytes.is_empty() {
            Vec::new()
        } else {
            wrap(&carrier)?
        };
        for place in carrier.places {
            edits.replace(place, std::mem::take(&mut wrapped));
        }
    }
    Ok(edits)
}

/// A run of image resources with its changed blocks, if it has any.
pub(super) fn rewrite_resources(
    bytes: Vec<u8>,
    changes: &[BlockChange],
    depth: u8,
) -> Result<Option<Vec<u8>>, Error> {
    let mut source = Source::from_bytes(bytes);
    let (mut resources, mut edits) = (Resources::lenient(0..source.len()), Edits::default());
    // What follows any damage was not read, and is kept as it is.
    while let Ok(Some(resource)) = resources.next(&mut source) {
        let Range { start, end } = resource.data;
        let mut old = || source.bytes(start..end);
        let new = match resource.id {
            Some(photoshop::IIM) => new_bytes(changes, BlockKind::Iim, &old()?),
            Some(photoshop::IIM_DIGEST) => new_bytes(changes, BlockKind::IimDigest, &old()?),
            Some(photoshop::EXIF) if depth < DEEPEST => {
                tiff::rewrite(old()?, changes, u32::MAX.into(), depth + 1)?
            }
            _ => None,
        };
        if let Some(new) = new {
            let length = u32::try_from(new.len()).map_err(|_| Decline::TooLarge)?;
            edits.replace(
                start - 4..resource.end,
                [&length.to_be_bytes(), &new[..], &[0][..new.len() % 2]].concat(),
            );
        }
    }
    edits.into_bytes(&mut source)
}
