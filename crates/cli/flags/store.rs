//! Flags that say which catalog to use.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use xmpgraph_store::{Access, Catalog, Error, IndexOptions, OpenOptions};
use xmpgraph_xmp::schema::Registry;

use super::{ReadFlags, SchemaFlags};
use crate::console::Console;

#[derive(Args)]
pub(crate) struct StoreFlags {
    /// The store's folder
    #[arg(
        long,
        value_name = "DIR",
        env = "XMPGRAPH_STORE",
        default_value = ".xmpgraph"
    )]
    pub store: PathBuf,
    /// How long to wait for another process to release the store
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    wait: u64,
}

impl StoreFlags {
    pub(crate) fn open(&self, access: Access, console: &Console) -> Result<Catalog, Error> {
        let mut options = OpenOptions::from(access);
        options.wait = Duration::from_secs(self.wait);
        options.command = format!("xmpgraph {}", console.command);
        Catalog::open(&self.store, options, console)
    }
}

/// A store, or files that are read straight into memory.
#[derive(Args)]
pub(crate) struct SourceFlags {
    #[command(flatten)]
    pub store: StoreFlags,
    /// Read a file or folder straight into memory, and use no store
    #[arg(long, value_name = "PATH")]
    pub files: Vec<PathBuf>,
    /// With --files, keep the exact view in a named graph for each asset
    #[arg(long, requires = "files")]
    exact: bool,
    #[command(flatten)]
    schemas: SchemaFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl SourceFlags {
    /// The standard registry with what `--schema` adds, for work that opens no catalog.
    pub(crate) fn registry(&self, console: &Console) -> anyhow::Result<Registry> {
        let mut registry = Registry::standard().clone();
        for schema in self.schemas.load(console)? {
            schema.add_to(&mut registry);
        }
        Ok(registry)
    }

    /// Opens the store, or indexes the files.
    ///
    /// `prepare` sees the options first, if files are to be read.
    pub(crate) fn open(
        &self,
        access: Access,
        console: &Console,
        prepare: impl FnOnce(&mut IndexOptions) -> anyhow::Result<()>,
    ) -> anyhow::Result<Catalog> {
        let mut options = self.read.index_options();
        if self.files.is_empty() {
            let is_plain =
                options.filter == Default::default() && options.read == Default::default();
            anyhow::ensure!(
                is_plain && self.schemas.paths.is_empty(),
                "--schema and the flags for reading files go with --files; a store takes them from `xmpgraph index`"
            );
            return Ok(self.store.open(access, console)?);
        }
        options.exact = Some(self.exact);
        options.schemas = self.schemas.load(console)?;
        prepare(&mut options)?;
        let catalog = Catalog::in_memory()?;
        catalog.index(&self.files, &options, console)?;
        console.finish();
        Ok(catalog)
    }
}
