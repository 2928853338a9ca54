//! Sending patterns to a store so that they see every asset, wherever it keeps them.

use oxigraph::model::Variable;
use oxiri::Iri;
use spargebra::algebra::{GraphPattern, QueryDataset};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::notice::Observer;
use xmpgraph_rdf::vocab::xg;
use xmpgraph_sparql::text::{self, Dialect};

use crate::Endpoint;
use crate::fault::{Fault, Kind, Retries};
use crate::http::Client;
use crate::results::{Row, Rows};

/// Oxigraph's way to ask for the union of all graphs as the default graph.
const UNION_OPTION: &str = "&union-default-graph=";

/// Where a store keeps the assets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// In its default graph alone.
    Default,
    /// In named graphs, whose union is its default graph.
    Union,
    /// In named graphs, whose union it gives on request.
    UnionOnRequest,
    /// In named graphs alone.
    Named,
}

/// What a query says around its pattern.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope<'a> {
    pub dataset: Option<&'a QueryDataset>,
    pub base: Option<&'a Iri<String>>,
}

pub(super) struct Session<'a> {
    pub client: Client,
    pub layout: Layout,
    pub observer: &'a dyn Observer,
}

impl<'a> Session<'a> {
    /// Finds out the store's layout by asking it.
    pub(super) fn open(endpoint: &Endpoint, observer: &'a dyn Observer) -> Result<Self> {
        let mut session = Self {
            client: Client::new(endpoint.clone()),
            layout: Layout::Default,
            observer,
        };
        if endpoint.held_paths.is_some() {
            return Ok(session);
        }
        let ask = |text: &str, options| session.retry(|client| client.ask(text, options));
        let named = format!("GRAPH ?asset {{ ?asset a {} }}", xg::ASSET);
        // The default graph may have assets of its own, so it must show a published one.
        let both = format!(
            "ASK {{ {{ SELECT ?asset {{ {named} }} LIMIT 1 }} ?asset a {} }}",
            xg::ASSET
        );
        session.layout = if !ask(&format!("ASK {{ {named} }}"), "")? {
            Layout::Default
        } else if ask(&both, "")? {
            Layout::Union
        } else {
            match ask(&both, UNION_OPTION) {
                Ok(true) => Layout::UnionOnRequest,
                Err(fault) if fault.kind == Kind::Temporary => return Err(fault.into()),
                _ => Layout::Named,
            }
        };
        Ok(session)
    }

    pub(super) fn retry<T>(
        &self,
        attempt: impl Fn(&Client) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let retries = Retries {
            temporary: self.client.endpoint.retries,
            unclear: 0,
        };
        retries.retry(self.observer, || attempt(&self.client))
    }

    fn dialect_and_options(&self, scope: Scope<'_>) -> (Dialect, &'static str) {
        let is = |layout| self.layout == layout && scope.dataset.is_none();
        let dialect = Dialect {
            has_functions: self.client.endpoint.held_paths.is_some(),
            needs_graphs: is(Layout::Named),
        };
        (
            dialect,
            if is(Layout::UnionOnRequest) {
                UNION_OPTION
            } else {
                ""
            },
        )
    }

    /// A pattern's solutions, in the order of its [columns](text::columns).
    pub(super) fn select(&self, pattern: &GraphPattern, scope: Scope<'_>) -> Result<Rows> {
        let (dialect, options) = self.dialect_and_options(scope);
        let text = text::select(pattern, scope.dataset, scope.base, dialect)?;
        let columns = text::columns(pattern);
        Ok(self.retry(|client| client.select(&text, options, &columns))?)
    }

    pub(super) fn ask(&self, pattern: &GraphPattern, scope: Scope<'_>) -> Result<bool> {
        let (dialect, options) = self.dialect_and_options(scope);
        let text = text::ask(pattern, scope.dataset, scope.base, dialect)?;
        Ok(self.retry(|client| client.ask(&text, options))?)
    }

    /// All solutions of a pattern that is written for this layout.
    pub(super) fn rows(&self, names: &[&str], pattern: &str) -> Result<Vec<Row>, Fault> {
        let columns: Vec<_> = names
            .iter()
            .map(|it| Variable::new_unchecked(*it))
            .collect();
        let text = format!("SELECT ?{} WHERE {{ {pattern} }}", names.join(" ?"));
        self.retry(|client| client.select(&text, "", &columns)?.collect())
    }
}
