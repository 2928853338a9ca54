//! Rendering inputs that are RDF or Dublin Core.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashSet;
use oxigraph::model::vocab::rdf;
use oxigraph::model::{
    BlankNode, NamedNode, NamedOrBlankNode, NamedOrBlankNodeRef, Quad, Term, Triple,
};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_dc::{DescriptionSet, Format as Dc};
use xmpgraph_rdf::Mapper;
use xmpgraph_rdf::vocab::{is_read_only, wgs, xg};
use xmpgraph_xmp::Packet;

use super::render::{Body, Rendered, Renderer};
use super::resources::blank;
use super::{Resources, names};
use crate::crosswalk::Plan;
use crate::document::Document;
use crate::format::Format;
use crate::view::View;

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// A root resource of a document, seen as an asset.
struct Root {
    subject: NamedOrBlankNode,
    /// What the document says of it and of its blank nodes.
    triples: Vec<Triple>,
    packet: Option<Packet>,
}

/// Takes out what the server says of an asset's URL. That URL is no resource with a record of its own.
fn drop_ties(quads: &mut Vec<Quad>) {
    const TOPIC: &str = "http://xmlns.com/foaf/0.1/primaryTopic";
    const DATASET: &str = "http://rdfs.org/ns/void#inDataset";
    if quads.iter().all(|it| it.predicate != TOPIC) {
        return;
    }
    let typed = quads
        .iter()
        .filter(|it| it.object.as_ref() == xg::ASSET.into());
    let assets: HashSet<Term> = typed.map(|it| it.subject.clone().into()).collect();
    let is_url = |it: &&Quad| {
        it.predicate == TOPIC
            && assets.contains(&it.object)
            && !assets.contains(&it.subject.clone().into())
    };
    let urls: HashSet<_> = quads
        .iter()
        .filter(is_url)
        .map(|it| it.subject.clone())
        .collect();
    quads.retain(|it| {
        !(urls.contains(&it.subject) && [TOPIC, DATASET].contains(&it.predicate.as_str()))
    });
}

