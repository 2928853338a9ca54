//! The one place where the derived indexes hear of commits.
//!
//! A derived index is made from the ledger alone, and keeps a cursor: the last commit that it holds
//! whole. To add one, give it a field in [`Indexes`] and a line in each function here.

use std::sync::Arc;

use oxigraph::model::NamedNode;
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::Result;
use xmpgraph_convert::view::Mapping;
use xmpgraph_storage::folder::Folder;
use xmpgraph_storage::graph::{Graph, GraphWriter, Target};
use xmpgraph_storage::ledger::{Sequence, Settings, Snapshot, Step};
use xmpgraph_storage::search::{Entry, SearchIndex, SearchWriter};

/// One generation of a catalog's derived indexes. A rebuild makes the next.
pub(crate) struct Indexes {
    pub graph: Graph,
    pub search: SearchIndex,
}

impl Indexes {
    /// The indexes that the settings name, which may be behind the ledger, damaged or missing.
    pub(super) fn open(folder: &Folder, settings: &Settings, is_writable: bool) -> Result<Self> {
        let graph = folder.graph(settings.generation);
        let search = Some(folder.search(settings.generation));
        Ok(Self {
            search: SearchIndex::open(search, is_writable, settings.mapping()?),
            graph: Graph::checked(&graph, is_writable, settings.mapping()?)?,
        })
    }

    /// Indexes that hold no commit yet. The search index is in memory, and so is a graph with no folder.
    pub(super) fn empty(graph: Option<std::path::PathBuf>, settings: &Settings) -> Result<Self> {
        Ok(Self {
            search: SearchIndex::open(None, true, settings.mapping()?),
            graph: Graph::new(graph, true, settings.mapping()?),
        })
    }

    /// Makes the indexes that the settings name from nothing, in a store's folder or in memory.
    pub(super) fn build(
        folder: Option<&Folder>,
        settings: &Settings,
        snapshot: &Snapshot,
    ) -> Result<Self> {
        let graph = folder.map(|it| it.graph(settings.generation));
        let search = folder.map(|it| it.search(settings.generation));
        let search = SearchIndex::open(search, true, settings.mapping()?);
        let build_search = || search.catch_up(snapshot);
        let graph = Graph::build(graph, settings.mapping()?, snapshot, build_search)?;
        Ok(Self { graph, search })
    }

    /// Whether every index holds exactly the snapshot's commits.
    pub(super) fn are_current(&self, snapshot: &Snapshot) -> Result<bool> {
        let sequence = Some(snapshot.sequence()?);
        Ok(self.graph.cursor() == sequence && self.search.cursor() == sequence)
    }

    /// Whether catching up is not enough: an index is damaged or missing, or is ahead of a ledger that was
    /// restored from a backup.
    pub(super) fn need_rebuild(&self, snapshot: &Snapshot) -> Result<bool> {
        let sequence = snapshot.sequence()?;
        Ok(self.graph.cursor().is_none_or(|cursor| cursor > sequence))
    }

    /// Applies the commits that a kill or an error kept from each index.
    pub(super) fn catch_up(&self, snapshot: &Snapshot) -> Result<()> {
        self.catch_graph_up(snapshot)?;
        self.search.catch_up(snapshot)
    }

    pub(super) fn catch_graph_up(&self, snapshot: &Snapshot) -> Result<()> {
        if self.graph.cursor() != Some(snapshot.sequence()?) {
            let mut writer = GraphWriter::new(&self.graph);
            writer.catch_up(snapshot)?;
            writer.finish(snapshot, || Ok(()))?;
        }
        Ok(())
    }

    /// Copies the indexes into another store's folder.
    pub(super) fn copy_to(&self, target: &Folder, generation: u64) -> Result<()> {
        self.search.copy_to(&target.search(generation))?;
        self.graph.copy_to(&target.graph(generation))
    }

    pub(super) fn mapping(&self) -> Arc<Mapping> {
        self.graph.mapping.clone()
    }
}

/// What the indexes need of one asset in a batch. Workers make it while they have the asset parsed.
pub(super) struct Prepared {
    graph: Target,
    search: Entry,
}

impl Prepared {
    /// `old` is the asset that the indexes have under this IRI, if that is known.
    pub(super) fn new(asset: &Asset, old: Option<&Asset>, mapping: &Mapping) -> Self {
        let quads = mapping.quads(asset);
        Self {
            search: Entry::new(&asset.iri, &quads),
            graph: Target::new(&asset.iri, quads, old, mapping),
        }
    }

    pub(super) fn removal(iri: NamedNode) -> Self {
        Self {
            search: Entry::new(&iri, &[]),
            graph: Target::removal(iri),
        }
    }

    /// Notes that the ledger had no such asset, so that no index has anything to remove.
    pub(super) fn mark_new(&mut self) {
        self.graph.mark_new();
    }

    /// The memory that it takes, as a number of quads.
    pub(super) fn weight(&self) -> usize {
        self.graph.size() + self.search.weight() as usize / 256
    }
}

/// Hands each commit of one job to every index, right after the ledger has stored it.
///
/// If it is dropped before [`finish`](Self::finish), the cursors stay, and the indexes
/// [catch up](Indexes::catch_up) before the next change.
pub(super) struct IndexWriters<'a> {
    graph: GraphWriter<'a>,
    search: SearchWriter<'a>,
}

impl<'a> IndexWriters<'a> {
    /// `start` is the last commit before the job.
    pub(super) fn new(indexes: &'a Indexes, start: Sequence) -> Self {
        Self {
            search: SearchWriter::new(&indexes.search, start),
            graph: GraphWriter::new(&indexes.graph),
        }
    }

    /// Takes a commit of assets that were read from disk, or were dropped.
    pub(super) fn apply(&mut self, assets: Vec<Prepared>) -> Result<()> {
        let mut targets = Vec::new();
        for Prepared { graph, search } in assets {
            self.search.add(search)?;
            targets.push(graph);
        }
        self.graph.apply(targets)
    }

    /// Takes a commit of pending edits and steps in loaded graphs, given the ledger before and
    /// after it. A reader of one index sees all of it or none.
    pub(super) fn apply_edits(
        &mut self,
        snapshots: [&Snapshot; 2],
        assets: &[NamedNode],
        steps: &[Step],
    ) -> Result<()> {
        let add = |entry| self.search.add(entry);
        (self.graph).apply_edits(snapshots, assets, steps, Entry::new, add)
    }

    /// Makes the job's commits durable and visible, and moves the cursors to the snapshot's.
    pub(super) fn finish(self, snapshot: &Snapshot) -> Result<()> {
        self.graph.finish(snapshot, || self.search.finish(snapshot))
    }
}
