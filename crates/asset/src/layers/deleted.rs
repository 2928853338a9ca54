//! How a sidecar says that a property of a weaker layer is deleted.
//!
//! XMP can say "no items" with an empty array, and has no way to say "no value". So a sidecar lists
//! such properties in `xg:deleted`, each as `{namespace}local`. The list never reaches the graph.

use xmpgraph_xmp::{ArrayKind, Name, Node, Packet, ns};

use crate::change::{Change, Key};

const NAMESPACE: &str = "urn:xmpgraph:vocab#";
const DELETED: &str = "deleted";

fn spell(key: &Key) -> String {
    match key {
        Key::About => format!("{{{}}}about", ns::RDF),
        Key::Property(name) => format!("{{{}}}{}", name.namespace(), name.local()),
    }
}

fn parse(item: &Node) -> Option<Key> {
    match item.text()?.strip_prefix('{')?.rsplit_once('}')? {
        (ns::RDF, "about") => Some(Key::About),
        (namespace, local) => Some(Key::Property(Name::new(namespace, local))),
    }
}

/// Takes the list out of a sidecar's packet.
pub(super) fn take(sidecar: &mut Packet) -> Vec<Key> {
    let list = sidecar.properties.remove(NAMESPACE, DELETED);
    list.iter()
        .flat_map(Node::items)
        .filter_map(parse)
        .collect()
}

/// The properties that a change to a sidecar is about. For the list, those that join or leave it.
pub(crate) fn expand(change: &Change) -> Vec<Key> {
    if !change.key.is(NAMESPACE, DELETED) {
        return vec![change.key.clone()];
    }
    let [old, new] =
        [&change.before, &change.after].map(|it| it.as_ref().map_or(&[][..], Node::items));
    let moved = old.iter().chain(new);
    let moved = moved.filter(|item| old.contains(item) != new.contains(item));
    moved.filter_map(parse).collect()
}

/// Whether a sidecar lists a property.
pub(crate) fn is_listed(sidecar: &Packet, key: &Key) -> bool {
    let list = sidecar.properties.get(NAMESPACE, DELETED);
    list.is_some_and(|list| {
        list.items()
            .iter()
            .any(|it| parse(it).as_ref() == Some(key))
    })
}

/// Adds a property to a sidecar's list, or takes it off.
pub(crate) fn set_listed(sidecar: &mut Packet, key: &Key, is_deleted: bool) {
    if is_listed(sidecar, key) == is_deleted {
        return;
    }
    let mut keys = take(sidecar);
    keys.retain(|it| it != key);
    keys.extend(is_deleted.then(|| key.clone()));
    if !keys.is_empty() {
        let list = Node::array(ArrayKind::Bag, keys.iter().map(spell).map(Node::simple));
        sidecar.prefixes.insert("xg", NAMESPACE);
        (sidecar.properties).insert(Name::new(NAMESPACE, DELETED), list);
    }
}
