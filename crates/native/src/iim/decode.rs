//! From IIM's data sets to XMP values.

use std::collections::HashSet;

use xmpgraph_xmp::Node;
use xmpgraph_xmp::schema::Form;

use super::{APPLICATION, DataSets, ROWS};
use crate::{Native, Origin, date, text};

pub(crate) fn decode(block: &[u8], native: &mut Native) {
    let sets = DataSets::of(block);
    if sets.is_damaged() {
        let at = block.len() - sets.rest.len();
        native.warn(
            Origin::Iim,
            format!("the IPTC-IIM data is damaged {at} bytes in, and the rest of it was not read"),
        );
    }
    let encoding = sets.legacy_encoding();
    let texts = |number| {
        let values = sets.values((APPLICATION, number));
        values.filter_map(|bytes| text::clean(&text::decode_or(text::until_nul(bytes), encoding)))
    };
    for row in ROWS.iter() {
        let (mut values, target) = (texts(row.number), &row.target);
        let node = if let Some(time) = row.time {
            let date =
                values.find_map(|day| date::of_iim(&day, &texts(time).next().unwrap_or_default()));
            date.map(|date| Node::simple(date.to_string()))
        } else if target.form == Form::LangAlt {
            target.node(values.filter(|text| !text::is_boilerplate(text)))
        } else {
            let mut seen = HashSet::new();
            let values = values.filter_map(|text| respell(target.name.local(), text));
            target.node(
                values.filter(|text| target.form == Form::Simple || seen.insert(text.clone())),
            )
        };
        if let Some(node) = node {
            native.add(Origin::Iim, &target.name, node);
        }
    }
}

/// Takes the part of a value that XMP keeps.
fn respell(local: &str, text: String) -> Option<String> {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let parts: Vec<_> = match local {
        "Urgency" => return Some(text).filter(|text| text.len() == 1 && is_number(text)),
        "IntellectualGenre" | "SubjectCode" => text.split(':').collect(),
        _ => return Some(text),
    };
    match (local, &parts[..]) {
        ("IntellectualGenre", [number, name]) if is_number(number) && !name.is_empty() => {
            text::clean(name)
        }
        ("SubjectCode", [_, number, ..]) if !number.is_empty() => text::clean(number),
        _ => Some(text),
    }
}
