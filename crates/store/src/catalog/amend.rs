//! Changing the pending edits of any number of assets at once.

use foldhash::HashMap;
use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;

use super::{Batch, Catalog};
use crate::graph::{self, Target};
use crate::ledger::record::Record;
use crate::ledger::steps::{self, Step};
use crate::ledger::{self, GRAPHS};

impl Catalog {
    /// Replaces the records of assets that are there, and takes steps in the loaded graphs.
    /// Neither a kill nor a reader parts them. The caller holds the [turn](Self::turn).
    pub(crate) fn amend(&self, records: Vec<(NamedNode, Record)>, steps: &[Step]) -> Result<()> {
        if records.is_empty() && steps.is_empty() {
            return Ok(());
        }
        let stays = |step: &Step| !matches!(step, Step::Drop(_));
        let graphs = steps.iter().filter_map(|it| Some((it.name()?, stays(it))));
        let graphs: HashMap<_, _> = graphs.collect();
        let (old, mut batch) = (self.ledger.snapshot()?, Batch::default());
        for (iri, record) in &records {
            // The graph's part is worked out below, as it is written.
            batch.put_record(iri, record, Target::Changed(Default::default()), 0)?;
        }
        self.ledger.write(|tables| {
            let mut table = tables.open_table(GRAPHS)?;
            for name in graphs.keys() {
                table.insert(name.as_str(), ())?;
            }
            if !records.is_empty() {
                steps::keep(tables, steps)?;
            }
            batch.record(tables)
        })?;
        let (mapping, store) = (self.mapping(), self.graph()?);
        graph::amend(&store, &old, records, steps, &mapping)?;
        drop(old);
        self.flush(&store)?;
        self.ledger.write(|tables| {
            let mut table = tables.open_table(GRAPHS)?;
            for (name, _) in graphs.iter().filter(|(_, stays)| !**stays) {
                table.remove(name.as_str())?;
            }
            ledger::clear_dirty(tables)
        })
    }
}
