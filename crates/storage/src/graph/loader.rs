//! Adding many new quads to the graph.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use oxigraph::model::Quad;
use oxigraph::store::Store;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::parallel;

/// How many quads make a batch. It bounds the memory.
pub const BATCH: usize = 100_000;
/// From this many new quads on, writing table files beats a transaction.
const BULK: usize = 20_000;
/// The most batches whose table files wait together. Merging them opens them all.
const MOST_WAITING: usize = 250;
/// The most cores that load at once, so that a large machine does not need more memory.
const MOST_THREADS: usize = 6;

/// Sorts batches into table files on other threads, and has the graph take those in together.
/// Taking each in on its own would have RocksDB merge the same keys again and again.
pub(super) struct Loader {
    store: Store,
    /// In memory, a bulk loader is a transaction, and would keep all others waiting.
    is_on_disk: bool,
    bulk: Option<Bulk>,
    quads: Vec<Quad>,
    batches: usize,
}

/// A thread that holds Oxigraph's bulk loader. It commits on `None`, and gives up if the sender goes.
struct Bulk {
    sender: SyncSender<Option<Vec<Quad>>>,
    thread: JoinHandle<Result<()>>,
}

impl Loader {
    pub(super) fn new(store: &Store, is_on_disk: bool) -> Self {
        Self {
            store: store.clone(),
            is_on_disk,
            bulk: None,
            quads: Vec::new(),
            batches: 0,
        }
    }

    /// Adds quads that readers will see all together, by the end of [`finish`](Self::finish).
    pub(super) fn add(&mut self, quads: impl IntoIterator<Item = Quad>) -> Result<()> {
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
        let bulk = match self.bulk.take() {
            Some(bulk) => bulk,
            None => Bulk::start(self.store.clone())?,
        };
        self.batches += 1;
        if bulk
            .sender
            .send(Some(std::mem::take(&mut self.quads)))
            .is_err()
        {
            return bulk.end();
        }
        self.bulk = Some(bulk);
        Ok(())
    }

    fn commit(&mut self) -> Result<()> {
        self.bulk.take().map_or(Ok(()), |bulk| {
            let _ = bulk.sender.send(None);
            bulk.end()
        })
    }

    /// Commits the rest, and tells whether the graph now has table files that overlap.
    pub(super) fn finish(mut self) -> Result<bool> {
        if self.quads.len() >= BULK || self.bulk.is_some() {
            self.send()?;
            self.commit()?;
        } else if !self.quads.is_empty() {
            self.store.extend(self.quads.drain(..))?;
        }
        Ok(self.batches > 1)
    }
}

impl Drop for Loader {
    fn drop(&mut self) {
        // The thread removes its unused table files, and lets go of the database.
        let _ = self.bulk.take().map(Bulk::end);
    }
}

impl Bulk {
    fn start(store: Store) -> Result<Self> {
        let (sender, batches) = sync_channel(0);
        let thread = thread::Builder::new().spawn(move || Self::load(&store, batches));
        let thread = thread.map_err(Error::storage)?;
        Ok(Self { sender, thread })
    }

    fn load(store: &Store, batches: Receiver<Option<Vec<Quad>>>) -> Result<()> {
        // The loader takes a thousand quads for each megabyte, and splits them among its threads.
        let threads = parallel::cores().min(MOST_THREADS);
        let loader = store.bulk_loader().with_num_threads(threads);
        let mut loader = loader.with_max_memory_size_in_megabytes(threads * (BATCH + BULK) / 1000);
        for batch in batches {
            match batch {
                Some(quads) => loader.load_quads(quads)?,
                None => return Ok(loader.commit()?),
            }
        }
        Ok(())
    }

    fn end(self) -> Result<()> {
        drop(self.sender);
        let result = self.thread.join();
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}
