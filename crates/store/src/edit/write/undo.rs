//! Putting back what the last write replaced.

use std::path::PathBuf;

use foldhash::HashSet;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_asset::write::batch::{Job, Writer};
use xmpgraph_asset::write::undo::restore;
use xmpgraph_asset::write::{WriteOptions, WriteSummary};
use xmpgraph_storage::ledger::JournalEntry;

use super::site::{self, Roots};
use crate::catalog::Catalog;

impl Catalog {
    /// Restores the metadata that the last [write](Self::write) replaced, and removes the sidecars
    /// that it made. Of the options, `dry_run`, `force` and `keep_mtime` apply.
    ///
    /// What something else has changed in a file since then stays. If that is a property which the
    /// write changed, the file is reported as a failure, and a later undo tries it again.
    pub fn undo(&self, options: &WriteOptions, observer: &dyn Observer) -> Result<WriteSummary> {
        if !options.assets.is_empty() {
            return Err(Error::refused(
                "an undo takes back a whole write; name no assets",
            ));
        }
        let _lock = self.lock_for_files(options)?;
        let files = self.ledger.snapshot()?.journal_files()?;
        let mut writer = Writer::new(options, files.len(), observer);
        let outcome = self.undo_files(&files, &mut writer, options, observer);
        super::conclude(outcome, writer.summary, options, observer)
    }

    fn undo_files(
        &self,
        files: &[PathBuf],
        writer: &mut Writer<'_>,
        options: &WriteOptions,
        observer: &dyn Observer,
    ) -> Result<()> {
        let (snapshot, mapping) = (self.ledger.snapshot()?, self.mapping());
        let roots = Roots::of(&snapshot)?;
        writer.sweep(files.iter().map(PathBuf::as_path));
        let (mut assets, mut undone) = (Vec::new(), Vec::new());
        let size = |file: &&PathBuf| file.metadata().map_or(0, |it| it.len());
        for files in site::chunks(files.iter(), size) {
            let mut batch = Vec::new();
            for file in files {
                let entries = snapshot.journal_entries(file)?;
                let asset = entries
                    .last()
                    .map_or_else(|| file.clone(), JournalEntry::asset);
                batch.push((file, entries, asset.clone()));
                assets.push(asset);
            }
            let plan = |(file, entries, asset): &(&PathBuf, Vec<JournalEntry>, PathBuf)| {
                let read = roots.read_options(asset);
                let history: Result<Vec<_>> = entries.iter().map(JournalEntry::parse).collect();
                let history = history.map_err(|it| Notice::failure(file, it))?;
                let rewrite = restore(file, &history, &read, options.force, &mapping.registry);
                let mut job = Job::new(asset.clone(), read);
                job.rewrites
                    .extend(rewrite.map_err(|it| Notice::failure(file, it))?);
                Ok(job)
            };
            let done = writer.run(&batch, plan, |_| Ok(()))?;
            let done = batch.iter().zip(done).filter(|(_, it)| *it);
            undone.extend(done.map(|(&(file, ..), _)| file.as_path()));
        }
        if !options.dry_run {
            assets.extend(site::users(&snapshot, &undone)?);
            drop(snapshot);
            self.reread(assets.into_iter(), &HashSet::default(), observer)?;
            self.ledger.end_write(&undone)?;
        }
        Ok(())
    }
}
