//! Applying the ledger's commits to the graph.

use oxigraph::model::{NamedNode, Quad};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::parallel;

use super::Graph;
use super::change::{Difference, Target, take_step};
use super::loader::Loader;
use crate::ledger::{Snapshot, Step};

/// Takes commits into the graph. They are durable, and the cursor moves, at [`finish`](Self::finish).
pub struct GraphWriter<'a> {
    graph: &'a Graph,
    loader: Option<Loader>,
    new_assets: u64,
}

impl<'a> GraphWriter<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            loader: None,
            new_assets: 0,
        }
    }

    /// Gives each asset its quads. Those of new assets may not show before the end.
    pub fn apply(&mut self, targets: Vec<Target>) -> Result<()> {
        let (store, is_on_disk) = (&self.graph.store()?, self.graph.folder.is_some());
        let (mut differences, mut replaced) = (Vec::new(), Vec::new());
        for target in targets {
            match target {
                Target::New(quads) => {
                    self.new_assets += 1;
                    let start = || Loader::new(store, is_on_disk);
                    self.loader.get_or_insert_with(start).add(quads)?;
                }
                Target::Changed(difference) => differences.push(difference),
                Target::Replace(iri, quads) => replaced.push((iri, quads)),
            }
        }
        if differences.is_empty() && replaced.is_empty() {
            return Ok(());
        }
        let mut transaction = store.start_transaction()?;
        for difference in differences {
            difference.apply(&mut transaction)?;
        }
        let exact = self.graph.mapping.exact;
        let read = |(iri, quads)| Difference::read(store, iri, quads, exact);
        parallel::map(replaced.into_iter(), read, |it| it?.apply(&mut transaction))?;
        Ok(transaction.commit()?)
    }

    /// Takes these assets from what they are in `before` to what they are in `after`, and takes
    /// steps in the loaded graphs, all in one transaction.
    ///
    /// So that no other index maps them again, `take` gets what `derive` makes of each changed asset's quads.
    pub fn apply_edits<T: Send>(
        &mut self,
        [before, after]: [&Snapshot; 2],
        assets: &[NamedNode],
        steps: &[Step],
        derive: impl Fn(&NamedNode, &[Quad]) -> T + Sync,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let mapping = &self.graph.mapping;
        let store = self.graph.store()?;
        let mut transaction = store.start_transaction()?;
        // Mapping the old packet again is quicker than reading its quads.
        let compare = |iri| -> Result<_> {
            let (old, new) = (before.asset(iri)?, after.asset(iri)?);
            let quads = |asset: Option<_>| asset.map(|it| mapping.quads(&it)).unwrap_or_default();
            if matches!((&old, &new), (Some(old), Some(new)) if old.packet == new.packet) {
                return Ok(None);
            }
            let new = quads(new);
            Ok(Some((
                derive(iri, &new),
                Difference::between(quads(old), new),
            )))
        };
        parallel::map(assets.iter(), compare, |compared| match compared? {
            Some((derived, difference)) => {
                take(derived).and_then(|()| difference.apply(&mut transaction))
            }
            None => Ok(()),
        })?;
        (steps.iter()).try_for_each(|step| take_step(&mut transaction, step))?;
        Ok(transaction.commit()?)
    }

    /// Applies whatever the snapshot has after the cursor. The graph may hold any part of it already.
    pub fn catch_up(&mut self, snapshot: &Snapshot) -> Result<()> {
        let changes = snapshot.changes_since(self.graph.cursor().unwrap_or(0))?;
        let (store, mapping) = (self.graph.store()?, &self.graph.mapping);
        let loaded = snapshot.loaded_graphs()?;
        for name in &changes.loaded_graphs {
            let mut transaction = store.start_transaction()?;
            transaction.remove_named_graph(name)?;
            if loaded.contains(name) {
                transaction.insert_named_graph(name);
                snapshot.steps(name, |step| take_step(&mut transaction, &step))?;
            }
            transaction.commit()?;
        }
        let target = |iri: &NamedNode| {
            let Some(asset) = snapshot.asset(iri)? else {
                return Ok(Target::removal(iri.clone()));
            };
            let quads = mapping.quads(&asset);
            let mut held = store.quads_for_pattern(Some(iri.into()), None, None, None);
            Ok(match held.next() {
                None => Target::New(quads),
                Some(_) => Target::Replace(iri.clone(), quads),
            })
        };
        changes.assets.chunks(1000).try_for_each(|chunk| {
            let targets = parallel::collect(chunk.iter(), target)?;
            self.apply(targets.into_iter().collect::<Result<_>>()?)
        })
    }

    /// Ends the work. The graph has been given every commit that the snapshot holds. `other_work`
    /// runs once readers see them all, beside the last step.
    pub fn finish(
        self,
        snapshot: &Snapshot,
        other_work: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let is_scattered = self.loader.map_or(Ok(false), Loader::finish)?;
        self.graph.advance(snapshot.sequence()?)?;
        // Merging costs as much as the whole graph, so a small addition leaves it to RocksDB.
        let is_large = self.new_assets >= snapshot.asset_count()? / 4;
        (self.graph).merge_beside(is_scattered && is_large, other_work)
    }
}
