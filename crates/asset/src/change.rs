//! The difference between two packets, property by property.

use std::borrow::Cow;

use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Name, Node, Packet, Prefixes, Value, ns};

use crate::fingerprint::Fingerprint;

/// A top-level property, or `rdf:about`. An edit replaces each as a whole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Key {
    /// The packet's `rdf:about`, which counts as absent when it is empty.
    About,
    Property(Name),
}

impl Key {
    /// The property, unless this is `rdf:about`.
    pub fn name(&self) -> Option<&Name> {
        match self {
            Self::About => None,
            Self::Property(name) => Some(name),
        }
    }

    pub fn get<'p>(&self, packet: &'p Packet) -> Option<Cow<'p, Node>> {
        match self {
            Self::About if packet.about.is_empty() => None,
            Self::About => Some(Cow::Owned(Node::simple(&packet.about))),
            Self::Property(name) => {
                let node = packet.properties.get(name.namespace(), name.local());
                node.map(Cow::Borrowed)
            }
        }
    }

    pub fn set(&self, packet: &mut Packet, value: Option<Node>) {
        match (self, value) {
            (Self::About, value) => {
                let text = value.as_ref().and_then(Node::text);
                text.unwrap_or_default().clone_into(&mut packet.about);
            }
            (Self::Property(name), Some(node)) => {
                packet.properties.insert(name.clone(), node);
            }
            (Self::Property(name), None) => {
                packet.properties.remove(name.namespace(), name.local());
            }
        }
    }

    pub fn is(&self, namespace: &str, local: &str) -> bool {
        matches!(self, Self::Property(name) if name.is(namespace, local))
    }

    /// What messages call it.
    pub fn label(&self, names: &Labels<'_>) -> String {
        match self {
            Self::About => "xg:about".to_owned(),
            Self::Property(name) => names.of(name),
        }
    }
}

/// Spells names with the prefixes that queries have, or else with a packet's own.
pub struct Labels<'a> {
    pub registry: &'a Registry,
    pub prefixes: &'a Prefixes,
}

impl<'a> Labels<'a> {
    pub fn new(registry: &'a Registry, prefixes: &'a Prefixes) -> Self {
        Self { registry, prefixes }
    }

    /// `dc:subject`, or `{namespace}local` if the namespace has no prefix.
    pub fn of(&self, name: &Name) -> String {
        let (namespace, local) = (name.namespace(), name.local());
        let prefix = (namespace == ns::RDF).then_some("rdf");
        let prefix = prefix.or_else(|| self.registry.prefix(namespace));
        let own = || {
            let prefix = self.prefixes.prefix(namespace);
            prefix.filter(|prefix| self.registry.namespace(prefix).is_none())
        };
        match prefix.or_else(own) {
            Some(prefix) => format!("{prefix}:{local}"),
            None => format!("{{{namespace}}}{local}"),
        }
    }
}

/// A property's old and new value. `None` means that the packet lacks it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub key: Key,
    pub before: Option<Node>,
    pub after: Option<Node>,
}

/// Which of a [`Change`]'s values a packet has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MergeState {
    /// It has the old value.
    Due,
    /// It has the new value.
    Done,
    /// It has a third.
    Conflict,
}

impl Change {
    pub fn state_in(&self, packet: &Packet) -> MergeState {
        let value = self.key.get(packet);
        let value = value.as_deref();
        if value == self.before.as_ref() {
            MergeState::Due
        } else if self.is_met_by(value) {
            MergeState::Done
        } else {
            MergeState::Conflict
        }
    }

    /// Whether some of the old value is not in the new one.
    pub fn takes_away(&self) -> bool {
        let kept = self.after.as_ref().map_or(&[][..], Node::items);
        let mut old = self.before.iter().flat_map(Node::items);
        old.any(|item| !kept.contains(item))
    }

    /// The change that takes this one back.
    pub fn reversed(&self) -> Self {
        Self {
            key: self.key.clone(),
            before: self.after.clone(),
            after: self.before.clone(),
        }
    }

    /// Whether a value is the new one. An empty array is how a sidecar says that there is none.
    pub fn is_met_by(&self, value: Option<&Node>) -> bool {
        let is_empty = |node: &Node| matches!(&node.value, Value::Array(_, it) if it.is_empty());
        value == self.after.as_ref() || self.after.is_none() && value.is_some_and(is_empty)
    }
}

