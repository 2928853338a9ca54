//! Which entries of a TIFF structure a change to its native blocks touches.

use std::collections::{HashMap, HashSet};

use super::editor::{Change, Value};
use super::survey::{Listing, Survey};
use crate::BlockKind;
use crate::exif::{self, Directory};
use crate::formats::tiff::{Entry, IMAGE_RESOURCES};
use crate::native::directories::{Collector, IIM};
use crate::native::harvest::DEEPEST;
use crate::source::Source;
use crate::write::blocks::{change_of, new_bytes, rewrite_resources};
use crate::write::{BlockChange, Error};

/// The most bytes of IIM and of image resources that are looked through.
const MOST_NESTED_BYTES: u64 = 256 << 20;

/// What the structure is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Within {
    /// A TIFF file, whose later directories are pages with metadata of their own.
    File,
    /// Exif data, whose later directories are thumbnails of the same picture.
    Exif { depth: u8 },
}

/// For each tag that changes, its old entry and any new one.
type Differences<'a> = HashMap<(Directory, u16), (exif::Entry<'a>, Option<exif::Entry<'a>>)>;

pub(super) fn changes(
    source: &mut Source,
    survey: &Survey,
    blocks: &[BlockChange],
    within: Within,
) -> Result<Vec<Change>, Error> {
    let mut changes = Vec::new();
    if blocks.is_empty() {
        return Ok(changes);
    }
    let mut own = Collector::default();
    own.add(source, 0..source.len(), Directory::Image)?;
    let differences = change_of(blocks, BlockKind::Exif, &own.block)
        .map(differences)
        .unwrap_or_default();
    let depth = match within {
        Within::File => 0,
        Within::Exif { depth } => depth,
    };
    let (mut allowance, mut emptied) = (MOST_NESTED_BYTES, HashSet::new());
    for (listing_index, listing) in survey.listings.iter().enumerate() {
        let mut values = exif_values(source, listing, &differences, within)?;
        for (index, entry) in listing.entries.iter().enumerate() {
            let size = entry.value.end - entry.value.start;
            if matches!(entry.tag, IIM | IMAGE_RESOURCES)
                && depth < DEEPEST
                && entry.value.end <= source.len()
                && size <= allowance
            {
                allowance -= size;
                values.extend(
                    nested_value(source, entry, blocks, depth + 1)?
                        .map(|value| (index, Some(value))),
                );
            }
        }
        if !values.is_empty()
            && values.iter().filter(|it| it.1.is_none()).count() == listing.entries.len()
            && listing.is_primary
        {
            emptied.insert(listing.kind);
        }
        changes.extend(values.into_iter().map(|(index, value)| Change {
            listing: listing_index,
            entry: Some(index),
            tag: listing.entries[index].tag,
            value,
        }));
    }
    // TIFF allows no empty directory, so the entry that leads to one goes too.
    for (listing, it) in survey
        .listings
        .iter()
        .enumerate()
        .filter(|(_, it)| it.is_primary && it.is_whole)
    {
        for (index, &Entry { tag, .. }) in it.entries.iter().enumerate() {
            if Directory::behind(tag).is_some_and(|child| emptied.contains(&child)) {
                changes.push(Change {
                    listing,
                    entry: Some(index),
                    tag,
                    value: None,
                });
            }
        }
    }
    Ok(changes)
}

fn differences(change: &BlockChange) -> Differences<'_> {
    let new: HashSet<_> = exif::entries(change.new.as_deref().unwrap_or_default()).collect();
    let by_tag: HashMap<_, _> = new
        .iter()
        .map(|entry| ((entry.directory, entry.tag), *entry))
        .collect();
    let changed = exif::entries(&change.old.bytes).filter(|old| !new.contains(old));
    changed
        .map(|old| {
            (
                (old.directory, old.tag),
                (old, by_tag.get(&(old.directory, old.tag)).copied()),
            )
        })
        .collect()
}

/// The entries of one directory that are copies of a changed value, each with what it becomes.
fn exif_values(
    source: &mut Source,
    listing: &Listing,
    differences: &Differences,
    within: Within,
) -> Result<Vec<(usize, Option<Value>)>, Error> {
    let mut values = Vec::new();
    for (index, entry) in listing.entries.iter().enumerate() {
        let Some((old, new)) = differences.get(&(listing.kind, entry.tag)) else {
            continue;
        };
        let is_equal = entry.value.end - entry.value.start == old.value.len() as u64
            && source.has(entry.value.start, old.value)?;
        // The numbers of an image's directory, such as its resolution, are its own.
        let is_own = listing.kind == Directory::Image && entry.unit > 1;
        let is_copy = listing.is_primary
            || match within {
                Within::File => is_equal && !is_own,
                Within::Exif { .. } => is_equal || !is_own,
            };
        if is_copy {
            let value = new.map(|new| Value {
                field_type: new.field_type,
                bytes: new.value.to_vec(),
                is_essential: false,
            });
            values.push((index, value));
        } else if listing.kind != Directory::Image {
            // A page with a position or a date of its own keeps every part of it.
            return Ok(Vec::new());
        }
    }
    Ok(values)
}

/// The new value of an entry that holds IIM or image resources, if they change.
fn nested_value(
    source: &mut Source,
    entry: &Entry,
    blocks: &[BlockChange],
    depth: u8,
) -> Result<Option<Value>, Error> {
    let old = source.bytes(entry.value.clone())?;
    let new = match entry.tag {
        IIM => new_bytes(blocks, BlockKind::Iim, &old),
        _ => rewrite_resources(old, blocks, depth)?,
    };
    Ok(new.map(|mut bytes| {
        bytes.resize(bytes.len().next_multiple_of(entry.unit), 0);
        Value {
            field_type: entry.field_type,
            bytes,
            is_essential: true,
        }
    }))
}
