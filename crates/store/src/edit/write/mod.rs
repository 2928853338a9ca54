//! Writing pending edits to sidecars and files, and undoing that.
//!
//! Each asset's files are [found](site) and [read](layer) as they are now, and a [plan](plan) says
//! which get what. A [batch](batch) of new files is synced, entered in the [journal](journal), and
//! renamed. An edit is cleared only when an index of the files shows it, so a write that is run
//! again after a kill finds some edits on disk already, and just clears those.

mod journal;
mod site;
mod undo;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::MutexGuard;

use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::notice::{Notice, Observer, Severity};
use xmpgraph_asset::parallel;
use xmpgraph_asset::write::batch::Writer;
use xmpgraph_asset::write::{WriteOptions, WriteSummary, plan};

use self::site::Site;
use super::selection;
use crate::catalog::Catalog;
use crate::index::IndexOptions;

impl Catalog {
    /// Writes pending edits to disk. Each file is wholly old or wholly new at every moment.
    ///
    /// An asset that cannot be written is reported as a failure, and keeps its edit.
    pub fn write(&self, options: &WriteOptions, observer: &dyn Observer) -> Result<WriteSummary> {
        let _lock = self.lock_for_files(options)?;
        let (snapshot, mapping) = (self.ledger.snapshot()?, self.mapping());
        let edited = selection::edited(&snapshot, &options.assets, observer)?;
        let sites = Site::survey(&snapshot, edited, options)?;
        drop(snapshot);
        let mut writer = Writer::new(options, sites.len(), observer);
        writer.sweep(sites.iter().flat_map(|site| site.target.entry.files()));
        let mut done = Vec::new();
        for batch in site::batches(&sites) {
            let plan = |site: &&Site| {
                let fail = |error| Notice::failure(&site.target.path, error);
                let pending = site.record.pending().map_err(fail)?;
                plan::plan(&site.target, &pending, options, &mapping.registry)
            };
            let written = writer.run(&batch, plan, |jobs| journal::enter(&self.ledger, jobs))?;
            let written = batch.iter().zip(written).filter(|(_, it)| *it);
            done.extend(written.map(|(&site, _)| &site.iri));
        }
        if !options.dry_run {
            self.reread(sites.iter().flat_map(Site::assets), observer)?;
            writer.summary.failed += self.clear_edits(&done, observer)?;
            self.ledger.end_write(&[])?;
        }
        Ok(writer.summary)
    }

    /// No file may change unless the ledger can follow.
    fn lock_for_files(&self, options: &WriteOptions) -> Result<MutexGuard<'_, ()>> {
        if !options.dry_run {
            self.ledger.check_writable()?;
        }
        self.write_lock()
    }

    /// Indexes some assets again. What was odd about them was told when they were first read.
    fn reread(&self, assets: impl Iterator<Item = PathBuf>, observer: &dyn Observer) -> Result<()> {
        struct Failures<'a>(&'a dyn Observer);
        impl Observer for Failures<'_> {
            fn notice(&self, mut notice: Notice) {
                if notice.severity == Severity::Failure {
                    notice.severity = Severity::Warning;
                    self.0.notice(notice);
                }
            }
        }
        let paths: BTreeSet<_> = assets.filter(|path| path.exists()).collect();
        if !paths.is_empty() {
            let paths = Vec::from_iter(paths);
            self.index_under_lock(&paths, &IndexOptions::default(), &Failures(observer))?;
        }
        Ok(())
    }

    /// Clears the edits that the index has found on disk, and counts the assets where it has not.
    fn clear_edits(&self, assets: &[&NamedNode], observer: &dyn Observer) -> Result<u64> {
        let snapshot = self.ledger.snapshot()?;
        let checked = parallel::collect(assets.iter(), |&iri| -> Result<_> {
            let Some(record) = snapshot.record(iri.as_str())? else {
                return Ok(None);
            };
            let (changes, on_disk) = (record.pending()?.changes, record.packet_on_disk()?);
            let mut changes = changes.iter();
            let is_met = changes.all(|it| it.is_met_by(it.key.get(&on_disk).as_deref()));
            Ok(Some((iri.clone(), record, is_met)))
        })?;
        let (mut cleared, mut failed) = (Vec::new(), 0);
        for checked in checked {
            match checked? {
                Some((iri, mut record, true)) => {
                    record.edit = None;
                    cleared.push((iri, record));
                }
                Some((_, record, false)) => {
                    let problem = "was written, but reading it again does not show the edit";
                    observer.notice(Notice::failure(&record.path(), problem));
                    failed += 1;
                }
                None => {}
            }
        }
        self.amend(cleared, &[])?;
        Ok(failed)
    }
}
