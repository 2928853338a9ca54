//! The functions that xmpgraph adds to SPARQL.

use oxigraph::model::{Literal, NamedNodeRef, Term};
use spareval::QueryEvaluator;
use xmpgraph_rdf::vocab::xg;

/// A function of a query. `None` is SPARQL's error, which leaves a variable unbound.
pub type Function = fn(&[Term]) -> Option<Term>;

/// The functions that queries, updates and crosswalks may call.
pub const FUNCTIONS: &[(NamedNodeRef<'static>, Function)] = &[(xg::DATE_TIME, date_time)];

/// Every function that an evaluator needs.
pub fn all() -> impl Iterator<Item = (NamedNodeRef<'static>, Function)> {
    FUNCTIONS.iter().copied()
}

/// An evaluator with [`all`] the functions, for triples that are not in a store.
pub fn evaluator() -> QueryEvaluator {
    all().fold(QueryEvaluator::new(), |evaluator, (name, function)| {
        evaluator.with_custom_function(name.into(), function)
    })
}

fn date_time(arguments: &[Term]) -> Option<Term> {
    match arguments {
        [Term::Literal(date)] => xmpgraph_rdf::date_time(date).map(Literal::into),
        _ => None,
    }
}
