//! What a store remembers of how it was indexed. Both kinds are kept as JSON.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location::Base;
use xmpgraph_asset::source::{Filter, ReadOptions, Shard};
use xmpgraph_convert::view::Mapping;
use xmpgraph_xmp::schema::Registry;

/// The settings that shape the whole graph.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    /// The number of the graph's folder, or 0 while there is none.
    pub generation: u64,
    pub exact: bool,
    pub skipped_namespaces: Vec<String>,
    /// What users' schemas added to the registry, as its table.
    pub schema: String,
}

impl Settings {
    pub(crate) fn mapping(&self) -> Result<Mapping> {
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

/// The settings of one indexed folder or file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Root {
    pub base: Option<Base>,
    pub filter: Filter,
    pub shard: Option<Shard>,
    pub read: ReadOptions,
}
