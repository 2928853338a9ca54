//! Answering parts of a query from the index.
//!
//! Each part becomes a `VALUES` with the same solutions, and Oxigraph evaluates the rest as usual.
//! So a shortcut decides only which triples there are, and never how terms compare, group or sort.

mod contains;
mod counts;
mod star;

use std::sync::Arc;

use oxigraph::model::{NamedNode, TermRef, Variable};
use spargebra::algebra::GraphPattern;
use spargebra::term::GroundTerm;
use xmpgraph_asset::error::Result;
use xmpgraph_sparql::Mask;
use xmpgraph_sparql::filter::Test;
use xmpgraph_sparql::rewrite::{Rewriter, replace_searches, walk};

use super::filter::Visible;
use super::hits::Hits;
use super::view::View;

type Bindings = Vec<Vec<Option<GroundTerm>>>;

/// Rows as a subquery. Oxigraph joins one by hashing, but reads a bare `VALUES` again for each row.
fn table(variables: Vec<Variable>, bindings: Bindings) -> GraphPattern {
    GraphPattern::Project {
        variables: variables.clone(),
        inner: Box::new(GraphPattern::Values {
            variables,
            bindings,
        }),
    }
}

/// Rewrites one query against one view.
pub struct Shortcuts<'a> {
    view: &'a Arc<View>,
    mask: Option<&'a Mask>,
    /// The IRIs that went into the query under a digest, which the masked graph must learn.
    pub digested: Vec<NamedNode>,
    outcome: Result<()>,
}

impl<'a> Shortcuts<'a> {
    pub fn new(view: &'a Arc<View>, mask: Option<&'a Mask>) -> Self {
        Self {
            view,
            mask,
            digested: Vec::new(),
            outcome: Ok(()),
        }
    }

    /// Replaces the counts and the tests of text that the index can answer. The pattern must be
    /// evaluated on the default graph alone, once, as of the view's commit.
    pub fn replace_scans(&mut self, pattern: &mut GraphPattern) -> Result<()> {
        walk(pattern, self);
        std::mem::replace(&mut self.outcome, Ok(()))
    }

    /// Replaces each `xg:matches` with the assets that it finds.
    pub fn replace_searches(&mut self, pattern: &mut GraphPattern) -> Result<()> {
        replace_searches(pattern, |asset, words| self.search(asset, words))
    }

    fn search(&mut self, asset: &Variable, words: &[String]) -> Result<GraphPattern> {
        let hits = Hits::find(
            self.view,
            [&Test::Words(words.to_vec())].into_iter(),
            self.mask.is_some(),
        )?;
        let rows = hits.iris()?.map(|iri| vec![Some(self.shown(iri).into())]);
        Ok(table(vec![asset.clone()], rows.collect()))
    }

    /// The variables and the rows of a pattern, if it is only a [`table`].
    pub fn rows_of(pattern: &mut GraphPattern) -> Option<(&[Variable], &mut Bindings)> {
        let GraphPattern::Project {
            inner,
            variables: kept,
        } = pattern
        else {
            return None;
        };
        match &mut **inner {
            GraphPattern::Values {
                variables,
                bindings,
            } if variables == kept => Some((variables, bindings)),
            _ => None,
        }
    }

    fn parts(&self) -> impl Iterator<Item = Visible<'a>> + use<'a> {
        let is_masked = self.mask.is_some();
        self.view
            .parts
            .iter()
            .map(move |part| Visible { part, is_masked })
    }

    /// An IRI as the query knows it.
    fn shown(&mut self, iri: &str) -> NamedNode {
        let Some(mask) = self.mask else {
            return NamedNode::new_unchecked(iri);
        };
        let shown = mask.hide(NamedNode::new_unchecked(iri));
        if shown.as_str() != iri && shown.as_str().starts_with("urn:") {
            self.digested.push(NamedNode::new_unchecked(iri));
        }
        shown
    }

    /// A term as the query knows it, unless it is a blank node, which `VALUES` cannot hold.
    fn ground(&mut self, term: TermRef<'_>) -> Option<GroundTerm> {
        match term {
            TermRef::Literal(literal) => Some(literal.into_owned().into()),
            TermRef::NamedNode(iri) => Some(self.shown(iri.as_str()).into()),
            TermRef::BlankNode(_) => None,
        }
    }
}

impl Rewriter for Shortcuts<'_> {
    fn pattern(&mut self, pattern: &mut GraphPattern) {
        let replacement = match pattern {
            GraphPattern::Group { .. } => self.counts(pattern),
            GraphPattern::Filter { expr, inner } => self.containing(expr, inner),
            _ => return,
        };
        match replacement {
            Ok(Some(replacement)) => *pattern = replacement,
            Ok(None) => {}
            Err(error) => self.outcome = Err(error),
        }
    }
}
