//! Inner node elements, and the value that members make (ISO 16684-1 7.6 to 7.8, C.2.3).

use super::{Grammar, Level, Members, Result, Syntax, is_rdf_node};
use crate::WarningKind::{ArraySyntax, DuplicateProperty, ProhibitedAttribute, UnexpectedContent};
use crate::parser::document::{Attribute, Element};
use crate::parser::duplicates::{self, Described};
use crate::parser::namespaces::QName;
use crate::tree::container_kind;
use crate::{ArrayKind, Fields, Name, Node, Value, ns};

impl<'d, 'a> Grammar<'d, 'a> {
    /// The value of an inner node element (C.2.3).
    pub(super) fn node(&mut self, element: &'d Element<'a>, level: Level) -> Result<Node> {
        if self
            .blank(element)
            .is_some_and(|blank| !blank.definitions.is_empty())
            && (is_rdf_node(&element.name) || element.has_children())
            && let Some(id) = self.document.rdf_attribute(element, "nodeID")
        {
            return self.blank_node(id, &element.name, level);
        }
        self.nodes(&[element], &element.name, level)
    }

    /// The value that node elements describe together. Without `rdf:nodeID` there is only one.
    pub(super) fn nodes(
        &mut self,
        elements: &[&'d Element<'a>],
        name: &QName<'a>,
        level: Level,
    ) -> Result<Node> {
        let mut members = Members::default();
        let (mut lang, mut typed) = (None, None);
        for element in elements {
            members.kind = members.kind.or(element.name.rdf().and_then(container_kind));
            let mut syntax = self.attributes(element, &mut members, level)?;
            lang = lang.or(self.node_lang(&mut syntax));
            self.children(element, &mut members, level)?;
            if members.is_empty() && members.kind.is_none() {
                self.named_resource(&mut syntax, &mut members);
            }
            self.drop_node_syntax(element, &syntax);
            if !is_rdf_node(&element.name) {
                typed = typed.or(Some(&element.name));
            }
        }
        let mut node = self.assemble(name, &mut members);
        if node.lang.is_none() {
            node.lang = lang.map(str::to_owned);
        }
        if let Some(typed) = typed {
            // ISO 16684-1 7.9.2.5: the type is a qualifier, not a field.
            self.check(level.deeper(), typed.at)?;
            self.namespaces.keep_prefix(typed);
            members.fields = std::mem::take(&mut node.qualifiers);
            members.insert(Name::new(ns::RDF, "type"), self.type_of(typed), *typed);
            node.qualifiers = members.take_fields(self.log);
        }
        Ok(node)
    }

    /// Reads a node that has nothing but a URI as that URI.
    fn named_resource(&mut self, syntax: &mut Syntax, members: &mut Members) {
        let uri = syntax
            .about
            .take_if(|about| !about.value.is_empty())
            .or_else(|| syntax.resource.take());
        if let Some(Attribute { name, value }) = uri {
            let cause = format_args!("{} is on an inner node element", name.shown());
            self.log.repair(
                (ProhibitedAttribute, "7.4"),
                name.at,
                cause,
                "read as a URI value",
            );
            members.values.push(Value::Uri(value.to_string()).into());
        }
    }

    pub(in crate::parser) fn type_of(&self, name: &QName) -> Node {
        let local = name.local.replace(|c| !crate::xml::is_char(c), "\u{FFFD}");
        Value::Uri([self.namespaces.uri(name.namespace), &local].concat()).into()
    }

    /// The value that members make: an array, a qualified value or a structure.
    pub(super) fn assemble(&mut self, name: &QName<'a>, members: &mut Members<'a>) -> Node {
        let mut fields = members.take_fields(self.log);
        if let Some(array) = self.array(name, members, &mut fields) {
            members.values.insert(0, array);
        }
        let mut values = std::mem::take(&mut members.values).into_iter();
        let Some(mut node) = values.next() else {
            return Value::Struct(fields).into();
        };
        if values.len() > 0 {
            self.other_values(name, &mut node, values);
        }
        if node.qualifiers.is_empty() {
            node.qualifiers = fields;
        } else if !fields.is_empty() {
            members.fields = std::mem::take(&mut node.qualifiers);
            for (qualifier, value) in fields {
                members.insert(qualifier, value, *name);
            }
            node.qualifiers = members.take_fields(self.log);
        }
        node
    }

    #[cold]
    fn other_values(&mut self, name: &QName, node: &mut Node, others: impl Iterator<Item = Node>) {
        let mut merger = duplicates::Merger::new(node);
        for other in others {
            let (rule, shown) = ((DuplicateProperty, "7.8"), name.shown());
            match merger.merge(other) {
                None => self.log.repair(
                    rule,
                    name.at,
                    format_args!("{shown} has more than one value"),
                    "merged",
                ),
                Some(lost) => {
                    let cause = format_args!("{shown} has a second value, {}", Described(&lost));
                    self.log.loss(rule, name.at, cause, "the first is kept");
                }
            }
        }
    }

    /// The array that members make, if they do. Any `fields` that are left become its qualifiers.
    fn array(&mut self, name: &QName, members: &mut Members, fields: &mut Fields) -> Option<Node> {
        let shown = name.shown();
        let kind = if let Some(kind) = members.kind {
            if !fields.is_empty() {
                let cause = format_args!("{shown} holds more than rdf:li");
                self.log.repair(
                    (UnexpectedContent, "7.7"),
                    name.at,
                    cause,
                    "the rest is read as qualifiers",
                );
            }
            kind
        } else if let Some(kind) = fields
            .container_type()
            .filter(|_| members.values.is_empty())
        {
            let cause = format_args!(
                "an array is written with rdf:type, not as rdf:{}",
                kind.as_str()
            );
            self.log
                .repair((ArraySyntax, "7.9.3.2"), name.at, cause, "read as an array");
            fields.remove(ns::RDF, "type");
            kind
        } else if members.items.is_empty() && members.numbered.is_empty() {
            return None;
        } else {
            let cause = format_args!("the items in {shown} are in no rdf:Bag, rdf:Seq or rdf:Alt");
            let is_alt =
                members.numbered.is_empty() && members.items.iter().all(|item| item.lang.is_some());
            let (kind, repair) = if is_alt {
                (ArrayKind::Alt, "read as rdf:Alt")
            } else {
                (ArrayKind::Seq, "read as rdf:Seq")
            };
            self.log
                .repair((ArraySyntax, "7.7"), name.at, cause, repair);
            kind
        };
        let mut items = std::mem::take(&mut members.items);
        if !members.numbered.is_empty() {
            // In RDF, each rdf:li stands for the next number from 1.
            let mut numbered: Vec<_> = (1..).zip(items).chain(members.numbered.drain(..)).collect();
            numbered.sort_by_key(|(number, _)| *number);
            items = numbered.into_iter().map(|(_, item)| item).collect();
        }
        Some(Value::Array(kind, items).into())
    }
}
