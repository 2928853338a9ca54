//! Changing a catalog: first the ledger, then the derived indexes.

use std::path::PathBuf;
use std::sync::{Arc, MutexGuard, PoisonError};

use oxigraph::model::NamedNode;
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::parallel;
use xmpgraph_convert::view::Mapping;
use xmpgraph_storage::graph;
use xmpgraph_storage::ledger::{
    Commit, KnownFile, Ledger, Put, Record, Sequence, Settings, Snapshot, Step, StoredEdit,
};

use super::Catalog;
use super::derived::{IndexWriters, Indexes, Prepared};

/// Assets, each with its new pending edit. A job holds these in place of whole records, so that an
/// edit of every asset fits in memory.
pub(crate) type NewEdits = Vec<(NamedNode, Option<StoredEdit>)>;

/// How many edited records are in memory while a change is stored.
const EDITS_AT_ONCE: usize = 4096;

/// Assets and file stamps that are committed together.
#[derive(Default)]
pub(crate) struct Batch {
    puts: Vec<(Put, Prepared)>,
    /// The assets to drop.
    pub removals: Vec<NamedNode>,
    /// Files with their new stamp and asset, or with nothing to forget them.
    pub files: Vec<(PathBuf, Option<KnownFile>)>,
    weight: usize,
}

impl Batch {
    /// Adds or replaces an asset. `asset` is what `record` gives, with its edit applied.
    ///
    /// `old` is the asset that the graph has under this IRI, if that is known. Mapping it again is
    /// quicker than reading its quads.
    pub(crate) fn put(
        &mut self,
        record: &Record,
        asset: &Asset,
        old: Option<&Asset>,
        mapping: &Mapping,
    ) -> Result<()> {
        let put = Put::new(asset.iri.clone(), record)?;
        let prepared = Prepared::new(asset, old, mapping);
        // A record of long values counts for the memory that it takes, however few its quads.
        self.weight += prepared.weight().max(put.size() / 64);
        self.puts.push((put, prepared));
        Ok(())
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.puts.extend(other.puts);
        self.removals.extend(other.removals);
        self.files.extend(other.files);
        self.weight += other.weight;
    }

    /// Whether it holds as much as should be in memory at once.
    pub(crate) fn is_full(&self) -> bool {
        self.weight + self.files.len() + self.removals.len() * 100 >= graph::BATCH
    }
}

/// Commits the batches of one job. Each is in the ledger at once, and in the derived indexes by
/// the end of [`Catalog::commit`].
pub(crate) struct Committer<'a> {
    ledger: &'a Ledger,
    writers: IndexWriters<'a>,
    /// The ledger's sequence number when the job began.
    start: Sequence,
}

impl Committer<'_> {
    pub(crate) fn commit(&mut self, batch: Batch) -> Result<()> {
        if batch.puts.is_empty() && batch.removals.is_empty() && batch.files.is_empty() {
            return Ok(());
        }
        let (puts, mut assets): (_, Vec<_>) = batch.puts.into_iter().unzip();
        let done = self.ledger.commit(&Commit {
            puts,
            removals: batch.removals,
            removals_as_of: self.start,
            files: batch.files,
            steps: &[],
        })?;
        for (asset, _) in assets.iter_mut().zip(done.is_new).filter(|it| it.1) {
            asset.mark_new();
        }
        assets.extend(done.removed.into_iter().map(Prepared::removal));
        if assets.is_empty() {
            return Ok(());
        }
        self.writers.apply(assets)
    }
}

