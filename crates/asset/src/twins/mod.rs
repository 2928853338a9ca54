//! Making an edit follow into the other properties of a packet that held the old value.
//!
//! Programs keep one value in several properties, and each reads its own first. A copy that an
//! edit leaves behind brings the old value back.

mod aliases;
mod keywords;
mod languages;
mod position;
mod table;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Fields, Name, Packet};

/// The properties in which programs keep the value of one, or a part of it.
pub fn copies(name: &Name) -> impl Iterator<Item = &'static Name> {
    let table = &*table::TABLE;
    let groups = table.groups.iter().filter(move |group| match group.kind {
        table::Kind::Fraction => group.names.first() == Some(name),
        _ => group.names.contains(name),
    });
    let lists = || table.keywords.iter().map(|(list, _)| list);
    let is_list = lists().any(|list| list == name);
    (groups.flat_map(|group| &group.names)).chain(lists().filter(move |_| is_list))
}

/// Changes the twins of whatever differs between `before` and `after`.
///
/// A twin follows only if it held the old value and the edit has not changed it. None is created.
///
/// ```
/// use xmpgraph_asset::twins;
/// use xmpgraph_xmp::{Node, Packet};
///
/// let mut before = Packet::default();
/// before.set("xmp:Rating", Node::simple("2"))?;
/// before.set("MicrosoftPhoto:Rating", Node::simple("25"))?;
///
/// let mut after = before.clone();
/// after.set("xmp:Rating", Node::simple("4"))?;
/// twins::follow(&before, &mut after);
/// assert_eq!(after.get("MicrosoftPhoto:Rating")?.and_then(Node::text), Some("75"));
/// # Ok::<(), xmpgraph_xmp::PathError>(())
/// ```
pub fn follow(before: &Packet, after: &mut Packet) {
    let registry = Registry::standard();
    let shown = registry.respelled(before);
    let written = match registry.respelled(after) {
        Cow::Owned(respelled) => Some(std::mem::replace(after, respelled)),
        Cow::Borrowed(_) => None,
    };
    let mut edit = Edit {
        before: &shown.properties,
        after: &mut after.properties,
    };
    languages::follow(&mut edit);
    aliases::follow(&mut edit);
    keywords::follow(&mut edit);
    position::follow(&mut edit);
    follow_into_second_spellings(&mut edit);
    if let Some(written) = written {
        registry.restore_spelling(after, &written);
    }
}

/// A packet's properties on both sides of an edit.
struct Edit<'a> {
    before: &'a Fields,
    after: &'a mut Fields,
}

impl Edit<'_> {
    fn has_changed(&self, name: &Name) -> bool {
        self.before.named(name) != self.after.named(name)
    }

    fn has_deleted(&self, name: &Name) -> bool {
        self.before.named(name).is_some() && self.after.named(name).is_none()
    }

    fn delete(&mut self, name: &Name) {
        self.after.remove(name.namespace(), name.local());
    }
}

/// A packet may have one property in both spellings of its namespace.
fn follow_into_second_spellings(edit: &mut Edit<'_>) {
    for (second, old) in edit.before.iter() {
        let standard = Registry::standard().standard_name(second);
        let Some(standard) = standard.filter(|it| edit.before.named(it) == Some(old)) else {
            continue;
        };
        match (
            edit.after.named(&standard).cloned(),
            edit.after.named(second),
        ) {
            (Some(new), Some(own)) if own == old => _ = edit.after.insert(second.clone(), new),
            (None, Some(own)) if own == old => edit.delete(second),
            // The standard one was deleted, and respelling has put this one in its place.
            (Some(shown), None) if shown == *old => edit.delete(&standard),
            _ => {}
        }
    }
}
