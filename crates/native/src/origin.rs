//! Where in a file a value is kept.

use std::fmt;

/// Where in a file a value is kept. Among native blocks, the earlier variant is the stronger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// The embedded XMP packet.
    Xmp,
    /// IPTC-IIM.
    Iim,
    /// Exif, with GPS.
    Exif,
    /// The boxes of a QuickTime or MP4 file.
    QuickTime,
    /// A PDF's document information dictionary.
    PdfInfo,
    /// The INFO list of a WAV or AVI file.
    RiffInfo,
    /// An ID3 tag.
    Id3,
    /// The broadcast extension of a WAV file.
    Bext,
    /// The XP tags and the rating that Windows adds to Exif.
    Windows,
    /// PNG text chunks.
    PngText,
    /// The container's own header, which gives the pixel size.
    Container,
}

/// Each origin's stable name, and its name in a sentence.
const NAMES: &[(Origin, &str, &str)] = &[
    (Origin::Xmp, "xmp", "XMP"),
    (Origin::Iim, "iim", "IPTC-IIM"),
    (Origin::Exif, "exif", "Exif"),
    (Origin::QuickTime, "quicktime", "QuickTime"),
    (Origin::PdfInfo, "pdf-info", "PDF Info"),
    (Origin::Bext, "bext", "bext"),
    (Origin::Id3, "id3", "ID3"),
    (Origin::RiffInfo, "riff-info", "RIFF INFO"),
    (Origin::Windows, "exif-windows", "Exif (Windows)"),
    (Origin::PngText, "png-text", "PNG text"),
    (Origin::Container, "container", "the file's header"),
];

impl Origin {
    /// A stable name in kebab case, such as `pdf-info`.
    pub fn as_str(self) -> &'static str {
        NAMES
            .iter()
            .find(|row| row.0 == self)
            .map_or("", |row| row.1)
    }

    /// The origin that [`as_str`](Self::as_str) gives this name.
    pub fn from_name(name: &str) -> Option<Self> {
        NAMES.iter().find(|row| row.1 == name).map(|row| row.0)
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            NAMES
                .iter()
                .find(|row| row.0 == *self)
                .map_or("", |row| row.2),
        )
    }
}
