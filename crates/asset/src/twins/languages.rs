//! `x-default` and the language whose text it repeats (ISO 16684-1 8.2.2.4).

use xmpgraph_xmp::{ArrayKind, Fields, Node, Value};

use super::Edit;

const DEFAULT: &str = "x-default";

pub(super) fn follow(edit: &mut Edit<'_>) {
    in_fields(edit.before, edit.after);
}

fn in_fields(before: &Fields, after: &mut Fields) {
    for (name, new) in after.iter_mut() {
        if let Some(old) = before.named(name).filter(|old| *old != new) {
            in_node(old, new);
        }
    }
}

fn in_node(old: &Node, new: &mut Node) {
    match (&old.value, &mut new.value) {
        (Value::Array(ArrayKind::Alt, old), Value::Array(ArrayKind::Alt, new)) => {
            in_items(old, new)
        }
        (Value::Struct(old), Value::Struct(new)) => in_fields(old, new),
        // Only in an array of the same length does an item's place show which it was.
        (Value::Array(_, old), Value::Array(_, new)) if old.len() == new.len() => {
            old.iter().zip(new).for_each(|(old, new)| in_node(old, new));
        }
        _ => {}
    }
}

fn is_in(item: &Node, lang: &str) -> bool {
    (item.lang.as_ref()).is_some_and(|own| own.eq_ignore_ascii_case(lang))
}

fn text_in<'n>(items: &'n [Node], lang: &str) -> Option<&'n str> {
    items.iter().find(|item| is_in(item, lang))?.text()
}

fn in_items(old: &[Node], new: &mut [Node]) {
    let Some(was) = text_in(old, DEFAULT).filter(|text| !text.trim().is_empty()) else {
        return;
    };
    let twins = old.iter().filter(|item| item.text() == Some(was));
    let languages: Vec<_> = twins.filter_map(|item| item.lang.as_deref()).collect();
    let changed = |lang: &&str| {
        text_in(new, lang)
            .filter(|text| *text != was)
            .map(str::to_owned)
    };
    // A new default goes to every language that had the old one. A new translation goes to the
    // default only if no other language still has the old text.
    let (text, targets) = match changed(&DEFAULT) {
        // The default that takes a deleted one's place is another language's text.
        Some(text) if old.iter().any(|item| item.text() == Some(&text)) => return,
        Some(text) => (Some(text), &languages[..]),
        None if new.iter().filter(|it| it.text() == Some(was)).count() > 1 => return,
        None => (languages.iter().find_map(changed), &[DEFAULT][..]),
    };
    let Some(text) = text else {
        return;
    };
    for item in new {
        if item.text() == Some(was) && targets.iter().any(|lang| is_in(item, lang)) {
            item.value = Value::Simple(text.clone());
        }
    }
}
