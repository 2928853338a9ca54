//! The XMP (ISO 16684-1) tree, with its parser, writers, value types and schema registry.
//!
//! ```
//! use xmpgraph_xmp::{Node, Parser, Writer};
//!
//! let bytes = br#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
//!   <rdf:Description rdf:about="" xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:Rating="4"/>
//! </rdf:RDF>"#;
//! let mut packet = Parser::new().parse(bytes)?.packet;
//! assert_eq!(packet.get("xmp:Rating")?.and_then(Node::text), Some("4"));
//!
//! packet.set("dc:title[@xml:lang='x-default']", Node::simple("Dunes"))?;
//! let sidecar = Writer::packet().write(&packet)?;
//! assert_eq!(Parser::new().strict(true).parse(&sidecar)?.packet, packet);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod encoding;
mod language;
mod limits;
mod name;
pub mod ns;
mod parser;
mod path;
pub mod schema;
#[doc(hidden)]
pub mod terminal;
mod tree;
pub mod value;
mod warning;
mod writer;
#[doc(hidden)]
pub mod xml;

pub use encoding::Encoding;
pub use limits::Limits;
pub use name::{Name, Prefixes};
pub use parser::{ParseError, ParseErrorKind, Parsed, Parser};
pub use path::{PathError, PathErrorKind};
pub use tree::{ArrayKind, Fields, Node, Packet, Value};
pub use warning::{Position, Warning, WarningKind};
pub use writer::{WriteError, WriteErrorKind, Writer};
