//! Keywords, people and places, gathered from all their homes.

use std::borrow::Cow;

use indexmap::IndexSet;
use xmpgraph_xmp::Fields;

use super::{Fact, Shape, split_list};
use crate::text::nfc;

/// What stands between the levels of an `xg:keywordPath`.
const LEVEL_SEPARATOR: &str = "|";

/// Distinct texts in the order they were found: trimmed, in NFC, and never empty.
#[derive(Default)]
pub(crate) struct Texts<'p>(pub(crate) IndexSet<Cow<'p, str>, foldhash::fast::RandomState>);

impl<'p> Texts<'p> {
    fn add(&mut self, text: &'p str) {
        let text = text.trim();
        if !text.is_empty() {
            self.0.insert(nfc(text));
        }
    }

    pub(super) fn into_strings(self) -> Vec<String> {
        self.0.into_iter().map(Cow::into_owned).collect()
    }
}

/// The values of a fact, and the paths that some of them are levels of.
#[derive(Default)]
pub(crate) struct Gathered<'p> {
    pub(crate) values: Texts<'p>,
    pub(crate) paths: Texts<'p>,
}

impl<'p> Gathered<'p> {
    pub(crate) fn of(fact: Fact, properties: &'p Fields) -> Self {
        let mut gathered = Self::default();
        for home in fact.homes() {
            home.visit(properties, &mut |text| match home.shape {
                Shape::Whole => gathered.values.add(text),
                Shape::List => gathered.add_list(text),
                Shape::Levels(separator) => gathered.add_path(text, separator),
            });
        }
        gathered
    }

    fn add_list(&mut self, text: &'p str) {
        for keyword in split_list(text, |piece| self.values.0.contains(&nfc(piece))) {
            self.values.add(&text[keyword]);
        }
    }

    fn add_path(&mut self, text: &'p str, separator: char) {
        let mut path = String::with_capacity(text.len());
        let levels = text.split(separator).map(str::trim);
        for level in levels.filter(|level| !level.is_empty()) {
            self.values.add(level);
            path.extend([
                if path.is_empty() { "" } else { LEVEL_SEPARATOR },
                &nfc(level),
            ]);
        }
        if !path.is_empty() {
            self.paths.0.insert(path.into());
        }
    }
}
