//! Dropping a folder that will not come back.

use std::path::{Path, PathBuf};

use oxigraph::model::NamedNode;
use redb::ReadableTable;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;

use super::scope::locate;
use crate::catalog::{Batch, Catalog};
use crate::ledger::{FILES, PENDING, ROOTS, VOLUMES};

impl Catalog {
    /// Drops the assets at or under a path, and its settings, and counts the assets. No file is
    /// touched. It is refused while any of them has a pending edit.
    pub fn forget(&self, path: &Path) -> Result<u64> {
        let _turn = self.turn()?;
        let snapshot = self.ledger.snapshot()?;
        let top = locate(path, &snapshot.roots()?.into_iter().collect());
        let mut files: Vec<(PathBuf, String)> = Vec::new();
        snapshot.under(FILES, &top, |path, (_, iri)| {
            files.push((location::path(path), iri.into()))
        })?;
        let pending = snapshot.table(PENDING)?;
        for (path, iri) in &files {
            if pending.get(&**iri)?.is_some() {
                let path = path.display();
                return Err(Error::refused(format!(
                    "{path}: has a pending edit; write or revert it first"
                )));
            }
        }
        let (mut batch, mut count) = (Batch::default(), 0);
        self.commit(|intake| {
            for (path, iri) in files {
                batch.files.push((path, None));
                if !iri.is_empty() {
                    batch.removals.push(NamedNode::new_unchecked(iri));
                    count += 1;
                }
                if batch.is_full() {
                    intake.take(std::mem::take(&mut batch))?;
                }
            }
            intake.take(batch)
        })?;
        let is_outside = |path: &[u8]| !location::path(path).starts_with(&top);
        self.ledger.write(|tables| {
            tables
                .open_table(ROOTS)?
                .retain(|path, _| is_outside(path))?;
            tables
                .open_table(VOLUMES)?
                .retain(|path, _| is_outside(path))?;
            Ok(count)
        })
    }
}
