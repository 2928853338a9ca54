//! The triples that the flat view works out from the [facts](crate::facts) of a packet.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, LiteralRef, NamedNodeRef};
use xmpgraph_xmp::Fields;
use xmpgraph_xmp::value::{Date, GpsCoordinate, Real};

use crate::facts::{Fact, Gathered, coordinates, scene_date};
use crate::literal::wall_clock;
use crate::vocab::{wgs, xg};

/// Lends the predicate and the object of each derived triple.
pub(crate) fn visit(
    properties: &Fields,
    prefers_date_created: bool,
    mut visit: impl FnMut(NamedNodeRef<'_>, LiteralRef<'_>),
) {
    if let Some(date) = scene_date(properties, prefers_date_created) {
        visit(xg::CREATED, zoneless(&date).as_ref());
    }
    for (predicate, coordinate) in [wgs::LAT, wgs::LONG]
        .into_iter()
        .zip(coordinates(properties))
    {
        if let Some(degrees) = coordinate.and_then(degrees) {
            visit(predicate, degrees.as_ref());
        }
    }
    let [keywords, people, places] =
        [Fact::Keyword, Fact::Person, Fact::Place].map(|fact| Gathered::of(fact, properties));
    for (predicate, texts) in [
        (xg::KEYWORD, keywords.values),
        (xg::KEYWORD_PATH, keywords.paths),
        (xg::PERSON, people.values),
        (xg::PLACE, places.values),
    ] {
        for text in &texts.0 {
            visit(predicate, LiteralRef::new_simple_literal(text));
        }
    }
}

/// Twelve places are far finer than any receiver, and hide the rounding of the division by 60.
fn degrees(coordinate: GpsCoordinate) -> Option<Literal> {
    let real: Real = format!("{:.12}", coordinate.degrees()).parse().ok()?;
    Some(Literal::new_typed_literal(real.as_str(), xsd::DECIMAL))
}

fn zoneless(date: &Date) -> Literal {
    Literal::new_typed_literal(wall_clock(date), xsd::DATE_TIME)
}

/// The SPARQL function `xg:dateTime`: the start of any date, as wall-clock time with no zone.
///
/// It reads the XSD date types, and strings in any spelling that the flat view takes for a date.
///
/// ```
/// use oxrdf::{Literal, vocab::xsd};
///
/// let month = Literal::new_typed_literal("1968-11", xsd::G_YEAR_MONTH);
/// let start = Literal::new_typed_literal("1968-11-01T00:00:00", xsd::DATE_TIME);
/// assert_eq!(xmpgraph_rdf::date_time(&month), Some(start));
/// ```
pub fn date_time(literal: &Literal) -> Option<Literal> {
    let text = literal.value();
    // XSD allows a zone on a date with no time.
    let text = match literal.datatype() {
        xsd::G_YEAR => text
            .get(..4)
            .filter(|_| !text[4..].starts_with(|c: char| c.is_ascii_digit()))?,
        xsd::G_YEAR_MONTH => text.get(..7)?,
        xsd::DATE => text.get(..10)?,
        _ => text,
    };
    Some(zoneless(&Date::lenient(text)?))
}
