//! The triples, in Oxigraph. They are derived from the ledger, and can be rebuilt from it.

mod change;
mod cursor;
mod loader;
mod rocksdb;
mod seal;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use oxigraph::model::{NamedNode, Quad};
use oxigraph::store::{StorageError, Store};
use xmpgraph_asset::error::{At, Error, Result};
use xmpgraph_asset::parallel;
use xmpgraph_convert::view::Mapping;

use self::cursor::Cursor;
use self::loader::Loader;
use crate::ledger::{Sequence, Snapshot, Step, StoredAsset};
pub use change::{Target, described, reachable, take_step};
pub use loader::BATCH;
pub use writer::GraphWriter;

/// One generation of a catalog's graph, made with one [`Mapping`].
///
/// It holds every commit up to its [cursor](Self::cursor), and may hold parts of later ones. Readers
/// see each asset wholly old or wholly new. A [`GraphWriter`] changes it.
pub struct Graph {
    pub mapping: Arc<Mapping>,
    /// Its folder, unless it is in memory.
    folder: Option<PathBuf>,
    is_writable: bool,
    cursor: Cursor,
    /// It is opened on first use, since an index that finds no change has no need of it.
    store: Mutex<Option<Store>>,
}

impl Graph {
    /// The graph in a folder, or an empty one in memory. It opens no database yet.
    pub fn new(folder: Option<PathBuf>, is_writable: bool, mapping: Mapping) -> Self {
        Self {
            mapping: Arc::new(mapping),
            cursor: Cursor::read(folder.as_deref()),
            folder,
            is_writable,
            store: Mutex::new(None),
        }
    }

    /// The graph in a folder. If its files are damaged, it has no [cursor](Self::cursor).
    pub fn checked(folder: &Path, is_writable: bool, mapping: Mapping) -> Result<Self> {
        let graph = Self::new(Some(folder.to_owned()), is_writable, mapping);
        let is_intact = match seal::is_intact(folder) {
            _ if graph.cursor().is_none() => false,
            Some(is_intact) => is_intact,
            // Without this file, a writer would start an empty database.
            None if !folder.join("CURRENT").try_exists().at(folder)? => false,
            None => match graph.store() {
                Err(error) if is_damage(&error) => false,
                opened => opened.map(|_| true)?,
            },
        };
        if !is_intact {
            graph.cursor.forget();
        }
        Ok(graph)
    }

    /// If the error shows that the graph is damaged, marks it to be rebuilt and says so.
    pub fn note_damage(&self, error: Error) -> Error {
        match (&self.folder, error) {
            (Some(folder), error) if is_damage(&error) => {
                self.cursor.remove();
                let (folder, cause) = (folder.display(), storage_error(&error));
                let cause = cause.map(ToString::to_string).unwrap_or_default();
                Error::storage(format!(
                    "{folder} is damaged ({cause}); nothing is lost: run the command again, \
                     and it is rebuilt from the ledger"
                ))
            }
            (_, error) => error,
        }
    }

    /// Makes a graph of all that the snapshot holds, in a new folder or in memory. `other_work`
    /// runs beside the last step.
    pub fn build(
        folder: Option<PathBuf>,
        mapping: Mapping,
        snapshot: &Snapshot,
        other_work: impl FnOnce() -> Result<()>,
    ) -> Result<Self> {
        let graph = Self::new(folder, true, mapping);
        let store = &graph.store()?;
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
        graph.merge_beside(is_scattered, other_work)?;
        Ok(graph)
    }

    /// Merges the table files if they overlap, which keeps only one core busy, and meanwhile runs
    /// `other_work`.
    fn merge_beside(
        &self,
        is_scattered: bool,
        other_work: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        if !is_scattered {
            return other_work();
        }
        let store = self.store()?;
        thread::scope(|scope| {
            let merge = thread::Builder::new().spawn_scoped(scope, || rocksdb::optimize(&store));
            other_work()?;
            let merged = merge.map_err(Error::storage)?.join();
            merged.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    pub fn store(&self) -> Result<Store> {
        let mut open = self.store.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(store) = &*open {
            return Ok(store.clone());
        }
        let store = match &self.folder {
            Some(folder) => {
                if self.is_writable {
                    seal::remove(folder)?;
                }
                rocksdb::open(folder, self.is_writable)?
            }
            None => Store::new()?,
        };
        Ok(open.insert(store).clone())
    }

    /// Closes the database on disk, once the queries that are running have ended. The next use
    /// opens it again, and fails if they have not.
    pub fn close(&self) {
        if self.folder.is_some() {
            *self.store.lock().unwrap_or_else(PoisonError::into_inner) = None;
        }
    }

    /// The last commit that the graph holds whole. A graph that is missing or was never finished
    /// has none, and must be built.
    pub fn cursor(&self) -> Option<Sequence> {
        self.cursor.get()
    }

    /// Makes what was written durable, and then moves the cursor.
    fn advance(&self, sequence: Sequence) -> Result<()> {
        if self.folder.is_some() {
            rocksdb::flush(&self.store()?)?;
        }
        self.cursor.set(sequence)
    }

    /// The quads of a named graph.
    pub fn quads_in(&self, name: &NamedNode) -> Result<impl Iterator<Item = Result<Quad>> + use<>> {
        let name = Some(name.as_ref().into());
        let quads = self.store()?.quads_for_pattern(None, None, None, name);
        Ok(quads.map(|quad| Ok(quad?)))
    }

    /// Copies the graph to a new folder. Nothing may change it meanwhile.
    pub fn copy_to(&self, target: &Path) -> Result<()> {
        match &self.folder {
            // No process can write while this one reads, so plain copies are whole.
            Some(folder) if !self.is_writable => crate::folder::copy_files(folder, target),
            _ => {
                rocksdb::backup(&self.store()?, target)?;
                let cursor = Cursor::read(Some(target));
                self.cursor().map_or(Ok(()), |it| cursor.set(it))
            }
        }
    }
}

impl Drop for Graph {
    fn drop(&mut self) {
        let store = self.store.get_mut().unwrap_or_else(PoisonError::into_inner);
        let was_open = store.take().is_some();
        if let Some(folder) = &self.folder
            && was_open
            && self.is_writable
        {
            seal::write(folder);
        }
    }
}

fn storage_error(error: &Error) -> Option<&StorageError> {
    match error {
        Error::Storage(cause) => cause.downcast_ref(),
        _ => None,
    }
}

/// Whether Oxigraph found its files wrong or missing. A full disk or a denied permission is no damage.
fn is_damage(error: &Error) -> bool {
    match storage_error(error) {
        Some(StorageError::Corruption(_)) => true,
        Some(StorageError::Io(cause)) => cause.kind() == std::io::ErrorKind::NotFound,
        _ => false,
    }
}
