//! Stepping into an expression, for the passes that rewrite a syntax tree.

use spargebra::algebra::Expression;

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
