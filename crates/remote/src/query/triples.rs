//! CONSTRUCT and DESCRIBE, worked out from SELECTs.
//!
//! Stores differ in what DESCRIBE gives. And since no later request can name a blank node, a
//! structure's content must come in the same answer as the triple that mentions it.

use foldhash::{HashMap, HashSet};
use oxigraph::model::{BlankNode, NamedOrBlankNode, Term, Triple, Variable};
use spargebra::algebra::{Expression, Function, GraphPattern as P};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_sparql::text;

use super::session::{Scope, Session};
use crate::results::Row;

/// How many levels of structures are asked for, each time that the last answer had more below.
const DEPTHS: [usize; 8] = [1, 3, 5, 8, 16, 32, 64, 128];

/// Triples by their subject.
#[derive(Default)]
pub(super) struct Descriptions(HashMap<Term, Vec<Triple>>);

impl Descriptions {
    pub(super) fn insert(&mut self, triple: Triple) {
        self.0
            .entry(triple.subject.clone().into())
            .or_default()
            .push(triple);
    }

    /// The triples of these subjects and of the blank nodes that they lead to, and their levels.
    pub(super) fn closure(&self, subjects: impl IntoIterator<Item = Term>) -> (Vec<Triple>, usize) {
        let (mut triples, mut levels, mut seen) = (Vec::new(), 0, HashSet::default());
        let mut level: Vec<_> = subjects.into_iter().filter(|it| !it.is_literal()).collect();
        loop {
            level.retain(|subject| seen.insert(subject.clone()));
            if level.is_empty() {
                return (triples, levels);
            }
            let start = triples.len();
            triples.extend(
                level
                    .iter()
                    .filter_map(|it| self.0.get(it))
                    .flatten()
                    .cloned(),
            );
            let objects = triples[start..]
                .iter()
                .map(|triple: &Triple| &triple.object);
            level = objects.filter(|it| it.is_blank_node()).cloned().collect();
            levels += 1;
        }
    }
}

impl Session<'_> {
    /// The triples of a CONSTRUCT, as they arrive.
    pub(super) fn construct<'a>(
        &self,
        template: &'a [TriplePattern],
        pattern: &P,
        scope: Scope<'_>,
    ) -> Result<impl Iterator<Item = Result<Triple>> + use<'a>> {
        let (columns, mut count) = (text::columns(pattern), 0);
        Ok(self.select(pattern, scope)?.flat_map(move |row| match row {
            Ok(row) => fill(template, &columns, &row, &mut count)
                .into_iter()
                .map(Ok)
                .collect(),
            Err(fault) => vec![Err(fault.into())],
        }))
    }

    /// The triples of a CONSTRUCT, and the content of the structures that they only mention.
    pub(super) fn construct_whole(
        &self,
        template: &[TriplePattern],
        pattern: &P,
        scope: Scope<'_>,
    ) -> Result<(Vec<Triple>, Descriptions)> {
        let columns = text::columns(pattern);
        let is_object = |name: &&Variable| {
            template
                .iter()
                .any(|it| it.object == (*name).clone().into())
        };
        let objects: Vec<_> = columns.iter().filter(is_object).cloned().collect();
        for depth in [0].into_iter().chain(DEPTHS) {
            let (rows, found) = self.reach(pattern, &objects, true, depth, scope)?;
            let mut count = 0;
            let fill = |row| fill(template, &columns, row, &mut count);
            let triples: Vec<_> = rows.iter().flat_map(fill).collect();
            let described: HashSet<Term> =
                triples.iter().map(|it| it.subject.clone().into()).collect();
            let mentioned = triples.iter().map(|triple| &triple.object);
            let mentioned = mentioned.filter(|it| it.is_blank_node() && !described.contains(it));
            if found.closure(mentioned.cloned()).1 <= depth {
                return Ok((triples, found));
            }
        }
        Err(too_deep())
    }

    /// The triples of each resource in a pattern's solutions, with those of its structures.
    pub(super) fn describe(&self, pattern: &P, scope: Scope<'_>) -> Result<Vec<Triple>> {
        for depth in DEPTHS {
            let (rows, found) =
                self.reach(pattern, &text::columns(pattern), false, depth, scope)?;
            let (triples, levels) = found.closure(rows.into_iter().flatten().flatten());
            if levels <= depth {
                return Ok(triples);
            }
        }
        Err(too_deep())
    }

    /// A pattern's solutions, and `depth` levels of triples below the values of some variables.
    fn reach(
        &self,
        pattern: &P,
        starts: &[Variable],
        only_blank: bool,
        depth: usize,
        scope: Scope<'_>,
    ) -> Result<(Vec<Row>, Descriptions)> {
        let mut whole = pattern.clone();
        let mut variables = text::columns(pattern);
        let width = variables.len();
        if depth > 0 {
            for (start, steps) in starts
                .iter()
                .flat_map(|it| (0..depth).map(move |n| (it, n)))
            {
                whole = P::Union {
                    left: whole.into(),
                    right: level(pattern, start, steps, only_blank).into(),
                };
            }
            variables.extend([name("s", 0), name("p", 0), name("o", 0)]);
            whole = P::Project {
                inner: whole.into(),
                variables,
            };
        }
        let (mut rows, mut found, mut seen) =
            (Vec::new(), Descriptions::default(), HashSet::default());
        for row in self.select(&whole, scope)? {
            let mut row = row?;
            match triple(row.split_off(width)) {
                Some(triple) if seen.insert(triple.clone()) => found.insert(triple),
                Some(_) => {}
                None => rows.push(row),
            }
        }
        Ok((rows, found))
    }
}

