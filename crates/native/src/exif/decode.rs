//! From Exif's entries to XMP values.

use xmpgraph_files::exif::{Directory, Entry};
use xmpgraph_xmp::Node;
use xmpgraph_xmp::schema::{Form, ValueType};
use xmpgraph_xmp::value::{Date, GpsCoordinate, Rational, Time, Zone};

use super::{Entries, ROWS, Row, Rule, structures, values};
use crate::{Native, Origin, date, text};

/// More numbers than a transfer function for eight bits has.
const MOST_NUMBERS: usize = 1024;

pub(crate) fn decode(block: &[u8], native: &mut Native) {
    let entries = Entries::of(block);
    native.copies.reserve(entries.sorted.len());
    for row in ROWS.iter() {
        let Some(entry) = entries.part(row, 0) else {
            continue;
        };
        match value(row, entry, &entries) {
            Some(node) => native.add(row.origin, &row.target.name, node),
            None if row.rule == Rule::Date && text::has_digits(&values::text(entry)) => {
                native.warn(
                    Origin::Exif,
                    format!("Exif's {} is not a date, and was left out", row.label),
                );
            }
            None if row.rule == Rule::Coordinate && degrees(entry).is_some_and(|it| it != 0.0) => {
                let message = format!(
                    "Exif's {} is out of range or has no compass letter, and was left out",
                    row.label
                );
                native.warn(Origin::Exif, message);
            }
            None => {}
        }
    }
}

pub(super) fn value(row: &Row, entry: &Entry, entries: &Entries) -> Option<Node> {
    let (name, part_text) = (&row.target.name, |index| {
        entries
            .part(row, index)
            .map(values::text)
            .unwrap_or_default()
    });
    let allowed = |text: &str| text::clean(text).filter(|text| row.property.allows(text));
    let one = |text: &str| row.target.node(allowed(text));
    let caption = |text: &str| {
        row.target
            .node(allowed(text).filter(|text| !text::is_boilerplate(text)))
    };
    let list = |text: &str| row.target.node(text.split(';').filter_map(allowed));
    match row.rule {
        Rule::Plain | Rule::Layout | Rule::Positive | Rule::Digit | Rule::Rating => {
            match row.property.value_type {
                ValueType::Integer | ValueType::Real | ValueType::Rational => numbers(row, entry),
                _ => one(&values::text(entry)),
            }
        }
        Rule::Caption => caption(&values::text(entry)),
        Rule::List => list(&values::text(entry)),
        Rule::Copyright if entry.unit() == 1 && !entry.value.starts_with(&[0]) => {
            let notices = entry
                .value
                .split(|&byte| byte == 0)
                .take(2)
                .map(text::decode);
            let notices: Vec<_> = notices.filter_map(|notice| text::clean(&notice)).collect();
            one(&notices.join("\n"))
        }
        Rule::Copyright => None,
        Rule::Coded => {
            let text = values::coded_text(entry);
            // Cameras keep data of their own here.
            let is_binary = text.chars().any(|c| c.is_control() && !c.is_whitespace());
            caption(&text).filter(|_| !is_binary)
        }
        Rule::Wide if row.target.form == Form::LangAlt => {
            caption(&values::wide_text(entry.value, false))
        }
        Rule::Wide => list(&values::wide_text(entry.value, false)),
        Rule::Version => one(&values::text(entry)),
        Rule::Dotted if values::is_text(entry) => None,
        Rule::Dotted => {
            let parts: Vec<_> = values::numbers(entry)
                .take(4)
                .map(|it| it.numerator.to_string())
                .collect();
            one(&parts.join(".")).filter(|_| parts.len() == 4)
        }
        Rule::Date => {
            let date = date::of_exif(&values::text(entry), &part_text(1), &part_text(2))?;
            Some(Node::simple(date.to_string()))
        }
        Rule::GpsTime => Some(Node::simple(gps_time(entry, &part_text(1))?.to_string())),
        Rule::Coordinate => {
            // A receiver with no fix writes zeros for both.
            let (own, other) = (
                degrees(entry)?,
                entries.get(Directory::Gps, row.partner()).and_then(degrees),
            );
            if own == 0.0 && other.is_none_or(|other| other == 0.0) {
                return None;
            }
            Some(Node::simple(coordinate(
                own,
                &part_text(1),
                &row.property.value_type,
            )?))
        }
        Rule::Flash => structures::flash(name, entry),
        Rule::Table => structures::table(name, entry),
        Rule::Pattern => structures::pattern(name, entry),
        Rule::Settings => structures::settings(name, entry),
        Rule::Exposures => structures::exposures(name, entry),
    }
}

