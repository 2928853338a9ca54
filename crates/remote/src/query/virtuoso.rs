//! Undoing what Virtuoso does to results: it sorts long strings by their start alone, and rounds
//! decimals to 15 places.

use std::cmp::Reverse;

use foldhash::HashMap;
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Term, Triple, Variable};
use oxsdatatypes::Decimal;
use spargebra::algebra::{Expression, GraphPattern as P, OrderExpression};
use xmpgraph_sparql::sort_key::SortKey;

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
pub(super) fn sort(rows: &mut [Row], columns: &[Variable], keys: &[OrderExpression]) {
    // The sort is stable, so sorting by the last key first gives the order of all the keys.
    for key in keys.iter().rev() {
        let (OrderExpression::Asc(by) | OrderExpression::Desc(by)) = key;
        let column = columns
            .iter()
            .position(|it| matches!(by, Expression::Variable(name) if name == it));
        let value = |row: &Row| row.get(column?)?.as_ref().map(SortKey::of);
        match key {
            OrderExpression::Asc(_) => rows.sort_by_cached_key(value),
            OrderExpression::Desc(_) => rows.sort_by_cached_key(|row| Reverse(value(row))),
        }
    }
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
