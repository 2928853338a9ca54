//! The outermost ORDER BY of a SELECT.
//!
//! Oxigraph reads both keys from the store at each comparison, and its order is not total among
//! dates of mixed precision or zone, which XMP is full of. So the rows are sorted here instead.

use std::cmp::Ordering;
use std::mem::take;
use std::str::FromStr;
use std::sync::Arc;

use foldhash::HashSet;
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, Term, Variable};
use oxigraph::sparql::{QueryResults, QuerySolutionIter};
use oxsdatatypes::{Boolean, Date, DateTime, Decimal, Double, TimezoneOffset};
use spargebra::algebra::{Expression, GraphPattern, OrderExpression};
use xmpgraph_asset::error::Result;

/// The solution modifiers that were taken off a query.
#[derive(Default)]
pub(super) struct Order {
    columns: Arc<[Variable]>,
    /// The column of each key, and whether it descends. Columns past `columns` are only keys.
    keys: Vec<(usize, bool)>,
    distinct: bool,
    offset: usize,
    limit: Option<usize>,
}

impl Order {
    /// Takes ORDER BY and what follows it off a SELECT, and has the query give the keys instead.
    pub(super) fn detach(query: &mut spargebra::Query) -> Option<Self> {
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
    pub(super) fn apply<'a>(self, results: QueryResults<'a>) -> Result<QueryResults<'a>> {
        let QueryResults::Solutions(solutions) = results else {
            return Ok(results);
        };
        let wanted = self
            .limit
            .map_or(usize::MAX, |limit| limit.saturating_add(self.offset));
        let mut rows = Vec::new();
        for solution in solutions {
            let mut values = solution?.values().to_vec();
            let key = |(column, _): &(usize, bool)| values.get(*column)?.as_ref().map(Key::of);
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
type Row = (Vec<Option<Key>>, Vec<Option<Term>>);

/// A total order that agrees with SPARQL 1.1 Query 15.1 wherever that gives one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    BlankNode(String),
    Iri(String),
    /// The nearest double, as bits that sort like it, and then the exact value.
    Number(i64, Option<Decimal>),
    Boolean(bool),
    /// Seconds since 1970. A date is its first moment, and a time with no zone counts as UTC.
    Moment(Decimal),
    /// The text, then its language or datatype.
    Text(String, String),
}

impl Key {
    fn of(term: &Term) -> Self {
        match term {
            Term::NamedNode(iri) => Self::Iri(iri.as_str().to_owned()),
            Term::Literal(literal) => Self::typed(literal).unwrap_or_else(|| {
                let datatype = Some(literal.datatype()).filter(|it| *it != xsd::STRING);
                let kind = literal.language().or(datatype.map(|it| it.as_str()));
                Self::Text(
                    literal.value().to_owned(),
                    kind.unwrap_or_default().to_owned(),
                )
            }),
            other => Self::BlankNode(other.to_string()),
        }
    }

    fn typed(literal: &Literal) -> Option<Self> {
        let text = literal.value();
        let moment = match literal.datatype() {
            xsd::INTEGER | xsd::DECIMAL | xsd::DOUBLE | xsd::FLOAT => {
                let number = Double::from_str(text).ok()?;
                let exact = Decimal::from_str(text)
                    .ok()
                    .or_else(|| number.try_into().ok());
                // Adding zero makes -0 into 0.
                let bits = (f64::from(number) + 0.0).to_bits().cast_signed();
                return Some(Self::Number(
                    if bits < 0 { bits ^ i64::MAX } else { bits },
                    exact,
                ));
            }
            xsd::BOOLEAN => return Some(Self::Boolean(Boolean::from_str(text).ok()?.into())),
            xsd::DATE_TIME => DateTime::from_str(text).ok()?,
            xsd::DATE => Date::from_str(text).ok()?.try_into().ok()?,
            xsd::G_YEAR | xsd::G_YEAR_MONTH => {
                xmpgraph_rdf::date_time(literal)?.value().parse().ok()?
            }
            _ => return None,
        };
        let epoch = DateTime::from_str("1970-01-01T00:00:00Z").ok()?;
        let since = moment
            .adjust(Some(TimezoneOffset::UTC))?
            .checked_sub(epoch)?;
        Some(Self::Moment(since.as_seconds()))
    }
}
