//! Adding a property to a packet's extension schemas (ISO 19005-1 6.7.8, ISO 19005-2 6.6.2.3).

use xmpgraph_xmp::schema::{Property, Reading, Registry, ValueType};
use xmpgraph_xmp::{ArrayKind, Fields, Name, Node, Packet, Prefixes, Value};

use super::{EXTENSION, FIELD, PROPERTY, SCHEMA, TYPE, Vocabulary};

/// Why a value cannot be declared, to follow the property's name.
type Problem = &'static str;

const MALFORMED: Problem = "cannot be added to the file's extension schemas, which are malformed";

/// Declares a property with the type that its value has.
pub(super) fn declare(packet: &mut Packet, name: &Name, node: &Node) -> Result<(), Problem> {
    let (namespace, standard) = (name.namespace(), Registry::standard());
    let schemas_name = Name::new(EXTENSION, "schemas");
    let old = packet.properties.get(EXTENSION, "schemas");
    let mut describer = Describer {
        prefixes: &mut packet.prefixes,
        taken: old.map(type_names).unwrap_or_default(),
        types: Vec::new(),
    };
    let known = standard.property(name);
    let value_type = describer.value_type(name, known, &[node])?;
    let property = description(
        PROPERTY,
        [
            ("name", name.local()),
            ("valueType", &value_type),
            ("category", "external"),
            ("description", label(name, known)),
        ],
    );
    let new_schema = description(
        SCHEMA,
        [
            ("schema", standard.title(namespace).unwrap_or(namespace)),
            ("namespaceURI", namespace),
            ("prefix", &describer.prefix(namespace)),
        ],
    );
    let types = describer.types;

    let schemas = items(&mut packet.properties, schemas_name, ArrayKind::Bag)?;
    // Validators keep one schema for each namespace, the last, so a second would hide the first.
    let place =
        (schemas.iter()).rposition(|it| text(it, SCHEMA, "namespaceURI") == Some(namespace));
    let place = place.unwrap_or_else(|| {
        schemas.push(Value::Struct(new_schema).into());
        schemas.len() - 1
    });
    let Value::Struct(schema) = &mut schemas[place].value else {
        return Err(MALFORMED);
    };
    items(schema, Name::new(SCHEMA.1, "property"), ArrayKind::Seq)?
        .push(Value::Struct(property).into());
    if !types.is_empty() {
        items(schema, Name::new(SCHEMA.1, "valueType"), ArrayKind::Seq)?.extend(types);
    }
    Ok(())
}

/// Works out the types of one property's value.
struct Describer<'a> {
    prefixes: &'a mut Prefixes,
    /// The names of the structure types so far, in lower case.
    taken: Vec<String>,
    /// The descriptions of the new structure types.
    types: Vec<Node>,
}

