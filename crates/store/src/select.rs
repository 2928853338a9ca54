//! Finding the assets that pass a filter, and counting what they have in common.

use std::sync::Arc;

use foldhash::HashSet;
use oxigraph::model::{NamedNode, Term};
use oxigraph::sparql::{CancellationToken, QueryResults};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_asset::{Refusal, RefusalKind, location};
use xmpgraph_convert::thesaurus::{Names, Thesaurus};
use xmpgraph_rdf::vocab::wgs;
use xmpgraph_sparql::filter::Test;
use xmpgraph_sparql::{AssetFilter, Condition, FilterKind, Mask, Order, Query, text};
use xmpgraph_storage::search::{Count, Facet, Hits, View, is_indexed};

use crate::catalog::Catalog;

/// The graph is asked about up to this many assets by name, and otherwise about all.
const MOST_NAMED: usize = 20_000;
/// How many are named in one query. The parser's stack grows with its text.
const NAMED_AT_ONCE: usize = 100;

/// The assets that passed a filter when it was [applied](Catalog::select), with their pending edits.
pub struct Selection<'a> {
    request: Request<'a>,
    hits: Hits,
}

struct Request<'a> {
    catalog: &'a Catalog,
    filter: AssetFilter,
    mask: Option<Mask>,
    cancellation: Option<CancellationToken>,
}

impl Catalog {
    /// The assets that pass a filter: those that its [query](AssetFilter::query) would list.
    ///
    /// ```
    /// use xmpgraph_store::{AssetFilter, Catalog, Facet, FilterKind, IndexOptions, Order};
    ///
    /// let folder = tempfile::tempdir()?;
    /// for name in ["Weir.jpg", "Mühlweiher.jpg", "Lock.jpg"] {
    ///     std::fs::write(folder.path().join(name), b"\xFF\xD8\xFF\xD9")?;
    /// }
    /// let catalog = Catalog::in_memory()?;
    /// catalog.index(&[folder.path().into()], &IndexOptions::default(), &())?;
    ///
    /// let mut filter = AssetFilter::default();
    /// catalog.with_registry(|registry| filter.add(FilterKind::Word, "wei", registry))?;
    /// let selection = catalog.select(&filter)?;
    /// assert!(selection.assets(&Order::Name, 1, 10)?[0].as_str().ends_with("/Weir.jpg"));
    /// assert_eq!(selection.counts(&Facet::Type)?[0].assets, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn select(&self, filter: &AssetFilter) -> Result<Selection<'_>> {
        self.select_with(filter, None, None)
    }

    /// The assets that some names stand for, each once. A name is an asset's IRI or file, or a
    /// folder above it. One that stands for none is an error.
    #[doc(hidden)]
    pub fn assets_named(&self, names: &[std::path::PathBuf]) -> Result<Vec<NamedNode>> {
        let (snapshot, mut assets) = (self.ledger.snapshot()?, Vec::new());
        for name in names {
            let known = assets.len();
            match name.to_str() {
                Some(iri) if snapshot.holds(iri)? => assets.push(NamedNode::new_unchecked(iri)),
                _ if name.as_os_str().is_empty() => {}
                _ => snapshot
                    .files_under(&location::resolve(name), |_, it| assets.extend(it.iri()))?,
            }
            if assets.len() == known {
                let refusal = Refusal::new(RefusalKind::NotAnAsset, "the store has no asset here");
                return Err(refusal.path(name).into());
            }
        }
        let mut seen = foldhash::HashSet::default();
        assets.retain(|iri| seen.insert(iri.clone()));
        Ok(assets)
    }

    /// As [`select`](Self::select), with the mask and the cancellation that a [`Query`] can have.
    #[doc(hidden)]
    pub fn select_with(
        &self,
        filter: &AssetFilter,
        mask: Option<Mask>,
        cancellation: Option<CancellationToken>,
    ) -> Result<Selection<'_>> {
        let request = Request {
            catalog: self,
            filter: filter.clone(),
            mask,
            cancellation,
        };
        let hits = self.with_search(|view| request.hits(view))?;
        Ok(Selection { request, hits })
    }
}

impl Catalog {
    /// Says how many of the assets that are about to be published have a position, if any has.
    #[doc(hidden)]
    pub fn tell_of_positions(
        &self,
        published: &AssetFilter,
        observer: &dyn Observer,
    ) -> Result<()> {
        if self.ledger.omits_predicate(wgs::LAT.as_str()) {
            return Ok(());
        }
        let mut filter = published.clone();
        self.with_registry(|registry| filter.add(FilterKind::Has, "position", registry))?;
        let assets = match self.whole().select(&filter)?.len() {
            0 => return Ok(()),
            1 => "1 asset has".to_owned(),
            count => format!("{count} assets have"),
        };
        let message =
            format!("{assets} a position, which is published too; --omit location leaves it out");
        observer.notice(Notice::note(message));
        Ok(())
    }
}

