//! The one place where the derived indexes hear of commits.
//!
//! A derived index is made from the ledger alone, and keeps a cursor: the last commit that it holds
//! whole. To add one, give it a field in [`Indexes`] and a line in each function here.

use std::sync::Arc;

use oxigraph::model::NamedNode;
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::Result;
use xmpgraph_convert::view::Mapping;

use crate::folder::Folder;
use crate::graph::{Graph, GraphWriter, Target};
use crate::ledger::{Settings, Snapshot, Step};

/// One generation of a catalog's derived indexes. A rebuild makes the next.
pub(crate) struct Indexes {
    pub graph: Graph,
}

impl Indexes {
    /// The indexes that the settings name, which may be behind the ledger, damaged or missing.
    pub(super) fn open(folder: &Folder, settings: &Settings, is_writable: bool) -> Result<Self> {
        let graph = folder.graph(settings.generation);
        Ok(Self {
            graph: Graph::checked(&graph, is_writable, settings.mapping()?)?,
        })
    }

    /// Makes the indexes that the settings name from nothing, in a store's folder or in memory.
    pub(super) fn build(
        folder: Option<&Folder>,
        settings: &Settings,
        snapshot: &Snapshot,
    ) -> Result<Self> {
        let graph = folder.map(|it| it.graph(settings.generation));
        Ok(Self {
            graph: Graph::build(graph, settings.mapping()?, snapshot)?,
        })
    }

    /// Whether every index holds exactly the snapshot's commits.
    pub(super) fn are_current(&self, snapshot: &Snapshot) -> Result<bool> {
        Ok(self.graph.cursor() == Some(snapshot.sequence()?))
    }

    /// Whether catching up is not enough: an index is damaged or missing, or is ahead of a ledger that was
    /// restored from a backup.
    pub(super) fn need_rebuild(&self, snapshot: &Snapshot) -> Result<bool> {
        let sequence = snapshot.sequence()?;
        Ok(self.graph.cursor().is_none_or(|cursor| cursor > sequence))
    }

    /// Applies the commits that a kill or an error kept from each index.
    pub(super) fn catch_up(&self, snapshot: &Snapshot) -> Result<()> {
        if self.graph.cursor() != Some(snapshot.sequence()?) {
            let mut writer = GraphWriter::new(&self.graph);
            writer.catch_up(snapshot)?;
            writer.finish(snapshot)?;
        }
        Ok(())
    }

    /// Copies the indexes into another store's folder.
    pub(super) fn copy_to(&self, target: &Folder, generation: u64) -> Result<()> {
        self.graph.copy_to(&target.graph(generation))
    }

    pub(super) fn mapping(&self) -> Arc<Mapping> {
        self.graph.mapping.clone()
    }
}

/// What the indexes need of one asset in a batch. Workers make it while they have the asset parsed.
pub(super) struct Prepared {
    graph: Target,
}

impl Prepared {
    /// `old` is the asset that the indexes have under this IRI, if that is known.
    pub(super) fn new(asset: &Asset, old: Option<&Asset>, mapping: &Mapping) -> Self {
        Self {
            graph: Target::new(asset, old, mapping),
        }
    }

    pub(super) fn removal(iri: NamedNode) -> Self {
        Self {
            graph: Target::removal(iri),
        }
    }

    /// Notes that the ledger had no such asset, so that no index has anything to remove.
    pub(super) fn mark_new(&mut self) {
        self.graph.mark_new();
    }

    /// The memory that it takes, as a number of quads.
    pub(super) fn weight(&self) -> usize {
        self.graph.size()
    }
}

/// Hands each commit of one job to every index, right after the ledger has stored it.
///
/// If it is dropped before [`finish`](Self::finish), the cursors stay, and the indexes
/// [catch up](Indexes::catch_up) before the next change.
pub(super) struct IndexWriters<'a> {
    graph: GraphWriter<'a>,
}

impl<'a> IndexWriters<'a> {
    pub(super) fn new(indexes: &'a Indexes) -> Self {
        Self {
            graph: GraphWriter::new(&indexes.graph),
        }
    }

    /// Takes a commit of assets that were read from disk, or were dropped.
    pub(super) fn apply(&mut self, assets: Vec<Prepared>) -> Result<()> {
        let targets = assets.into_iter().map(|it| it.graph);
        self.graph.apply(targets.collect())
    }

    /// Takes a commit of pending edits and steps in loaded graphs, given the ledger before and
    /// after it. A reader of one index sees all of it or none.
    pub(super) fn apply_edits(
        &mut self,
        snapshots: [&Snapshot; 2],
        assets: &[NamedNode],
        steps: &[Step],
    ) -> Result<()> {
        self.graph.apply_edits(snapshots, assets, steps)
    }

    /// Makes the job's commits durable and visible, and moves the cursors to the snapshot's.
    pub(super) fn finish(self, snapshot: &Snapshot) -> Result<()> {
        self.graph.finish(snapshot)
    }
}
