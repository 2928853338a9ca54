//! The mending of what has one right answer.

use std::collections::{HashMap, HashSet};
use std::fmt::{self, Write};
use std::mem;

use xmpgraph_xmp::schema::{Form, Property, Reading, Registry, Step, ValueType};
use xmpgraph_xmp::terminal::printable;
use xmpgraph_xmp::value::Locale;
use xmpgraph_xmp::{ArrayKind, Fields, Node, Packet, Value};

use crate::quoted::Quoted;
use crate::{Finding, Validator, departure, pdfa};

const DEFAULT: &str = "x-default";

/// What [`conform`] did, and what it left.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conformed {
    /// Each change, in the order it was made.
    pub changes: Vec<Change>,
    /// What is still wrong, because it takes a person to decide.
    pub left: Vec<Finding>,
}

/// One change. It displays as `xmpRights:Marked: changed "true" to "True"`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The XMP path, as it was when the change was made.
    pub path: String,
    /// What was done, in words.
    pub description: String,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}: {}",
            printable(&self.path),
            printable(&self.description)
        )
    }
}

/// Mends the forms and spellings that have one right answer. It drops nothing that the packet
/// says, and a second run changes nothing.
pub fn conform(packet: &mut Packet, registry: &Registry) -> Conformed {
    let mut names = Packet::default();
    names.prefixes.clone_from(&packet.prefixes);
    let mut mender = Mender {
        names,
        path: String::new(),
        changes: Vec::new(),
    };
    mender.fields(
        registry,
        &mut packet.properties,
        Some(Registry::NESTED_PACKET),
    );
    // The extension schemas are read after they have been mended themselves.
    if let std::borrow::Cow::Owned(extended) = pdfa::extend(registry, packet, &mut Vec::new()) {
        mender.fields(
            &extended,
            &mut packet.properties,
            Some(Registry::NESTED_PACKET),
        );
    }
    Conformed {
        changes: mender.changes,
        left: Validator::new(registry).validate(packet, &[]),
    }
}

struct Mender {
    /// The packet's prefixes, for paths.
    names: Packet,
    path: String,
    changes: Vec<Change>,
}

/// A declaration, and the `…Ref` fields beside the value that it is for.
type Declared<'a> = Option<(&'a Property, &'a Fields)>;

impl Mender {
    fn note(&mut self, description: String) {
        self.changes.push(Change {
            path: self.path.clone(),
            description,
        });
    }

    fn below(&mut self, step: fmt::Arguments<'_>, mend: impl FnOnce(&mut Self)) {
        let length = self.path.len();
        _ = self.path.write_fmt(step);
        mend(self);
        self.path.truncate(length);
    }

    fn fields(&mut self, registry: &Registry, fields: &mut Fields, structure: Option<&str>) {
        let references = fields
            .iter()
            .filter(|(name, node)| name.local().ends_with("Ref") && node.text().is_some());
        let references: Fields = references
            .map(|(name, node)| (name.clone(), node.clone()))
            .collect();
        let slash = if self.path.is_empty() { "" } else { "/" };
        for (name, node) in fields.iter_mut() {
            let property = structure.and_then(|structure| registry.field(structure, name));
            let name = registry.path(&self.names, &[Step::Field(name)]);
            self.below(format_args!("{slash}{name}"), |mender| {
                if let Some(property) = property {
                    mender.form(node, property);
                }
                mender.node(
                    registry,
                    node,
                    property.map(|property| (property, &references)),
                );
            });
        }
    }

    fn form(&mut self, node: &mut Node, property: &Property) {
        let before = departure::form(node);
        if reshape(node, property) {
            self.note(format!("changed {before} to {}", property.form.describe()));
        }
        if let (Form::LangAlt, Value::Array(ArrayKind::Alt, items)) =
            (property.form, &mut node.value)
        {
            self.languages(items, node.lang.as_deref());
        }
    }

    fn languages(&mut self, items: &mut Vec<Node>, inherited: Option<&str>) {
        let untagged: Vec<_> = (0..items.len())
            .filter(|&index| language(&items[index]).is_none())
            .collect();
        let lang = inherited.filter(|lang| !lang.is_empty()).unwrap_or(DEFAULT);
        let taken = items
            .iter()
            .any(|item| language(item) == Some(comparable(lang)));
        if let ([index], false) = (untagged.as_slice(), taken) {
            items[*index].lang = Some(lang.to_owned());
            self.below(format_args!("[{}]", index + 1), |mender| {
                mender.note(format!("gave it the language {}", Quoted(lang)))
            });
        }

        let mut first = HashMap::new();
        let repeats = items.iter().enumerate().filter(|&(index, item)| {
            let earlier = language(item).map_or(index, |lang| *first.entry(lang).or_insert(index));
            earlier != index
                && items[earlier].value == item.value
                && items[earlier].qualifiers == item.qualifiers
        });
        let repeats: HashSet<_> = repeats.map(|(index, _)| index + 1).collect();
        let mut position = 0;
        items.retain(|_| {
            position += 1;
            let repeated = repeats.contains(&position);
            if repeated {
                self.below(format_args!("[{position}]"), |mender| {
                    mender.note("removed it, as a copy of an earlier item".to_owned())
                });
            }
            !repeated
        });

        if let Some(index @ 1..) = items
            .iter()
            .position(|item| language(item).as_deref() == Some(DEFAULT))
        {
            items[..=index].rotate_right(1);
            self.note("moved the x-default item to the front".to_owned());
        }
    }