impl Request<'_> {
    fn hits(&self, view: &Arc<View>) -> Result<Hits> {
        let tests = self.filter.conditions().iter().map(Condition::test);
        let mut hits = Hits::find(view, tests.filter(|it| is_indexed(it)), self.mask.is_some())?;
        let mut rest = self.filter.clone();
        for condition in self.filter.conditions() {
            if let Test::Concept(name) = condition.test() {
                self.narrow_to_concept(&mut hits, name)?;
            }
        }
        rest.retain(|it| !is_indexed(it.test()) && !matches!(it.test(), Test::Concept(_)));
        if rest.is_empty() {
            return Ok(hits);
        }
        let (pattern, mut passing) = (rest.pattern(), HashSet::default());
        let mut ask = |among: &str| {
            self.first_column(format!("SELECT ?asset {{ {among}\n{pattern} }}"))
                .map(|iris| passing.extend(iris))
        };
        if hits.count() <= MOST_NAMED && self.mask.is_none() {
            let iris: Vec<_> = hits.iris()?.map(NamedNode::new_unchecked).collect();
            iris.chunks(NAMED_AT_ONCE)
                .try_for_each(|iris| ask(&text::values(iris)))?;
        } else {
            ask("")?;
        }
        hits.retain(|iri| passing.contains(&self.shown(iri)))?;
        Ok(hits)
    }

    /// The index settles all but the assets whose only fitting names other concepts share.
    fn narrow_to_concept(&self, hits: &mut Hits, name: &str) -> Result<()> {
        let (catalog, mut thesaurus) = (self.catalog, Thesaurus::default());
        for graph in catalog.graphs()? {
            thesaurus.add(&graph, catalog.loaded_triples(&graph)?)?;
        }
        let (branch, mapping) = (thesaurus.branch(name)?, catalog.mapping());
        hits.retain_by_text(&Names::PREDICATES, |it| branch.may_have(it), true)?;
        let (mut doubtful, mut failing) = (hits.clone(), HashSet::default());
        doubtful.retain_by_text(&Names::PREDICATES, |it| branch.surely_has(it), false)?;
        for iri in doubtful.iris()? {
            let asset = catalog.asset(iri)?;
            if !asset.is_some_and(|it| branch.has_any(Names::of(&it, &mapping.registry))) {
                failing.insert(iri);
            }
        }
        hits.retain(|iri| !failing.contains(iri))
    }

    fn shown(&self, iri: &str) -> NamedNode {
        (self.mask.iter()).fold(NamedNode::new_unchecked(iri), |iri, mask| mask.hide(iri))
    }

    fn first_column(&self, text: String) -> Result<Vec<NamedNode>> {
        let mut query = Query::new(text);
        query.mask.clone_from(&self.mask);
        query.cancellation.clone_from(&self.cancellation);
        self.catalog.evaluate(&query, &(), |results| {
            let mut iris = Vec::new();
            if let QueryResults::Solutions(rows) = results {
                for row in rows {
                    if let Some(Term::NamedNode(iri)) = row?.get(0) {
                        iris.push(iri.clone());
                    }
                }
            }
            Ok(iris)
        })
    }
}

impl Selection<'_> {
    /// How many assets there are.
    pub fn len(&self) -> usize {
        self.hits.count()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The assets in an order: at most `limit` of them, after the first `offset`.
    pub fn assets(&self, order: &Order, offset: usize, limit: usize) -> Result<Vec<NamedNode>> {
        let request = &self.request;
        self.read(|hits| {
            if let Some(iris) = hits.sorted(order)? {
                return Ok(iris
                    .skip(offset)
                    .take(limit)
                    .map(|iri| request.shown(iri))
                    .collect());
            }
            let mut wanted: HashSet<_> = hits.iris()?.map(|iri| request.shown(iri)).collect();
            // For many assets, sorting them all is quicker than testing each one again.
            let all = AssetFilter::default();
            let filter = if wanted.len() <= MOST_NAMED {
                &request.filter
            } else {
                &all
            };
            let sorted = request.first_column(filter.query(order)?)?.into_iter();
            Ok(sorted
                .filter(|iri| wanted.remove(iri))
                .skip(offset)
                .take(limit)
                .collect())
        })
    }

    /// The assets before and after one in an order that the search index has.
    #[doc(hidden)]
    pub fn neighbours(&self, order: &Order, iri: &str) -> Result<[Option<NamedNode>; 2]> {
        self.read(|hits| {
            let (mut iris, mut before) = (hits.sorted(order)?.into_iter().flatten(), None);
            while let Some(own) = iris.next() {
                if own == iri {
                    return Ok([before, iris.next()].map(|it| Some(self.request.shown(it?))));
                }
                before = Some(own);
            }
            Ok([None, None])
        })
    }

    /// The values of a facet among the assets, the commonest first.
    pub fn counts(&self, facet: &Facet) -> Result<Vec<Count>> {
        self.read(|hits| hits.counts(facet))
    }

    /// The latitude and longitude of each asset that has them, in no order.
    pub fn positions(&self) -> Result<Vec<[f64; 2]>> {
        self.read(Hits::positions)
    }

    /// Runs `work`, and runs it again on a rebuilt index if it finds this one damaged.
    fn read<T>(&self, work: impl Fn(&Hits) -> Result<T>) -> Result<T> {
        match work(&self.hits) {
            Err(_) if self.hits.view.is_damaged() => {
                (self.request.catalog).with_search(|view| work(&self.request.hits(view)?))
            }
            result => result,
        }
    }
}
