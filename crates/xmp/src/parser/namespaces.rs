//! From names as written to expanded names (Namespaces in XML 1.0, ISO 16684-1 6.2).

use std::borrow::Cow;
use std::fmt::Write;
use std::sync::Arc;

use indexmap::IndexSet;

use super::log::{Log, Shown};
use super::tag::RawName;
use super::{ParseError, ParseErrorKind};
use crate::WarningKind::{InvalidName, MalformedXml, UndeclaredPrefix, UnprefixedAttribute};
use crate::name::LONGEST_NAMESPACE;
use crate::schema::Registry;
use crate::xml::{is_name_char, is_name_start};
use crate::{Name, Prefixes, ns};

/// A namespace, as its index in [`Namespaces`].
pub(super) type Id = usize;

pub(super) const NONE: Id = 0;
pub(super) const RDF: Id = 1;
pub(super) const XML: Id = 2;
pub(super) const META: Id = 3;

/// A name as written, with its namespace.
#[derive(Clone, Copy)]
pub(super) struct QName<'a> {
    pub(super) text: &'a str,
    pub(super) local: &'a str,
    pub(super) namespace: Id,
    pub(super) at: usize,
    is_valid: bool,
}

impl<'a> QName<'a> {
    /// The local name, if the namespace is RDF's.
    pub(super) fn rdf(&self) -> Option<&'a str> {
        (self.namespace == RDF).then_some(self.local)
    }

    pub(super) fn shown(&self) -> Shown<'a> {
        Shown(self.text)
    }
}

#[derive(Clone, Copy)]
struct Binding {
    namespace: Id,
    /// The offset of the element that declares it. None once that has ended.
    element: Option<usize>,
}

/// The namespaces of one document, and the prefixes in scope as it is read.
pub(super) struct Namespaces<'a> {
    /// Those after the four that every packet may use.
    uris: IndexSet<Arc<str>, foldhash::fast::RandomState>,
    bindings: foldhash::HashMap<&'a str, Binding>,
    /// The declarations in scope, each with the binding that it hides.
    hidden: Vec<(&'a str, Option<Binding>)>,
    /// For each namespace, whether its prefix has been offered to `prefixes`.
    offered: Vec<bool>,
    pub(super) prefixes: Prefixes,
}

const FIXED: [&str; 4] = ["", ns::RDF, ns::XML, ns::META];

impl<'a> Namespaces<'a> {
    pub(super) fn new() -> Self {
        Self {
            uris: IndexSet::with_capacity_and_hasher(16, Default::default()),
            bindings: foldhash::HashMap::with_capacity_and_hasher(16, Default::default()),
            hidden: Vec::with_capacity(16),
            offered: Vec::new(),
            prefixes: Prefixes::default(),
        }
    }

    fn intern(&mut self, uri: &str) -> Id {
        FIXED
            .iter()
            .position(|fixed| *fixed == uri)
            .unwrap_or_else(|| {
                let known = self.uris.get_index_of(uri);
                FIXED.len() + known.unwrap_or_else(|| self.uris.insert_full(uri.into()).0)
            })
    }

    pub(super) fn uri(&self, id: Id) -> &str {
        FIXED
            .get(id)
            .copied()
            .unwrap_or_else(|| &self.uris[id - FIXED.len()])
    }

    /// A mark for [`Self::leave`], to take before an element's declarations.
    pub(super) fn scope(&self) -> usize {
        self.hidden.len()
    }

    pub(super) fn leave(&mut self, scope: usize) {
        while self.hidden.len() > scope
            && let Some((prefix, hidden)) = self.hidden.pop()
        {
            if let Some(binding) = self.bindings.get_mut(prefix) {
                match hidden.filter(|hidden| hidden.element.is_some()) {
                    Some(hidden) => *binding = hidden,
                    None => binding.element = None,
                }
            }
        }
    }

    /// Declares `prefix`, which is empty for the default namespace, on the element at `element`.
    pub(super) fn declare(
        &mut self,
        prefix: &'a str,
        uri: &str,
        element: usize,
        at: usize,
        log: &mut Log,
    ) -> Result<(), ParseError> {
        if uri.len() > LONGEST_NAMESPACE {
            let message = format!("a namespace URI is past the limit of {LONGEST_NAMESPACE} bytes");
            return Err(log.error(ParseErrorKind::Unreadable, at, message));
        }
        let mut namespace = self.intern(uri);
        let cause = format_args!(
            "the prefix {} cannot stand for \"{}\"",
            Shown(prefix),
            Shown(uri)
        );
        if (prefix == "xml") != (namespace == XML)
            || prefix == "xmlns"
            || uri == ns::XMLNS
            || uri.is_empty() && !prefix.is_empty()
        {
            log.repair(
                (InvalidName, "6.2"),
                at,
                cause,
                "the declaration is ignored",
            );
            return Ok(());
        }
        if prefix == "rdf" && namespace != RDF && uri.contains("rdf-syntax") {
            log.repair(
                (InvalidName, "6.2"),
                at,
                cause,
                "read as the namespace of RDF",
            );
            namespace = RDF;
        }
        let element = Some(element);
        let hidden = self.bindings.insert(prefix, Binding { namespace, element });
        if hidden.is_some_and(|hidden| hidden.element == element) {
            let cause = format_args!("one tag declares the prefix \"{}\" twice", Shown(prefix));
            log.repair((MalformedXml, "7.1"), at, cause, "the last is used");
        }
        self.hidden.push((prefix, hidden));
        Ok(())
    }

