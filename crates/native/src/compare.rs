//! Whether two copies of a property say the same, given what each kind of block can hold.

use std::collections::BTreeSet;

use xmpgraph_xmp::schema::{Registry, ValueType};
use xmpgraph_xmp::value::{Axis, Date, GpsCoordinate, Rational, Time};
use xmpgraph_xmp::{ArrayKind, Fields, Name, Node, Value};

use crate::{Origin, iim};

/// How a copy stands to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    /// It says the same, or as much of it as its block has room for.
    Covered,
    /// It is the same fact, rounded otherwise or with more detail.
    Close,
    /// It says something else.
    Different,
}

/// How the `copy` that is kept in `origin` stands to `other`, which is one of `siblings`.
pub(crate) fn likeness(
    name: &Name,
    copy: &Node,
    origin: Origin,
    other: &Node,
    siblings: &Fields,
) -> Likeness {
    if copy == other {
        return Likeness::Covered;
    }
    if let (Some(fields), Some(others)) = (copy.fields(), other.fields()) {
        let has = |(name, node): (&Name, &Node)| {
            let other = others.get(name.namespace(), name.local());
            other.is_some_and(|other| {
                texts(node)
                    .join(" ")
                    .eq_ignore_ascii_case(&texts(other).join(" "))
            })
        };
        return if fields.iter().all(has) {
            Likeness::Covered
        } else {
            Likeness::Different
        };
    }
    let (own, others) = (texts(copy), texts(other));
    let each = |compare: &dyn Fn(&str, &str) -> Option<Likeness>| {
        let pairs = own
            .iter()
            .zip(&others)
            .map(|(own, other)| compare(own, other).unwrap_or(Likeness::Different));
        pairs
            .max()
            .filter(|_| own.len() == others.len())
            .unwrap_or(Likeness::Different)
    };
    let position = |axis| {
        each(&|own, other| {
            let other = match siblings
                .get(name.namespace(), name.local())
                .and_then(Node::text)
            {
                Some(text) if text == other => GpsCoordinate::from_fields(siblings, name, axis),
                _ => GpsCoordinate::with_reference(other, axis, None),
            };
            // A centimetre, and the tenth of a minute to which Adobe's toolkit rounds.
            Some(within(
                (GpsCoordinate::lenient(own)?.degrees() - other?.degrees()).abs(),
                1e-7,
                1.7e-3,
            ))
        })
    };
    match Registry::standard().property(name).map(|it| &it.value_type) {
        Some(ValueType::Date) => {
            each(&|own, other| Some(of_dates(&Date::lenient(own)?, &Date::lenient(other)?)))
        }
        Some(ValueType::Latitude) => position(Axis::Latitude),
        Some(ValueType::Longitude) => position(Axis::Longitude),
        Some(ValueType::Integer | ValueType::Real | ValueType::Rational) => each(&of_numbers),
        _ => of_texts(name, &own, origin, &others),
    }
}

/// The texts that a native block can hold of a value: its items, or its default language's.
pub(crate) fn texts(node: &Node) -> Vec<&str> {
    let items = match default_item(node) {
        Some(index) => &node.items()[index..=index],
        None => node.items(),
    };
    items
        .iter()
        .filter_map(Node::text)
        .map(str::trim)
        .filter(|text| !text.is_empty())
        .collect()
}

/// Which item of an alternative is the default.
pub(crate) fn default_item(node: &Node) -> Option<usize> {
    let Value::Array(ArrayKind::Alt, items) = &node.value else {
        return None;
    };
    let marked = items
        .iter()
        .position(|item| item.lang.as_deref() == Some("x-default"));
    marked.or((!items.is_empty()).then_some(0))
}

/// Whether a value says nothing: no text, or a date of zeros.
pub(crate) fn is_blank(name: &Name, node: &Node) -> bool {
    let is_date = || {
        Registry::standard()
            .property(name)
            .is_some_and(|it| it.value_type == ValueType::Date)
    };
    node.items().iter().all(|item| {
        item.text()
            .is_some_and(|text| text.trim().is_empty() || (text.starts_with("0000") && is_date()))
    })
}

fn within(distance: f64, same: f64, close: f64) -> Likeness {
    match distance {
        _ if distance <= same => Likeness::Covered,
        _ if distance <= close => Likeness::Close,
        _ => Likeness::Different,
    }
}

fn of_numbers(own: &str, other: &str) -> Option<Likeness> {
    if own == other {
        return Some(Likeness::Covered);
    }
    let (own, other) = (
        Rational::lenient(own)?.to_f64()?,
        Rational::lenient(other)?.to_f64()?,
    );
    Some(within(
        (own - other).abs(),
        own.abs() * 1e-9,
        own.abs() * 1e-2,
    ))
}

