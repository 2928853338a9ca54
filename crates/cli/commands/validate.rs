//! `xmpgraph validate`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use xmpgraph_store::{Access, Catalog};
use xmpgraph_validate::{Report, Schema, Validator};
use xmpgraph_xmp::schema::Registry;

use crate::console::Console;
use crate::flags::{FilterFlags, ReadFlags, ReportFormat, SchemaFlags, StoreFlags};

/// Check files, or the store, against ISO 16684-1 and your own schemas
///
/// No file is changed. The exit status is 1 if any file is invalid. Filters pick what is checked.
#[derive(Args)]
#[command(after_help = "Example:\n  xmpgraph validate scans --schema archive.rng --to json")]
pub(crate) struct Validate {
    /// Files, folders, or - for standard input [default: the store]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Also list the properties that no schema names
    #[arg(long)]
    closed: bool,
    #[command(flatten)]
    format: ReportFormat,
    #[command(flatten)]
    schemas: SchemaFlags,
    #[command(flatten)]
    store: StoreFlags,
    #[command(flatten)]
    read: ReadFlags,
    #[command(flatten)]
    filter: FilterFlags<false>,
}

impl Validate {
    pub(crate) fn run(self, console: &Console) -> anyhow::Result<()> {
        let schemas = self.schemas.load(console)?;
        let report = if self.inputs.is_empty() {
            let catalog = self.store.open(Access::Read, console)?;
            let only = self.filter.only(&catalog, console)?;
            catalog.with_registry(|registry| {
                catalog.validate_only(only.as_deref(), &validator(registry, &schemas, self.closed))
            })?
        } else {
            let mut inputs = self.read.inputs(self.inputs.clone());
            if !self.filter.is_empty() {
                inputs.paths = self.files(console)?;
            }
            let validator = validator(Registry::standard(), &schemas, self.closed);
            match inputs.paths.is_empty() {
                true => Report::new(),
                false => xmpgraph_store::validate(&inputs, &validator, console)?,
            }
        };
        if !report.is_valid() {
            console.fail();
        }
        let text = if self.format.is_json() {
            report.json()
        } else {
            report.text()
        };
        Ok(writeln!(std::io::stdout(), "{}", text.trim_end())?)
    }

    /// The files among the inputs that pass the filters.
    fn files(&self, console: &Console) -> anyhow::Result<Vec<PathBuf>> {
        let (catalog, mut options) = (Catalog::in_memory()?, self.read.index_options());
        options.schemas = self.schemas.load(console)?;
        catalog.index(&self.inputs, &options, console)?;
        let mut files = Vec::new();
        for iri in self.filter.assets(&catalog, console)? {
            files.extend(catalog.asset(iri.as_str())?.map(|asset| asset.path));
        }
        Ok(files)
    }
}

fn validator<'a>(registry: &'a Registry, schemas: &'a [Schema], closed: bool) -> Validator<'a> {
    schemas
        .iter()
        .fold(Validator::new(registry).closed(closed), Validator::schema)
}
