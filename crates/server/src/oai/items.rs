//! Which assets are items of the repository, when a filter limits them.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};

use xmpgraph_store::{Order, Revision};
use xxhash_rust::xxh3::xxh3_128;

use crate::site::Site;

/// The assets that pass the filter, each as a digest of its IRI.
#[derive(Default)]
pub(crate) struct Items {
    passing: HashSet<u128>,
    /// Those that passed earlier in this run of the server. A harvester may have them.
    former: HashSet<u128>,
}

/// The latest [`Items`], with the catalog's version when they were found.
pub(crate) type Latest = Mutex<Option<(u64, Arc<Items>)>>;

impl Items {
    /// The items as they are now, unless every asset is one.
    pub(crate) fn current(site: &Site) -> Result<Option<Arc<Self>>, xmpgraph_store::Error> {
        if site.options.oai_filter.is_empty() {
            return Ok(None);
        }
        let mut latest = site
            .oai_items
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let version = site.version();
        if latest.as_ref().is_none_or(|it| it.0 != version) {
            // The filter is the owner's, so it may name paths and omitted values.
            let iris =
                site.whole
                    .select(&site.options.oai_filter)?
                    .assets(&Order::Name, 0, usize::MAX)?;
            let passing: HashSet<_> = iris
                .iter()
                .map(|it| xxh3_128(it.as_str().as_bytes()))
                .collect();
            let known = latest
                .iter()
                .flat_map(|(_, old)| old.passing.iter().chain(&old.former));
            let former = known.filter(|it| !passing.contains(it)).copied().collect();
            *latest = Some((version, Arc::new(Self { passing, former })));
        }
        Ok(latest.as_ref().map(|it| it.1.clone()))
    }

    /// An asset's last change as a harvester learns of it. One that no longer passes is deleted.
    pub(super) fn shown(&self, mut revision: Revision) -> Option<Revision> {
        let digest = xxh3_128(revision.iri.as_str().as_bytes());
        revision.is_deleted |= self.former.contains(&digest);
        (self.passing.contains(&digest) || self.former.contains(&digest)).then_some(revision)
    }
}
