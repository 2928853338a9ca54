//! A collection's assets and their graph.

mod commit;
mod derived;
mod load;
mod maintain;
mod migrate;
mod omit;
mod open;
mod relocate;

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use oxigraph::model::NamedNode;
use oxigraph::store::Store;
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::Result;
use xmpgraph_convert::view::Mapping;
use xmpgraph_remote::holders::Outline;
use xmpgraph_storage::folder::{Folder, Lock};
use xmpgraph_storage::ledger::{Ledger, Revision};
use xmpgraph_storage::search::View;
use xmpgraph_xmp::schema::Registry;

use self::derived::Indexes;
pub(crate) use commit::{Batch, Committer, NewEdits};
pub use maintain::{IndexedPath, Status};
pub use open::{Access, OpenOptions};
pub(crate) use relocate::Census;

/// A collection's assets and their graph, on disk or in memory.
///
/// Threads may share it. Queries run beside a change, and changes run one at a time. A change that
/// fails or is killed leaves each asset wholly old or wholly new.
///
/// Only [`write`](Self::write) and [`undo`](Self::undo) change the collection's files. Every other
/// change stays in the catalog.
///
/// ```
/// use xmpgraph_store::{Catalog, IndexOptions};
///
/// let folder = tempfile::tempdir()?;
/// std::fs::write(folder.path().join("weir.jpg"), b"\xFF\xD8\xFF\xD9")?;
/// let catalog = Catalog::in_memory()?;
/// catalog.index(&[folder.path().into()], &IndexOptions::default(), &())?;
/// assert_eq!(catalog.status()?.assets, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Catalog {
    // Fields drop in order, and the lock must outlast the databases.
    indexes: Mutex<Arc<Indexes>>,
    pub(crate) ledger: Ledger,
    writing: Mutex<()>,
    disk: Option<Disk>,
    /// The catalog that this one shows [without some values](Self::omitting).
    source: Option<omit::Source>,
}

/// Where a catalog on disk is.
struct Disk {
    folder: Folder,
    lock: Lock,
    /// Removes `folder`, if that is an upgraded copy of a store that cannot be written.
    _temporary: Option<tempfile::TempDir>,
}

impl Catalog {
    /// An empty catalog that lasts as long as the process.
    pub fn in_memory() -> Result<Self> {
        let ledger = Ledger::in_memory()?;
        let snapshot = ledger.snapshot()?;
        let indexes = Indexes::build(None, &snapshot.settings()?, &snapshot)?;
        Ok(Self::new(ledger, indexes, None))
    }

    fn new(ledger: Ledger, indexes: Indexes, disk: Option<Disk>) -> Self {
        Self {
            indexes: Mutex::new(Arc::new(indexes)),
            ledger,
            writing: Mutex::new(()),
            disk,
            source: None,
        }
    }

    /// The asset with this IRI.
    pub fn asset(&self, iri: &str) -> Result<Option<Asset>> {
        (self.ledger.snapshot()?).asset(&NamedNode::new_unchecked(iri))
    }

    /// The last change to the asset with this IRI, if there ever was one.
    pub fn revision(&self, iri: &str) -> Result<Option<Revision>> {
        self.ledger.snapshot()?.revision(iri)
    }

    /// Visits the last change to each asset whose IRI sorts after `after`, in that order, for as
    /// long as `visit` returns true.
    pub fn revisions(&self, after: &str, visit: impl FnMut(Revision) -> bool) -> Result<()> {
        self.ledger.snapshot()?.revisions(after, visit)
    }

    /// Lends the schema registry, with what users' schemas added.
    pub fn with_registry<T>(&self, work: impl FnOnce(&Registry) -> T) -> T {
        work(&self.mapping().registry)
    }

    /// The store's folder, unless the catalog is in memory.
    pub fn folder(&self) -> Option<&Path> {
        self.whole().disk.as_ref().map(|disk| &*disk.folder.0)
    }

    /// Tells processes that find the store held where this one answers SPARQL.
    pub fn announce(&self, endpoint: &str) {
        self.announce_with_key(endpoint, None);
    }

    /// The same, with a bearer token for those processes to send.
    #[doc(hidden)]
    pub fn announce_with_key(&self, endpoint: &str, key: Option<String>) {
        if let Some(Disk { lock, .. }) = &self.disk {
            let paths = self.paths().unwrap_or_default().into_iter();
            let outline = Outline {
                schema: self.mapping().registry.to_table(),
                paths: paths.map(|it| it.path.display().to_string()).collect(),
                key,
            };
            lock.announce(Some(endpoint), outline);
        }
    }

    /// The current generation of the derived indexes.
    pub(crate) fn indexes(&self) -> Arc<Indexes> {
        let indexes = self.indexes.lock();
        indexes.unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Lends the search index as it was after the last change that was finished.
    pub(crate) fn with_search<T>(&self, work: impl FnMut(&Arc<View>) -> Result<T>) -> Result<T> {
        self.follow_source(
            |it| it.search.cursor(),
            |it, snapshot| it.search.catch_up(snapshot),
        )?;
        self.indexes().search.with_view(&self.ledger, work)
    }

    pub(crate) fn mapping(&self) -> Arc<Mapping> {
        self.indexes().mapping()
    }

    pub(crate) fn graph(&self) -> Result<Store> {
        self.follow_source(|it| it.graph.cursor(), Indexes::catch_graph_up)?;
        self.noting_damage(self.indexes().graph.store())
    }

    /// Passes a result on. If it shows the graph to be damaged, the next command rebuilds that.
    pub(crate) fn noting_damage<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| self.indexes().graph.note_damage(error))
    }
}
