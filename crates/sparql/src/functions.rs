//! The functions that xmpgraph adds to SPARQL.

use oxigraph::model::{Literal, NamedNodeRef, Term};
use spareval::{QueryEvaluationError, QueryEvaluator};
use xmpgraph_asset::Error;
use xmpgraph_property::suggest::nearest;
use xmpgraph_rdf::vocab::xg;

use crate::arithmetic;
use crate::filter::compare;
use crate::sort_key::SortKey;

/// A function of a query. `None` is SPARQL's error, which leaves a variable unbound.
pub type Function = fn(&[Term]) -> Option<Term>;

/// The functions that queries, updates and crosswalks may call.
pub const FUNCTIONS: &[(NamedNodeRef<'static>, Function)] = &[
    (xg::DATE_TIME, date_time),
    (xg::DISTANCE, compare::distance_function),
    (xg::FOLD, compare::fold_function),
];

pub(crate) const ADD: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:xmpgraph:add");
pub(crate) const MULTIPLY: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:xmpgraph:multiply");
pub(crate) const DIVIDE: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:xmpgraph:divide");
pub(crate) const SORT_KEY: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:xmpgraph:sort-key");

/// The functions that [`correct`](crate::rewrite::correct) puts into a query.
const CORRECTIONS: [(NamedNodeRef<'static>, Function); 4] = [
    (ADD, arithmetic::add),
    (MULTIPLY, arithmetic::multiply),
    (DIVIDE, arithmetic::divide),
    (SORT_KEY, |terms| {
        Some(Literal::from(SortKey::of(terms.first()?).to_text()).into())
    }),
];

/// The types that Oxigraph has a cast for.
const CASTS: &str = "string boolean integer decimal float double dateTime date time gYear \
    gYearMonth gMonth gMonthDay gDay duration dayTimeDuration yearMonthDuration";

/// Every function that an evaluator needs.
pub fn all() -> impl Iterator<Item = (NamedNodeRef<'static>, Function)> {
    FUNCTIONS.iter().copied().chain(CORRECTIONS)
}

/// An evaluator with [`all`] the functions, for triples that are not in a store.
pub fn evaluator() -> QueryEvaluator {
    all().fold(QueryEvaluator::new(), |evaluator, (name, function)| {
        evaluator.with_custom_function(name.into(), function)
    })
}

/// The error of an evaluation that could not start. For an unknown function it names the nearest.
pub fn explain(error: QueryEvaluationError) -> Error {
    let QueryEvaluationError::UnsupportedCustomFunction(iri) = &error else {
        return error.into();
    };
    let short = |iri: &str| {
        let prefixes = [
            ("xg", xg::NAMESPACE),
            ("xsd", "http://www.w3.org/2001/XMLSchema#"),
        ];
        let mut names = prefixes
            .iter()
            .filter_map(|(prefix, it)| Some(format!("{prefix}:{}", iri.strip_prefix(it)?)));
        names.next().unwrap_or_else(|| format!("<{iri}>"))
    };
    let own: Vec<_> = FUNCTIONS
        .iter()
        .map(|(name, _)| short(name.as_str()))
        .collect();
    let casts = CASTS.split(' ').map(|it| format!("xsd:{it}"));
    let name = short(iri.as_str());
    let meant = nearest(&name, own.iter().cloned().chain(casts));
    Error::refused(format!(
        "unknown function {name}: expected one of SPARQL's, a cast such as xsd:integer, or {}{}",
        own.join(", "),
        meant.map_or(String::new(), |it| format!("; did you mean {it}?"))
    ))
}

fn date_time(arguments: &[Term]) -> Option<Term> {
    match arguments {
        [Term::Literal(date)] => xmpgraph_rdf::date_time(date).map(Literal::into),
        _ => None,
    }
}
