//! Making the graph anew from the ledger.

use std::sync::Arc;

use oxigraph::store::Store;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::parallel;

use super::{Catalog, State};
use crate::graph::loader::Loader;
use crate::ledger::record::Record;
use crate::ledger::settings::Settings;
use crate::{graph, ledger};

impl Catalog {
    /// Builds the next generation of the graph under these settings, with the loaded graphs of
    /// `old`, and switches to it. Until the switch, a kill leaves the catalog as it was.
    pub(crate) fn rebuild(&self, mut settings: Settings, old: Option<Store>) -> Result<()> {
        if let Some((folder, _)) = &self.disk {
            folder.sweep(settings.generation)?;
        }
        settings.generation += 1;
        let store = match &self.disk {
            Some((folder, _)) => graph::open(&folder.graph(settings.generation), true)?,
            None => Store::new()?,
        };
        let mapping = Arc::new(settings.mapping()?);
        let mut loader = Loader::new(&store, self.disk.is_some());
        let snapshot = self.ledger.snapshot()?;
        let quads = |row: Result<_>| {
            let (iri, record): (_, Vec<u8>) = row?;
            Ok(mapping.quads(&Record::decode(&record)?.asset(iri)?))
        };
        parallel::map(snapshot.records()?, quads, |quads: Result<_>| {
            loader.add(quads?)
        })?;
        if let Some(old) = old {
            for name in self.graphs()? {
                store.insert_named_graph(&name)?;
                for quad in old.quads_for_pattern(None, None, None, Some(name.as_ref().into())) {
                    loader.add([quad?])?;
                }
            }
        }
        let is_scattered = loader.finish()?;
        self.flush(&store)?;
        if is_scattered {
            graph::optimize(&store)?;
        }
        self.ledger.write(|tables| {
            ledger::clear_dirty(tables)?;
            ledger::put_settings(tables, &settings)
        })?;
        *self.state() = State {
            generation: settings.generation,
            graph: Some(store),
            mapping,
        };
        self.disk
            .as_ref()
            .map_or(Ok(()), |(folder, _)| folder.sweep(settings.generation))
    }
}
