//! The RDF formats, read and written.

mod bounds;
mod canonical;
mod jsonld;
mod layout;
mod lines;
mod namespaces;
mod rdfxml;
mod reader;
mod salvage;
mod sniff;
mod turtle;
mod writer;

use std::fmt;

pub use lines::write_lines;
pub use reader::{Document, ReadError, read};
pub use writer::{WriteError, Writer};

/// A serialization of RDF.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Turtle, with prefixes and nested blank nodes.
    Turtle,
    /// N-Triples.
    NTriples,
    /// N-Quads.
    NQuads,
    /// N-Quads made canonical by RDFC-1.0.
    NQuadsCanonical,
    /// TriG.
    TriG,
    /// RDF/XML.
    RdfXml,
    /// Compact JSON-LD.
    JsonLd,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Turtle,
        Self::NTriples,
        Self::NQuads,
        Self::NQuadsCanonical,
        Self::TriG,
        Self::RdfXml,
        Self::JsonLd,
    ];

    fn row(self) -> [&'static str; 3] {
        match self {
            Self::Turtle => ["turtle", "text/turtle", "ttl"],
            Self::NTriples => ["ntriples", "application/n-triples", "nt"],
            Self::NQuads => ["nquads", "application/n-quads", "nq"],
            Self::NQuadsCanonical => ["nquads-canonical", "application/n-quads", "nq"],
            Self::TriG => ["trig", "application/trig", "trig"],
            Self::RdfXml => ["rdfxml", "application/rdf+xml", "rdf"],
            Self::JsonLd => ["jsonld", "application/ld+json", "jsonld"],
        }
    }

    /// The name on the command line, such as `turtle`.
    pub fn name(self) -> &'static str {
        self.row()[0]
    }

    /// The media type, such as `text/turtle`.
    pub fn media_type(self) -> &'static str {
        self.row()[1]
    }

    /// The usual file extension, with no dot.
    pub fn extension(self) -> &'static str {
        self.row()[2]
    }

    /// The format with this [name](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.name() == name)
    }

    /// Whether the format holds named graphs.
    pub fn has_graphs(self) -> bool {
        !matches!(self, Self::Turtle | Self::NTriples | Self::RdfXml)
    }

    /// Tells a document's format from its content. An XMP packet counts as RDF/XML.
    pub fn sniff(bytes: &[u8]) -> Option<Self> {
        sniff::sniff(bytes)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
