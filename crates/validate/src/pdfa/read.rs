//! Reading the extension schemas with which a PDF/A packet declares its own properties (ISO 19005).

use std::borrow::Cow;
use std::collections::HashMap;

use xmpgraph_xmp::schema::{Form, Property, Registry, ValueType};
use xmpgraph_xmp::{Name, Node, Packet};

use super::{EXTENSION, FIELD, PROPERTY, SCHEMA, TYPE, Vocabulary};
use crate::{Finding, FindingKind};

const CLAUSE: &str = "ISO 19005, extension schemas";

/// The registry with what the packet declares. A property that the registry has keeps its
/// declaration, so that a packet cannot excuse itself from the standard's.
pub(crate) fn extend<'a>(
    registry: &'a Registry,
    packet: &Packet,
    findings: &mut Vec<Finding>,
) -> Cow<'a, Registry> {
    let Some(schemas) = packet.properties.get(EXTENSION, "schemas") else {
        return Cow::Borrowed(registry);
    };
    let schemas: Vec<_> = Description::list(schemas, "pdfaExtension:schemas", SCHEMA).collect();
    let mut reader = Reader {
        standard: registry,
        registry: registry.clone(),
        types: HashMap::new(),
        findings,
    };
    // A type may be used before it is described, and by another schema.
    for (scope, schema) in schemas.iter().enumerate() {
        schema
            .children("valueType", TYPE)
            .for_each(|description| reader.name_type(scope, &description));
    }
    for (scope, schema) in schemas.iter().enumerate() {
        reader.schema(scope, schema);
    }
    Cow::Owned(reader.registry)
}

/// A structure that describes a schema, a property, a type or a field.
struct Description<'a> {
    node: &'a Node,
    path: String,
    vocabulary: Vocabulary,
}

impl<'a> Description<'a> {
    fn list(
        array: &'a Node,
        path: &str,
        vocabulary: Vocabulary,
    ) -> impl Iterator<Item = Self> + use<'a> {
        let path = path.to_owned();
        let structures = array
            .items()
            .iter()
            .enumerate()
            .filter(|(_, node)| node.fields().is_some());
        structures.map(move |(index, node)| Self {
            node,
            path: format!("{path}[{}]", index + 1),
            vocabulary,
        })
    }

    fn get(&self, local: &str) -> Option<&'a Node> {
        self.node.fields()?.get(self.vocabulary.1, local)
    }

    fn text(&self, local: &str) -> Option<&'a str> {
        self.get(local)?
            .text()
            .map(str::trim)
            .filter(|text| !text.is_empty())
    }

    fn path_of(&self, local: &str) -> String {
        format!("{}/{}:{local}", self.path, self.vocabulary.0)
    }

    fn children(
        &self,
        local: &str,
        vocabulary: Vocabulary,
    ) -> impl Iterator<Item = Self> + use<'a> {
        self.get(local)
            .map(|array| Self::list(array, &self.path_of(local), vocabulary))
            .into_iter()
            .flatten()
    }
}

