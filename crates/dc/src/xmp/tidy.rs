//! Taking out of a packet what an aggregator would refuse in its Dublin Core record.

use oxrdf::NamedNode;
use xmpgraph_xmp::schema::{Reading, Registry, ValueType};
use xmpgraph_xmp::value::Date;
use xmpgraph_xmp::{ArrayKind, Name, Node, Packet, Value, ns};

use crate::elements::Element;
use crate::error::quote;
use crate::vocab::DCTERMS;

/// The dates outside Dublin Core that the built-in crosswalks read.
const OTHER_DATES: [&str; 5] = [
    "exif:DateTimeOriginal",
    "pdf:ModDate",
    "photoshop:DateCreated",
    "xmp:CreateDate",
    "xmp:ModifyDate",
];

/// Media types that say nothing about what an asset shows.
const UNTELLING: [&str; 2] = ["application/octet-stream", "application/rdf+xml"];

/// Readies a copy of an asset's packet for a record, and returns a line for each change.
///
/// Empty Dublin Core values and impossible dates go, so that a crosswalk can fill their places.
/// A `dc:format` gives way to the file's own `media_type`.
pub fn tidy(packet: &mut Packet, media_type: &str) -> Vec<String> {
    let mut changes = Vec::new();
    packet.properties.retain(|name, node| {
        let prefix = match name.namespace() {
            DCTERMS => "dcterms",
            namespace => Registry::standard().prefix(namespace).unwrap_or_default(),
        };
        let is_dc = matches!(prefix, "dc" | "dcterms");
        let is_date = match is_dc {
            true => is_dc_date(name),
            false => {
                (OTHER_DATES.iter()).any(|it| it.split_once(':') == Some((prefix, name.local())))
            }
        };
        let mut tell =
            |change: String| changes.push(format!("{prefix}:{}: {change}", name.local()));
        let mut keep = |item: &mut Node| {
            let (Value::Simple(text) | Value::Uri(text)) = &mut item.value else {
                return true;
            };
            if text.trim().is_empty() {
                if is_dc {
                    tell("an empty value is left out".to_owned());
                }
                return false;
            }
            if !is_date || !is_impossible(text) {
                return true;
            }
            let rest = possible_start(text);
            let outcome = rest
                .as_ref()
                .map_or("left out".to_owned(), |it| format!("cut to {it}"));
            tell(format!("the impossible date {} is {outcome}", quote(text)));
            rest.map(|date| *text = date.to_string()).is_some()
        };
        match &mut node.value {
            _ if !is_dc && !is_date => true,
            Value::Array(_, items) => {
                items.retain_mut(keep);
                !items.is_empty()
            }
            _ => keep(node),
        }
    });
    if !UNTELLING.contains(&media_type) {
        changes.extend(correct_format(packet, media_type));
    }
    changes.dedup();
    changes
}

fn is_dc_date(name: &Name) -> bool {
    let property = NamedNode::new_unchecked([name.namespace(), name.local()].concat());
    Element::of(&property).is_some_and(|element| element.name == "date")
}

/// Puts the real media type in place of any other. Words such as "glass plate" stay beside it.
fn correct_format(packet: &mut Packet, media_type: &str) -> Option<String> {
    let node = packet.properties.get_mut(ns::DC, "format")?;
    let is_real = |item: &Node| {
        let essence = item.text().and_then(|text| text.split(';').next());
        essence.is_some_and(|it| it.trim().eq_ignore_ascii_case(media_type))
    };
    if node.items().iter().any(is_real) {
        return None;
    }
    let (wrong, words): (Vec<_>, Vec<_>) = node.items().iter().cloned().partition(|item| {
        (item.text()).is_some_and(|text| ValueType::MimeType.read(text.trim()) == Reading::Valid)
    });
    let real = Node::simple(media_type);
    *node = match words.is_empty() {
        true => real,
        false => Node::array(ArrayKind::Bag, [real].into_iter().chain(words)),
    };
    let wrong: Vec<_> = wrong.iter().filter_map(Node::text).map(quote).collect();
    let wrong = Some(wrong.join(", ")).filter(|it| !it.is_empty())?;
    Some(format!(
        "dc:format: {wrong} is left out, since the file is {media_type}"
    ))
}

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    (text.split(|c: char| !c.is_ascii_digit())).filter(|digits| !digits.is_empty())
}

/// Whether text is written as a date that no calendar has. Words, ranges and dates that could be
/// read in two ways, such as `about 1930`, `1930-35` and `03/04/2020`, are not impossible.
fn is_impossible(text: &str) -> bool {
    let is_zero = |digits: &str| digits.bytes().all(|digit| digit == b'0');
    if let Some(date) = Date::lenient(text) {
        return date.year() == 0 || date.day().is_none() && numbers(text).take(3).any(is_zero);
    }
    if !text
        .chars()
        .all(|c| c.is_ascii_digit() || " :-+./TZ".contains(c))
        || Date::is_ambiguous(text)
    {
        return false;
    }
    match numbers(text).collect::<Vec<_>>()[..] {
        [] => true,
        [first, ..] if is_zero(first) => true,
        [_, month] => is_zero(month),
        [_, second, _, ref more @ ..] => {
            let is_range = more.iter().any(|digits| digits.len() == 4) && !text.contains(':')
                || text.split_once('/').is_some_and(|(from, _)| from.len() > 4);
            second.len() <= 2 && !is_range
        }
        [_] => false,
    }
}

/// What is known of a date whose later parts are zero or out of range, as in IPTC's `1931-00-00`.
fn possible_start(text: &str) -> Option<Date> {
    let mut parts = numbers(text);
    let year = parts.next().filter(|digits| digits.len() == 4)?;
    let year = year.parse().ok().filter(|year| *year != 0)?;
    let mut next = || parts.next()?.parse::<u8>().ok();
    match (next()?, next()) {
        (0, _) => Date::new(year, None, None, None),
        (month, Some(0)) => Date::new(year, Some(month), None, None),
        (month, day) => Date::new(year, Some(month), day, None),
    }
}
