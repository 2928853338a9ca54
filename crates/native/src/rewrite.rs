//! Bringing a file's native blocks into line with an edit (XMP part 3, 2.1.2).

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use md5::{Digest, Md5};
use memchr::memmem;
use xmpgraph_files::write::BlockChange;
use xmpgraph_files::{Block, BlockKind, Container, Found};
use xmpgraph_xmp::{Name, Node, Packet};

use crate::compare::{Likeness, is_blank, likeness, texts};
use crate::precedence::Precedence;
use crate::{HiddenCopy, Native, Origin, exif, iim, media, read};

/// A property and its new value, or `None` if it is deleted.
pub type Change = (Name, Option<Node>);

/// What an edit does to a file's native blocks.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Rewrite {
    /// The blocks to replace, for [`Packets::blocks`](xmpgraph_files::write::Packets::blocks).
    pub blocks: Vec<BlockChange>,
    /// The copies of changed properties that will still hold another value.
    pub remains: Vec<(Name, Origin)>,
    /// The stored forms of a deleted position.
    traces: Vec<Vec<u8>>,
}

/// Works out the native blocks that go with an edit.
///
/// `old` is the packet that the file has, and `new` the one that it is to get, with `changes` made.
/// Only copies that the file has are updated or deleted.
///
/// A write removes the signs by which a copy won, such as a stale IPTC digest. So that properties
/// outside the edit still read as before, the winner's value is put into `new` or into the blocks.
pub fn rewrite(found: &Found, old: &Packet, new: &mut Packet, changes: &[Change]) -> Rewrite {
    let native = read(found);
    let precedence = Precedence::of(&native, old);
    // An empty value is no value in a native block.
    let emptied = |(name, value): &Change| {
        (
            name.clone(),
            value.clone().filter(|value| !is_blank(name, value)),
        )
    };
    let mut changes: Vec<_> = changes.iter().map(emptied).collect();
    keep_winners(&native, &precedence, old, new, &mut changes);

    let blocks = block_changes(found, &changes, new);
    let deleted: Vec<_> = changes
        .iter()
        .filter(|change| change.1.is_none())
        .cloned()
        .collect();
    let exif_blocks = found
        .blocks
        .iter()
        .filter(|block| block.kind == BlockKind::Exif && !deleted.is_empty());
    Rewrite {
        traces: exif_blocks
            .flat_map(|block| exif::stored_coordinates(&block.bytes, &deleted))
            .collect(),
        remains: remains(
            &if blocks.is_empty() {
                native
            } else {
                read(&with_changes(found, &blocks))
            },
            &changes,
            new,
        ),
        blocks,
    }
}

fn keep_winners(
    native: &Native,
    precedence: &Precedence,
    old: &Packet,
    new: &mut Packet,
    changes: &mut Vec<Change>,
) {
    let is_changed =
        |changes: &[Change], name: &Name| changes.iter().any(|change| change.0 == *name);
    if precedence.trusts_xmp {
        // The first release left these copies stale, and they would win over a packet of today.
        for (origin, name, value) in native.properties() {
            let copy = HiddenCopy {
                name: name.clone(),
                origin,
                value: value.clone(),
            };
            if let Some(held) = old.properties.get(name.namespace(), name.local())
                && !is_changed(changes, name)
                && (is_blank(name, held) || precedence.without_trust().outranks_xmp(&copy))
                && origin != Origin::Container
                && !exif::is_layout(name)
                && likeness(name, value, origin, held, &old.properties) == Likeness::Different
            {
                changes.push((
                    name.clone(),
                    Some(held.clone()).filter(|held| !is_blank(name, held)),
                ));
            }
        }
    } else if precedence.is_iim_newer || precedence.is_info_newer {
        let merged = native.clone().reconcile(old.clone());
        for (name, origin) in merged.origins {
            if matches!(origin, Origin::Iim | Origin::PdfInfo)
                && !is_changed(changes, &name)
                && new.properties.get(name.namespace(), name.local()).is_some()
                && let Some(winner) = merged.packet.properties.get(name.namespace(), name.local())
            {
                new.properties.insert(name, winner.clone());
            }
        }
    }
}

