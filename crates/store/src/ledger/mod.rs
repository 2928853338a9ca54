//! The tables that say what is in a catalog.

pub(crate) mod record;
pub(crate) mod settings;
pub(crate) mod steps;

use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use oxigraph::model::NamedNode;
use redb::{
    Builder, Database, DatabaseError, Key, ReadOnlyDatabase, ReadOnlyTable, ReadTransaction,
    ReadableDatabase, ReadableTable, TableDefinition, Value, WriteTransaction,
};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;
use xmpgraph_asset::source::Identity;

use self::record::Record;
use self::settings::{Root, Settings};

/// `settings`, as JSON, and `writing` while a write has not ended.
pub(crate) const META: TableDefinition<&str, &str> = TableDefinition::new("meta");
/// Each indexed path's settings, as JSON.
pub(crate) const ROOTS: TableDefinition<&[u8], &str> = TableDefinition::new("roots");
/// Each file that was read: its stamp then, and its asset's IRI, which is empty if it is no asset.
pub(crate) const FILES: TableDefinition<&[u8], (u128, &str)> = TableDefinition::new("files");
/// The folders where a disk may come and go.
pub(crate) const VOLUMES: TableDefinition<&[u8], Identity> = TableDefinition::new("volumes");
/// Each asset's [`Record`].
pub(crate) const ASSETS: TableDefinition<&str, &[u8]> = TableDefinition::new("assets");
/// Each asset there ever was: when it last changed, whether it is gone, and its name.
pub(crate) const HISTORY: TableDefinition<&str, (u64, bool, &[u8])> =
    TableDefinition::new("history");
/// The assets that have an edit.
pub(crate) const PENDING: TableDefinition<&str, ()> = TableDefinition::new("pending");
/// The assets that the graph may not have caught up with.
pub(crate) const DIRTY: TableDefinition<&str, ()> = TableDefinition::new("dirty");

/// The names of the graphs that are not assets'. A name is put here before its graph is written.
pub(crate) const GRAPHS: TableDefinition<&str, ()> = TableDefinition::new("graphs");
/// The [steps](super::steps) in those graphs that go with the dirty assets, by number.
pub(crate) const STEPS: TableDefinition<u64, &str> = TableDefinition::new("steps");
/// Each file that the last write replaced, with the XMP that it had.
pub(crate) const JOURNAL: TableDefinition<&[u8], &[u8]> = TableDefinition::new("journal");

const CACHE_BYTES: usize = 32 << 20;

pub(crate) enum Ledger {
    Writable(Database),
    ReadOnly(ReadOnlyDatabase),
}

fn builder() -> Builder {
    let mut builder = Builder::new();
    builder.set_cache_size(CACHE_BYTES);
    builder
}

impl Ledger {
    pub(crate) fn in_memory() -> Result<Self> {
        Self::with_tables(builder().create_with_backend(redb::backends::InMemoryBackend::new())?)
    }

    pub(crate) fn create(path: &Path) -> Result<Self> {
        Self::with_tables(builder().create(path)?)
    }

    fn with_tables(database: Database) -> Result<Self> {
        let ledger = Self::Writable(database);
        ledger.write(|tables| {
            tables.open_table(META)?;
            tables.open_table(ROOTS)?;
            tables.open_table(FILES)?;
            tables.open_table(VOLUMES)?;
            tables.open_table(ASSETS)?;
            tables.open_table(HISTORY)?;
            tables.open_table(PENDING)?;
            tables.open_table(DIRTY)?;
            tables.open_table(GRAPHS)?;
            tables.open_table(STEPS)?;
            tables.open_table(JOURNAL)?;
            Ok(())
        })?;
        Ok(ledger)
    }

    pub(crate) fn open(path: &Path) -> Result<Self> {
        Ok(Self::Writable(builder().open(path)?))
    }

    /// Opens the ledger for reading, unless a kill left it for a writer to repair.
    pub(crate) fn open_read_only(path: &Path) -> Result<Option<Self>> {
        match builder().open_read_only(path) {
            Err(DatabaseError::RepairAborted) => Ok(None),
            opened => Ok(Some(Self::ReadOnly(opened?))),
        }
    }

    pub(crate) fn is_writable(&self) -> bool {
        matches!(self, Self::Writable(_))
    }

    /// The ledger as it is now. Later changes do not show in it.
    pub(crate) fn snapshot(&self) -> Result<Snapshot> {
        let tables = match self {
            Self::Writable(database) => database.begin_read()?,
            Self::ReadOnly(database) => database.begin_read()?,
        };
        Ok(Snapshot {
            assets: tables.open_table(ASSETS)?,
            tables,
        })
    }

