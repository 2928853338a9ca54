//! What this store has sent to an endpoint. It is the only source of removals, which is why no
//! shard removes what another sent.

use foldhash::HashMap;
use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;
use xmpgraph_remote::Endpoint;
use xmpgraph_storage::ledger::{Ledger, Published};
use xxhash_rust::xxh3::xxh3_128;

/// The digest of a graph that a request was about to change, and that may hold anything.
pub(super) const IN_DOUBT: u128 = 0;

pub(super) struct Journal<'a> {
    ledger: &'a Ledger,
    endpoint: u128,
}

impl<'a> Journal<'a> {
    pub(super) fn new(ledger: &'a Ledger, endpoint: &Endpoint) -> Self {
        let endpoint = xxh3_128(endpoint.url.to_string().as_bytes());
        Self { ledger, endpoint }
    }

    pub(super) fn entries(&self) -> Result<HashMap<NamedNode, Published>> {
        self.ledger.snapshot()?.published(self.endpoint)
    }

    /// Records these entries together. An asset with none is forgotten.
    pub(super) fn write<'i>(
        &self,
        rows: impl Iterator<Item = (&'i NamedNode, Option<Published>)>,
    ) -> Result<()> {
        self.ledger.set_published(self.endpoint, rows)
    }
}
