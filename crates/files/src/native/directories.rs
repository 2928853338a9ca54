//! Copying the entries of Exif's directories into a block.

use std::ops::Range;

use crate::Error;
use crate::exif::{self, Directory};
use crate::formats::tiff::{Entry, IMAGE_RESOURCES, Tiff};
use crate::source::{Order, Source};

/// The tag whose value is IPTC-IIM.
pub(crate) const IIM: u16 = 33723;
/// The most bytes of values in one block.
const MOST_BYTES: u64 = 4 << 20;

/// Gathers one Exif block.
#[derive(Default)]
pub(crate) struct Collector {
    pub(crate) block: Vec<u8>,
    /// The tags that hold IIM or image resources, with where their values are.
    pub(crate) nested: Vec<(u16, Range<u64>)>,
    /// The first damage that was met.
    pub(crate) problem: Option<String>,
}

impl Collector {
    /// Adds the TIFF structure that fills `range`, whose first directory is a `first`.
    ///
    /// At most one directory of each kind is visited, so nothing can loop.
    pub(crate) fn add(
        &mut self,
        source: &mut Source,
        range: Range<u64>,
        first: Directory,
    ) -> Result<(), Error> {
        let range = range.start..range.end.min(source.len());
        let Some(tiff) = self.unless_damaged(Tiff::new(source, range.start))? else {
            return Ok(());
        };
        // Values may overlap, so their sum is bounded apart from the structure's size.
        let mut room = range
            .end
            .saturating_sub(range.start)
            .saturating_mul(4)
            .min(MOST_BYTES);
        self.block.reserve(2048);
        let (mut directories, mut done) = (vec![(first, tiff.first)], 0);
        while let Some(&(directory, offset)) = directories.get(done) {
            done += 1;
            let listed = tiff.readable_entries(source, offset, range.end);
            let Some((entries, is_whole)) = self.unless_damaged(listed)? else {
                continue;
            };
            if !is_whole {
                self.note("a directory is cut short");
            }
            for entry in entries {
                let size = entry.value.end - entry.value.start;
                if let Some(child) = Directory::behind(entry.tag) {
                    if let Some(offset @ 1..) = tiff.numbers(source, &entry, 1)?.pop()
                        && directories
                            .iter()
                            .all(|seen| seen.0 != child && seen.1 != offset)
                    {
                        directories.push((child, offset));
                    }
                } else if !is_wanted(&entry) {
                } else if entry.value.end > range.end || entry.value.start < range.start + 8 {
                    self.note(format!("the value of tag {} lies outside it", entry.tag));
                } else if matches!(entry.tag, IIM | IMAGE_RESOURCES) {
                    if self.nested.iter().all(|(tag, _)| *tag != entry.tag) {
                        self.nested.push((entry.tag, entry.value));
                    }
                } else if size > room {
                    self.note(format!("the value of tag {} is too large", entry.tag));
                } else {
                    room -= size;
                    exif::Entry {
                        directory,
                        tag: entry.tag,
                        field_type: entry.field_type,
                        is_big_endian: tiff.order == Order::Big,
                        value: source.peek(entry.value.start, size as usize)?,
                    }
                    .append_to(&mut self.block);
                }
            }
        }
        self.nested.sort_by_key(|(tag, _)| *tag);
        Ok(())
    }

    fn note(&mut self, problem: impl Into<String>) {
        self.problem.get_or_insert_with(|| problem.into());
    }

    fn unless_damaged<T>(&mut self, result: Result<T, Error>) -> Result<Option<T>, Error> {
        match result {
            Err(Error::Damaged { .. }) => {
                self.note("a directory is not where it should be");
                Ok(None)
            }
            result => result.map(Some),
        }
    }
}

/// Whether an entry describes the picture. The others are bulky, and no property maps to them.
fn is_wanted(entry: &Entry) -> bool {
    let size = entry.value.end - entry.value.start;
    entry.has_known_type()
        && size > 0
        && match entry.tag {
            // Image data, and Panasonic's preview.
            46 | 273 | 279 | 288 | 289 | 320 | 324 | 325 | 330 | 347 | 513..=521 => false,
            // XMP, the colour profile, the maker note and Photoshop's layers.
            700 | 34675 | 37500 | 37724 => false,
            IIM | IMAGE_RESOURCES => true,
            // The ranges of TIFF's and Exif's own tags, and of Windows'.
            0..=32 | 254..=532 | 18246..=18249 | 33421..=33437 | 34850..=34869 => true,
            36864..=37522 | 37888..=37893 | 40091..=40095 | 40960..=42240 => true,
            // DNG's serial number and lens.
            50735 | 50736 => true,
            _ => false,
        }
}
