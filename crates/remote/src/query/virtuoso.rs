//! Undoing what Virtuoso does to results: it sorts long strings by their start alone, and rounds
//! decimals to 15 places.

use foldhash::HashMap;
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Dataset, Literal, Term, Triple, Variable};
use oxigraph::sparql::QueryResults;
use oxsdatatypes::Decimal;
use spargebra::algebra::{Expression, GraphPattern as P, OrderExpression};
use spargebra::term::GroundTerm;
use xmpgraph_asset::error::Result;
use xmpgraph_sparql::functions::evaluator;

use crate::results::Row;

/// The keys of a SELECT's ORDER BY, if it has one and all of them are among its columns.
pub(super) fn order<'a>(pattern: &'a P, columns: &[Variable]) -> Option<&'a [OrderExpression]> {
    let mut pattern = pattern;
    if let P::Slice { inner, .. } = pattern {
        pattern = inner;
    }
    if let P::Distinct { inner } | P::Reduced { inner } = pattern {
        pattern = inner;
    }
    if let P::Project { inner, .. } = pattern {
        pattern = inner;
    }
    while let P::Extend { inner, .. } = pattern {
        pattern = inner;
    }
    let P::OrderBy { expression, .. } = pattern else {
        return None;
    };
    let is_column = |(OrderExpression::Asc(key) | OrderExpression::Desc(key)): &OrderExpression| matches!(key, Expression::Variable(name) if columns.contains(name));
    expression.iter().all(is_column).then_some(expression)
}

/// Sorts rows as a local store does. Rows that tie keep their order.
pub(super) fn sort(
    mut rows: Vec<Row>,
    columns: &[Variable],
    keys: &[OrderExpression],
) -> Result<Vec<Row>> {
    let place = Variable::new_unchecked("xg__place");
    let binding = |(index, row): (usize, &Row)| {
        // VALUES holds no blank node. Like one, an unbound value sorts before every IRI.
        let values = row.iter().map(|it| GroundTerm::try_from(it.clone()?).ok());
        values
            .chain([Some(Literal::from(index as u64).into())])
            .collect()
    };
    let values = P::Values {
        variables: [columns, std::slice::from_ref(&place)].concat(),
        bindings: rows.iter().enumerate().map(binding).collect(),
    };
    let query = spargebra::Query::Select {
        dataset: None,
        pattern: P::OrderBy {
            inner: values.into(),
            expression: [keys, &[OrderExpression::Asc(place.clone().into())]].concat(),
        },
        base_iri: None,
    };
    let nothing = Dataset::new();
    let QueryResults::Solutions(solutions) = evaluator().prepare(&query).execute(&nothing)? else {
        return Ok(rows);
    };
    let mut sorted = Vec::with_capacity(rows.len());
    for solution in solutions {
        if let Some(Term::Literal(index)) = solution?.get(&place)
            && let Some(row) = index
                .value()
                .parse()
                .ok()
                .and_then(|it: usize| rows.get_mut(it))
        {
            sorted.push(std::mem::take(row));
        }
    }
    Ok(sorted)
}

/// Gives each rounded decimal the value that the asset's own triples have for it.
///
/// Otherwise it would count as changed, and `1/60` would become a fraction of twelve digits.
pub(super) fn restore_decimals(triples: &mut [Triple], own: &[Triple]) {
    let mut exact: HashMap<_, Vec<_>> = HashMap::default();
    for triple in own {
        if let Some(value) = decimal(&triple.object) {
            exact
                .entry(&triple.predicate)
                .or_default()
                .push((value, &triple.object));
        }
    }
    let step = Decimal::new(1, 15).unwrap_or_default();
    for triple in triples {
        let (Some(rounded), Some(values)) = (decimal(&triple.object), exact.get(&triple.predicate))
        else {
            continue;
        };
        let gap = |(value, term): &(Decimal, &Term)| {
            Some((value.checked_sub(rounded)?.checked_abs()?, (*term).clone()))
        };
        let near = values.iter().filter_map(gap).filter(|(gap, _)| *gap < step);
        if let Some((_, term)) = near.min_by_key(|(gap, _)| *gap) {
            triple.object = term;
        }
    }
}

fn decimal(term: &Term) -> Option<Decimal> {
    match term {
        Term::Literal(number) if [xsd::DECIMAL, xsd::INTEGER].contains(&number.datatype()) => {
            number.value().parse().ok()
        }
        _ => None,
    }
}
