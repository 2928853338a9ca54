//! Adding many new quads to the graph.

use oxigraph::model::Quad;
use oxigraph::store::{BulkLoader, Store};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::parallel;

/// How many quads make a batch. It bounds the memory.
pub(crate) const BATCH: usize = 100_000;
/// From this many new quads on, writing table files beats a transaction.
const BULK: usize = 20_000;
/// The most batches whose table files wait together. Merging them opens them all.
const MOST_WAITING: usize = 250;
/// The most cores that load at once, so that a large machine does not need more memory.
const MOST_THREADS: usize = 6;

/// Sorts batches into table files on other threads, and has the graph take those in together.
/// Taking each in on its own would have RocksDB merge the same keys again and again.
pub(crate) struct Loader<'a> {
    store: &'a Store,
    /// In memory, a bulk loader is a transaction, and would keep all others waiting.
    is_on_disk: bool,
    bulk: Option<BulkLoader<'a>>,
    quads: Vec<Quad>,
    batches: usize,
}

impl<'a> Loader<'a> {
    pub(crate) fn new(store: &'a Store, is_on_disk: bool) -> Self {
        Self {
            store,
            is_on_disk,
            bulk: None,
            quads: Vec::new(),
            batches: 0,
        }
    }

    /// Adds quads that readers will see all together, by the end of [`finish`](Self::finish).
    pub(crate) fn add(&mut self, quads: impl IntoIterator<Item = Quad>) -> Result<()> {
        self.quads.extend(quads);
        if self.quads.len() >= BATCH {
            self.send()?;
            if self.batches.is_multiple_of(MOST_WAITING) {
                self.commit()?;
            }
        }
        Ok(())
    }

    fn send(&mut self) -> Result<()> {
        if !self.is_on_disk {
            return Ok(self.store.extend(self.quads.drain(..))?);
        }
        let bulk = self.bulk.get_or_insert_with(|| {
            // The loader takes a thousand quads for each megabyte, and splits them among its threads.
            let threads = parallel::cores().min(MOST_THREADS);
            let bulk = self.store.bulk_loader().with_num_threads(threads);
            bulk.with_max_memory_size_in_megabytes(threads * (BATCH + BULK) / 1000)
        });
        self.batches += 1;
        Ok(bulk.load_quads(self.quads.drain(..))?)
    }

    fn commit(&mut self) -> Result<()> {
        Ok(self.bulk.take().map_or(Ok(()), BulkLoader::commit)?)
    }

    /// Commits the rest, and tells whether the graph now has table files that overlap.
    pub(crate) fn finish(mut self) -> Result<bool> {
        if self.quads.len() >= BULK || self.bulk.is_some() {
            self.send()?;
            self.commit()?;
        } else if !self.quads.is_empty() {
            self.store.extend(self.quads)?;
        }
        Ok(self.batches > 1)
    }
}
