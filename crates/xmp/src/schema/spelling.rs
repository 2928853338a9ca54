//! Second spellings of namespaces, such as Microsoft's without its last slash.
//!
//! A packet keeps its names as they are written. Whatever reads it for its meaning asks for the
//! [respelled](Registry::respelled) packet.

use std::borrow::Cow;
use std::sync::LazyLock;

use super::Registry;
use crate::name::namespace_hash;
use crate::{Fields, Name, Node, Packet, Value};

/// Each second spelling with its standard one, by the hash of the second.
static SPELLINGS: LazyLock<foldhash::HashMap<u64, (&str, &str)>> = LazyLock::new(|| {
    let registry = Registry::standard();
    let cut = registry
        .namespaces()
        .filter_map(|(_, standard)| Some((standard.strip_suffix(['/', '#'])?, standard)));
    let rows = include_str!("../../tables/spellings.tsv").lines();
    let listed = rows.filter_map(|row| {
        let (prefix, second) = row.split_once('\t')?;
        Some((second, registry.namespace(prefix)?))
    });
    cut.chain(listed)
        .map(|pair| (namespace_hash(pair.0), pair))
        .collect()
});

impl Registry {
    /// The standard name for one whose namespace has a second spelling that is not itself registered.
    #[doc(hidden)]
    pub fn standard_name(&self, name: &Name) -> Option<Name> {
        let &(second, standard) = SPELLINGS.get(&name.namespace_hash())?;
        let is_second = second == name.namespace()
            && self.prefix(second).is_none()
            && self.prefix(standard).is_some();
        is_second.then(|| Name::new(standard, name.local()))
    }

    /// A packet with its namespaces in their standard spelling. Where it has a name in both
    /// spellings, the second stays as it is.
    #[doc(hidden)]
    pub fn respelled<'p>(&self, packet: &'p Packet) -> Cow<'p, Packet> {
        let mut is_standard = true;
        for (name, node) in packet.properties.iter() {
            visit_names(name, node, &mut |name| {
                is_standard &= self.standard_name(name).is_none();
            });
        }
        if is_standard {
            return Cow::Borrowed(packet);
        }
        let mut packet = packet.clone();
        rename(&mut packet.properties, &|name| self.standard_name(name));
        Cow::Owned(packet)
    }

    /// Undoes [`respelled`](Self::respelled) after an edit: each property that `original` has gets
    /// its names back as they were written. New properties keep the standard spelling.
    #[doc(hidden)]
    pub fn restore_spelling(&self, edited: &mut Packet, original: &Packet) {
        let respelled = self.respelled(original);
        // Respelling keeps the order of properties.
        let pairs = respelled.properties.iter().zip(original.properties.iter());
        let written: foldhash::HashMap<_, _> = pairs
            .map(|((name, node), written)| (name, (node, written)))
            .collect();
        let taken: Vec<_> = (edited.properties.iter())
            .filter(|(name, _)| self.standard_name(name).is_some())
            .map(|(name, _)| name.clone())
            .collect();
        let restore = |(name, mut node): (Name, Node)| {
            let Some(&(shown, (old_name, old))) = written.get(&name) else {
                return (name, node);
            };
            if node == *shown {
                node = old.clone();
            } else {
                let mut seconds = foldhash::HashMap::default();
                visit_names(old_name, old, &mut |second| {
                    seconds.extend(self.standard_name(second).map(|it| (it, second.clone())));
                });
                rename_within(&mut node, &|name| seconds.get(name).cloned());
            }
            match taken.contains(old_name) {
                true => (name, node),
                false => (old_name.clone(), node),
            }
        };
        let properties = std::mem::take(&mut edited.properties);
        edited.properties = properties.into_iter().map(restore).collect();
    }
}

/// Visits a name, and those of the fields and qualifiers in its node at any depth.
fn visit_names(name: &Name, node: &Node, visit: &mut impl FnMut(&Name)) {
    visit(name);
    visit_names_within(node, visit);
}

fn visit_names_within(node: &Node, visit: &mut impl FnMut(&Name)) {
    for (name, qualifier) in node.qualifiers.iter() {
        visit_names(name, qualifier, visit);
    }
    match &node.value {
        Value::Struct(fields) => fields
            .iter()
            .for_each(|(name, field)| visit_names(name, field, visit)),
        Value::Array(_, items) => items.iter().for_each(|it| visit_names_within(it, visit)),
        Value::Simple(_) | Value::Uri(_) => {}
    }
}

/// Gives new names at any depth, but never one that a sibling has.
fn rename(fields: &mut Fields, new_name: &impl Fn(&Name) -> Option<Name>) {
    let mut taken: foldhash::HashSet<_> = fields.iter().map(|(name, _)| name.clone()).collect();
    let renamed = std::mem::take(fields).into_iter().map(|(name, mut node)| {
        rename_within(&mut node, new_name);
        let free = new_name(&name).filter(|new| taken.insert(new.clone()));
        (free.unwrap_or(name), node)
    });
    *fields = renamed.collect();
}

fn rename_within(node: &mut Node, new_name: &impl Fn(&Name) -> Option<Name>) {
    rename(&mut node.qualifiers, new_name);
    match &mut node.value {
        Value::Struct(fields) => rename(fields, new_name),
        Value::Array(_, items) => items.iter_mut().for_each(|it| rename_within(it, new_name)),
        Value::Simple(_) | Value::Uri(_) => {}
    }
}
