//! `xmpgraph find`

use std::io::Write;

use clap::Args;
use xmpgraph_store::{
    Access, Catalog, Destination, Endpoint, Error, Format, Order, Property, Query, RowFormat,
};
use xmpgraph_xmp::schema::Registry;

use crate::console::Console;
use crate::flags::{ColumnFlags, FilterFlags, OutputPath, SourceFlags, WriteFlags, format_parser};

/// List the assets with some words, keywords, people, places, dates or ratings
///
/// Names match whole values, whatever their case and accents. A PROPERTY is an everyday name such
/// as title or rights, or one such as dc:title@de.
#[derive(Args)]
#[command(after_help = "Examples:
  xmpgraph find --keyword harbour --rating 4.. --date 2020
  xmpgraph find --missing rights --to paths
  xmpgraph find --files scans --person 'Ines Valk' --columns title,city --sort date")]
pub(crate) struct Find {
    /// The format [default: table]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(|_| true))]
    to: Option<Format>,
    /// Write paths that end in NUL, for `xargs -0`; the same as --to paths0
    #[arg(short = '0', long, conflicts_with = "to")]
    null: bool,
    #[command(flatten)]
    columns: ColumnFlags,
    /// Sort by a property, or by -PROPERTY for the greatest first [default: the path]
    #[arg(long, value_name = "PROPERTY", allow_hyphen_values = true)]
    sort: Option<String>,
    /// List at most so many
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    /// Print only how many there are
    #[arg(long)]
    count: bool,
    /// Print the SPARQL query that finds them, and do not run it
    #[arg(long)]
    print_query: bool,
    #[command(flatten)]
    path: OutputPath,
    #[command(flatten)]
    filter: FilterFlags,
    #[command(flatten)]
    source: SourceFlags,
    #[command(flatten)]
    write: WriteFlags,
}

impl Find {
    pub(crate) fn run(self, console: &Console) -> anyhow::Result<()> {
        // A store knows prefixes of its own, so it is opened only for a name that needs them.
        if self.print_query
            && let Ok(query) = self.query(&self.source.registry(console)?)
        {
            return Ok(write!(std::io::stdout(), "{query}")?);
        }
        let catalog = self.source.open(Access::Read, console, |options| {
            options.read.strict = self.write.strict;
            Ok(())
        });
        match catalog.as_ref().map_err(|error| error.downcast_ref()) {
            Err(Some(Error::Held {
                path,
                endpoint: Some(url),
                ..
            })) if self.is_plain() => {
                let (endpoint, output) = (Endpoint::holding(path, url)?, self.output()?);
                let query = Query::new(endpoint.with_registry(|it| self.query(it))?);
                let ask = |to: Destination<'_>| endpoint.query(&query, &output, to, console);
                Ok(self.path.write(ask)?)
            }
            _ => self.list(&catalog?, console),
        }
    }

    fn list(&self, catalog: &Catalog, console: &Console) -> anyhow::Result<()> {
        if self.print_query {
            let query = catalog.with_registry(|it| self.query(it))?;
            return Ok(write!(std::io::stdout(), "{query}")?);
        }
        let order = catalog.with_registry(|it| self.order(it))?;
        let (columns, output) = (self.columns.properties(catalog)?, self.output()?);
        let selection = self.filter.select(catalog, console)?;
        let limit = self.limit.unwrap_or(usize::MAX);
        if self.count {
            return Ok(writeln!(
                std::io::stdout(),
                "{}",
                selection.len().min(limit)
            )?);
        }
        let assets = selection.assets(&order, 0, limit)?;
        // The note has said it, and a table's header would only hide that.
        if assets.is_empty() && self.to.is_none() && self.path.output.is_none() {
            return Ok(());
        }
        let list = |to: Destination<'_>| catalog.list(&assets, &columns, &output, to, console);
        Ok(self.path.write(list)?)
    }

    /// Whether the printed query gives all that is asked for, so that a server can answer.
    fn is_plain(&self) -> bool {
        !self.count && !self.print_query && self.columns.is_empty()
    }

    fn output(&self) -> Result<xmpgraph_store::Output, Error> {
        let rows = if self.null {
            RowFormat::Paths0
        } else {
            RowFormat::Table
        };
        self.write
            .output(self.to.unwrap_or(Format::Rows(rows)), None)
    }

    fn order(&self, registry: &Registry) -> anyhow::Result<Order> {
        Ok(
            match self.sort.as_deref().map(|it| (it, it.strip_prefix('-'))) {
                None => Order::Name,
                Some((_, Some(name))) => Order::Descending(Property::parse(name, registry)?),
                Some((name, None)) => Order::Ascending(Property::parse(name, registry)?),
            },
        )
    }

    fn query(&self, registry: &Registry) -> anyhow::Result<String> {
        let query = self
            .filter
            .filter(registry)?
            .query(&self.order(registry)?)?;
        let limit = self.limit.map(|limit| format!("LIMIT {limit}\n"));
        Ok(query + &limit.unwrap_or_default())
    }
}
