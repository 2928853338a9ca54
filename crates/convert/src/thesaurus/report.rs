//! Counting the names that matched, were ambiguous, or had no concept.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use oxigraph::model::{Literal, Term, Variable};
use spareval::QuerySolutionIter;

use super::links::{Kind, Links};
use super::{Id, Thesaurus, key};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Status {
    Matched,
    Ambiguous,
    Unmatched,
}

/// What became of the names of many assets.
#[derive(Default)]
pub struct Report {
    /// Each name's first spelling, and the number of its assets.
    counts: HashMap<Outcome, (String, u64)>,
}

/// What became of a name, which is given by its [key].
type Outcome = (Status, Kind, String, Vec<Id>);

impl Report {
    /// Counts one asset.
    pub fn add(&mut self, links: Links<'_>) {
        let mut counted = HashSet::default();
        for link in links.all {
            let status = match (link.concepts.is_empty(), link.is_ambiguous) {
                (true, _) => Status::Unmatched,
                (_, true) => Status::Ambiguous,
                _ => Status::Matched,
            };
            let outcome = (status, link.kind, key(&link.name), link.concepts);
            if counted.insert(outcome.clone()) {
                self.counts.entry(outcome).or_insert((link.name, 0)).1 += 1;
            }
        }
    }

    /// How many names matched, were ambiguous, and had no concept.
    pub fn totals(&self) -> [u64; 3] {
        let mut totals = [0; 3];
        (self.counts.keys()).for_each(|(status, ..)| totals[*status as usize] += 1);
        totals
    }

    /// A row for each name: the matched ones first, and then the commonest.
    pub fn rows(self, thesaurus: &Thesaurus) -> QuerySolutionIter<'static> {
        let rows = self
            .counts
            .into_iter()
            .map(|((status, kind, _, concepts), (name, assets))| {
                (
                    status,
                    Reverse(assets),
                    kind,
                    name,
                    thesaurus.iris(&concepts),
                )
            });
        let mut rows: Vec<_> = rows.collect();
        rows.sort_unstable();
        let rows = rows
            .into_iter()
            .map(|(status, Reverse(assets), kind, name, iris)| {
                let status = ["matched", "ambiguous", "unmatched"][status as usize];
                let kind = ["keyword", "place", "person", "creator"][kind as usize];
                let cells = [
                    status.into(),
                    kind.into(),
                    name.into(),
                    Literal::from(assets),
                    iris.into(),
                ];
                Ok(cells.map(|it| Some(Term::from(it))).to_vec())
            });
        let columns = ["status", "kind", "name", "assets", "concepts"].map(Variable::new_unchecked);
        QuerySolutionIter::from_tuples(columns.into(), rows)
    }
}
