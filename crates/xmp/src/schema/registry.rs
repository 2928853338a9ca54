//! Look-ups in the standard tables, and in what a user has laid over them.

use std::sync::LazyLock;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::standard::{STANDARD, Standard};
use super::{Property, ValueType};
use crate::{Name, Node, Prefixes};

pub(super) type Properties = IndexMap<Name, Property, RandomState>;

#[derive(Clone, Debug, Default)]
pub(super) struct Layer {
    pub(super) prefixes: Prefixes,
    /// The English name of a namespace, by its URI.
    pub(super) titles: foldhash::HashMap<String, String>,
    pub(super) properties: Properties,
    pub(super) structures: IndexMap<String, Properties, RandomState>,
}

/// The namespaces, properties and structures that are known.
///
/// A clone shares the standard tables, so it costs only what was added to them.
#[derive(Clone, Debug)]
pub struct Registry {
    base: &'static Standard,
    pub(super) added: Layer,
}

impl Default for Registry {
    /// A copy of [`Registry::standard`], to add to.
    fn default() -> Self {
        Self::standard().clone()
    }
}

impl Registry {
    /// The structure whose fields are any top-level properties, as in an item of `xmpMM:Pantry`.
    /// [`field`](Self::field) finds them all, and [`fields`](Self::fields) lists none.
    pub const NESTED_PACKET: &str = "Properties";

    /// The built-in registry.
    pub fn standard() -> &'static Self {
        static REGISTRY: LazyLock<Registry> = LazyLock::new(|| Registry {
            base: &STANDARD,
            added: Layer::default(),
        });
        &REGISTRY
    }

    /// A registry that knows nothing.
    pub fn empty() -> Self {
        static NOTHING: LazyLock<Standard> = LazyLock::new(Standard::default);
        Self {
            base: &NOTHING,
            added: Layer::default(),
        }
    }

    /// The preferred prefix of a namespace.
    pub fn prefix(&self, namespace: &str) -> Option<&str> {
        self.base
            .names
            .prefixes
            .prefix(namespace)
            .or_else(|| self.added.prefixes.prefix(namespace))
    }

    /// The namespace that a preferred prefix stands for.
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        self.base
            .names
            .prefixes
            .namespace(prefix)
            .or_else(|| self.added.prefixes.namespace(prefix))
    }

    /// The name that `prefix:local` stands for, by the preferred prefixes, or `{namespace}local`.
    #[doc(hidden)]
    pub fn expand(&self, qualified: &str) -> Option<Name> {
        if let Some(rest) = qualified.strip_prefix('{') {
            let (namespace, local) = rest.rsplit_once('}')?;
            return Some(Name::new(namespace, local));
        }
        let (prefix, local) = qualified.split_once(':')?;
        Some(Name::new(self.namespace(prefix)?, local))
    }

    /// The `(prefix, namespace)` pairs.
    pub fn namespaces(&self) -> impl Iterator<Item = (&str, &str)> {
        self.base
            .names
            .prefixes
            .iter()
            .chain(self.added.prefixes.iter())
    }

    /// The English name of a namespace, such as `Dublin Core`.
    pub fn title(&self, namespace: &str) -> Option<&str> {
        self.added
            .titles
            .get(namespace)
            .or_else(|| self.base.names.titles.get(namespace))
            .map(String::as_str)
    }

    /// The declaration of a top-level property.
    pub fn property(&self, name: &Name) -> Option<&Property> {
        self.added
            .properties
            .get(name)
            .or_else(|| self.standard_property(name))
    }

    /// Whether a top-level property is a date that has only spaces, zeros and punctuation, as
    /// programs write for one that they do not know.
    #[doc(hidden)]
    pub fn is_blank_date(&self, name: &Name, node: &Node) -> bool {
        let is_filler = |c: char| c.is_whitespace() || "0:-+./TZ".contains(c);
        node.text().is_some_and(|text| text.chars().all(is_filler))
            && (self.property(name)).is_some_and(|it| it.value_type == ValueType::Date)
    }

    fn standard_property(&self, name: &Name) -> Option<&Property> {
        self.base.properties(name.namespace_hash())?.get(name)
    }

    /// Every top-level property.
    pub fn properties(&self) -> impl Iterator<Item = &Property> {
        layered(
            self.base.all_properties(),
            Some(&self.added.properties),
            |name| self.standard_property(name).is_none(),
        )
    }

    /// The name of every structure that has fields.
    pub fn structures(&self) -> impl Iterator<Item = &str> {
        let added = self.added.structures.keys().map(String::as_str);
        self.base
            .structures()
            .chain(added.filter(|name| self.base.fields(name).is_none()))
    }

    /// The declaration of a structure's field.
    pub fn field(&self, structure: &str, name: &Name) -> Option<&Property> {
        let added = self
            .added
            .structures
            .get(structure)
            .and_then(|fields| fields.get(name));
        added.or_else(|| match structure {
            Self::NESTED_PACKET => self.property(name),
            _ => self.base.fields(structure)?.get(name),
        })
    }

    /// A structure's fields. A structure that has none may hold anything.
    pub fn fields<'a>(&'a self, structure: &str) -> impl Iterator<Item = &'a Property> + use<'a> {
        let base = self.base.fields(structure);
        layered(
            base.into_iter(),
            self.added.structures.get(structure),
            move |name| base.is_none_or(|base| !base.contains_key(name)),
        )
    }

    /// Registers a namespace, and returns its prefix: the one it had, if any, or else `prefix`,
    /// with a number after it if another namespace has that one.
    pub fn add_namespace(&mut self, prefix: &str, namespace: &str) -> String {
        if let Some(known) = self.prefix(namespace) {
            return known.to_owned();
        }
        let mut free = prefix.to_owned();
        let mut number = 1_usize;
        while self.namespace(&free).is_some() {
            number += 1;
            free = format!("{prefix}{number}");
        }
        self.added.prefixes.insert(&free, namespace);
        free
    }

    /// Declares a top-level property, in place of any declaration that it had.
    pub fn add_property(&mut self, property: Property) {
        if self.property(&property.name) != Some(&property) {
            self.added
                .properties
                .insert(property.name.clone(), property);
        }
    }

    /// Declares a structure's field, in place of any declaration that it had.
    pub fn add_field(&mut self, structure: &str, field: Property) {
        if self.field(structure, &field.name) != Some(&field) {
            let fields = self
                .added
                .structures
                .entry(structure.to_owned())
                .or_default();
            fields.insert(field.name.clone(), field);
        }
    }
}

/// The base declarations, or those that replace them, and then the new ones.
fn layered<'a>(
    base: impl Iterator<Item = &'a Properties>,
    added: Option<&'a Properties>,
    is_new: impl Fn(&Name) -> bool,
) -> impl Iterator<Item = &'a Property> {
    let old = base
        .flatten()
        .map(move |(name, old)| added.and_then(|added| added.get(name)).unwrap_or(old));
    let new = added
        .into_iter()
        .flatten()
        .filter(move |(name, _)| is_new(name));
    old.chain(new.map(|(_, property)| property))
}