/// The changes that turn one packet into another.
pub fn between(before: &Packet, after: &Packet) -> Vec<Change> {
    let added = after.properties.iter().filter(|(name, _)| {
        let old = before.properties.get(name.namespace(), name.local());
        old.is_none()
    });
    let names = before.properties.iter().chain(added);
    let keys = names.map(|(name, _)| Key::Property(name.clone()));
    let changes = [Key::About].into_iter().chain(keys).filter_map(|key| {
        let (before, after) = (key.get(before), key.get(after));
        (before != after).then(|| Change {
            key,
            before: before.map(Cow::into_owned),
            after: after.map(Cow::into_owned),
        })
    });
    changes.collect()
}

/// An edit to one asset: some whole properties, each with its old and new value.
///
/// SPARQL Update, `edit` and sheets all make one, and `write` carries it out. The old values tell a
/// property that is still as the user saw it from one that something else has changed since.
///
/// ```
/// use xmpgraph_asset::change::{Edit, MergeState, between};
/// use xmpgraph_xmp::{Node, Packet};
///
/// let (on_disk, mut rated) = (Packet::default(), Packet::default());
/// rated.set("xmp:Rating", Node::simple("4"))?;
/// let mut edit = Edit::default();
/// edit.add(between(&on_disk, &rated).remove(0), &on_disk);
/// assert!(edit.changes[0].state_in(&on_disk) == MergeState::Due);
/// assert!(edit.changes[0].state_in(&rated) == MergeState::Done);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct Edit {
    pub changes: Vec<Change>,
    /// The prefixes of the names in it.
    pub prefixes: Prefixes,
    /// The picture that it was made for. An edit from a store of format 1 has none.
    pub picture: Option<Fingerprint>,
}

impl Edit {
    /// Takes in a later change. One that leads back to the value on disk leaves nothing to write.
    pub fn add(&mut self, change: Change, on_disk: &Packet) {
        let Change { key, after, .. } = change;
        let now = key.get(on_disk).map(Cow::into_owned);
        let earlier = self.changes.iter().position(|it| it.key == key);
        let earlier = earlier.map(|index| self.changes.remove(index));
        if after == now {
            return;
        }
        // The first value stands, so that a change on disk since then still shows as a conflict.
        let earlier = earlier.filter(|it| it.before != after && it.after != now);
        let before = earlier.map_or(now, |it| it.before);
        self.changes.push(Change { key, before, after });
    }
}

/// A copy of a packet with the properties of some namespaces alone.
pub fn part(packet: &Packet, is_wanted: impl Fn(&str) -> bool) -> Packet {
    let mut part = Packet {
        about: packet.about.clone(),
        prefixes: packet.prefixes.clone(),
        ..Packet::default()
    };
    for (name, node) in packet.properties.iter() {
        if is_wanted(name.namespace()) {
            part.properties.insert(name.clone(), node.clone());
        }
    }
    part
}

/// Adds the prefixes of the namespaces that have none yet.
pub fn add_prefixes(prefixes: &mut Prefixes, more: &Prefixes) {
    for (prefix, namespace) in more.iter() {
        prefixes.insert(prefix, namespace);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labelled(label: &str) -> Packet {
        let mut packet = Packet::default();
        packet.set("xmp:Label", Node::simple(label)).unwrap();
        packet
    }

    /// The old and new label after edits that each found one label on disk and set another.
    fn after_edits(edits: &[(&str, &str)]) -> Option<[String; 2]> {
        let mut pending = Edit::default();
        for (on_disk, new) in edits {
            let change = between(&Packet::default(), &labelled(new)).remove(0);
            pending.add(change, &labelled(on_disk));
        }
        let change = pending.changes.pop()?;
        Some([change.before, change.after].map(|it| it.unwrap().text().unwrap().to_owned()))
    }

    #[test]
    fn edits_of_one_property_join() {
        assert_eq!(after_edits(&[("a", "b"), ("a", "c")]).unwrap(), ["a", "c"]);
        assert_eq!(after_edits(&[("a", "b"), ("a", "a")]), None);
    }

    #[test]
    fn a_later_edit_does_not_hide_a_conflict() {
        assert_eq!(after_edits(&[("a", "b"), ("x", "c")]).unwrap(), ["a", "c"]);
    }

    #[test]
    fn an_edit_that_reached_the_disk_is_the_start_of_the_next() {
        assert_eq!(after_edits(&[("a", "b"), ("b", "c")]).unwrap(), ["b", "c"]);
    }
}
