//! The properties that a file's native blocks hold.

use xmpgraph_xmp::{Name, Node};

use crate::precedence::Precedence;
use crate::table::Target;
use crate::{Origin, Warning, text};

/// What a file's native blocks say, as XMP properties. A property has at most one value from each
/// origin.
#[derive(Clone, Debug, Default)]
pub struct Native {
    pub(crate) copies: Vec<(Origin, Name, Node)>,
    pub(crate) precedence: Precedence,
    warnings: Vec<Warning>,
}

impl Native {
    /// Every value, with where it is kept.
    pub fn properties(&self) -> impl Iterator<Item = (Origin, &Name, &Node)> {
        self.copies
            .iter()
            .map(|(origin, name, node)| (*origin, name, node))
    }

    /// The value that one origin has for a property.
    pub fn get(&self, origin: Origin, namespace: &str, local: &str) -> Option<&Node> {
        self.properties()
            .find(|(its_origin, name, _)| *its_origin == origin && name.is(namespace, local))
            .map(|(_, _, node)| node)
    }

    /// What could not be read.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Adds a value, unless the origin has given the property one already.
    pub(crate) fn add(&mut self, origin: Origin, name: &Name, node: Node) {
        if self.get(origin, name.namespace(), name.local()).is_none() {
            self.copies.push((origin, name.clone(), node));
        }
    }

    /// Adds one text in the property's form, unless it is blank.
    pub(crate) fn add_text(&mut self, origin: Origin, target: &Target, text: &str) {
        self.add_texts(origin, target, [text]);
    }

    /// Adds those texts that are not blank as an array's items, or the first as a single value.
    pub(crate) fn add_texts(
        &mut self,
        origin: Origin,
        target: &Target,
        texts: impl IntoIterator<Item = impl AsRef<str>>,
    ) {
        let texts = texts.into_iter().filter_map(|it| text::clean(it.as_ref()));
        if let Some(node) = target.node(texts) {
            self.add(origin, &target.name, node);
        }
    }

    /// Reports damage, once for each message.
    pub(crate) fn warn(&mut self, origin: Origin, message: impl Into<String>) {
        let warning = Warning {
            origin,
            message: message.into(),
        };
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}