fn too_deep() -> Error {
    Error::refused("the results have structures that nest too deeply to be fetched")
}

fn name(role: &str, step: usize) -> Variable {
    Variable::new_unchecked(format!("xg__{role}{step}"))
}

/// The triples that are `steps` blank nodes away from the values of `start`.
fn level(pattern: &P, start: &Variable, steps: usize, only_blank: bool) -> P {
    let values = P::Extend {
        inner: pattern.clone().into(),
        variable: name("s", steps),
        expression: start.clone().into(),
    };
    let is_blank =
        |variable: Variable| Expression::FunctionCall(Function::IsBlank, vec![variable.into()]);
    // An unbound start would match every subject.
    let condition = if only_blank {
        is_blank(start.clone())
    } else {
        Expression::Bound(start.clone())
    };
    let values = P::Project {
        inner: P::Filter {
            expr: condition,
            inner: values.into(),
        }
        .into(),
        variables: vec![name("s", steps)],
    };
    let links = (0..=steps).rev().map(|step| TriplePattern {
        subject: name("s", step).into(),
        predicate: name("p", step).into(),
        object: step
            .checked_sub(1)
            .map_or(name("o", 0), |next| name("s", next))
            .into(),
    });
    let chain = P::Join {
        left: P::Distinct {
            inner: values.into(),
        }
        .into(),
        right: P::Bgp {
            patterns: links.collect(),
        }
        .into(),
    };
    let conditions = (0..steps).map(|step| is_blank(name("s", step)));
    match conditions.reduce(|a, b| Expression::And(a.into(), b.into())) {
        Some(expr) => P::Filter {
            expr,
            inner: chain.into(),
        },
        None => chain,
    }
}

/// Three values as a triple, if they make one.
pub(super) fn triple(values: Row) -> Option<Triple> {
    let [subject, Some(Term::NamedNode(predicate)), object] = <[_; 3]>::try_from(values).ok()?
    else {
        return None;
    };
    Some(Triple::new(
        NamedOrBlankNode::try_from(subject?).ok()?,
        predicate,
        object?,
    ))
}

/// SPARQL 1.1 Query 16.2: a template's triples for one solution. `count` numbers new blank nodes.
fn fill(
    template: &[TriplePattern],
    columns: &[Variable],
    row: &Row,
    count: &mut u64,
) -> Vec<Triple> {
    let value = |name: &Variable| row.get(columns.iter().position(|it| it == name)?)?.clone();
    let mut made: HashMap<BlankNode, BlankNode> = HashMap::default();
    let mut term = |pattern: &TermPattern| match pattern {
        TermPattern::NamedNode(iri) => Some(iri.clone().into()),
        TermPattern::Literal(literal) => Some(literal.clone().into()),
        TermPattern::Variable(name) => value(name),
        TermPattern::BlankNode(label) => {
            let node = made.entry(label.clone()).or_insert_with(|| {
                *count += 1;
                BlankNode::new_unchecked(format!("made{count}"))
            });
            Some(node.clone().into())
        }
    };
    let triples = template.iter().filter_map(|pattern| {
        let predicate = match &pattern.predicate {
            NamedNodePattern::NamedNode(iri) => Some(iri.clone().into()),
            NamedNodePattern::Variable(name) => value(name),
        };
        triple(vec![
            term(&pattern.subject),
            predicate,
            term(&pattern.object),
        ])
    });
    triples.collect()
}
