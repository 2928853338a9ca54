//! The choices of an index, and how they join the ones that a store remembers.

use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location::Base;
use xmpgraph_asset::source::{Filter, ReadOptions, Shard};
use xmpgraph_storage::ledger::{Root, Settings};
use xmpgraph_validate::Schema;
use xmpgraph_xmp::schema::Registry;

/// How to index. The store remembers each choice but `force` and `read.strict`, and a choice that
/// is not made keeps what the store remembers.
///
/// ```
/// use xmpgraph_store::{Catalog, IndexOptions};
///
/// let (catalog, folder) = (Catalog::in_memory()?, tempfile::tempdir()?);
/// let mut options = IndexOptions::default();
/// options.exact = Some(true);
/// catalog.index(&[folder.path().into()], &options, &())?;
/// catalog.index(&[], &IndexOptions::default(), &())?;
/// assert!(catalog.status()?.exact);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
#[non_exhaustive]
pub struct IndexOptions {
    /// Whether to keep the exact view, in a named graph for each asset.
    pub exact: Option<bool>,
    /// The namespaces, by prefix or URI, to leave out of the graph. Packets stay whole.
    pub skipped_namespaces: Option<Vec<String>>,
    /// Schemas to add to the registry.
    pub schemas: Vec<Schema>,
    /// What the IRIs of these paths' assets start with.
    pub base: Option<Base>,
    /// Which of these paths' files to read.
    pub filter: Filter,
    /// The share of these paths' files to take.
    pub shard: Option<Shard>,
    /// How to read these paths' files.
    pub read: ReadOptions,
    /// Forget the base, filter, shard and reading options that these paths had.
    pub reset: bool,
    /// Read every file, changed or not.
    pub force: bool,
}

impl IndexOptions {
    pub(super) fn settings(&self, old: &Settings) -> Result<Settings> {
        let mut settings = old.clone();
        settings.exact = self.exact.unwrap_or(old.exact);
        let mut registry = old.mapping()?.registry;
        if !self.schemas.is_empty() {
            for schema in &self.schemas {
                schema.add_to(registry.to_mut());
            }
            settings.schema = registry.to_table();
        }
        if let Some(names) = &self.skipped_namespaces {
            let namespaces = names.iter().map(|name| namespace(name, &registry));
            settings.skipped_namespaces = namespaces.collect::<Result<_>>()?;
        }
        Ok(settings)
    }

    pub(super) fn root(&self, old: Option<&Root>) -> Root {
        let old = old.filter(|_| !self.reset).cloned().unwrap_or_default();
        Root {
            base: self.base.clone().or(old.base),
            filter: self.filter.or(old.filter),
            shard: self.shard.or(old.shard),
            read: self.read.or(&old.read),
        }
    }
}

fn namespace(name: &str, registry: &Registry) -> Result<String> {
    match registry.namespace(name.trim_end_matches(':')) {
        Some(namespace) => Ok(namespace.to_owned()),
        None if name.trim_end_matches(':').contains(':') => Ok(name.to_owned()),
        None => Err(Error::refused(format!(
            "{name:?} is not a known prefix; give the namespace's URI"
        ))),
    }
}
