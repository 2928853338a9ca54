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
    /// The entries of a picture's Exif directories, as the module `exif` lays them out.
    Exif,
    /// IPTC-IIM data sets.
    Iim,
    /// The MD5 that the IIM block had when the XMP was last brought into line with it.
    IimDigest,
    /// A PNG text chunk: the keyword, a NUL, and the text in UTF-8.
    PngText,
    /// When a movie was made and changed: two big-endian 64-bit counts of seconds from 1904.
    MovieDates,
    /// A box of a movie's user data: its type, a NUL, and its data.
    MovieUserData,
    /// An item of a movie's metadata: its key or type, a NUL, and its `data` boxes.
    MovieItem,
    /// A playing time: two big-endian 64-bit numbers, the units and the units in a second.
    Duration,
    /// A film's width and height: two big-endian 64-bit numbers.
    FrameSize,
    /// A text frame of an ID3v2 tag: its ID, a NUL, and its content.
    Id3Frame,
    /// The 128 bytes of an ID3v1 tag.
    Id3v1,
    /// A text chunk of a WAV, AVI or AIFF file: its ID, a NUL, and its data.
    RiffText,
    /// The broadcast extension of a WAV file.
    Bext,
    /// An entry of a PDF's Info dictionary: its key, a NUL, and its string or name, decrypted.
    PdfInfo,
}

/// The size of a picture or of a video's frame, as its container gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelSize {
    /// Pixels in a row.
    pub width: u32,
    /// Rows.
    pub height: u32,
}
