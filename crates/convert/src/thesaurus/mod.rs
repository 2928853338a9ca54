//! Matching the names in assets with the concepts of a SKOS thesaurus.

mod keywords;
mod links;
mod read;
mod report;
mod write;

use foldhash::{HashMap, HashSet};
use oxigraph::model::{Literal, NamedNode};
use xmpgraph_asset::error::{Error, Result};

pub use self::keywords::KeywordScheme;
pub use self::links::{Links, Names};
pub use self::report::Report;
pub(crate) use self::write::Vocabulary;

const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";

/// The concepts of some SKOS graphs, by their preferred, alternative and hidden labels.
///
/// A name matches a label in any language and letter case. A label that several concepts have
/// matches none, unless a keyword's path shows which is meant.
#[derive(Default)]
pub struct Thesaurus {
    concepts: Vec<Concept>,
    /// The concepts that have each label, by its [key].
    by_label: HashMap<String, Vec<Id>>,
    digest: u64,
    has_local_iris: bool,
}

/// A concept's place in its thesaurus.
type Id = usize;

struct Concept {
    iri: NamedNode,
    /// A preferred label.
    label: Option<Literal>,
    scheme: Option<NamedNode>,
    broader: Vec<Id>,
}

/// A name or a label as the two are compared.
fn key(text: &str) -> String {
    xmpgraph_rdf::text::nfc(text.trim()).to_lowercase()
}

impl Thesaurus {
    /// Whether no concept has a label.
    pub fn is_empty(&self) -> bool {
        self.by_label.is_empty()
    }

    /// A number that changes with the concepts.
    #[doc(hidden)]
    pub fn digest(&self) -> u64 {
        self.digest
    }

    /// Why concepts with [local IRIs](Self::has_local_iris) cannot be published.
    #[doc(hidden)]
    pub const LOCAL_IRIS: &str = "the thesaurus has relative or file: IRIs, which would give a local path away; give its file a @base";

    #[doc(hidden)]
    pub fn has_local_iris(&self) -> bool {
        self.has_local_iris
    }

    fn labelled(&self, name: &str) -> &[Id] {
        self.by_label.get(&key(name)).map_or(&[], Vec::as_slice)
    }

    /// All the concepts above one. A thesaurus may have cycles.
    fn above(&self, concept: Id) -> HashSet<Id> {
        reachable(concept, |it| &self.concepts[it].broader)
    }

    /// The concept with this IRI or label, and all below it.
    #[doc(hidden)]
    pub fn branch(&self, name: &str) -> Result<Branch<'_>> {
        let iri = name.trim().trim_start_matches('<').trim_end_matches('>');
        let by_iri = self.concepts.iter().position(|it| it.iri == iri);
        let problem = match (by_iri.as_slice(), self.labelled(name)) {
            (&[top], _) | (_, &[top]) => {
                let mut narrower = vec![Vec::new(); self.concepts.len()];
                for (id, concept) in self.concepts.iter().enumerate() {
                    concept.broader.iter().for_each(|it| narrower[*it].push(id));
                }
                let mut concepts = reachable(top, |it| &narrower[it]);
                concepts.insert(top);
                return Ok(Branch {
                    thesaurus: self,
                    concepts,
                });
            }
            _ if self.is_empty() => "no thesaurus is loaded; add one with `xmpgraph load`".into(),
            (_, []) => "no loaded graph has a concept with this IRI or label".into(),
            (_, several) => format!(
                "several concepts have this label; give one of {}",
                self.iris(several)
            ),
        };
        Err(Error::refused(format!("concept {name:?}: {problem}")))
    }

    /// The IRIs of some concepts, in order and with spaces between.
    fn iris(&self, concepts: &[Id]) -> String {
        let mut iris = Vec::from_iter(concepts.iter().map(|it| self.concepts[*it].iri.as_str()));
        iris.sort_unstable();
        iris.join(" ")
    }
}

impl std::fmt::Debug for Thesaurus {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Thesaurus({} concepts)", self.concepts.len())
    }
}

/// The concepts that one or more steps lead to.
fn reachable<'t>(start: Id, step: impl Fn(Id) -> &'t Vec<Id>) -> HashSet<Id> {
    let (mut found, mut open) = (HashSet::default(), vec![start]);
    while let Some(concept) = open.pop() {
        open.extend(step(concept).iter().filter(|it| found.insert(**it)));
    }
    found
}

/// A concept with all that are narrower.
pub struct Branch<'t> {
    thesaurus: &'t Thesaurus,
    concepts: HashSet<Id>,
}

impl Branch<'_> {
    /// Whether a name is a label of a concept here.
    pub fn may_have(&self, name: &str) -> bool {
        (self.thesaurus.labelled(name).iter()).any(|it| self.concepts.contains(it))
    }

    /// Whether a name is a label of a concept here, and of none elsewhere.
    pub fn surely_has(&self, name: &str) -> bool {
        let concepts = self.thesaurus.labelled(name);
        !concepts.is_empty() && concepts.iter().all(|it| self.concepts.contains(it))
    }

    /// Whether one of an asset's names is linked to a concept here.
    pub fn has_any(&self, names: Names) -> bool {
        let links = self.thesaurus.link(names);
        links.matches().any(|(_, it)| self.concepts.contains(&it))
    }
}
