//! `xg:matches`, `xg:fold` and `xg:distance` for a store that knows only standard SPARQL.

use oxigraph::model::{Literal, NamedNode, NamedNodeRef};
use spargebra::algebra::{Expression as E, Function, GraphPattern};
use xmpgraph_asset::error::Result;
use xmpgraph_rdf::text;
use xmpgraph_rdf::vocab::xg;

use super::{Rewriter, scan_for_searches, walk};
use crate::filter::compare::{self, EARTH_RADIUS};

/// Enough terms of the cosine's series for a double, at up to a whole turn.
const SERIES_TERMS: u32 = 18;
const XPATH_MATH: &str = "http://www.w3.org/2005/xpath-functions/math#";

/// Puts standard patterns and functions in their place. The manual says where the answers can differ.
pub fn make_standard(pattern: &mut GraphPattern) -> Result<()> {
    scan_for_searches(pattern)?;
    walk(pattern, &mut Comparisons);
    walk(pattern, &mut Calls);
    Ok(())
}

fn arguments<'a>(expression: &'a E, function: NamedNodeRef<'_>) -> Option<&'a [E]> {
    match expression {
        E::FunctionCall(Function::Custom(name), arguments) if *name == function => Some(arguments),
        _ => None,
    }
}

fn call(function: Function, argument: E) -> E {
    E::FunctionCall(function, vec![argument])
}

fn number(number: f64) -> E {
    Literal::new_typed_literal(format!("{number:e}"), oxigraph::model::vocab::xsd::DOUBLE).into()
}

fn operation(operator: fn(Box<E>, Box<E>) -> E, left: E, right: E) -> E {
    operator(Box::new(left), Box::new(right))
}

/// Rewrites the comparisons with a constant, which every store can then make.
struct Comparisons;

impl Rewriter for Comparisons {
    fn expression(&mut self, expression: &mut E) {
        let equal =
            |a: &E, b: &E| regex(a, b, r"^\s*", r"\s*$").or_else(|| regex(b, a, r"^\s*", r"\s*$"));
        let rewritten = match &*expression {
            E::Equal(a, b) => equal(a, b),
            E::In(a, list) => {
                let tests = list.iter().map(|b| equal(a, b)).collect::<Option<Vec<_>>>();
                tests.and_then(|tests| tests.into_iter().reduce(|a, b| operation(E::Or, a, b)))
            }
            E::FunctionCall(function, arguments) => match (function, &arguments[..]) {
                (Function::Contains, [a, b]) => regex(a, b, "", ""),
                (Function::StrStarts, [a, b]) => regex(a, b, r"^\s*", ""),
                (Function::StrEnds, [a, b]) => regex(a, b, "", r"\s*$"),
                _ => None,
            },
            E::Less(a, b) => by_haversine(E::Less, a, b),
            E::LessOrEqual(a, b) => by_haversine(E::LessOrEqual, a, b),
            E::Greater(a, b) => by_haversine(E::Greater, a, b),
            E::GreaterOrEqual(a, b) => by_haversine(E::GreaterOrEqual, a, b),
            _ => None,
        };
        if let Some(rewritten) = rewritten {
            *expression = rewritten;
        }
    }
}

/// The test that a folded text has a constant in it, between two anchors.
fn regex(folded: &E, constant: &E, start: &str, end: &str) -> Option<E> {
    let wanted = match (constant, arguments(constant, xg::FOLD)) {
        (E::Literal(it), _) if text::fold(it.value()) == it.value() => it.value().to_owned(),
        (_, Some([E::Literal(it)])) => compare::fold(it.value()),
        _ => return None,
    };
    let pattern = Literal::from(format!("{start}{}{end}", text::pattern(&wanted)));
    let test = |text| E::FunctionCall(Function::Regex, vec![text, pattern.clone().into()]);
    let text = unfolded(folded)?;
    // After STR, Virtuoso matches bytes and not characters. So STR is kept for what is no string.
    Some(E::Coalesce(vec![test(without_str(&text)), test(text)]))
}

fn without_str(expression: &E) -> E {
    match expression {
        E::FunctionCall(Function::Str, text) if text.len() == 1 => without_str(&text[0]),
        E::FunctionCall(Function::Concat, parts) => {
            E::FunctionCall(Function::Concat, parts.iter().map(without_str).collect())
        }
        other => other.clone(),
    }
}

/// A call of `xg:fold`, or a `CONCAT` of such calls and constants, without the folding.
fn unfolded(expression: &E) -> Option<E> {
    match (expression, arguments(expression, xg::FOLD)) {
        (_, Some([text])) if !matches!(text, E::Literal(_)) => {
            Some(call(Function::Str, text.clone()))
        }
        (E::FunctionCall(Function::Concat, parts), _)
            if parts.iter().any(|it| !matches!(it, E::Literal(_))) =>
        {
            let part = |it: &E| match it {
                E::Literal(_) => Some(it.clone()),
                _ => unfolded(it),
            };
            Some(E::FunctionCall(
                Function::Concat,
                parts.iter().map(part).collect::<Option<_>>()?,
            ))
        }
        _ => None,
    }
}

/// SPARQL has no trigonometry. But a distance grows with its haversine, which is a polynomial.
fn by_haversine(operator: fn(Box<E>, Box<E>) -> E, left: &E, right: &E) -> Option<E> {
    let of_constant = |side: &E| {
        let E::Literal(kilometres) = side else {
            return None;
        };
        let angle = compare::number(kilometres.as_ref())? / EARTH_RADIUS;
        // Beyond the distances that there are, any value beyond the haversines will do.
        let is_real = (0.0..=std::f64::consts::PI).contains(&angle);
        Some(number(if is_real {
            (angle / 2.0).sin().powi(2)
        } else {
            angle
        }))
    };
    let of_call = |side: &E| haversine(arguments(side, xg::DISTANCE)?, haversine_series);
    let (left, right) = (of_call(left).zip(of_constant(right)))
        .or_else(|| of_constant(left).zip(of_call(right)))?;
    Some(operation(operator, left, right))
}

