//! `xmpgraph import`

use std::path::PathBuf;

use clap::Args;
use xmpgraph_store::ImportOptions;

use crate::console::Console;
use crate::flags::{StageFlags, StoreFlags};

/// Stage the edits in a spreadsheet, and touch no file
///
/// The sheet has a column "file", and a column for each property, such as title or keywords.
/// `xmpgraph export --to xlsx` makes one. If a cell is refused, nothing is staged.
#[derive(Args)]
#[command(after_help = "Example:\n  xmpgraph import captions.xlsx --dry-run")]
pub(crate) struct Import {
    /// A CSV, TSV, XLSX or ODS file, or - for standard input
    sheet: PathBuf,
    /// Let an empty cell take out its property
    #[arg(long)]
    clear_empty: bool,
    /// Let the sheet replace values that have changed since it was exported
    #[arg(long)]
    force: bool,
    /// Pass over the columns that name no property
    #[arg(long)]
    skip_unknown_columns: bool,
    #[command(flatten)]
    stage: StageFlags,
    #[command(flatten)]
    store: StoreFlags,
}

impl Import {
    pub(crate) fn run(self, console: &Console) -> anyhow::Result<()> {
        let mut options = ImportOptions::default();
        (options.dry_run, options.date_order) = (self.stage.dry_run, self.stage.date_order);
        (options.clear_empty, options.force) = (self.clear_empty, self.force);
        options.skip_unknown_columns = self.skip_unknown_columns;
        self.stage.run(console, |report| {
            let catalog = self.store.open(self.stage.access(), console)?;
            Ok(catalog.import(&self.sheet, &options, report, console)?)
        })
    }
}
