//! A catalog of a collection's XMP on Oxigraph, and conversion between XMP, RDF and Dublin Core.
//!
//! A [`Catalog`] [indexes](Catalog::index) folders, [answers](Catalog::query) SPARQL and
//! [exports](Catalog::export) what it holds. [`convert`] and [`validate`] work on files alone.
//!
//! ```
//! use xmpgraph_store::{Catalog, Destination, IndexOptions, Output, Query};
//!
//! let folder = tempfile::tempdir()?;
//! std::fs::write(
//!     folder.path().join("weir.xmp"),
//!     r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
//!          <rdf:Description rdf:about="" xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:Rating="4"/>
//!        </rdf:RDF>"#,
//! )?;
//!
//! let catalog = Catalog::in_memory()?;
//! catalog.index(&[folder.path().into()], &IndexOptions::default(), &())?;
//!
//! let query = Query::new("SELECT ?stars { ?a xmp:Rating ?stars FILTER(?stars >= ?least) }");
//! let output = Output::from("csv".parse::<xmpgraph_store::Format>()?);
//! let mut csv = Vec::new();
//! catalog.query(&query.bind("least", "3"), &output, Destination::Stream(&mut csv), &())?;
//! assert_eq!(csv, b"stars\r\n4\r\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The default feature `rocksdb` gives [`Catalog::open`] its store on disk.

// The modules, lowest first. Each imports only from those before it, and a test checks that.

// Opening a store, and committing to the ledger and the derived indexes together.
mod catalog;

// The jobs, each as methods of `Catalog`.
mod index;

mod query;

mod link;
mod select;

mod edit;

mod export;
mod publish;
mod validate;

mod everyday;

#[cfg(test)]
mod search_tests;

pub use catalog::{Access, Catalog, IndexedPath, OpenOptions, Status};
pub use edit::{PendingEdit, PropertyChange, Update, UpdateSummary};
pub use everyday::ChangeOptions;
pub use index::{IndexOptions, IndexSummary};
/// The version of Oxigraph whose types this API takes and gives.
pub use oxigraph;
/// The version of the RDF model whose types this API takes and gives.
pub use oxrdf;
pub use publish::{PublishOptions, PublishSummary};
pub use select::Selection;
pub use xmpgraph_asset::{
    Action, Asset, Base, Error, FileAction, Filter, Notice, Observer, ReadOptions, Refusal,
    RefusalKind, Severity, Shard, Warning, WriteOptions, WriteSummary,
};
pub use xmpgraph_convert::{
    Crosswalk, Destination, Format, ImportOptions, Inputs, Omission, Output, RowFormat,
    SheetFormat, ShowOptions, SummaryLine, Thesaurus, View, convert, show, summary, validate,
};
pub use xmpgraph_property::{Change, ChangeError, DateOrder, Property, PropertyError, Shift};
pub use xmpgraph_remote::{Credentials, Endpoint};
pub use xmpgraph_sparql::{AssetFilter, Condition, FilterKind, Order};
pub use xmpgraph_sparql::{Mask, Parameter, ParameterKind, Query, QueryForm, SavedQuery};
pub use xmpgraph_storage::ledger::Revision;
pub use xmpgraph_storage::search::{Count, Facet};
// Shared with the command line and the server. Not a stable interface.
#[doc(hidden)]
pub use {
    edit::Edited, xmpgraph_asset::notice::printable, xmpgraph_asset::parallel::cores,
    xmpgraph_sparql::syntax::decode_sparql,
};
