//! Taking a graph apart into resources, each with its blank nodes.

use foldhash::{HashMap, HashSet};
use oxigraph::model::{NamedOrBlankNodeRef, Term, Triple};

/// A graph's triples by subject.
pub(crate) struct Resources<'a> {
    triples: &'a [Triple],
    /// The subjects, in the order that they first appear in.
    subjects: Vec<NamedOrBlankNodeRef<'a>>,
    by_subject: HashMap<NamedOrBlankNodeRef<'a>, Vec<&'a Triple>>,
}

impl<'a> Resources<'a> {
    pub(crate) fn new(triples: &'a [Triple]) -> Self {
        let (mut subjects, mut by_subject) = (Vec::new(), HashMap::<_, Vec<_>>::default());
        for triple in triples {
            let own = by_subject.entry(triple.subject.as_ref()).or_default();
            if own.is_empty() {
                subjects.push(triple.subject.as_ref());
            }
            own.push(triple);
        }
        Self {
            triples,
            subjects,
            by_subject,
        }
    }

    /// Each IRI that is a subject, and each blank node that is no object.
    pub(crate) fn roots(&self) -> Vec<NamedOrBlankNodeRef<'a>> {
        let nested = self.triples.iter().filter_map(|it| blank(&it.object));
        let nested: HashSet<_> = nested.collect();
        let subjects = self.subjects.iter().copied();
        subjects.filter(|it| !nested.contains(it)).collect()
    }

    /// A subject's own triples.
    pub(crate) fn of(&self, subject: NamedOrBlankNodeRef<'a>) -> impl Iterator<Item = &'a Triple> {
        self.by_subject.get(&subject).into_iter().flatten().copied()
    }

    /// A subject's triples, with those of the blank nodes that they lead to.
    pub(crate) fn whole(&self, subject: NamedOrBlankNodeRef<'a>) -> Vec<Triple> {
        self.closure(self.of(subject))
    }

    /// Some triples, with those of the blank nodes that they lead to.
    pub(crate) fn closure(&self, first: impl Iterator<Item = &'a Triple>) -> Vec<Triple> {
        let mut found: Vec<_> = first.collect();
        let mut seen: HashSet<_> = found.iter().map(|it| it.subject.as_ref()).collect();
        let mut next = 0;
        while let Some(&triple) = found.get(next) {
            if let Some(node) = blank(&triple.object).filter(|node| seen.insert(*node)) {
                found.extend(self.of(node));
            }
            next += 1;
        }
        found.into_iter().cloned().collect()
    }
}

pub(super) fn blank(term: &Term) -> Option<NamedOrBlankNodeRef<'_>> {
    match term {
        Term::BlankNode(node) => Some(node.into()),
        _ => None,
    }
}
