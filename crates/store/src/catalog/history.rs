//! When each asset last changed, for harvesters.

use std::ops::Bound;
use std::path::PathBuf;

use oxigraph::model::NamedNode;
use redb::ReadableTable;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location;

use super::Catalog;
use crate::ledger::HISTORY;

/// The last change to an asset, which may have been its removal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Revision {
    /// The asset.
    pub iri: NamedNode,
    /// Its path under the folder that was indexed.
    pub name: PathBuf,
    /// When the catalog took the change in, in seconds since 1970.
    pub time: u64,
    /// Whether the asset is gone.
    pub is_deleted: bool,
}

impl Revision {
    fn new(iri: &str, (time, is_deleted, name): (u64, bool, &[u8])) -> Self {
        Self {
            iri: NamedNode::new_unchecked(iri),
            name: location::path(name),
            time,
            is_deleted,
        }
    }
}

impl Catalog {
    /// The last change to the asset with this IRI, if there ever was one.
    pub fn revision(&self, iri: &str) -> Result<Option<Revision>> {
        let history = self.ledger.snapshot()?.table(HISTORY)?;
        Ok(history.get(iri)?.map(|row| Revision::new(iri, row.value())))
    }

    /// Visits the last change to each asset whose IRI sorts after `after`, in that order, for as
    /// long as `visit` returns true.
    pub fn revisions(&self, after: &str, mut visit: impl FnMut(Revision) -> bool) -> Result<()> {
        let history = self.ledger.snapshot()?.table(HISTORY)?;
        for row in history.range((Bound::Excluded(after), Bound::Unbounded))? {
            let (iri, row) = row?;
            if !visit(Revision::new(iri.value(), row.value())) {
                break;
            }
        }
        Ok(())
    }
}
