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

use foldhash::HashSet;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::notice::{Notice, Observer, Severity, check_cancelled};
use xmpgraph_asset::write::batch::Writer;
use xmpgraph_asset::write::{WriteOptions, WriteSummary, plan};
use xmpgraph_storage::ledger::StoredEdit;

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
        let snapshot = self.ledger.snapshot()?;
        let edited = selection::edited(&snapshot, &options.assets, observer)?;
        let sites = Site::survey(&snapshot, edited, options)?;
        drop(snapshot);
        let mut writer = Writer::new(options, sites.len(), observer);
        writer.sweep(sites.iter().flat_map(|site| site.target.entry.files()));
        let outcome = self.write_sites(&sites, &mut writer, options, observer);
        conclude(outcome, writer.summary, options, observer)
    }

    fn write_sites(
        &self,
        sites: &[Site],
        writer: &mut Writer<'_>,
        options: &WriteOptions,
        observer: &dyn Observer,
    ) -> Result<()> {
        let mapping = self.mapping();
        let mut done = Vec::new();
        for batch in site::batches(sites) {
            check_cancelled(observer)?;
            let plan = |site: &&Site| {
                let fail = |error| Notice::failure(&site.target.path, error);
                let pending = StoredEdit::parse(Some(&site.edit)).map_err(fail)?;
                plan::plan(&site.target, &pending, options, &mapping.registry)
            };
            let written = writer.run(&batch, plan, |jobs| journal::enter(&self.ledger, jobs))?;
            let written = batch.iter().zip(written).filter(|(_, it)| *it);
            done.extend(written.map(|(&site, _)| site));
        }
        if !options.dry_run {
            let written = done.iter().map(|site| site.iri.as_str()).collect();
            self.reread(sites.iter().flat_map(Site::assets), &written, observer)?;
            writer.summary.failed += self.report_unmet(&done, observer)?;
            self.ledger.end_write(&[])?;
        }
        Ok(())
    }

    /// No file may change unless the ledger can follow.
    fn lock_for_files(&self, options: &WriteOptions) -> Result<MutexGuard<'_, ()>> {
        if !options.dry_run {
            self.ledger.check_writable()?;
        }
        self.write_lock()
    }

    /// Indexes some assets again. What was odd about them was told when they were first read.
    fn reread(
        &self,
        assets: impl Iterator<Item = PathBuf>,
        written: &HashSet<&str>,
        observer: &dyn Observer,
    ) -> Result<()> {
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
            self.index_under_lock(
                &paths,
                &IndexOptions::default(),
                written,
                &Failures(observer),
            )?;
        }
        Ok(())
    }

    /// Reports the written assets whose edits are still pending, and counts them.
    fn report_unmet(&self, written: &[&Site], observer: &dyn Observer) -> Result<u64> {
        let (snapshot, mut count) = (self.ledger.snapshot()?, 0);
        for site in written {
            if snapshot.is_pending(site.iri.as_str())? {
                let problem = "was written, but reading it again does not show the edit";
                observer.notice(Notice::failure(&site.target.path, problem));
                count += 1;
            }
        }
        Ok(count)
    }
}

/// The result of a write or an undo. Once files have changed, the user must hear of them, so a
/// failure of the store is reported beside them.
fn conclude(
    outcome: Result<()>,
    mut summary: WriteSummary,
    options: &WriteOptions,
    observer: &dyn Observer,
) -> Result<WriteSummary> {
    match outcome {
        Err(error) if options.dry_run || summary.files.is_empty() => return Err(error),
        Err(error) => {
            let problem =
                format!("stopped part-way, since {error}; the same command finishes the job");
            observer.notice(Notice::new(Severity::Failure, "", problem));
            summary.failed += 1;
        }
        Ok(()) => {}
    }
    Ok(summary)
}
