//! Writing an edited packet over its own text, so that untouched properties stay byte for byte.
//!
//! XMP has many ways to write one value, and programs that do not parse RDF know only their own.

use std::fmt::Write;
use std::ops::Range;

use super::body::{Body, is_plain};
use super::{Form, HEADER, Writer, attribute_value};
use crate::parser::layout::{Description, Layout};
use crate::xml::{self, is_space};
use crate::{Name, Node, Packet, ns};

impl Writer {
    /// Writes `packet` by changing only the properties that differ in `written`, the bytes that it
    /// was read from. The wrapper is this writer's own.
    ///
    /// It is `None` if those bytes need a repair, or cannot take the change. [`write`](Self::write)
    /// the packet then.
    ///
    /// ```
    /// use xmpgraph_xmp::{Node, Parser, Writer};
    ///
    /// let written = br#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    ///   <rdf:Description rdf:about="" xmlns:a="http://ns.adobe.com/xap/1.0/" a:Label='&#83;alt'/>
    /// </rdf:RDF>"#;
    /// let mut packet = Parser::new().parse(written)?.packet;
    /// packet.set("xmp:Rating", Node::simple("4"))?;
    /// let bytes = Writer::packet().rewrite(written, &packet).unwrap_or_default();
    /// assert!(String::from_utf8_lossy(&bytes).contains("a:Label='&#83;alt'"));
    /// assert_eq!(Parser::new().parse(&bytes)?.packet, packet);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(hidden)]
    pub fn rewrite(&self, written: &[u8], packet: &Packet) -> Option<Vec<u8>> {
        let decoded = xml::decode(written);
        let text = &*decoded.text;
        let layout = Layout::read(text)?;
        if self.form != Form::Wrapped || layout.packet.about != packet.about {
            return None;
        }
        let mut out = String::with_capacity(text.len() + 1024);
        out.push_str(HEADER);
        for &(prefix, uri) in &layout.outer {
            match prefix {
                "x" if uri == ns::META => {}
                _ if prefix == "x" || prefix.is_empty() || uri.contains(['"', '<', '&']) => {
                    return None;
                }
                _ => write!(out, " xmlns:{prefix}=\"{uri}\"").ok()?,
            }
        }
        out.push_str(">\n ");

        let (mut done, mut added) = (layout.root.start, additions(&layout, packet)?.into_iter());
        for description in &layout.descriptions {
            let mut patch = Patch::new(text, description, packet);
            patch.change(&layout.packet)?;
            patch.add(added.next()?)?;
            for (span, replacement) in patch.finish() {
                out.extend([text.get(done..span.start)?, &replacement]);
                done = span.end;
            }
        }
        out.extend([text.get(done..layout.root.end)?, "\n</x:xmpmeta>\n"]);
        Some(self.finish(out))
    }
}

type Property<'p> = (&'p Name, &'p Node);

/// The new properties for each description. One goes beside others of its namespace if it can.
fn additions<'p>(layout: &Layout<'_>, packet: &'p Packet) -> Option<Vec<Vec<Property<'p>>>> {
    let mut added = vec![Vec::new(); layout.descriptions.len()];
    let is_new = |(name, _): &Property| layout.packet.properties.named(name).is_none();
    for (name, node) in packet.properties.iter().filter(is_new) {
        let home = layout.descriptions.iter().position(|description| {
            (description.properties.iter()).any(|it| it.name.namespace() == name.namespace())
        });
        added.get_mut(home.unwrap_or(0))?.push((name, node));
    }
    Some(added)
}

/// The changes to the text of one description.
struct Patch<'a> {
    text: &'a str,
    description: &'a Description<'a>,
    packet: &'a Packet,
    prefers_attributes: bool,
    /// The prefixes and namespaces that the new text needs and the description lacks.
    declared: Vec<(String, String)>,
    /// What goes at the end of the start tag.
    attributes: String,
    /// What goes at the end of the content.
    elements: String,
    replaced: Vec<(Range<usize>, String)>,
}

impl<'a> Patch<'a> {
    fn new(text: &'a str, description: &'a Description<'a>, packet: &'a Packet) -> Self {
        Self {
            text,
            description,
            packet,
            prefers_attributes: description.properties.iter().any(|it| it.is_attribute),
            declared: Vec::new(),
            attributes: String::new(),
            elements: String::new(),
            replaced: Vec::new(),
        }
    }

    /// Replaces or removes each property that is no longer as in `old`.
    fn change(&mut self, old: &Packet) -> Option<()> {
        for written in &self.description.properties {
            let (name, span) = (&written.name, written.span.clone());
            let new = self.packet.properties.named(name);
            if new == Some(old.properties.named(name)?) {
                continue;
            }
            let fits = |node: &&Node| !written.is_attribute || is_plain(&(name, node));
            if let Some(node) = new.filter(fits) {
                let markup = self.markup((name, node), written.is_attribute)?;
                self.replaced.push((span, markup.trim_start().to_owned()));
                continue;
            }
            self.replaced
                .push((self.before_space(span.start)..span.end, String::new()));
            if let Some(node) = new {
                let markup = self.markup((name, node), false)?;
                self.elements += &markup;
            }
        }
        Some(())
    }

    fn add(&mut self, properties: Vec<Property<'a>>) -> Option<()> {
        for property in properties {
            let is_attribute = self.prefers_attributes && is_plain(&property);
            let markup = self.markup(property, is_attribute)?;
            match is_attribute {
                true => self.attributes += &markup,
                false => self.elements += &markup,
            }
        }
        Some(())
    }

    /// One property as text, unless a prefix that it needs stands for something else here.
    fn markup(&mut self, property: Property<'a>, is_attribute: bool) -> Option<String> {
        let body =
            Body::property(self.packet, property, is_attribute, self.prefers_attributes).ok()?;
        for (prefix, namespace) in body.declarations.iter().chain([("rdf", ns::RDF)]) {
            let own = self
                .declared
                .iter()
                .map(|(prefix, uri)| (&**prefix, &**uri));
            let mut scope = self.description.scope.iter().copied().chain(own);
            match scope.rfind(|(bound, _)| *bound == prefix) {
                Some((_, uri)) if uri == namespace && !uri.contains('&') => {}
                // Untouched text may rely on the binding.
                Some(_) => return None,
                None => {
                    self.attributes.extend(["\n    xmlns:", prefix]);
                    attribute_value(&mut self.attributes, namespace).ok()?;
                    self.declared
                        .push((prefix.to_owned(), namespace.to_owned()));
                }
            }
        }
        Some(body.out)
    }

    /// Where the white space before an offset starts.
    fn before_space(&self, offset: usize) -> usize {
        self.text[..offset].trim_end_matches(is_space).len()
    }

    /// Each stretch of the text to replace, in order.
    fn finish(mut self) -> Vec<(Range<usize>, String)> {
        let Description {
            tag,
            attributes_end,
            content,
            ..
        } = self.description;
        let ending = match content {
            _ if self.elements.is_empty() => None,
            Ok(content) => {
                let end = self.before_space(content.end);
                Some((end..end, self.elements))
            }
            Err(slash) => Some((slash.clone(), format!(">{}\n  </{tag}>", self.elements))),
        };
        self.replaced
            .push((*attributes_end..*attributes_end, self.attributes));
        self.replaced.extend(ending);
        self.replaced
            .sort_by_key(|(span, _)| (span.start, span.end));
        self.replaced
    }
}
