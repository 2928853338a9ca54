//! The triples, in Oxigraph. They are derived from the ledger, and can be rebuilt from it.

mod change;
mod cursor;
mod loader;
mod rocksdb;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use oxigraph::model::{NamedNode, Quad};
use oxigraph::store::Store;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::parallel;
use xmpgraph_convert::view::Mapping;

use self::cursor::Cursor;
use self::loader::Loader;
use crate::ledger::{Sequence, Snapshot, Step, StoredAsset};
pub(crate) use change::{Target, described, reachable, take_step};
pub(crate) use loader::BATCH;
pub(crate) use writer::GraphWriter;

/// One generation of a catalog's graph, made with one [`Mapping`].
///
/// It holds every commit up to its [cursor](Self::cursor), and may hold parts of later ones. Readers
/// see each asset wholly old or wholly new. A [`GraphWriter`] changes it.
pub(crate) struct Graph {
    pub mapping: Arc<Mapping>,
    /// Its folder, unless it is in memory.
    folder: Option<PathBuf>,
    is_writable: bool,
    cursor: Cursor,
    /// It is opened on first use, since an index that finds no change has no need of it.
    store: OnceLock<Store>,
    opening: Mutex<()>,
}

impl Graph {
    /// The graph in a folder, or an empty one in memory. It opens no database yet.
    pub(crate) fn new(folder: Option<PathBuf>, is_writable: bool, mapping: Mapping) -> Self {
        Self {
            mapping: Arc::new(mapping),
            cursor: Cursor::read(folder.as_deref()),
            folder,
            is_writable,
            store: OnceLock::new(),
            opening: Mutex::new(()),
        }
    }

    /// Makes a graph of all that the snapshot holds, in a new folder or in memory.
    pub(crate) fn build(
        folder: Option<PathBuf>,
        mapping: Mapping,
        snapshot: &Snapshot,
    ) -> Result<Self> {
        let graph = Self::new(folder, true, mapping);
        let store = graph.store()?;
        let mut loader = Loader::new(store, graph.folder.is_some());
        let quads = |stored: Result<StoredAsset>| Ok(graph.mapping.quads(&stored?.asset()?));
        parallel::map(snapshot.stored_assets()?, quads, |quads: Result<_>| {
            loader.add(quads?)
        })?;
        // The loader only adds, so from a graph's first removal on its steps wait for a transaction.
        let mut rest = Vec::new();
        for name in snapshot.loaded_graphs()? {
            let mut has_removed = false;
            snapshot.steps(&name, |step| match step {
                Step::Insert(quad) if !has_removed => loader.add([quad]),
                step => {
                    has_removed = true;
                    rest.push(step);
                    Ok(())
                }
            })?;
            rest.push(Step::Create(name));
        }
        let is_scattered = loader.finish()?;
        let mut transaction = store.start_transaction()?;
        (rest.iter()).try_for_each(|step| take_step(&mut transaction, step))?;
        transaction.commit()?;
        graph.advance(snapshot.sequence()?)?;
        if is_scattered {
            rocksdb::optimize(store)?;
        }
        Ok(graph)
    }

    pub(crate) fn store(&self) -> Result<&Store> {
        let _opening = self.opening.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(store) = self.store.get() {
            return Ok(store);
        }
        let store = match &self.folder {
            Some(folder) => rocksdb::open(folder, self.is_writable)?,
            None => Store::new()?,
        };
        Ok(self.store.get_or_init(|| store))
    }

    /// The last commit that the graph holds whole. A graph that is missing or was never finished
    /// has none, and must be built.
    pub(crate) fn cursor(&self) -> Option<Sequence> {
        self.cursor.get()
    }

    /// Makes what was written durable, and then moves the cursor.
    fn advance(&self, sequence: Sequence) -> Result<()> {
        if self.folder.is_some() {
            rocksdb::flush(self.store()?)?;
        }
        self.cursor.set(sequence)
    }

    /// The quads of a named graph.
    pub(crate) fn quads_in(
        &self,
        name: &NamedNode,
    ) -> Result<impl Iterator<Item = Result<Quad>> + use<>> {
        let name = Some(name.as_ref().into());
        let quads = self.store()?.quads_for_pattern(None, None, None, name);
        Ok(quads.map(|quad| Ok(quad?)))
    }

    /// Copies the graph to a new folder. Nothing may change it meanwhile.
    pub(crate) fn copy_to(&self, target: &Path) -> Result<()> {
        match &self.folder {
            // No process can write while this one reads, so plain copies are whole.
            Some(folder) if !self.is_writable => crate::folder::copy_files(folder, target),
            _ => {
                rocksdb::backup(self.store()?, target)?;
                let cursor = Cursor::read(Some(target));
                self.cursor().map_or(Ok(()), |it| cursor.set(it))
            }
        }
    }
}
