//! Running one CONSTRUCT query on many small graphs, and planning it only once.
//!
//! The evaluator plans a query each time that it starts one, which takes far longer than the work on
//! one asset. So each thread starts a single endless query instead:
//!
//! ```text
//! SELECT * { ?turn NEXT NEXT LATERAL { the crosswalk's WHERE } }
//! ```
//!
//! Its rows are computed as they are read. The first pattern gives a match and an error in turns. The
//! evaluator passes the error on after the rows of the match, and the next graph is then swapped in.

use std::cell::RefCell;
use std::fmt::Error as EndOfGraph;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use oxigraph::model::{BlankNode, NamedNode, Term, Triple, Variable};
use spareval::{
    InternalQuad, QueryEvaluationError, QueryResults, QuerySolution, QuerySolutionIter,
    QueryableDataset,
};
use spargebra::algebra::GraphPattern;
use spargebra::term::{TermPattern, TriplePattern};
use xmpgraph_asset::error::Result;
use xmpgraph_sparql::{functions, rewrite};

use crate::stable_order::stable_order;

/// It is no IRI, so no crosswalk or graph can have it.
const NEXT: &str = "next graph";
/// How many plans a thread keeps running.
const MOST_RUNS: usize = 4;

thread_local! {
    static RUNS: RefCell<Vec<(Arc<Plan>, Run)>> = const { RefCell::new(Vec::new()) };
}

/// A crosswalk that is ready to run.
pub(crate) struct Plan {
    endless_query: spargebra::Query,
    template: Vec<TriplePattern>,
}

impl Plan {
    /// The plan of a query, if that is a CONSTRUCT.
    pub(super) fn new(query: spargebra::Query) -> Option<Self> {
        let spargebra::Query::Construct {
            template,
            mut pattern,
            dataset,
            base_iri,
        } = query
        else {
            return None;
        };
        rewrite::correct(&mut pattern);
        // No query can spell this variable.
        let turn = Variable::new_unchecked("turn-of-graph");
        let mut variables = Vec::new();
        pattern.on_in_scope_variable(|it| {
            if !variables.contains(it) {
                variables.push(it.clone());
            }
        });
        let next = NamedNode::new_unchecked(NEXT);
        let turns = GraphPattern::Bgp {
            patterns: vec![TriplePattern {
                subject: turn.into(),
                predicate: next.clone().into(),
                object: next.into(),
            }],
        };

        let inner = Box::new(GraphPattern::Lateral {
            left: Box::new(turns),
            right: Box::new(pattern),
        });
        let endless_query = spargebra::Query::Select {
            dataset,
            pattern: GraphPattern::Project { inner, variables },
            base_iri,
        };
        Some(Self {
            endless_query,
            template,
        })
    }

    /// Runs the crosswalk. The triples, their order and their blank nodes are the same on every run.
    pub(crate) fn apply(self: &Arc<Self>, triples: &[Triple]) -> Result<Vec<Triple>> {
        let running = RUNS.with_borrow_mut(|runs| {
            let place = runs.iter().position(|(plan, _)| Arc::ptr_eq(plan, self))?;
            Some(runs.remove(place).1)
        });
        let mut run = running.map_or_else(|| self.start(), Ok)?;
        run.graph.replace_with(triples);
        let mut made = Vec::new();
        // A run that fails is dropped, since it has rows of this graph left.
        for row in run.rows.iter_mut().flatten() {
            match row {
                Err(QueryEvaluationError::Dataset(cause)) if cause.is::<EndOfGraph>() => break,
                row => self.construct(&row?, &mut made),
            }
        }
        run.graph.replace_with(&[]);
        RUNS.with_borrow_mut(|runs| {
            runs.truncate(MOST_RUNS - 1);
            runs.insert(0, (self.clone(), run));
        });
        Ok(stable_order(made, triples))
    }

