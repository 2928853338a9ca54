//! Choosing how results are written, by their kind and the format.

mod construct;
mod rows;
mod table;
mod xml;

use std::path::PathBuf;

use foldhash::HashSet;
use oxigraph::model::{BlankNode, NamedNode, Term, Triple};
use oxigraph::sparql::{QueryResults, QuerySolutionIter};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::Observer;
use xmpgraph_asset::parallel;
use xmpgraph_asset::{Asset, RefusalKind};
use xmpgraph_xmp::schema::Registry;

pub(crate) use self::rows::csv_line;
use crate::format::Format;
use crate::output::{Destination, Guard, Output, Renderer, Sink};
use crate::rebase::rebase;

/// What writing results needs to know beyond the results.
pub trait Lookup: Sync {
    /// Whether there is an asset with this IRI.
    fn is_asset(&self, iri: &NamedNode) -> Result<bool>;

    /// The asset with this IRI.
    fn asset(&self, iri: &NamedNode) -> Result<Option<Asset>>;

    /// The path of the asset with this IRI.
    fn path(&self, iri: &NamedNode) -> Result<Option<PathBuf>> {
        Ok(self.asset(iri)?.map(|asset| asset.path))
    }

    /// The files that hold the assets' metadata. Those with a media extension may be left out.
    fn files(&self) -> Result<Vec<PathBuf>> {
        Ok(Vec::new())
    }

    /// Gives back to triples about an asset what their store took from its values.
    fn restore(&self, _asset: &Asset, _triples: &mut [Triple]) {}

    /// The triples of a structure, with those of the structures inside it.
    fn structure(&self, node: &BlankNode) -> Result<Vec<Triple>>;
}

/// Writes a query's results.
pub struct Answer<'a> {
    pub output: &'a Output,
    pub registry: &'a Registry,
    pub lookup: &'a dyn Lookup,
    pub observer: &'a dyn Observer,
}

impl Answer<'_> {
    pub fn guard(&self) -> Guard<'_> {
        Guard::of_sources(|| self.lookup.files())
    }

    pub fn write(&self, results: QueryResults<'_>, destination: Destination<'_>) -> Result<()> {
        let format = self.output.format;
        match (results, format) {
            (QueryResults::Solutions(rows), Format::Rows(format)) => {
                let mut stream = self.guard().open(destination)?;
                self.rows(rows, format, &mut stream)?;
                stream.finish()
            }
            (QueryResults::Boolean(answer), Format::Rows(format)) => {
                let mut stream = self.guard().open(destination)?;
                rows::boolean(answer, format, &mut stream)?;
                stream.finish()
            }
            (QueryResults::Solutions(rows), _) => self.assets(rows, destination),
            (QueryResults::Boolean(_), _) => Err(self.output.refusal(
                RefusalKind::NeedsRowFormat,
                format!("ASK gives yes or no, which {format} cannot hold"),
            )),
            (QueryResults::Graph(_), Format::Rows(_)) => Err(self.output.refusal(
                RefusalKind::NeedsGraphFormat,
                format!("CONSTRUCT and DESCRIBE give triples, which {format} cannot hold"),
            )),
            (QueryResults::Graph(triples), _) => self.graph(triples, destination),
        }
    }

    /// Writes the assets of the first column that has any.
    fn assets(&self, rows: QuerySolutionIter<'_>, destination: Destination<'_>) -> Result<()> {
        let renderer = Renderer::new(self.output, self.registry)?;
        let (mut iris, mut seen) = (Vec::new(), HashSet::default());
        let (mut column, mut has_rows) = (None, false);
        for row in rows {
            let row = row?;
            has_rows = true;
            for (index, value) in row.values().iter().enumerate() {
                if let Some(Term::NamedNode(iri)) = value
                    && column.is_none_or(|column| column == index)
                    && !seen.contains(iri)
                    && self.lookup.is_asset(iri)?
                {
                    column = Some(index);
                    seen.insert(iri.clone());
                    iris.push(iri.clone());
                }
            }
        }
        if has_rows && iris.is_empty() {
            let format = self.output.format;
            return Err(Error::refused(format!(
                "no column holds assets, which {format} needs; select ?asset too"
            )));
        }
        let mut sink = Sink::new(
            self.output,
            self.registry,
            destination,
            true,
            self.guard(),
            self.observer,
        );
        let render = |iri| {
            Ok(self
                .lookup
                .asset(iri)?
                .map(|asset| renderer.asset(rebase(asset, self.output))))
        };
        parallel::map(iris.iter(), render, |rendered: Result<_>| {
            sink.take(rendered?.unwrap_or_default())
        })?;
        sink.finish()
    }
}
