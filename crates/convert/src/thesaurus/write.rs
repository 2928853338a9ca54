//! Putting concepts in the place of names, in the built-in crosswalks and in description sets.

use foldhash::HashSet;
use oxigraph::model::vocab::rdf;
use oxigraph::model::{Literal, NamedNode, NamedOrBlankNode, Term, Triple};
use xmpgraph_dc::{Description, DescriptionSet, Representation, Statement, ValueString};

use super::Id;
use super::links::{Kind, Links};

const SCHEMA: &str = "https://schema.org/";

/// Where a vocabulary keeps keywords, places, people and creators, in the order of [`Kind`].
#[derive(Clone, Copy)]
pub(crate) struct Vocabulary {
    namespace: &'static str,
    properties: [&'static str; 4],
}

impl Vocabulary {
    /// The vocabulary of a built-in crosswalk.
    pub(crate) fn of(crosswalk: &str) -> Self {
        let (namespace, properties) = match crosswalk {
            "schema" => (SCHEMA, ["keywords", "contentLocation", "about", "creator"]),
            "dcterms" => (
                "http://purl.org/dc/terms/",
                ["subject", "spatial", "subject", "creator"],
            ),
            _ => (
                xmpgraph_xmp::ns::DC,
                ["subject", "coverage", "subject", "creator"],
            ),
        };
        Self {
            namespace,
            properties,
        }
    }

    fn property(self, kind: Kind) -> NamedNode {
        NamedNode::new_unchecked([self.namespace, self.properties[kind as usize]].concat())
    }

    fn has(self, property: &NamedNode) -> bool {
        let local = property.as_str().strip_prefix(self.namespace);
        local.is_some_and(|it| self.properties.contains(&it))
    }
}

fn schema(local: &str) -> NamedNode {
    NamedNode::new_unchecked([SCHEMA, local].concat())
}

impl Links<'_> {
    /// Links what a built-in crosswalk made of an asset. A concept takes the place of its name, or
    /// is added if the crosswalk gave the name only as a part of an address, or not at all.
    pub(crate) fn link_triples(
        &self,
        made: &mut Vec<Triple>,
        asset: &NamedNode,
        vocabulary: Vocabulary,
    ) {
        let (mut linked, mut replaced) = (Vec::new(), HashSet::default());
        let name = schema("name");
        for triple in made.iter().filter(|it| it.subject.as_ref() == asset.into()) {
            let text = match &triple.object {
                _ if !vocabulary.has(&triple.predicate) => None,
                // schema.org gives a person a node. That of a place has more than a name, and stays.
                Term::BlankNode(node) if triple.predicate != vocabulary.property(Kind::Place) => {
                    let is_name =
                        |it: &&Triple| it.subject.as_ref() == node.into() && it.predicate == name;
                    made.iter().find(is_name).map(|it| &it.object)
                }
                object => Some(object),
            };
            if let Some(Term::Literal(text)) = text
                && let concepts @ [_, ..] = self.concepts_of(text.value())
            {
                let named = |it: &Id| (triple.predicate.clone(), *it, text.value().to_owned());
                linked.extend(concepts.iter().map(named));
                replaced.insert(triple.clone());
            }
        }
        let nodes = HashSet::from_iter(replaced.iter().map(|it| it.object.as_ref()));
        made.retain(|it| !replaced.contains(it) && !nodes.contains(&it.subject.as_ref().into()));
        linked.extend(
            self.matches()
                .map(|(it, id)| (vocabulary.property(it.kind), id, it.name.clone())),
        );

        let (mut seen, mut described) = (HashSet::from_iter(made.iter().cloned()), Vec::new());
        for (property, concept, text) in linked {
            let concept = &self.thesaurus.concepts[concept];
            let triple = Triple::new(asset.clone(), property.clone(), concept.iri.clone());
            if !seen.insert(triple.clone()) {
                continue;
            }
            made.push(triple);
            // Search engines follow no link, so a concept gets its class and its name here.
            let class = match property.as_str().strip_prefix(SCHEMA) {
                None => continue,
                Some("keywords") => "DefinedTerm",
                Some("contentLocation") => "Place",
                Some(_) => "Person",
            };
            let label = concept.label.clone().unwrap_or_else(|| Literal::from(text));
            described.push(Triple::new(concept.iri.clone(), rdf::TYPE, schema(class)));
            described.push(Triple::new(concept.iri.clone(), name.clone(), label));
        }
        made.sort_by_cached_key(|it| {
            (
                it.subject.is_blank_node(),
                it.subject.to_string(),
                it.predicate.clone(),
            )
        });
        made.extend(described.into_iter().filter(|it| seen.insert(it.clone())));
    }

    /// Gives each statement of a name its concept as the value URI, with the concept's scheme. A
    /// name that has no statement of its own gets one.
    pub(crate) fn link_set(&self, set: &mut DescriptionSet, vocabulary: Vocabulary) {
        let Some((main, related)) = set.descriptions().split_first() else {
            return;
        };
        let (mut statements, mut seen) = (Vec::new(), HashSet::default());
        let linked = |statement: Statement, concept: Id| {
            let concept = &self.thesaurus.concepts[concept];
            let statement = statement.with_value(concept.iri.clone());
            (concept.scheme.iter().cloned()).fold(statement, Statement::with_vocabulary)
        };
        for statement in main.statements() {
            let is_open = vocabulary.has(statement.property())
                && !matches!(statement.value(), Some(NamedOrBlankNode::NamedNode(_)));
            let text = statement.strings().next().filter(|_| is_open);
            let concepts = text.map_or(&[][..], |it| self.concepts_of(it.text()));
            seen.extend(
                concepts
                    .iter()
                    .map(|it| (statement.property().clone(), *it)),
            );
            statements.extend(concepts.iter().map(|it| linked(statement.clone(), *it)));
            statements.extend(concepts.is_empty().then(|| statement.clone()));
        }
        for (link, concept) in self.matches() {
            let property = vocabulary.property(link.kind);
            if seen.insert((property.clone(), concept)) {
                let text = Representation::String(ValueString::new(&link.name));
                statements.push(linked(Statement::new(property).with(text), concept));
            }
        }
        let main = Description::new(main.resource().clone(), statements);
        *set = [main].into_iter().chain(related.iter().cloned()).collect();
    }
}
