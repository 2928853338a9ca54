//! Handing the parts of a query that the search index can answer to it.

use std::mem::take;

use oxigraph::model::{NamedNode, Term};
use oxigraph::sparql::{QueryResults, QuerySolutionIter};
use spargebra::algebra::{Expression, GraphPattern};
use xmpgraph_asset::error::Result;
use xmpgraph_sparql::Mask;
use xmpgraph_sparql::rewrite::{Rewriter, pattern_of, scan_for_searches, walk};
use xmpgraph_storage::search::Shortcuts;

use crate::catalog::Catalog;

/// What became of a query.
pub(crate) struct Searched {
    /// Whether anything is left for the graph to answer. Opening it takes longer than most searches.
    pub needs_graph: bool,
    /// The IRIs that a mask has put into the query as digests.
    pub digested: Vec<NamedNode>,
}

#[derive(Default)]
struct Survey {
    reads_graph: bool,
    /// Whether a pattern is evaluated on a named graph, or once for each row of another.
    has_context: bool,
}

impl Survey {
    fn of(pattern: &mut GraphPattern) -> Self {
        let mut survey = Self::default();
        walk(pattern, &mut survey);
        survey
    }
}

impl Rewriter for Survey {
    fn pattern(&mut self, pattern: &mut GraphPattern) {
        use GraphPattern as P;
        self.has_context |= matches!(pattern, P::Graph { .. } | P::Lateral { .. });
        self.reads_graph |= matches!(pattern, P::Bgp { .. } | P::Path { .. } | P::Graph { .. });
    }

    fn expression(&mut self, expression: &mut Expression) {
        self.has_context |= matches!(expression, Expression::Exists(_));
    }
}

impl Catalog {
    /// Replaces each `xg:matches`, and each scan that has a shortcut, with its solutions.
    pub(crate) fn use_search_index(
        &self,
        query: &mut spargebra::Query,
        mask: Option<&Mask>,
    ) -> Result<Searched> {
        let is_on_default_graph =
            query.dataset().is_none() && !Survey::of(pattern_of(query)).has_context;
        let (pattern, digested) = self.with_search(|view| {
            let (mut pattern, mut shortcuts) =
                (pattern_of(query).clone(), Shortcuts::new(view, mask));
            // While a change is under way, the graph may have more of it than the index does.
            if is_on_default_graph && view.cursor == self.ledger.snapshot()?.sequence()? {
                shortcuts.replace_scans(&mut pattern)?;
            }
            shortcuts.replace_searches(&mut pattern)?;
            Ok((pattern, shortcuts.digested))
        })?;
        *pattern_of(query) = pattern;
        let describes = matches!(query, spargebra::Query::Describe { .. });
        Ok(Searched {
            needs_graph: describes || Survey::of(pattern_of(query)).reads_graph,
            digested,
        })
    }
}

/// Leaves all of a query to the graph, searches included.
pub(super) fn scan_instead(query: &mut spargebra::Query) -> Result<Searched> {
    scan_for_searches(pattern_of(query))?;
    Ok(Searched {
        needs_graph: true,
        digested: Vec::new(),
    })
}

/// The results of a SELECT that only picks columns from what the index found. They are taken out of it.
pub(super) fn take_rows(query: &mut spargebra::Query) -> Option<QueryResults<'static>> {
    let spargebra::Query::Select {
        pattern:
            GraphPattern::Project {
                inner,
                variables: columns,
            },
        ..
    } = query
    else {
        return None;
    };
    let (variables, bindings) = Shortcuts::rows_of(inner)?;
    let places: Vec<_> = columns
        .iter()
        .map(|it| variables.iter().position(|own| own == it))
        .collect();
    let rows = take(bindings).into_iter().map(move |mut row| {
        let value = |place: &Option<usize>| row.get_mut((*place)?)?.take().map(Term::from);
        Ok(places.iter().map(value).collect())
    });
    Some(QuerySolutionIter::from_tuples(columns.as_slice().into(), rows).into())
}
