//! Taking concepts from the triples of a SKOS graph.

use foldhash::{HashMap, HashSet};
use oxigraph::model::vocab::rdf;
use oxigraph::model::{Literal, NamedNode, NamedOrBlankNode, Term, Triple};
use xmpgraph_asset::error::Result;
use xmpgraph_sparql::mask::is_local;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::{Concept, Id, SKOS, Thesaurus, key};

/// SKOS-XL gives a label a node of its own.
const SKOS_XL: &str = "http://www.w3.org/2008/05/skos-xl#";

/// What one graph says of its concepts.
#[derive(Default)]
struct Statements {
    /// Each label's subject, whether it is preferred, and its text or its SKOS-XL node.
    labels: Vec<(NamedNode, bool, Term)>,
    literal_forms: HashMap<Term, Literal>,
    /// Concepts, each with a broader one.
    broader: Vec<[NamedNode; 2]>,
    /// Concepts, each with a scheme that it is in.
    members: Vec<[NamedNode; 2]>,
    schemes: HashSet<NamedNode>,
    /// Collections have labels too, and are no concepts.
    collections: HashSet<NamedNode>,
}

impl Statements {
    fn add(&mut self, triple: Triple) {
        let predicate = triple.predicate.as_str();
        let local = predicate
            .strip_prefix(SKOS)
            .or(predicate.strip_prefix(SKOS_XL));
        match (triple.subject, local.unwrap_or_default(), triple.object) {
            (node, "literalForm", Term::Literal(text)) => {
                self.literal_forms.insert(node.into(), text);
            }
            (NamedOrBlankNode::BlankNode(_), ..) => {}
            (
                NamedOrBlankNode::NamedNode(it),
                kind @ ("prefLabel" | "altLabel" | "hiddenLabel"),
                label,
            ) => {
                self.labels.push((it, kind == "prefLabel", label));
            }
            (NamedOrBlankNode::NamedNode(it), local, Term::NamedNode(other)) => match local {
                "broader" | "broaderTransitive" => self.broader.push([it, other]),
                "narrower" | "narrowerTransitive" => self.broader.push([other, it]),
                "inScheme" | "topConceptOf" => self.members.push([it, other]),
                "hasTopConcept" => self.members.push([other, it]),
                _ if triple.predicate == rdf::TYPE => match other.as_str().strip_prefix(SKOS) {
                    Some("ConceptScheme") => _ = self.schemes.insert(it),
                    Some("Collection" | "OrderedCollection") => _ = self.collections.insert(it),
                    _ => {}
                },
                _ => {}
            },
            _ => {}
        }
    }
}

impl Thesaurus {
    /// Adds the concepts of a graph.
    ///
    /// A concept that names no scheme takes that of one above it, or the graph's only one, or else
    /// the graph's own name, unless that is a local file's.
    #[doc(hidden)]
    pub fn add(
        &mut self,
        graph: &NamedNode,
        triples: impl Iterator<Item = Result<Triple>>,
    ) -> Result<()> {
        let mut said = Statements::default();
        for triple in triples {
            said.add(triple?);
        }
        said.schemes
            .extend(said.members.iter().map(|[_, scheme]| scheme.clone()));
        let known = self.concepts.iter().map(|it| it.iri.clone());
        let (mut ids, first_new): (HashMap<_, _>, _) =
            (known.zip(0..).collect(), self.concepts.len());
        let mut id = |this: &mut Self, iri: NamedNode, fact: &str| -> Id {
            let digest = xxh3_64_with_seed(fact.as_bytes(), xxh3_64(iri.as_str().as_bytes()));
            this.digest = this.digest.wrapping_add(digest);
            *ids.entry(iri).or_insert_with_key(|iri| {
                this.concepts.push(Concept {
                    iri: iri.clone(),
                    label: None,
                    scheme: None,
                    broader: Vec::new(),
                });
                this.concepts.len() - 1
            })
        };
        for (iri, is_preferred, label) in said.labels {
            let label = match label {
                _ if said.schemes.contains(&iri) || said.collections.contains(&iri) => None,
                Term::Literal(text) => Some(text),
                node => said.literal_forms.get(&node).cloned(),
            };
            if let Some(label) = label {
                let concept = id(self, iri, label.value());
                self.add_label(concept, label, is_preferred);
            }
        }
        for [iri, broader] in said.broader {
            let (concept, broader) = (id(self, iri, broader.as_str()), id(self, broader, ""));
            self.concepts[concept].broader.push(broader);
        }
        for [iri, scheme] in said.members {
            let concept = id(self, iri, scheme.as_str());
            let own = &mut self.concepts[concept].scheme;
            *own = own.take().into_iter().chain([scheme]).min();
        }
        let fallback = match Vec::from_iter(said.schemes).as_slice() {
            [only] => Some(only.clone()),
            _ => Some(graph.clone()).filter(|it| !is_local(it.as_str())),
        };
        let inherited = (first_new..self.concepts.len())
            .filter(|it| self.concepts[*it].scheme.is_none())
            .map(|concept| {
                let above = self.above(concept).into_iter();
                (
                    concept,
                    above
                        .filter_map(|it| self.concepts[it].scheme.clone())
                        .min(),
                )
            });
        for (concept, scheme) in inherited.collect::<Vec<_>>() {
            self.concepts[concept].scheme = scheme.or_else(|| fallback.clone());
        }
        let mut iris = self
            .concepts
            .iter()
            .flat_map(|it| it.scheme.iter().chain([&it.iri]));
        self.has_local_iris = iris.any(|it| is_local(it.as_str()));
        Ok(())
    }

    fn add_label(&mut self, concept: Id, label: Literal, is_preferred: bool) {
        let labelled = self.by_label.entry(key(label.value())).or_default();
        if !labelled.contains(&concept) {
            labelled.push(concept);
        }
        // Any fixed choice among the languages will do, so that output is the same on every run.
        let rank = |it: &Literal| (it.language().is_some_and(|it| it != "en"), it.to_string());
        let own = &mut self.concepts[concept].label;
        if is_preferred && own.as_ref().is_none_or(|own| rank(&label) < rank(own)) {
            *own = Some(label);
        }
    }
}
