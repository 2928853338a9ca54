//! Finding an asset's triples in the graph as the operations so far have left it.

use std::collections::BTreeSet;

use foldhash::HashSet;
use oxigraph::model::{
    BlankNode, GraphNameRef, NamedNode, NamedOrBlankNode, Quad, TermRef, Triple,
};
use oxigraph::store::Transaction;
use xmpgraph_asset::error::Result;
use xmpgraph_storage::graph::reachable;

/// A subject's triples in one graph, with those of the blank nodes that they lead to.
pub(super) fn described(
    transaction: &Transaction<'_>,
    subject: &NamedNode,
    graph: GraphNameRef<'_>,
) -> Result<Vec<Triple>> {
    let quads = reachable(subject.clone().into(), |it| {
        transaction.quads_for_pattern(Some(it), None, None, Some(graph))
    })?;
    Ok(quads.into_iter().map(Triple::from).collect())
}

/// A subject's own triples in one graph that have these predicates.
pub(super) fn stated(
    transaction: &Transaction<'_>,
    subject: &NamedNode,
    predicates: &BTreeSet<NamedNode>,
    graph: GraphNameRef<'_>,
) -> Result<Vec<Triple>> {
    let quads = predicates.iter().flat_map(|predicate| {
        transaction.quads_for_pattern(
            Some(subject.into()),
            Some(predicate.into()),
            None,
            Some(graph),
        )
    });
    quads.map(|quad| Ok(quad?.into())).collect()
}

/// The IRIs that lead to a blank node in one graph, through blank nodes alone.
pub(super) fn owners(
    transaction: &Transaction<'_>,
    node: &BlankNode,
    graph: GraphNameRef<'_>,
) -> Result<Vec<NamedNode>> {
    let (mut owners, mut seen) = (Vec::new(), HashSet::default());
    let mut open = vec![node.clone()];
    while let Some(node) = open.pop() {
        let object = Some(TermRef::from(&node));
        for quad in transaction.quads_for_pattern(None, None, object, Some(graph)) {
            match quad?.subject {
                NamedOrBlankNode::NamedNode(owner) => owners.push(owner),
                NamedOrBlankNode::BlankNode(parent) if seen.insert(parent.clone()) => {
                    open.push(parent);
                }
                NamedOrBlankNode::BlankNode(_) => {}
            }
        }
    }
    Ok(owners)
}

/// Replaces some quads with others, and leaves alone those that are among both.
pub(super) fn replace(
    transaction: &mut Transaction<'_>,
    old: impl Iterator<Item = Quad>,
    new: impl Iterator<Item = Quad>,
) {
    let mut gone: HashSet<_> = old.collect();
    let added: Vec<_> = new.filter(|quad| !gone.remove(quad)).collect();
    gone.iter().for_each(|quad| transaction.remove(quad));
    transaction.extend(&added);
}
