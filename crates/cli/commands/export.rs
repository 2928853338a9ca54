//! `xmpgraph export`

use std::io::IsTerminal;

use clap::Args;
use clap::builder::PossibleValuesParser;
use xmpgraph_store::{Access, Base, Format, SheetFormat};

use super::convert::is_document;
use crate::console::Console;
use crate::flags::{ColumnFlags, FilterFlags, OutputPath, PublishFlags, SourceFlags, WriteFlags};

/// Write the store, or a part of it, as a spreadsheet, RDF, Dublin Core or XMP
///
/// The formats sheet (CSV) and xlsx have one row for each asset, and `xmpgraph import` reads them.
#[derive(Args)]
#[command(after_help = "Examples:
  xmpgraph export --in scans/1931 --to xlsx -o captions.xlsx
  xmpgraph export --to turtle --base https://example.org/photos/ --void
  xmpgraph export --rating 4.. --to oai_dc -o records
  xmpgraph export --to turtle --crosswalk schema --link thesaurus.ttl --omit location,device")]
pub(crate) struct Export {
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = formats())]
    to: String,
    #[command(flatten)]
    columns: ColumnFlags,
    /// Name assets by this IRI plus their path under the folder, and write no local path
    #[arg(long, value_name = "IRI", value_parser = Base::new)]
    base: Option<Base>,
    /// End with a VoID description of the dataset
    #[arg(long)]
    void: bool,
    /// Write the keywords and their hierarchy as a SKOS concept scheme, in place of the assets
    #[arg(long, conflicts_with_all = ["void", "crosswalk", "view"])]
    skos: bool,
    #[command(flatten)]
    path: OutputPath,
    #[command(flatten)]
    source: SourceFlags,
    #[command(flatten)]
    write: WriteFlags,
    #[command(flatten)]
    publish: PublishFlags,
    #[command(flatten)]
    filter: FilterFlags,
}

fn formats() -> PossibleValuesParser {
    let documents = Format::all()
        .filter(|it| is_document(*it))
        .map(Format::name);
    PossibleValuesParser::new(["sheet", "xlsx"].into_iter().chain(documents))
}

impl Export {
    pub(crate) fn run(self, console: &Console) -> anyhow::Result<()> {
        let format = match self.to.as_str() {
            "sheet" => return self.sheet(SheetFormat::Csv, console),
            "xlsx" => return self.sheet(SheetFormat::Xlsx, console),
            name => name.parse()?,
        };
        anyhow::ensure!(
            self.columns.is_empty(),
            "--columns is for sheet and xlsx, not {format}"
        );
        let mut output = self.write.output(format, self.base)?;
        output.void = self.void;
        let catalog = self.source.open(Access::Read, console, |options| {
            options.read.strict = output.strict;
            Ok(())
        })?;
        output.thesaurus = self.publish.thesaurus(&catalog)?;
        // The owner's filters see every value, so `--place X --omit location` finds its assets.
        let only = self.filter.only(&catalog, console)?;
        let filter = catalog.with_registry(|it| self.filter.filter(it))?;
        let catalog = self.publish.shown(catalog)?;
        self.path.write(|to| match self.skos {
            true => catalog.export_keywords(only.as_deref(), &output, to, console),
            false => catalog.export_only(only.as_deref(), &output, to, console),
        })?;
        if output.base.is_some() && !self.skos {
            catalog.tell_of_positions(&filter, console)?;
        }
        Ok(())
    }

    fn sheet(&self, format: SheetFormat, console: &Console) -> anyhow::Result<()> {
        anyhow::ensure!(
            self.base.is_none() && !self.void,
            "--base and --void are not for a sheet"
        );
        anyhow::ensure!(
            self.publish.link.is_empty() && !self.skos,
            "--link and --skos are not for a sheet"
        );
        let is_on_screen = self.path.output.is_none() && std::io::stdout().is_terminal();
        anyhow::ensure!(
            format == SheetFormat::Csv || !is_on_screen,
            "name a file for the workbook with -o"
        );
        let catalog = self.source.open(Access::Read, console, |options| {
            options.read.strict = self.write.strict;
            Ok(())
        })?;
        let columns = self.columns.properties(&catalog)?;
        let assets = self.filter.assets(&catalog, console)?;
        let catalog = self.publish.shown(catalog)?;
        Ok(self
            .path
            .write(|to| catalog.export_sheet(&assets, &columns, format, to, console))?)
    }
}
