//! The quads that an operation deletes and inserts.

use foldhash::HashMap;
use oxigraph::model::{BlankNode, GraphName, NamedNode, Quad, Term};
use oxigraph::sparql::{
    CancellationToken, DefaultServiceHandler, QueryResults, QuerySolution, QuerySolutionIter,
};
use oxigraph::store::Transaction;
use oxiri::Iri;
use spargebra::algebra::GraphPattern;
use spargebra::term::{
    self, GraphNamePattern, GroundQuadPattern, NamedNodePattern, QuadPattern, TermPattern,
};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::{Refusal, RefusalKind};
use xmpgraph_sparql::functions::explain;
use xmpgraph_sparql::rewrite::pattern_of;

use super::failed::Failure;
use crate::catalog::Catalog;
use crate::query::cancel;

/// The quads of one operation. All the deletions come before any insertion.
#[derive(Default)]
pub(super) struct Mutation {
    pub deleted: Vec<Quad>,
    pub inserted: Vec<Quad>,
    /// The variables that kept an insertion from following its deletion.
    pub failures: Vec<Failure>,
}

impl Mutation {
    pub(super) fn insert_data(data: Vec<term::Quad>) -> Self {
        let mut blanks = Blanks::default();
        let quads = data.into_iter().filter_map(|quad| {
            let pattern = QuadPattern {
                subject: Term::from(quad.subject).into(),
                predicate: quad.predicate.into(),
                object: quad.object.into(),
                graph_name: quad.graph_name.into(),
            };
            fill(&pattern, None, &mut blanks)
        });
        Self {
            inserted: quads.collect(),
            ..Self::default()
        }
    }

    pub(super) fn delete_data(data: Vec<term::GroundQuad>) -> Self {
        let quads = data.into_iter().map(|quad| {
            let graph = match quad.graph_name {
                term::GraphName::NamedNode(name) => name.into(),
                term::GraphName::DefaultGraph => GraphName::DefaultGraph,
            };
            Quad::new(quad.subject, quad.predicate, quad.object, graph)
        });
        Self {
            deleted: quads.collect(),
            ..Self::default()
        }
    }

    /// Fills the templates with each solution of `select`.
    ///
    /// Oxigraph evaluates an update only by applying it, so the WHERE is run as a query.
    pub(super) fn delete_insert(
        delete: Vec<GroundQuadPattern>,
        insert: &[QuadPattern],
        mut select: spargebra::Query,
        catalog: &Catalog,
        transaction: &Transaction<'_>,
        cancellation: &CancellationToken,
    ) -> Result<Self> {
        let delete = delete.into_iter().map(|quad| QuadPattern {
            subject: quad.subject.into(),
            predicate: quad.predicate,
            object: quad.object.into(),
            graph_name: quad.graph_name,
        });
        let delete: Vec<_> = delete.collect();
        let mut failures = Failure::possible(&delete, insert, pattern_of(&mut select));
        let query = catalog
            .prepare(select, Some(NoService), Some(cancellation))?
            .query;
        cancel::run(Some(cancellation), || {
            let mut mutation = Self::default();
            if let QueryResults::Solutions(solutions) = query
                .on_transaction(transaction)
                .execute()
                .map_err(explain)?
            {
                for solution in solutions {
                    let (solution, mut blanks) = (solution?, Blanks::default());
                    let mut fill = |quad| fill(quad, Some(&solution), &mut blanks);
                    let deleted: Vec<_> = delete.iter().map(&mut fill).collect();
                    failures
                        .iter_mut()
                        .for_each(|it| it.check(&solution, &deleted));
                    mutation.deleted.extend(deleted.into_iter().flatten());
                    mutation.inserted.extend(insert.iter().filter_map(fill));
                }
            }
            Ok(Self {
                failures,
                ..mutation
            })
        })
    }
}

/// The fresh blank node for each label of a template.
type Blanks = HashMap<BlankNode, BlankNode>;

/// SPARQL 1.1 Update 3.1.3: a quad with an unbound variable or a misplaced term is left out.
fn fill(quad: &QuadPattern, solution: Option<&QuerySolution>, blanks: &mut Blanks) -> Option<Quad> {
    let mut term = |pattern: &TermPattern| match pattern {
        TermPattern::Variable(variable) => solution?.get(variable).cloned(),
        TermPattern::BlankNode(node) => {
            Some(blanks.entry(node.clone()).or_default().clone().into())
        }
        constant => Term::try_from(constant.clone()).ok(),
    };
    Some(Quad {
        subject: term(&quad.subject)?.try_into().ok()?,
        object: term(&quad.object)?,
        predicate: match &quad.predicate {
            NamedNodePattern::NamedNode(name) => name.clone(),
            NamedNodePattern::Variable(it) => solution?.get(it)?.clone().try_into().ok()?,
        },
        graph_name: match &quad.graph_name {
            GraphNamePattern::DefaultGraph => GraphName::DefaultGraph,
            GraphNamePattern::NamedNode(name) => name.clone().into(),
            GraphNamePattern::Variable(it) => {
                NamedNode::try_from(solution?.get(it)?.clone()).ok()?.into()
            }
        },
    })
}

/// Stands in for the HTTP client that another crate's features may give Oxigraph.
struct NoService;

impl DefaultServiceHandler for NoService {
    type Error = Error;

    fn handle(
        &self,
        service: &NamedNode,
        _: &GraphPattern,
        _: Option<&Iri<String>>,
    ) -> Result<QuerySolutionIter<'static>> {
        let problem = format!("an update never calls SERVICE {service}");
        Err(Refusal::new(RefusalKind::ServiceInUpdate, problem).into())
    }
}
