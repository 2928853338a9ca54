//! The changes that bring Oxigraph's quads into line with the ledger.

use foldhash::HashSet;
use oxigraph::model::{GraphNameRef, NamedNode, NamedOrBlankNode, NamedOrBlankNodeRef, Quad, Term};
use oxigraph::store::{QuadIter, Store, Transaction};
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::Result;
use xmpgraph_convert::view::Mapping;

use crate::ledger::Step;

/// What is to become of an asset's quads.
pub enum Target {
    /// The graph has none of them yet.
    New(Vec<Quad>),
    /// The graph is known to have the old ones.
    Changed(Difference),
    /// The graph is asked what it has. With no quads, the asset is gone.
    Replace(NamedNode, Vec<Quad>),
}

impl Target {
    /// `old` is the asset that the graph has under this IRI, if that is known.
    pub fn new(iri: &NamedNode, quads: Vec<Quad>, old: Option<&Asset>, mapping: &Mapping) -> Self {
        match old {
            None => Self::Replace(iri.clone(), quads),
            Some(old) => Self::Changed(Difference::between(mapping.quads(old), quads)),
        }
    }

    pub fn removal(iri: NamedNode) -> Self {
        Self::Replace(iri, Vec::new())
    }

    /// Notes that the graph has nothing of the asset.
    pub fn mark_new(&mut self) {
        if let Self::Replace(_, quads) = self {
            *self = Self::New(std::mem::take(quads));
        }
    }

    /// How many quads it holds.
    pub fn size(&self) -> usize {
        match self {
            Self::New(quads) | Self::Replace(_, quads) => quads.len(),
            Self::Changed(difference) => difference.gone.len() + difference.added.len(),
        }
    }
}

/// The quads to remove from the graph, and to add, for one asset.
#[derive(Default)]
pub struct Difference {
    gone: Vec<Quad>,
    added: Vec<Quad>,
    dropped_graph: Option<NamedNode>,
}

impl Difference {
    pub(super) fn between(old: Vec<Quad>, mut new: Vec<Quad>) -> Self {
        let mut gone: HashSet<_> = old.into_iter().collect();
        new.retain(|quad| !gone.remove(quad));
        new.shrink_to_fit();
        Self {
            gone: gone.into_iter().collect(),
            added: new,
            dropped_graph: None,
        }
    }

    /// Compares the new quads with those that the graph has.
    pub(super) fn read(store: &Store, iri: NamedNode, new: Vec<Quad>, exact: bool) -> Result<Self> {
        let mut old = described(store, iri.clone().into())?;
        if exact && !new.is_empty() {
            for quad in store.quads_for_pattern(None, None, None, Some(iri.as_ref().into())) {
                old.push(quad?);
            }
        }
        let dropped_graph = (exact && new.is_empty()).then_some(iri);
        Ok(Self {
            dropped_graph,
            ..Self::between(old, new)
        })
    }

    pub(super) fn apply(self, transaction: &mut Transaction<'_>) -> Result<()> {
        self.gone.iter().for_each(|quad| transaction.remove(quad));
        transaction.extend(&self.added);
        Ok(self
            .dropped_graph
            .map_or(Ok(()), |graph| transaction.remove_named_graph(&graph))?)
    }
}

pub fn take_step(transaction: &mut Transaction<'_>, step: &Step) -> Result<()> {
    match step {
        Step::Insert(quad) => transaction.insert(quad),
        Step::Remove(quad) => transaction.remove(quad),
        Step::Create(name) => transaction.insert_named_graph(name),
        Step::Clear(name) => transaction.clear_graph(name)?,
        Step::Drop(name) => transaction.remove_named_graph(name)?,
    }
    Ok(())
}

/// A subject's quads in the default graph, with those of the blank nodes that they lead to.
pub fn described(store: &Store, subject: NamedOrBlankNode) -> Result<Vec<Quad>> {
    let graph = Some(GraphNameRef::DefaultGraph);
    reachable(subject, |it| {
        store.quads_for_pattern(Some(it), None, None, graph)
    })
}

/// The quads that `quads_of` gives for a subject, and for each blank node that they lead to.
pub fn reachable<'a>(
    subject: NamedOrBlankNode,
    quads_of: impl Fn(NamedOrBlankNodeRef<'_>) -> QuadIter<'a>,
) -> Result<Vec<Quad>> {
    let (mut quads, mut seen) = (Vec::new(), HashSet::default());
    let mut open = vec![subject];
    while let Some(subject) = open.pop() {
        for quad in quads_of(subject.as_ref()) {
            let quad = quad?;
            if let Term::BlankNode(node) = &quad.object
                && seen.insert(node.clone())
            {
                open.push(node.clone().into());
            }
            quads.push(quad);
        }
    }
    Ok(quads)
}
