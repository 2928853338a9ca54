//! From a syntax tree to something that Oxigraph runs. Queries and the WHERE of updates share it.

use oxigraph::sparql::{
    CancellationToken, DefaultServiceHandler, PreparedSparqlQuery, SparqlEvaluator,
};
use xmpgraph_asset::error::Result;
use xmpgraph_sparql::{functions, rewrite};

use super::cancel;
use crate::catalog::Catalog;

/// A query that is ready to run, inside [`cancel::run`].
pub(crate) struct Prepared {
    pub query: PreparedSparqlQuery,
    /// How many patterns it has, if it can be cancelled. Their planning cannot be.
    pub patterns: usize,
}

impl Catalog {
    /// Rewrites a query, and gives it an evaluator with the project's functions.
    ///
    /// Without `services`, a `SERVICE` pattern is an error.
    pub(crate) fn prepare(
        &self,
        mut query: spargebra::Query,
        services: Option<impl DefaultServiceHandler + 'static>,
        cancellation: Option<&CancellationToken>,
    ) -> Result<Prepared> {
        let mut evaluator = SparqlEvaluator::new();
        for (name, function) in functions::all() {
            evaluator = evaluator.with_custom_function(name.into(), function);
        }
        if let Some(services) = services {
            evaluator = evaluator.with_default_service_handler(services);
        }
        rewrite::correct(rewrite::pattern_of(&mut query));
        let mut patterns = 0;
        if let Some(token) = cancellation {
            evaluator = cancel::with_cancellation(evaluator, token);
            patterns = cancel::add_checkpoints(&mut query);
        }
        let query = evaluator.for_query(query);
        Ok(Prepared { query, patterns })
    }
}
