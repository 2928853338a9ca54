//! From changed XMP values to Exif's entries.

use std::collections::HashMap;

use xmpgraph_files::exif::{self, Directory, Entry};
use xmpgraph_xmp::Node;
use xmpgraph_xmp::schema::ValueType;
use xmpgraph_xmp::value::{Boolean, Date, GpsCoordinate, Rational, Zone};

use super::structures::FLASH_BITS;
use super::values::{self, ASCII, BYTE, LONG, RATIONAL, SHORT, SIGNED_RATIONAL, UNDEFINED};
use super::{Entries, ROWS, Row, Rule, decode, key};
use crate::compare::texts;
use crate::{Change, date};

/// How the descriptions start in which scientific TIFFs keep the layout of their pages.
const LAYOUT_DESCRIPTIONS: [&str; 6] = ["<?xml", "<OME", "ImageJ=", "Aperio", "{\"", "shape="];

/// A field type and the values of that type.
type Stored = (u16, Vec<u8>);

/// The block with every entry that holds a changed property brought up to date, if it has any.
///
/// An entry that cannot hold the new value is deleted, so that the XMP alone has it.
pub(crate) fn rewrite(block: &[u8], changes: &[Change], is_tiff: bool) -> Option<Vec<u8>> {
    let entries = Entries::of(block);
    let mut updates: HashMap<_, Option<Stored>> = HashMap::new();
    for row in ROWS.iter().filter(|row| row.rule != Rule::Layout) {
        let Some((_, value)) = changes.iter().find(|change| change.0 == row.target.name) else {
            continue;
        };
        let main = entries.part(row, 0);
        let holds_layout = |entry| {
            LAYOUT_DESCRIPTIONS
                .iter()
                .any(|start| values::text(entry).starts_with(start))
        };
        if is_tiff && row.rule == Rule::Caption && main.is_some_and(holds_layout) {
            continue;
        }
        // A coordinate means nothing without its compass letter, nor a time without its day.
        let is_complete =
            !matches!(row.rule, Rule::Coordinate | Rule::GpsTime) || entries.part(row, 1).is_some();
        let parts = value
            .as_ref()
            .zip(main.filter(|_| is_complete))
            .and_then(|(value, old)| encode(row, value, old));
        let mut parts = parts.unwrap_or_default().into_iter();
        for &tag in &row.tags {
            updates
                .entry(key(row.directory, tag))
                .or_insert(parts.next().flatten());
        }
        // Half a position that could not be read is not in the edit, and must not outlive the other.
        if row.rule == Rule::Coordinate && value.is_none() {
            let partner = ROWS
                .iter()
                .find(|it| it.rule == row.rule && it.tags.first() == Some(&row.partner()));
            let unread = partner.filter(|it| {
                entries
                    .part(it, 0)
                    .is_some_and(|entry| decode::value(it, entry, &entries).is_none())
            });
            updates.extend(
                unread
                    .iter()
                    .flat_map(|it| &it.tags)
                    .map(|&tag| (key(Directory::Gps, tag), None)),
            );
        }
    }
    let mut new = Vec::with_capacity(block.len());
    for entry in exif::entries(block) {
        match updates.get(&key(entry.directory, entry.tag)) {
            None => entry.append_to(&mut new),
            Some(Some((field_type, value))) => Entry {
                field_type: *field_type,
                value,
                ..entry
            }
            .append_to(&mut new),
            Some(None) => {}
        }
    }
    (new != block).then_some(new)
}

/// ImageMagick copies Exif into PNG text chunks, under keywords such as `exif:GPSLatitude`.
/// Says whether a chunk with this keyword holds a part of a changed property.
pub(crate) fn is_copied_as(keyword: &[u8], changes: &[Change]) -> bool {
    let Some(name) = keyword
        .strip_prefix(b"exif:")
        .map(|name| name.strip_prefix(b"thumbnail:").unwrap_or(name))
    else {
        return false;
    };
    let mut rows = ROWS
        .iter()
        .filter(|row| changes.iter().any(|change| change.0 == row.target.name));
    rows.any(|row| match name.strip_prefix(row.label.as_bytes()) {
        Some(rest) => rest.is_empty() || (row.rule == Rule::Coordinate && rest == b"Ref"),
        None => false,
    })
}

