//! Folding solution modifiers back into a SELECT: SPARQL 1.1 Query 18.2.4 and 18.2.5, reversed.

use std::mem::replace;

use oxigraph::model::Variable;
use spargebra::algebra::{
    AggregateExpression, Expression, GraphPattern as P, OrderExpression, QueryDataset,
};

use super::{Writer, columns};

/// The clauses of one SELECT.
#[derive(Clone, Default)]
struct Clauses<'a> {
    slice: (usize, Option<usize>),
    modifier: &'static str,
    columns: Vec<Variable>,
    /// The last to be worked out comes first.
    aliases: Vec<(&'a Variable, &'a Expression)>,
    order: &'a [OrderExpression],
    having: Option<&'a Expression>,
    keys: &'a [Variable],
    aggregates: &'a [(Variable, AggregateExpression)],
}

impl<'a> Clauses<'a> {
    /// Takes the modifiers off a pattern, and gives what is left for WHERE.
    fn of(mut pattern: &'a P) -> (Self, &'a P) {
        let mut clauses = Self {
            columns: columns(pattern),
            ..Self::default()
        };
        if let P::Slice {
            inner,
            start,
            length,
        } = pattern
        {
            (clauses.slice, pattern) = ((*start, *length), inner);
        }
        match pattern {
            P::Distinct { inner } => (clauses.modifier, pattern) = (" DISTINCT", inner),
            P::Reduced { inner } => (clauses.modifier, pattern) = (" REDUCED", inner),
            _ => {}
        }
        if let P::Project { inner, .. } = pattern {
            pattern = inner;
        }
        // A parameter that is a column is bound after the ordering.
        let mut ordered = clauses.clone();
        if let P::OrderBy { inner, expression } = ordered.take_aliases(pattern) {
            ordered.order = expression;
            (clauses, pattern) = (ordered, inner);
        }
        let mut grouped = clauses.clone();
        let mut rest = grouped.take_aliases(pattern);
        if let P::Filter { expr, inner } = rest {
            (grouped.having, rest) = (Some(expr), inner);
        }
        match rest {
            P::Group {
                inner,
                variables,
                aggregates,
            } => {
                (grouped.keys, grouped.aggregates) = (variables, aggregates);
                (grouped, inner)
            }
            _ => (clauses, pattern),
        }
    }

    fn take_aliases(&mut self, mut pattern: &'a P) -> &'a P {
        while let P::Extend {
            inner,
            variable,
            expression,
        } = pattern
            && let Some(column) = self.columns.iter().position(|it| it == variable)
        {
            self.columns.remove(column);
            self.aliases.push((variable, expression));
            pattern = inner;
        }
        pattern
    }
}

impl<'a> Writer<'a> {
    pub(super) fn select(&mut self, pattern: &'a P, dataset: Option<&QueryDataset>) {
        let (clauses, body) = Clauses::of(pattern);
        let outer = replace(&mut self.aggregates, clauses.aggregates);
        self.put(format_args!("SELECT{}", clauses.modifier));
        self.projection(&clauses);
        self.dataset(dataset);
        self.put(" WHERE ");
        self.group(body);
        if !clauses.keys.is_empty() {
            self.put(" GROUP BY");
            (clauses.keys.iter()).for_each(|key| self.put(format_args!(" {key}")));
        }
        if let Some(condition) = clauses.having {
            self.put(" HAVING ");
            self.call("", [condition]);
        }
        for (index, key) in clauses.order.iter().enumerate() {
            self.put(if index == 0 { " ORDER BY " } else { " " });
            match key {
                OrderExpression::Asc(key) => self.call("ASC", [key]),
                OrderExpression::Desc(key) => self.call("DESC", [key]),
            }
        }
        if let (_, Some(length)) = clauses.slice {
            self.put(format_args!(" LIMIT {length}"));
        }
        if let (start @ 1.., _) = clauses.slice {
            self.put(format_args!(" OFFSET {start}"));
        }
        self.aggregates = outer;
    }

    fn projection(&mut self, clauses: &Clauses<'a>) {
        if clauses.columns.is_empty() && clauses.aliases.is_empty() {
            // `*` would show the variables that this writer made up.
            let unused = self.variable();
            self.put(format_args!(" (1 AS {unused})"));
        }
        for column in &clauses.columns {
            match clauses.aggregates.iter().find(|(name, _)| name == column) {
                Some((_, aggregate)) => {
                    self.put(" (");
                    self.aggregate(aggregate);
                    self.put(format_args!(" AS {column})"));
                }
                None => self.put(format_args!(" {column}")),
            }
        }
        for (variable, expression) in clauses.aliases.iter().rev() {
            self.put(" (");
            self.expression(expression);
            self.put(format_args!(" AS {variable})"));
        }
    }
}
