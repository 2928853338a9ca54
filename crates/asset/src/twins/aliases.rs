//! Properties that say the same under another name, and often in another form.

use xmpgraph_rdf::text::nfc;
use xmpgraph_xmp::schema::{Registry, ValueType};
use xmpgraph_xmp::value::{Date, Precision};
use xmpgraph_xmp::{ArrayKind, Name, Node, Value};

use super::Edit;
use super::table::{Group, Kind, TABLE};

/// The percent that Windows writes for each number of stars, and the least that it shows as that.
const PERCENTS: [(u8, f64); 6] = [
    (0, 0.0),
    (1, 1.0),
    (25, 13.0),
    (50, 38.0),
    (75, 63.0),
    (99, 88.0),
];

pub(super) fn follow(edit: &mut Edit<'_>) {
    for group in &TABLE.groups {
        // A deleted alias is only tidied away, unless the group has no one proper home.
        let is_source = |(place, name): &(usize, &Name)| {
            edit.has_changed(name)
                && (*place == 0 || group.kind == Kind::Same || !edit.has_deleted(name))
        };
        if let Some((_, source)) = group.names.iter().enumerate().find(is_source) {
            spread(edit, group, source);
        }
    }
}

fn spread(edit: &mut Edit<'_>, group: &Group, source: &Name) {
    let Some(old) = edit.before.named(source).and_then(text) else {
        return;
    };
    let new_node = edit.after.named(source).cloned();
    let new = new_node.as_ref().and_then(text);
    let declared = Registry::standard().property(source);
    let is_date = declared.is_some_and(|it| it.value_type == ValueType::Date);
    for name in &group.names {
        let twin = edit.before.named(name).filter(|_| !edit.has_changed(name));
        let Some((twin, held)) = twin.and_then(|twin| Some((twin, text(twin)?))) else {
            continue;
        };
        let (old, new) = (old.as_str(), new.as_deref());
        let outcome = match group.kind {
            Kind::Percent => rating(old, new, &held, *source == group.names[0]),
            Kind::Fraction if is_date => fraction(old, new),
            Kind::Fraction => None,
            _ if is_date => date(old, new, &held),
            _ => is_same_text(old, &held).then(|| new.map(str::to_owned)),
        };
        match outcome {
            None => {}
            Some(None) => edit.delete(name),
            Some(Some(new)) => {
                edit.after
                    .insert(name.clone(), with_text(twin, &held, &new));
            }
        }
    }
}

/// What a twin that holds some text becomes: nothing if that is not the old value, and otherwise
/// its new text, or none to delete it.
type Outcome = Option<Option<String>>;

/// A value as one text that is not blank: the default of a language alternative, or a list joined
/// as Exif joins it.
fn text(node: &Node) -> Option<String> {
    let text = match &node.value {
        Value::Array(ArrayKind::Alt, _) => node.localized("x-default")?.text()?.to_owned(),
        _ => {
            let items: Option<Vec<_>> = node.items().iter().map(Node::text).collect();
            items?.join("; ")
        }
    };
    (!text.trim().is_empty()).then_some(text)
}

/// Whether two texts differ only in Unicode form, white space and the separators of a list.
fn is_same_text(one: &str, other: &str) -> bool {
    let words = |text| {
        let text = nfc(text);
        let words = text.split(|c: char| c.is_whitespace() || c == ';' || c == ',');
        (words.filter(|it| !it.is_empty()).map(str::to_owned)).collect::<Vec<_>>()
    };
    words(one) == words(other)
}

/// A twin with a new text, in the form that it has.
fn with_text(twin: &Node, held: &str, new: &str) -> Node {
    let mut twin = twin.clone();
    match &mut twin.value {
        Value::Array(ArrayKind::Alt, items) => {
            for item in items.iter_mut().filter(|item| item.text() == Some(held)) {
                item.value = Value::Simple(new.to_owned());
            }
        }
        Value::Array(_, items) => {
            *items = new.split(';').map(|it| Node::simple(it.trim())).collect()
        }
        Value::Simple(text) | Value::Uri(text) => new.clone_into(text),
        Value::Struct(_) => {}
    }
    twin
}

fn rating(old: &str, new: Option<&str>, held: &str, is_in_stars: bool) -> Outcome {
    let stars = |text: &str, is_in_stars| {
        let number: f64 = text.trim().parse().ok()?;
        match is_in_stars {
            true => Some(number.clamp(0.0, 5.0).round() as usize),
            false => PERCENTS.iter().rposition(|(_, least)| number >= *least),
        }
    };
    let was = stars(old, is_in_stars)?;
    (was == stars(held, !is_in_stars)?).then_some(())?;
    let Some(new) = new else {
        return Some(None);
    };
    let now = stars(new, is_in_stars).filter(|now| *now != was)?;
    Some(Some(match is_in_stars {
        true => PERCENTS.get(now)?.0.to_string(),
        false => now.to_string(),
    }))
}

/// A fraction of a second outlasts only a shift by whole minutes.
fn fraction(old: &str, new: Option<&str>) -> Outcome {
    let [old, new] = [Some(old), new].map(|text| Date::lenient(text?)?.time().cloned());
    match (old, new) {
        (_, Some(new)) if !new.fraction().is_empty() => Some(Some(new.fraction().to_owned())),
        (Some(old), Some(new)) if old.second() == new.second() && old.fraction().is_empty() => None,
        _ => Some(None),
    }
}

/// Copies of a date may lack its zone, its seconds or its whole time.
fn date(old: &str, new: Option<&str>, held: &str) -> Outcome {
    let (Some(was), Some(own)) = (Date::lenient(old), Date::lenient(held)) else {
        return (old == held).then(|| new.map(str::to_owned));
    };
    let day = |date: &Date| (date.year(), date.month(), date.day());
    let is_same_time = was.time().zip(own.time()).is_none_or(|(a, b)| {
        (a.hour(), a.minute()) == (b.hour(), b.minute())
            && a.second().zip(b.second()).is_none_or(|(a, b)| a == b)
    });
    (day(&was) == day(&own) && is_same_time).then_some(())?;
    let Some(new) = new else {
        return Some(None);
    };
    let now = Date::lenient(new)?;
    // Where only one of the two has a time, the other's day changes and no more.
    let keeps_own_time = match (was.time(), own.time()) {
        (None, Some(_)) => now.precision() == Precision::Day,
        (Some(_), None) => true,
        _ => false,
    };
    let time = if keeps_own_time {
        own.time()
    } else {
        now.time()
    };
    let date = Date::new(now.year(), now.month(), now.day(), time.cloned())?;
    (date != own).then(|| Some(date.to_string()))
}
