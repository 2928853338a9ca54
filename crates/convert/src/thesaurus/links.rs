//! Which concept each of an asset's names stands for.

use oxigraph::model::{NamedNode, TermRef, Triple, TripleRef};
use xmpgraph_asset::Asset;
use xmpgraph_rdf::vocab::xg;
use xmpgraph_sparql::filter::predicate;
use xmpgraph_xmp::schema::Registry;

use super::{Id, Thesaurus, key};
use crate::view;

/// What a name is the name of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Kind {
    Keyword,
    Place,
    Person,
    Creator,
}

/// An asset's keywords, places, people and creators.
#[derive(Default)]
pub struct Names {
    pub(super) names: Vec<(Kind, String)>,
    pub(super) keyword_paths: Vec<String>,
}

impl Names {
    /// The predicates that give the names, in the order of [`Kind`].
    pub const PREDICATES: [predicate::Predicate; 4] = [
        predicate::KEYWORD,
        predicate::PLACE,
        predicate::PERSON,
        predicate::CREATOR,
    ];

    pub fn of(asset: &Asset, registry: &Registry) -> Self {
        let mut names = Self::default();
        view::visit_flat(asset, registry, false, |triple| names.note(triple));
        names
    }

    pub fn of_flat(triples: &[Triple]) -> Self {
        let mut names = Self::default();
        triples.iter().for_each(|it| names.note(it.as_ref()));
        names
    }

    /// Takes one triple of an asset's flat view.
    pub(crate) fn note(&mut self, triple: TripleRef<'_>) {
        const KINDS: [Kind; 4] = [Kind::Keyword, Kind::Place, Kind::Person, Kind::Creator];
        let (TermRef::Literal(text), false) = (triple.object, triple.subject.is_blank_node())
        else {
            return;
        };
        let mut kinds = Self::PREDICATES.iter().zip(KINDS);
        match kinds.find(|(it, _)| triple.predicate == it.iri) {
            Some(_) if text.value().trim().is_empty() => {}
            Some((_, kind)) => self.names.push((kind, text.value().to_owned())),
            None if triple.predicate == xg::KEYWORD_PATH => {
                self.keyword_paths.push(text.value().to_owned());
            }
            None => {}
        }
    }
}

/// One name, and what became of it.
pub(super) struct Link {
    pub kind: Kind,
    pub name: String,
    /// The concepts that it stands for, or else those that it might.
    pub concepts: Vec<Id>,
    pub is_ambiguous: bool,
}

/// The names of one asset, each with its concepts.
pub struct Links<'t> {
    pub(super) thesaurus: &'t Thesaurus,
    pub(super) all: Vec<Link>,
}

impl Thesaurus {
    #[doc(hidden)]
    pub fn link(&self, names: Names) -> Links<'_> {
        let link = |(kind, name): (Kind, String)| {
            let mut concepts = self.labelled(&name).to_vec();
            let mut is_ambiguous = concepts.len() > 1;
            if is_ambiguous && kind == Kind::Keyword {
                // Two paths can give one word two meanings.
                let paths = names.keyword_paths.iter();
                let meant = Vec::from_iter(paths.filter_map(|path| self.meant_in(path, &name)));
                if !meant.is_empty() {
                    concepts.retain(|it| meant.contains(it));
                    is_ambiguous = false;
                }
            }
            Link {
                kind,
                name,
                concepts,
                is_ambiguous,
            }
        };
        Links {
            thesaurus: self,
            all: names.names.into_iter().map(link).collect(),
        }
    }

    /// The one concept of a keyword that fits the other levels of a path, the nearest first.
    fn meant_in(&self, path: &str, keyword: &str) -> Option<Id> {
        let (levels, wanted) = (Vec::from_iter(path.split('|')), key(keyword));
        let place = levels.iter().rposition(|it| key(it) == wanted)?;
        let mut candidates = self.labelled(keyword).to_vec();
        for other in (0..place).rev().chain(place + 1..levels.len()) {
            let fits = |candidate: &Id| {
                self.labelled(levels[other])
                    .iter()
                    .any(|concept| match other < place {
                        true => self.above(*candidate).contains(concept),
                        false => self.above(*concept).contains(candidate),
                    })
            };
            match Vec::from_iter(candidates.iter().copied().filter(fits))[..] {
                [] => {}
                [only] => return Some(only),
                ref fewer => candidates = fewer.to_vec(),
            }
        }
        None
    }
}

impl Links<'_> {
    /// Each name that matched, with its concept.
    pub(super) fn matches(&self) -> impl Iterator<Item = (&Link, Id)> {
        let matched = self.all.iter().filter(|link| !link.is_ambiguous);
        matched.flat_map(|link| link.concepts.iter().map(move |it| (link, *it)))
    }

    /// The concepts of a text, which a crosswalk may have taken from a property of its own choice.
    pub(super) fn concepts_of(&self, text: &str) -> &[Id] {
        match self.thesaurus.labelled(text) {
            several @ [_, _, ..] => (self.matches().map(|(link, _)| link))
                .find(|link| key(&link.name) == key(text))
                .map_or(&several[..0], |link| &link.concepts),
            one_or_none => one_or_none,
        }
    }

    /// The `xg:concept` triples of an asset's flat view.
    pub fn triples(&self, asset: &NamedNode) -> Vec<Triple> {
        let concepts = self
            .matches()
            .map(|(_, it)| &self.thesaurus.concepts[it].iri);
        let mut iris: Vec<_> = concepts.collect();
        iris.sort_unstable();
        iris.dedup();
        let triple = |iri: &NamedNode| Triple::new(asset.clone(), xg::CONCEPT, iri.clone());
        iris.into_iter().map(triple).collect()
    }
}
