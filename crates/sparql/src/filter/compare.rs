//! How filters compare names and positions, and the functions of `xg:` that do the same in a query.

use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, LiteralRef, Term};

/// The mean radius of the Earth, in kilometres.
pub const EARTH_RADIUS: f64 = 6371.0088;

/// A name as filters compare it: in lower case, with no accents and no space around it.
pub fn fold(text: &str) -> String {
    let folded = xmpgraph_rdf::text::fold(text);
    match folded.trim() {
        trimmed if trimmed.len() < folded.len() => trimmed.to_owned(),
        _ => folded,
    }
}

/// The folded words of a search.
pub fn words(text: &str) -> Vec<String> {
    fold(text).split_whitespace().map(str::to_owned).collect()
}

/// The kilometres between two positions, each a latitude and a longitude, by the haversine formula.
pub fn kilometres(from: [f64; 2], to: [f64; 2]) -> f64 {
    let [[lat, long], [to_lat, to_long]] = [from, to].map(|it| it.map(f64::to_radians));
    let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
    let share = haversine(to_lat - lat) + lat.cos() * to_lat.cos() * haversine(to_long - long);
    2.0 * EARTH_RADIUS * share.clamp(0.0, 1.0).sqrt().asin()
}

/// The value of a numeric literal.
pub fn number(literal: LiteralRef<'_>) -> Option<f64> {
    let is_numeric =
        [xsd::INTEGER, xsd::DECIMAL, xsd::DOUBLE, xsd::FLOAT].contains(&literal.datatype());
    literal
        .value()
        .parse()
        .ok()
        .filter(|it: &f64| is_numeric && it.is_finite())
}

/// `xg:fold(literal)`.
pub fn fold_function(arguments: &[Term]) -> Option<Term> {
    match arguments {
        [Term::Literal(literal)] => Some(Literal::from(fold(literal.value())).into()),
        _ => None,
    }
}

/// `xg:distance(lat, long, lat2, long2)`.
pub fn distance_function(arguments: &[Term]) -> Option<Term> {
    let degrees = |term: &Term| match term {
        Term::Literal(literal) => number(literal.as_ref()),
        _ => None,
    };
    let [lat, long, to_lat, to_long] = <&[Term; 4]>::try_from(arguments)
        .ok()?
        .each_ref()
        .map(degrees);
    Some(Literal::from(kilometres([lat?, long?], [to_lat?, to_long?])).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_of_a_great_circle_is_as_long_in_any_direction() {
        let quarter = EARTH_RADIUS * std::f64::consts::FRAC_PI_2;
        for (from, to) in [([0.0, 0.0], [90.0, 0.0]), ([0.0, 135.0], [0.0, -135.0])] {
            assert!((kilometres(from, to) - quarter).abs() < 1e-6);
        }
    }
}
