//! Writing RDF/XML.

use oxrdf::vocab::xsd;
use oxrdf::{NamedNodeRef, NamedOrBlankNodeRef, TermRef};
use xmpgraph_xmp::ns;
use xmpgraph_xmp::xml::Escaping;

use super::WriteError;
use super::layout::Layout;
use super::lines::{new_line, push};
use super::namespaces::{Namespaces, is_reserved_by_xml};
use crate::chars::{is_name_start, is_xml_char, split};
use crate::escape::push_xml_name;
use crate::graph::Description;

pub(super) const FOOTER: &str = "\n</rdf:RDF>\n";

/// The names that RDF/XML takes for syntax (RDF 1.1 XML Syntax 7.2.2 to 7.2.6).
const SYNTAX: [&str; 12] = [
    "RDF",
    "ID",
    "about",
    "parseType",
    "resource",
    "nodeID",
    "datatype",
    "Description",
    "li",
    "aboutEach",
    "aboutEachPrefix",
    "bagID",
];

pub(super) fn header(out: &mut Vec<u8>, declarations: &[(&str, &str)]) {
    push(
        out,
        &[
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF xmlns:rdf=\"",
            ns::RDF,
            "\"",
        ],
    );
    for (prefix, namespace) in declarations.iter().filter(|(prefix, _)| *prefix != "rdf") {
        push(out, &["\n    xmlns:", prefix, "=\""]);
        escaped(out, namespace);
        out.push(b'"');
    }
    out.push(b'>');
}

pub(super) struct RdfXml<'w, 'a> {
    pub(super) out: &'w mut Vec<u8>,
    pub(super) namespaces: &'w mut Namespaces,
    pub(super) layout: &'w Layout<'a>,
}

impl<'a> RdfXml<'_, 'a> {
    pub(super) fn write(&mut self) -> Result<(), WriteError> {
        let layout = self.layout;
        for &subject in &layout.tops {
            push(self.out, &["\n  <rdf:Description"]);
            self.reference("rdf:about", subject.into());
            self.out.push(b'>');
            self.description(subject, layout.graph.description(subject), 2)?;
            push(self.out, &["\n  </rdf:Description>"]);
        }
        Ok(())
    }

    fn description(
        &mut self,
        top: NamedOrBlankNodeRef<'_>,
        description: &Description<'a>,
        depth: usize,
    ) -> Result<(), WriteError> {
        for (&predicate, objects) in description {
            let refuse = |cause: String| {
                WriteError::Unwritable(format!(
                    "{top} {predicate}: RDF/XML cannot hold {cause}; choose another format"
                ))
            };
            let (namespace, local) = element_name(predicate).ok_or_else(|| {
                refuse("a predicate that is RDF syntax or does not end in an XML name".into())
            })?;
            let prefix = self.namespaces.prefix(namespace);
            let declare = prefix.is_none();
            let element =
                prefix.map_or_else(|| local.to_owned(), |prefix| [prefix, ":", local].concat());
            for &object in objects {
                new_line(self.out, depth);
                push(self.out, &["<", &element]);
                if declare {
                    self.attribute("xmlns", namespace);
                }
                if let Some(nested) = self.layout.nested(object) {
                    push(self.out, &[" rdf:parseType=\"Resource\">"]);
                    self.description(top, nested, depth + 1)?;
                    new_line(self.out, depth);
                } else if let TermRef::Literal(literal) = object {
                    if let Some(c) = literal.value().chars().find(|c| !is_xml_char(*c)) {
                        return Err(refuse(format!("the character U+{:04X}", u32::from(c))));
                    }
                    if let Some(tag) = literal.language() {
                        self.attribute("xml:lang", tag);
                    } else if literal.datatype() != xsd::STRING {
                        self.attribute("rdf:datatype", literal.datatype().as_str());
                    }
                    self.out.push(b'>');
                    escaped(self.out, literal.value());
                } else {
                    self.reference("rdf:resource", object);
                    push(self.out, &["/>"]);
                    continue;
                }
                push(self.out, &["</", &element, ">"]);
            }
        }
        Ok(())
    }

    fn reference(&mut self, attribute: &str, term: TermRef<'_>) {
        if let TermRef::NamedNode(node) = term {
            self.attribute(attribute, node.as_str());
        } else if let TermRef::BlankNode(node) = term {
            let mut id = String::new();
            push_xml_name(&mut id, node.as_str());
            self.attribute("rdf:nodeID", &id);
        }
    }

    fn attribute(&mut self, name: &str, value: &str) {
        push(self.out, &[" ", name, "=\""]);
        escaped(self.out, value);
        self.out.push(b'"');
    }
}

fn element_name(predicate: NamedNodeRef<'_>) -> Option<(&str, &str)> {
    let iri = predicate.as_str();
    let (namespace, local) = split(iri)?;
    if is_reserved_by_xml(namespace) {
        let (at, _) = local
            .char_indices()
            .skip(1)
            .find(|(_, c)| is_name_start(*c))?;
        return Some(iri.split_at(namespace.len() + at));
    }
    (namespace != ns::RDF || !SYNTAX.contains(&local)).then_some((namespace, local))
}

/// Escapes text, or an attribute that holds an IRI or a tag, in which quotes cannot occur.
fn escaped(out: &mut Vec<u8>, text: &str) {
    push(out, &[&Escaping::CanonicalText.apply(text)]);
}
