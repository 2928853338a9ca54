//! Where each top-level property stands in a packet's text.

use std::ops::Range;

use super::document::Element;
use super::log::Log;
use super::namespaces::{RDF, XML};
use super::scanner::{self, Scanned};
use super::tag::{self, Ending};
use super::top;
use crate::WarningKind::{BrokenWrapper, LeadingBytes, OuterElement, TrailingBytes};
use crate::{Limits, Name, Packet};

/// A namespace declaration: a prefix, empty for the default namespace, and the URI as written.
pub(crate) type Declaration<'a> = (&'a str, &'a str);

/// A packet whose `rdf:RDF` needs no repair, with the places of its parts as offsets in its text.
pub(crate) struct Layout<'a> {
    pub(crate) packet: Packet,
    /// The declarations on `x:xmpmeta`.
    pub(crate) outer: Vec<Declaration<'a>>,
    /// The `rdf:RDF` element.
    pub(crate) root: Range<usize>,
    pub(crate) descriptions: Vec<Description<'a>>,
}

/// A top-level `rdf:Description`.
pub(crate) struct Description<'a> {
    /// Its name as written.
    pub(crate) tag: &'a str,
    /// The declarations in scope, innermost last.
    pub(crate) scope: Vec<Declaration<'a>>,
    /// The end of its last attribute.
    pub(crate) attributes_end: usize,
    /// What lies between its tags, or else the `/>` that ends it.
    pub(crate) content: Result<Range<usize>, Range<usize>>,
    pub(crate) properties: Vec<Written>,
}

/// The attribute or element of one property.
pub(crate) struct Written {
    pub(crate) name: Name,
    pub(crate) span: Range<usize>,
    pub(crate) is_attribute: bool,
}

impl<'a> Layout<'a> {
    /// It is `None` for damage inside `rdf:RDF`, and for text whose meaning depends on more of what
    /// is around it than namespace declarations.
    pub(crate) fn read(text: &'a str) -> Option<Self> {
        let mut log = Log::new(text, Limits::default());
        let scanned = scanner::scan(text, &mut log).ok()?;
        let elements = &scanned.document.elements;
        let is_root = |it: &&Element| it.name.rdf() == Some("RDF");
        let root = elements.iter().take(2).find(is_root)?;
        if root.end != elements.len() || text[..root.name.at].contains("<!DOCTYPE") {
            return None;
        }
        let outer = match root.index {
            0 => Vec::new(),
            _ if elements[0].end == root.end => declarations(text, &elements[0]),
            _ => return None,
        };
        let scope = [outer.clone(), declarations(text, root)].concat();
        let children = scanned.document.children(root);
        let descriptions = children.map(|it| Description::of(it, &scanned, &scope));
        let (descriptions, root) = (descriptions.collect::<Option<_>>()?, span(text, root)?);

        let packet = top::read(scanned, &mut log).ok()?;
        let is_sound = log.into_warnings().iter().all(|warning| {
            let outside = [BrokenWrapper, LeadingBytes, OuterElement, TrailingBytes];
            outside.contains(&warning.kind()) && !warning.is_lossy()
        });
        (is_sound && !text[root.clone()].contains("<?xpacket")).then_some(Self {
            packet,
            outer,
            root,
            descriptions,
        })
    }
}

impl<'a> Description<'a> {
    fn of(element: &Element<'a>, scanned: &Scanned<'a>, scope: &[Declaration<'a>]) -> Option<Self> {
        let (document, text) = (&scanned.document, scanned.document.text);
        let mut raw = Vec::new();
        let tag = tag::read(text, element.name.at, &mut raw);
        let name = |it: &super::namespaces::QName| {
            Name::new(scanned.namespaces.uri(it.namespace), it.local)
        };
        let mut properties = Vec::new();
        let mut ends = raw.iter().map(|it| (it.name.at, it.value.end + 1));
        for attribute in document.attributes(element) {
            let (start, end) = ends.find(|(start, _)| *start == attribute.name.at)?;
            match (attribute.name.namespace, attribute.name.local) {
                (RDF, "about") => {}
                (RDF | XML, _) => return None,
                _ => properties.push(Written {
                    name: name(&attribute.name),
                    span: start..end,
                    is_attribute: true,
                }),
            }
        }
        for child in document.children(element) {
            properties.push(Written {
                name: name(&child.name),
                span: span(text, child)?,
                is_attribute: false,
            });
        }
        Some(Self {
            tag: element.name.text,
            scope: [scope, &declarations(text, element)].concat(),
            attributes_end: raw.last()?.value.end + 1,
            content: match tag.ending {
                Ending::Empty => Err(tag.end - 2..tag.end),
                _ => Ok(element.content.clone()),
            },
            properties,
        })
    }
}

fn declarations<'a>(text: &'a str, element: &Element) -> Vec<Declaration<'a>> {
    let mut raw = Vec::new();
    tag::read(text, element.name.at, &mut raw);
    let declared = raw
        .iter()
        .filter_map(|it| Some((it.declared_prefix()?, &text[it.value.clone()])));
    declared.collect()
}

/// An element from its `<` to the end of its last tag.
fn span(text: &str, element: &Element) -> Option<Range<usize>> {
    let Range { start, end } = element.content;
    let end = match text.get(..start)?.ends_with("/>") {
        true => start,
        false => end + text.get(end..)?.find('>')? + 1,
    };
    Some(element.name.at..end)
}
