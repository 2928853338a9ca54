//! Validate XMP packets by ISO 16684-1 and, with RELAX NG, by ISO 16684-2, and mend what has one
//! right answer.
//!
//! ```
//! use xmpgraph_validate::{Validator, conform};
//! use xmpgraph_xmp::schema::Registry;
//! use xmpgraph_xmp::{Name, Node, Packet, ns};
//!
//! let mut packet = Packet::default();
//! packet.properties.insert(Name::new(ns::XMP, "Rating"), Node::simple("7"));
//! packet.properties.insert(Name::new(ns::XMP_RIGHTS, "Marked"), Node::simple("true"));
//!
//! let findings = Validator::new(Registry::standard()).validate(&packet, &[]);
//! assert_eq!(findings.len(), 2);
//! assert_eq!(
//!     findings[0].to_string(),
//!     r#"xmp:Rating: "7" must be -1 or from 0 to 5 (ISO 16684-1 8.4)"#
//! );
//!
//! let conformed = conform(&mut packet, Registry::standard());
//! assert_eq!(conformed.changes[0].to_string(), r#"xmpRights:Marked: changed "true" to "True""#);
//! assert_eq!(conformed.left, findings[..1]);
//! ```

mod conform;
mod departure;
mod finding;
mod pdfa;
mod quoted;
mod report;
mod rng;
mod validator;

pub use conform::{Change, Conformed, conform};
pub use finding::{Finding, FindingKind};
pub use pdfa::EXTENSION as PDFA_EXTENSION;
#[doc(hidden)]
pub use pdfa::{PdfaError, keep_pdfa};
pub use report::Report;
pub use rng::{Schema, SchemaError, modules, modules_of};
pub use validator::Validator;
