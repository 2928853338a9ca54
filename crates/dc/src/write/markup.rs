//! Indented XML in one format's namespace.

use oxrdf::NamedNode;
use xmpgraph_xmp::xml::{Escaping, forbidden};

use crate::format::Format;
use crate::loss::Losses;

pub(super) fn prefix(format: Format) -> &'static str {
    match format {
        Format::DcXml => "dcx",
        Format::DcDsXml => "dcds",
        Format::OaiDc => "oai_dc",
    }
}

pub(super) struct Markup {
    text: String,
    /// The prefix of the elements and attributes that follow.
    pub prefix: &'static str,
}

impl Markup {
    pub(super) fn new(format: Format) -> Self {
        Self {
            text: String::new(),
            prefix: prefix(format),
        }
    }

    pub(super) fn as_bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    pub(super) fn raw(&mut self, markup: &str) {
        self.text.push_str(markup);
    }

    /// Begins a start tag, which attributes may follow.
    pub(super) fn open(&mut self, depth: usize, local: &str) {
        self.indent(depth);
        self.text.extend(["<", self.prefix, ":", local]);
    }

    pub(super) fn close(&mut self, depth: usize, local: &str) {
        self.indent(depth);
        self.text.extend(["</", self.prefix, ":", local, ">\n"]);
    }

    pub(super) fn attribute(&mut self, local: &str, value: &str) {
        self.text.extend([" ", self.prefix, ":", local]);
        self.attribute_value(value);
    }

    pub(super) fn foreign_attribute(&mut self, name: &str, value: &str) {
        self.text.extend([" ", name]);
        self.attribute_value(value);
    }

    /// Ends a start tag, and writes the element's text and end tag.
    pub(super) fn content(&mut self, local: &str, text: &str, of: &NamedNode, losses: &mut Losses) {
        self.text.push('>');
        self.text.push_str(&Escaping::Text.apply(text));
        if let Some(c) = forbidden(text) {
            let code = u32::from(c);
            losses.cannot_hold(
                of,
                format_args!("the character U+{code:04X}; U+FFFD stands for it"),
            );
        }
        self.close(0, local);
    }

    fn attribute_value(&mut self, value: &str) {
        self.text.push_str("=\"");
        self.text.push_str(&Escaping::Attribute.apply(value));
        self.text.push('"');
    }

    fn indent(&mut self, depth: usize) {
        self.text.extend(std::iter::repeat_n("  ", depth));
    }
}
