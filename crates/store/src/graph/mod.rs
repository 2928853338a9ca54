//! Bringing Oxigraph's quads into line with the assets.

pub(crate) mod loader;

use foldhash::HashSet;
use oxigraph::model::{GraphNameRef, NamedNode, NamedOrBlankNode, NamedOrBlankNodeRef, Quad, Term};
use oxigraph::store::{QuadIter, Store, Transaction};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::parallel;
use xmpgraph_convert::view::Mapping;

use self::loader::Loader;
use crate::ledger::Snapshot;
use crate::ledger::record::Record;
use crate::ledger::steps::Step;

/// What is to become of an asset's quads.
pub(crate) enum Target {
    /// The graph has none of them yet.
    New(Vec<Quad>),
    /// The graph is known to have the old ones.
    Changed(Difference),
    /// The graph is asked what it has. With no quads, the asset is gone.
    Replace(NamedNode, Vec<Quad>),
}

#[derive(Default)]
pub(crate) struct Difference {
    gone: Vec<Quad>,
    added: Vec<Quad>,
    dropped_graph: Option<NamedNode>,
}

impl Difference {
    pub(crate) fn between(old: Vec<Quad>, mut new: Vec<Quad>) -> Self {
        let mut gone: HashSet<_> = old.into_iter().collect();
        new.retain(|quad| !gone.remove(quad));
        new.shrink_to_fit();
        Self {
            gone: gone.into_iter().collect(),
            added: new,
            dropped_graph: None,
        }
    }

    pub(crate) fn size(&self) -> usize {
        self.gone.len() + self.added.len()
    }

    fn read(store: &Store, iri: NamedNode, new: Vec<Quad>, exact: bool) -> Result<Self> {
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

    fn apply(self, transaction: &mut Transaction<'_>) -> Result<()> {
        self.gone.iter().for_each(|quad| transaction.remove(quad));
        transaction.extend(&self.added);
        Ok(self
            .dropped_graph
            .map_or(Ok(()), |graph| transaction.remove_named_graph(&graph))?)
    }
}

/// Gives each asset its quads, those of new assets through the loader. Readers see each asset
/// wholly old or wholly new.
pub(crate) fn synchronize(
    loader: &mut Loader<'_>,
    targets: Vec<Target>,
    exact: bool,
) -> Result<()> {
    let (store, mut differences, mut replaced) = (loader.store(), Vec::new(), Vec::new());
    for target in targets {
        match target {
            Target::New(quads) => loader.add(quads)?,
            Target::Changed(difference) => differences.push(difference),
            Target::Replace(iri, quads) => replaced.push((iri, quads)),
        }
    }
    if differences.is_empty() && replaced.is_empty() {
        return Ok(());
    }
    let mut transaction = store.start_transaction()?;
    differences
        .into_iter()
        .try_for_each(|it| it.apply(&mut transaction))?;
    let read = |(iri, quads)| Difference::read(store, iri, quads, exact);
    parallel::map(replaced.into_iter(), read, |it| it?.apply(&mut transaction))?;
    Ok(transaction.commit()?)
}

/// Takes assets from the pending edits that `old` has to those of their new records, and takes
/// steps in the loaded graphs, all in one transaction. Only what differs stays in memory.
pub(crate) fn amend(
    store: &Store,
    old: &Snapshot,
    records: Vec<(NamedNode, Record)>,
    steps: &[Step],
    mapping: &Mapping,
) -> Result<()> {
    let mut transaction = store.start_transaction()?;
    // Mapping the old packet again is quicker than reading its quads.
    let differ = |(iri, record): (NamedNode, Record)| -> Result<Difference> {
        let was = old.record(iri.as_str())?.map(|it| it.asset(iri.clone()));
        let (was, asset) = (was.transpose()?, record.asset(iri)?);
        if was.as_ref().is_some_and(|was| was.packet == asset.packet) {
            return Ok(Default::default());
        }
        let old = was.map(|was| mapping.quads(&was)).unwrap_or_default();
        Ok(Difference::between(old, mapping.quads(&asset)))
    };
    parallel::map(records.into_iter(), differ, |it| {
        it?.apply(&mut transaction)
    })?;
    steps.iter().try_for_each(|it| it.take(&mut transaction))?;
    Ok(transaction.commit()?)
}

/// A subject's quads in the default graph, with those of the blank nodes that they lead to.
pub(crate) fn described(store: &Store, subject: NamedOrBlankNode) -> Result<Vec<Quad>> {
    let graph = Some(GraphNameRef::DefaultGraph);
    reachable(subject, |it| {
        store.quads_for_pattern(Some(it), None, None, graph)
    })
}

/// The quads that `quads_of` gives for a subject, and for each blank node that they lead to.
pub(crate) fn reachable<'a>(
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

/// Makes what was committed survive a power cut.
#[cfg(feature = "rocksdb")]
pub(crate) fn flush(store: &Store) -> Result<()> {
    Ok(store.flush()?)
}

#[cfg(not(feature = "rocksdb"))]
pub(crate) fn flush(_: &Store) -> Result<()> {
    Ok(())
}

/// Merges the table files, so that each look-up reads one.
#[cfg(feature = "rocksdb")]
pub(crate) fn optimize(store: &Store) -> Result<()> {
    Ok(store.optimize()?)
}

#[cfg(not(feature = "rocksdb"))]
pub(crate) fn optimize(_: &Store) -> Result<()> {
    Ok(())
}

#[cfg(feature = "rocksdb")]
pub(crate) fn open(path: &std::path::Path, writable: bool) -> Result<Store> {
    Ok(if writable {
        Store::open(path)?
    } else {
        Store::open_read_only(path)?
    })
}

#[cfg(not(feature = "rocksdb"))]
pub(crate) fn open(_: &std::path::Path, _: bool) -> Result<Store> {
    Err(crate::folder::no_rocksdb())
}
