//! Taking the blocks out of TIFF structures and Photoshop's resources, which may hold each other.

use std::ops::Range;

use super::carrier::{Carriers, Content};
use super::directories::{self, Collector};
use super::size::Size;
use crate::exif::Directory;
use crate::formats::photoshop::{self, Resources};
use crate::search::Search;
use crate::source::Source;
use crate::{Block, BlockKind, Error};

/// A TIFF structure inside resources inside a TIFF structure is the deepest that is read.
pub(crate) const DEEPEST: u8 = 2;
/// The most bytes of IIM that are loaded from one file.
const MOST_BYTES: u64 = 16 << 20;

/// The blocks of one picture.
#[derive(Default)]
pub(crate) struct Harvest {
    /// Each with how deep it was nested. A block in its usual place wins over a nested one.
    blocks: Vec<(u8, Block)>,
    pub(crate) size: Option<Size>,
    problems: Vec<String>,
    loaded: u64,
}

impl Harvest {
    pub(crate) fn hand_to(mut self, search: &mut Search) {
        self.blocks.sort_by_key(|(depth, _)| *depth);
        for (_, block) in self.blocks {
            search.push_block(block.kind, block.bytes);
        }
        if let Some([width, height]) = self.size {
            search.note_size(width, height);
        }
        for problem in self.problems {
            search.warn_of_block(problem);
        }
    }

    pub(crate) fn warn(&mut self, problem: impl Into<String>) {
        // More would tell the user nothing new.
        if self.problems.len() < 8 {
            self.problems.push(problem.into());
        }
    }

    fn push(&mut self, kind: BlockKind, bytes: Vec<u8>, depth: u8) {
        // Empty IIM still has a digest to go with.
        if !bytes.is_empty() || kind == BlockKind::Iim {
            self.blocks.push((depth, Block { kind, bytes }));
        }
    }

    /// Takes a stretch of the file as a block.
    pub(crate) fn load(
        &mut self,
        source: &mut Source,
        kind: BlockKind,
        range: Range<u64>,
        depth: u8,
    ) -> Result<(), Error> {
        self.loaded += range.end.min(source.len()).saturating_sub(range.start);
        if self.loaded > MOST_BYTES {
            return Err(Error::InflatedTooLarge {
                limit: MOST_BYTES as usize,
            });
        }
        self.push(kind, source.bytes(range)?, depth);
        Ok(())
    }

    /// Takes the blocks of the carriers that `walk` finds, even if it then meets damage.
    pub(crate) fn carriers(
        &mut self,
        walk: impl FnOnce(&mut Carriers) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut found = Carriers::default();
        let walked = walk(&mut found);
        self.size = found.size;
        found
            .problem
            .into_iter()
            .for_each(|problem| self.warn(problem));
        for carrier in found.list {
            let all = 0..carrier.bytes.len() as u64;
            match carrier.content {
                Content::Exif => self.tiff(&mut Source::from_bytes(carrier.bytes), all, 0)?,
                Content::Resources => {
                    self.resources(&mut Source::from_bytes(carrier.bytes), all, 0)?
                }
                Content::Iim => self.push(BlockKind::Iim, carrier.bytes, 0),
                Content::Text => self.push(BlockKind::PngText, carrier.bytes, 0),
            }
        }
        walked
    }

    /// Takes the blocks of the TIFF structure that fills `range`.
    pub(crate) fn tiff(
        &mut self,
        source: &mut Source,
        range: Range<u64>,
        depth: u8,
    ) -> Result<(), Error> {
        let mut collector = Collector::default();
        collector.add(source, range, Directory::Image)?;
        self.directories(source, collector, depth)
    }

    /// Takes directories as one Exif block, and then the blocks that their entries hold.
    pub(crate) fn directories(
        &mut self,
        source: &mut Source,
        found: Collector,
        depth: u8,
    ) -> Result<(), Error> {
        self.push(BlockKind::Exif, found.block, depth);
        if let Some(problem) = found.problem {
            self.warn(format!("the Exif data is damaged: {problem}"));
        }
        for (tag, range) in found.nested.into_iter().filter(|_| depth < DEEPEST) {
            match tag {
                directories::IIM => self.load(source, BlockKind::Iim, range, depth + 1)?,
                _ => self.resources(source, range, depth + 1)?,
            }
        }
        Ok(())
    }

    /// Takes the blocks of the image resources that fill `range`.
    pub(crate) fn resources(
        &mut self,
        source: &mut Source,
        range: Range<u64>,
        depth: u8,
    ) -> Result<(), Error> {
        let mut resources = Resources::lenient(range);
        loop {
            let resource = match resources.next(source) {
                Ok(Some(resource)) => resource,
                Err(Error::Damaged { problem, .. }) => {
                    self.warn(format!("the Photoshop data is damaged: {problem}"));
                    return Ok(());
                }
                end => return end.map(drop),
            };
            let data = resource.data;
            match resource.id {
                Some(photoshop::IIM) => self.load(source, BlockKind::Iim, data, depth)?,
                Some(photoshop::IIM_DIGEST) => {
                    self.load(source, BlockKind::IimDigest, data, depth)?
                }
                Some(photoshop::EXIF) if depth < DEEPEST => self.tiff(source, data, depth + 1)?,
                _ => {}
            }
        }
    }

    /// Drops the Exif entries that `is_unwanted` picks from the blocks so far.
    pub(crate) fn drop_entries(&mut self, is_unwanted: impl Fn(Directory, u16) -> bool) {
        for (_, block) in &mut self.blocks {
            if block.kind == BlockKind::Exif {
                let all = std::mem::take(&mut block.bytes);
                crate::exif::entries(&all)
                    .filter(|entry| !is_unwanted(entry.directory, entry.tag))
                    .for_each(|entry| entry.append_to(&mut block.bytes));
            }
        }
    }
}