/// Every change to assets or loaded graphs goes through one of these, under the write lock.
impl Catalog {
    /// Waits until no other thread is changing the catalog, and finishes any change that failed
    /// part-way.
    pub(crate) fn write_lock(&self) -> Result<MutexGuard<'_, ()>> {
        self.check_whole()?;
        let lock = self.writing.lock().unwrap_or_else(PoisonError::into_inner);
        let snapshot = self.ledger.snapshot()?;
        if !self.indexes().are_current(&snapshot)? {
            // RocksDB takes no more writes after one has failed, until it is opened again.
            self.indexes().graph.close();
            self.recover(&snapshot)?;
        }
        Ok(lock)
    }

    /// Brings the derived indexes up to the snapshot, by a rebuild if nothing less will do.
    pub(super) fn recover(&self, snapshot: &Snapshot) -> Result<()> {
        if !self.indexes().need_rebuild(snapshot)? {
            let caught_up = self.noting_damage(self.indexes().catch_up(snapshot));
            if !self.indexes().need_rebuild(snapshot)? {
                return caught_up;
            }
        }
        self.rebuild(snapshot.settings()?)
    }

    /// Commits the batches that `work` hands in.
    pub(crate) fn commit<T>(
        &self,
        work: impl FnOnce(&mut Committer<'_>) -> Result<T>,
    ) -> Result<T> {
        let indexes = self.indexes();
        let start = self.ledger.snapshot()?.sequence()?;
        let mut committer = Committer {
            ledger: &self.ledger,
            writers: IndexWriters::new(&indexes, start),
            start,
        };
        let result = self.noting_damage(work(&mut committer))?;
        let snapshot = self.ledger.snapshot()?;
        if snapshot.sequence()? != committer.start {
            self.noting_damage(committer.writers.finish(&snapshot))?;
        }
        Ok(result)
    }

    /// Gives assets new pending edits, or none, and takes steps in the loaded graphs. Atomic: a
    /// reader, or a restart after a kill, sees all of it or none.
    pub(crate) fn amend(&self, edits: NewEdits, steps: &[Step]) -> Result<()> {
        if edits.is_empty() && steps.is_empty() {
            return Ok(());
        }
        let before = self.ledger.snapshot()?;
        let put = |(iri, edit): &(NamedNode, Option<StoredEdit>)| {
            let record = before.record(iri.as_str())?;
            let mut record =
                record.ok_or_else(|| Error::storage(format!("{iri} has no record")))?;
            record.edit.clone_from(edit);
            Put::new(iri.clone(), &record)
        };
        let puts = edits.chunks(EDITS_AT_ONCE).map(|edits| {
            let puts = parallel::collect(edits.iter(), put)?.into_iter();
            Ok(Commit {
                puts: puts.collect::<Result<_>>()?,
                ..Commit::default()
            })
        });
        let last = Commit {
            steps,
            ..Commit::default()
        };
        let (commits, mut is_stored) = (puts.chain([Ok(last)]), false);
        let result = self.commit(|committer| {
            self.ledger.commit_all(commits)?;
            is_stored = true;
            let assets: Vec<_> = edits.iter().map(|(iri, _)| iri.clone()).collect();
            let snapshots = [&before, &self.ledger.snapshot()?];
            committer.writers.apply_edits(snapshots, &assets, steps)
        });
        // An update that shifts dates must not be run a second time.
        result.map_err(|error| match error {
            error if !is_stored => error,
            error => Error::storage(format!(
                "the change is stored, so do not repeat it, but the graph could not take it in \
                 yet; the next command does that ({})",
                error.to_string().trim_start_matches("the store failed: ")
            )),
        })
    }

    /// Builds the next generation of the derived indexes under these settings, and switches to it.
    /// Until the switch, a kill or an error leaves the catalog as it was.
    pub(crate) fn rebuild(&self, mut settings: Settings) -> Result<()> {
        self.ledger.check_writable()?;
        let folder = self.disk.as_ref().map(|disk| &disk.folder);
        let sweep = |generation| folder.map_or(Ok(()), |it| it.sweep(generation));
        let old = settings.generation;
        sweep(old)?;
        settings.generation += 1;
        let indexes = Indexes::build(folder, &settings, &self.ledger.snapshot()?);
        // What filled the disk must not keep it full.
        let indexes = indexes.inspect_err(|_| drop(sweep(old)))?;
        self.ledger.set_settings(&settings)?;
        *self.indexes.lock().unwrap_or_else(PoisonError::into_inner) = Arc::new(indexes);
        sweep(settings.generation)
    }
}
