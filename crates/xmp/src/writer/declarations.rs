//! The choice of a prefix for each namespace that is written.

use std::borrow::Cow;

use indexmap::IndexMap;

use super::WriteErrorKind;
use crate::name::LONGEST_NAMESPACE;
use crate::schema::Registry;
use crate::xml::{is_char, is_ncname};
use crate::{Name, Prefixes, ns};

/// A prefix is written with every name, so a long one is replaced.
const LONGEST_PREFIX: usize = 128;

pub(super) struct Declarations<'p> {
    own: &'p Prefixes,
    /// The prefix of each namespace, in the order of first use.
    chosen: IndexMap<&'p str, Cow<'p, str>, foldhash::fast::RandomState>,
    /// The number in the last prefix that was made up.
    made_up: usize,
}

impl<'p> Declarations<'p> {
    pub(super) fn new(own: &'p Prefixes) -> Self {
        Self {
            own,
            chosen: IndexMap::default(),
            made_up: 0,
        }
    }

    /// Appends a name with its prefix.
    pub(super) fn write(&mut self, out: &mut String, name: &'p Name) -> Result<(), WriteErrorKind> {
        self.write_parts(out, name.namespace(), name.local())
    }

    pub(super) fn write_parts(
        &mut self,
        out: &mut String,
        namespace: &'p str,
        local: &str,
    ) -> Result<(), WriteErrorKind> {
        if !is_ncname(local) {
            return Err(WriteErrorKind::LocalName);
        }
        if local == "type" && namespace == ns::RDF {
            out.push_str("rdf");
        } else if let Some(prefix) = self.chosen.get(namespace) {
            out.push_str(prefix);
        } else {
            let prefix = self.choose(namespace)?;
            out.push_str(&prefix);
            self.chosen.insert(namespace, prefix);
        }
        out.push(':');
        out.push_str(local);
        Ok(())
    }

    /// The packet's own prefix, or else the registry's, or else one that neither has.
    fn choose(&mut self, namespace: &str) -> Result<Cow<'p, str>, WriteErrorKind> {
        if matches!(namespace, "" | ns::RDF | ns::XML | ns::XMLNS)
            || namespace.len() > LONGEST_NAMESPACE
        {
            return Err(WriteErrorKind::Namespace);
        }
        if let Some(c) = namespace.chars().find(|c| !is_char(*c)) {
            return Err(WriteErrorKind::Character(c));
        }
        let is_usable = |prefix: &&str| {
            prefix.len() <= LONGEST_PREFIX
                && is_ncname(prefix)
                && !matches!(*prefix, "rdf" | "xml" | "xmlns")
        };
        if let Some(prefix) = self.own.prefix(namespace).filter(is_usable) {
            return Ok(Cow::Borrowed(prefix));
        }
        let registry = Registry::standard();
        if let Some(prefix) = registry.prefix(namespace).filter(is_usable)
            && self.own.namespace(prefix).is_none()
            && registry.namespace(prefix) == Some(namespace)
        {
            return Ok(Cow::Borrowed(prefix));
        }
        loop {
            self.made_up += 1;
            let prefix = format!("ns{}", self.made_up);
            if self.own.namespace(&prefix).is_none() && registry.namespace(&prefix).is_none() {
                return Ok(Cow::Owned(prefix));
            }
        }
    }

    /// The `(prefix, namespace)` pairs to declare.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.chosen
            .iter()
            .map(|(namespace, prefix)| (&**prefix, *namespace))
    }
}
