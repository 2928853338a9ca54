//! Linking a catalog's assets to a thesaurus.

use std::path::Path;

use oxigraph::model::NamedNode;
use oxigraph::sparql::QueryResults;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_asset::parallel;
use xmpgraph_convert::answer::{Answer, Lookup};
use xmpgraph_convert::document::Document;
use xmpgraph_convert::output::{Guard, Renderer, Sink};
use xmpgraph_convert::thesaurus::{KeywordScheme, Names, Report};
use xmpgraph_convert::{Destination, Format, Output, Thesaurus};
use xmpgraph_storage::ledger::StoredAsset;

use crate::catalog::Catalog;

impl Catalog {
    /// The concepts of some SKOS graphs. Each is the name of a loaded graph, or else a file.
    pub fn thesaurus(&self, graphs: &[impl AsRef<Path>]) -> Result<Thesaurus> {
        let (mut thesaurus, loaded) = (Thesaurus::default(), self.graphs()?);
        for given in graphs.iter().map(AsRef::as_ref) {
            let refusal = |problem| Error::refused(format!("{}: {problem}", given.display()));
            let of_file = Self::graph_name(given);
            let is_named = |it: &&NamedNode| given.as_os_str() == it.as_str() || **it == of_file;
            if let Some(name) = loaded.iter().find(is_named) {
                thesaurus.add(name, self.loaded_triples(name)?)?;
            } else if given.is_file() {
                let (document, _) = Document::open(given, None, None).map_err(refusal)?;
                thesaurus.add(&of_file, document.into_triples().into_iter().map(Ok))?;
            } else {
                let problem =
                    "no such file or loaded graph; `xmpgraph load --list` lists the graphs";
                return Err(refusal(problem.to_owned()));
            }
            if thesaurus.is_empty() {
                return Err(refusal("it has no concept with a SKOS label".to_owned()));
            }
        }
        Ok(thesaurus)
    }

    /// Writes a row for each keyword, place, person and creator of some assets, or of all: whether
    /// it matched a concept, was ambiguous or had none, and how many assets have it.
    pub fn link_report(
        &self,
        only: Option<&[NamedNode]>,
        thesaurus: &Thesaurus,
        output: &Output,
        destination: Destination<'_>,
        observer: &dyn Observer,
    ) -> Result<()> {
        let (mut report, mapping) = (Report::default(), self.mapping());
        self.visit_names(only, |names| report.add(thesaurus.link(names)))?;
        let [matched, ambiguous, unmatched] = report.totals();
        let answer = Answer {
            output,
            registry: &mapping.registry,
            lookup: self,
            observer,
        };
        answer.write(QueryResults::Solutions(report.rows(thesaurus)), destination)?;
        observer.notice(Notice::note(format!(
            "names: {matched} matched, {ambiguous} ambiguous, {unmatched} with no concept"
        )));
        Ok(())
    }

    /// Writes the keywords of some assets, or of all, as a SKOS concept scheme in an RDF format.
    pub fn export_keywords(
        &self,
        only: Option<&[NamedNode]>,
        output: &Output,
        destination: Destination<'_>,
        observer: &dyn Observer,
    ) -> Result<()> {
        if !matches!(output.format, Format::Rdf(_)) {
            return Err(Error::refused("SKOS needs an RDF format, such as turtle"));
        }
        let (mut scheme, mapping) = (KeywordScheme::default(), self.mapping());
        self.visit_names(only, |names| scheme.add(names))?;
        let triples = scheme.triples(output.base.as_ref(), output.thesaurus.as_deref());
        let mut rendered = Renderer::new(output, &mapping.registry)?.results("keywords", triples);
        rendered.prefixes = vec![("skos".into(), "http://www.w3.org/2004/02/skos/core#".into())];
        let guard = Guard::of_sources(|| self.files());
        let mut sink = Sink::new(
            output,
            &mapping.registry,
            destination,
            false,
            guard,
            observer,
        );
        sink.take(rendered)?;
        sink.finish()
    }

    fn visit_names(&self, only: Option<&[NamedNode]>, mut visit: impl FnMut(Names)) -> Result<()> {
        let (snapshot, mapping) = (self.ledger.snapshot()?, self.mapping());
        let names =
            |stored: Result<StoredAsset>| Ok(Names::of(&stored?.asset()?, &mapping.registry));
        parallel::map(snapshot.chosen_assets(only)?, names, |it: Result<_>| {
            it.map(&mut visit)
        })
    }
}
