//! Right answers, and a warning where a query cannot mean what it says.

mod arithmetic;
mod formats;
mod syntax;
#[cfg(feature = "rocksdb")]
mod updates;
mod warnings;

use oxigraph::model::Term;
use oxigraph::sparql::QueryResults;
use xmpgraph_store::{Catalog, Error, Query};

/// The first column of a SELECT on no data. An unbound value is `None`.
fn column(query: &str) -> Result<Vec<Option<Term>>, Error> {
    let read = |results: QueryResults<'_>| match results {
        QueryResults::Solutions(rows) => rows.map(|row| Ok(row?.values()[0].clone())).collect(),
        _ => Ok(Vec::new()),
    };
    Catalog::in_memory()?.evaluate(&Query::new(query), &(), read)
}
