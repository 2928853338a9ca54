//! Stopping a query wherever it is.
//!
//! The evaluator looks at its token only as it reads triples, so joining or sorting rows that are
//! already in memory would go on to the end. Checkpoints in the syntax tree close that gap. A
//! function cannot fail a query, so a checkpoint unwinds to [`run`].

use std::mem::take;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use oxigraph::model::{NamedNodeRef, Variable};
use oxigraph::sparql::{CancellationToken, SparqlEvaluator};
use spargebra::algebra::{
    AggregateExpression, Expression, Function, GraphPattern, OrderExpression,
};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_sparql::rewrite::{for_each_operand, pattern_of};

const CHECKPOINT: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:xmpgraph:checkpoint");

/// The most patterns in a query that can be cancelled. Planning time grows with their cube.
pub(super) const MOST_PATTERNS: usize = 400;

struct Interrupted;

/// Makes an evaluator stop when the token is cancelled. It must then run inside [`run`].
pub(super) fn with_cancellation(
    evaluator: SparqlEvaluator,
    token: &CancellationToken,
) -> SparqlEvaluator {
    let own = token.clone();
    evaluator
        .with_cancellation_token(token.clone())
        .with_custom_function(CHECKPOINT.into(), move |_| {
            if cfg!(panic = "unwind") && own.is_cancelled() {
                resume_unwind(Box::new(Interrupted));
            }
            // With no value, a checkpoint binds nothing, and rows that were equal stay equal.
            None
        })
}

/// Runs an evaluation, and turns a panic into an error.
///
/// A cancelled one always fails: EXISTS treats an error as an answer, so its results may be wrong.
pub(crate) fn run<T>(
    token: Option<&CancellationToken>,
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Err(panic) if !panic.is::<Interrupted>() => Err(Error::from_panic(&*panic)),
        Ok(result) if !token.is_some_and(CancellationToken::is_cancelled) => result,
        _ => Err(Error::Cancelled),
    }
}

/// Puts a checkpoint wherever rows can multiply. The query's results stay the same.
///
/// It gives the number of patterns, since no checkpoint stops the planning of them.
pub(super) fn add_checkpoints(query: &mut spargebra::Query) -> usize {
    let mut checkpoints = Checkpoints::default();
    checkpoints.pattern(pattern_of(query), false);
    checkpoints.patterns
}

fn call() -> Expression {
    Expression::FunctionCall(Function::Custom(CHECKPOINT.into()), Vec::new())
}

#[derive(Default)]
struct Checkpoints {
    count: usize,
    patterns: usize,
}

impl Checkpoints {
    /// The optimizer reorders a run of joins, so the run gets one checkpoint, at its top.
    fn pattern(&mut self, pattern: &mut GraphPattern, is_joined: bool) {
        use GraphPattern as P;
        self.patterns += match pattern {
            P::Bgp { patterns } => patterns.len(),
            _ => 1,
        };
        let needs_one = match pattern {
            P::Bgp { patterns } => patterns.len() > 1 && !is_joined,
            P::Path { .. } => !is_joined,
            P::Values { .. } | P::Service { .. } => is_joined,
            P::Join { left, right } => {
                self.pattern(left, true);
                self.pattern(right, true);
                !is_joined
            }
            P::Graph { inner, .. } => {
                self.pattern(inner, is_joined);
                false
            }
            P::Lateral { left, right } | P::Union { left, right } | P::Minus { left, right } => {
                self.pattern(left, false);
                self.pattern(right, false);
                true
            }
            P::LeftJoin {
                left,
                right,
                expression,
            } => {
                self.pattern(left, false);
                self.pattern(right, false);
                expression.iter_mut().for_each(|it| self.condition(it));
                true
            }
            P::Filter { expr, inner } => {
                self.condition(expr);
                self.pattern(inner, false);
                is_joined
            }
            P::Extend {
                inner, expression, ..
            } => {
                self.expression(expression);
                self.pattern(inner, false);
                true
            }
            P::OrderBy { inner, expression } => {
                for OrderExpression::Asc(key) | OrderExpression::Desc(key) in &mut *expression {
                    self.expression(key);
                }
                expression.insert(0, OrderExpression::Asc(call()));
                self.pattern(inner, false);
                false
            }
            P::Group {
                inner, aggregates, ..
            } => {
                for (_, aggregate) in aggregates {
                    if let AggregateExpression::FunctionCall { expr, .. } = aggregate {
                        self.expression(expr);
                    }
                }
                self.pattern(inner, false);
                false
            }
            P::Project { inner, .. }
            | P::Distinct { inner }
            | P::Reduced { inner }
            | P::Slice { inner, .. } => {
                self.pattern(inner, false);
                is_joined
            }
        };
        if needs_one {
            // A filter would be pushed down to the leaves. No query can spell this variable.
            self.count += 1;
            *pattern = P::Extend {
                inner: Box::new(take(pattern)),
                variable: Variable::new_unchecked(format!("checkpoint-{}", self.count)),
                expression: call(),
            };
        }
    }

    /// A condition may reject every row before any reaches a checkpoint, so it gets its own. The
    /// parts of a conjunction stay apart, for the optimizer to move.
    fn condition(&mut self, condition: &mut Expression) {
        if let Expression::And(a, b) = condition {
            self.condition(a);
            return self.condition(b);
        }
        self.expression(condition);
        let own = std::mem::replace(condition, call());
        *condition = Expression::Coalesce(vec![call(), own]);
    }

    fn expression(&mut self, expression: &mut Expression) {
        match expression {
            Expression::Exists(pattern) => self.pattern(pattern, false),
            _ => for_each_operand(expression, |it| self.expression(it)),
        }
    }
}
