//! Changing assets, file stamps and loaded graphs in one numbered transaction.

use std::path::PathBuf;
use std::time::{SystemTime, UNIX_EPOCH};

use oxigraph::model::NamedNode;
use redb::{ReadableTable, WriteTransaction};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location;

use super::fault::Outcome;
use super::tables::{self, ASSETS, FILES, HISTORY, META, PENDING, SEQUENCE};
use super::{KnownFile, Ledger, Record, Step, encoding, loaded};

/// The number of a commit. The first is 1, and an empty ledger is at 0.
pub type Sequence = u64;

/// Changes that reach the ledger together or not at all.
#[derive(Default)]
pub struct Commit<'a> {
    /// The assets to add or replace.
    pub puts: Vec<Put>,
    /// The assets to drop.
    pub removals: Vec<NamedNode>,
    /// A removal passes over an asset that a commit after this one has changed. One index is many
    /// commits, and in an earlier one another file may have taken the IRI over.
    pub removals_as_of: Sequence,
    /// Files with their new stamp and asset, or with nothing to forget them.
    pub files: Vec<(PathBuf, Option<KnownFile>)>,
    /// Changes to the loaded graphs.
    pub steps: &'a [Step],
}

/// An asset's record, encoded and ready to be stored.
pub struct Put {
    pub iri: NamedNode,
    name: PathBuf,
    record: Vec<u8>,
    is_pending: bool,
}

impl Put {
    pub fn new(iri: NamedNode, record: &Record) -> Result<Self> {
        Ok(Self {
            iri,
            name: record.name(),
            record: encoding::encode(record)?,
            is_pending: record.edit.is_some(),
        })
    }

    /// The bytes of the encoded record.
    pub fn size(&self) -> usize {
        self.record.len()
    }
}

/// What a [`Commit`] did.
pub struct Committed {
    /// The ledger's sequence number now. A commit of file stamps alone leaves it as it was.
    pub sequence: Sequence,
    /// For each put, whether the ledger had no such asset.
    pub is_new: Vec<bool>,
    /// The removals that dropped an asset.
    pub removed: Vec<NamedNode>,
}

impl Ledger {
    /// Stores a commit. The derived indexes are then behind, until they are told of it.
    pub fn commit(&self, commit: &Commit<'_>) -> Result<Committed> {
        self.write(|transaction| commit.apply(transaction))
    }

    /// Stores several commits, all or none. Only one of them is in memory at a time.
    pub fn commit_all<'a>(
        &self,
        mut commits: impl Iterator<Item = Result<Commit<'a>>>,
    ) -> Result<()> {
        self.write(|transaction| commits.try_for_each(|it| it?.apply(transaction).map(drop)))
    }
}

impl Commit<'_> {
    fn apply(&self, transaction: &WriteTransaction) -> Outcome<Committed> {
        let mut meta = transaction.open_table(META)?;
        let last = tables::number(&meta, SEQUENCE)?.unwrap_or(0);
        let mut done = self.change_assets(transaction, last + 1)?;
        loaded::append(transaction, self.steps, last + 1)?;
        let mut files = transaction.open_table(FILES)?;
        for (path, known) in &self.files {
            match known {
                Some(known) => files.insert(location::bytes(path), (known.stamp, &*known.iri))?,
                None => files.remove(location::bytes(path))?,
            };
        }
        if self.puts.is_empty() && done.removed.is_empty() && self.steps.is_empty() {
            done.sequence = last;
        } else {
            meta.insert(SEQUENCE, &*done.sequence.to_string())?;
        }
        Ok(done)
    }

    fn change_assets(
        &self,
        transaction: &WriteTransaction,
        sequence: Sequence,
    ) -> Outcome<Committed> {
        let mut assets = transaction.open_table(ASSETS)?;
        let mut history = transaction.open_table(HISTORY)?;
        let mut pending = transaction.open_table(PENDING)?;
        let (now, mut is_new, mut removed) = (now(), Vec::new(), Vec::new());
        for put in &self.puts {
            let key = put.iri.as_str();
            let was_there = assets.insert(key, &*put.record)?.is_some();
            history.insert(key, (sequence, now, false, location::bytes(&put.name)))?;
            if put.is_pending {
                pending.insert(key, ())?;
            } else if was_there {
                pending.remove(key)?;
            }
            is_new.push(!was_there);
        }
        for iri in &self.removals {
            let key = iri.as_str();
            let name = history.get(key)?.and_then(|row| {
                let (changed, _, _, name) = row.value();
                (changed <= self.removals_as_of).then(|| name.to_vec())
            });
            if let Some(name) = name
                && assets.remove(key)?.is_some()
            {
                pending.remove(key)?;
                history.insert(key, (sequence, now, true, &*name))?;
                removed.push(iri.clone());
            }
        }
        Ok(Committed {
            sequence,
            is_new,
            removed,
        })
    }
}

/// Seconds since 1970.
pub(super) fn now() -> u64 {
    SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .map_or(0, |since| since.as_secs())
}