/// The stored forms of the coordinates among `changes`, in both byte orders.
pub(crate) fn stored_coordinates(block: &[u8], changes: &[Change]) -> Vec<Vec<u8>> {
    let entries = Entries::of(block);
    let rows = ROWS.iter().filter(|row| {
        row.rule == Rule::Coordinate && changes.iter().any(|it| it.0 == row.target.name)
    });
    let stored = rows.filter_map(|row| entries.get(Directory::Gps, *row.tags.first()?));
    let real = stored.filter(|entry| {
        entry.value.len() == 24 && values::numbers(entry).any(|it| it.numerator > 0)
    });
    real.flat_map(|entry| {
        [
            entry.value.to_vec(),
            entry
                .value
                .chunks(4)
                .flat_map(|it| it.iter().rev().copied())
                .collect(),
        ]
    })
    .collect()
}

/// The value of each of the row's tags. `None` deletes a tag.
fn encode(row: &Row, value: &Node, old: &Entry) -> Option<Vec<Option<Stored>>> {
    let one = |stored| Some(vec![Some(stored)]);
    let integers = |field_type, numbers: &[i64]| pack(field_type, numbers, old.is_big_endian);
    if row.rule == Rule::Flash {
        return one(integers(SHORT, &[flash_bits(value)?])?);
    }
    let texts = texts(value);
    let (first, joined) = (*texts.first()?, texts.join("; "));
    match row.rule {
        Rule::Plain | Rule::Positive => match row.property.value_type {
            ValueType::Integer => {
                let numbers: Vec<i64> = texts
                    .iter()
                    .map(|it| it.parse().ok())
                    .collect::<Option<_>>()?;
                let own = Some(old.field_type)
                    .filter(|it| matches!(*it, BYTE | SHORT | LONG | UNDEFINED))
                    .unwrap_or(SHORT);
                // Exif 2.3 writes any higher sensitivity as the highest that fits.
                let most = if old.tag == 34855 { 65535 } else { i64::MAX };
                one(integers(
                    own,
                    &numbers.iter().map(|&it| it.min(most)).collect::<Vec<_>>(),
                )?)
            }
            ValueType::Rational => {
                let halves = |text: &&str| {
                    Rational::lenient(text)
                        .and_then(|it| Some([it.numerator, it.denominator.try_into().ok()?]))
                };
                let halves: Vec<_> = texts.iter().map(halves).collect::<Option<_>>()?;
                one(integers(
                    if old.field_type == SIGNED_RATIONAL {
                        SIGNED_RATIONAL
                    } else {
                        RATIONAL
                    },
                    halves.as_flattened(),
                )?)
            }
            _ => one(ascii(&joined)),
        },
        Rule::Caption | Rule::List | Rule::Copyright | Rule::Digit => one(ascii(&joined)),
        Rule::Version => one((UNDEFINED, first.into())).filter(|_| first.len() == 4),
        Rule::Dotted => one(integers(
            BYTE,
            &first
                .split('.')
                .map(|it| it.parse().ok())
                .collect::<Option<Vec<_>>>()?,
        )?),
        Rule::Coded if first.is_ascii() => {
            one((UNDEFINED, [b"ASCII\0\0\0", first.as_bytes()].concat()))
        }
        Rule::Coded => one((
            UNDEFINED,
            [b"UNICODE\0", &wide(first, old.is_big_endian)[..]].concat(),
        )),
        Rule::Wide => one((BYTE, wide(&(texts.join(";") + "\0"), false))),
        Rule::Rating => {
            let stars: usize = first.parse().ok()?;
            let percent = *[0, 1, 25, 50, 75, 99].get(stars)?;
            Some(vec![
                integers(SHORT, &[stars as i64]),
                integers(SHORT, &[percent]),
            ])
        }
        Rule::Date => Some(
            date::to_exif(&Date::lenient(first)?)?
                .map(|text| (!text.is_empty()).then(|| ascii(&text)))
                .into(),
        ),
        Rule::GpsTime => {
            let date = Date::lenient(first)?;
            let time = date
                .time()
                .filter(|time| time.zone().is_none_or(|zone| Zone::minutes(zone) == 0))?;
            let seconds: f64 = format!("{}.{}0", time.second().unwrap_or(0), time.fraction())
                .parse()
                .ok()?;
            let parts = [
                time.hour().into(),
                1,
                time.minute().into(),
                1,
                (seconds * 1000.0) as i64,
                1000,
            ];
            let [day, ..] = date::to_exif(&date)?;
            Some(vec![
                integers(RATIONAL, &parts),
                Some(ascii(day.get(..10)?)),
            ])
        }
        Rule::Coordinate => {
            const SECOND: i64 = 1_000_000;
            let (axis, letters) = values::axis(&row.property.value_type);
            let degrees = GpsCoordinate::with_reference(first, axis, None)?.degrees();
            let angle = (degrees.abs() * 3600.0 * SECOND as f64).round() as i64;
            let parts = [
                angle / SECOND / 3600,
                1,
                angle / SECOND / 60 % 60,
                1,
                angle % (60 * SECOND),
                SECOND,
            ];
            Some(vec![
                integers(RATIONAL, &parts),
                Some(ascii(&letters[usize::from(degrees < 0.0)].to_string())),
            ])
        }
        Rule::Layout
        | Rule::Flash
        | Rule::Table
        | Rule::Pattern
        | Rule::Settings
        | Rule::Exposures => None,
    }
}

