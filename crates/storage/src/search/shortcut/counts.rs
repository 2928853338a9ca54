//! `SELECT ?model (COUNT(?asset) AS ?assets) { ?asset tiff:Model ?model } GROUP BY ?model`
//!
//! The solutions of a [star](Star) become one row for each distinct combination of values, with the
//! number of solutions that have it. Counts then become sums of those numbers.

use foldhash::HashMap;
use indexmap::IndexSet;
use oxigraph::model::{Literal, Variable};
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, Function, GraphPattern,
};
use xmpgraph_asset::error::Result;
use xmpgraph_sparql::filter::predicate;
use xmpgraph_sparql::rewrite::{Rewriter, walk};

use super::super::entry::Field;
use super::super::value;
use super::star::{Arm, Star};
use super::{Bindings, Shortcuts};

/// The most solutions for each subject, on average, and the most combinations. Beyond those the
/// work is left to Oxigraph, where it can be cancelled.
const MOST_SOLUTIONS: usize = 256;
const MOST_COMBINATIONS: usize = 500_000;

/// What the solutions that have one combination of values add up to.
#[derive(Clone, Copy, Default)]
struct Totals {
    solutions: i64,
    bytes: i64,
}

/// The pattern under any `BIND` and `FILTER`.
fn core(pattern: &mut GraphPattern) -> &mut GraphPattern {
    match pattern {
        GraphPattern::Extend { inner, .. } | GraphPattern::Filter { inner, .. } => core(inner),
        _ => pattern,
    }
}

/// The variables that expressions read.
#[derive(Default)]
struct Reads {
    variables: Vec<Variable>,
    /// Whether an expression may have two values for one combination, or reads the graph.
    is_impure: bool,
}

impl Rewriter for Reads {
    fn expression(&mut self, expression: &mut Expression) {
        use Function as F;
        match expression {
            Expression::Variable(it) | Expression::Bound(it) => self.variables.push(it.clone()),
            Expression::Exists(_)
            | Expression::FunctionCall(F::Rand | F::Uuid | F::StrUuid | F::BNode, _) => {
                self.is_impure = true;
            }
            _ => {}
        }
    }
}

fn sum(expr: impl Into<Expression>) -> AggregateExpression {
    AggregateExpression::FunctionCall {
        name: AggregateFunction::Sum,
        expr: expr.into(),
        distinct: false,
    }
}

