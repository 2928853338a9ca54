//! Visiting every pattern and expression of a syntax tree.

use spargebra::Query;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};

/// One pass over a syntax tree, for [`walk`].
///
/// Each hook sees a node after all of the nodes inside it, and may replace it. What a hook puts in
/// is not visited.
///
/// ```
/// use spargebra::algebra::Expression;
/// use xmpgraph_sparql::rewrite::{Rewriter, pattern_of, walk};
///
/// struct CountSums(usize);
///
/// impl Rewriter for CountSums {
///     fn expression(&mut self, expression: &mut Expression) {
///         self.0 += usize::from(matches!(expression, Expression::Add(..)));
///     }
/// }
///
/// let mut query = spargebra::SparqlParser::new().parse_query("ASK { FILTER(1 + 2 + 3 > 4) }")?;
/// let mut sums = CountSums(0);
/// walk(pattern_of(&mut query), &mut sums);
/// assert_eq!(sums.0, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Rewriter {
    /// Whether the pass sees the inside of `SERVICE`, which another store evaluates.
    const ENTERS_SERVICE: bool = false;

    /// Takes a pattern.
    fn pattern(&mut self, _pattern: &mut GraphPattern) {}

    /// Takes an expression.
    fn expression(&mut self, _expression: &mut Expression) {}
}

/// A query's WHERE, with its solution modifiers.
pub fn pattern_of(query: &mut Query) -> &mut GraphPattern {
    let (Query::Select { pattern, .. }
    | Query::Construct { pattern, .. }
    | Query::Describe { pattern, .. }
    | Query::Ask { pattern, .. }) = query;
    pattern
}

/// Runs a pass on a pattern and all that is in it, subqueries and `EXISTS` included.
pub fn walk<R: Rewriter>(pattern: &mut GraphPattern, pass: &mut R) {
    use GraphPattern as P;
    match pattern {
        P::Bgp { .. } | P::Path { .. } | P::Values { .. } => {}
        P::Service { .. } if !R::ENTERS_SERVICE => {}
        P::Join { left, right }
        | P::Lateral { left, right }
        | P::Union { left, right }
        | P::Minus { left, right }
        | P::LeftJoin { left, right, .. } => {
            walk(left, pass);
            walk(right, pass);
        }
        P::Service { inner, .. }
        | P::Graph { inner, .. }
        | P::Filter { inner, .. }
        | P::Extend { inner, .. }
        | P::OrderBy { inner, .. }
        | P::Group { inner, .. }
        | P::Project { inner, .. }
        | P::Distinct { inner }
        | P::Reduced { inner }
        | P::Slice { inner, .. } => walk(inner, pass),
    }
    match pattern {
        P::LeftJoin {
            expression: Some(expression),
            ..
        }
        | P::Filter {
            expr: expression, ..
        }
        | P::Extend { expression, .. } => walk_expression(expression, pass),
        P::OrderBy { expression, .. } => {
            for OrderExpression::Asc(key) | OrderExpression::Desc(key) in expression {
                walk_expression(key, pass);
            }
        }
        P::Group { aggregates, .. } => {
            for (_, aggregate) in aggregates {
                if let AggregateExpression::FunctionCall { expr, .. } = aggregate {
                    walk_expression(expr, pass);
                }
            }
        }
        _ => {}
    }
    pass.pattern(pattern);
}

fn walk_expression(expression: &mut Expression, pass: &mut impl Rewriter) {
    match expression {
        Expression::Exists(pattern) => walk(pattern, pass),
        _ => for_each_operand(expression, |it| walk_expression(it, pass)),
    }
    pass.expression(expression);
}

/// Visits an expression's own operands. The pattern of an EXISTS is not one.
pub fn for_each_operand(expression: &mut Expression, mut visit: impl FnMut(&mut Expression)) {
    use Expression as E;
    match expression {
        E::NamedNode(_) | E::Literal(_) | E::Variable(_) | E::Bound(_) | E::Exists(_) => {}
        E::Or(a, b)
        | E::And(a, b)
        | E::Equal(a, b)
        | E::SameTerm(a, b)
        | E::Greater(a, b)
        | E::GreaterOrEqual(a, b)
        | E::Less(a, b)
        | E::LessOrEqual(a, b)
        | E::Add(a, b)
        | E::Subtract(a, b)
        | E::Multiply(a, b)
        | E::Divide(a, b) => [a, b].into_iter().for_each(|it| visit(it)),
        E::In(first, rest) => rest.iter_mut().chain([&mut **first]).for_each(visit),
        E::UnaryPlus(a) | E::UnaryMinus(a) | E::Not(a) => visit(a),
        E::If(a, b, c) => [a, b, c].into_iter().for_each(|it| visit(it)),
        E::Coalesce(all) | E::FunctionCall(_, all) => all.iter_mut().for_each(visit),
    }
}
