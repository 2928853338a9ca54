//! Flags that say what published data leaves out, and what it links to.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use xmpgraph_store::{Catalog, Error, Omission, Thesaurus};

#[derive(Args)]
#[command(next_help_heading = "Privacy and links")]
pub(crate) struct PublishFlags {
    /// Leave out location, device (serial numbers and the camera's owner), or any property
    #[arg(long, value_name = "WHAT,…", value_delimiter = ',')]
    pub omit: Vec<String>,
    /// Link keywords, places, people and creators to a SKOS thesaurus: a loaded graph, or a file
    #[arg(long, value_name = "GRAPH")]
    pub link: Vec<PathBuf>,
}

impl PublishFlags {
    pub(crate) fn omission(&self, catalog: &Catalog) -> Result<Omission, Error> {
        catalog.with_registry(|registry| Omission::parse(&self.omit, registry))
    }

    /// The catalog as it is published.
    pub(crate) fn shown(&self, catalog: Catalog) -> Result<Arc<Catalog>, Error> {
        let omission = self.omission(&catalog)?;
        Arc::new(catalog).omitting(&omission)
    }

    pub(crate) fn thesaurus(&self, catalog: &Catalog) -> Result<Option<Arc<Thesaurus>>, Error> {
        (!self.link.is_empty())
            .then(|| catalog.thesaurus(&self.link).map(Arc::new))
            .transpose()
    }
}
