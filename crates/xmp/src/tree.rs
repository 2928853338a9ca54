//! The XMP data model (ISO 16684-1 clause 6).

use std::fmt;

use indexmap::IndexMap;
use indexmap::map::Entry;

use crate::name::{Name, NameRef, Prefixes};
use crate::ns;
use crate::schema::Registry;

/// An XMP packet: the properties of one resource.
///
/// Two packets are equal when they say the same: prefixes and the order of properties do not count.
#[derive(Clone, Debug, Default)]
pub struct Packet {
    /// The AboutURI. It is usually empty, which means the file that holds the packet.
    pub about: String,
    /// The top-level properties.
    pub properties: Fields,
    /// The prefixes that the packet used. The writers keep them.
    pub prefixes: Prefixes,
}

impl Packet {
    /// Lays another packet over this one. The other wins, property by property.
    pub fn overlay(&mut self, other: Self) {
        if !other.about.is_empty() {
            self.about = other.about;
        }
        for (prefix, namespace) in other.prefixes.iter() {
            self.prefixes.insert(prefix, namespace);
        }
        // A name in a second spelling would otherwise be hidden by the weaker, standard one.
        for (name, _) in other.properties.iter() {
            if let Some(standard) = Registry::standard().standard_name(name)
                && self.properties.named(name).is_none()
            {
                self.properties
                    .remove(standard.namespace(), standard.local());
            }
        }
        self.properties.map().extend(other.properties);
    }

    /// The AboutURI, unless it is empty or the one that Windows gives to every picture.
    #[doc(hidden)]
    pub fn identifier(&self) -> Option<&str> {
        const WINDOWS: &str = "uuid:faf5bdd5-ba3d-11da-ad31-d33d75182f1b";
        let about = self.about.as_str();
        (!about.is_empty() && !about.eq_ignore_ascii_case(WINDOWS)).then_some(about)
    }
}

impl PartialEq for Packet {
    fn eq(&self, other: &Self) -> bool {
        self.about == other.about && self.properties == other.properties
    }
}

impl Eq for Packet {}

/// A value with its qualifiers: a property, a field, an item or a qualifier.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// The value itself.
    pub value: Value,
    /// The `xml:lang` qualifier as written on this very node, not one inherited from a parent.
    pub lang: Option<String>,
    /// The general qualifiers.
    pub qualifiers: Fields,
}

impl Node {
    /// An unqualified simple value.
    pub fn simple(text: impl Into<String>) -> Self {
        Value::Simple(text.into()).into()
    }

    /// An unqualified array.
    pub fn array(kind: ArrayKind, items: impl IntoIterator<Item = Self>) -> Self {
        Value::Array(kind, items.into_iter().collect()).into()
    }

    /// This node with an `xml:lang` qualifier.
    #[must_use]
    pub fn with_lang(mut self, lang: impl Into<String>) -> Self {
        self.lang = Some(lang.into());
        self
    }

    /// The text of a simple or URI value.
    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Simple(text) | Value::Uri(text) => Some(text),
            Value::Struct(_) | Value::Array(..) => None,
        }
    }

    /// The fields of a structure.
    pub fn fields(&self) -> Option<&Fields> {
        match &self.value {
            Value::Struct(fields) => Some(fields),
            _ => None,
        }
    }

    /// The items of an array. Any other value is its own single item.
    pub fn items(&self) -> &[Self] {
        match &self.value {
            Value::Array(_, items) => items,
            _ => std::slice::from_ref(self),
        }
    }
}

impl From<Value> for Node {
    fn from(value: Value) -> Self {
        Self {
            value,
            lang: None,
            qualifiers: Fields::default(),
        }
    }
}

/// The forms that a value takes (ISO 16684-1 6.3).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// Text.
    Simple(String),
    /// A URI, written as `rdf:resource`.
    Uri(String),
    /// A structure.
    Struct(Fields),
    /// An array.
    Array(ArrayKind, Vec<Node>),
}

/// The three kinds of array (ISO 16684-1 6.3.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArrayKind {
    /// Unordered.
    Bag,
    /// Ordered.
    Seq,
    /// Alternatives, of which the first is the default.
    Alt,
}

impl ArrayKind {
    /// The local name of the RDF container: `Bag`, `Seq` or `Alt`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Bag => "Bag",
            Self::Seq => "Seq",
            Self::Alt => "Alt",
        }
    }
}

