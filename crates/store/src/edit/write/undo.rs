//! Putting back what the last write replaced.

use std::path::{Path, PathBuf};

use xmpgraph_asset::change::{Labels, MergeState};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_asset::source::ReadOptions;
use xmpgraph_asset::write::batch::{Job, Rewrite, Writer};
use xmpgraph_asset::write::layer::Layer;
use xmpgraph_asset::write::{WriteOptions, WriteSummary, content};
use xmpgraph_xmp::schema::Registry;

use super::site::{self, Roots};
use crate::catalog::Catalog;
use crate::ledger::{JournalEntry, StoredEdit};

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
        let (snapshot, mapping) = (self.ledger.snapshot()?, self.mapping());
        let (files, roots) = (snapshot.journal_files()?, Roots::of(&snapshot)?);
        let mut writer = Writer::new(options, files.len(), observer);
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
                let rewrite = restore(file, entries, &read, options.force, &mapping.registry);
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
            self.reread(assets.into_iter(), observer)?;
            self.ledger.end_write(&undone)?;
        }
        Ok(writer.summary)
    }
}

/// Works out a file's XMP without its entries, unless that is what it has.
fn restore(
    file: &Path,
    entries: &[JournalEntry],
    read: &ReadOptions,
    force: bool,
    registry: &Registry,
) -> Result<Option<Rewrite>, String> {
    let layer = Layer::read(file, read).map_err(|error| error.to_string())?;
    let Some(current) = layer.parts.clone() else {
        return Err(layer.loss.unwrap_or_default());
    };
    // A disk that is not mounted must not pass for one whose sidecars are removed already.
    let is_mine = |entry: &JournalEntry| entry.old.0.is_empty() && entry.asset().exists();
    if !layer.exists() && !entries.first().is_some_and(is_mine) {
        return Err("the file is gone; put it back, and undo again".to_owned());
    }
    // The very bytes come back for as long as the file has the very bytes that it was given.
    let (mut exact, mut packet) = (Some(current.clone()), layer.packet.clone());
    for entry in entries.iter().rev().filter(|_| layer.exists()) {
        if exact.as_ref() == Some(&entry.old) {
            continue;
        }
        let is_untouched = exact.is_some_and(|it| it.digest() == entry.new);
        exact = is_untouched.then(|| entry.old.clone());
        let pending = StoredEdit::parse(entry.edit.as_ref()).map_err(|error| error.to_string())?;
        for change in pending.changes {
            match change.state_in(&packet) {
                MergeState::Done => change.key.set(&mut packet, change.before),
                MergeState::Conflict if !is_untouched && !content::is_bookkeeping(&change.key) => {
                    let prefixes = &packet.prefixes;
                    let label = change.key.label(&Labels { registry, prefixes });
                    return Err(format!(
                        "conflict: {label} has changed again since it was written, so the file is left alone"
                    ));
                }
                _ => {}
            }
        }
    }
    match (exact, &layer.loss) {
        (Some(parts), _) if parts == current => Ok(None),
        (Some(parts), _) => {
            let mut rewrite = Rewrite::new(layer, parts, packet, registry);
            // A packet that was overwritten by force comes back with its faults.
            rewrite.packet = None;
            Ok(Some(rewrite))
        }
        (None, Some(loss)) if !force => Err(Layer::refusal(loss)),
        (None, _) if packet == layer.packet => Ok(None),
        (None, _) => {
            let parts = content::serialize(&packet, &layer).map_err(|it| it.to_string())?;
            Ok(Some(Rewrite::new(layer, parts, packet, registry)))
        }
    }
}
