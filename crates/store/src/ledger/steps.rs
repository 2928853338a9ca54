//! Changes to the loaded graphs that must happen together with a change to assets.
//!
//! The ledger holds no copy of a loaded graph, so the steps are kept there until the graph has
//! taken them. Taking them all a second time changes nothing.

use oxigraph::model::{GraphName, NamedNode, Quad};
use oxigraph::store::{Store, Transaction};
use redb::{ReadableTable, WriteTransaction};
use xmpgraph_asset::error::{Error, Result};

use super::{STEPS, Snapshot};

/// One change to a loaded graph.
#[derive(Debug, PartialEq)]
pub(crate) enum Step {
    Insert(Quad),
    Remove(Quad),
    Create(NamedNode),
    Clear(NamedNode),
    Drop(NamedNode),
}

impl Step {
    /// The graph that it is in, unless that is the default one.
    pub(crate) fn name(&self) -> Option<&NamedNode> {
        match self {
            Self::Create(name) | Self::Clear(name) | Self::Drop(name) => Some(name),
            Self::Insert(quad) | Self::Remove(quad) => match &quad.graph_name {
                GraphName::NamedNode(name) => Some(name),
                _ => None,
            },
        }
    }

    pub(crate) fn take(&self, transaction: &mut Transaction<'_>) -> Result<()> {
        match self {
            Self::Insert(quad) => transaction.insert(quad),
            Self::Remove(quad) => transaction.remove(quad),
            Self::Create(name) => transaction.insert_named_graph(name),
            Self::Clear(name) => transaction.clear_graph(name)?,
            Self::Drop(name) => transaction.remove_named_graph(name)?,
        }
        Ok(())
    }

    fn encode(&self) -> String {
        match self {
            Self::Insert(quad) => format!("insert {quad}"),
            Self::Remove(quad) => format!("remove {quad}"),
            Self::Create(name) => format!("create {name}"),
            Self::Clear(name) => format!("clear {name}"),
            Self::Drop(name) => format!("drop {name}"),
        }
    }

    fn decode(line: &str) -> Result<Self> {
        let step = match line.split_once(' ') {
            Some(("insert", quad)) => quad.parse().map(Self::Insert),
            Some(("remove", quad)) => quad.parse().map(Self::Remove),
            Some(("create", name)) => name.parse().map(Self::Create),
            Some(("clear", name)) => name.parse().map(Self::Clear),
            Some(("drop", name)) => name.parse().map(Self::Drop),
            _ => return Err(Error::storage(format!("unknown step {line:?}"))),
        };
        step.map_err(Error::storage)
    }
}

/// Keeps the steps until the dirty marks are cleared.
pub(crate) fn keep(tables: &WriteTransaction, steps: &[Step]) -> Result<()> {
    let mut table = tables.open_table(STEPS)?;
    for (number, step) in (0..).zip(steps) {
        table.insert(number, &*step.encode())?;
    }
    Ok(())
}

/// Takes the kept steps, which a kill may have come before.
pub(crate) fn retake(snapshot: &Snapshot, store: &Store) -> Result<()> {
    let mut transaction = store.start_transaction()?;
    for row in snapshot.table(STEPS)?.iter()? {
        Step::decode(row?.1.value())?.take(&mut transaction)?;
    }
    Ok(transaction.commit()?)
}

#[cfg(test)]
mod tests {
    use oxigraph::model::{BlankNode, Literal};

    use super::*;

    #[test]
    fn every_step_reads_back() {
        let name = NamedNode::new_unchecked("urn:example:é");
        let text = Literal::new_language_tagged_literal_unchecked("a \"b\"\n\u{1}\\", "de-ch");
        let quad = Quad::new(BlankNode::default(), name.clone(), text, name.clone());
        for step in [
            Step::Insert(quad.clone()),
            Step::Remove(quad),
            Step::Create(name.clone()),
            Step::Clear(name.clone()),
            Step::Drop(name),
        ] {
            assert_eq!(Step::decode(&step.encode()).unwrap(), step);
        }
    }
}
