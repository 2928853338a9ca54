//! A collection's assets and their graph.

mod amend;
mod commit;
mod history;
mod load;
mod maintain;
mod open;
mod rebuild;

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use oxigraph::model::NamedNode;
use oxigraph::store::Store;
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::Result;
use xmpgraph_convert::view::Mapping;
use xmpgraph_remote::holders::Outline;
use xmpgraph_xmp::schema::Registry;

use crate::folder::Folder;
use crate::folder::lock::Lock;
use crate::graph;
use crate::ledger::Ledger;
use crate::ledger::settings::Settings;
pub(crate) use commit::{Batch, Intake};
pub use history::Revision;
pub use maintain::{IndexedPath, Status};
pub use open::{Access, OpenOptions};

/// A collection's assets and their graph, on disk or in memory.
///
/// Threads may share it. Queries run beside a change, and changes take turns.
pub struct Catalog {
    // Fields drop in order, and the lock must outlast both databases.
    state: Mutex<State>,
    pub(crate) ledger: Ledger,
    turn: Mutex<()>,
    disk: Option<(Folder, Lock)>,
}

struct State {
    generation: u64,
    /// It is opened on first use, since an index that finds no change has no need of it.
    graph: Option<Store>,
    mapping: Arc<Mapping>,
}

impl Catalog {
    /// An empty catalog that lasts as long as the process.
    pub fn in_memory() -> Result<Self> {
        let catalog = Self::new(Ledger::in_memory()?, &Settings::default(), None)?;
        catalog.state().graph = Some(Store::new()?);
        Ok(catalog)
    }

    fn new(ledger: Ledger, settings: &Settings, disk: Option<(Folder, Lock)>) -> Result<Self> {
        let mapping = Arc::new(settings.mapping()?);
        let state = Mutex::new(State {
            generation: settings.generation,
            graph: None,
            mapping,
        });
        Ok(Self {
            state,
            ledger,
            turn: Mutex::new(()),
            disk,
        })
    }

    /// The asset with this IRI.
    pub fn asset(&self, iri: &str) -> Result<Option<Asset>> {
        let record = self.ledger.snapshot()?.record(iri)?;
        record
            .map(|record| record.asset(NamedNode::new_unchecked(iri)))
            .transpose()
    }

    /// Lends the schema registry, with what users' schemas added.
    pub fn with_registry<T>(&self, work: impl FnOnce(&Registry) -> T) -> T {
        work(&self.mapping().registry)
    }

    /// The store's folder, unless the catalog is in memory.
    pub fn folder(&self) -> Option<&Path> {
        self.disk.as_ref().map(|(folder, _)| &*folder.0)
    }

    /// Tells processes that find the store held where this one answers SPARQL.
    pub fn announce(&self, endpoint: &str) {
        if let Some((_, lock)) = &self.disk {
            let paths = self.paths().unwrap_or_default().into_iter();
            let outline = Outline {
                schema: self.mapping().registry.to_table(),
                paths: paths.map(|it| it.path.display().to_string()).collect(),
            };
            lock.announce(Some(endpoint), outline);
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn mapping(&self) -> Arc<Mapping> {
        self.state().mapping.clone()
    }

    pub(crate) fn graph(&self) -> Result<Store> {
        let mut state = self.state();
        let graph = match (state.graph.take(), &self.disk) {
            (Some(graph), _) => graph,
            (None, None) => Store::new()?,
            (None, Some((folder, _))) => {
                graph::open(&folder.graph(state.generation), self.ledger.is_writable())?
            }
        };
        Ok(state.graph.insert(graph).clone())
    }

    /// Waits for the turn to change the catalog, and finishes any change that failed part-way.
    pub(crate) fn turn(&self) -> Result<MutexGuard<'_, ()>> {
        let turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        self.recover()?;
        Ok(turn)
    }
}
