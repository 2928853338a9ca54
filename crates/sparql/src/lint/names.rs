//! Which names the registered namespaces have.

use oxigraph::model::NamedNode;
use xmpgraph_property::suggest::{nearest, within};
use xmpgraph_rdf::vocab::{wgs, xg};
use xmpgraph_xmp::schema::{Property, Registry, ValueType};
use xmpgraph_xmp::{Name, ns};

use super::comparisons::Kind;

pub(super) struct KnownNames<'a> {
    registry: &'a Registry,
}

impl<'a> KnownNames<'a> {
    pub(super) fn new(registry: &'a Registry) -> Self {
        Self { registry }
    }

    /// The prefix, the namespace and the local name of an IRI in a registered namespace.
    fn split<'i>(&self, iri: &'i NamedNode) -> Option<(&'a str, &'a str, &'i str)> {
        let own = [("xg", xg::NAMESPACE), ("wgs", wgs::NAMESPACE)];
        let splits = self
            .registry
            .namespaces()
            .chain(own)
            .filter_map(|(prefix, namespace)| {
                Some((prefix, namespace, iri.as_str().strip_prefix(namespace)?))
            });
        let split = splits.min_by_key(|(.., local)| local.len());
        split.filter(|(.., local)| xmpgraph_xmp::xml::is_ncname(local))
    }

    fn declaration(&self, namespace: &str, local: &str) -> Option<&'a Property> {
        let (name, registry) = (Name::new(namespace, local), self.registry);
        let field = || {
            registry
                .structures()
                .find_map(|it| registry.field(it, &name))
        };
        registry.property(&name).or_else(field)
    }

    /// The namespace and the local name of every property, field and derived term.
    fn all(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let registry = self.registry;
        let fields = registry.structures().flat_map(|it| registry.fields(it));
        let declared = registry.properties().chain(fields);
        declared
            .map(|it| (it.name.namespace(), it.name.local()))
            .chain(xg::local_names().map(|it| (xg::NAMESPACE, it)))
            .chain(["lat", "long"].map(|it| (wgs::NAMESPACE, it)))
    }

    /// Whether the IRI is in a namespace whose names are known, and is not one of them.
    pub(super) fn lacks(&self, iri: &NamedNode) -> bool {
        self.split(iri).is_some_and(|(_, namespace, local)| {
            let locals = || self.all().filter(|it| it.0 == namespace).map(|it| it.1);
            namespace != ns::RDF
                && self.declaration(namespace, local).is_none()
                && locals().next().is_some()
                && locals().all(|it| it != local)
        })
    }

    /// The IRI as a prefixed name.
    pub(super) fn short(&self, iri: &NamedNode) -> String {
        let split = self.split(iri);
        split.map_or_else(
            || iri.to_string(),
            |(prefix, _, local)| format!("{prefix}:{local}"),
        )
    }

    /// The end of a message that offers the nearest name of the same namespace, or else the same
    /// name in another. It is empty if there is neither. For what is sure to be a mistake, a more
    /// distant name will do.
    pub(super) fn hint(&self, iri: &NamedNode, is_mistake: bool) -> String {
        let Some((_, namespace, local)) = self.split(iri) else {
            return String::new();
        };
        let locals = || self.all().filter(|it| it.0 == namespace).map(|it| it.1);
        let meant = nearest(local, locals())
            .map(|it| (namespace, it))
            .or_else(|| {
                let same = self.all().filter(|it| it.1.eq_ignore_ascii_case(local));
                // The core schemas have the shortest prefixes.
                same.min_by_key(|it| self.registry.prefix(it.0).map_or(0, str::len))
            });
        let meant = meant.or_else(|| {
            Some((
                namespace,
                within(local.len().div_ceil(2).min(5), local, locals()).filter(|_| is_mistake)?,
            ))
        });
        meant.map_or(String::new(), |(namespace, local)| {
            let iri = NamedNode::new_unchecked([namespace, local].concat());
            format!("; did you mean {}?", self.short(&iri))
        })
    }

    /// What kind of values a predicate has in the flat view.
    pub(super) fn kind(&self, iri: &NamedNode) -> Kind {
        if *iri == xg::CREATED {
            return Kind::DateTime;
        }
        if [xg::SIZE, wgs::LAT, wgs::LONG].contains(&iri.as_ref()) {
            return Kind::Number;
        }
        let split = self.split(iri);
        let property = split.and_then(|(_, namespace, local)| self.declaration(namespace, local));
        match property.map(|it| &it.value_type) {
            Some(ValueType::Date) => Kind::Date,
            Some(ValueType::Integer | ValueType::Real | ValueType::Rational) => Kind::Number,
            _ => Kind::Other,
        }
    }
}
