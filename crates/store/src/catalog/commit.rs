//! Changing assets in the ledger and the graph together.

use std::cell::OnceCell;
use std::path::PathBuf;

use oxigraph::model::NamedNode;
use oxigraph::store::Store;
use redb::{ReadableTable, ReadableTableMetadata, WriteTransaction};
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::{location, parallel};
use xmpgraph_convert::view::Mapping;

use super::Catalog;
use crate::graph::loader::{self, Loader};
use crate::graph::{self, Difference, Target};
use crate::ledger::record::Record;
use crate::ledger::steps;
use crate::ledger::{self, ASSETS, DIRTY, FILES, HISTORY, PENDING};

/// Changes that are committed together.
#[derive(Default)]
pub(crate) struct Batch {
    puts: Vec<Put>,
    /// The assets to drop.
    pub removals: Vec<NamedNode>,
    /// Files with their new stamp and asset, or with nothing to forget them.
    pub files: Vec<(PathBuf, Option<(u128, String)>)>,
    weight: usize,
}

/// An asset, ready to be stored.
struct Put {
    iri: NamedNode,
    name: PathBuf,
    record: Vec<u8>,
    is_pending: bool,
    target: Target,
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
        let quads = mapping.quads(asset);
        let (size, target) = match old {
            None => (quads.len(), Target::Replace(asset.iri.clone(), quads)),
            Some(old) => {
                let difference = Difference::between(mapping.quads(old), quads);
                (difference.size(), Target::Changed(difference))
            }
        };
        self.put_record(&asset.iri, record, target, size)
    }

    /// Adds a record, with a target that holds `size` quads.
    pub(super) fn put_record(
        &mut self,
        iri: &NamedNode,
        record: &Record,
        target: Target,
        size: usize,
    ) -> Result<()> {
        let encoded = record.encode()?;
        // A record of long values counts for the memory that it takes, however few its quads.
        self.weight += size.max(encoded.len() / 64);
        self.puts.push(Put {
            iri: iri.clone(),
            name: record.name(),
            record: encoded,
            is_pending: record.edit.is_some(),
            target,
        });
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
        self.weight + self.files.len() + self.removals.len() * 100 >= loader::BATCH
    }

    /// Writes the ledger's part, and gives the graph's.
    pub(super) fn record(self, tables: &WriteTransaction) -> Result<Vec<Target>> {
        let mut assets = tables.open_table(ASSETS)?;
        let mut history = tables.open_table(HISTORY)?;
        let mut pending = tables.open_table(PENDING)?;
        let mut dirty = tables.open_table(DIRTY)?;
        let mut files = tables.open_table(FILES)?;
        let (now, mut targets) = (ledger::now(), Vec::new());
        for Put {
            iri,
            name,
            record,
            is_pending,
            target,
        } in self.puts
        {
            let key = iri.as_str();
            let is_new = assets.insert(key, &*record)?.is_none();
            history.insert(key, (now, false, location::bytes(&name)))?;
            if is_pending {
                pending.insert(key, ())?;
            } else if !is_new {
                pending.remove(key)?;
            }
            dirty.insert(key, ())?;
            targets.push(match target {
                Target::Replace(_, quads) if is_new => Target::New(quads),
                target => target,
            });
        }
        for iri in self.removals {
            let key = iri.as_str();
            // Another file may have taken the IRI over since the marks were cleared.
            if dirty.insert(key, ())?.is_some() || assets.remove(key)?.is_none() {
                continue;
            }
            pending.remove(key)?;
            let name = history
                .get(key)?
                .map(|row| row.value().2.to_vec())
                .unwrap_or_default();
            history.insert(key, (now, true, &*name))?;
            targets.push(Target::Replace(iri, Vec::new()));
        }
        for (path, row) in self.files {
            match row {
                Some((stamp, iri)) => files.insert(location::bytes(&path), (stamp, &*iri))?,
                None => files.remove(location::bytes(&path))?,
            };
        }
        Ok(targets)
    }
}

/// Takes batches into the ledger at once, and into the graph by the end of [`Catalog::commit`].
pub(crate) struct Intake<'a> {
    catalog: &'a Catalog,
    /// The graph, once an asset has changed.
    store: &'a OnceCell<Store>,
    loader: Option<Loader<'a>>,
    new_assets: u64,
}

impl Intake<'_> {
    pub(crate) fn take(&mut self, batch: Batch) -> Result<()> {
        let touches_assets = !batch.puts.is_empty() || !batch.removals.is_empty();
        if !touches_assets && batch.files.is_empty() {
            return Ok(());
        }
        let targets = self.catalog.ledger.write(|tables| batch.record(tables))?;
        if touches_assets {
            self.follow(targets)
        } else {
            Ok(())
        }
    }

    fn follow(&mut self, targets: Vec<Target>) -> Result<()> {
        let store = self.catalog.graph()?;
        let loader = self.loader.get_or_insert_with(|| {
            Loader::new(
                self.store.get_or_init(|| store),
                self.catalog.disk.is_some(),
            )
        });
        self.new_assets += targets
            .iter()
            .filter(|it| matches!(it, Target::New(_)))
            .count() as u64;
        graph::synchronize(loader, targets, self.catalog.mapping().exact)
    }

    fn finish(self) -> Result<()> {
        let (Some(loader), catalog) = (self.loader, self.catalog) else {
            return Ok(());
        };
        let store = loader.store();
        let is_scattered = loader.finish()?;
        catalog.flush(store)?;
        catalog.ledger.write(ledger::clear_dirty)?;
        // Merging costs as much as the whole graph, so a small addition leaves it to RocksDB.
        let assets = catalog.ledger.snapshot()?.table(ASSETS)?.len()?;
        if is_scattered && self.new_assets >= assets / 4 {
            graph::optimize(store)?;
        }
        Ok(())
    }
}

impl Catalog {
    /// Commits the batches that `work` hands in. The caller holds the [turn](Self::turn).
    pub(crate) fn commit<T>(&self, work: impl FnOnce(&mut Intake<'_>) -> Result<T>) -> Result<T> {
        let store = OnceCell::new();
        let mut intake = Intake {
            catalog: self,
            store: &store,
            loader: None,
            new_assets: 0,
        };
        let result = work(&mut intake)?;
        intake.finish().map(|()| result)
    }

    /// Brings the graph into line with the assets that are marked dirty.
    pub(super) fn recover(&self) -> Result<()> {
        let snapshot = self.ledger.snapshot()?;
        let dirty = snapshot.members(DIRTY)?;
        if dirty.is_empty() {
            return Ok(());
        }
        let (mapping, store) = (self.mapping(), self.graph()?);
        steps::retake(&snapshot, &store)?;
        let target = |iri: &NamedNode| {
            let Some(record) = snapshot.record(iri.as_str())? else {
                return Ok(Target::Replace(iri.clone(), Vec::new()));
            };
            let quads = mapping.quads(&record.asset(iri.clone())?);
            let mut held = store.quads_for_pattern(Some(iri.into()), None, None, None);
            Ok(match held.next() {
                None => Target::New(quads),
                Some(_) => Target::Replace(iri.clone(), quads),
            })
        };
        self.commit(|intake| {
            dirty.chunks(1000).try_for_each(|chunk| {
                let targets = parallel::collect(chunk.iter(), target)?;
                intake.follow(targets.into_iter().collect::<Result<_>>()?)
            })
        })
    }

    pub(crate) fn flush(&self, store: &Store) -> Result<()> {
        if self.disk.is_some() {
            graph::flush(store)
        } else {
            Ok(())
        }
    }
}
