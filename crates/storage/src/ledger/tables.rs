//! The ledger's tables, in the current format. Paths are keys as their bytes.

use redb::{ReadTransaction, ReadableTable, TableDefinition as Table, WriteTransaction};
use xmpgraph_asset::source::Identity;

use super::Sequence;
use super::fault::{Fault, Outcome};
use crate::folder::FORMAT_VERSION;

/// Single values, under the keys below.
pub(super) const META: Table<&str, &str> = Table::new("meta");
/// The format version of the tables. A ledger without it has version 1.
const VERSION: &str = "version";
/// The number of the last commit.
pub(super) const SEQUENCE: &str = "sequence";
/// The store's [`Settings`](super::Settings), as JSON.
pub(super) const SETTINGS: &str = "settings";
/// Present while a write has not ended.
pub(super) const WRITING: &str = "writing";

/// Each indexed path's [`Root`](super::Root), as JSON.
pub(super) const ROOTS: Table<&[u8], &str> = Table::new("roots");
/// Each file that was read: its stamp then, and its asset's IRI, which is empty if it is no asset.
pub(super) const FILES: Table<&[u8], (u128, &str)> = Table::new("files");
/// The folders where a disk may come and go.
pub(super) const VOLUMES: Table<&[u8], Identity> = Table::new("volumes");
/// Each asset's [`Record`](super::Record).
pub(super) const ASSETS: Table<&str, &[u8]> = Table::new("assets");
/// The last change to each asset there ever was.
pub(super) const HISTORY: Table<&str, HistoryRow<'static>> = Table::new("history");
/// The commit, its time, whether it removed the asset, and the asset's name.
pub(super) type HistoryRow<'a> = (Sequence, u64, bool, &'a [u8]);
/// The assets that have a pending edit.
pub(super) const PENDING: Table<&str, ()> = Table::new("pending");
/// Each graph that was ever loaded: the last commit that changed it, and whether it still exists.
pub(super) const GRAPHS: Table<&str, (Sequence, bool)> = Table::new("graphs");
/// The steps that make each loaded graph, in numbered chunks.
pub(super) const GRAPH_STEPS: Table<(&str, u64), &[u8]> = Table::new("graph steps");
/// Each file that the last write replaced, with its [entries](super::JournalEntry).
pub(super) const JOURNAL: Table<&[u8], &[u8]> = Table::new("journal");
/// By the digest of an endpoint's URL and an asset's IRI: the digest of what was sent, and the path.
pub(super) const PUBLISHED: Table<(u128, &str), (u128, &[u8])> = Table::new("published");

pub(super) fn create(transaction: &WriteTransaction) -> Outcome<()> {
    let version = FORMAT_VERSION.to_string();
    transaction.open_table(META)?.insert(VERSION, &*version)?;
    transaction.open_table(ROOTS)?;
    transaction.open_table(FILES)?;
    transaction.open_table(VOLUMES)?;
    transaction.open_table(ASSETS)?;
    transaction.open_table(HISTORY)?;
    transaction.open_table(PENDING)?;
    transaction.open_table(GRAPHS)?;
    transaction.open_table(GRAPH_STEPS)?;
    transaction.open_table(JOURNAL)?;
    transaction.open_table(PUBLISHED)?;
    Ok(())
}

pub(super) fn version(transaction: &ReadTransaction) -> Outcome<u64> {
    Ok(number(&transaction.open_table(META)?, VERSION)?.unwrap_or(1))
}

/// A value of [`META`] that is a number.
pub(super) fn number(
    meta: &impl ReadableTable<&'static str, &'static str>,
    key: &str,
) -> Outcome<Option<u64>> {
    let number = meta.get(key)?.map(|text| text.value().parse());
    number.transpose().map_err(Fault::damaged)
}
