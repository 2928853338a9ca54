//! The loaded graphs, each kept as the steps that make it from nothing.
//!
//! A `load` is one step for each triple, and an update adds its own steps after them. Taking the
//! steps again gives what Oxigraph made of them, for which `4` and `04` are one integer.

use oxigraph::model::{BlankNode, GraphName, Literal, NamedNode, NamedOrBlankNode, Quad, Term};
use redb::{ReadableTable, Table, WriteTransaction};
use serde::{Deserialize, Serialize};
use xmpgraph_asset::error::Result;

use super::encoding::{decode, encode};
use super::fault::{Fault, Outcome};
use super::tables::{self, GRAPH_STEPS, GRAPHS, META, SEQUENCE};
use super::{Ledger, Sequence, Snapshot};

/// The most triples in one stored value.
const CHUNK: usize = 4096;

/// One change to a loaded graph. Taking a list of steps a second time changes nothing.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Insert(Quad),
    Remove(Quad),
    Create(NamedNode),
    Clear(NamedNode),
    Drop(NamedNode),
}

impl Step {
    /// The graph that it is in, unless that is the default one.
    pub fn name(&self) -> Option<&NamedNode> {
        match self {
            Self::Create(name) | Self::Clear(name) | Self::Drop(name) => Some(name),
            Self::Insert(quad) | Self::Remove(quad) => match &quad.graph_name {
                GraphName::NamedNode(name) => Some(name),
                _ => None,
            },
        }
    }
}

/// An insertion or a removal as it is stored.
#[derive(Serialize, Deserialize)]
struct StoredStep {
    is_insertion: bool,
    subject: StoredTerm,
    predicate: String,
    object: StoredTerm,
}

#[derive(Serialize, Deserialize)]
enum StoredTerm {
    Iri(String),
    Blank(String),
    Typed { value: String, datatype: String },
    Tagged { value: String, language: String },
}

impl StoredTerm {
    fn new(term: Term) -> Self {
        match term {
            Term::NamedNode(iri) => Self::Iri(iri.into_string()),
            Term::BlankNode(node) => Self::Blank(node.into_string()),
            Term::Literal(literal) => match (literal.value().to_owned(), literal.language()) {
                (value, Some(language)) => Self::Tagged {
                    value,
                    language: language.to_owned(),
                },
                (value, None) => Self::Typed {
                    value,
                    datatype: literal.datatype().as_str().to_owned(),
                },
            },
        }
    }

    fn into_term(self) -> Term {
        match self {
            Self::Iri(iri) => NamedNode::new_unchecked(iri).into(),
            Self::Blank(label) => BlankNode::new_unchecked(label).into(),
            Self::Typed { value, datatype } => {
                Literal::new_typed_literal(value, NamedNode::new_unchecked(datatype)).into()
            }
            Self::Tagged { value, language } => {
                Literal::new_language_tagged_literal_unchecked(value, language).into()
            }
        }
    }
}

impl StoredStep {
    fn new(is_insertion: bool, quad: Quad) -> Self {
        Self {
            is_insertion,
            subject: StoredTerm::new(quad.subject.into()),
            predicate: quad.predicate.into_string(),
            object: StoredTerm::new(quad.object),
        }
    }

    fn into_step(self, graph: &NamedNode) -> Outcome<Step> {
        let subject = NamedOrBlankNode::try_from(self.subject.into_term());
        let quad = Quad::new(
            subject.map_err(Fault::damaged)?,
            NamedNode::new_unchecked(self.predicate),
            self.object.into_term(),
            graph.clone(),
        );
        Ok(match self.is_insertion {
            true => Step::Insert(quad),
            false => Step::Remove(quad),
        })
    }
}