impl Renderer<'_> {
    /// Renders an RDF or Dublin Core input. `name` is for a document that gives one record.
    pub(crate) fn document(&self, source: &Path, name: &Path, mut document: Document) -> Rendered {
        self.attempt(source, |rendered| {
            if let Document::Graph(graph) = &mut document {
                rendered.prefixes = std::mem::take(&mut graph.prefixes);
                if !matches!(self.output.format, Format::Rdf(_)) || self.output.view.is_some() {
                    drop_ties(&mut graph.quads);
                }
            }
            if let (Some(crosswalk), Some(_)) = (&self.crosswalk, &self.output.crosswalk) {
                return self.walk(name, document, crosswalk, rendered);
            }
            match (document, self.output.format) {
                (Document::Sets(sets), Format::Dc(_) | Format::Xmp | Format::XmpCanonical) => sets
                    .into_iter()
                    .try_for_each(|set| self.set(name, set, rendered)),
                (Document::Graph(graph), Format::Dc(_)) => {
                    self.graph_as_sets(name, &graph.triples(), rendered)
                }
                (Document::Graph(graph), Format::Rdf(format))
                    if format.has_graphs()
                        && self.output.view.is_none()
                        && graph
                            .quads
                            .iter()
                            .any(|quad| !quad.graph_name.is_default_graph()) =>
                {
                    let runs = graph.quads.chunk_by(|a, b| a.graph_name == b.graph_name);
                    let runs = runs.filter_map(|run| {
                        let triples = run.iter().map(|quad| quad.clone().into()).collect();
                        Some((run.first()?.graph_name.clone(), triples))
                    });
                    rendered.push(name, Body::Dataset(runs.collect()));
                    Ok(())
                }
                (document, _) => self.graph(name, document.into_triples(), rendered),
            }
        })
    }

    /// Runs a crosswalk on each root by itself.
    fn walk(
        &self,
        name: &Path,
        document: Document,
        crosswalk: &Arc<Plan>,
        rendered: &mut Rendered,
    ) -> Result<()> {
        let mut roots = Vec::new();
        match document {
            Document::Graph(graph) => {
                let triples = graph.triples();
                let resources = Resources::new(&triples);
                roots.extend(resources.roots().into_iter().map(|root| {
                    let needs_packet = self.supplements || self.is_exact(&resources, root);
                    self.root(&resources, root, needs_packet)
                }));
            }
            Document::Sets(sets) => {
                for set in sets {
                    let (packets, losses) = set.to_packets(self.registry);
                    self.lose(losses, rendered);
                    for (mut subject, packet) in packets {
                        // Each set has labels of its own.
                        if subject.is_blank_node() {
                            subject = BlankNode::new_unchecked(format!("r{}", roots.len())).into();
                        }
                        roots.push(Root {
                            subject,
                            triples: Vec::new(),
                            packet: Some(packet),
                        });
                    }
                }
            }
        }
        let (mut made, is_alone) = (Vec::new(), roots.len() == 1);
        for root in roots {
            match &root.packet {
                Some(packet) if self.supplements => {
                    self.root_as_set(name, is_alone, &root, packet, rendered)?
                }
                _ => made.extend(crosswalk.apply(&self.flat(&root))?),
            }
        }
        if made.is_empty() && !rendered.records.is_empty() {
            return Ok(());
        }
        self.graph(name, made, rendered)
    }

    /// Assets and exact views go through a packet, as files do. The rest goes by the DC-RDF rules.
    fn graph_as_sets(
        &self,
        name: &Path,
        triples: &[Triple],
        rendered: &mut Rendered,
    ) -> Result<()> {
        let resources = Resources::new(triples);
        let (roots, mut rest, mut taken) = (resources.roots(), Vec::new(), HashSet::default());
        for &subject in &roots {
            let is_asset = resources
                .of(subject)
                .any(|it| it.predicate == rdf::TYPE && it.object.as_ref() == xg::ASSET.into());
            let root = self.root(
                &resources,
                subject,
                is_asset || self.is_exact(&resources, subject),
            );
            match &root.packet {
                Some(packet) => {
                    self.root_as_set(name, roots.len() == 1, &root, packet, rendered)?;
                    taken.extend(root.triples.into_iter().map(|it| it.subject));
                }
                None => rest.extend(root.triples.into_iter().map(|it| it.subject)),
            }
        }
        // A blank node that an asset shares with another resource goes with both.
        for subject in &rest {
            taken.remove(subject);
        }
        let rest = triples.iter().filter(|it| !taken.contains(&it.subject));
        let rest: Vec<_> = rest.cloned().collect();
        if rest.is_empty() && !taken.is_empty() {
            return Ok(());
        }
        self.graph(name, rest, rendered)
    }

    /// Whether a resource has an RDF container for an XMP property, as the exact view has.
    fn is_exact<'t>(&self, resources: &Resources<'t>, subject: NamedOrBlankNodeRef<'t>) -> bool {
        let mapper = Mapper::new(self.registry);
        let is_container = |it: &Triple| {
            it.predicate == rdf::TYPE
                && [rdf::BAG, rdf::SEQ, rdf::ALT]
                    .iter()
                    .any(|kind| it.object.as_ref() == (*kind).into())
        };
        resources.of(subject).any(|triple| {
            blank(&triple.object).is_some_and(|node| resources.of(node).any(is_container))
                && mapper
                    .name_of(triple.predicate.as_ref())
                    .is_some_and(|name| self.registry.property(&name).is_some())
        })
    }

    /// A root, with its packet if one is needed and XMP can hold it.
    fn root<'t>(
        &self,
        resources: &Resources<'t>,
        subject: NamedOrBlankNodeRef<'t>,
        needs_packet: bool,
    ) -> Root {
        let triples = resources.whole(subject);
        let packet =
            needs_packet.then(|| Mapper::new(self.registry).to_packet(&triples, subject, None));
        Root {
            subject: subject.into_owned(),
            packet: packet.and_then(Result::ok),
            triples,
        }
    }

    /// What a crosswalk sees of a root.
    fn flat(&self, root: &Root) -> Vec<Triple> {
        let mut flat = vec![Triple::new(root.subject.clone(), rdf::TYPE, xg::ASSET)];
        let said = root.triples.iter().cloned();
        match &root.packet {
            Some(packet) => {
                flat.extend(said.filter(|it| {
                    it.subject == root.subject && is_read_only(it.predicate.as_ref())
                }));
                flat.extend(Mapper::new(self.registry).flat(packet, &root.subject));
            }
            None => flat.extend(said),
        }
        flat
    }

    fn root_as_set(
        &self,
        name: &Path,
        is_alone: bool,
        root: &Root,
        packet: &Packet,
        rendered: &mut Rendered,
    ) -> Result<()> {
        let iri = match &root.subject {
            NamedOrBlankNode::NamedNode(iri) => Some(iri.as_ref()),
            NamedOrBlankNode::BlankNode(_) => None,
        };
        let mut packet = packet.clone();
        if self.output.conform {
            self.conform(&mut packet, rendered);
        }
        let (mut set, losses) =
            DescriptionSet::from_packet(&packet, iri, self.registry, self.output.all_properties);
        if let Some(crosswalk) = &self.crosswalk {
            set.supplement(&crosswalk.apply(&self.flat(root))?);
        }
        self.lose(losses, rendered);
        let own = name.with_file_name(names::of_resource(root.subject.as_ref()));
        rendered.push(if is_alone { name } else { &own }, Body::Set(set));
        Ok(())
    }

    /// What a resource's triples say that the packet made of them does not.
    pub(super) fn unheld(
        &self,
        subject: NamedOrBlankNodeRef<'_>,
        triples: &[Triple],
        packet: &Packet,
    ) -> Vec<String> {
        let (mut losses, mut flat) = (Vec::new(), None);
        for Triple {
            predicate, object, ..
        } in triples
        {
            if [wgs::LAT, wgs::LONG].contains(&predicate.as_ref()) {
                let flat =
                    flat.get_or_insert_with(|| Mapper::new(self.registry).flat(packet, subject));
                if !flat.iter().any(|it| it.predicate == *predicate) {
                    losses.push(format!(
                        "{subject}: XMP cannot hold {predicate}; give exif:GPSLatitude and exif:GPSLongitude"
                    ));
                }
            } else if let Term::Literal(literal) = object
                && let datatype = literal.datatype()
                && literal.language().is_none()
                && ![XSD, xg::NAMESPACE]
                    .iter()
                    .any(|it| datatype.as_str().starts_with(it))
            {
                losses.push(format!(
                    "{subject}: XMP cannot hold the datatype {datatype} of {predicate}"
                ));
            }
        }
        losses.dedup();
        losses
    }

    /// Renders a graph as it stands.
    pub(super) fn graph(
        &self,
        name: &Path,
        mut triples: Vec<Triple>,
        rendered: &mut Rendered,
    ) -> Result<()> {
        let mapper = Mapper::new(self.registry);
        let packets = |triples: &[Triple], rendered: &mut Rendered| {
            let packets = mapper.to_packets(triples).map_err(Error::refused)?;
            let resources = Resources::new(triples);
            for (subject, packet) in &packets {
                let own = resources.whole(subject.as_ref());
                self.lose(self.unheld(subject.as_ref(), &own, packet), rendered);
            }
            Ok::<_, Error>(packets)
        };
        match self.output.format {
            Format::Dc(_) => {
                let (set, losses) = DescriptionSet::from_triples(&triples);
                self.lose(losses, rendered);
                self.set(name, set, rendered)
            }
            Format::Rdf(_) => {
                if let Some(view) = self.output.view.filter(|_| self.crosswalk.is_none()) {
                    for (subject, packet) in packets(&std::mem::take(&mut triples), rendered)? {
                        let iri = match subject {
                            NamedOrBlankNode::NamedNode(iri) => iri,
                            NamedOrBlankNode::BlankNode(node) => NamedNode::new_unchecked(format!(
                                "urn:xmpgraph:node:{}",
                                node.as_str()
                            )),
                        };
                        triples.extend(match view {
                            View::Flat => mapper.flat(&packet, iri.as_ref()),
                            View::Exact => mapper.exact(&packet, iri.as_ref()),
                        });
                    }
                }
                self.triples(name, triples, rendered);
                Ok(())
            }
            _ => self.packets(name, packets(&triples, rendered)?, rendered),
        }
    }

    pub(super) fn set(
        &self,
        name: &Path,
        set: DescriptionSet,
        rendered: &mut Rendered,
    ) -> Result<()> {
        if self.output.format.is_xmp() {
            let (packets, losses) = set.to_packets(self.registry);
            self.lose(losses, rendered);
            return self.packets(name, packets, rendered);
        }
        let sets = if self.output.format == Format::Dc(Dc::OaiDc) {
            set.split()
        } else {
            vec![set]
        };
        let is_alone = sets.len() == 1;
        for set in sets {
            let name = if is_alone {
                name.to_owned()
            } else {
                set_name(&set, name)
            };
            rendered.push(&name, Body::Set(set));
        }
        Ok(())
    }

    fn packets(
        &self,
        name: &Path,
        packets: Vec<(NamedOrBlankNode, Packet)>,
        rendered: &mut Rendered,
    ) -> Result<()> {
        if packets.is_empty() {
            return self.packet(name, &Packet::default(), rendered);
        }
        let is_alone = packets.len() == 1;
        for (subject, mut packet) in packets {
            for (prefix, namespace) in &rendered.prefixes {
                let is_known = self
                    .registry
                    .prefix(namespace)
                    .or(self.registry.namespace(prefix));
                if is_known.is_none() && !prefix.is_empty() {
                    packet.prefixes.insert(prefix, namespace);
                }
            }
            if self.output.conform {
                self.conform(&mut packet, rendered);
            }
            let own = name.with_file_name(names::of_resource(subject.as_ref()));
            self.packet(if is_alone { name } else { &own }, &packet, rendered)?;
        }
        Ok(())
    }
}

pub(super) fn set_name(set: &DescriptionSet, beside: &Path) -> PathBuf {
    let own = set.resource().map(|iri| names::of_resource(iri.into()));
    beside.with_file_name(own.unwrap_or_else(|| "resource".into()))
}
