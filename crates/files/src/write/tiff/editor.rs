//! Changing entries of a TIFF structure without moving anything else.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use super::survey::{Listing, Survey};
use crate::exif;
use crate::formats::tiff::Tiff;
use crate::source::Source;
use crate::write::edits::Edits;
use crate::write::error::damaged;
use crate::write::{Decline, Error};

/// A change to one entry.
pub(super) struct Change {
    /// The directory, among the survey's.
    pub(super) listing: usize,
    /// The entry among the directory's, or `None` to add one to the first directory.
    pub(super) entry: Option<usize>,
    pub(super) tag: u16,
    /// `None` deletes the entry.
    pub(super) value: Option<Value>,
}

pub(super) struct Value {
    pub(super) field_type: u16,
    pub(super) bytes: Vec<u8>,
    /// If not, the XMP has the value too, and the entry is deleted where there is no room for it.
    pub(super) is_essential: bool,
}

/// A change, with the entry's new row.
type Row = (Option<usize>, u16, Option<Vec<u8>>);

/// The edits that make `changes`, and let the structure grow to at most `room` bytes.
pub(super) fn edits(
    source: &mut Source,
    tiff: &Tiff,
    survey: &Survey,
    mut changes: Vec<Change>,
    room: u64,
) -> Result<Edits, Error> {
    let len = source.len();
    let old_place = |change: &Change| {
        Some(
            survey
                .listings
                .get(change.listing)?
                .entries
                .get(change.entry?)?
                .value
                .clone(),
        )
    };
    let mut used = Used::but_for(survey, &changes, len);
    // A value at the very end can grow in place, but only before anything is added after it.
    changes.sort_by_key(|change| old_place(change).is_none_or(|old| old.end != len));
    let mut editor = Editor {
        tiff,
        edits: Edits::default(),
        len,
        end: len,
        room,
    };
    let mut rows: BTreeMap<usize, Vec<Row>> = BTreeMap::new();
    for change in changes {
        let free = old_place(&change).filter(|old| old.end <= len && used.claim(old));
        let row = editor.place(change.tag, change.value, free)?;
        rows.entry(change.listing)
            .or_default()
            .push((change.entry, change.tag, row));
    }
    for (index, rows) in rows {
        let listing = survey
            .listings
            .get(index)
            .ok_or_else(|| damaged("it has no directory"))?;
        editor.rewrite_table(source, listing, rows)?;
    }
    Ok(editor.edits)
}

/// The bytes that must stay as they are: the end of each stretch, by its start.
struct Used(BTreeMap<u64, u64>);

impl Used {
    fn but_for(survey: &Survey, changes: &[Change], len: u64) -> Self {
        let changed: HashSet<_> = changes
            .iter()
            .map(|change| (change.listing, change.entry))
            .collect();
        let mut ranges = survey.fixed.clone();
        for (index, listing) in survey.listings.iter().enumerate() {
            let kept = listing
                .entries
                .iter()
                .enumerate()
                .filter(|(entry, _)| !changed.contains(&(index, Some(*entry))));
            ranges.extend(
                kept.map(|(_, entry)| entry.value.clone())
                    .filter(|it| !it.is_empty() && it.end <= len),
            );
        }
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|next, last| {
            let overlaps = next.start <= last.end;
            last.end = last.end.max(if overlaps { next.end } else { 0 });
            overlaps
        });
        Self(
            ranges
                .into_iter()
                .map(|range| (range.start, range.end))
                .collect(),
        )
    }

    /// Takes a stretch for one new value, unless anything else uses a part of it.
    fn claim(&mut self, range: &Range<u64>) -> bool {
        let is_free = !range.is_empty()
            && self
                .0
                .range(..range.end)
                .next_back()
                .is_none_or(|(_, &end)| end <= range.start);
        if is_free {
            self.0.insert(range.start, range.end);
        }
        is_free
    }
}

struct Editor<'a> {
    tiff: &'a Tiff,
    edits: Edits,
    /// The length of the old structure, of the new one so far, and the most that it may have.
    len: u64,
    end: u64,
    room: u64,
}

