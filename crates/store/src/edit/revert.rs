//! Dropping pending edits.

use std::path::PathBuf;

use xmpgraph_asset::change::{Edit, Labels};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::notice::Observer;
use xmpgraph_storage::ledger::StoredEdit;

use super::selection;
use crate::catalog::Catalog;

impl Catalog {
    /// Drops pending edits, and counts the assets that lost one. No file is touched.
    ///
    /// `assets` are files, folders or IRIs, and `properties` are names as [`diff`](Self::diff)
    /// gives them. Either stands for all when it is empty.
    pub fn revert(
        &self,
        assets: &[PathBuf],
        properties: &[String],
        observer: &dyn Observer,
    ) -> Result<u64> {
        let _lock = self.write_lock()?;
        let (snapshot, mapping) = (self.ledger.snapshot()?, self.mapping());
        let mut edits = Vec::new();
        for (iri, record) in selection::edited(&snapshot, assets, observer)? {
            let mut pending = Edit::default();
            if !properties.is_empty() {
                pending = record.pending()?;
                let names = Labels {
                    registry: &mapping.registry,
                    prefixes: &pending.prefixes,
                };
                let count = pending.changes.len();
                (pending.changes).retain(|it| !properties.contains(&it.key.label(&names)));
                if pending.changes.len() == count {
                    continue;
                }
            }
            edits.push((iri, StoredEdit::of(pending)?));
        }
        let count = edits.len() as u64;
        self.amend(edits, &[])?;
        Ok(count)
    }
}