struct Reader<'a, 'f> {
    standard: &'a Registry,
    registry: Registry,
    /// The described types, by name within one schema and (under `None`) within the packet.
    types: HashMap<(Option<usize>, &'a str), ValueType>,
    findings: &'f mut Vec<Finding>,
}

impl<'a> Reader<'a, '_> {
    fn required(&mut self, description: &Description<'a>, local: &str) -> Option<&'a str> {
        let text = description.text(local);
        if text.is_none() {
            let finding = Finding::new(
                FindingKind::ExtensionSchema,
                description.path_of(local),
                "must be given",
            );
            self.findings.push(finding.with_clause(CLAUSE));
        }
        text
    }

    fn name_type(&mut self, scope: usize, description: &Description<'a>) {
        let Some(name) = self.required(description, "type") else {
            return;
        };
        // A type with no fields is a kind of text. The path is a name that no other structure has.
        let value_type = match description.children("field", FIELD).next() {
            Some(_) => ValueType::Struct(description.path.clone()),
            None => ValueType::Text,
        };
        self.types
            .entry((None, name))
            .or_insert_with(|| value_type.clone());
        self.types.entry((Some(scope), name)).or_insert(value_type);
    }

    fn schema(&mut self, scope: usize, schema: &Description<'a>) {
        if let Some(namespace) = self.required(schema, "namespaceURI") {
            for description in schema.children("property", PROPERTY) {
                if let Some(property) = self.declaration(scope, namespace, &description)
                    && self.registry.property(&property.name).is_none()
                {
                    self.registry.add_property(property);
                }
            }
        }
        for structure in schema.children("valueType", TYPE) {
            let fields: Vec<_> = structure.children("field", FIELD).collect();
            let Some(namespace) = fields
                .first()
                .and_then(|_| self.required(&structure, "namespaceURI"))
            else {
                continue;
            };
            for description in &fields {
                if let Some(field) = self.declaration(scope, namespace, description) {
                    self.registry.add_field(&structure.path, field);
                }
            }
        }
    }

    fn declaration(
        &mut self,
        scope: usize,
        namespace: &str,
        description: &Description<'a>,
    ) -> Option<Property> {
        let (local, written) = (
            self.required(description, "name"),
            self.required(description, "valueType"),
        );
        let known = written.and_then(|written| {
            let known = self.value_type(scope, written);
            if known.is_none() {
                let expected =
                    "must be a value type of XMP, or one that an extension schema describes";
                let finding = Finding::new(
                    FindingKind::ExtensionSchema,
                    description.path_of("valueType"),
                    expected,
                );
                self.findings
                    .push(finding.with_value(written).with_clause(CLAUSE));
            }
            known
        });
        let (form, value_type) = known.unwrap_or((Form::Simple, ValueType::Any));
        let mut property = Property::new(Name::new(namespace, local?), form, value_type);
        property.clause = Some("the packet's PDF/A extension schema".to_owned());
        Some(property)
    }

    /// Reads `Text`, `Lang Alt`, `seq Date` or `Closed Choice of Integer`.
    fn value_type(&self, scope: usize, written: &'a str) -> Option<(Form, ValueType)> {
        if after(written, "lang").is_some_and(|rest| rest.eq_ignore_ascii_case("alt")) {
            return Some((Form::LangAlt, ValueType::Text));
        }
        let (form, mut item) = array(written).unwrap_or((Form::Simple, written));
        if form != Form::Simple
            && (item.is_empty() || array(item).is_some() || after(item, "lang").is_some())
        {
            return Some((form, ValueType::Any));
        }
        // A choice's values are only ever given in prose, so it is as good as its base type.
        let unqualified = after(item, "open")
            .or_else(|| after(item, "closed"))
            .unwrap_or(item);
        if let Some(rest) = after(unqualified, "choice") {
            item = after(rest, "of").unwrap_or(if rest.is_empty() { "Text" } else { rest });
        }
        let described = self
            .types
            .get(&(Some(scope), item))
            .or_else(|| self.types.get(&(None, item)));
        Some((form, described.cloned().or_else(|| self.predefined(item))?))
    }

    fn predefined(&self, name: &str) -> Option<ValueType> {
        let capitalized: String = name
            .chars()
            .enumerate()
            .map(|(i, c)| if i == 0 { c.to_ascii_uppercase() } else { c })
            .collect();
        let name = match capitalized.as_str() {
            // A coordinate's type does not say its axis.
            "XPath" | "GPSCoordinate" => "Text",
            "OECF/SFR" => "OECF",
            name => name,
        };
        ValueType::from_name(name).or_else(|| {
            self.standard
                .fields(name)
                .next()
                .map(|_| ValueType::Struct(name.to_owned()))
        })
    }
}

/// The rest of the text, if its first word is `word` in any letter case.
fn after<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (first, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    first.eq_ignore_ascii_case(word).then(|| rest.trim_start())
}

fn array(text: &str) -> Option<(Form, &str)> {
    let (form, rest) = [Form::Bag, Form::Seq, Form::Alt]
        .into_iter()
        .find_map(|form| Some((form, after(text, form.as_str())?)))?;
    Some((form, after(rest, "of").unwrap_or(rest)))
}
