//! The ledger of format 1, and how it becomes a current one.
//!
//! The types and tables here describe bytes that are on users' disks. Never change them, and never
//! let them embed a type from elsewhere. Only the conversions at the end follow today's types.

use oxigraph::model::NamedNode;
use redb::{Key, ReadableTable, TableDefinition as Table, Value};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location::Base;
use xmpgraph_asset::source::{Filter, ReadOptions};
use xmpgraph_asset::write::content::Parts;

use super::encoding::encode;
use super::fault::{Fault, Outcome, in_ledger};
use super::packed::Packed;
use super::record::StoredWarning;
use super::{Ledger, Step, tables};

const META: Table<&str, &str> = Table::new("meta");
const ROOTS: Table<&[u8], &str> = Table::new("roots");
const FILES: Table<&[u8], (u128, &str)> = Table::new("files");
const VOLUMES: Table<&[u8], (u64, u64)> = Table::new("volumes");
const ASSETS: Table<&str, &[u8]> = Table::new("assets");
const HISTORY: Table<&str, (u64, bool, &[u8])> = Table::new("history");
const PENDING: Table<&str, ()> = Table::new("pending");
/// The names of the loaded graphs. Their triples are only in Oxigraph's folder.
const GRAPHS: Table<&str, ()> = Table::new("graphs");
/// The steps in those graphs that a kill may have kept from Oxigraph, as text.
const STEPS: Table<u64, &str> = Table::new("steps");
const JOURNAL: Table<&[u8], &[u8]> = Table::new("journal");
/// It was made by the first `publish`.
const PUBLISHED: Table<(u128, &str), (u128, &[u8])> = Table::new("published");

#[derive(Deserialize)]
struct Record {
    path: Vec<u8>,
    name: Vec<u8>,
    media_type: String,
    size: u64,
    sidecars: Vec<Vec<u8>>,
    warnings: Vec<Warning>,
    packet: String,
    edit: Option<Edit>,
}

#[derive(Deserialize)]
struct Warning {
    kind: String,
    message: String,
    clause: Option<String>,
    is_lossy: bool,
    sidecar: Option<usize>,
}

#[derive(Deserialize)]
struct Edit {
    before: String,
    after: String,
}

#[derive(Deserialize)]
struct JournalEntry {
    asset: Vec<u8>,
    old: Vec<Vec<u8>>,
    new: u128,
    edit: Option<Edit>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Settings {
    generation: u64,
    exact: bool,
    skipped_namespaces: Vec<String>,
    schema: String,
}

#[derive(Deserialize)]
struct Root {
    base: Option<String>,
    filter: Globs,
    shard: Option<Shard>,
    read: Reading,
}

#[derive(Deserialize)]
struct Globs {
    include: Vec<String>,
    exclude: Vec<String>,
}

#[derive(Deserialize)]
struct Shard {
    number: u64,
    count: u64,
}

#[derive(Deserialize)]
struct Reading {
    scan: bool,
    no_sidecars: bool,
    max_packet_size: Option<usize>,
    max_inflated_size: Option<usize>,
    max_depth: Option<usize>,
    max_entity_expansion: Option<usize>,
}

/// Records and journal entries are LZ4 over postcard.
fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Outcome<T> {
    let plain = lz4_flex::decompress_size_prepended(bytes)?;
    Ok(postcard::from_bytes(&plain)?)
}

fn decode_step(line: &str) -> Outcome<Step> {
    let step = match line.split_once(' ') {
        Some(("insert", quad)) => quad.parse().map(Step::Insert),
        Some(("remove", quad)) => quad.parse().map(Step::Remove),
        Some(("create", name)) => name.parse().map(Step::Create),
        Some(("clear", name)) => name.parse().map(Step::Clear),
        Some(("drop", name)) => name.parse().map(Step::Drop),
        _ => return Err(Fault::damaged(format!("unknown step {line:?}"))),
    };
    step.map_err(Fault::damaged)
}

/// A ledger whose [version](Ledger::version) is 1. Nothing here changes it.
pub struct LedgerV1<'a>(pub &'a Ledger);