/// The entry's numbers, if the property allows them all.
fn numbers(row: &Row, entry: &Entry) -> Option<Node> {
    let spelled = values::is_text(entry)
        .then(|| Rational::lenient(values::text(entry).trim()))
        .flatten();
    let mut numbers = values::numbers(entry).chain(spelled);
    let text = |number: Rational| {
        let text = match row.property.value_type {
            ValueType::Rational => number.to_string(),
            _ => number
                .numerator
                .checked_div(number.denominator.try_into().ok()?)?
                .to_string(),
        };
        row.property.allows(&text).then_some(text)
    };
    // Exif writes an unknown value as a fraction over zero, or with all the bits of its denominator set.
    let first = numbers
        .next()
        .filter(|it| !matches!(it.denominator, 0 | 0xFFFF_FFFF))?;
    if row.rule == Rule::Positive && first.numerator <= 0 {
        return None;
    }
    if row.target.form == Form::Simple {
        return text(first).map(Node::simple);
    }
    let items: Vec<_> = std::iter::once(first)
        .chain(numbers)
        .take(MOST_NUMBERS + 1)
        .map(text)
        .collect::<Option<_>>()?;
    (items.len() <= MOST_NUMBERS).then(|| row.target.node(items))?
}

/// Up to three numbers as sixtieths of each other, in the unit of the first.
fn degrees(entry: &Entry) -> Option<f64> {
    let spelled = if values::is_text(entry) {
        spelled_numbers(&values::text(entry))
    } else {
        Vec::new()
    };
    let mut parts = values::numbers(entry).chain(spelled).map(Rational::to_f64);
    // Writers leave the smaller parts as 0/0 when a larger one has the fraction.
    let (whole, rest) = (parts.next()??, parts.zip([60.0, 3600.0]));
    let sum = whole.abs()
        + rest
            .map(|(part, scale)| part.unwrap_or(0.0).abs() / scale)
            .sum::<f64>();
    Some(sum.copysign(whole))
}

/// The numbers of a position that a phone has stored as text, perhaps with decimal commas.
fn spelled_numbers(text: &str) -> Vec<Rational> {
    let parts: Vec<_> = text
        .split([',', ' '])
        .filter(|part| !part.is_empty())
        .take(7)
        .collect();
    let numbers = parts.chunks(if parts.len() == 6 { 2 } else { 1 });
    numbers
        .map_while(|parts| Rational::lenient(&parts.join(".")))
        .collect()
}

/// `DDD,MM.mmk` with eight places, which is finer than a millimetre.
fn coordinate(degrees: f64, reference: &str, value_type: &ValueType) -> Option<String> {
    const MINUTE: u64 = 100_000_000;
    let (axis, letters) = values::axis(value_type);
    let letter = if degrees < 0.0 {
        letters[1]
    } else {
        reference.trim().chars().next()?.to_ascii_uppercase()
    };
    let angle = (degrees.abs() * 60.0 * MINUTE as f64).round() as u64;
    let (minutes, fraction) = (angle / MINUTE, format!("{:08}", angle % MINUTE));
    let text = format!(
        "{},{}.{:0<1}{letter}",
        minutes / 60,
        minutes % 60,
        fraction.trim_end_matches('0')
    );
    text.parse::<GpsCoordinate>()
        .is_ok_and(|it| it.axis() == axis)
        .then_some(text)
}

/// With no day there is no value, since the camera's own day may not be UTC's.
fn gps_time(entry: &Entry, day: &str) -> Option<Date> {
    let day = date::of_exif(day, "", "")?;
    let milliseconds = (degrees(entry)? * 3_600_000.0).round() as u64;
    let (seconds, fraction) = (milliseconds / 1000, format!("{:03}", milliseconds % 1000));
    let time = Time::new(
        (seconds / 3600).try_into().ok()?,
        (seconds / 60 % 60) as u8,
        Some((seconds % 60) as u8),
        fraction.trim_end_matches('0'),
        Some(Zone::Utc),
    );
    Date::new(day.year(), day.month(), day.day(), Some(time?))
}