fn of_dates(own: &Date, other: &Date) -> Likeness {
    let parts = |date: &Date| {
        let time = date.time();
        let small = [
            date.month(),
            date.day(),
            time.map(|it| it.hour()),
            time.map(|it| it.minute()),
            time.and_then(|it| it.second()),
        ];
        small.map(|part| part.map(i64::from))
    };
    let pairs = || parts(own).into_iter().zip(parts(other));
    if own.year() != other.year() || pairs().any(|(a, b)| a.zip(b).is_some_and(|(a, b)| a != b)) {
        // One moment in two zones, or as two programs took it down.
        let is_zoned = |date: &Date| date.time().map(|time| time.zone().is_some());
        let is_close = own.time().is_some()
            && is_zoned(own) == is_zoned(other)
            && (seconds(own) - seconds(other)).abs() <= 5;
        return if is_close {
            Likeness::Close
        } else {
            Likeness::Different
        };
    }
    let has_more_parts =
        pairs().any(|(own, other)| own.is_some_and(|own| own > 0) && other.is_none());
    let has_more_detail = own.time().zip(other.time()).is_some_and(|(own, other)| {
        let zone = |time: &Time| time.zone().map(|zone| zone.minutes());
        !other
            .fraction()
            .starts_with(own.fraction().trim_end_matches('0'))
            || (zone(own).is_some() && zone(own) != zone(other))
    });
    if has_more_parts || has_more_detail {
        Likeness::Close
    } else {
        Likeness::Covered
    }
}

/// The date in `held`, with the zone that `copy` gives for the same time of day.
pub(crate) fn with_zone_of(held: &Node, copy: &Node) -> Option<Node> {
    let (date, zoned): (Date, Date) = (held.text()?.parse().ok()?, copy.text()?.parse().ok()?);
    let (time, zone) = (
        date.time().filter(|time| time.zone().is_none())?,
        zoned.time()?.zone()?,
    );
    let time = Time::new(
        time.hour(),
        time.minute(),
        time.second(),
        time.fraction(),
        Some(zone),
    );
    let date = Date::new(date.year(), date.month(), date.day(), time)?;
    (seconds(&date) == seconds(&zoned)).then(|| Node::simple(date.to_string()))
}

/// Seconds from a fixed moment, for ordering dates. A date with no zone counts as UTC.
pub(crate) fn seconds(date: &Date) -> i64 {
    let (month, day) = (
        i64::from(date.month().unwrap_or(1)),
        i64::from(date.day().unwrap_or(1)),
    );
    // With March as the first month, a leap day is the last of its year.
    let (year, month) = (
        i64::from(date.year()) + 400 - i64::from(month < 3),
        (month + 9) % 12,
    );
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
    days * 86_400
        + date.time().map_or(0, |time| {
            let minutes = i64::from(time.hour()) * 60 + i64::from(time.minute())
                - time.zone().map_or(0, |it| it.minutes().into());
            minutes * 60 + i64::from(time.second().unwrap_or(0))
        })
}

fn of_texts(name: &Name, own: &[&str], origin: Origin, others: &[&str]) -> Likeness {
    // Blocks join and split lists in their own ways, and end lines in their own.
    let pieces = |texts: &[&str]| -> BTreeSet<String> {
        let pieces = texts.iter().flat_map(|text| text.split([';', ',']));
        let words = pieces.map(|piece| piece.split_whitespace().collect::<Vec<_>>().join(" "));
        words
            .map(|piece| piece.trim_matches('"').to_owned())
            .filter(|piece| !piece.is_empty())
            .collect()
    };
    let limit = match origin {
        Origin::Iim => iim::limit(name),
        // That of ID3v1.
        Origin::Id3 => Some(30),
        _ => None,
    };
    let stands_for = |own: &str, other: &str| {
        own == other || is_cut(own, other, limit) || has_lost_letters(own, other)
    };
    // A program that knows one creator keeps the first.
    let is_first = own.len() == 1 && name.local() == "creator";
    let is_covered = own == others
        || ((own.len() == others.len() || is_first)
            && !others.is_empty()
            && own
                .iter()
                .zip(others)
                .all(|(own, other)| stands_for(own, other)))
        || (own.len().max(others.len()) > 1 && pieces(own) == pieces(others))
        || own
            .iter()
            .flat_map(|it| it.split_whitespace())
            .eq(others.iter().flat_map(|it| it.split_whitespace()));
    if is_covered {
        Likeness::Covered
    } else {
        Likeness::Different
    }
}

/// Whether `own` is what is left of `other` within `limit` bytes of some character set.
pub(crate) fn is_cut(own: &str, other: &str, limit: Option<usize>) -> bool {
    // The cut may have fallen inside a character, or after a space.
    limit.is_some_and(|limit| other.len() > limit && own.len() + 4 >= limit)
        && own
            .chars()
            .zip(other.chars())
            .all(|(a, b)| a == b || (a.is_whitespace() && b.is_whitespace()))
        && own.len() < other.len()
}

/// Whether `own` is `other` with a question mark for the letters that its character set lacks.
fn has_lost_letters(own: &str, other: &str) -> bool {
    own.chars().count() == other.chars().count()
        && own
            .chars()
            .zip(other.chars())
            .all(|(own, other)| own == other || (own == '?' && !other.is_ascii()))
}
