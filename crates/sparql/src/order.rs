//! The outermost ORDER BY of a SELECT.
//!
//! Oxigraph reads both keys from the store at each comparison, and its order is not total among
//! dates of mixed precision or zone, which XMP is full of. So the rows are sorted here instead.

use std::cmp::Ordering;
use std::mem::take;
use std::sync::Arc;

use crate::sort_key::SortKey;
use foldhash::HashSet;
use oxigraph::model::{Term, Variable};
use oxigraph::sparql::{QueryResults, QuerySolutionIter};
use spargebra::algebra::{Expression, GraphPattern, OrderExpression};
use xmpgraph_asset::error::Result;

/// The solution modifiers that were taken off a query.
#[derive(Default)]
pub struct Order {
    columns: Arc<[Variable]>,
    /// The column of each key, and whether it descends. Columns past `columns` are only keys.
    keys: Vec<(usize, bool)>,
    distinct: bool,
    offset: usize,
    limit: Option<usize>,
}

impl Order {
    /// Takes ORDER BY and what follows it off a SELECT, and has the query give the keys instead.
    pub fn detach(query: &mut spargebra::Query) -> Option<Self> {
        let spargebra::Query::Select { pattern, .. } = query else {
            return None;
        };
        let (mut order, mut top) = (Self::default(), &mut *pattern);
        if let GraphPattern::Slice {
            inner,
            start,
            length,
        } = top
        {
            (order.offset, order.limit, top) = (*start, *length, inner);
        }
        if let GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } = top {
            (order.distinct, top) = (true, inner);
        }
        let GraphPattern::Project { inner, variables } = top else {
            return None;
        };
        let GraphPattern::OrderBy { inner, expression } = &mut **inner else {
            return None;
        };
        let (mut inner, mut variables) = (take(inner), take(variables));
        order.columns = variables.as_slice().into();
        for key in take(expression) {
            let descends = matches!(key, OrderExpression::Desc(_));
            let (OrderExpression::Asc(expression) | OrderExpression::Desc(expression)) = key;
            let is_key =
                |column: &Variable| matches!(&expression, Expression::Variable(it) if it == column);
            let column = variables.iter().position(is_key).unwrap_or(variables.len());
            if column == variables.len() {
                // No query can spell this variable.
                let variable = Variable::new_unchecked(format!("key-{column}"));
                variables.push(variable.clone());
                inner = Box::new(GraphPattern::Extend {
                    inner,
                    variable,
                    expression,
                });
            }
            order.keys.push((column, descends));
        }
        *pattern = GraphPattern::Project { inner, variables };
        Some(order)
    }

    /// Does to the changed query's rows what was taken off it.
    pub fn apply<'a>(self, results: QueryResults<'a>) -> Result<QueryResults<'a>> {
        let QueryResults::Solutions(solutions) = results else {
            return Ok(results);
        };
        let wanted = self
            .limit
            .map_or(usize::MAX, |limit| limit.saturating_add(self.offset));
        let mut rows = Vec::new();
        for solution in solutions {
            let mut values = solution?.values().to_vec();
            let key = |(column, _): &(usize, bool)| values.get(*column)?.as_ref().map(SortKey::of);
            let keys: Vec<_> = self.keys.iter().map(key).collect();
            values.truncate(self.columns.len());
            rows.push((keys, values));
            // With a limit, rows that can no longer come first need not be kept.
            if rows.len() > wanted.saturating_mul(2).max(10_000) {
                self.keep_first(&mut rows, wanted);
            }
        }
        self.keep_first(&mut rows, wanted);
        let rows = rows
            .into_iter()
            .skip(self.offset)
            .map(|(_, values)| Ok(values));
        Ok(QueryResults::Solutions(QuerySolutionIter::from_tuples(
            self.columns,
            rows,
        )))
    }

    fn keep_first(&self, rows: &mut Vec<Row>, count: usize) {
        rows.sort_by(|(a, _), (b, _)| {
            let orders = a.iter().zip(b).zip(&self.keys);
            let mut orders =
                orders.map(|((a, b), (_, descends))| if *descends { b.cmp(a) } else { a.cmp(b) });
            orders
                .find(|order| order.is_ne())
                .unwrap_or(Ordering::Equal)
        });
        if self.distinct {
            let mut seen = HashSet::default();
            rows.retain(|(_, values)| seen.insert(values.clone()));
        }
        rows.truncate(count);
    }
}

/// A row's keys and its values.
type Row = (Vec<Option<SortKey>>, Vec<Option<Term>>);