    fn node(&mut self, registry: &Registry, node: &mut Node, declared: Declared<'_>) {
        self.tag(node);
        self.content(registry, node, declared);
    }

    fn tag(&mut self, node: &mut Node) {
        if let Some(lang) = &mut node.lang
            && let Reading::Respelled(clean) = ValueType::Locale.read(lang)
        {
            self.below(format_args!("/@xml:lang"), |mender| {
                mender.respell(lang, clean)
            });
        }
    }

    fn content(&mut self, registry: &Registry, node: &mut Node, declared: Declared<'_>) {
        for (name, qualifier) in node.qualifiers.iter_mut() {
            let name = registry.path(&self.names, &[Step::Qualifier(name)]);
            self.below(format_args!("{name}"), |mender| {
                mender.node(registry, qualifier, None)
            });
        }
        match &mut node.value {
            Value::Struct(fields) => {
                let structure = declared.and_then(|(property, _)| match &property.value_type {
                    ValueType::Struct(name) => Some(name.as_str()),
                    _ => None,
                });
                self.fields(registry, fields, structure);
            }
            Value::Array(kind, items) => self.items(registry, *kind, items, declared),
            value => declared
                .into_iter()
                .for_each(|(property, references)| self.text(value, property, references)),
        }
    }

    fn items(
        &mut self,
        registry: &Registry,
        kind: ArrayKind,
        items: &mut [Node],
        declared: Declared<'_>,
    ) {
        // Among alternatives, a mended tag must not become the twin of another.
        let mut uses = HashMap::<_, usize>::new();
        for lang in items
            .iter()
            .filter(|_| kind == ArrayKind::Alt)
            .filter_map(language)
        {
            *uses.entry(lang).or_default() += 1;
        }
        for (index, item) in items.iter_mut().enumerate() {
            self.below(format_args!("[{}]", index + 1), |mender| {
                if language(item)
                    .and_then(|lang| uses.get(&lang))
                    .is_none_or(|&uses| uses == 1)
                {
                    mender.tag(item);
                }
                let is_array = matches!(item.value, Value::Array(..));
                mender.content(registry, item, declared.filter(|_| !is_array));
            });
        }
    }

    fn text(&mut self, value: &mut Value, property: &Property, references: &Fields) {
        if let Value::Uri(text) = value
            && !property.value_type.may_be_uri()
            && property.read(text).clean(text).is_some()
        {
            *value = Value::Simple(mem::take(text));
            self.note("changed a URI to plain text".to_owned());
        }
        if let Value::Simple(text) | Value::Uri(text) = value
            && let Reading::Respelled(clean) = property.read_among(text, references)
        {
            self.respell(text, clean);
        }
    }

    fn respell(&mut self, text: &mut String, clean: String) {
        self.note(format!("changed {} to {}", Quoted(text), Quoted(&clean)));
        *text = clean;
    }
}

/// A tag as it is compared: mended if it can be, and in lower case.
fn comparable(lang: &str) -> String {
    Locale::lenient(lang)
        .map_or_else(|| lang.to_owned(), String::from)
        .to_ascii_lowercase()
}

fn language(item: &Node) -> Option<String> {
    item.lang
        .as_deref()
        .filter(|lang| !lang.is_empty())
        .map(comparable)
}

/// Whether a node could be a value, or an item, of the type.
fn has_shape(node: &Node, value_type: &ValueType) -> bool {
    match value_type {
        ValueType::Any => true,
        ValueType::Struct(_) => node.fields().is_some(),
        _ => node.text().is_some(),
    }
}

/// Gives a node its declared form, if that keeps its meaning. Returns whether it changed.
fn reshape(node: &mut Node, property: &Property) -> bool {
    let fits = |item: &Node| has_shape(item, &property.value_type);
    let unqualified = node.lang.is_none() && node.qualifiers.is_empty();
    match (&mut node.value, property.form.array_kind()) {
        (Value::Array(kind, items), Some(wanted)) => {
            let keeps_meaning = match (*kind, property.form) {
                _ if items.len() <= 1 => true,
                (_, Form::LangAlt) => has_distinct_languages(items),
                // Alternatives are not a list, nor a list alternatives.
                (ArrayKind::Alt, _) | (_, Form::Alt) => false,
                _ => true,
            };
            let changed = *kind != wanted && keeps_meaning;
            if changed {
                *kind = wanted;
            }
            changed
        }
        (Value::Array(_, items), None) => {
            let single = property.value_type != ValueType::Any && unqualified && items.len() == 1;
            let Some(mut item) = items.pop_if(|item| single && fits(item)) else {
                return false;
            };
            item.lang.take_if(|lang| lang.eq_ignore_ascii_case(DEFAULT));
            *node = item;
            true
        }
        (Value::Simple(text), Some(wanted)) if unqualified && text.trim().is_empty() => {
            *node = Node::array(wanted, []);
            true
        }
        (_, Some(wanted)) => {
            let changed = fits(node);
            if changed {
                *node = Node::array(wanted, [mem::replace(node, Node::simple(""))]);
            }
            changed
        }
        (_, None) => false,
    }
}

/// Whether no two items have the same language, where one with none counts as the default.
fn has_distinct_languages(items: &[Node]) -> bool {
    let mut seen = HashSet::new();
    items
        .iter()
        .all(|item| seen.insert(language(item).unwrap_or_else(|| DEFAULT.to_owned())))
}
