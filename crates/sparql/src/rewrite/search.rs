//! `?asset xg:matches "words"`, which no store holds as triples.

use std::mem::take;

use oxigraph::model::vocab::rdf;
use oxigraph::model::{BlankNode, Literal, NamedNode, Variable};
use spargebra::algebra::{Expression, Function, GraphPattern, PropertyPathExpression};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern, TriplePattern};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_rdf::vocab::xg;

use super::{Rewriter, walk};
use crate::filter::compare;
use crate::filter::predicate::{self, Predicate};

const NOT_CONSTANT: &str = "xg:matches needs its words in the query: as a text in quotes, as a \
    parameter, or in a variable that only VALUES or BIND gives such texts";
const IN_PATH: &str = "xg:matches cannot be a part of a property path; give it a triple of its own";

/// Whether a triple pattern is a search.
fn is_search(triple: &TriplePattern) -> bool {
    matches!(&triple.predicate, NamedNodePattern::NamedNode(it) if *it == xg::MATCHES)
}

/// Replaces each search with what `replacement` gives for a variable and some folded words. That
/// pattern must bind the variable once to each asset that has all the words.
///
/// Inside `EXISTS` and `LATERAL`, which run once for each row, a search looks at that row's asset in
/// the graph instead.
pub fn replace_searches(
    pattern: &mut GraphPattern,
    replacement: impl FnMut(&Variable, &[String]) -> Result<GraphPattern>,
) -> Result<()> {
    let mut survey = Survey::default();
    walk(pattern, &mut survey);
    if survey.is_in_path {
        return Err(Error::refused(IN_PATH));
    }
    if !survey.has_search {
        return Ok(());
    }
    let mut pass = Replacer {
        survey,
        replacement,
        made_variables: 0,
        is_repeated: true,
        outcome: Ok(()),
    };
    walk(pattern, &mut Repeated(&mut pass));
    pass.is_repeated = false;
    walk(pattern, &mut pass);
    pass.outcome
}

/// Replaces each search with patterns that scan the graph. They define what a search means.
pub fn scan_for_searches(pattern: &mut GraphPattern) -> Result<()> {
    replace_searches(pattern, |asset, words| Ok(scan(asset, words)))
}

fn scan(asset: &Variable, words: &[String]) -> GraphPattern {
    let [text, path] = ["xg__text", "xg__path"].map(Variable::new_unchecked);
    let triple = |predicate: NamedNode, object: TermPattern| GraphPattern::Bgp {
        patterns: vec![TriplePattern {
            subject: asset.clone().into(),
            predicate: predicate.into(),
            object,
        }],
    };
    let texts = Predicate::searched().map(|it| match it {
        predicate::PATH => {
            let arguments = [
                path.clone().into(),
                Literal::from("[^/]*/").into(),
                Literal::from("").into(),
            ];
            GraphPattern::Extend {
                inner: Box::new(triple(xg::PATH.into(), path.clone().into())),
                variable: text.clone(),
                expression: Expression::FunctionCall(Function::Replace, arguments.into()),
            }
        }
        _ => triple(NamedNode::new_unchecked(it.iri), text.clone().into()),
    });
    let texts = union(texts);
    let having = words.iter().map(|word| {
        let folded =
            Expression::FunctionCall(Function::Custom(xg::FOLD.into()), vec![text.clone().into()]);
        let filter = GraphPattern::Filter {
            expr: Expression::FunctionCall(
                Function::Contains,
                vec![folded, Literal::from(&**word).into()],
            ),
            inner: Box::new(texts.clone()),
        };
        GraphPattern::Distinct {
            inner: Box::new(GraphPattern::Project {
                inner: Box::new(filter),
                variables: vec![asset.clone()],
            }),
        }
    });
    let is_asset = triple(rdf::TYPE.into(), xg::ASSET.into_owned().into());
    having.chain([is_asset]).fold(GraphPattern::default(), join)
}

fn join(left: GraphPattern, right: GraphPattern) -> GraphPattern {
    match (left, right) {
        (GraphPattern::Bgp { patterns }, other) | (other, GraphPattern::Bgp { patterns })
            if patterns.is_empty() =>
        {
            other
        }
        (left, right) => GraphPattern::Join {
            left: Box::new(left),
            right: Box::new(right),
        },
    }
}

fn union(patterns: impl IntoIterator<Item = GraphPattern>) -> GraphPattern {
    let union = patterns
        .into_iter()
        .reduce(|left, right| GraphPattern::Union {
            left: Box::new(left),
            right: Box::new(right),
        });
    union.unwrap_or(GraphPattern::Values {
        variables: Vec::new(),
        bindings: Vec::new(),
    })
}

/// What must be known of the whole query before a search is replaced.
#[derive(Default)]
struct Survey {
    has_search: bool,
    is_in_path: bool,
    /// The blank nodes that are subjects of searches.
    subjects: Vec<BlankNode>,
    /// What gives variables their values: a literal, or else `None`.
    sources: Vec<(Variable, Option<Literal>)>,
}