    fn start(&self) -> Result<Run> {
        let (graph, evaluator) = (Graph::default(), functions::evaluator());
        let results = evaluator
            .prepare(&self.endless_query)
            .execute(graph.clone());
        let rows = match results.map_err(functions::explain)? {
            QueryResults::Solutions(rows) => Some(rows),
            _ => None,
        };
        Ok(Run { graph, rows })
    }

    /// Fills the template in from one row, and leaves out what is no triple (SPARQL 1.1 16.2).
    fn construct(&self, row: &QuerySolution, made: &mut Vec<Triple>) {
        let mut fresh = HashMap::<BlankNode, BlankNode>::default();
        let mut term = |pattern: &TermPattern| match pattern {
            TermPattern::Variable(variable) => row.get(variable).cloned(),
            TermPattern::BlankNode(node) => {
                Some(fresh.entry(node.clone()).or_default().clone().into())
            }
            constant => Term::try_from(constant.clone()).ok(),
        };
        made.extend(self.template.iter().filter_map(|pattern| {
            let object = term(&pattern.object)?;
            let predicate = term(&pattern.predicate.clone().into())?;
            Triple::from_terms(term(&pattern.subject)?, predicate, object).ok()
        }));
    }
}

/// The endless query on one thread.
struct Run {
    graph: Graph,
    rows: Option<QuerySolutionIter<'static>>,
}

/// The triples of the graph whose turn it is: subjects and objects, by predicate.
#[derive(Clone, Default)]
struct Graph(Rc<RefCell<HashMap<Rc<Term>, Pairs>>>);

type Pairs = Vec<[Rc<Term>; 2]>;

impl Graph {
    fn replace_with(&self, triples: &[Triple]) {
        let (mut by_predicate, mut seen) = (self.0.borrow_mut(), HashSet::default());
        by_predicate.clear();
        for triple in triples.iter().filter(|it| seen.insert(*it)) {
            let pair = [triple.subject.clone().into(), triple.object.clone()];
            let pairs = by_predicate.entry(Rc::new(triple.predicate.clone().into()));
            pairs.or_default().push(pair.map(Rc::new));
        }
    }
}

impl QueryableDataset<'static> for Graph {
    type InternalTerm = Rc<Term>;
    type Error = EndOfGraph;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Rc<Term>>,
        predicate: Option<&Rc<Term>>,
        object: Option<&Rc<Term>>,
        graph_name: Option<Option<&Rc<Term>>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Rc<Term>>, EndOfGraph>> + use<> {
        let (by_predicate, mut found) = (self.0.borrow(), Vec::new());
        let mut add = |(predicate, pairs): (&Rc<Term>, &Pairs)| {
            let fitting = pairs.iter().filter(|[own_subject, own_object]| {
                subject.is_none_or(|it| it == own_subject)
                    && object.is_none_or(|it| it == own_object)
            });
            found.extend(fitting.map(|[s, o]| [s, predicate, o].map(Rc::clone)));
        };
        match (graph_name, predicate) {
            (Some(None), Some(it)) => by_predicate.get_key_value(it).into_iter().for_each(add),
            (Some(None), None) => by_predicate.iter().for_each(&mut add),
            _ => {}
        }
        let next = predicate.filter(|it| matches!(&***it, Term::NamedNode(iri) if iri == NEXT));
        let turn = next.map(|it| [Ok([it, it, it].map(Rc::clone)), Err(EndOfGraph)]);
        found
            .into_iter()
            .map(Ok)
            .chain(turn.into_iter().flatten().cycle())
            .map(|triple| {
                let [subject, predicate, object] = triple?;
                Ok(InternalQuad {
                    subject,
                    predicate,
                    object,
                    graph_name: None,
                })
            })
    }

    fn internalize_term(&self, term: Term) -> Result<Rc<Term>, EndOfGraph> {
        Ok(Rc::new(term))
    }

    fn externalize_term(&self, term: Rc<Term>) -> Result<Term, EndOfGraph> {
        Ok(Rc::unwrap_or_clone(term))
    }
}
