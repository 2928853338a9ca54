//! A packet's properties by namespace, and its pending edits.

use std::collections::BTreeMap;

use askama::Template;
use xmpgraph_store::Asset;
use xmpgraph_xmp::schema::{Property, Registry, ValueType};
use xmpgraph_xmp::{ArrayKind, Fields, Name, Node, Packet, Value, ns};

use crate::http::Result;
use crate::pages::{shortened, web_link};
use crate::site::Site;

/// Beyond these, a page points to the downloads. Embedded images and edit histories can be huge.
const MOST_CHARACTERS: usize = 2000;
const MOST_ITEMS: usize = 200;
const MOST_DEPTH: usize = 12;
/// A namespace with more properties than this starts folded.
const MOST_UNFOLDED: usize = 40;

pub(super) struct Namespace {
    pub title: String,
    /// Each with the layer that it comes from.
    pub properties: Vec<(Field, String)>,
}

impl Namespace {
    pub(super) fn is_open(&self) -> bool {
        self.properties.len() <= MOST_UNFOLDED
    }
}

pub(super) struct Field {
    pub label: String,
    /// The name that a query uses.
    pub name: String,
    pub value: Shown,
}

#[derive(Default, Template)]
#[template(path = "value.html")]
pub(super) struct Shown {
    text: String,
    link: Option<String>,
    lang: Option<String>,
    items: Vec<Self>,
    /// The element of the items: `ol` or `ul`.
    list: &'static str,
    /// What the value means, or what is left out of it.
    remark: String,
    /// A structure's fields, and then any qualifiers.
    fields: Vec<Field>,
}

pub(super) fn namespaces(asset: &Asset, registry: &Registry) -> Vec<Namespace> {
    let (mut groups, packet) = (BTreeMap::<_, Vec<_>>::new(), &asset.packet);
    let reader = Reader { packet, registry };
    for (name, node) in packet.properties.iter() {
        let namespace = name.namespace();
        let title = registry.title(namespace).filter(|title| !title.is_empty());
        let rank = (namespace != ns::DC, title.is_none());
        let field = reader.field(name, node, registry.property(name), 0);
        let origin = asset.origins.get(namespace, name.local()).to_string();
        groups
            .entry((rank, title.unwrap_or(namespace), namespace))
            .or_default()
            .push((field, origin));
    }
    let groups = groups
        .into_iter()
        .map(|((_, title, _), properties)| Namespace {
            title: title.to_owned(),
            properties,
        });
    groups.collect()
}

/// One property of a pending edit.
pub(super) struct Pending {
    pub property: String,
    pub is_conflict: bool,
    /// The old value and the new.
    pub values: [Option<Shown>; 2],
}

/// An old value may be one that its owner took out before publishing, so only they see these.
pub(super) fn pending(site: &Site, asset: &Asset) -> Result<Vec<Pending>> {
    if site.is_public() || !site.options.serves_files() {
        return Ok(Vec::new());
    }
    let edits = site.catalog.diff(&[asset.iri.as_str().into()], &())?;
    let changes = edits
        .into_iter()
        .filter(|it| it.iri == asset.iri)
        .flat_map(|it| it.changes);
    Ok(site.catalog.with_registry(|registry| {
        let (packet, mut all) = (&asset.packet, Vec::new());
        for change in changes {
            let known = registry
                .expand(&change.property)
                .and_then(|it| registry.property(&it));
            all.push(Pending {
                values: [change.old, change.new]
                    .map(|it| Some(Reader { packet, registry }.node(&it?, known, 0))),
                is_conflict: change.is_conflict,
                property: change.property,
            });
        }
        all
    }))
}

struct Reader<'a> {
    packet: &'a Packet,
    registry: &'a Registry,
}

impl Reader<'_> {
    fn field(&self, name: &Name, node: &Node, known: Option<&Property>, depth: usize) -> Field {
        Field {
            label: known
                .and_then(|it| it.label("en"))
                .unwrap_or(name.local())
                .to_owned(),
            name: match self.registry.prefix(name.namespace()) {
                Some(prefix) => format!("{prefix}:{}", name.local()),
                None => self.packet.qualified(name),
            },
            value: self.node(node, known, depth + 1),
        }
    }

    fn fields(&self, fields: &Fields, structure: &str, depth: usize) -> Vec<Field> {
        let field =
            |(name, node)| self.field(name, node, self.registry.field(structure, name), depth);
        fields.iter().map(field).collect()
    }

    fn node(&self, node: &Node, known: Option<&Property>, depth: usize) -> Shown {
        let mut shown = Shown::default();
        if depth > MOST_DEPTH {
            "The rest is in the downloads.".clone_into(&mut shown.remark);
            return shown;
        }
        match &node.value {
            Value::Simple(text) | Value::Uri(text) => {
                let said = xmpgraph_property::said::say(known, text);
                if said.trim() != text.trim() {
                    shown.remark = format!("written {}", shortened(text, 100));
                }
                shown.text = shortened(&said, MOST_CHARACTERS);
                shown.link = web_link(text).map(str::to_owned);
            }
            Value::Struct(fields) => {
                let structure = match known.map(|it| &it.value_type) {
                    Some(ValueType::Struct(structure)) => structure.as_str(),
                    _ => Registry::NESTED_PACKET,
                };
                shown.fields = self.fields(fields, structure, depth);
            }
            Value::Array(kind, items) => {
                shown.list = if *kind == ArrayKind::Seq && items.len() > 1 {
                    "ol"
                } else {
                    "ul"
                };
                shown.items = (items.iter().take(MOST_ITEMS))
                    .map(|it| self.node(it, known, depth + 1))
                    .collect();
                if let Some(more @ 1..) = items.len().checked_sub(MOST_ITEMS) {
                    shown.remark = format!("{more} more are in the downloads.");
                }
            }
        }
        shown.lang = node.lang.clone().filter(|lang| lang != "x-default");
        shown
            .fields
            .extend(self.fields(&node.qualifiers, Registry::NESTED_PACKET, depth));
        shown
    }
}
