//! `xmpgraph show`

use std::io::BufWriter;
use std::path::PathBuf;

use clap::Args;
use xmpgraph_store::ShowOptions;

use crate::console::Console;
use crate::flags::{ReadFlags, SchemaFlags};

/// Print a file's title, caption, date, place, people, camera and rights
///
/// It reads the file and its sidecars, and needs no store.
#[derive(Args)]
#[command(after_help = "Examples:
  xmpgraph show harbour.jpg
  xmpgraph show --all scans --to json")]
pub(crate) struct Show {
    /// Files, folders, or - for standard input
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// Also list every property, with its origin and any copy that it hides
    #[arg(short, long)]
    all: bool,
    /// The format
    #[arg(long, value_name = "FORMAT", default_value = "table", value_parser = ["table", "json"])]
    to: String,
    #[command(flatten)]
    schemas: SchemaFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl Show {
    pub(crate) fn run(self, console: &Console) -> anyhow::Result<()> {
        let mut options = ShowOptions::default();
        (options.all, options.json) = (self.all, self.to == "json");
        let (inputs, registry) = (
            self.read.inputs(self.inputs),
            self.schemas.registry(console)?,
        );
        let out = &mut BufWriter::new(std::io::stdout().lock());
        Ok(xmpgraph_store::show(
            &inputs, &options, &registry, out, console,
        )?)
    }
}