/// The haversine of the angle between two positions, given that of an angle in degrees.
fn haversine(degrees: &[E], of: impl Fn(E) -> E) -> Option<E> {
    // Each argument is written many times, so anything but a plain one would multiply the text.
    let is_plain = |it: &E| match it {
        E::UnaryMinus(it) => matches!(**it, E::Literal(_)),
        it => matches!(it, E::Variable(_) | E::Literal(_)),
    };
    let [lat, long, to_lat, to_long] = <&[E; 4]>::try_from(degrees)
        .ok()
        .filter(|it| it.iter().all(is_plain))?
        .clone();
    let cosine = |angle: E| {
        operation(
            E::Subtract,
            number(1.0),
            operation(E::Multiply, number(2.0), of(angle)),
        )
    };
    let cosines = operation(E::Multiply, cosine(lat.clone()), cosine(to_lat.clone()));
    let across = operation(
        E::Multiply,
        cosines,
        of(operation(E::Subtract, to_long, long)),
    );
    Some(operation(
        E::Add,
        of(operation(E::Subtract, to_lat, lat)),
        across,
    ))
}

/// `(1 - cos x) / 2` of an angle in degrees, by Horner's rule.
fn haversine_series(degrees: E) -> E {
    let radians = operation(E::Multiply, number(1_f64.to_radians()), degrees);
    let square = operation(E::Multiply, radians.clone(), radians);
    let coefficients = (1..=SERIES_TERMS).scan(0.5, |it, term| {
        *it /= f64::from(2 * term * (2 * term - 1));
        Some(*it)
    });
    let coefficients: Vec<_> = coefficients.collect();
    coefficients
        .into_iter()
        .rfold(number(0.0), |rest, coefficient| {
            operation(
                E::Multiply,
                square.clone(),
                operation(E::Subtract, number(coefficient), rest),
            )
        })
}

/// Rewrites the calls that are left, as nearly as can be done.
struct Calls;

impl Rewriter for Calls {
    fn expression(&mut self, expression: &mut E) {
        let math = |name: &str, arguments: Vec<E>| {
            E::FunctionCall(
                Function::Custom(NamedNode::new_unchecked([XPATH_MATH, name].concat())),
                arguments,
            )
        };
        if let Some([text]) = arguments(expression, xg::FOLD) {
            *expression = call(Function::LCase, call(Function::Str, text.clone()));
        } else if let Some([lat, long, to_lat, to_long]) = arguments(expression, xg::DISTANCE) {
            let of = |name, factor: f64, degrees: E| {
                math(
                    name,
                    vec![operation(E::Multiply, number(factor.to_radians()), degrees)],
                )
            };
            let haversine = |from: &E, to: &E| {
                math(
                    "pow",
                    vec![
                        of("sin", 0.5, operation(E::Subtract, to.clone(), from.clone())),
                        number(2.0),
                    ],
                )
            };
            let cosines = operation(
                E::Multiply,
                of("cos", 1.0, lat.clone()),
                of("cos", 1.0, to_lat.clone()),
            );
            let sum = operation(
                E::Add,
                haversine(lat, to_lat),
                operation(E::Multiply, cosines, haversine(long, to_long)),
            );
            *expression = operation(
                E::Multiply,
                number(2.0 * EARTH_RADIUS),
                math("asin", vec![math("sqrt", vec![sum])]),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use oxigraph::sparql::{QueryResults, SparqlEvaluator};
    use oxigraph::store::Store;
    use xmpgraph_xmp::schema::Registry;

    use crate::Query;

    /// Asks an Oxigraph that has none of this project's functions.
    fn holds(condition: &str) -> bool {
        let query = Query::new(format!("ASK {{ FILTER({condition}) }}"));
        let text = query.to_standard(Registry::standard()).unwrap();
        crate::syntax::with_stack(&text, || {
            let query = SparqlEvaluator::new().parse_query(&text).unwrap();
            let results = query.on_store(&Store::new().unwrap()).execute().unwrap();
            matches!(results, QueryResults::Boolean(true))
        })
    }

    #[test]
    fn a_distance_is_compared_to_the_metre_without_trigonometry() {
        for [from, to] in [
            [[54.32, 10.13], [54.33, 10.1]],
            [[-16.5, 179.9], [-16.4, -179.8]],
            [[70.0, -20.0], [-33.9, 151.2]],
        ] {
            let distance = format!(
                "xg:distance({}, {}, {}, {})",
                from[0], from[1], to[0], to[1]
            );
            let kilometres = crate::filter::compare::kilometres(from, to);
            assert!(holds(&format!("{distance} < {}", kilometres + 0.001)));
            assert!(holds(&format!("{} <= {distance}", kilometres - 0.001)));
            assert!(holds(&format!("{distance} < 30000")));
        }
    }

    #[test]
    fn a_folded_text_is_compared_in_any_case_and_with_any_accents() {
        assert!(holds(r#"xg:fold(STR(" SÃO Paulo")) = "sao paulo""#));
        assert!(!holds(r#"xg:fold(STR("São Paulo")) = "sao""#));
        assert!(holds(
            r#"CONTAINS(CONCAT("|", xg:fold(STR("Perú|Lima")), "|"), "|peru|")"#
        ));
    }
}
