//! Writing the triples of a CONSTRUCT or a DESCRIBE.

use foldhash::HashSet;
use oxigraph::model::{GraphNameRef, NamedNode, NamedOrBlankNode, Term, Triple};
use oxigraph::sparql::QueryTripleIter;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Severity};
use xmpgraph_asset::parallel;
use xmpgraph_rdf::Mapper;

use super::Answer;
use crate::format::Format;
use crate::output::{Destination, Renderer, Resources, Sink};
use crate::view::View;

/// Up to this many triples are gathered and laid out by subject. More are written as they come.
const GATHERED: usize = 100_000;

impl Answer<'_> {
    pub(super) fn graph(
        &self,
        mut results: QueryTripleIter<'_>,
        destination: Destination<'_>,
    ) -> Result<()> {
        let is_rdf = matches!(self.output.format, Format::Rdf(_));
        if self.output.crosswalk.is_some() || is_rdf && self.output.view == Some(View::Exact) {
            return Err(Error::refused(
                "CONSTRUCT and DESCRIBE give their own triples; for --crosswalk or --view exact, SELECT the assets",
            ));
        }
        let renderer = Renderer::new(self.output, self.registry)?;
        let mut sink = Sink::new(
            self.output,
            self.registry,
            destination,
            true,
            self.guard(),
            self.observer,
        );
        let streams = is_rdf && !sink.is_folder();
        let mut next = |count| results.by_ref().take(count).collect::<Result<Vec<_>, _>>();
        let mut triples = next(if streams { GATHERED } else { usize::MAX })?;
        match self.output.format {
            Format::Rdf(_) if streams && triples.len() == GATHERED => {
                while !triples.is_empty() {
                    sink.part(&triples, GraphNameRef::DefaultGraph)?;
                    triples = next(GATHERED / 100)?;
                }
            }
            Format::Rdf(_) => sink.take(renderer.results("results", distinct(triples)))?,
            _ => self.records(&self.complete(triples)?, &renderer, &mut sink)?,
        }
        sink.finish()
    }

    /// Adds the content of each structure that the triples mention and say nothing of.
    fn complete(&self, triples: Vec<Triple>) -> Result<Vec<Triple>> {
        let mut described: HashSet<_> = triples
            .iter()
            .map(|triple| triple.subject.as_ref())
            .collect();
        let mut added = Vec::new();
        for triple in &triples {
            if let Term::BlankNode(node) = &triple.object
                && described.insert(node.into())
            {
                added.extend(self.lookup.structure(node)?);
            }
        }
        Ok(distinct(triples.into_iter().chain(added).collect()))
    }

    /// Writes a record for each asset, and for each root among the other subjects.
    fn records(
        &self,
        triples: &[Triple],
        renderer: &Renderer<'_>,
        sink: &mut Sink<'_>,
    ) -> Result<()> {
        let (resources, mut assets) = (Resources::new(triples), Vec::new());
        for root in resources.roots() {
            if let NamedOrBlankNode::NamedNode(iri) = root.into_owned()
                && self.lookup.is_asset(&iri)?
            {
                assets.push(iri);
            }
        }
        assets.sort();
        let mut taken = HashSet::default();
        let render = |iri: &NamedNode| {
            let (mut own, asset) = (resources.whole(iri.into()), self.lookup.asset(iri)?);
            if let Some(asset) = &asset {
                self.lookup.restore(asset, &mut own);
            }
            let subjects: HashSet<_> = own.iter().map(|triple| triple.subject.clone()).collect();
            Ok((renderer.constructed_asset(iri, &own, asset), subjects))
        };
        parallel::map(assets.iter(), render, |result: Result<_>| {
            let (rendered, subjects) = result?;
            taken.extend(subjects);
            sink.take(rendered)
        })?;
        // A blank node that an asset shares with another resource goes with both.
        let others = triples.iter().filter(|it| !taken.contains(&it.subject));
        let rest = resources.closure(others);
        if let Format::Dc(_) = self.output.format {
            return sink.take(renderer.constructed_sets(&rest));
        }
        match Mapper::new(self.registry).to_packets(&rest) {
            Ok(packets) => packets.into_iter().try_for_each(|(subject, packet)| {
                let own = resources.whole(subject.as_ref());
                sink.take(renderer.constructed(&subject, &own, packet))
            }),
            Err(error) => sink.take(Notice::new(Severity::Failure, "", error).into()),
        }
    }
}

fn distinct(mut triples: Vec<Triple>) -> Vec<Triple> {
    let mut seen = HashSet::default();
    let is_first: Vec<bool> = triples.iter().map(|triple| seen.insert(triple)).collect();
    let mut is_first = is_first.into_iter();
    triples.retain(|_| is_first.next().unwrap_or(true));
    triples
}
