//! Why a file was not written.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

/// A failure to embed a packet or to replace a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed, as on a full disk.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The packet belongs in a sidecar.
    #[error(transparent)]
    Declined(#[from] Decline),
    /// The packet is too large for a JPEG segment and [`Packets::split`](super::Packets::split)
    /// gives no main packet that fits.
    #[error("a JPEG's main packet may have {limit} bytes and this has {0}; move properties to the extended packet", limit = super::JPEG_PACKET_LIMIT)]
    NotSplit(usize),
    /// The main packet given to [`Packets::split`](super::Packets::split) names no extension.
    #[error("the main packet lacks xmpNote:HasExtendedXMP; set it to the extended packet's GUID")]
    NoGuid,
    /// The new file did not hold what was written to it.
    #[error(
        "the new file did not read back as written, so the old one was left alone; check the disk"
    )]
    ReadBack,
    /// A replacement was committed although writing it had failed.
    #[error("the new file is incomplete after an earlier error, so the old one was left alone")]
    Incomplete,
    /// The file to replace is protected.
    #[error("the file is read-only; make it writable and write again")]
    ReadOnly,
    /// The path to replace is a folder, a device or the like.
    #[error("this is not a regular file; move it out of the way and write again")]
    NotAFile,
    /// No temporary file could be made beside the target.
    #[error("cannot create a file in {}: {cause}; check that the folder is writable and its disk has room", path.display())]
    Folder {
        /// The target's folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The replacement would have lost an extended attribute.
    #[error("cannot keep the extended attribute {name:?}: {cause}")]
    Attribute {
        /// The attribute.
        name: OsString,
        /// What the system said.
        cause: io::Error,
    },
    /// Something else changed the file while its replacement was being prepared.
    #[error("the file changed while it was being written, and was left alone; write again")]
    Changed,
    /// The file was replaced, but a power cut could still bring back the old one.
    #[error("the file was replaced, but its folder could not be synced: {0}")]
    Unconfirmed(io::Error),
}

/// Why XMP is not embedded in a file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Decline {
    /// A camera raw file, DNG included.
    #[error("raw files are never changed")]
    Raw,
    /// Not JPEG, PNG, WebP, TIFF or PDF.
    #[error("XMP is embedded only in JPEG, PNG, WebP, TIFF and PDF files")]
    Format,
    /// The container's structure is not sound, in the way given.
    #[error("the file is damaged: {0}")]
    Damaged(String),
    /// An encrypted PDF.
    #[error("the PDF is encrypted")]
    Encrypted,
    /// A PDF or PNG with a digital signature, or a PDF with signed usage rights.
    #[error("the file is signed, and a change would invalidate the signature")]
    Signed,
    /// The file has a C2PA manifest, whose signature covers the XMP.
    #[error("the file has C2PA Content Credentials, and a change would invalidate them")]
    ContentCredentials,
    /// The file is sound, but its layout, described here, would not survive.
    #[error("embedding would break the file: {0}")]
    Layout(&'static str),
    /// The result would pass a size limit of the format.
    #[error("the file would grow past what its format can address")]
    TooLarge,
    /// The file is protected.
    #[error("the file is read-only")]
    ReadOnly,
    /// The file has several names, and replacing it would part them.
    #[error("the file has other hard links, which would keep the old content")]
    HardLinked,
    /// A PDF/A file that the edit would make invalid, for the reason given.
    #[error("the file would no longer be PDF/A: {0}")]
    PdfA(String),
}

impl Decline {
    /// A stable kebab-case name, to count declines by.
    pub fn reason(&self) -> &'static str {
        match self {
            Self::Raw => "raw",
            Self::Format => "other-format",
            Self::Damaged(_) => "damaged",
            Self::Encrypted => "encrypted",
            Self::Signed => "signed",
            Self::ContentCredentials => "content-credentials",
            Self::Layout(_) => "fixed-layout",
            Self::TooLarge => "too-large",
            Self::ReadOnly => "read-only",
            Self::HardLinked => "hard-linked",
            Self::PdfA(_) => "pdfa",
        }
    }
}

pub(super) fn damaged(what: impl ToString) -> Error {
    Decline::Damaged(what.to_string()).into()
}

impl From<crate::Error> for Error {
    fn from(error: crate::Error) -> Self {
        match error {
            crate::Error::Io(error) => error.into(),
            crate::Error::NotAFile => Self::NotAFile,
            crate::Error::Damaged { offset, problem } => {
                damaged(format!("{problem} (byte {offset})"))
            }
            over_limit => damaged(over_limit),
        }
    }
}
