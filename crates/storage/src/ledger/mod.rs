//! The source of truth: every asset, pending edit, loaded graph and setting of a catalog.
//!
//! Only this module knows how they are stored. A [`Snapshot`] reads the ledger as it was at one
//! moment, and each method of [`Ledger`] that changes it is one durable transaction.
//!
//! A [`Commit`] that changes assets or loaded graphs gets the next [`Sequence`] number. A derived
//! index keeps the number that it has reached, its cursor, and asks for the
//! [changes since](Snapshot::changes_since) then to catch up after a kill.

mod commit;
mod encoding;
mod fault;
mod journal;
mod loaded;
mod packed;
mod published;
mod record;
mod roots;
mod settings;
mod snapshot;
mod tables;
mod v1;

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use redb::{
    Builder, Database, DatabaseError, ReadOnlyDatabase, ReadTransaction, ReadableDatabase,
    WriteTransaction,
};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::{Refusal, RefusalKind};
use xmpgraph_convert::Omission;

use self::fault::{Fault, Outcome, in_ledger};
pub use commit::{Commit, Put, Sequence};
pub use fault::REMEDY;
pub use journal::JournalEntry;
pub use loaded::Step;
pub use packed::write_packet;
pub use published::Published;
pub use record::{Record, StoredAsset, StoredEdit};
pub use roots::{KnownFile, Move, RootChanges};
pub use settings::{Root, Settings};
pub use snapshot::Revision;
pub use snapshot::Snapshot;
pub use v1::LedgerV1;

const CACHE_BYTES: usize = 32 << 20;

/// An open ledger. Threads may share it: snapshots never wait, and changes run one at a time.
pub struct Ledger {
    database: Arc<Handle>,
    /// The file, for messages.
    path: Arc<Path>,
    omissions: Omissions,
}

/// What is left out of the assets and the loaded graphs that are read.
type Omissions = Arc<[Omission]>;

enum Handle {
    /// It is `None` after a failed write, from which redb recovers only by being opened again.
    Writable(Mutex<Option<Arc<Database>>>),
    ReadOnly(ReadOnlyDatabase),
}

impl Handle {
    fn writable(database: Database) -> Self {
        Self::Writable(Mutex::new(Some(Arc::new(database))))
    }
}

fn builder() -> Builder {
    let mut builder = Builder::new();
    builder.set_cache_size(CACHE_BYTES);
    builder
}

impl Ledger {
    /// An empty ledger that lasts as long as the process.
    pub fn in_memory() -> Result<Self> {
        let backend = redb::backends::InMemoryBackend::new();
        Self::initialize("memory".as_ref(), builder().create_with_backend(backend))
    }

    /// Makes an empty ledger of the current version, in place of any file at the path.
    pub fn create(path: &Path) -> Result<Self> {
        let _ = std::fs::remove_file(path);
        Self::initialize(path, builder().create(path))
    }

    fn initialize(path: &Path, database: Result<Database, DatabaseError>) -> Result<Self> {
        let ledger = Self::new(path, in_ledger(path, || Ok(Handle::writable(database?)))?);
        ledger.write(|transaction| {
            tables::create(transaction)?;
            settings::put(transaction, &Settings::for_new_store())
        })?;
        Ok(ledger)
    }

    fn new(path: &Path, database: Handle) -> Self {
        Self {
            database: Arc::new(database),
            path: path.into(),
            omissions: Omissions::default(),
        }
    }

    /// The same ledger, whose snapshots give assets and loaded graphs without some values. Their
    /// records stay whole.
    pub fn omitting(&self, omission: &Omission) -> Self {
        Self {
            database: self.database.clone(),
            path: self.path.clone(),
            omissions: self.omissions.iter().chain([omission]).cloned().collect(),
        }
    }

    /// Whether loaded graphs are given without the triples of this predicate.
    pub fn omits_predicate(&self, iri: &str) -> bool {
        self.omissions.iter().any(|it| it.has_predicate(iri))
    }

    /// Opens a ledger for writing, and repairs what a kill left.
    pub fn open(path: &Path) -> Result<Self> {
        let database = in_ledger(path, || Ok(builder().open(path)?))?;
        Ok(Self::new(path, Handle::writable(database)))
    }

    /// Opens a ledger for reading. It gives `None` if a kill left it for a writer to repair.
    pub fn open_read_only(path: &Path) -> Result<Option<Self>> {
        in_ledger(path, || match builder().open_read_only(path) {
            Err(DatabaseError::RepairAborted) => Ok(None),
            opened => Ok(Some(Self::new(path, Handle::ReadOnly(opened?)))),
        })
    }

    pub fn is_writable(&self) -> bool {
        matches!(*self.database, Handle::Writable(_))
    }

    /// Fails unless the ledger is open for writing.
    pub fn check_writable(&self) -> Result<()> {
        self.slot().map(drop)
    }

    fn slot(&self) -> Result<MutexGuard<'_, Option<Arc<Database>>>> {
        match &*self.database {
            Handle::Writable(slot) => Ok(slot.lock().unwrap_or_else(PoisonError::into_inner)),
            Handle::ReadOnly(_) => {
                let problem = "the store is open for reading only";
                Err(Refusal::new(RefusalKind::ReadOnlyStore, problem).into())
            }
        }
    }

    /// The database, which is opened again if a write has failed.
    fn writable(&self) -> Outcome<Arc<Database>> {
        let mut slot = self.slot()?;
        let database = match slot.take() {
            Some(database) => database,
            None => Arc::new(builder().open(&self.path)?),
        };
        Ok(slot.insert(database).clone())
    }

    /// The format version that the tables have. Only the current one can be read by a snapshot.
    pub fn version(&self) -> Result<u64> {
        in_ledger(&self.path, || tables::version(&self.begin_read()?))
    }

    /// The ledger as it is now. Later changes do not show in it.
    pub fn snapshot(&self) -> Result<Snapshot> {
        in_ledger(&self.path, || {
            Snapshot::new(
                self.begin_read()?,
                self.path.clone(),
                self.omissions.clone(),
            )
        })
    }

    /// Gives the file's free space back.
    pub fn compact(&mut self) -> Result<()> {
        if let Some(database) = self.slot()?.as_mut().and_then(Arc::get_mut) {
            let mode = redb::CompactionMode::default();
            in_ledger(&self.path, || Ok(database.compact(mode)?))?;
        }
        Ok(())
    }

    fn begin_read(&self) -> Result<ReadTransaction, Fault> {
        Ok(match &*self.database {
            Handle::Writable(_) => self.writable()?.begin_read()?,
            Handle::ReadOnly(database) => database.begin_read()?,
        })
    }

    /// Runs one transaction: afterwards all of its changes are on disk, or none of them.
    fn write<T>(&self, work: impl FnOnce(&WriteTransaction) -> Outcome<T>) -> Result<T> {
        let run = || {
            let transaction = self.writable()?.begin_write()?;
            let result = work(&transaction)?;
            transaction.commit()?;
            Ok(result)
        };
        in_ledger(&self.path, || {
            run().inspect_err(|fault: &Fault| {
                if let (true, Ok(mut slot)) = (fault.is_io(), self.slot()) {
                    *slot = None;
                }
            })
        })
    }
}
