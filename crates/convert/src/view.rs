//! The triples of an asset.

use std::borrow::Cow;

use oxigraph::model::vocab::rdf;
use oxigraph::model::{GraphNameRef, Literal, LiteralRef, Quad, TermRef, Triple, TripleRef};
use xmpgraph_asset::Asset;
use xmpgraph_rdf::Mapper;
use xmpgraph_rdf::vocab::xg;
use xmpgraph_xmp::schema::Registry;

/// The two ways to see a packet as RDF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// One typed triple for each value, with the facts of the file.
    #[default]
    Flat,
    /// The packet's own RDF, from which the tree comes back whole.
    Exact,
}

/// The flat view: the facts of the file, then the packet's triples.
pub fn flat(asset: &Asset, registry: &Registry, with_paths: bool) -> Vec<Triple> {
    let mut triples = Vec::new();
    visit_flat(asset, registry, with_paths, |triple| {
        triples.push(triple.into_owned())
    });
    triples
}

/// Calls `visit` with each triple of the [`flat`] view.
pub(crate) fn visit_flat(
    asset: &Asset,
    registry: &Registry,
    with_paths: bool,
    mut visit: impl FnMut(TripleRef<'_>),
) {
    let mut add =
        |predicate, object: TermRef<'_>| visit(TripleRef::new(&asset.iri, predicate, object));
    fn text(text: &str) -> TermRef<'_> {
        LiteralRef::new_simple_literal(text).into()
    }
    add(rdf::TYPE, xg::ASSET.into());
    if with_paths && !asset.path.as_os_str().is_empty() {
        add(xg::PATH, text(&asset.path.to_string_lossy()));
        for sidecar in &asset.sidecars {
            add(xg::SIDECAR, text(&sidecar.to_string_lossy()));
        }
    }
    add(xg::MEDIA_TYPE, text(&asset.media_type));
    add(xg::SIZE, Literal::from(asset.size).as_ref().into());
    let mut said = foldhash::HashSet::default();
    for warning in &asset.warnings {
        let whole = format!("{}: {}", warning.kind, warning.message);
        for (predicate, value) in [(xg::WARNING, &whole), (xg::WARNING_KIND, &warning.kind)] {
            if said.insert(value.clone()) {
                add(predicate, text(value));
            }
        }
    }
    let mapper = Mapper::new(registry).prefer_date_created(asset.origins.prefers_date_created());
    mapper.visit_flat(&asset.packet, &asset.iri, visit);
}

pub fn exact(asset: &Asset, registry: &Registry) -> Vec<Triple> {
    Mapper::new(registry).exact(&asset.packet, asset.iri.as_ref())
}

/// What a catalog's graph holds of each asset.
#[derive(Debug)]
pub struct Mapping {
    pub registry: Cow<'static, Registry>,
    /// Whether each asset has a named graph with its exact view.
    pub exact: bool,
    /// The namespaces whose properties stay out of the graph.
    pub skipped: Vec<String>,
}

impl Mapping {
    pub fn quads(&self, asset: &Asset) -> Vec<Quad> {
        let mut asset = Cow::Borrowed(asset);
        if !self.skipped.is_empty() {
            let properties = &mut asset.to_mut().packet.properties;
            properties.retain(|name, _| !self.skipped.iter().any(|it| it == name.namespace()));
        }
        let mut quads = Vec::with_capacity(asset.packet.properties.len() * 3 / 2 + 16);
        visit_flat(&asset, &self.registry, true, |triple| {
            quads.push(triple.in_graph(GraphNameRef::DefaultGraph).into_owned());
        });
        if self.exact {
            let exact = exact(&asset, &self.registry).into_iter();
            quads.extend(exact.map(|triple| triple.in_graph(asset.iri.clone())));
        }
        quads
    }
}