/// The kind of array that an RDF container with this local name is.
pub(crate) fn container_kind(local: &str) -> Option<ArrayKind> {
    match local {
        "Bag" => Some(ArrayKind::Bag),
        "Seq" => Some(ArrayKind::Seq),
        "Alt" => Some(ArrayKind::Alt),
        _ => None,
    }
}

/// Nodes with unique names: a packet's properties, a structure's fields or a value's qualifiers.
///
/// They keep the order they were inserted in, which does not count for equality.
#[derive(Clone, Default)]
pub struct Fields(
    // Nearly every node has no qualifiers, so the box more than halves the size of a node.
    Option<Box<Map>>,
);

type Map = IndexMap<Name, Node, foldhash::fast::RandomState>;

impl Fields {
    /// The node with this name.
    pub fn get(&self, namespace: &str, local: &str) -> Option<&Node> {
        self.0.as_ref()?.get(&NameRef(namespace, local))
    }

    /// The node with this name. It is faster than [`get`](Self::get) for a name that is at hand.
    #[doc(hidden)]
    pub fn named(&self, name: &Name) -> Option<&Node> {
        self.0.as_ref()?.get(name)
    }

    /// The node with this name, to change.
    pub fn get_mut(&mut self, namespace: &str, local: &str) -> Option<&mut Node> {
        self.0.as_mut()?.get_mut(&NameRef(namespace, local))
    }

    /// Sets a node, and returns the one that it replaces and whose place it takes.
    pub fn insert(&mut self, name: Name, node: Node) -> Option<Node> {
        self.map().insert(name, node)
    }

    /// Takes a node out. The others keep their order.
    pub fn remove(&mut self, namespace: &str, local: &str) -> Option<Node> {
        self.0.as_mut()?.shift_remove(&NameRef(namespace, local))
    }

    /// Keeps the nodes for which `keep` is true.
    pub fn retain(&mut self, keep: impl FnMut(&Name, &mut Node) -> bool) {
        if let Some(map) = &mut self.0 {
            map.retain(keep);
        }
    }

    /// The names and nodes, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Name, &Node)> + Clone {
        self.0.as_deref().map(Map::iter).unwrap_or_default()
    }

    /// The names and nodes, in order, to change.
    pub fn iter_mut(&mut self) -> impl ExactSizeIterator<Item = (&Name, &mut Node)> {
        self.0.as_deref_mut().map(Map::iter_mut).unwrap_or_default()
    }

    /// How many nodes there are.
    pub fn len(&self) -> usize {
        self.0.as_deref().map_or(0, Map::len)
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    fn map(&mut self) -> &mut Map {
        self.0.get_or_insert_default()
    }

    pub(crate) fn reserve(&mut self, additional: usize) {
        if additional > 0 {
            self.map().reserve(additional);
        }
    }

    /// Adds a node, unless its name is taken: then gives it back, with the place of the other.
    pub(crate) fn insert_new(&mut self, name: Name, node: Node) -> Option<(usize, Node)> {
        match self.map().entry(name) {
            Entry::Occupied(taken) => Some((taken.index(), node)),
            Entry::Vacant(free) => {
                free.insert(node);
                None
            }
        }
    }

    /// The kind of array that an `rdf:type` among these fields declares (ISO 16684-1 7.9.3.2).
    pub(crate) fn container_type(&self) -> Option<ArrayKind> {
        let (_, node) = self.iter().find(|(name, _)| name.is(ns::RDF, "type"))?;
        match &node.value {
            Value::Uri(uri) if node.qualifiers.is_empty() => {
                container_kind(uri.strip_prefix(ns::RDF)?)
            }
            _ => None,
        }
    }
}

impl PartialEq for Fields {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && (self.is_empty() || self.0 == other.0)
    }
}

impl Eq for Fields {}

impl fmt::Debug for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl IntoIterator for Fields {
    type Item = (Name, Node);
    type IntoIter = std::vec::IntoIter<(Name, Node)>;

    fn into_iter(self) -> Self::IntoIter {
        Vec::from_iter(self.0.map(|map| *map).unwrap_or_default()).into_iter()
    }
}

impl FromIterator<(Name, Node)> for Fields {
    fn from_iter<I: IntoIterator<Item = (Name, Node)>>(nodes: I) -> Self {
        Self(
            Some(Map::from_iter(nodes))
                .filter(|map| !map.is_empty())
                .map(Box::new),
        )
    }
}