impl Describer<'_> {
    /// The one type that all the nodes have, as an extension schema spells it.
    fn value_type(
        &mut self,
        name: &Name,
        known: Option<&Property>,
        nodes: &[&Node],
    ) -> Result<String, Problem> {
        if nodes.iter().all(|node| node.text().is_some()) {
            return Ok(simple_type(known, nodes).to_owned());
        }
        if nodes.iter().all(|node| node.fields().is_some()) {
            return self.structure(name, known, nodes);
        }
        let is_array = |kind| {
            let has_kind = |node: &&Node| matches!(node.value, Value::Array(own, _) if own == kind);
            nodes.iter().all(has_kind)
        };
        let kind = [ArrayKind::Bag, ArrayKind::Seq, ArrayKind::Alt]
            .into_iter()
            .find(|&kind| is_array(kind))
            .ok_or("has items of different types, which no extension schema can describe")?;
        let items: Vec<_> = nodes.iter().flat_map(|node| node.items()).collect();
        let is_translation = |item: &&Node| item.lang.is_some() && item.text().is_some();
        if kind == ArrayKind::Alt && items.iter().all(is_translation) {
            return Ok("Lang Alt".to_owned());
        }
        let item_type = self.value_type(name, known, &items)?;
        Ok(format!("{} {item_type}", kind.as_str().to_lowercase()))
    }

    /// Describes a type with every field that any of the structures has, and gives its name.
    fn structure(
        &mut self,
        name: &Name,
        known: Option<&Property>,
        nodes: &[&Node],
    ) -> Result<String, Problem> {
        let structures = || nodes.iter().filter_map(|node| node.fields());
        let mut names: Vec<&Name> = Vec::new();
        for (field, _) in structures().flat_map(Fields::iter) {
            if !names.contains(&field) {
                names.push(field);
            }
        }
        let namespace = names.first().ok_or("is an empty structure")?.namespace();
        if names.iter().any(|field| field.namespace() != namespace) {
            return Err("has fields of several namespaces, which no extension schema can describe");
        }
        let mut fields = Vec::new();
        for field in names {
            let values = structures().filter_map(|it| it.get(namespace, field.local()));
            let known =
                known.and_then(|it| Registry::standard().field(it.value_type.name(), field));
            let value_type = self.value_type(field, known, &values.collect::<Vec<_>>())?;
            let texts = [
                ("name", field.local()),
                ("valueType", &value_type),
                ("description", label(field, known)),
            ];
            fields.push(Value::Struct(description(FIELD, texts)).into());
        }
        let mut type_name = format!("{}Type", name.local());
        while self.taken.contains(&type_name.to_lowercase()) {
            type_name.push('_');
        }
        self.taken.push(type_name.to_lowercase());
        let mut described = description(
            TYPE,
            [
                ("type", &type_name),
                ("namespaceURI", namespace),
                ("prefix", &self.prefix(namespace)),
                ("description", label(name, known)),
            ],
        );
        described.insert(
            Name::new(TYPE.1, "field"),
            Node::array(ArrayKind::Seq, fields),
        );
        self.types.push(Value::Struct(described).into());
        Ok(type_name)
    }

    /// The prefix with which the packet will be written, which is bound now if it was not.
    fn prefix(&mut self, namespace: &str) -> String {
        let usual = Registry::standard().prefix(namespace).map(str::to_owned);
        let mut candidates = usual
            .into_iter()
            .chain((1_u64..).map(|it| format!("ns{it}")));
        while self.prefixes.prefix(namespace).is_none()
            && let Some(candidate) = candidates.next()
        {
            self.prefixes.insert(&candidate, namespace);
        }
        self.prefixes
            .prefix(namespace)
            .unwrap_or_default()
            .to_owned()
    }
}

/// The registry's type, if every part of PDF/A has it and every value is of it.
fn simple_type<'a>(known: Option<&'a Property>, nodes: &[&Node]) -> &'a str {
    use ValueType::{Boolean, Date, Integer, Real};
    let mut texts = nodes.iter().filter_map(|node| node.text());
    match known.map(|property| &property.value_type) {
        Some(value_type @ (Boolean | Date | Integer | Real))
            if texts.all(|text| value_type.read(text) == Reading::Valid) =>
        {
            value_type.name()
        }
        _ => "Text",
    }
}

fn label<'a>(name: &'a Name, known: Option<&'a Property>) -> &'a str {
    known.and_then(|it| it.label("en")).unwrap_or(name.local())
}

fn description<const N: usize>(vocabulary: Vocabulary, texts: [(&str, &str); N]) -> Fields {
    let field = |(local, text)| (Name::new(vocabulary.1, local), Node::simple(text));
    texts.into_iter().map(field).collect()
}

fn text<'a>(node: &'a Node, vocabulary: Vocabulary, local: &str) -> Option<&'a str> {
    node.fields()?.get(vocabulary.1, local)?.text()
}

fn type_names(schemas: &Node) -> Vec<String> {
    let lists = (schemas.items().iter()).filter_map(|it| it.fields()?.get(SCHEMA.1, "valueType"));
    let names = (lists.flat_map(Node::items)).filter_map(|it| text(it, TYPE, "type"));
    names.map(str::to_lowercase).collect()
}

/// The items of an array, which is made if it is absent.
fn items(fields: &mut Fields, name: Name, kind: ArrayKind) -> Result<&mut Vec<Node>, Problem> {
    if fields.get(name.namespace(), name.local()).is_none() {
        fields.insert(name.clone(), Node::array(kind, []));
    }
    match fields
        .get_mut(name.namespace(), name.local())
        .map(|it| &mut it.value)
    {
        Some(Value::Array(_, items)) => Ok(items),
        _ => Err(MALFORMED),
    }
}
