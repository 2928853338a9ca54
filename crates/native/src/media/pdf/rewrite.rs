//! Bringing the entries of an Info dictionary into step with an edit.

use xmpgraph_xmp::value::{Date, Zone};
use xmpgraph_xmp::{ArrayKind, Name, Node, Packet, Value};

use super::{MAPPING, custom_target, string};
use crate::media::{Entry, values};

/// PDF/A-2 allows no longer string (ISO 19005-2 6.1.13).
const MOST_BYTES: usize = 32_767;

/// The new block for one entry: `None` if the edit leaves it alone, and `Some(None)` if it goes.
///
/// An entry also goes if it cannot hold the new value, since the XMP is then the only true copy.
pub(crate) fn rewrite(
    block: &[u8],
    changes: &[(Name, Option<Node>)],
    packet: &Packet,
) -> Option<Option<Vec<u8>>> {
    let (key, _) = values::split_at_nul(block);
    let spelled = Entry::new(key, "").key;
    let is_for_key = |keys: &[&str]| keys.iter().any(|it| it.eq_ignore_ascii_case(&spelled));
    let row = MAPPING.rows.iter().find(|row| is_for_key(&row.keys));
    let target = (row.map(|row| row.target.clone())).or_else(|| custom_target(&spelled))?;
    let (_, node) = changes.iter().find(|(name, _)| *name == target.name)?;

    // ISO 19005-1 6.7.3: each entry must equal its property.
    let part = packet
        .properties
        .get("http://www.aiim.org/pdfa/ns/id/", "part");
    let is_exact = part.and_then(Node::text).map(str::trim) == Some("1");
    let text = node.as_ref().and_then(|node| match row {
        Some(row) if row.is_date() => date(node.text()?, is_exact),
        _ => text(node, is_exact),
    });
    let value = text.map(|text| string::encode(&text));
    let value = value.filter(|value| (1..=MOST_BYTES).contains(&value.len()));
    let new = value.map(|value| [key, &[0], &value].concat());
    (new.as_deref() != Some(block)).then_some(new)
}

fn text(node: &Node, is_exact: bool) -> Option<String> {
    let is_default = |item: &&Node| item.lang.as_deref() == Some("x-default");
    match &node.value {
        Value::Array(ArrayKind::Alt, items) => {
            let default = items.iter().find(is_default);
            Some(
                default
                    .or(items.first().filter(|_| !is_exact))?
                    .text()?
                    .to_owned(),
            )
        }
        Value::Array(_, items) if is_exact && items.len() != 1 => None,
        _ => {
            let texts: Option<Vec<_>> = node.items().iter().map(Node::text).collect();
            Some(texts?.join("; "))
        }
    }
}

/// A date as ISO 32000-2 7.9.4 spells it, which has no fraction of a second.
fn date(text: &str, is_exact: bool) -> Option<String> {
    let date = Date::lenient(text)?;
    let time = date.time();
    // Validators complete a partial date in different ways.
    let is_whole = time.is_some_and(|time| {
        time.second().is_some() && time.zone().is_some() && time.fraction().is_empty()
    });
    if is_exact && !is_whole {
        return None;
    }
    let clock = time.map(|time| [time.hour(), time.minute(), time.second().unwrap_or(0)]);
    let parts = [date.month(), date.day()].into_iter().flatten();
    let digits: String = (parts.chain(clock.into_iter().flatten()))
        .map(|part| format!("{part:02}"))
        .collect();
    let zone = match time.and_then(|time| time.zone()) {
        None => String::new(),
        Some(Zone::Utc) => "Z".to_owned(),
        Some(Zone::Offset(minutes)) => {
            let sign = if minutes < 0 { '-' } else { '+' };
            format!("{sign}{:02}'{:02}'", minutes.abs() / 60, minutes.abs() % 60)
        }
    };
    Some(format!("D:{:04}{digits}{zone}", date.year()))
}
