//! Looking after a store: its status, its size and copies of it.

use std::path::{Path, PathBuf};

use serde::Serialize;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location::Base;
use xmpgraph_asset::source::{Filter, Shard};
use xmpgraph_storage::folder::{FORMAT_VERSION, back_up, copy_file};

use super::Catalog;

/// What a catalog holds, and how it was indexed.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Status {
    /// How many assets there are.
    pub assets: u64,
    /// How many triples there are, in all graphs.
    pub triples: u64,
    /// How many warnings reading gave.
    pub warnings: u64,
    /// How many assets have an edit that is not yet written.
    pub pending_edits: u64,
    /// The bytes on disk.
    pub size: u64,
    /// The version of the store's format.
    pub format_version: u64,
    /// Whether the exact view is kept.
    pub exact: bool,
    /// The namespaces that are left out of the graph.
    pub skipped_namespaces: Vec<String>,
    /// Whether users' schemas have added to the registry.
    pub has_schemas: bool,
    /// The names of the loaded graphs.
    pub graphs: Vec<String>,
    /// The folders and files that were indexed.
    pub paths: Vec<IndexedPath>,
}

/// A folder or file that was indexed, with the settings that it keeps.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct IndexedPath {
    /// Its absolute path.
    #[serde(serialize_with = "xmpgraph_asset::location::serialize")]
    pub path: PathBuf,
    /// What its assets' IRIs start with, unless they are `file:` URLs.
    pub base: Option<Base>,
    /// Which of its files are read.
    #[serde(flatten)]
    pub filter: Filter,
    /// The share of its files that this store takes.
    pub shard: Option<Shard>,
}

impl Catalog {
    /// Counts what the catalog holds. Only the triples of loaded graphs are counted one by one.
    pub fn status(&self) -> Result<Status> {
        let snapshot = self.ledger.snapshot()?;
        let settings = snapshot.settings()?;
        let [mut triples, warnings] = self.with_search(|view| view.totals())?;
        for name in snapshot.loaded_graphs()? {
            triples += self.indexes().graph.quads_in(&name)?.count() as u64;
        }
        Ok(Status {
            assets: snapshot.asset_count()?,
            triples,
            warnings,
            pending_edits: snapshot.pending_count()?,
            size: self.size(),
            format_version: FORMAT_VERSION,
            exact: settings.exact,
            skipped_namespaces: settings.skipped_namespaces,
            has_schemas: !settings.schema.is_empty(),
            graphs: self
                .graphs()?
                .into_iter()
                .map(|name| name.into_string())
                .collect(),
            paths: self.paths()?,
        })
    }

    /// The folders and files that were indexed.
    pub fn paths(&self) -> Result<Vec<IndexedPath>> {
        let roots = self.ledger.snapshot()?.roots()?.into_iter();
        let paths = roots.map(|(path, root)| IndexedPath {
            path,
            base: root.base,
            filter: root.filter,
            shard: root.shard,
        });
        Ok(paths.collect())
    }

    /// The bytes that the store takes on disk.
    pub fn size(&self) -> u64 {
        self.disk.as_ref().map_or(0, |disk| disk.folder.size())
    }

    /// Gives back the space of values that are no longer there, which Oxigraph never frees.
    ///
    /// It builds the graph anew beside the old one, so it needs room for both.
    pub fn compact(&mut self) -> Result<()> {
        let lock = self.write_lock()?;
        self.rebuild(self.ledger.snapshot()?.settings()?)?;
        for name in self.graphs()? {
            let quads = self.indexes().graph.quads_in(&name)?;
            self.ledger.restate_graph(&name, quads)?;
        }
        drop(lock);
        self.ledger.compact()
    }

    /// Copies the store to a new or empty folder, where it opens like any store. A backup that was
    /// killed or failed can be run again.
    pub fn backup(&self, target: &Path) -> Result<()> {
        let Some(disk) = &self.disk else {
            return Err(Error::refused("a catalog in memory has no store to copy"));
        };
        let _lock = self.write_lock()?;
        let generation = self.ledger.snapshot()?.settings()?.generation;
        back_up(target, |target| {
            self.indexes().copy_to(target, generation)?;
            copy_file(&disk.folder.ledger(), &target.ledger_draft())?;
            target.install_ledger()
        })
    }
}
