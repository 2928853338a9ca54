//! Answering a query from a remote store, as the local one would.

mod lookup;
mod session;
mod triples;
mod virtuoso;

use oxigraph::model::{NamedNode, NamedOrBlankNode, Term, Variable};
use oxigraph::sparql::{QueryEvaluationError, QueryResults, QuerySolutionIter, QueryTripleIter};
use spargebra::Query as Tree;
use spargebra::algebra::GraphPattern;
use spargebra::term::TriplePattern;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::Observer;
use xmpgraph_convert::answer::Answer;
use xmpgraph_convert::format::{Format, RowFormat};
use xmpgraph_convert::output::{Destination, Output};
use xmpgraph_rdf::vocab::xg;
use xmpgraph_sparql::Query;
use xmpgraph_sparql::lint::Lint;
use xmpgraph_sparql::syntax::with_stack;
use xmpgraph_sparql::text;

use self::lookup::RemoteLookup;
use self::session::{Scope, Session};
use super::results::Row;
use crate::Endpoint;

impl Endpoint {
    /// Runs a query here and writes its results, as a catalog does.
    ///
    /// Prefixes, parameters and `xg:dateTime` go out as standard SPARQL. The default graph is the
    /// union of the assets' graphs, unless the query names a dataset.
    pub fn query(
        &self,
        query: &Query,
        output: &Output,
        destination: Destination<'_>,
        observer: &dyn Observer,
    ) -> Result<()> {
        with_stack(query.text(), || {
            let mut tree = query.parse(&self.registry)?.query;
            let session = Session::open(self, observer)?;
            let is_used = |predicate: &NamedNode| {
                let [subject, object] = ["s", "o"].map(|it| Variable::new_unchecked(it).into());
                let patterns = vec![TriplePattern {
                    subject,
                    predicate: predicate.clone().into(),
                    object,
                }];
                session.ask(&GraphPattern::Bgp { patterns }, Scope::default())
            };
            Lint::of_query(&mut tree, &self.registry).report(is_used, observer)?;
            let mut lookup = RemoteLookup::new(&session);
            let results = results(&tree, output.format, &session, &mut lookup)?;
            let answer = Answer {
                output,
                registry: &self.registry,
                lookup: &lookup,
                observer,
            };
            answer.write(results, destination)
        })
    }
}

/// The results. They stream, unless the format needs to know which of their IRIs are assets.
fn results<'a>(
    tree: &'a Tree,
    format: Format,
    session: &Session<'_>,
    lookup: &mut RemoteLookup<'_>,
) -> Result<QueryResults<'a>> {
    let (Tree::Select {
        dataset,
        pattern,
        base_iri,
    }
    | Tree::Construct {
        dataset,
        pattern,
        base_iri,
        ..
    }
    | Tree::Describe {
        dataset,
        pattern,
        base_iri,
    }
    | Tree::Ask {
        dataset,
        pattern,
        base_iri,
    }) = tree;
    let scope = Scope {
        dataset: dataset.as_ref(),
        base: base_iri.as_ref(),
    };
    let triples = match (tree, format) {
        (Tree::Ask { .. }, _) => return Ok(session.ask(pattern, scope)?.into()),
        (Tree::Select { .. }, _) => {
            let (columns, rows) = (text::columns(pattern), session.select(pattern, scope)?);
            let order = virtuoso::order(pattern, &columns).filter(|_| rows.is_from_virtuoso);
            let rows = rows.map(|row| Ok(row?));
            let needs_assets = match format {
                Format::Rows(format) => matches!(format, RowFormat::Paths | RowFormat::Paths0),
                _ => true,
            };
            let rows: Box<dyn Iterator<Item = Result<Row>>> = if order.is_none() && !needs_assets {
                Box::new(rows)
            } else {
                let mut rows = rows.collect::<Result<Vec<_>>>()?;
                if let Some(keys) = order {
                    virtuoso::sort(&mut rows, &columns, keys);
                }
                if needs_assets {
                    lookup.find(rows.iter().flatten().flatten().filter_map(iri))?;
                }
                Box::new(rows.into_iter().map(Ok))
            };
            let rows = rows.map(evaluation);
            return Ok(QuerySolutionIter::from_tuples(columns.into(), rows).into());
        }
        // These are refused when they are written.
        (_, Format::Rows(_)) => Vec::new(),
        (Tree::Construct { template, .. }, Format::Rdf(_)) => {
            let triples = session.construct(template, pattern, scope)?;
            return Ok(QueryTripleIter::new(triples.map(evaluation)).into());
        }
        (Tree::Construct { template, .. }, _) => {
            let triples;
            (triples, lookup.structures) = session.construct_whole(template, pattern, scope)?;
            triples
        }
        (Tree::Describe { .. }, _) => {
            let mut triples = session.describe(pattern, scope)?;
            triples.retain(|triple| triple.predicate != xg::PACKET);
            triples
        }
    };
    if matches!(format, Format::Xmp | Format::XmpCanonical | Format::Dc(_)) {
        let subjects = triples.iter().filter_map(|triple| match &triple.subject {
            NamedOrBlankNode::NamedNode(iri) => Some(iri),
            NamedOrBlankNode::BlankNode(_) => None,
        });
        // Their packets are asked for in this order.
        lookup.find(
            subjects
                .collect::<std::collections::BTreeSet<_>>()
                .into_iter(),
        )?;
    }
    Ok(QueryTripleIter::new(triples.into_iter().map(Ok)).into())
}

fn iri(term: &Term) -> Option<&NamedNode> {
    match term {
        Term::NamedNode(iri) => Some(iri),
        _ => None,
    }
}

fn evaluation<T>(result: Result<T>) -> Result<T, QueryEvaluationError> {
    result.map_err(|error: Error| QueryEvaluationError::Service(Box::new(error)))
}
