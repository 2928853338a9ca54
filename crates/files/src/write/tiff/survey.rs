//! A walk of all the directories of a TIFF structure, to learn what may safely be changed.

use std::collections::{HashSet, VecDeque};
use std::ops::Range;

use crate::exif::Directory;
use crate::formats::tiff::{Entry, SUB_IFDS, Tiff, find};
use crate::source::Source;
use crate::write::Error;
use crate::write::error::damaged;

/// The tags of offsets and of byte counts: strips, tiles, and an old-style JPEG.
const IMAGE_DATA: [(u16, u16); 3] = [(273, 279), (324, 325), (513, 514)];

/// One directory.
pub(super) struct Listing {
    pub(super) offset: u64,
    /// Pages, thumbnails and sub-images count as [`Directory::Image`].
    pub(super) kind: Directory,
    /// Whether it speaks for the file, and not for a thumbnail or a later page.
    pub(super) is_primary: bool,
    /// Whether the offset of a next directory follows. Writers leave junk after Exif directories.
    pub(super) is_chained: bool,
    /// Where the rows of `entries` are.
    pub(super) table: Range<u64>,
    pub(super) entries: Vec<Entry>,
    /// Whether `entries` are all that it claims to have.
    pub(super) is_whole: bool,
}

pub(super) struct Survey {
    /// The first is IFD0.
    pub(super) listings: Vec<Listing>,
    /// Where the header, the directories and the image data are.
    pub(super) fixed: Vec<Range<u64>>,
    /// The nearest end of anything that runs past the structure's own. Growing that far would
    /// give it content.
    pub(super) overhang: u64,
    is_strict: bool,
    len: u64,
    /// How many more bytes may be read. Structures that overlap would otherwise take for ever.
    allowance: u64,
}

/// When strict, declines a structure in which anything runs past the end. Exif inside another file
/// is often damaged so, and is surveyed as far as it can be.
pub(super) fn of(source: &mut Source, tiff: &Tiff, is_strict: bool) -> Result<Survey, Error> {
    let len = source.len();
    let mut survey = Survey {
        listings: Vec::new(),
        fixed: Vec::new(),
        overhang: u64::MAX,
        is_strict,
        len,
        allowance: len.saturating_mul(4),
    };
    survey.fix(0..2 * tiff.width as u64)?;
    let (mut waiting, mut seen) = (
        VecDeque::from([(tiff.first, Directory::Image, true)]),
        HashSet::new(),
    );
    let mut primary_kinds = vec![Directory::Image];
    while let Some((offset, kind, is_primary)) = waiting.pop_front() {
        if offset == 0 {
            continue;
        }
        if !seen.insert(offset) {
            if offset == tiff.first && is_strict {
                return Err(damaged("its directories form a loop"));
            }
            continue;
        }
        let listing = match list(source, tiff, offset, kind, is_primary, is_strict) {
            Err(crate::Error::Damaged { .. }) if !is_strict => continue,
            listing => listing?,
        };
        let link = if listing.is_chained {
            tiff.width as u64
        } else {
            0
        };
        survey.fix(offset..listing.table.end)?;
        survey.fix(listing.table.end..listing.table.end + link)?;
        survey.spend(&listing.table)?;
        for entry in &listing.entries {
            survey.is_inside(&entry.value)?;
            if let Some(child) = Directory::behind(entry.tag) {
                for offset in survey
                    .numbers(source, tiff, entry)?
                    .into_iter()
                    .filter(|&it| it > 0)
                {
                    if is_primary && !primary_kinds.contains(&child) {
                        primary_kinds.push(child);
                        waiting.push_front((offset, child, true));
                    } else {
                        waiting.push_back((offset, child, false));
                    }
                }
            } else if entry.tag == SUB_IFDS {
                let children = survey.numbers(source, tiff, entry)?;
                waiting.extend(
                    children
                        .into_iter()
                        .map(|child| (child, Directory::Image, false)),
                );
            }
        }
        if listing.is_chained && listing.table.end + link <= len {
            let next = source.number(listing.table.end, tiff.width, tiff.order)?;
            waiting.push_back((next, Directory::Image, false));
        }
        survey.note_image_data(source, tiff, &listing.entries)?;
        survey.listings.push(listing);
    }
    Ok(survey)
}

fn list(
    source: &mut Source,
    tiff: &Tiff,
    offset: u64,
    kind: Directory,
    is_primary: bool,
    is_strict: bool,
) -> Result<Listing, crate::Error> {
    let start = tiff.table(source, offset)?.start;
    let (entries, is_whole) = match is_strict {
        true => (tiff.directory(source, offset)?, true),
        false => tiff.readable_entries(source, offset, source.len())?,
    };
    Ok(Listing {
        offset,
        kind,
        is_primary,
        is_chained: is_whole && kind == Directory::Image,
        table: start..start + entries.len() as u64 * tiff.entry_size(),
        entries,
        is_whole,
    })
}

impl Survey {
    pub(super) fn has_tag(&self, tag: u16) -> bool {
        self.listings
            .iter()
            .any(|listing| find(&listing.entries, tag).is_some())
    }

    fn note_image_data(
        &mut self,
        source: &mut Source,
        tiff: &Tiff,
        entries: &[Entry],
    ) -> Result<(), Error> {
        for (offsets, counts) in IMAGE_DATA {
            let Some(offsets) = find(entries, offsets) else {
                continue;
            };
            let counts = find(entries, counts)
                .map(|counts| self.numbers(source, tiff, counts))
                .transpose()?;
            let mut counts = counts.into_iter().flatten();
            for start in self.numbers(source, tiff, offsets)? {
                // Data of no stated length may reach to the end.
                self.fix(
                    start
                        ..counts
                            .next()
                            .map_or(self.len, |count| start.saturating_add(count)),
                )?;
            }
        }
        Ok(())
    }

    fn fix(&mut self, used: Range<u64>) -> Result<(), Error> {
        if self.is_inside(&used)? && !used.is_empty() {
            match self.fixed.last_mut() {
                Some(last) if last.end == used.start => last.end = used.end,
                _ => self.fixed.push(used),
            }
        }
        Ok(())
    }

    fn is_inside(&mut self, used: &Range<u64>) -> Result<bool, Error> {
        if used.is_empty() || used.end <= self.len {
            return Ok(true);
        }
        if self.is_strict {
            return Err(damaged(format!(
                "the data at byte {} runs past the file's end",
                used.start
            )));
        }
        self.overhang = self.overhang.min(used.end);
        Ok(false)
    }

    fn numbers(
        &mut self,
        source: &mut Source,
        tiff: &Tiff,
        entry: &Entry,
    ) -> Result<Vec<u64>, Error> {
        /// More tiles than a whole-slide scan has.
        const MOST: usize = 1 << 24;
        if !self.is_inside(&entry.value)? {
            return Ok(Vec::new());
        }
        self.spend(&entry.value)?;
        if entry.value.end - entry.value.start > (MOST * entry.unit) as u64 {
            return Err(damaged("a directory lists too many strips or tiles"));
        }
        Ok(tiff.numbers(source, entry, MOST)?)
    }

    fn spend(&mut self, range: &Range<u64>) -> Result<(), Error> {
        let left = self.allowance.checked_sub(range.end - range.start);
        self.allowance = left.ok_or_else(|| damaged("its structures overlap"))?;
        Ok(())
    }
}
