//! The assets of one page, and what all that pass its filter have in common.

use std::collections::BTreeMap;
use std::sync::Arc;

use oxigraph::model::NamedNode;
use xmpgraph_store::{Count, Facet, FilterKind, Selection};

use super::choice::{Choice, SORTS};
use super::clusters::Clusters;
use super::facets::GROUPS;
use super::timeline::{self, Month};
use crate::gate::Job;
use crate::http::Result;
use crate::site::Site;

pub(super) const PAGE_SIZE: usize = 60;
/// The most values that a facet shows beside the grid.
const MOST_VALUES: usize = 60;

pub(crate) struct Results {
    /// The page's number, from 1. One that is past the end stands for the last.
    pub(super) number: usize,
    pub(super) assets: Vec<NamedNode>,
    pub(super) overview: Arc<Overview>,
}

/// What is the same on every page of a filter, in any order.
pub(super) struct Overview {
    pub assets: usize,
    pub months: BTreeMap<Month, usize>,
    /// The values of each of the [`GROUPS`].
    pub facets: Vec<Values>,
    /// The level below each chosen keyword.
    pub below_keywords: Vec<Values>,
    pub clusters: Option<Clusters>,
}

/// A facet's commonest values.
pub(super) struct Values {
    pub counts: Vec<Count>,
    pub is_complete: bool,
}

impl Values {
    fn of(selection: &Selection<'_>, facet: &Facet) -> Result<Self> {
        let mut counts = selection.counts(facet)?;
        let is_complete = counts.len() <= MOST_VALUES;
        counts.truncate(MOST_VALUES);
        counts.shrink_to_fit();
        Ok(Self {
            counts,
            is_complete,
        })
    }
}

impl Overview {
    fn of(selection: &Selection<'_>, choice: &Choice, job: &Job) -> Result<Self> {
        let values = |facet: &Facet| job.check().and_then(|()| Values::of(selection, facet));
        let month = |it: Count| Some((timeline::month(&it.value)?, it.assets as usize));
        let below = choice
            .of(FilterKind::Keyword)
            .map(|it| values(&Facet::KeywordsBelow(it.value().to_owned())));
        Ok(Self {
            assets: selection.len(),
            months: selection
                .counts(&Facet::Month)?
                .into_iter()
                .filter_map(month)
                .collect(),
            facets: GROUPS
                .iter()
                .map(|it| values(&it.facet))
                .collect::<Result<_>>()?,
            clusters: Clusters::of(&selection.positions()?),
            below_keywords: below.collect::<Result<_>>()?,
        })
    }

    pub(super) fn pages(&self) -> usize {
        self.assets.div_ceil(PAGE_SIZE).max(1)
    }
}

impl Results {
    /// A page as the catalog is now. It is worked out once for all visitors.
    pub(super) fn of(
        site: &Site,
        choice: &Choice,
        number: usize,
        job: &Arc<Job>,
    ) -> Result<Arc<Self>> {
        let key_of =
            |version, choice: &Choice, number| format!("{version} {number} {}", choice.url());
        if let Some(results) = site.results.get(&key_of(site.version(), choice, number)) {
            return Ok(results);
        }
        let _turn = site.queries.enter(job)?;
        let version = site.version();
        let key = key_of(version, choice, number);
        if let Some(results) = site.results.get(&key) {
            return Ok(results);
        }
        let selection = site.select(&choice.filter, job)?;
        let overview = match site
            .results
            .get(&key_of(version, &choice.sorted(&SORTS[0]), 1))
        {
            Some(first) => first.overview.clone(),
            None => Arc::new(Overview::of(&selection, choice, job)?),
        };
        let number = number.clamp(1, overview.pages());
        let assets = selection.assets(&choice.sort.order, (number - 1) * PAGE_SIZE, PAGE_SIZE)?;
        let counts = overview
            .facets
            .iter()
            .chain(&overview.below_keywords)
            .flat_map(|it| &it.counts);
        let texts = counts
            .map(|it| &*it.value)
            .chain(assets.iter().map(NamedNode::as_str));
        let bytes =
            texts.map(|text| text.len() + 48).sum::<usize>() + 32 * overview.months.len() + 4096;
        let results = Arc::new(Self {
            number,
            assets,
            overview,
        });
        site.results.put(key, results.clone(), bytes);
        Ok(results)
    }
}
