//! The properties of a packet as XML (ISO 16684-1 7.5 to 7.9).

use std::ops::Range;

use super::declarations::Declarations;
use super::{Form, WriteError, WriteErrorKind, attribute_value};
use crate::xml::{escape_text, is_ncname};
use crate::{Fields, Name, Node, Packet, Value, ns};

type Result<T = ()> = std::result::Result<T, WriteError>;

/// The top-level `rdf:Description`, from after its `rdf:about` and declarations to its end.
pub(super) struct Body<'p> {
    pub(super) out: String,
    pub(super) declarations: Declarations<'p>,
    packet: &'p Packet,
    form: Form,
    prefers_attributes: bool,
    indent: usize,
}

/// The name of an open element, as its place in the output.
type Tag = Range<usize>;

/// Whether a member may be written as an attribute (7.9.2.2). RDF reads `rdf:type` there as a URI.
pub(super) fn is_plain((name, node): &(&Name, &Node)) -> bool {
    matches!(node.value, Value::Simple(_))
        && node.lang.is_none()
        && node.qualifiers.is_empty()
        && name.namespace() != ns::RDF
}

impl<'p> Body<'p> {
    fn new(packet: &'p Packet, form: Form, attributes: bool) -> Self {
        Self {
            out: String::new(),
            declarations: Declarations::new(&packet.prefixes),
            packet,
            form,
            prefers_attributes: form == Form::Compact || form == Form::Wrapped && attributes,
            indent: if form == Form::Wrapped { 2 } else { 1 },
        }
    }

    /// One property alone, on a new line, to go into a description that is written already.
    pub(super) fn property(
        packet: &'p Packet,
        property: (&'p Name, &'p Node),
        is_attribute: bool,
        attributes_inside: bool,
    ) -> Result<Self> {
        let mut body = Self::new(packet, Form::Wrapped, attributes_inside);
        if is_attribute {
            body.attributes([property].into_iter())?;
        } else {
            body.indent += 1;
            body.member(property.0, property.1)?;
        }
        Ok(body)
    }

    pub(super) fn write(packet: &'p Packet, form: Form, attributes: bool) -> Result<Self> {
        let mut body = Self::new(packet, form, attributes);
        body.out.reserve(4096);
        // The compact form keeps the order, so its attributes end at the first element.
        let mut is_open = body.prefers_attributes;
        let (attributes, elements): (Vec<_>, Vec<_>) = packet.properties.iter().partition(|it| {
            let is_attribute = is_open && is_plain(it);
            is_open &= is_attribute || form != Form::Compact;
            is_attribute
        });
        body.attributes(attributes.into_iter())?;
        if elements.is_empty() {
            body.out.push_str("/>");
        } else {
            body.enter();
            body.members(elements.into_iter(), "")?;
            body.leave();
            body.out.push_str("</rdf:Description>");
        }
        Ok(body)
    }

