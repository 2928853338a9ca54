//! SPARQL queries, and their results in every format.

pub(crate) mod cancel;
mod evaluation;
mod lookup;
mod mask;

mod search;

use oxigraph::model::NamedNode;
use oxigraph::sparql::QueryResults;
use oxigraph::store::Store;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_convert::answer::{Answer, Lookup};
use xmpgraph_convert::output::{Destination, Output};
use xmpgraph_remote::service::Services;
use xmpgraph_sparql::functions::explain;
use xmpgraph_sparql::lint::Lint;
use xmpgraph_sparql::syntax::with_stack;
use xmpgraph_sparql::{Query, order};

use self::cancel::MOST_PATTERNS;
use self::mask::{MaskedCatalog, MaskedGraph};
use crate::catalog::Catalog;

impl Catalog {
    /// Runs a query and writes its results.
    ///
    /// Triples can be written as RDF, as Dublin Core, or as a conforming packet for each root
    /// subject. Rows can be written as rows, or else stand for the assets in their first column
    /// that has any.
    pub fn query(
        &self,
        query: &Query,
        output: &Output,
        destination: Destination<'_>,
        observer: &dyn Observer,
    ) -> Result<()> {
        let mapping = self.mapping();
        let masked = query.mask.as_ref().map(|mask| MaskedCatalog {
            mask,
            catalog: self,
        });
        let answer = Answer {
            output,
            registry: &mapping.registry,
            lookup: masked.as_ref().map_or(self, |it| it as &dyn Lookup),
            observer,
        };
        self.evaluate(query, observer, |results| {
            answer.write(results, destination)
        })
    }

    /// Runs a query and passes its results to `read`. They are computed as they are read.
    ///
    /// ```
    /// use xmpgraph_store::oxigraph::sparql::QueryResults;
    /// use xmpgraph_store::{Catalog, Query};
    ///
    /// let query = Query::new("ASK { ?a a xg:Asset }");
    /// let has_assets = Catalog::in_memory()?.evaluate(&query, &(), |results| {
    ///     Ok(matches!(results, QueryResults::Boolean(true)))
    /// })?;
    /// assert!(!has_assets);
    /// # Ok::<(), xmpgraph_store::Error>(())
    /// ```
    pub fn evaluate<T>(
        &self,
        query: &Query,
        observer: &dyn Observer,
        read: impl FnOnce(QueryResults<'_>) -> Result<T>,
    ) -> Result<T> {
        let mapping = self.mapping();
        let result = with_stack(query.text(), || {
            let mut parsed = query.parse(&mapping.registry)?;
            if !mapping.exact && parsed.usage.wants_asset_graphs(|| self.graphs())? {
                observer.notice(Notice::note(
                    "assets have no named graphs here, so GRAPH finds none; add them with --exact",
                ));
            }
            let is_used = |predicate: &NamedNode| {
                let mut quads =
                    self.graph()?
                        .quads_for_pattern(None, Some(predicate.into()), None, None);
                Ok(quads.next().transpose()?.is_some())
            };
            Lint::of_query(&mut parsed.query, &mapping.registry).report(is_used, observer)?;
            let token = query.cancellation.as_ref();
            let services = query.allows_service.then(|| Services::new(token.cloned()));
            let order = order::Order::detach(&mut parsed.query);
            let searched = match query.uses_index {
                true => self.use_search_index(&mut parsed.query, query.mask.as_ref())?,
                false => search::scan_instead(&mut parsed.query)?,
            };
            let finish = |results| match order {
                Some(order) => read(order.apply(results)?),
                None => read(results),
            };
            if let Some(rows) = search::take_rows(&mut parsed.query) {
                return cancel::run(token, || finish(rows));
            }
            let prepared = self.prepare(parsed.query, services, token)?;
            if prepared.patterns > MOST_PATTERNS {
                return Err(Error::refused(format!(
                    "the query is over the limit of {MOST_PATTERNS} patterns; list alternatives with VALUES"
                )));
            }
            let prepared = prepared.query;
            cancel::run(token, || {
                let results = match &query.mask {
                    _ if !searched.needs_graph => prepared.on_store(&Store::new()?).execute(),
                    None => prepared.on_store(&self.graph()?).execute(),
                    Some(mask) => prepared
                        .on_queryable_dataset(MaskedGraph::new(mask, self, searched.digested)?)
                        .execute(),
                };
                finish(results.map_err(explain)?)
            })
        });
        self.noting_damage(result)
    }
}
