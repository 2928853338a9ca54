//! The XML of a schema that is being written.

use std::fmt::Write;

use xmpgraph_xmp::xml::Escaping;

/// An element, with text or with other elements in it.
#[derive(Clone, Debug)]
pub(super) struct Tag {
    name: String,
    attributes: String,
    text: Option<String>,
    children: Vec<Self>,
}

/// An empty element.
pub(super) fn tag(name: &str) -> Tag {
    Tag {
        name: name.to_owned(),
        attributes: String::new(),
        text: None,
        children: Vec::new(),
    }
}

/// An element in the RELAX NG namespace.
pub(super) fn rng(local: &str, children: impl IntoIterator<Item = Tag>) -> Tag {
    tag(&format!("rng:{local}")).with(children)
}

pub(super) fn reference(name: &str) -> Tag {
    rng("ref", []).set("name", name)
}

pub(super) fn element(name: &str, children: impl IntoIterator<Item = Tag>) -> Tag {
    rng("element", children).set("name", name)
}

/// A define that may be included along several paths (ISO 16684-2 6.3.1).
pub(super) fn define(name: &str, children: impl IntoIterator<Item = Tag>) -> Tag {
    rng("define", children)
        .set("name", name)
        .set("combine", "choice")
}

impl Tag {
    pub(super) fn set(mut self, name: &str, value: &str) -> Self {
        _ = write!(
            self.attributes,
            " {name}=\"{}\"",
            Escaping::Attribute.apply(value)
        );
        self
    }

    pub(super) fn set_some(self, name: &str, value: Option<&str>) -> Self {
        value
            .into_iter()
            .fold(self, |tag, value| tag.set(name, value))
    }

    pub(super) fn with(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub(super) fn text(mut self, text: &str) -> Self {
        self.text = Some(Escaping::Attribute.apply(text).into_owned());
        self
    }

    pub(super) fn document(&self) -> String {
        let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        self.write(&mut out, 0);
        out
    }

    fn write(&self, out: &mut String, indent: usize) {
        let Self {
            name,
            attributes,
            text,
            children,
        } = self;
        _ = write!(out, "{:indent$}<{name}{attributes}", "");
        _ = match text {
            Some(text) => writeln!(out, ">{text}</{name}>"),
            None if children.is_empty() => writeln!(out, "/>"),
            None => {
                out.push_str(">\n");
                children
                    .iter()
                    .for_each(|child| child.write(out, indent + 2));
                writeln!(out, "{:indent$}</{name}>", "")
            }
        };
    }
}
