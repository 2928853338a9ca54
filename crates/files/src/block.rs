//! The native blocks: the metadata that a file keeps beside its XMP.

/// One piece of native metadata, not yet decoded.
///
/// A [`Reader`](crate::Reader) hands these out only when [asked](crate::Reader::native).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// What the bytes are.
    pub kind: BlockKind,
    /// The bytes, laid out as the kind says.
    pub bytes: Vec<u8>,
}

/// The kinds of native block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BlockKind {
    /// The entries of a picture's Exif directories.
    Exif,
    /// IPTC-IIM data sets.
    Iim,
    /// The MD5 that the IIM block had when the XMP was last brought into line with it.
    IimDigest,
    /// A PNG text chunk: the keyword, a NUL, and the text in UTF-8.
    PngText,
}

/// The size of a picture or of a video's frame, as its container gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelSize {
    /// Pixels in a row.
    pub width: u32,
    /// Rows.
    pub height: u32,
}
