//! `xmpgraph link`

use std::path::PathBuf;

use clap::Args;
use xmpgraph_store::{Access, Format, Output, RowFormat};

use crate::console::Console;
use crate::flags::{FilterFlags, OutputPath, SourceFlags, format_parser};

/// Report which keywords, places, people and creators match a thesaurus
///
/// Each name gets a row: matched, ambiguous or unmatched, with the number of its assets and its
/// concepts. Nothing is changed; --link on export, serve and publish writes the matches out.
#[derive(Args)]
#[command(after_help = "Example:\n  xmpgraph link thesaurus.ttl --to csv -o report.csv")]
pub(crate) struct Link {
    /// A SKOS thesaurus: the name of a loaded graph, or a file
    #[arg(value_name = "GRAPH", required = true)]
    graphs: Vec<PathBuf>,
    /// The format
    #[arg(long, value_name = "FORMAT", default_value = "table", value_parser = format_parser(is_for_rows))]
    to: Format,
    #[command(flatten)]
    path: OutputPath,
    #[command(flatten)]
    source: SourceFlags,
    #[command(flatten)]
    filter: FilterFlags<false>,
}

fn is_for_rows(format: Format) -> bool {
    matches!(format, Format::Rows(rows) if !matches!(rows, RowFormat::Paths | RowFormat::Paths0))
}

impl Link {
    pub(crate) fn run(self, console: &Console) -> anyhow::Result<()> {
        let catalog = self.source.open(Access::Read, console, |_| Ok(()))?;
        let (thesaurus, output) = (catalog.thesaurus(&self.graphs)?, Output::from(self.to));
        let only = self.filter.only(&catalog, console)?;
        Ok(self
            .path
            .write(|to| catalog.link_report(only.as_deref(), &thesaurus, &output, to, console))?)
    }
}
