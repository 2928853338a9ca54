//! Rendering the triples that a query made.

use std::path::Path;

use foldhash::HashSet;
use oxigraph::model::{NamedNode, NamedOrBlankNode, Triple};
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_dc::DescriptionSet;
use xmpgraph_rdf::Mapper;
use xmpgraph_rdf::vocab::{is_read_only, xg};
use xmpgraph_xmp::Packet;

use super::graphs::set_name;
use super::render::{Body, Rendered, Renderer};
use super::{Resources, names};
use crate::format::Format;

impl Renderer<'_> {
    /// Renders triples as RDF. `name` is for their file in a folder.
    pub fn results(&self, name: &str, triples: Vec<Triple>) -> Rendered {
        self.attempt(Path::new(""), |rendered| {
            self.triples(Path::new(name), triples, rendered);
            Ok(())
        })
    }

    /// Renders what was constructed of an asset, as XMP or Dublin Core.
    ///
    /// The asset's own packet lends its order, spelling and qualifiers to the values that it has.
    pub(crate) fn constructed_asset(
        &self,
        iri: &NamedNode,
        triples: &[Triple],
        asset: Option<Asset>,
    ) -> Rendered {
        let (name, original) = asset.map(|asset| (asset.name, asset.packet)).unzip();
        let name = name.unwrap_or_else(|| names::of_resource(iri.into()));
        self.attempt(&name, |rendered| {
            if let Format::Dc(_) = self.output.format {
                let set = self.constructed_set(iri, triples, original.as_ref(), rendered);
                rendered.push(&name, Body::Set(set));
                return Ok(());
            }
            let packet = self.lent(iri, triples, original.as_ref())?;
            self.conforming(&name, &iri.clone().into(), triples, packet, rendered)
        })
    }

    /// Renders the packet of a resource that is no asset.
    pub(crate) fn constructed(
        &self,
        subject: &NamedOrBlankNode,
        triples: &[Triple],
        packet: Packet,
    ) -> Rendered {
        let name = names::of_resource(subject.as_ref());
        self.attempt(&name, |rendered| {
            self.conforming(&name, subject, triples, packet, rendered)
        })
    }

    /// Renders triples about what is no asset, as Dublin Core: one record for each root.
    pub(crate) fn constructed_sets(&self, triples: &[Triple]) -> Rendered {
        self.attempt(Path::new(""), |rendered| {
            let (set, losses) = DescriptionSet::from_triples(triples);
            self.lose(losses, rendered);
            for set in set.split() {
                rendered.push(&set_name(&set, Path::new("")), Body::Set(set));
            }
            Ok(())
        })
    }

    fn conforming(
        &self,
        name: &Path,
        subject: &NamedOrBlankNode,
        triples: &[Triple],
        mut packet: Packet,
        rendered: &mut Rendered,
    ) -> Result<()> {
        self.lose(self.unheld(subject.as_ref(), triples, &packet), rendered);
        self.conform(&mut packet, rendered);
        self.packet(name, &packet, rendered)
    }

    /// The packet of the triples, with what the original lends to their properties.
    fn lent(
        &self,
        iri: &NamedNode,
        triples: &[Triple],
        original: Option<&Packet>,
    ) -> Result<Packet> {
        let predicates: HashSet<_> = triples.iter().map(|triple| &triple.predicate).collect();
        let mut original = original.cloned();
        if let Some(original) = &mut original {
            original
                .properties
                .retain(|name, _| predicates.contains(&xmpgraph_rdf::predicate(name)));
        }
        let packet = Mapper::new(self.registry).to_packet(triples, iri.as_ref(), original.as_ref());
        packet.map_err(Error::refused)
    }

    /// XMP's properties go through a packet. The others, and values that XMP cannot hold, go by the
    /// DC-RDF rules.
    fn constructed_set(
        &self,
        iri: &NamedNode,
        triples: &[Triple],
        original: Option<&Packet>,
        rendered: &mut Rendered,
    ) -> DescriptionSet {
        let (mapper, resources) = (Mapper::new(self.registry), Resources::new(triples));
        let part = |wanted: &dyn Fn(&NamedNode) -> bool| {
            resources.closure(resources.of(iri.into()).filter(|it| wanted(&it.predicate)))
        };
        let is_hint = |predicate: &NamedNode| {
            predicate.as_str().starts_with(xg::NAMESPACE)
                && !is_read_only(predicate.as_ref())
                && *predicate != xg::ABOUT
        };
        let own = original.iter().flat_map(|packet| packet.properties.iter());
        let own: HashSet<_> = own.map(|(name, _)| xmpgraph_rdf::predicate(name)).collect();
        let is_xmp = |predicate: &&NamedNode| {
            let name = mapper.name_of(predicate.as_ref());
            !is_read_only(predicate.as_ref())
                && (own.contains(*predicate)
                    || name.is_some_and(|it| self.registry.property(&it).is_some()))
        };
        let predicates = resources.of(iri.into()).map(|triple| &triple.predicate);
        let mut held: HashSet<_> = predicates.filter(is_xmp).collect();
        // A packet must lose nothing of its part.
        let packet_of = |wanted: &dyn Fn(&NamedNode) -> bool| {
            let part = part(&|it| is_hint(it) || wanted(it));
            let packet = self.lent(iri, &part, original).ok()?;
            self.unheld(iri.into(), &part, &packet)
                .is_empty()
                .then_some(packet)
        };
        let packet = packet_of(&|it| held.contains(it)).or_else(|| {
            held.retain(|one| packet_of(&|it| it == *one).is_some());
            packet_of(&|it| held.contains(it))
        });
        let Some(packet) = packet else {
            let (set, losses) = DescriptionSet::from_triples(triples);
            self.lose(losses, rendered);
            return set;
        };
        let (mut set, losses) =
            DescriptionSet::from_packet(&packet, Some(iri.as_ref()), self.registry, true);
        self.lose(losses, rendered);
        let rest = part(&|it| !is_hint(it) && !held.contains(it));
        self.lose(DescriptionSet::from_triples(&rest).1, rendered);
        set.supplement(&rest);
        set
    }
}
