//! Flags that say what to write, and where.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use xmpgraph_store::{
    Base, Catalog, Crosswalk, Destination, Error, Format, Output, Property, View,
};

/// Takes the names of the formats that `wanted` lets through.
pub(crate) fn format_parser(wanted: fn(Format) -> bool) -> impl TypedValueParser<Value = Format> {
    let names = Format::all()
        .filter(|format| wanted(*format))
        .map(Format::name);
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Format>())
}

#[derive(Args)]
pub(crate) struct OutputPath {
    /// Write to a file, or to a folder with a file for each resource
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
}

impl OutputPath {
    pub(crate) fn write(
        &self,
        job: impl FnOnce(Destination<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self
            .output
            .as_deref()
            .filter(|path| path.as_os_str() != "-")
        {
            Some(path) => job(Destination::Path(path)),
            None => job(Destination::Stream(&mut std::io::stdout().lock())),
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Writing")]
pub(crate) struct WriteFlags {
    /// The view that RDF formats show [default: flat]
    #[arg(long, value_parser = PossibleValuesParser::new(["flat", "exact"]).map(view))]
    view: Option<View>,
    /// Write through a crosswalk: dc, dcterms, schema, a file of your own, or none
    #[arg(long, value_name = "NAME|FILE")]
    crosswalk: Option<PathBuf>,
    /// Mend the forms and spellings that have one right answer, and list each change
    #[arg(long)]
    conform: bool,
    /// Fail what the format cannot hold whole, and a file that needs a repair unless it is in a store
    #[arg(long)]
    pub strict: bool,
    /// Carry every property into Dublin Core formats
    #[arg(long)]
    all_properties: bool,
    /// Write DC-XML with qualified names, not full URIs
    #[arg(long)]
    qualified_names: bool,
    /// Point DC-XML to the GRDDL transform at this URL
    #[arg(long, value_name = "URL")]
    grddl: Option<String>,
}

fn view(name: String) -> View {
    if name == "exact" {
        View::Exact
    } else {
        View::Flat
    }
}

impl WriteFlags {
    pub(crate) fn output(&self, format: Format, base: Option<Base>) -> Result<Output, Error> {
        let mut output = Output::from(format);
        match self.crosswalk.as_deref() {
            Some(name) if name.as_os_str() == "none" => output.no_crosswalk = true,
            name => output.crosswalk = name.map(Crosswalk::find).transpose()?,
        }
        (output.view, output.base) = (self.view, base);
        (output.conform, output.strict) = (self.conform, self.strict);
        output.all_properties = self.all_properties;
        output.qualified_names = self.qualified_names;
        output.grddl.clone_from(&self.grddl);
        Ok(output)
    }
}

#[derive(Args)]
pub(crate) struct ColumnFlags {
    /// The columns after the file, such as title,keywords,dc:title@de
    #[arg(long, value_name = "PROPERTY,…", value_delimiter = ',')]
    columns: Vec<String>,
}

impl ColumnFlags {
    pub(crate) fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    pub(crate) fn properties(&self, catalog: &Catalog) -> anyhow::Result<Vec<Property>> {
        let parse = |name: &String| catalog.with_registry(|it| Ok(Property::parse(name, it)?));
        self.columns.iter().map(parse).collect()
    }
}

/// The choice between a report for people and one for programs.
#[derive(Args)]
pub(crate) struct ReportFormat {
    /// The report's format
    #[arg(long, value_name = "FORMAT", default_value = "text", value_parser = ["text", "json"])]
    to: String,
    /// The same as --to json
    #[arg(long, conflicts_with = "to")]
    json: bool,
}

impl ReportFormat {
    pub(crate) fn is_json(&self) -> bool {
        self.json || self.to == "json"
    }
}
