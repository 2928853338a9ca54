//! The segments and chunks in which JPEG, PNG and WebP keep native blocks.

use std::ops::Range;

use super::size::Size;

/// What a carrier holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    /// A TIFF structure.
    Exif,
    /// Photoshop's image resources.
    Resources,
    /// IPTC-IIM data sets.
    Iim,
    /// A keyword, a NUL and text.
    Text,
}

/// One segment or chunk, or a run of segments that continue each other.
#[derive(Debug)]
pub(crate) struct Carrier {
    pub(crate) content: Content,
    /// The content, joined and decoded.
    pub(crate) bytes: Vec<u8>,
    /// A signature that came before the content, to be written back with it.
    pub(crate) signature: Vec<u8>,
    /// Where the whole segments or chunks are in the file.
    pub(crate) places: Vec<Range<u64>>,
}

impl Carrier {
    pub(crate) fn new(content: Content, mut bytes: Vec<u8>, place: Range<u64>) -> Self {
        let start = match content {
            Content::Exif => tiff_start(&bytes).unwrap_or(0),
            _ => 0,
        };
        Self {
            content,
            signature: bytes.drain(..start).collect(),
            bytes,
            places: vec![place],
        }
    }
}

/// What a walk has found so far. It is kept when the walk meets damage.
#[derive(Debug, Default)]
pub(crate) struct Carriers {
    pub(crate) list: Vec<Carrier>,
    pub(crate) size: Option<Size>,
    /// Why some carriers are not in the list.
    pub(crate) problem: Option<&'static str>,
    bytes: u64,
}

impl Carriers {
    const MOST: usize = 4096;
    const MOST_BYTES: u64 = 32 << 20;

    /// How many more bytes may be loaded.
    pub(crate) fn room(&self) -> u64 {
        Self::MOST_BYTES.saturating_sub(self.bytes)
    }

    /// Counts bytes that are about to be loaded, and says whether they are within the bounds.
    pub(crate) fn admit(&mut self, length: u64) -> bool {
        let fits = length <= self.room() && self.list.len() < Self::MOST;
        if fits {
            self.bytes += length;
        } else {
            self.problem = Some("the native metadata is too large, and some of it was not read");
        }
        fits
    }
}

/// Where the TIFF header is. Writers differ on whether `Exif\0\0`, or an offset, comes before it.
pub(crate) fn tiff_start(bytes: &[u8]) -> Option<usize> {
    let mut starts = bytes.windows(4).take(32);
    starts.position(|start| matches!(start, b"II*\0" | b"MM\0*"))
}