    /// Makes changes that are all on disk afterwards, or none of them.
    pub(crate) fn write<T>(&self, work: impl FnOnce(&WriteTransaction) -> Result<T>) -> Result<T> {
        let Self::Writable(database) = self else {
            return Err(Error::refused("the store is open for reading only"));
        };
        let tables = database.begin_write()?;
        let result = work(&tables)?;
        tables.commit()?;
        Ok(result)
    }
}

pub(crate) fn put_settings(tables: &WriteTransaction, settings: &Settings) -> Result<()> {
    tables
        .open_table(META)?
        .insert("settings", &*serde_json::to_string(settings)?)?;
    Ok(())
}

pub(crate) fn clear_dirty(tables: &WriteTransaction) -> Result<()> {
    tables.delete_table(STEPS)?;
    tables.open_table(STEPS)?;
    tables.delete_table(DIRTY)?;
    tables.open_table(DIRTY)?;
    Ok(())
}

/// Seconds since 1970.
pub(crate) fn now() -> u64 {
    SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .map_or(0, |since| since.as_secs())
}

pub(crate) struct Snapshot {
    tables: ReadTransaction,
    assets: ReadOnlyTable<&'static str, &'static [u8]>,
}

impl Snapshot {
    pub(crate) fn table<K: Key, V: Value>(
        &self,
        table: TableDefinition<K, V>,
    ) -> Result<ReadOnlyTable<K, V>> {
        Ok(self.tables.open_table(table)?)
    }

    /// A table that is made when it is first written.
    pub(crate) fn optional_table<K: Key, V: Value>(
        &self,
        table: TableDefinition<K, V>,
    ) -> Result<Option<ReadOnlyTable<K, V>>> {
        match self.tables.open_table(table) {
            Err(redb::TableError::TableDoesNotExist(_)) => Ok(None),
            opened => Ok(Some(opened?)),
        }
    }

    pub(crate) fn settings(&self) -> Result<Settings> {
        match self.table(META)?.get("settings")? {
            Some(json) => Ok(serde_json::from_str(json.value())?),
            None => Ok(Settings::default()),
        }
    }

    pub(crate) fn roots(&self) -> Result<Vec<(PathBuf, Root)>> {
        let table = self.table(ROOTS)?;
        let rows = table.iter()?.map(|row| {
            let (path, json) = row?;
            Ok((
                location::path(path.value()),
                serde_json::from_str(json.value())?,
            ))
        });
        rows.collect()
    }

    pub(crate) fn holds(&self, iri: &str) -> Result<bool> {
        Ok(self.assets.get(iri)?.is_some())
    }

    pub(crate) fn record(&self, iri: &str) -> Result<Option<Record>> {
        self.assets
            .get(iri)?
            .map(|bytes| Record::decode(bytes.value()))
            .transpose()
    }

    /// Each asset's IRI and encoded record, in the order of the IRIs.
    pub(crate) fn records(
        &self,
    ) -> Result<impl Iterator<Item = Result<(NamedNode, Vec<u8>)>> + Send + '_> {
        Ok(self.assets.iter()?.map(|row| {
            let (iri, bytes) = row?;
            Ok((
                NamedNode::new_unchecked(iri.value()),
                bytes.value().to_vec(),
            ))
        }))
    }

    /// The members of [`PENDING`], [`DIRTY`] or [`GRAPHS`].
    pub(crate) fn members(&self, set: TableDefinition<&'static str, ()>) -> Result<Vec<NamedNode>> {
        let table = self.table(set)?;
        table
            .iter()?
            .map(|row| Ok(NamedNode::new_unchecked(row?.0.value())))
            .collect()
    }

    /// Visits the rows of a table of paths that are at or under `top`.
    pub(crate) fn under<V: Value + 'static>(
        &self,
        table: TableDefinition<&'static [u8], V>,
        top: &Path,
        mut visit: impl FnMut(&[u8], V::SelfType<'_>),
    ) -> Result<()> {
        let (table, top) = (self.table(table)?, location::bytes(top));
        let folder = [top.strip_suffix(b"/").unwrap_or(top), b"/"].concat();
        if let Some(value) = table.get(top)?.filter(|_| top != folder) {
            visit(top, value.value());
        }
        for row in table.range((Bound::Included(&folder[..]), Bound::Unbounded))? {
            let (path, value) = row?;
            if !path.value().starts_with(&folder) {
                break;
            }
            visit(path.value(), value.value());
        }
        Ok(())
    }
}
