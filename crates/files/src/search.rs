//! The state that every container reader works on.

use std::ops::Range;

use crate::identify::Format;
use crate::source::Source;
use crate::warning::{CUT, DAMAGED_BLOCK};
use crate::{Block, BlockKind, Error, Limits, PixelSize, Warning};

/// The most bytes of native blocks in one file.
const MOST_BLOCK_BYTES: u64 = 16 << 20;
/// The most native blocks in one file.
const MOST_BLOCKS: usize = 4096;

/// One file's search for its XMP. What was found stays here when a walk meets damage.
pub(crate) struct Search<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) limits: Limits,
    /// A reader may make this more exact, as from TIFF to DNG.
    pub(crate) format: Format,
    pub(crate) packets: Vec<Vec<u8>>,
    pub(crate) warnings: Vec<Warning>,
    /// Whether to read native blocks. If not, a walk must cost nothing for them.
    pub(crate) wants_blocks: bool,
    pub(crate) blocks: Vec<Block>,
    pub(crate) pixel_size: Option<PixelSize>,
    /// The bytes of all native blocks so far.
    block_bytes: u64,
    /// The bytes of all packets so far.
    taken: u64,
}

impl<'a> Search<'a> {
    pub(crate) fn new(source: Source<'a>, limits: Limits, format: Format) -> Self {
        Self {
            source,
            limits,
            format,
            packets: Vec::new(),
            warnings: Vec::new(),
            wants_blocks: false,
            blocks: Vec::new(),
            pixel_size: None,
            block_bytes: 0,
            taken: 0,
        }
    }

    /// Reads a packet, or a part of one, if the limit allows.
    pub(crate) fn load(&mut self, range: Range<u64>) -> Result<Vec<u8>, Error> {
        let length = range.end.min(self.source.len()).saturating_sub(range.start);
        self.count(length)?;
        if range.end > self.source.len() {
            if length == 0 {
                return Err(Error::damaged(
                    self.source.len(),
                    "the file ends before its XMP",
                ));
            }
            let message = format!("the file ends {length} bytes into its XMP packet");
            self.warnings.push(Warning::lossy(CUT, message));
        }
        Ok(self.source.bytes(range)?)
    }

    /// Counts bytes of XMP against the limit.
    pub(crate) fn count(&mut self, length: u64) -> Result<(), Error> {
        self.taken = self.taken.saturating_add(length);
        self.limits.check_packet(self.taken)
    }

    /// Takes the bytes in `range` as the file's next packet.
    pub(crate) fn take(&mut self, range: Range<u64>) -> Result<(), Error> {
        let packet = self.load(range)?;
        self.push(packet);
        Ok(())
    }

    /// Takes bytes that were decoded, and so not yet counted, as the file's next packet.
    pub(crate) fn take_decoded(&mut self, packet: Vec<u8>) -> Result<(), Error> {
        self.count(packet.len() as u64)?;
        self.push(packet);
        Ok(())
    }

    /// Warns that the packet being taken is an auxiliary image's.
    pub(crate) fn note_auxiliary(&mut self) {
        let message =
            "the file has no XMP of its own; that of a gain map, depth map or matte was read";
        self.warnings
            .push(Warning::new("auxiliary-packet", message));
    }

    /// Adds a packet that has been counted. A copy of the one before says nothing new.
    pub(crate) fn push(&mut self, packet: Vec<u8>) {
        if self.packets.last() == Some(&packet) {
            return;
        }
        if self.packets.len() == 1 {
            let message = "the file has more than one XMP packet; the first wins where they differ";
            self.warnings.push(Warning::new("extra-packet", message));
        }
        self.packets.push(packet);
    }

    /// Takes the part of `range` that lies in the file as a native block, if blocks are wanted.
    pub(crate) fn take_block(&mut self, kind: BlockKind, range: Range<u64>) -> Result<(), Error> {
        let length = range.end.min(self.source.len()).saturating_sub(range.start);
        if self.has_room_for_block(length) {
            let bytes = self.source.bytes(range)?;
            self.push_block(kind, bytes);
        }
        Ok(())
    }

    /// Adds a native block that was decoded or put together, if blocks are wanted.
    pub(crate) fn push_block(&mut self, kind: BlockKind, bytes: Vec<u8>) {
        if self.has_room_for_block(bytes.len() as u64) {
            self.block_bytes += bytes.len() as u64;
            self.blocks.push(Block { kind, bytes });
        }
    }

    /// Whether a block of `length` bytes is wanted and within the bounds. Warns if it is not within.
    pub(crate) fn has_room_for_block(&mut self, length: u64) -> bool {
        let fits = self.block_bytes.saturating_add(length) <= MOST_BLOCK_BYTES
            && self.blocks.len() < MOST_BLOCKS;
        if self.wants_blocks && !fits {
            self.warn_of_block("the native metadata is too large, and some of it was not read");
        }
        self.wants_blocks && fits
    }

    /// Warns, once for each message, of damage to native metadata. It never makes the XMP doubtful.
    pub(crate) fn warn_of_block(&mut self, message: impl Into<String>) {
        let warning = Warning::new(DAMAGED_BLOCK, message);
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Notes the picture's size, unless it is known or is zero.
    pub(crate) fn note_size(&mut self, width: u64, height: u64) {
        if let (true, Ok(width @ 1..), Ok(height @ 1..)) =
            (self.wants_blocks, width.try_into(), height.try_into())
        {
            self.pixel_size.get_or_insert(PixelSize { width, height });
        }
    }
}