fn block_changes(found: &Found, changes: &[Change], packet: &Packet) -> Vec<BlockChange> {
    let is_tiff = found.container == Container::Tiff;
    let mut blocks: Vec<BlockChange> = Vec::new();
    let (mut first_iim, mut texts_given) = (None, Vec::new());
    for old in &found.blocks {
        if blocks.iter().any(|change| change.old == *old) {
            continue;
        }
        let new = match old.kind {
            BlockKind::Exif => exif::rewrite(&old.bytes, changes, is_tiff).map(Some),
            BlockKind::Iim => {
                // TIFF counts the block in units of four bytes, and the digest covers them all.
                let new = iim::rewrite(&old.bytes, changes, if is_tiff { 4 } else { 1 });
                first_iim.get_or_insert_with(|| new.clone().unwrap_or_else(|| old.bytes.clone()));
                new.map(Some)
            }
            BlockKind::PngText => rewrite_png_text(&old.bytes, changes, &mut texts_given),
            BlockKind::PdfInfo => media::pdf::rewrite(&old.bytes, changes, packet),
            _ => None,
        };
        blocks.extend(new.map(|new| BlockChange {
            old: old.clone(),
            new,
        }));
    }
    // While the digest is stale, other programs take IIM's word for all its properties, even
    // for those that it lacks.
    if let Some(iim) = first_iim
        && changes.iter().any(|change| iim::limit(&change.0).is_some())
    {
        let digest = Md5::digest(iim).to_vec();
        let stale = found
            .blocks
            .iter()
            .filter(|block| block.kind == BlockKind::IimDigest && block.bytes != digest);
        blocks.extend(stale.map(|old| BlockChange {
            old: old.clone(),
            new: Some(digest.clone()),
        }));
    }
    blocks
}

/// What becomes of a text chunk, if it changes. `given` are the keywords that have their new text:
/// further chunks with one of those are translations of the old.
fn rewrite_png_text<'a>(
    block: &'a [u8],
    changes: &[Change],
    given: &mut Vec<&'a [u8]>,
) -> Option<Option<Vec<u8>>> {
    let keyword = crate::text::until_nul(block);
    if exif::is_copied_as(keyword, changes) {
        return Some(None);
    }
    let row = media::PNG.rows.iter().find(|row| {
        row.keys
            .iter()
            .any(|key| key.as_bytes().eq_ignore_ascii_case(keyword))
    })?;
    let (_, value) = changes.iter().find(|change| change.0 == row.target.name)?;
    let value = value.as_ref().filter(|_| !given.contains(&keyword));
    given.push(keyword);
    let new = value.map(|value| [keyword, &[0], texts(value).join("; ").as_bytes()].concat());
    (new.as_deref() != Some(block)).then_some(new)
}

/// What a reader will find once the blocks are replaced.
fn with_changes(found: &Found, changes: &[BlockChange]) -> Found {
    let changed = |block: &Block| match changes.iter().find(|change| change.old == *block) {
        Some(change) => change.new.clone().map(|bytes| Block {
            kind: block.kind,
            bytes,
        }),
        None => Some(block.clone()),
    };
    let mut after = found.clone();
    after.blocks = found.blocks.iter().filter_map(changed).collect();
    after
}

fn remains(after: &Native, changes: &[Change], packet: &Packet) -> Vec<(Name, Origin)> {
    let disagrees = |(origin, name, copy): &(Origin, &Name, &Node)| {
        let change = changes.iter().find(|change| change.0 == **name);
        change.is_some_and(|(_, value)| {
            value.as_ref().is_none_or(|value| {
                likeness(name, copy, *origin, value, &packet.properties) == Likeness::Different
            })
        })
    };
    after
        .properties()
        .filter(disagrees)
        .map(|(origin, name, _)| (name.clone(), origin))
        .collect()
}

impl Rewrite {
    /// Whether the file at `path` still has the bytes of a deleted position, as a preview with Exif
    /// of its own or a maker note may. The file is read only if a position was deleted.
    pub fn traces_in(&self, path: &Path) -> io::Result<bool> {
        const BLOCK: u64 = 256 << 10;
        let Some(overlap) = self.traces.iter().map(Vec::len).max() else {
            return Ok(false);
        };
        let (file, mut window) = (File::open(path)?, Vec::new());
        while (&file).take(BLOCK).read_to_end(&mut window)? > 0 {
            if self
                .traces
                .iter()
                .any(|trace| memmem::find(&window, trace).is_some())
            {
                return Ok(true);
            }
            window.drain(..window.len().saturating_sub(overlap));
        }
        Ok(false)
    }
}
