//! SPARQL queries, and their results in every format.

pub(crate) mod interrupt;
mod lookup;
mod mask;
mod order;

use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_convert::answer::{Answer, Lookup};
use xmpgraph_convert::output::{Destination, Output};
use xmpgraph_rdf::vocab::xg;
use xmpgraph_remote::service::Services;
use xmpgraph_sparql::Query;
use xmpgraph_sparql::query::date_time;
use xmpgraph_sparql::syntax::with_stack;

use self::interrupt::MOST_PATTERNS;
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

    /// Runs a query and lends its results, which are worked out as they are read.
    pub fn evaluate<T>(
        &self,
        query: &Query,
        observer: &dyn Observer,
        read: impl FnOnce(QueryResults<'_>) -> Result<T>,
    ) -> Result<T> {
        let mapping = self.mapping();
        with_stack(query.text(), || {
            let mut parsed = query.parse(&mapping.registry)?;
            if !mapping.exact && parsed.usage.wants_asset_graphs(|| self.graphs())? {
                observer.notice(Notice::note(
                    "assets have no named graphs here, so GRAPH finds none; add them with --exact",
                ));
            }
            let mut evaluator =
                SparqlEvaluator::new().with_custom_function(xg::DATE_TIME.into(), date_time);
            if query.allows_service {
                let services = Services::new(query.cancellation.clone());
                evaluator = evaluator.with_default_service_handler(services);
            }
            let order = order::Order::detach(&mut parsed.query);
            if let Some(token) = &query.cancellation {
                evaluator = interrupt::heed(evaluator, token);
                if interrupt::add_checkpoints(&mut parsed.query) > MOST_PATTERNS {
                    return Err(Error::refused(format!(
                        "the query is over the limit of {MOST_PATTERNS} patterns; list alternatives with VALUES"
                    )));
                }
            }
            let prepared = evaluator.for_query(parsed.query);
            interrupt::catch(query.cancellation.as_ref(), || {
                let results = match &query.mask {
                    None => prepared.on_store(&self.graph()?).execute()?,
                    Some(mask) => prepared
                        .on_queryable_dataset(MaskedGraph::new(mask, self)?)
                        .execute()?,
                };
                read(match order {
                    Some(order) => order.apply(results)?,
                    None => results,
                })
            })
        })
    }
}
