//! Replacing the parts of a query that Oxigraph gets wrong.
//!
//! Its optimizer (sparopt 0.3) puts the operands of some operators in the order of their hashes.
//! That is harmless for `*`, `=`, `sameTerm`, `&&`, `||` and `UNION`, which commute in its
//! evaluator. `+` does not: a date plus a duration is a date, and the reverse is an error.

use std::mem::{replace, take};

use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, NamedNodeRef, Variable};
use spargebra::algebra::{Expression, Function, GraphPattern, OrderExpression};

use super::{Rewriter, walk};
use crate::arithmetic::round_places;
use crate::functions::{ADD, DIVIDE, MULTIPLY, SORT_KEY};

/// Corrects a pattern for the local evaluator. It then needs [all](crate::functions::all) the
/// functions, and is no longer fit to send to another store.
pub fn correct(pattern: &mut GraphPattern) {
    walk(pattern, &mut Corrections::default());
}

#[derive(Default)]
struct Corrections {
    sort_keys: usize,
}

impl Rewriter for Corrections {
    /// Oxigraph's order is not total among mixed dates or types, and sorting by it can panic.
    fn pattern(&mut self, pattern: &mut GraphPattern) {
        let GraphPattern::OrderBy { inner, expression } = pattern else {
            return;
        };
        for OrderExpression::Asc(key) | OrderExpression::Desc(key) in expression {
            self.sort_keys += 1;
            // No query can spell this variable.
            let variable = Variable::new_unchecked(format!("sort-{}", self.sort_keys));
            let value = replace(key, variable.clone().into());
            **inner = GraphPattern::Extend {
                inner: take(inner),
                variable,
                expression: call(SORT_KEY, vec![value]),
            };
        }
    }

    /// A function is slower than an operator, so one stays where a constant shows it to be safe.
    fn expression(&mut self, expression: &mut Expression) {
        use Expression as E;
        let is_number = |it: &E| is_literal(it, &[xsd::INTEGER, xsd::DECIMAL, xsd::DOUBLE]);
        let has_no_places = |it: &E| is_literal(it, &[xsd::INTEGER, xsd::DOUBLE]);
        let operator = |name, a: &mut E, b: &mut E| {
            let operands = [a, b].map(|it| replace(it, E::Coalesce(Vec::new())));
            call(name, operands.into())
        };
        *expression = match expression {
            E::Add(a, b) if !is_number(a) && !is_number(b) => operator(ADD, a, b),
            E::Multiply(a, b) if !has_no_places(a) && !has_no_places(b) => operator(MULTIPLY, a, b),
            E::Divide(a, b) => operator(DIVIDE, a, b),
            // SPARQL 1.1 Query 17.4.1.9. Oxigraph fails it for a value that is not true or false.
            E::In(_, list) if list.is_empty() => Literal::from(false).into(),
            E::Literal(number) if number.datatype() == xsd::DECIMAL => {
                match round_places(number.value()) {
                    Some(rounded) => Literal::from(rounded).into(),
                    None => return,
                }
            }
            _ => return,
        };
    }
}

fn call(name: NamedNodeRef<'_>, arguments: Vec<Expression>) -> Expression {
    Expression::FunctionCall(Function::Custom(name.into()), arguments)
}

fn is_literal(expression: &Expression, datatypes: &[NamedNodeRef<'_>]) -> bool {
    matches!(expression, Expression::Literal(it) if datatypes.contains(&it.datatype()))
}
