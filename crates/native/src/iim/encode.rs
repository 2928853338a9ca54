//! From changed XMP values to IIM's data sets.

use std::borrow::Cow;

use xmpgraph_xmp::Node;
use xmpgraph_xmp::value::Date;

use super::{APPLICATION, CHARACTER_SET, DataSets, MARKER, ROWS, Row, UTF8};
use crate::compare::texts;
use crate::{Change, date, text};

/// A data set's numbers and its value.
type Set<'a> = ((u8, u8), Cow<'a, [u8]>);

/// The block with every data set that holds a changed property brought up to date, if it has any.
///
/// It becomes UTF-8 as soon as a new value needs more than ASCII. Its length is a multiple of `unit`.
pub(crate) fn rewrite(block: &[u8], changes: &[Change], unit: usize) -> Option<Vec<u8>> {
    let old = DataSets::of(block);
    let mut sets: Vec<Set> = old
        .list
        .iter()
        .map(|set| (set.id, set.value.into()))
        .collect();
    let mut needs_utf8 = false;
    for row in ROWS.iter() {
        let is_own = |set: &Set| {
            set.0.0 == APPLICATION && (set.0.1 == row.number || Some(set.0.1) == row.time)
        };
        let change = changes.iter().find(|change| change.0 == row.target.name);
        let (Some((_, value)), Some(place)) = (change, sets.iter().position(is_own)) else {
            continue;
        };
        let new = value
            .as_ref()
            .and_then(|value| encode(row, value))
            .unwrap_or_default();
        needs_utf8 |= new.iter().any(|(_, text)| !text.is_ascii());
        sets.retain(|set| !is_own(set));
        sets.splice(
            place..place,
            new.into_iter()
                .map(|(number, text)| ((APPLICATION, number), text.into_bytes().into())),
        );
    }
    if sets
        .iter()
        .map(|set| (set.0, &*set.1))
        .eq(old.list.iter().map(|set| (set.id, set.value)))
    {
        return None;
    }
    if needs_utf8 && !old.is_utf8() {
        convert(&mut sets, &old);
    }
    let mut new = Vec::with_capacity(block.len());
    for ((record, number), value) in sets {
        new.extend([MARKER, record, number]);
        match i16::try_from(value.len()) {
            Ok(length) => new.extend(length.to_be_bytes()),
            Err(_) => new.extend(
                [0x80, 4]
                    .into_iter()
                    .chain((value.len() as u32).to_be_bytes()),
            ),
        }
        new.extend(&*value);
    }
    // Another program may make sense of what could not be read.
    if old.is_damaged() {
        new.extend(old.rest);
    }
    new.resize(new.len().next_multiple_of(unit), 0);
    Some(new)
}

/// Turns the old texts into UTF-8, and says so in the envelope.
fn convert(sets: &mut Vec<Set>, old: &DataSets) {
    const ENVELOPE_VERSION: (u8, u8) = (1, 0);
    let encoding = old.legacy_encoding();
    for (id, value) in sets.iter_mut() {
        if super::is_text(*id) && !value.is_ascii() {
            *value = text::decode_or(text::until_nul(value), encoding)
                .into_owned()
                .into_bytes()
                .into();
        }
    }
    sets.retain(|set| set.0 != CHARACTER_SET);
    let place = sets
        .iter()
        .position(|set| set.0 > CHARACTER_SET)
        .unwrap_or(0);
    sets.insert(place, (CHARACTER_SET, UTF8.into()));
    if sets.iter().all(|set| set.0 != ENVELOPE_VERSION) {
        sets.insert(0, (ENVELOPE_VERSION, [0, 4][..].into()));
    }
}

/// The data sets for a value, each within its limit.
fn encode(row: &Row, value: &Node) -> Option<Vec<(u8, String)>> {
    let texts = texts(value);
    if let Some(time_number) = row.time {
        let (day, time) = date::to_iim(&Date::lenient(texts.first()?)?);
        return Some(
            [(row.number, day)]
                .into_iter()
                .chain(time.map(|time| (time_number, time)))
                .collect(),
        );
    }
    let spelled = texts.into_iter().map(|text| match row.target.name.local() {
        "SubjectCode" if !text.contains(':') => format!("IPTC:{text}:::"),
        "IntellectualGenre" => format!("000:{text}"),
        _ => text.to_owned(),
    });
    let cut = |mut text: String| {
        text.truncate(text.floor_char_boundary(row.limit));
        (row.number, text)
    };
    Some(spelled.map(cut).collect())
}