    #[inline]
    pub(super) fn resolve(
        &mut self,
        name: &RawName<'a>,
        is_attribute: bool,
        log: &mut Log,
    ) -> QName<'a> {
        let namespace = match (name.prefix, self.bindings.get(name.prefix)) {
            ("xml", _) => XML,
            ("", _) if is_attribute => unprefixed_attribute(name, log),
            (
                _,
                Some(&Binding {
                    namespace,
                    element: Some(_),
                }),
            ) if namespace != NONE => namespace,
            ("", _) => unprefixed_element(name, log),
            _ => self.guess(name, log),
        };
        QName {
            text: name.text,
            local: name.local,
            namespace,
            at: name.at - usize::from(!is_attribute),
            is_valid: name.is_valid,
        }
    }

    /// Finds a namespace for a prefix that is not in scope, and keeps it for the rest of the packet.
    #[cold]
    fn guess(&mut self, name: &RawName<'a>, log: &mut Log) -> Id {
        let prefix = name.prefix;
        let (namespace, repair) = if let Some(earlier) = self.bindings.get(prefix) {
            (earlier.namespace, "read as it was declared earlier")
        } else if let Some(uri) = well_known(prefix) {
            (self.intern(uri), "read as the well-known namespace")
        } else {
            let short = &prefix[..prefix.floor_char_boundary(256)];
            let uri = format!("{}{}#", ns::UNDECLARED, valid_name(short));
            (self.intern(&uri), "kept in a namespace made up for it")
        };
        let cause = format_args!("the prefix {} is not declared", Shown(prefix));
        log.repair((UndeclaredPrefix, "6.2"), name.at, cause, repair);
        let element = Some(usize::MAX);
        self.bindings.insert(prefix, Binding { namespace, element });
        namespace
    }

    /// The name of a property, field or qualifier, repaired if XMP does not allow it.
    #[inline]
    pub(super) fn name(&mut self, name: &QName, log: &mut Log) -> Name {
        let rule = (InvalidName, "6.2");
        let shown = name.shown();
        let namespace = match name.namespace {
            RDF if name.local == "type" => ns::RDF.into(),
            NONE => {
                let cause = format_args!("{shown} has no namespace");
                log.repair(rule, name.at, cause, "kept in a namespace made up for it");
                ns::MISPLACED.into()
            }
            RDF | XML => {
                let cause = format_args!("{shown} cannot name a property, field or qualifier");
                log.repair(rule, name.at, cause, "kept in a namespace made up for it");
                ns::MISPLACED.into()
            }
            id => self.offer(id, name),
        };
        if name.is_valid {
            return Name::new(namespace, name.local);
        }
        let cause = format_args!("{shown} is not an XML name");
        log.repair(
            rule,
            name.at,
            cause,
            "its invalid characters are written as _xHHHH_",
        );
        Name::new(namespace, valid_name(name.local))
    }

    /// Makes a typed node's prefix the packet's, which lets the writers give it that form again.
    pub(super) fn keep_prefix(&mut self, name: &QName) {
        if !matches!(name.namespace, NONE | RDF | XML) {
            self.offer(name.namespace, name);
        }
    }

    /// The URI of a namespace, whose first prefix in use becomes the packet's.
    fn offer(&mut self, id: Id, name: &QName) -> Arc<str> {
        let uri = match id.checked_sub(FIXED.len()) {
            Some(index) => self.uris[index].clone(),
            None => FIXED[id].into(),
        };
        if self.offered.len() <= id {
            self.offered.resize(FIXED.len() + self.uris.len(), false);
        }
        if !self.offered[id]
            && name.is_valid
            && let Some((prefix, _)) = name.text.split_once(':')
        {
            self.offered[id] = true;
            self.prefixes.insert_shared(prefix, &uri);
        }
        uri
    }
}

#[cold]
fn unprefixed_attribute(name: &RawName, log: &mut Log) -> Id {
    let (namespace, repair) = match name.local {
        "about" | "resource" | "parseType" | "ID" | "nodeID" | "datatype" => (RDF, "read as RDF's"),
        _ => return NONE,
    };
    let cause = format_args!("{} lacks the prefix rdf:", name.local);
    log.repair((UnprefixedAttribute, "7.4"), name.at, cause, repair);
    namespace
}

#[cold]
fn unprefixed_element(name: &RawName, log: &mut Log) -> Id {
    if !matches!(
        name.local,
        "RDF" | "Description" | "Bag" | "Seq" | "Alt" | "li"
    ) {
        return NONE;
    }
    let cause = format_args!("{} has no namespace", name.local);
    log.repair((InvalidName, "6.2"), name.at, cause, "read as RDF's");
    RDF
}

fn well_known(prefix: &str) -> Option<&'static str> {
    let registry = Registry::standard();
    match prefix {
        "rdf" => Some(ns::RDF),
        "x" => Some(ns::META),
        // XMP was called XAP at first, and its prefixes were renamed with it.
        _ => registry
            .namespace(prefix)
            .or_else(|| registry.namespace(&format!("xmp{}", prefix.strip_prefix("xap")?))),
    }
}

/// A name with each character that XML does not allow in it written as `_xHHHH_`.
fn valid_name(name: &str) -> Cow<'_, str> {
    if name.is_empty() {
        return Cow::Borrowed("_");
    }
    let mut valid = String::new();
    for c in name.chars() {
        if is_name_start(c) || is_name_char(c) && !valid.is_empty() {
            valid.push(c);
        } else {
            _ = write!(valid, "_x{:04X}_", u32::from(c));
        }
    }
    Cow::Owned(valid)
}