impl Shortcuts<'_> {
    /// A grouping with the same results, if it has this module's shape.
    pub(super) fn counts(&mut self, group: &mut GraphPattern) -> Result<Option<GraphPattern>> {
        let GraphPattern::Group {
            inner,
            variables: keys,
            aggregates,
        } = group
        else {
            return Ok(None);
        };
        let Some(star) = Star::of(core(inner)) else {
            return Ok(None);
        };
        let mut reads = Reads {
            variables: keys.clone(),
            is_impure: false,
        };
        walk(inner, &mut reads);
        // No query can spell these variables.
        let [solutions, bytes] = ["solutions-", "bytes-"].map(Variable::new_unchecked);
        let is_subject = |it: &Variable| Some(it) == star.subject.as_ref();
        let is_size = |it: &Variable| {
            star.arm(it)
                .is_some_and(|arm| arm.predicate == predicate::SIZE && !arm.is_optional)
        };
        let is_all_keys = star.arms.iter().all(|arm| keys.contains(&arm.variable));
        let (mut rewritten, mut size) = (Vec::new(), None);
        for (name, aggregate) in &*aggregates {
            use AggregateExpression::{CountSolutions, FunctionCall};
            use AggregateFunction::{Count, Sum};
            let replacement = match aggregate {
                CountSolutions { distinct: false } => sum(solutions.clone()),
                FunctionCall {
                    name,
                    expr: Expression::Variable(it),
                    distinct,
                } => match (name, distinct) {
                    (Count, _) if is_subject(it) && (!distinct || is_all_keys) => {
                        sum(solutions.clone())
                    }
                    (Sum, false) if is_size(it) && size.is_none_or(|size| size == it) => {
                        size = Some(it);
                        sum(bytes.clone())
                    }
                    (Count, true) => {
                        reads.variables.push(it.clone());
                        aggregate.clone()
                    }
                    (Count, false) => {
                        reads.variables.push(it.clone());
                        let (bound, none) = (
                            Expression::Bound(it.clone()),
                            Expression::from(Literal::from(0)),
                        );
                        sum(Expression::If(
                            bound.into(),
                            Box::new(solutions.clone().into()),
                            none.into(),
                        ))
                    }
                    _ => return Ok(None),
                },
                _ => return Ok(None),
            };
            rewritten.push((name.clone(), replacement));
        }
        if reads.is_impure || reads.variables.iter().any(is_subject) {
            return Ok(None);
        }
        let is_read = |arm: &Arm| reads.variables.contains(&arm.variable);
        let Some(bindings) = self.combinations(&star, is_read, size.is_some())? else {
            return Ok(None);
        };
        let read = star
            .arms
            .iter()
            .filter(|arm| is_read(arm))
            .map(|arm| arm.variable.clone());
        let variables = read.chain([solutions, bytes]).collect();
        let mut inner = inner.clone();
        *core(&mut inner) = GraphPattern::Values {
            variables,
            bindings,
        };
        Ok(Some(GraphPattern::Group {
            inner,
            variables: keys.clone(),
            aggregates: rewritten,
        }))
    }

    /// Each combination of the values of the arms that are read, followed by its [`Totals`].
    fn combinations(
        &mut self,
        star: &Star,
        is_read: impl Fn(&Arm) -> bool,
        sums_sizes: bool,
    ) -> Result<Option<Bindings>> {
        // A combination is the numbers of its values in `terms`, where the empty spelling is no value.
        let mut terms = IndexSet::<&str, foldhash::fast::RandomState>::from_iter([""]);
        let mut totals = HashMap::<Vec<u32>, Totals>::default();
        for visible in self.parts() {
            let (part, rows) = (visible.part, star.rows(visible)?);
            let mut arms = Vec::new();
            for arm in &star.arms {
                let column = part.column(Field::values(arm.predicate))?;
                let shown = if visible.shows(arm.predicate) {
                    &rows
                } else {
                    &part.no_rows()
                };
                let read = column.values().filter(|_| is_read(arm));
                let numbers: Vec<_> = read.map(|(_, it)| terms.insert_full(it).0 as u32).collect();
                arms.push((arm, is_read(arm), column, column.by_row(shown), numbers));
            }
            let (mut budget, mut key, mut choices) =
                (MOST_SOLUTIONS * rows.len(), Vec::new(), Vec::new());
            'rows: for row in rows.ones() {
                let (mut repeats, mut size) = (1_i64, 0);
                choices.clear();
                for (arm, is_read, column, by_row, numbers) in &arms {
                    let ids = by_row.get(row);
                    match ids.first() {
                        None if !arm.is_optional => continue 'rows,
                        Some(id) if sums_sizes && arm.predicate == predicate::SIZE => {
                            size = value::text(column.value(*id as usize))
                                .and_then(|it| it.parse().ok())
                                .unwrap_or(0_i64);
                        }
                        _ => {}
                    }
                    match is_read {
                        true => choices.push((ids, numbers)),
                        false => repeats = repeats.saturating_mul(ids.len().max(1) as i64),
                    }
                }
                let count = choices.iter().fold(1_usize, |count, (ids, _)| {
                    count.saturating_mul(ids.len().max(1))
                });
                if count > budget || repeats > 1 << 24 || totals.len() > MOST_COMBINATIONS {
                    return Ok(None);
                }
                budget -= count;
                for mut rest in 0..count {
                    key.clear();
                    for (ids, numbers) in &choices {
                        let radix = ids.len().max(1);
                        key.push(ids.get(rest % radix).map_or(0, |id| numbers[*id as usize]));
                        rest /= radix;
                    }
                    let total = match totals.get_mut(&key) {
                        Some(total) => total,
                        None => totals.entry(key.clone()).or_default(),
                    };
                    total.solutions += repeats;
                    total.bytes = total.bytes.saturating_add(repeats.saturating_mul(size));
                }
            }
        }
        let mut totals: Vec<_> = totals.into_iter().collect();
        totals.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let binding = |(key, totals): (Vec<u32>, Totals)| {
            let values = key.into_iter().map(|number| match terms[number as usize] {
                "" => Some(None),
                spelling => self.ground(value::decode(spelling)).map(Some),
            });
            let totals =
                [totals.solutions, totals.bytes].map(|it| Some(Some(Literal::from(it).into())));
            values.chain(totals).collect()
        };
        Ok(totals.into_iter().map(binding).collect())
    }
}