/// Text is written as UTF-8, which is what the programs of today take "ASCII" to be.
fn ascii(text: &str) -> Stored {
    (ASCII, [text.as_bytes(), &[0]].concat())
}

fn wide(text: &str, is_big_endian: bool) -> Vec<u8> {
    text.encode_utf16()
        .flat_map(if is_big_endian {
            u16::to_be_bytes
        } else {
            u16::to_le_bytes
        })
        .collect()
}

/// Numbers in a field type, if they all fit. A fraction takes two.
fn pack(field_type: u16, numbers: &[i64], is_big_endian: bool) -> Option<Stored> {
    let (width, range) = match field_type {
        BYTE | UNDEFINED => (1, 0..=u8::MAX.into()),
        SHORT => (2, 0..=u16::MAX.into()),
        SIGNED_RATIONAL => (4, i64::from(i32::MIN)..=i32::MAX.into()),
        _ => (4, 0..=u32::MAX.into()),
    };
    let mut bytes = Vec::new();
    for number in numbers {
        let (big, little) = (number.to_be_bytes(), number.to_le_bytes());
        bytes.extend(if is_big_endian {
            &big[8 - width..]
        } else {
            &little[..width]
        });
    }
    numbers
        .iter()
        .all(|number| range.contains(number))
        .then_some((field_type, bytes))
}

/// The bits of a Flash structure that has all its fields.
fn flash_bits(value: &Node) -> Option<i64> {
    let bits = |(local, shift, width): (&str, u32, u32)| {
        let text = value.fields()?.get(xmpgraph_xmp::ns::EXIF, local)?.text()?;
        let number: i64 = if width == 1 {
            Boolean::lenient(text)?.0.into()
        } else {
            text.parse().ok().filter(|it| (0..4).contains(it))?
        };
        Some(number << shift)
    };
    FLASH_BITS.into_iter().map(bits).sum()
}