    fn line(&mut self) {
        if self.form != Form::Compact {
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n(' ', self.indent));
        }
    }

    /// Starts the tag of an element of RDF.
    fn open(&mut self, local: &str) -> Tag {
        self.line();
        let start = self.out.len() + 1;
        self.out.push_str("<rdf:");
        self.out.push_str(local);
        start..self.out.len()
    }

    /// Ends a start tag that elements follow.
    fn enter(&mut self) {
        self.out.push('>');
        self.indent += 1;
    }

    fn leave(&mut self) {
        self.indent -= 1;
        self.line();
    }

    fn close(&mut self, tag: Tag) {
        self.out.push_str("</");
        self.out.extend_from_within(tag);
        self.out.push('>');
    }

    fn attributes(&mut self, members: impl Iterator<Item = (&'p Name, &'p Node)>) -> Result {
        for (name, node) in members {
            self.line();
            self.out.push(' ');
            let written = self
                .declarations
                .write(&mut self.out, name)
                .map_err(WriteError::from);
            written
                .and_then(|()| attribute_value(&mut self.out, node.text().unwrap_or_default()))
                .map_err(|error| error.within(&self.packet.qualified(name)))?;
        }
        Ok(())
    }

    /// Writes properties, fields or qualifiers. `mark` goes before their names in a path.
    fn members(
        &mut self,
        mut members: impl Iterator<Item = (&'p Name, &'p Node)>,
        mark: &str,
    ) -> Result {
        let form = self.form;
        let write = |(name, node)| {
            let written = self.member(name, node);
            written.map_err(|error| error.within(&format!("{mark}{}", self.packet.qualified(name))))
        };
        if form != Form::Canonical {
            return members.try_for_each(write);
        }
        let mut sorted: Vec<_> = members.collect();
        sorted.sort_unstable_by_key(|(name, _)| *name);
        sorted.into_iter().try_for_each(write)
    }

    fn member(&mut self, name: &'p Name, node: &'p Node) -> Result {
        self.line();
        self.out.push('<');
        let start = self.out.len();
        self.declarations.write(&mut self.out, name)?;
        self.node(start..self.out.len(), node)
    }

    /// Writes the rest of an element, from after its name (7.8).
    fn node(&mut self, tag: Tag, node: &'p Node) -> Result {
        if let Some(lang) = &node.lang {
            self.out.push_str(" xml:lang");
            attribute_value(&mut self.out, lang)?;
        }
        if node.qualifiers.is_empty() {
            return self.value(tag, &node.value);
        }
        if let Some((class, fields)) = self.typed_node(node) {
            return self.around(tag, false, |body| {
                body.line();
                body.out.push('<');
                let start = body.out.len();
                body.declarations
                    .write_parts(&mut body.out, class.0, class.1)?;
                let tag = start..body.out.len();
                if body.may_be_attributes(fields) {
                    body.attributes(fields.iter())?;
                    return body.around(tag, true, |_| Ok(()));
                }
                body.around(tag, fields.is_empty(), |body| {
                    body.members(fields.iter(), "")
                })
            });
        }
        self.resource(tag, false, |body| {
            let tag = body.open("value");
            body.value(tag, &node.value)?;
            body.members(node.qualifiers.iter(), "?")
        })
    }

    /// The namespace and local name of a structure's type, and its fields, if it is to be written as
    /// a typed node (7.9.2.5). It is if the packet has a prefix for the type, as it has after reading one.
    fn typed_node(&self, node: &'p Node) -> Option<((&'p str, &'p str), &'p Fields)> {
        let fields = node.fields().filter(|it| it.container_type().is_none())?;
        let class = node.qualifiers.get(ns::RDF, "type")?;
        let is_bare = class.lang.is_none() && class.qualifiers.is_empty();
        let is_allowed = self.form != Form::Canonical && node.qualifiers.len() == 1 && is_bare;
        let (Value::Uri(uri), true) = (&class.value, is_allowed) else {
            return None;
        };
        let class = self.packet.prefixes.iter().find_map(|(_, namespace)| {
            let local = uri.strip_prefix(namespace).filter(|it| is_ncname(it))?;
            (!matches!(namespace, "" | ns::RDF | ns::XML | ns::XMLNS)).then_some((namespace, local))
        });
        Some((class?, fields))
    }

    fn may_be_attributes(&self, fields: &Fields) -> bool {
        self.prefers_attributes && !fields.is_empty() && fields.iter().all(|it| is_plain(&it))
    }

    fn value(&mut self, tag: Tag, value: &'p Value) -> Result {
        match value {
            Value::Simple(text) if text.is_empty() => self.out.push_str("/>"),
            Value::Simple(text) => {
                self.out.push('>');
                escape_text(&mut self.out, text).map_err(WriteErrorKind::Character)?;
                self.close(tag);
            }
            Value::Uri(uri) => {
                self.out.push_str(" rdf:resource");
                attribute_value(&mut self.out, uri)?;
                self.out.push_str("/>");
            }
            Value::Struct(fields) => self.structure(tag, fields)?,
            Value::Array(kind, items) => self.around(tag, false, |body| {
                let container = body.open(kind.as_str());
                body.around(container, items.is_empty(), |body| body.items(items))
            })?,
        }
        Ok(())
    }

    fn items(&mut self, items: &'p [Node]) -> Result {
        for (index, item) in items.iter().enumerate() {
            let tag = self.open("li");
            self.node(tag, item)
                .map_err(|error| error.within(&format!("[{}]", index + 1)))?;
        }
        Ok(())
    }

    fn structure(&mut self, tag: Tag, fields: &'p Fields) -> Result {
        if fields.container_type().is_some() {
            return Err(WriteErrorKind::ContainerType.into());
        }
        if self.may_be_attributes(fields) {
            self.attributes(fields.iter())?;
            self.out.push_str("/>");
            return Ok(());
        }
        self.resource(tag, fields.is_empty(), |body| {
            body.members(fields.iter(), "")
        })
    }

    /// Writes the rest of an element that holds fields or qualifiers.
    fn resource(
        &mut self,
        tag: Tag,
        is_empty: bool,
        content: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        if self.form == Form::Canonical {
            return self.around(tag, false, |body| {
                let description = body.open("Description");
                body.around(description, is_empty, content)
            });
        }
        self.out.push_str(" rdf:parseType=\"Resource\"");
        self.around(tag, is_empty, content)
    }

    /// Writes the rest of an element that holds other elements.
    fn around(
        &mut self,
        tag: Tag,
        is_empty: bool,
        content: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        if is_empty {
            self.out.push_str("/>");
            return Ok(());
        }
        self.enter();
        content(self)?;
        self.leave();
        self.close(tag);
        Ok(())
    }
}