/// The stored steps of one graph, while a transaction adds to them.
struct StepLog<'a, 't> {
    table: &'a mut Table<'t, (&'static str, u64), &'static [u8]>,
    graph: &'a str,
    chunk: Vec<StoredStep>,
}

impl StepLog<'_, '_> {
    fn push(&mut self, is_insertion: bool, quad: Quad) -> Outcome<()> {
        self.chunk.push(StoredStep::new(is_insertion, quad));
        if self.chunk.len() >= CHUNK {
            self.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Outcome<()> {
        if !self.chunk.is_empty() {
            let last = self.table.range(chunks_of(self.graph))?.next_back();
            let number = last.transpose()?.map_or(0, |(key, _)| key.value().1 + 1);
            let bytes = encode(&std::mem::take(&mut self.chunk))?;
            self.table.insert((self.graph, number), &*bytes)?;
        }
        Ok(())
    }

    fn clear(&mut self) -> Outcome<()> {
        self.chunk.clear();
        Ok(self.table.retain_in(chunks_of(self.graph), |_, _| false)?)
    }
}

fn chunks_of(graph: &str) -> std::ops::RangeInclusive<(&str, u64)> {
    (graph, 0)..=(graph, u64::MAX)
}

/// Stores the steps of the commit with this number.
pub(super) fn append(
    transaction: &WriteTransaction,
    steps: &[Step],
    sequence: Sequence,
) -> Outcome<()> {
    let mut by_graph = std::collections::BTreeMap::<&str, Vec<&Step>>::new();
    for (name, step) in steps.iter().filter_map(|it| Some((it.name()?, it))) {
        by_graph.entry(name.as_str()).or_default().push(step);
    }
    for (graph, steps) in by_graph {
        let table = &mut transaction.open_table(GRAPH_STEPS)?;
        let chunk = Vec::new();
        let mut log = StepLog {
            table,
            graph,
            chunk,
        };
        for step in &steps {
            match step {
                Step::Insert(quad) => log.push(true, quad.clone())?,
                Step::Remove(quad) => log.push(false, quad.clone())?,
                Step::Clear(_) | Step::Drop(_) => log.clear()?,
                Step::Create(_) => {}
            }
        }
        log.flush()?;
        let exists = !matches!(steps.last(), Some(Step::Drop(_)));
        let mut graphs = transaction.open_table(GRAPHS)?;
        graphs.insert(graph, (sequence, exists))?;
    }
    Ok(())
}

impl Snapshot {
    /// The names of the loaded graphs, in order.
    pub fn loaded_graphs(&self) -> Result<Vec<NamedNode>> {
        self.read(|transaction| {
            let mut names = Vec::new();
            for row in transaction.open_table(GRAPHS)?.iter()? {
                let (name, row) = row?;
                let (_, exists) = row.value();
                names.extend(exists.then(|| NamedNode::new_unchecked(name.value())));
            }
            Ok(names)
        })
    }

    /// Visits the insertions and removals that make a loaded graph from an empty one.
    pub fn steps(
        &self,
        graph: &NamedNode,
        mut visit: impl FnMut(Step) -> Result<()>,
    ) -> Result<()> {
        self.read(|transaction| {
            let table = transaction.open_table(GRAPH_STEPS)?;
            for row in table.range(chunks_of(graph.as_str()))? {
                for step in decode::<Vec<StoredStep>>(row?.1.value())? {
                    match step.into_step(graph)? {
                        Step::Insert(quad)
                            if (self.omissions.iter())
                                .any(|it| it.has_predicate(quad.predicate.as_str())) => {}
                        step => visit(step)?,
                    }
                }
            }
            Ok(())
        })
    }
}

impl Ledger {
    /// Replaces a loaded graph's steps with one insertion for each of the quads that Oxigraph has
    /// for it. That changes nothing for the derived indexes, so it is no commit.
    pub fn restate_graph(
        &self,
        name: &NamedNode,
        quads: impl Iterator<Item = Result<Quad>>,
    ) -> Result<()> {
        self.write(|transaction| {
            let table = &mut transaction.open_table(GRAPH_STEPS)?;
            let (graph, chunk) = (name.as_str(), Vec::new());
            let mut log = StepLog {
                table,
                graph,
                chunk,
            };
            log.clear()?;
            for quad in quads {
                log.push(true, quad?)?;
            }
            let sequence = tables::number(&transaction.open_table(META)?, SEQUENCE)?;
            let mut graphs = transaction.open_table(GRAPHS)?;
            graphs.insert(graph, (sequence.unwrap_or(0), true))?;
            log.flush()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ledger::Commit;

    #[test]
    fn steps_read_back_from_the_last_clear_on_and_count_as_changes() {
        let name = NamedNode::new_unchecked("urn:example:é");
        let text = Literal::new_language_tagged_literal_unchecked("a \"b\"\n\u{1}\\", "de-ch");
        let quad =
            |object: Term| Quad::new(BlankNode::default(), name.clone(), object, name.clone());
        let mut kept: Vec<_> = (0..=CHUNK as u64)
            .map(|n| Step::Insert(quad(Literal::from(n).into())))
            .collect();
        kept.push(Step::Remove(quad(text.into())));
        let cleared = [
            Step::Insert(quad(name.clone().into())),
            Step::Clear(name.clone()),
        ];
        let ledger = Ledger::in_memory().unwrap();
        let commit = |steps| {
            let commit = Commit {
                steps,
                ..Commit::default()
            };
            ledger.commit(&commit).unwrap().sequence
        };
        assert_eq!((commit(&cleared), commit(&kept), commit(&[])), (1, 2, 2));
        let (snapshot, mut read) = (ledger.snapshot().unwrap(), Vec::new());
        let keep = |step| {
            read.push(step);
            Ok(())
        };
        snapshot.steps(&name, keep).unwrap();
        assert_eq!(read, kept);
        let changed = |cursor| snapshot.changes_since(cursor).unwrap().loaded_graphs;
        assert_eq!((changed(1), changed(2)), (vec![name.clone()], vec![]));

        let dropped = [Step::Drop(name)];
        commit(&dropped);
        assert!(
            ledger
                .snapshot()
                .unwrap()
                .loaded_graphs()
                .unwrap()
                .is_empty()
        );
    }
}