impl Rewriter for Survey {
    fn pattern(&mut self, pattern: &mut GraphPattern) {
        match pattern {
            GraphPattern::Bgp { patterns } => {
                for triple in patterns {
                    match (is_search(triple), &triple.subject, &triple.object) {
                        (true, TermPattern::BlankNode(node), _) => self.subjects.push(node.clone()),
                        (false, _, TermPattern::Variable(it)) => {
                            self.sources.push((it.clone(), None))
                        }
                        _ => {}
                    }
                    self.has_search |= is_search(triple);
                }
            }
            GraphPattern::Path { path, object, .. } => {
                self.is_in_path |= has_search(path);
                if let TermPattern::Variable(it) = object {
                    self.sources.push((it.clone(), None));
                }
            }
            GraphPattern::Extend {
                variable,
                expression,
                ..
            } => {
                let literal = match expression {
                    Expression::Literal(it) => Some(it.clone()),
                    _ => None,
                };
                self.sources.push((variable.clone(), literal));
            }
            GraphPattern::Values {
                variables,
                bindings,
            } => {
                for (variable, value) in bindings.iter().flat_map(|row| variables.iter().zip(row)) {
                    match value {
                        Some(GroundTerm::Literal(it)) => {
                            self.sources.push((variable.clone(), Some(it.clone())))
                        }
                        None => self.sources.push((variable.clone(), None)),
                        Some(_) => {}
                    }
                }
            }
            _ => {}
        }
    }
}

fn has_search(path: &PropertyPathExpression) -> bool {
    use PropertyPathExpression as P;
    match path {
        P::NamedNode(predicate) => *predicate == xg::MATCHES,
        P::Reverse(it) | P::ZeroOrMore(it) | P::OneOrMore(it) | P::ZeroOrOne(it) => has_search(it),
        P::Sequence(a, b) | P::Alternative(a, b) => has_search(a) || has_search(b),
        P::NegatedPropertySet(_) => false,
    }
}

struct Replacer<F> {
    survey: Survey,
    replacement: F,
    made_variables: usize,
    is_repeated: bool,
    outcome: Result<()>,
}

/// Runs a pass on the patterns that are evaluated once for each row of another.
struct Repeated<'a, R>(&'a mut R);

impl<R: Rewriter> Rewriter for Repeated<'_, R> {
    fn pattern(&mut self, pattern: &mut GraphPattern) {
        if let GraphPattern::Lateral { right, .. } = pattern {
            walk(right, self.0);
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        if let Expression::Exists(pattern) = expression {
            walk(pattern, self.0);
        }
    }
}

impl<F: FnMut(&Variable, &[String]) -> Result<GraphPattern>> Replacer<F> {
    /// A blank node cannot join two groups, so one that is searched for becomes a variable.
    fn name(&self, term: &mut TermPattern) {
        if let TermPattern::BlankNode(node) = term
            && let Some(number) = self.survey.subjects.iter().position(|it| it == node)
        {
            *term = Variable::new_unchecked(format!("xg__blank{number}")).into();
        }
    }

    fn search(&mut self, triple: TriplePattern) -> Result<GraphPattern> {
        let (asset, wanted) = match triple.subject {
            TermPattern::Variable(variable) => (variable, None),
            TermPattern::NamedNode(iri) => {
                self.made_variables += 1;
                (
                    Variable::new_unchecked(format!("xg__asset{}", self.made_variables)),
                    Some(iri),
                )
            }
            _ => return Ok(union([])),
        };
        let mut found = |words: &Literal| match compare::words(words.value()) {
            words if self.is_repeated => Ok(scan(&asset, &words)),
            words => (self.replacement)(&asset, &words),
        };
        let pattern = match &triple.object {
            TermPattern::Literal(words) => found(words)?,
            TermPattern::Variable(variable) => {
                let sources = self.survey.sources.iter().filter(|it| it.0 == *variable);
                let texts: Option<Vec<_>> = sources.map(|it| it.1.as_ref()).collect();
                let mut texts = texts
                    .filter(|it| !it.is_empty())
                    .ok_or_else(|| Error::refused(NOT_CONSTANT))?;
                texts.sort_by_cached_key(ToString::to_string);
                texts.dedup();
                let branches = texts
                    .into_iter()
                    .map(|words| Ok(join(found(words)?, one_value(variable, words.clone()))));
                union(branches.collect::<Result<Vec<_>>>()?)
            }
            _ => return Err(Error::refused(NOT_CONSTANT)),
        };
        Ok(match wanted {
            Some(iri) => join(one_value(&asset, iri), pattern),
            None => pattern,
        })
    }
}

fn one_value(variable: &Variable, value: impl Into<GroundTerm>) -> GraphPattern {
    GraphPattern::Values {
        variables: vec![variable.clone()],
        bindings: vec![vec![Some(value.into())]],
    }
}

impl<F: FnMut(&Variable, &[String]) -> Result<GraphPattern>> Rewriter for Replacer<F> {
    fn pattern(&mut self, pattern: &mut GraphPattern) {
        match pattern {
            GraphPattern::Path {
                subject, object, ..
            } => [subject, object].into_iter().for_each(|it| self.name(it)),
            GraphPattern::Bgp { patterns } => {
                for triple in &mut *patterns {
                    self.name(&mut triple.subject);
                    self.name(&mut triple.object);
                }
                let searches: Vec<_> = patterns.extract_if(.., |it| is_search(it)).collect();
                for triple in searches {
                    match self.search(triple) {
                        Ok(found) => *pattern = join(found, take(pattern)),
                        Err(error) => self.outcome = Err(error),
                    }
                }
            }
            _ => {}
        }
    }
}