impl Editor<'_> {
    /// Stores a value, wipes the `free` range that held the old one, and gives the new row.
    fn place(
        &mut self,
        tag: u16,
        value: Option<Value>,
        free: Option<Range<u64>>,
    ) -> Result<Option<Vec<u8>>, Decline> {
        let Some(Value {
            field_type,
            mut bytes,
            is_essential,
        }) = value
        else {
            free.into_iter().for_each(|free| self.edits.erase(free));
            return Ok(None);
        };
        let (width, length) = (self.tiff.width, bytes.len() as u64);
        let field = match free {
            // A file that is edited often should not grow each time.
            Some(free)
                if bytes.len() > width
                    && free.end == self.len
                    && free.start + length <= self.room =>
            {
                self.end = free.start + length;
                self.edits.replace(free.clone(), bytes);
                self.number(free.start, width)?
            }
            Some(free) if bytes.len() > width && length <= free.end - free.start => {
                self.overwrite(free.clone(), bytes);
                self.number(free.start, width)?
            }
            _ => {
                free.into_iter().for_each(|free| self.edits.erase(free));
                // A value that is short enough lies in its entry.
                if bytes.len() <= width {
                    bytes.resize(width, 0);
                    bytes
                } else {
                    match self.append(bytes) {
                        Err(_) if !is_essential => return Ok(None),
                        at => self.number(at?, width)?,
                    }
                }
            }
        };
        let count = self.number(length / exif::unit(field_type) as u64, width)?;
        Ok(Some(
            [
                self.number(tag.into(), 2)?,
                self.number(field_type.into(), 2)?,
                count,
                field,
            ]
            .concat(),
        ))
    }

    fn rewrite_table(
        &mut self,
        source: &mut Source,
        listing: &Listing,
        changed: Vec<Row>,
    ) -> Result<(), Error> {
        let (table, width) = (listing.table.clone(), self.tiff.width);
        let old = source.bytes(table.clone())?;
        let tags = listing.entries.iter().map(|entry| entry.tag);
        let mut rows: Vec<_> = tags
            .zip(old.chunks(self.tiff.entry_size() as usize))
            .map(Some)
            .collect();
        let mut added = None;
        for (entry, tag, row) in &changed {
            let row = row.as_deref().map(|row| (*tag, row));
            match entry.and_then(|index| rows.get_mut(index)) {
                Some(slot) => *slot = row,
                None => added = row,
            }
        }
        let mut rows: Vec<_> = rows.into_iter().flatten().collect();
        let mut next = if listing.is_chained {
            source.bytes(table.end..table.end + width as u64)?
        } else {
            Vec::new()
        };
        next.resize(width, 0);
        let count_width = (table.start - listing.offset) as usize;
        let directory = |editor: &Self, rows: &[(u16, &[u8])]| {
            let mut bytes = editor.number(rows.len() as u64, count_width)?;
            rows.iter().for_each(|(_, row)| bytes.extend(*row));
            bytes.extend(&next);
            Ok::<_, Decline>(bytes)
        };
        // The old directory is brought up to date even if it then moves, so that it keeps no old value.
        if rows.len() == listing.entries.len() {
            self.edits.overwrite(
                table.start,
                rows.iter().flat_map(|(_, row)| *row).copied().collect(),
            );
        } else if listing.is_whole {
            self.overwrite(listing.offset..table.end, directory(self, &rows)?);
        } else {
            return Err(damaged("a directory of its Exif data is cut short"));
        }
        if let Some(added) = added {
            rows.insert(
                rows.iter()
                    .position(|row| row.0 > added.0)
                    .unwrap_or(rows.len()),
                added,
            );
            let at = self.append(directory(self, &rows)?)?;
            self.edits.overwrite(width as u64, self.number(at, width)?);
        }
        Ok(())
    }

    /// Fills the start of `range` with `bytes`, and the rest with zeros.
    fn overwrite(&mut self, range: Range<u64>, bytes: Vec<u8>) {
        self.edits
            .erase(range.start + bytes.len() as u64..range.end);
        self.edits.overwrite(range.start, bytes);
    }

    /// Adds bytes at the next word boundary, and says where that is.
    fn append(&mut self, bytes: Vec<u8>) -> Result<u64, Decline> {
        let at = self.end.next_multiple_of(2);
        if at + bytes.len() as u64 > self.room {
            return Err(Decline::TooLarge);
        }
        self.edits
            .insert(self.len, vec![0; (at - self.end) as usize]);
        self.end = at + bytes.len() as u64;
        self.edits.insert(self.len, bytes);
        Ok(at)
    }

    fn number(&self, number: u64, width: usize) -> Result<Vec<u8>, Decline> {
        self.tiff
            .order
            .bytes(number, width)
            .ok_or(Decline::TooLarge)
    }
}
