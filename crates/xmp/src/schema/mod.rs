//! The schema registry: the form and the type of each known property and structure field.
//!
//! ```
//! use xmpgraph_xmp::schema::{Form, Registry, ValueType};
//! use xmpgraph_xmp::{Name, ns};
//!
//! let registry = Registry::standard();
//! let date = registry.property(&Name::new(ns::DC, "date")).unwrap();
//! assert_eq!((date.form, &date.value_type), (Form::Seq, &ValueType::Date));
//! assert_eq!(registry.prefix(ns::XMP_MM), Some("xmpMM"));
//! ```

mod inspect;
mod irregular;
mod property;
mod range;
mod registry;
mod spelling;
mod standard;
mod table;
mod value_type;

pub use inspect::{Departure, Fault, Step};
pub use property::{Form, Property};
pub use range::Range;
pub use registry::Registry;
pub use table::TableError;
pub use value_type::{Reading, ValueType};
