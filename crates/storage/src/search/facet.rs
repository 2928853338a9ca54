//! Counting what some assets have in common.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use xmpgraph_asset::error::Result;
use xmpgraph_sparql::filter::compare::fold;
use xmpgraph_sparql::filter::predicate::{self, Predicate};

use super::entry::Field;
use super::hits::Hits;
use super::value;

/// What to count the assets of a selection by.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Facet {
    /// Every keyword, at any level.
    Keyword,
    /// One level of the keyword tree. Below `Peru` that is `Peru|Cusco` and `Peru|Lima`. Below the
    /// empty text it is each keyword that starts a path or is in none.
    KeywordsBelow(String),
    /// Creators.
    Creator,
    /// People who are shown.
    Person,
    /// Sublocations, cities, states and countries.
    Place,
    /// Camera models.
    Camera,
    /// Lenses.
    Lens,
    /// Media types.
    Type,
    /// Ratings as they are stated. An asset with none counts for `0`.
    Rating,
    /// The months of `xg:created`, as `2020-05`.
    Month,
    /// The folders just below the deepest one that holds all the assets, or else that one.
    Folder,
}

/// A value of a [`Facet`], as its filter takes it, and how many assets have it.
///
/// Names that differ only in case or accents are one value, in the commonest spelling.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// The value.
    pub value: String,
    /// The number of assets.
    pub assets: u64,
}

/// Each value of a facet, with its number of assets.
type Tally = HashMap<String, u64>;

impl Hits {
    /// A facet's values, the commonest first.
    pub fn counts(&self, facet: &Facet) -> Result<Vec<Count>> {
        let names = |predicates: &[Predicate]| self.names(predicates, |name, add| add(name.trim()));
        let tally = match facet {
            Facet::Keyword => names(&[predicate::KEYWORD])?,
            Facet::KeywordsBelow(parent) if parent.is_empty() => self.top_keywords()?,
            Facet::KeywordsBelow(parent) => self.keywords_below(parent)?,
            Facet::Creator => names(&[predicate::CREATOR])?,
            Facet::Person => names(&[predicate::PERSON])?,
            Facet::Place => names(&[predicate::PLACE])?,
            Facet::Camera => names(&[predicate::MODEL])?,
            Facet::Lens => names(&[predicate::LENS_MODEL, predicate::LENS])?,
            Facet::Type => names(&[predicate::MEDIA_TYPE])?,
            Facet::Rating => self.ratings()?,
            Facet::Month => self.sums(Field::values(predicate::CREATED), |it| {
                value::text(it)?.get(..7)
            })?,
            Facet::Folder => self.folders()?,
        };
        let counts = tally.into_iter().filter(|(_, assets)| *assets > 0);
        let mut counts: Vec<_> = counts
            .map(|(value, assets)| Count { value, assets })
            .collect();
        counts
            .sort_unstable_by(|a, b| (b.assets.cmp(&a.assets)).then_with(|| a.value.cmp(&b.value)));
        Ok(counts)
    }

    /// Counts by the labels that `label` gives for each text. An asset counts once for a label, however
    /// many of its texts give it and however they spell it.
    fn names(
        &self,
        predicates: &[Predicate],
        label: impl Fn(&str, &mut dyn FnMut(&str)),
    ) -> Result<Tally> {
        // By folded label: the number of assets, and how often each spelling is used.
        let mut totals = HashMap::<String, (u64, Vec<(String, usize)>)>::default();
        for (visible, rows) in self.parts() {
            let mut sources = HashMap::<String, Vec<_>>::default();
            for &predicate in predicates {
                let column = visible.part.column(Field::values(predicate))?;
                for (id, spelling) in column.values() {
                    let uses = column.rows_in(id, rows).count();
                    if let Some(text) = value::text(spelling).filter(|_| uses > 0) {
                        label(text, &mut |it| {
                            sources.entry(fold(it)).or_default().push((
                                it.to_owned(),
                                uses,
                                column,
                                id,
                            ))
                        });
                    }
                }
            }
            for (key, sources) in sources.into_iter().filter(|(key, _)| !key.is_empty()) {
                let (total, spellings) = totals.entry(key).or_default();
                *total += match &sources[..] {
                    [(_, uses, ..)] => *uses,
                    _ => {
                        let mut union = visible.part.no_rows();
                        sources
                            .iter()
                            .for_each(|(_, _, column, id)| union.extend(column.rows_in(*id, rows)));
                        union.count_ones(..)
                    }
                } as u64;
                for (spelling, uses, ..) in sources {
                    match spellings.iter_mut().find(|it| it.0 == spelling) {
                        Some(known) => known.1 += uses,
                        None => spellings.push((spelling, uses)),
                    }
                }
            }
        }
        let commonest = |(total, spellings): (u64, Vec<(String, usize)>)| {
            let (_, spelling) = spellings
                .into_iter()
                .map(|(it, uses)| (Reverse(uses), it))
                .min()?;
            Some((spelling, total))
        };
        Ok(totals.into_values().filter_map(commonest).collect())
    }

