//! Map XMP packets to RDF triples and back, and read and write the RDF formats.
//!
//! A packet has two views. The [flat](Mapper::flat) one is typed and easy to query. The
//! [exact](Mapper::exact) one holds the whole tree. [`Mapper::to_packet`] takes either, or a mix.
//!
//! ```
//! use oxrdf::{Literal, NamedNodeRef};
//! use xmpgraph_rdf::{Format, Mapper, read};
//! use xmpgraph_xmp::{ns, schema::Registry};
//!
//! let turtle = r#"
//!     @prefix exif: <http://ns.adobe.com/exif/1.0/> .
//!     <file:///harbour.jpg> exif:ExposureTime 0.004 ."#;
//! let triples = read(turtle.as_bytes(), Format::Turtle, None)?.triples();
//!
//! let mapper = Mapper::new(Registry::standard());
//! let asset = NamedNodeRef::new("file:///harbour.jpg")?;
//! let packet = mapper.to_packet(&triples, asset, None)?;
//!
//! let exposure = packet.properties.get(ns::EXIF, "ExposureTime");
//! assert_eq!(exposure.and_then(|node| node.text()), Some("1/250"));
//! assert_eq!(mapper.flat(&packet, asset), triples);
//! assert_eq!(mapper.exact(&packet, asset)[1].object, Literal::from("1/250").into());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chars;
mod derived;
mod escape;
mod exact;
#[doc(hidden)]
pub mod facts;
mod flat;
mod format;
mod gps;
mod graph;
mod id;
mod literal;
mod mapper;
mod names;
mod reverse;
mod scope;
#[doc(hidden)]
pub mod text;
pub mod vocab;
mod vocabulary;

pub use derived::date_time;
pub use escape::predicate;
pub use format::{Document, Format, ReadError, WriteError, Writer, read, write_lines};
pub use mapper::Mapper;
pub use oxrdf;
pub use reverse::{MapError, Problem};
pub use vocab::is_read_only;
pub use vocabulary::{prefixes, vocabulary};
