//! Dublin Core description sets, their XML formats, and their mappings to XMP and RDF.
//!
//! A [`DescriptionSet`] is [read] from, and [written](Writer) to, DC-XML, DC-DS-XML and `oai_dc`.
//! It maps to and from triples and XMP packets. Each step lists what it could not carry, as a
//! [`Loss`].
//!
//! ```
//! use xmpgraph_dc::{Format, Writer, read};
//! use xmpgraph_xmp::{ns, schema::Registry};
//!
//! let record = br#"<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/"
//!                      xmlns:dc="http://purl.org/dc/elements/1.1/">
//!   <dc:creator>Ines Valk</dc:creator>
//!   <dc:date>before the flood</dc:date>
//! </dc>"#;
//! let set = &read(record, Format::OaiDc, None)?.sets[0];
//! assert_eq!(set.to_triples().len(), 2);
//!
//! let (packets, losses) = set.to_packets(Registry::standard());
//! assert!(packets[0].1.properties.get(ns::DC, "creator").is_some());
//! assert_eq!(losses[0].to_string(), r#"dc:date: "before the flood" is not a date"#);
//!
//! let mut writer = Writer::new(Vec::new(), Format::DcXml).qualified_names(true);
//! assert!(writer.write(set)?.is_empty());
//! assert!(String::from_utf8(writer.finish()?)?.contains("dc-creator"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anchor;
mod elements;
mod error;
mod format;
mod links;
mod loss;
mod model;
mod rdf;
mod read;
mod representation;
mod vocab;
mod write;
mod xml;
mod xmp;

pub use error::{ReadError, Warning};
pub use format::{Format, UnknownFormat};
pub use loss::Loss;
pub use model::{Description, DescriptionSet, Statement};
pub use oxrdf;
pub use read::{Document, read};
pub use representation::{Representation, ValueString};
pub use write::Writer;
#[doc(hidden)]
pub use xmp::tidy::tidy;

/// An XSLT 1.0 transform from DC-XML to RDF/XML, which gives the graph of
/// [`DescriptionSet::to_triples`]. Publish it at the URL that [`Writer::grddl`] is given.
pub const GRDDL_TRANSFORM: &str = include_str!("../dcxml-to-rdfxml.xsl");
