//! SPARQL text: parses it, binds its parameters, rewrites it and writes it out again.
//!
//! ```
//! use xmpgraph_sparql::{QueryForm, SavedQuery};
//! use xmpgraph_xmp::schema::Registry;
//!
//! let query = SavedQuery::find("by-keyword")?.query().bind("keyword", "fog");
//! assert_eq!(query.form(Registry::standard())?, QueryForm::Rows);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arithmetic;
mod bind;
mod parameter;
// The hidden modules are shared with the other xmpgraph crates. They are not a stable interface.
#[doc(hidden)]
pub mod filter;
#[doc(hidden)]
pub mod functions;
#[doc(hidden)]
pub mod lint;
#[doc(hidden)]
pub mod mask;
#[doc(hidden)]
pub mod order;
#[doc(hidden)]
pub mod query;
#[doc(hidden)]
pub mod rewrite;
#[doc(hidden)]
pub mod saved;
#[doc(hidden)]
pub mod sort_key;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod text;

pub use filter::{AssetFilter, Condition, FilterKind, Order};
pub use mask::Mask;
pub use parameter::{Parameter, ParameterKind};
pub use query::{Query, QueryForm};
pub use saved::SavedQuery;
