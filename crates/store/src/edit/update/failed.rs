//! Noticing where an update deletes a value, and then has no new one to insert.
//!
//! SPARQL leaves a variable unbound when its expression fails, and drops only the triples that use
//! it. The DELETE still happens, so a typing mistake can erase a property from every asset.

use foldhash::{HashMap, HashSet};
use oxigraph::model::{Quad, Variable};
use oxigraph::sparql::QuerySolution;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern};
use spargebra::term::{GraphNamePattern, NamedNodePattern, QuadPattern, TermPattern};
use xmpgraph_sparql::rewrite::{Rewriter, for_each_operand, walk};

/// A variable of an INSERT that had no value where the DELETE had all of its own.
pub(super) struct Failure {
    pub variable: Variable,
    /// Whether an expression should have given the value. If not, the WHERE never mentions it.
    pub is_computed: bool,
    /// The places in the DELETE template of the triples that the new value was to replace.
    replaces: Vec<usize>,
    /// The quads that were deleted with nothing in their place.
    pub deleted: Vec<Quad>,
}

impl Failure {
    /// One for each variable that could fail, with no quads yet.
    ///
    /// A variable of an OPTIONAL pattern is not among them, since it is meant to have no value at times.
    pub(super) fn possible(
        delete: &[QuadPattern],
        insert: &[QuadPattern],
        pattern: &mut GraphPattern,
    ) -> Vec<Self> {
        let mut inputs = Inputs::default();
        walk(pattern, &mut inputs);
        let mut in_scope = HashSet::default();
        pattern.on_in_scope_variable(|variable| {
            in_scope.insert(variable);
        });
        let (mut failures, mut seen) = (Vec::new(), HashSet::default());
        for variable in insert
            .iter()
            .flat_map(variables)
            .filter(|it| seen.insert(*it))
        {
            let is_computed = in_scope.contains(variable);
            if is_computed && !inputs.0.contains_key(variable) {
                continue;
            }
            let sources = inputs.of(variable);
            let is_replaced = |old: &QuadPattern| {
                let mut new = insert
                    .iter()
                    .filter(|it| variables(it).any(|it| it == variable));
                new.any(|new| new.predicate == old.predicate)
                    || matches!(&old.object, TermPattern::Variable(it) if sources.contains(it))
            };
            let is_any_replaced = delete.iter().any(is_replaced);
            let replaces =
                (0..delete.len()).filter(|at| !is_any_replaced || is_replaced(&delete[*at]));
            failures.push(Self {
                variable: variable.clone(),
                is_computed,
                replaces: replaces.collect(),
                deleted: Vec::new(),
            });
        }
        failures
    }

    /// Takes a solution, with what it made of each triple of the DELETE template.
    pub(super) fn check(&mut self, solution: &QuerySolution, deleted: &[Option<Quad>]) {
        if solution.get(&self.variable).is_none() {
            let replaced = self
                .replaces
                .iter()
                .filter_map(|at| deleted.get(*at)?.clone());
            self.deleted.extend(replaced);
        }
    }

    /// The warning, given how many assets and how many subjects of loaded graphs lost a value.
    pub(super) fn message(&self, assets: usize, others: usize) -> String {
        let counts = [(assets, "asset"), (others, "other resource")].into_iter();
        let counts = counts
            .filter(|(count, _)| *count > 0)
            .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        let (counts, variable) = (counts.collect::<Vec<_>>().join(" and "), &self.variable);
        let (why, advice) = match self.is_computed {
            true => (
                "its expression failed",
                format!("FILTER(BOUND({variable})) leaves those alone"),
            ),
            false => ("the WHERE gives it none", "check its spelling".to_owned()),
        };
        let undo = if assets > 0 {
            ", and `xmpgraph revert` drops pending edits"
        } else {
            ""
        };
        format!(
            "{variable} had no value for {counts}, as {why}, so the DELETE ran without its INSERT; {advice}{undo}"
        )
    }
}

fn variables(quad: &QuadPattern) -> impl Iterator<Item = &Variable> {
    let terms = [&quad.subject, &quad.object].map(|it| match it {
        TermPattern::Variable(variable) => Some(variable),
        _ => None,
    });
    let predicate = match &quad.predicate {
        NamedNodePattern::Variable(variable) => Some(variable),
        NamedNodePattern::NamedNode(_) => None,
    };
    let graph = match &quad.graph_name {
        GraphNamePattern::Variable(variable) => Some(variable),
        _ => None,
    };
    terms.into_iter().chain([predicate, graph]).flatten()
}

/// The variables that each computed variable's expression reads.
#[derive(Default)]
struct Inputs(HashMap<Variable, Vec<Variable>>);

impl Inputs {
    fn add(&mut self, variable: &Variable, expression: &mut Expression) {
        let inputs = self.0.entry(variable.clone()).or_default();
        match expression {
            Expression::Variable(input) => inputs.push(input.clone()),
            _ => for_each_operand(expression, |it| self.add(variable, it)),
        }
    }

    /// The variables that one is computed from, through any number of steps.
    fn of<'a>(&'a self, variable: &'a Variable) -> HashSet<&'a Variable> {
        let (mut found, mut open) = (HashSet::default(), vec![variable]);
        while let Some(variable) = open.pop() {
            let inputs = self.0.get(variable).into_iter().flatten();
            open.extend(inputs.filter(|it| found.insert(*it)));
        }
        found
    }
}

impl Rewriter for Inputs {
    fn pattern(&mut self, pattern: &mut GraphPattern) {
        match pattern {
            GraphPattern::Extend {
                variable,
                expression,
                ..
            } => self.add(variable, expression),
            GraphPattern::Group { aggregates, .. } => {
                for (variable, aggregate) in aggregates {
                    if let AggregateExpression::FunctionCall { expr, .. } = aggregate {
                        self.add(variable, expr);
                    }
                }
            }
            _ => {}
        }
    }
}
