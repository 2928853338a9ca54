//! Reading assets and their history.

use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oxigraph::model::NamedNode;
use redb::{ReadOnlyTable, ReadTransaction, ReadableTable, ReadableTableMetadata};
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location;

use super::fault::{Outcome, in_ledger};
use super::tables::{self, ASSETS, GRAPHS, HISTORY, HistoryRow, META, PENDING, SEQUENCE};
use super::{Omissions, Record, Sequence, StoredAsset, encoding};

/// The ledger as it was at one moment. It is cheap to make, and threads may share it.
///
/// While it lasts, the ledger cannot reuse the space that later commits free.
pub struct Snapshot {
    transaction: ReadTransaction,
    assets: ReadOnlyTable<&'static str, &'static [u8]>,
    pub(super) path: Arc<Path>,
    pub(super) omissions: Omissions,
}

/// The last change to an asset, which may have been its removal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Revision {
    /// The asset.
    pub iri: NamedNode,
    /// Its path under the folder that was indexed.
    pub name: PathBuf,
    /// When the catalog took the change in, in seconds since 1970.
    pub time: u64,
    /// Whether the asset is gone.
    pub is_deleted: bool,
}

impl Revision {
    fn new(iri: &str, (_, time, is_deleted, name): HistoryRow<'_>) -> Self {
        Self {
            iri: NamedNode::new_unchecked(iri),
            name: location::path(name),
            time,
            is_deleted,
        }
    }
}

/// What the commits after some sequence number added, changed or removed.
#[derive(Debug, Default, PartialEq)]
pub struct Changes {
    pub assets: Vec<NamedNode>,
    pub loaded_graphs: Vec<NamedNode>,
}

impl Snapshot {
    pub(super) fn new(
        transaction: ReadTransaction,
        path: Arc<Path>,
        omissions: Omissions,
    ) -> Outcome<Self> {
        Ok(Self {
            assets: transaction.open_table(ASSETS)?,
            transaction,
            path,
            omissions,
        })
    }

    pub(super) fn read<T>(&self, work: impl FnOnce(&ReadTransaction) -> Outcome<T>) -> Result<T> {
        in_ledger(&self.path, || work(&self.transaction))
    }

    /// The number of the last commit.
    pub fn sequence(&self) -> Result<Sequence> {
        self.read(|it| Ok(tables::number(&it.open_table(META)?, SEQUENCE)?.unwrap_or(0)))
    }

    /// What an index whose cursor is at `cursor` has missed, in the order of the IRIs. Unless that
    /// is nothing, this reads one short row for each asset.
    pub fn changes_since(&self, cursor: Sequence) -> Result<Changes> {
        let mut changes = Changes::default();
        if cursor >= self.sequence()? {
            return Ok(changes);
        }
        self.read(|transaction| {
            for row in transaction.open_table(HISTORY)?.iter()? {
                let (iri, row) = row?;
                if row.value().0 > cursor {
                    changes.assets.push(NamedNode::new_unchecked(iri.value()));
                }
            }
            for row in transaction.open_table(GRAPHS)?.iter()? {
                let (name, row) = row?;
                if row.value().0 > cursor {
                    let name = NamedNode::new_unchecked(name.value());
                    changes.loaded_graphs.push(name);
                }
            }
            Ok(changes)
        })
    }

    pub fn asset_count(&self) -> Result<u64> {
        self.read(|_| Ok(self.assets.len()?))
    }

    /// Whether an asset has this IRI.
    pub fn holds(&self, iri: &str) -> Result<bool> {
        self.read(|_| Ok(self.assets.get(iri)?.is_some()))
    }

    pub fn record(&self, iri: &str) -> Result<Option<Record>> {
        self.read(|_| {
            let bytes = self.assets.get(iri)?;
            bytes.map(|it| encoding::decode(it.value())).transpose()
        })
    }

    /// The asset with this IRI, with its pending edit applied.
    pub fn asset(&self, iri: &NamedNode) -> Result<Option<Asset>> {
        self.stored_asset(iri)?.map(|it| it.asset()).transpose()
    }

    pub fn stored_asset(&self, iri: &NamedNode) -> Result<Option<StoredAsset>> {
        self.read(|_| {
            let bytes = self.assets.get(iri.as_str())?;
            Ok(bytes.map(|it| StoredAsset::new(iri.as_str(), it.value(), self)))
        })
    }

    /// Every asset in the order of the IRIs, not yet decoded, so that workers can do that.
    pub fn stored_assets(&self) -> Result<impl Iterator<Item = Result<StoredAsset>> + Send + '_> {
        let mut rows = self.read(|_| Ok(self.assets.iter()?))?;
        Ok(std::iter::from_fn(move || {
            let next = self.read(|_| {
                let row = rows.next().transpose()?;
                Ok(row.map(|(iri, it)| StoredAsset::new(iri.value(), it.value(), self)))
            });
            next.transpose()
        }))
    }

    /// Like [`stored_assets`](Self::stored_assets), or else only some, in their own order.
    pub fn chosen_assets<'a>(
        &'a self,
        only: Option<&'a [NamedNode]>,
    ) -> Result<Box<dyn Iterator<Item = Result<StoredAsset>> + Send + 'a>> {
        Ok(match only {
            Some(iris) => Box::new(
                iris.iter()
                    .filter_map(|it| self.stored_asset(it).transpose()),
            ),
            None => Box::new(self.stored_assets()?),
        })
    }

    /// The assets that have a pending edit, in the order of their IRIs.
    pub fn pending(&self) -> Result<Vec<NamedNode>> {
        self.read(|transaction| {
            let table = transaction.open_table(PENDING)?;
            let rows = table.iter()?;
            rows.map(|row| Ok(NamedNode::new_unchecked(row?.0.value())))
                .collect()
        })
    }

    pub fn pending_count(&self) -> Result<u64> {
        self.read(|it| Ok(it.open_table(PENDING)?.len()?))
    }

    pub fn is_pending(&self, iri: &str) -> Result<bool> {
        self.read(|it| Ok(it.open_table(PENDING)?.get(iri)?.is_some()))
    }

    /// The last change to the asset with this IRI, if there ever was one.
    pub fn revision(&self, iri: &str) -> Result<Option<Revision>> {
        self.read(|transaction| {
            let history = transaction.open_table(HISTORY)?;
            Ok(history.get(iri)?.map(|row| Revision::new(iri, row.value())))
        })
    }

    /// Visits the last change to each asset whose IRI sorts after `after`, in that order, for as
    /// long as `visit` returns true.
    pub fn revisions(&self, after: &str, mut visit: impl FnMut(Revision) -> bool) -> Result<()> {
        self.read(|transaction| {
            let history = transaction.open_table(HISTORY)?;
            for row in history.range((Bound::Excluded(after), Bound::Unbounded))? {
                let (iri, row) = row?;
                if !visit(Revision::new(iri.value(), row.value())) {
                    break;
                }
            }
            Ok(())
        })
    }
}
