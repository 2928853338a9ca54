//! Putting terms in place of variables, all through a syntax tree.
//!
//! The evaluator's own substitution reaches only projected variables, not those of a filter or a
//! subquery.

use std::mem::take;

use oxigraph::model::{Literal, NamedNode, Term, Variable};
use spargebra::Query;
use spargebra::algebra::{
    AggregateExpression, Expression, GraphPattern, OrderExpression, QueryDataset,
};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};
use xmpgraph_asset::error::{Error, Result};

use super::rewrite::for_each_operand;

/// What a query was seen to use.
#[derive(Default)]
pub struct Usage {
    graphs: Vec<NamedNodePattern>,
    subjects: Vec<Variable>,
}

impl Usage {
    /// Whether a GRAPH pattern seems to be meant for assets, rather than for a loaded graph.
    pub fn wants_asset_graphs(
        &self,
        loaded: impl FnOnce() -> Result<Vec<NamedNode>>,
    ) -> Result<bool> {
        if self.graphs.is_empty() {
            return Ok(false);
        }
        let loaded = loaded()?;
        Ok(self.graphs.iter().any(|graph| match graph {
            NamedNodePattern::NamedNode(name) => !loaded.contains(name),
            NamedNodePattern::Variable(name) => loaded.is_empty() || self.subjects.contains(name),
        }))
    }
}

pub(crate) fn bind(
    query: &mut Query,
    terms: Vec<(String, Term)>,
    graphs: Option<QueryDataset>,
) -> Result<Usage> {
    let mut binder = Binder {
        unused: terms.iter().map(|it| it.0.clone()).collect(),
        terms,
        ..Binder::default()
    };
    if let Query::Construct { template, .. } = query {
        template.iter_mut().for_each(|triple| binder.triple(triple));
    }
    let (Query::Select {
        dataset, pattern, ..
    }
    | Query::Construct {
        dataset, pattern, ..
    }
    | Query::Describe {
        dataset, pattern, ..
    }
    | Query::Ask {
        dataset, pattern, ..
    }) = query;
    *dataset = graphs.or(dataset.take());
    binder.pattern(pattern);
    let unused = binder
        .unused
        .first()
        .map(|name| format!("the query has no variable ?{name} to bind"));
    binder
        .problem
        .or(unused)
        .map_or(Ok(binder.usage), |problem| Err(Error::Refused(problem)))
}

#[derive(Default)]
struct Binder {
    terms: Vec<(String, Term)>,
    unused: Vec<String>,
    problem: Option<String>,
    usage: Usage,
}

impl Binder {
    fn value(&mut self, variable: &Variable) -> Option<Term> {
        let (_, term) = self
            .terms
            .iter()
            .find(|(name, _)| name == variable.as_str())?;
        self.unused.retain(|name| name != variable.as_str());
        Some(term.clone())
    }

    fn constant(&mut self, variable: &Variable) -> Option<Expression> {
        match self.value(variable)? {
            Term::NamedNode(iri) => Some(iri.into()),
            Term::Literal(literal) => Some(literal.into()),
            _ => None,
        }
    }

    fn assigned(&mut self, variable: &Variable) {
        if self.value(variable).is_some() {
            self.problem = Some(format!(
                "the query gives {variable} a value itself, so it is no parameter"
            ));
        }
    }

    fn term(&mut self, place: &mut TermPattern) {
        if let TermPattern::Variable(variable) = place
            && let Some(term) = self.value(variable)
        {
            *place = term.into();
        }
    }

    fn iri(&mut self, place: &mut NamedNodePattern) {
        let NamedNodePattern::Variable(variable) = place else {
            return;
        };
        match self.value(variable) {
            Some(Term::NamedNode(iri)) => *place = iri.into(),
            Some(_) => self.problem = Some(format!("{variable} must be an IRI, written as <IRI>")),
            None => {}
        }
    }

    fn subject(&mut self, place: &mut TermPattern) {
        self.term(place);
        if let TermPattern::Variable(variable) = place {
            self.usage.subjects.push(variable.clone());
        }
    }

    fn triple(&mut self, triple: &mut TriplePattern) {
        self.subject(&mut triple.subject);
        self.iri(&mut triple.predicate);
        self.term(&mut triple.object);
    }

    /// Keeps parameters among the columns of a projection or a grouping.
    fn columns(&mut self, inner: &mut Box<GraphPattern>, variables: &[Variable]) {
        self.pattern(inner);
        for variable in variables {
            let mut is_bound = false;
            if let Some(expression) = self.constant(variable) {
                inner.on_in_scope_variable(|bound| is_bound |= bound == variable);
                if !is_bound {
                    **inner = GraphPattern::Extend {
                        inner: take(inner),
                        variable: variable.clone(),
                        expression,
                    };
                }
            }
        }
    }

    fn pattern(&mut self, pattern: &mut GraphPattern) {
        use GraphPattern as P;
        match pattern {
            P::Bgp { patterns } => patterns.iter_mut().for_each(|triple| self.triple(triple)),
            P::Path {
                subject, object, ..
            } => {
                self.subject(subject);
                self.term(object);
            }
            P::Join { left, right }
            | P::Lateral { left, right }
            | P::Union { left, right }
            | P::Minus { left, right } => {
                self.pattern(left);
                self.pattern(right);
            }
            P::LeftJoin {
                left,
                right,
                expression,
            } => {
                self.pattern(left);
                self.pattern(right);
                expression
                    .iter_mut()
                    .for_each(|expression| self.expression(expression));
            }
            P::Filter { expr, inner } => {
                self.expression(expr);
                self.pattern(inner);
            }
            P::Graph { name, inner } => {
                self.iri(name);
                self.usage.graphs.push(name.clone());
                self.pattern(inner);
            }
            P::Service { name, inner, .. } => {
                self.iri(name);
                let graphs = take(&mut self.usage.graphs);
                self.pattern(inner);
                self.usage.graphs = graphs;
            }
            P::Extend {
                inner,
                variable,
                expression,
            } => {
                self.assigned(variable);
                self.expression(expression);
                self.pattern(inner);
            }
            P::Values { variables, .. } => variables
                .iter()
                .for_each(|variable| self.assigned(variable)),
            P::OrderBy { inner, expression } => {
                for OrderExpression::Asc(key) | OrderExpression::Desc(key) in expression {
                    self.expression(key);
                }
                self.pattern(inner);
            }
            P::Project { inner, variables } => self.columns(inner, variables),
            P::Distinct { inner } | P::Reduced { inner } | P::Slice { inner, .. } => {
                self.pattern(inner)
            }
            P::Group {
                inner,
                variables,
                aggregates,
            } => {
                for (_, aggregate) in aggregates {
                    if let AggregateExpression::FunctionCall { expr, .. } = aggregate {
                        self.expression(expr);
                    }
                }
                self.columns(inner, variables);
            }
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        use Expression as E;
        match expression {
            E::Variable(variable) => {
                if let Some(constant) = self.constant(variable) {
                    *expression = constant;
                }
            }
            E::Bound(variable) => {
                if self.value(variable).is_some() {
                    *expression = Literal::from(true).into();
                }
            }
            E::Exists(pattern) => self.pattern(pattern),
            _ => for_each_operand(expression, |it| self.expression(it)),
        }
    }
}
