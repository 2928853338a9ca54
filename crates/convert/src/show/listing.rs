//! Every property of an asset, with its origin and the copies that it hides.

use xmpgraph_asset::Asset;
use xmpgraph_asset::change::Labels;
use xmpgraph_asset::layers::Origin;
use xmpgraph_property::said::say;
use xmpgraph_xmp::schema::{Property, Registry, ValueType};
use xmpgraph_xmp::{Name, Node, Value};

/// A top-level property.
pub(super) struct Listed {
    pub(super) name: String,
    /// The copy that is used, unless a sidecar deletes the property.
    pub(super) used: Option<Version>,
    pub(super) hidden: Vec<Version>,
}

/// One copy of a property.
pub(super) struct Version {
    pub(super) origin: Origin,
    pub(super) texts: Vec<Text>,
}

/// One text in a property. The items of a list of texts have the same path.
#[derive(PartialEq)]
pub(super) struct Text {
    /// The way to it, as `edit` names it.
    pub(super) path: String,
    pub(super) written: String,
    pub(super) said: String,
}

/// An asset's properties, by name.
pub(super) fn list(asset: &Asset, registry: &Registry) -> Vec<Listed> {
    let walk = Walk {
        labels: Labels::new(registry, &asset.packet.prefixes),
        registry,
    };
    let version = |name: &Name, node: &Node, origin| {
        let mut texts = Vec::new();
        walk.node(
            walk.labels.of(name),
            node,
            registry.property(name),
            &mut texts,
        );
        Version { origin, texts }
    };
    let mut listed = foldhash::HashMap::default();
    for (name, node) in asset.packet.properties.iter() {
        let origin = asset.origins.get(name.namespace(), name.local());
        listed.insert(name, (Some(version(name, node, origin)), Vec::new()));
    }
    for copy in asset.hidden.iter().rev() {
        let (_, hidden) = listed.entry(&copy.name).or_default();
        hidden.push(version(&copy.name, &copy.value, copy.origin));
    }
    let listed = listed.into_iter().map(|(name, (used, hidden))| Listed {
        name: walk.labels.of(name),
        used,
        hidden,
    });
    let mut listed: Vec<_> = listed.collect();
    listed.sort_by_cached_key(|it| (it.name.to_lowercase(), it.name.clone()));
    listed
}

struct Walk<'a> {
    labels: Labels<'a>,
    registry: &'a Registry,
}

impl Walk<'_> {
    fn node(&self, path: String, node: &Node, declared: Option<&Property>, out: &mut Vec<Text>) {
        let mut push = |path, text: &str| {
            let (written, said) = (text.to_owned(), say(declared, text));
            out.push(Text {
                path,
                written,
                said,
            });
        };
        match &node.value {
            Value::Simple(text) | Value::Uri(text) => {
                let lang = node
                    .lang
                    .as_ref()
                    .filter(|it| !it.eq_ignore_ascii_case("x-default"));
                push(
                    lang.map_or(path.clone(), |lang| format!("{path}@{lang}")),
                    text,
                );
            }
            Value::Array(_, items) if items.is_empty() => push(path.clone(), ""),
            Value::Struct(fields) if fields.is_empty() => push(path.clone(), ""),
            Value::Array(_, items) => {
                for (index, item) in items.iter().enumerate() {
                    let path = match item.text().is_some() && item.qualifiers.is_empty() {
                        true => path.clone(),
                        false => format!("{path}[{}]", index + 1),
                    };
                    self.node(path, item, declared, out);
                }
            }
            Value::Struct(fields) => {
                for (name, field) in fields.iter() {
                    let declared = declared.and_then(|it| match &it.value_type {
                        ValueType::Struct(structure) => self.registry.field(structure, name),
                        _ => None,
                    });
                    self.node(
                        format!("{path}/{}", self.labels.of(name)),
                        field,
                        declared,
                        out,
                    );
                }
            }
        }
        for (name, qualifier) in node.qualifiers.iter() {
            self.node(
                format!("{path}/?{}", self.labels.of(name)),
                qualifier,
                None,
                out,
            );
        }
    }
}
