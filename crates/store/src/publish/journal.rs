//! What this store has sent to an endpoint. It is the only source of removals, which is why no
//! shard removes what another sent.

use std::ops::Bound;
use std::path::PathBuf;

use foldhash::HashMap;
use oxigraph::model::NamedNode;
use redb::{ReadableTable, TableDefinition};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location;
use xmpgraph_remote::Endpoint;
use xxhash_rust::xxh3::xxh3_128;

use crate::ledger::Ledger;

/// By the digest of an endpoint's URL and an asset's IRI: the digest of what was sent, and the path.
const PUBLISHED: TableDefinition<(u128, &str), (u128, &[u8])> = TableDefinition::new("published");

/// The digest of a graph that a request was about to change, and that may hold anything.
pub(super) const IN_DOUBT: u128 = 0;

/// What an endpoint has of one asset.
#[derive(Clone)]
pub(super) struct Entry {
    pub digest: u128,
    pub path: PathBuf,
}

pub(super) struct Journal<'a> {
    ledger: &'a Ledger,
    endpoint: u128,
}

impl<'a> Journal<'a> {
    pub(super) fn new(ledger: &'a Ledger, endpoint: &Endpoint) -> Self {
        let endpoint = xxh3_128(endpoint.url.to_string().as_bytes());
        Self { ledger, endpoint }
    }

    pub(super) fn entries(&self) -> Result<HashMap<NamedNode, Entry>> {
        let mut entries = HashMap::default();
        let Some(table) = self.ledger.snapshot()?.optional_table(PUBLISHED)? else {
            return Ok(entries);
        };
        for row in table.range((Bound::Included((self.endpoint, "")), Bound::Unbounded))? {
            let (key, value) = row?;
            let ((endpoint, iri), (digest, path)) = (key.value(), value.value());
            if endpoint != self.endpoint {
                break;
            }
            let path = location::path(path);
            entries.insert(NamedNode::new_unchecked(iri), Entry { digest, path });
        }
        Ok(entries)
    }

    /// Records these entries together. An asset with none is forgotten.
    pub(super) fn write<'i>(
        &self,
        rows: impl Iterator<Item = (&'i NamedNode, Option<Entry>)>,
    ) -> Result<()> {
        self.ledger.write(|tables| {
            let mut table = tables.open_table(PUBLISHED)?;
            for (iri, entry) in rows {
                let key = (self.endpoint, iri.as_str());
                match entry {
                    Some(entry) => {
                        table.insert(key, (entry.digest, location::bytes(&entry.path)))?
                    }
                    None => table.remove(key)?,
                };
            }
            Ok(())
        })
    }
}