    /// Counts by a key of each value, in a field where an asset has at most one.
    fn sums<'a>(&'a self, field: Field, key: impl Fn(&'a str) -> Option<&'a str>) -> Result<Tally> {
        let mut sums = HashMap::<&str, u64>::default();
        for (visible, rows) in self.parts() {
            let column = visible.part.column(field)?;
            for (id, value) in column.values() {
                let assets = column.rows_in(id, rows).count() as u64;
                if let Some(key) = (assets > 0).then(|| key(value)).flatten() {
                    *sums.entry(key).or_default() += assets;
                }
            }
        }
        Ok(sums
            .into_iter()
            .map(|(key, sum)| (key.to_owned(), sum))
            .collect())
    }

    fn top_keywords(&self) -> Result<Tally> {
        let (mut roots, mut below) = (HashSet::default(), HashSet::default());
        for path in self
            .sums(Field::values(predicate::KEYWORD_PATH), value::text)?
            .keys()
        {
            let mut levels = path.split('|').map(fold);
            roots.extend(levels.next());
            below.extend(levels);
        }
        let mut keywords = self.names(&[predicate::KEYWORD], |name, add| add(name))?;
        below.retain(|level| !roots.contains(level));
        keywords.retain(|keyword, _| below.is_empty() || !below.contains(&fold(keyword)));
        Ok(keywords)
    }

    fn keywords_below(&self, parent: &str) -> Result<Tally> {
        let above: Vec<_> = parent.split('|').map(fold).collect();
        // A plain keyword may have bars in it too, and its filter then takes them for levels.
        self.names(
            &[predicate::KEYWORD_PATH, predicate::KEYWORD],
            |path, add| {
                let levels: Vec<_> = path.split('|').collect();
                for window in levels.windows(above.len() + 1) {
                    if window
                        .iter()
                        .zip(&above)
                        .all(|(level, wanted)| fold(level) == *wanted)
                    {
                        add(&window.join("|"));
                    }
                }
            },
        )
    }

    fn ratings(&self) -> Result<Tally> {
        let mut tally = self.sums(Field::values(predicate::RATING), value::text)?;
        for (visible, rows) in self.parts() {
            let rated = visible.rows_where(&[predicate::RATING], |_| true)?;
            *tally.entry("0".to_owned()).or_default() += rows.difference_count(&rated) as u64;
        }
        Ok(tally)
    }

    fn folders(&self) -> Result<Tally> {
        if !self
            .parts()
            .all(|(visible, _)| visible.shows(predicate::PATH))
        {
            return Ok(Tally::default());
        }
        let folders = self.sums(Field::FOLDER, Some)?;
        let Some(first) = folders.keys().next().filter(|_| folders.len() > 1) else {
            let or_root = |folder: String| {
                if folder.is_empty() {
                    "/".to_owned()
                } else {
                    folder
                }
            };
            return Ok(folders
                .into_iter()
                .map(|(folder, assets)| (or_root(folder), assets))
                .collect());
        };
        let shared = |folder: &String| {
            folder
                .split('/')
                .zip(first.split('/'))
                .take_while(|(a, b)| a == b)
                .count()
        };
        let (depth, mut children) = (
            folders.keys().map(shared).min().unwrap_or(0),
            Tally::default(),
        );
        for (folder, assets) in &folders {
            let levels: Vec<_> = folder.split('/').collect();
            if let Some(child) = levels.get(..=depth) {
                *children.entry(child.join("/")).or_default() += assets;
            }
        }
        Ok(children)
    }
}
