//! The mapper's settings and entry points.

use std::borrow::Cow;

use oxrdf::{NamedNodeRef, NamedOrBlankNode, NamedOrBlankNodeRef, Triple, TripleRef};
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Limits, Name, Packet, Prefixes, ns};

use crate::chars::{is_name, split};
use crate::escape::{is_plain_namespace, unescape_name};
use crate::vocab::xg;
use crate::{MapError, exact, flat, reverse};

/// Maps packets to triples and back, by the forms and types of a registry.
///
/// In both views no triple occurs twice, every triple is reached from the subject through blank
/// nodes, and the labels of those derive from the subject and the path.
#[derive(Clone, Debug)]
pub struct Mapper<'r> {
    pub(crate) registry: &'r Registry,
    pub(crate) depth: usize,
    pub(crate) prefers_date_created: bool,
    /// The registered namespaces whose end an IRI does not show, longest first.
    unterminated: Vec<&'r str>,
}

impl<'r> Mapper<'r> {
    /// A mapper for this registry.
    pub fn new(registry: &'r Registry) -> Self {
        let mut unterminated: Vec<_> = (registry.namespaces().map(|(_, namespace)| namespace))
            .filter(|namespace| !namespace.ends_with(['/', '#']))
            .collect();
        unterminated.sort_by_key(|namespace| std::cmp::Reverse(namespace.len()));
        Self {
            registry,
            depth: Limits::default().depth,
            prefers_date_created: false,
            unterminated,
        }
    }

    /// Sets the limits on packets made from graphs. Of these, only the depth applies.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.depth = limits.depth;
        self
    }

    /// Sets whether `xg:created` takes `photoshop:DateCreated` before `exif:DateTimeOriginal`, as it
    /// should when the former comes from a stronger layer, such as a sidecar.
    #[doc(hidden)]
    #[must_use]
    pub fn prefer_date_created(mut self, prefer: bool) -> Self {
        self.prefers_date_created = prefer;
        self
    }

    /// The flat view: a typed triple for each value and array item, and the derived triples.
    pub fn flat<'s>(
        &self,
        packet: &Packet,
        subject: impl Into<NamedOrBlankNodeRef<'s>>,
    ) -> Vec<Triple> {
        let mut triples = Vec::with_capacity(packet.properties.len() * 3 / 2 + 16);
        self.visit_flat(packet, subject, |triple| triples.push(triple.into_owned()));
        triples
    }

    /// Lends each triple of the [flat](Self::flat) view in turn, which is faster than owning them.
    pub fn visit_flat<'s>(
        &self,
        packet: &Packet,
        subject: impl Into<NamedOrBlankNodeRef<'s>>,
        visit: impl FnMut(TripleRef<'_>),
    ) {
        flat::view(
            self,
            &self.registry.respelled(packet),
            subject.into(),
            visit,
        );
    }

    /// The exact view: what an RDF/XML parser reads, and `xg:` triples for what that would lose.
    pub fn exact<'s>(
        &self,
        packet: &Packet,
        subject: impl Into<NamedOrBlankNodeRef<'s>>,
    ) -> Vec<Triple> {
        exact::view(self, packet, subject.into())
    }

    /// The packet that says what the triples say of `subject`, in either view or a mix.
    ///
    /// With the `original` that the triples came from, what they leave unchanged stays as it was
    /// written, faults included. File facts, derived triples and other subjects are ignored. Items
    /// whose order nothing else settles take that of the triples.
    pub fn to_packet<'s>(
        &self,
        triples: &[Triple],
        subject: impl Into<NamedOrBlankNodeRef<'s>>,
        original: Option<&Packet>,
    ) -> Result<Packet, MapError> {
        // The flat view shows second spellings of namespaces as the standard ones.
        let shown = original.map(|packet| self.registry.respelled(packet));
        let mut packet = reverse::to_packet(self, triples, subject.into(), shown.as_deref())?;
        if let (Some(Cow::Owned(_)), Some(original)) = (shown, original) {
            self.registry.restore_spelling(&mut packet, original);
        }
        Ok(packet)
    }

    /// A packet for each root, in order: each IRI that is a subject, and each blank node that is no object.
    pub fn to_packets(
        &self,
        triples: &[Triple],
    ) -> Result<Vec<(NamedOrBlankNode, Packet)>, MapError> {
        reverse::to_packets(self, triples)
    }

    /// The name that a predicate stands for, where no `xg:name` says otherwise.
    pub fn name_of(&self, predicate: NamedNodeRef<'_>) -> Option<Name> {
        unescape_name(predicate.as_str()).or_else(|| self.name(predicate.as_str()))
    }

    /// Splits an IRI after a registered namespace, or else before its longest XML name.
    pub(crate) fn name(&self, iri: &str) -> Option<Name> {
        let registered = self.unterminated.iter().find_map(|namespace| {
            Some((
                *namespace,
                iri.strip_prefix(namespace).filter(|local| is_name(local))?,
            ))
        });
        let (namespace, local) = registered.or_else(|| split(iri))?;
        Some(Name::new(namespace, local))
    }

    /// Whether every ASCII name in this namespace comes back from its joined IRI.
    pub(crate) fn is_plain(&self, namespace: &str) -> bool {
        is_plain_namespace(namespace)
            && !self
                .unterminated
                .iter()
                .any(|longer| longer.strip_prefix(namespace).is_some_and(is_name))
    }

    /// A predicate as a message shows it.
    pub(crate) fn label(&self, predicate: NamedNodeRef<'_>, prefixes: Option<&Prefixes>) -> String {
        let prefixed = self.name_of(predicate).and_then(|name| {
            let prefix = match name.namespace() {
                xg::NAMESPACE => "xg",
                ns::RDF => "rdf",
                namespace => self
                    .registry
                    .prefix(namespace)
                    .or_else(|| prefixes?.prefix(namespace))?,
            };
            Some(format!("{prefix}:{}", name.local().escape_debug()))
        });
        prefixed.unwrap_or_else(|| predicate.to_string())
    }
}
