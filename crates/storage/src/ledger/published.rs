//! What has been sent to each endpoint.

use std::ops::Bound;
use std::path::PathBuf;

use foldhash::HashMap;
use oxigraph::model::NamedNode;
use redb::ReadableTable;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location;

use super::tables::PUBLISHED;
use super::{Ledger, Snapshot};

/// What an endpoint has of one asset.
#[derive(Clone)]
pub struct Published {
    pub digest: u128,
    pub path: PathBuf,
}

impl Snapshot {
    /// The assets that were sent to the endpoint whose URL has this digest.
    pub fn published(&self, endpoint: u128) -> Result<HashMap<NamedNode, Published>> {
        self.read(|transaction| {
            let (table, mut assets) = (transaction.open_table(PUBLISHED)?, HashMap::default());
            for row in table.range((Bound::Included((endpoint, "")), Bound::Unbounded))? {
                let (key, value) = row?;
                let ((sent_to, iri), (digest, path)) = (key.value(), value.value());
                if sent_to != endpoint {
                    break;
                }
                let path = location::path(path);
                assets.insert(NamedNode::new_unchecked(iri), Published { digest, path });
            }
            Ok(assets)
        })
    }
}

impl Ledger {
    /// Records what an endpoint has of these assets. An asset with nothing is forgotten.
    pub fn set_published<'a>(
        &self,
        endpoint: u128,
        assets: impl Iterator<Item = (&'a NamedNode, Option<Published>)>,
    ) -> Result<()> {
        self.write(|transaction| {
            let mut table = transaction.open_table(PUBLISHED)?;
            for (iri, published) in assets {
                let key = (endpoint, iri.as_str());
                match published {
                    Some(it) => table.insert(key, (it.digest, location::bytes(&it.path)))?,
                    None => table.remove(key)?,
                };
            }
            Ok(())
        })
    }
}
