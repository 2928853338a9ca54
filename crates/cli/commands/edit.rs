//! `xmpgraph edit`

use clap::Args;
use xmpgraph_store::ChangeOptions;

use crate::console::Console;
use crate::flags::{ChangeFlags, FilterFlags, StageFlags, StoreFlags};

/// Set, add or remove values, rename keywords and shift dates, and touch no file
///
/// The edits are pending until `xmpgraph write`. If one asset cannot take them, none does.
#[derive(Args)]
#[command(after_help = "Examples:
  xmpgraph edit --in scans/1931 --set date='14 May 1931' --add keywords=regatta
  xmpgraph edit --all --rename-keyword NYC 'New York'
  xmpgraph edit --camera 'Model 7' --date 2020-05 --shift-dates=-1h")]
pub(crate) struct Edit {
    /// Edit every asset
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    stage: StageFlags,
    #[command(flatten)]
    store: StoreFlags,
    #[command(flatten)]
    filter: FilterFlags,
    #[command(flatten)]
    changes: ChangeFlags,
}

impl Edit {
    pub(crate) fn run(self, console: &Console) -> anyhow::Result<()> {
        anyhow::ensure!(
            self.all == self.filter.is_empty(),
            "say which assets to edit: either with filters, such as --in PATH, or with --all"
        );
        anyhow::ensure!(
            !self.changes.is_empty(),
            "say what to change, as with --set PROPERTY=VALUE"
        );
        let mut options = ChangeOptions::default();
        (options.dry_run, options.date_order) = (self.stage.dry_run, self.stage.date_order);
        self.stage.run(console, |report| {
            let catalog = self.store.open(self.stage.access(), console)?;
            let changes = catalog.with_registry(|registry| self.changes.changes(registry))?;
            let assets = self.filter.assets(&catalog, console)?;
            Ok(catalog.change(&assets, &changes, &options, report, console)?)
        })
    }
}
