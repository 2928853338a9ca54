//! Dropping a folder that will not come back.

use std::path::Path;

use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;

use super::scope::locate;
use crate::catalog::{Batch, Catalog};

impl Catalog {
    /// Drops the assets at or under a path, and its settings, and counts the assets. No file is
    /// touched. It is refused while any of them has a pending edit.
    pub fn forget(&self, path: &Path) -> Result<u64> {
        let _lock = self.write_lock()?;
        let snapshot = self.ledger.snapshot()?;
        let top = locate(path, &snapshot.roots()?.into_iter().collect());
        let mut files = Vec::new();
        snapshot.files_under(&top, |path, known| {
            files.push((location::path(path), known))
        })?;
        for (path, known) in &files {
            if snapshot.is_pending(&known.iri)? {
                let path = path.display();
                return Err(Error::refused(format!(
                    "{path}: has a pending edit; write or revert it first"
                )));
            }
        }
        let (mut batch, mut count) = (Batch::default(), 0);
        self.commit(|committer| {
            for (path, known) in files {
                batch.files.push((path, None));
                if let Some(iri) = known.iri() {
                    batch.removals.push(iri);
                    count += 1;
                }
                if batch.is_full() {
                    committer.commit(std::mem::take(&mut batch))?;
                }
            }
            committer.commit(batch)
        })?;
        self.ledger.forget_roots(&top)?;
        Ok(count)
    }
}
