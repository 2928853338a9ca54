//! What a write was asked to wipe and could not.

use std::fmt;

/// Old metadata that stays in a file's bytes, where readers no longer look for it.
///
/// `Display` gives a sentence for the user, without the file's path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remnant {
    /// A page or an image of a PDF has the document's old packet as its own.
    SharedPacket,
    /// An old version of a PDF's Info dictionary, or a text of it that is also used elsewhere.
    Info,
    /// All of a PDF's old metadata, because some of its objects could not be read.
    Unreadable,
    /// A packet inside a picture's Exif or Photoshop data, which embedding does not replace.
    StrayPacket,
}

impl fmt::Display for Remnant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::SharedPacket => {
                "the file still holds its old XMP, because a page or an image uses it too"
            }
            Self::StrayPacket => "the file still holds old XMP inside its Exif or Photoshop data",
            Self::Info => "the file still holds old values of its Info dictionary",
            Self::Unreadable => {
                "the file still holds its old metadata in an earlier revision, because some of its \
                 objects could not be read"
            }
        })
    }
}