impl LedgerV1<'_> {
    /// Fills a new ledger with all that this one holds, as its first commit.
    pub fn copy_to(&self, new: &Ledger) -> Result<()> {
        new.write(|new| {
            self.copy(FILES, new.open_table(tables::FILES)?)?;
            self.copy(VOLUMES, new.open_table(tables::VOLUMES)?)?;
            self.copy(PENDING, new.open_table(tables::PENDING)?)?;
            self.copy(PUBLISHED, new.open_table(tables::PUBLISHED)?)?;
            let mut table = new.open_table(tables::ROOTS)?;
            self.each(ROOTS, |path, json| {
                table.insert(path, &*self.read(|| root(json))?)?;
                Ok(())
            })?;
            let mut table = new.open_table(tables::ASSETS)?;
            self.each(ASSETS, |iri, bytes| {
                table.insert(iri, &*self.read(|| record(bytes))?)?;
                Ok(())
            })?;
            let mut table = new.open_table(tables::JOURNAL)?;
            self.each(JOURNAL, |file, bytes| {
                table.insert(file, &*self.read(|| journal_entries(bytes))?)?;
                Ok(())
            })?;
            let mut table = new.open_table(tables::HISTORY)?;
            self.each(HISTORY, |iri, (time, is_deleted, name)| {
                table.insert(iri, (1, time, is_deleted, name))?;
                Ok(())
            })?;
            let mut table = new.open_table(tables::META)?;
            table.insert(tables::SEQUENCE, "1")?;
            table.insert(tables::SETTINGS, &*self.read(|| settings("{}"))?)?;
            self.each(META, |key, value| {
                match key {
                    "settings" => {
                        table.insert(tables::SETTINGS, &*self.read(|| settings(value))?)?
                    }
                    "writing" => table.insert(tables::WRITING, "")?,
                    _ => None,
                };
                Ok(())
            })
        })
    }

    /// The names of the loaded graphs.
    pub fn loaded_graphs(&self) -> Result<Vec<NamedNode>> {
        let mut names = Vec::new();
        self.read(|| {
            self.each(GRAPHS, |name, ()| {
                names.push(NamedNode::new_unchecked(name));
                Ok(())
            })
        })?;
        Ok(names)
    }

    /// The steps that the loaded graphs may not have taken yet.
    pub fn unfinished_steps(&self) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        self.read(|| {
            self.each(STEPS, |_, line| {
                steps.push(decode_step(line)?);
                Ok(())
            })
        })?;
        Ok(steps)
    }

    /// Names this ledger in a fault, and not the one that is being written.
    fn read<T>(&self, work: impl FnOnce() -> Outcome<T>) -> Result<T> {
        in_ledger(&self.0.path, work)
    }

    /// Visits the rows of a table. One that was never made has none.
    fn each<K: Key + 'static, V: Value + 'static>(
        &self,
        table: Table<K, V>,
        mut visit: impl FnMut(K::SelfType<'_>, V::SelfType<'_>) -> Outcome<()>,
    ) -> Outcome<()> {
        let table = self.read(|| match self.0.begin_read()?.open_table(table) {
            Err(redb::TableError::TableDoesNotExist(_)) => Ok(None),
            opened => Ok(Some(opened?)),
        })?;
        if let Some(table) = table {
            let mut rows = self.read(|| Ok(table.iter()?))?;
            while let Some((key, value)) = self.read(|| Ok(rows.next().transpose()?))? {
                visit(key.value(), value.value())?;
            }
        }
        Ok(())
    }

    /// Copies a table whose layout has not changed.
    fn copy<K: Key + 'static, V: Value + 'static>(
        &self,
        from: Table<K, V>,
        mut to: redb::Table<'_, K, V>,
    ) -> Outcome<()> {
        self.each(from, |key, value| {
            to.insert(key, value)?;
            Ok(())
        })
    }
}

// The conversions. A field that format 1 lacks gets its default.

#[allow(clippy::needless_update)]
fn record(bytes: &[u8]) -> Outcome<Vec<u8>> {
    let old: Record = decode(bytes)?;
    let warnings = old.warnings.into_iter().map(|old| StoredWarning {
        kind: old.kind,
        message: old.message,
        clause: old.clause,
        is_lossy: old.is_lossy,
        sidecar: old.sidecar,
    });
    Ok(encode(&super::Record {
        path: old.path,
        name: old.name,
        media_type: old.media_type,
        size: old.size,
        sidecars: old.sidecars,
        warnings: warnings.collect(),
        packet: Packed::from_xml(&old.packet),
        edit: old.edit.map(edit),
        ..Default::default()
    })?)
}

#[allow(clippy::needless_update)]
fn edit(old: Edit) -> super::StoredEdit {
    super::StoredEdit {
        before: Packed::from_xml(&old.before),
        after: Packed::from_xml(&old.after),
        ..Default::default()
    }
}

#[allow(clippy::needless_update)]
fn journal_entries(bytes: &[u8]) -> Outcome<Vec<u8>> {
    let entries = decode::<Vec<JournalEntry>>(bytes)?.into_iter();
    let entries = entries.map(|old| super::JournalEntry {
        asset: old.asset,
        old: Parts(old.old),
        new: old.new,
        edit: old.edit.map(edit),
        ..Default::default()
    });
    Ok(encode(&entries.collect::<Vec<_>>())?)
}

#[allow(clippy::needless_update)]
fn settings(json: &str) -> Outcome<String> {
    let old: Settings = serde_json::from_str(json)?;
    Ok(serde_json::to_string(&super::Settings {
        generation: old.generation,
        exact: old.exact,
        skipped_namespaces: old.skipped_namespaces,
        schema: old.schema,
        ..Default::default()
    })?)
}

fn root(json: &str) -> Outcome<String> {
    let old: Root = serde_json::from_str(json)?;
    let mut filter = Filter::default();
    (filter.include, filter.exclude) = (old.filter.include, old.filter.exclude);
    let mut read = ReadOptions::default();
    (read.scan, read.no_sidecars) = (old.read.scan, old.read.no_sidecars);
    read.max_packet_size = old.read.max_packet_size;
    read.max_inflated_size = old.read.max_inflated_size;
    read.max_depth = old.read.max_depth;
    read.max_entity_expansion = old.read.max_entity_expansion;
    let shard = old.shard.map(|it| format!("{}/{}", it.number, it.count));
    Ok(serde_json::to_string(&super::Root {
        base: old.base.as_deref().map(Base::new).transpose()?,
        filter,
        shard: shard.map(|it| it.parse()).transpose()?,
        read,
    })?)
}
