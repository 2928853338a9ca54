//! Working out what an endpoint lacks, and what it has too much of.

use std::path::{Path, PathBuf};

use foldhash::HashSet;
use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location;
use xmpgraph_storage::ledger::{Root, Snapshot, StoredAsset};
use xxhash_rust::xxh3::xxh3_64;

use super::PublishOptions;
use super::journal::Journal;

#[derive(Default)]
pub(super) struct Plan {
    /// The assets that are new or changed, or whose last request may have failed.
    pub changed: Vec<NamedNode>,
    pub unchanged: HashSet<NamedNode>,
    /// The assets that were sent and are gone, with their paths.
    pub gone: Vec<(NamedNode, PathBuf)>,
    /// The assets that were sent and are now another shard's.
    pub handed_over: Vec<NamedNode>,
    /// How many assets are another shard's to remove, and must not be sent again.
    pub stale: u64,
    seed: u64,
}

impl Plan {
    pub(super) fn new(
        snapshot: &Snapshot,
        journal: &Journal<'_>,
        options: &PublishOptions,
    ) -> Result<Self> {
        // An asset's triples follow from its record and these, so an unchanged one is never mapped.
        let settings = snapshot.settings()?;
        let version = env!("CARGO_PKG_VERSION");
        let shape = (
            version,
            settings.schema,
            settings.skipped_namespaces,
            options.packets,
        );
        let mut shape = serde_json::to_vec(&shape)?;
        if !options.omit.is_empty() {
            shape.extend(format!("{:?}", options.omit).bytes());
        }
        shape.extend(
            options
                .thesaurus
                .iter()
                .flat_map(|it| it.digest().to_le_bytes()),
        );
        let mut plan = Self {
            seed: xxh3_64(&shape),
            ..Self::default()
        };
        let (mut sent, roots) = (journal.entries()?, snapshot.roots()?);
        let is_foreign = |iri: &NamedNode, path: &Path| {
            roots.iter().any(|root| is_another_shards(iri, path, root))
        };
        let exists = |path: &Path| path.try_exists().unwrap_or(true);
        for stored in snapshot.stored_assets()? {
            let stored = stored?;
            let iri = stored.iri.clone();
            match sent.remove(&iri) {
                // Indexing a share leaves the rest as it was, so this record has outlived its file.
                Some(entry) if is_foreign(&iri, &entry.path) && !exists(&entry.path) => {
                    plan.stale += 1;
                }
                Some(entry) if entry.digest == plan.digest(&stored) => {
                    plan.unchanged.insert(iri);
                }
                _ => plan.changed.push(iri),
            }
        }
        for (iri, entry) in sent {
            if is_foreign(&iri, &entry.path) && exists(&entry.path) {
                plan.handed_over.push(iri);
            } else {
                plan.gone.push((iri, entry.path));
            }
        }
        plan.gone.sort();
        Ok(plan)
    }

    /// The digest of an asset's record. It is never that of a graph in doubt.
    pub(super) fn digest(&self, stored: &StoredAsset) -> u128 {
        stored.digest(self.seed) | 1
    }
}

/// Whether an asset is outside the share that its folder was last indexed with.
fn is_another_shards(iri: &NamedNode, path: &Path, (folder, root): &(PathBuf, Root)) -> bool {
    let name = match path.strip_prefix(folder) {
        Ok(name) if name.as_os_str().is_empty() => path.file_name().map(Path::new),
        name => name.ok(),
    };
    name.zip(root.shard).is_some_and(|(name, shard)| {
        !shard.holds(name) && location::asset_iri(root.base.as_ref(), path, name) == *iri
    })
}
