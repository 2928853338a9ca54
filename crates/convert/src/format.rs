//! Every format that is read or written, by name.

use std::fmt;
use std::str::FromStr;

use xmpgraph_asset::error::{Error, Result};
use xmpgraph_dc::Format as Dc;
use xmpgraph_rdf::Format as Rdf;

/// A format that is read or written.
///
/// It parses from its name, and displays as it.
///
/// ```
/// use xmpgraph_convert::Format;
///
/// let format: Format = "turtle".parse()?;
/// assert_eq!((format.media_type(), format.extension()), ("text/turtle", "ttl"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A wrapped XMP packet.
    Xmp,
    /// XMP in the canonical form of ISO 16684-2.
    XmpCanonical,
    /// An RDF syntax.
    Rdf(Rdf),
    /// A Dublin Core format.
    Dc(Dc),
    /// The rows of a SELECT, or the answer of an ASK.
    Rows(RowFormat),
}

/// A format for the rows of a SELECT, or the answer of an ASK.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RowFormat {
    /// Aligned columns, for a terminal.
    Table,
    /// CSV in which no text can pass for a formula.
    Csv,
    /// SPARQL 1.1 results in TSV.
    Tsv,
    /// SPARQL 1.1 results in JSON.
    Json,
    /// SPARQL 1.1 results in XML.
    Xml,
    /// The assets' paths, one on each line.
    Paths,
    /// The assets' paths, each ended by a NUL.
    Paths0,
}

/// The formats that are this crate's own, with their names, media types and extensions.
const OWN: &[(Format, &str, &str, &str)] = &[
    (Format::Xmp, "xmp", "application/x-xmp+xml", "xmp"),
    (
        Format::XmpCanonical,
        "xmp-canonical",
        "application/rdf+xml",
        "xmp",
    ),
    (Format::Rows(RowFormat::Table), "table", "text/plain", "txt"),
    (Format::Rows(RowFormat::Csv), "csv", "text/csv", "csv"),
    (
        Format::Rows(RowFormat::Tsv),
        "tsv",
        "text/tab-separated-values",
        "tsv",
    ),
    (
        Format::Rows(RowFormat::Json),
        "json",
        "application/sparql-results+json",
        "json",
    ),
    (
        Format::Rows(RowFormat::Xml),
        "xml",
        "application/sparql-results+xml",
        "xml",
    ),
    (Format::Rows(RowFormat::Paths), "paths", "text/plain", "txt"),
    (
        Format::Rows(RowFormat::Paths0),
        "paths0",
        "application/octet-stream",
        "txt",
    ),
];

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        let (packets, rows) = OWN.split_at(2);
        let (rdf, dc) = (
            Rdf::ALL.iter().map(|it| Self::Rdf(*it)),
            Dc::ALL.iter().map(|it| Self::Dc(*it)),
        );
        packets
            .iter()
            .map(|row| row.0)
            .chain(rdf)
            .chain(dc)
            .chain(rows.iter().map(|row| row.0))
    }

    fn facts(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Rdf(format) => (format.name(), format.media_type(), format.extension()),
            Self::Dc(format) => (format.name(), format.media_type(), "xml"),
            own => OWN
                .iter()
                .find(|row| row.0 == own)
                .map_or_else(Default::default, |it| (it.1, it.2, it.3)),
        }
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.facts().0
    }

    /// The media type.
    pub fn media_type(self) -> &'static str {
        self.facts().1
    }

    /// The usual file extension, without its dot.
    pub fn extension(self) -> &'static str {
        self.facts().2
    }

    pub(crate) fn is_xmp(self) -> bool {
        matches!(self, Self::Xmp | Self::XmpCanonical)
    }

    /// Whether a document has room for only one resource.
    pub(crate) fn holds_one(self) -> bool {
        self.is_xmp() || self == Self::Dc(Dc::OaiDc)
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let known = Self::all().find(|format| format.name() == name);
        known.ok_or_else(|| {
            let names: Vec<_> = Self::all().map(Self::name).collect();
            Error::refused(format!(
                "{name:?} is not a format; use one of {}",
                names.join(", ")
            ))
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
