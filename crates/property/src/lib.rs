//! XMP properties and values as people name, read, type and change them.
//!
//! ```
//! use xmpgraph_property::Property;
//! use xmpgraph_xmp::schema::Registry;
//! use xmpgraph_xmp::{Node, Packet};
//!
//! let mut packet = Packet::default();
//! packet.set("dc:title[@xml:lang='de']", Node::simple("Dünen"))?;
//! let title = Property::parse("Title@de", Registry::standard())?;
//! assert_eq!(title.values(&packet), ["Dünen"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cell;
mod change;
mod error;
mod homes;
mod keywords;
mod names;
mod parse;
mod path;
mod property;
mod read;
mod shift;
mod typed;
mod write;
// The hidden modules are shared with the other xmpgraph crates. They are not a stable interface.
#[doc(hidden)]
pub mod likeness;
#[doc(hidden)]
pub mod said;
#[doc(hidden)]
pub mod suggest;

pub use change::Change;
pub use error::{ChangeError, quoted};
pub use parse::PropertyError;
pub use property::Property;
pub use read::Source;
pub use shift::Shift;
pub use typed::DateOrder;
