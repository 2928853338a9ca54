//! What a store remembers of how it was indexed. Both kinds are kept as JSON.

use std::borrow::Cow;

use redb::{ReadableTable, WriteTransaction};
use serde::{Deserialize, Serialize};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location::Base;
use xmpgraph_asset::source::{Filter, ReadOptions, Shard};
use xmpgraph_convert::view::Mapping;
use xmpgraph_xmp::schema::Registry;

use super::fault::Outcome;
use super::tables::{META, SETTINGS};
use super::{Ledger, Snapshot};

/// The settings of the whole store. A field that format 1 lacks has its default in an upgraded
/// store, and what [`for_new_store`](Self::for_new_store) gives it in a new one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// The number of the graph's folder, or 0 while there is none.
    pub generation: u64,
    pub exact: bool,
    pub skipped_namespaces: Vec<String>,
    /// What users' schemas added to the registry, as its table.
    pub schema: String,
    /// Whether native blocks are read. An upgraded store reads none until its owner has chosen.
    pub native: Option<bool>,
    /// The `file:` URL of the store's own folder when it was last changed. Format 1 has none.
    pub home: String,
}

impl Settings {
    pub fn for_new_store() -> Self {
        Self {
            native: Some(true),
            ..Self::default()
        }
    }

    /// How the files under an indexed path are read.
    pub fn read_options(&self, root: &Root) -> ReadOptions {
        let mut read = root.read.clone();
        // Only "on" is spelled out, so that an upgraded store's files keep their stamps.
        read.native = self.native.filter(|is_on| *is_on);
        read
    }

    /// How assets become triples under these settings.
    pub fn mapping(&self) -> Result<Mapping> {
        let mut registry = Cow::Borrowed(Registry::standard());
        if !self.schema.is_empty() {
            registry
                .to_mut()
                .extend_from_table(&self.schema)
                .map_err(Error::storage)?;
        }
        Ok(Mapping {
            registry,
            exact: self.exact,
            skipped: self.skipped_namespaces.clone(),
        })
    }
}

impl Snapshot {
    pub fn settings(&self) -> Result<Settings> {
        self.read(
            |transaction| match transaction.open_table(META)?.get(SETTINGS)? {
                Some(json) => Ok(serde_json::from_str(json.value())?),
                None => Ok(Settings::default()),
            },
        )
    }
}

impl Ledger {
    /// Stores the settings. If they change the mapping, the caller has built a graph to match.
    pub fn set_settings(&self, settings: &Settings) -> Result<()> {
        self.write(|transaction| put(transaction, settings))
    }
}

pub(super) fn put(transaction: &WriteTransaction, settings: &Settings) -> Outcome<()> {
    let json = serde_json::to_string(settings)?;
    transaction.open_table(META)?.insert(SETTINGS, &*json)?;
    Ok(())
}

/// The settings of one indexed folder or file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Root {
    pub base: Option<Base>,
    pub filter: Filter,
    pub shard: Option<Shard>,
    pub read: ReadOptions,
}
