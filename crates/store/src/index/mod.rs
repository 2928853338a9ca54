//! Bringing a catalog up to date with the files on disk.

mod file;
mod forget;
mod moves;
mod options;
mod scope;
mod stamp;

use std::path::{Path, PathBuf};

use file::{Indexer, Outcome};
use foldhash::{HashMap, HashSet};
use oxigraph::model::NamedNode;
use scope::Scope;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Observer, check_cancelled};
use xmpgraph_asset::source::ReadOptions;
use xmpgraph_asset::{location, parallel};
use xmpgraph_storage::ledger::{KnownFile, Snapshot};

use crate::catalog::{Batch, Catalog, Committer};
pub use options::IndexOptions;

/// What an index did, in numbers of files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct IndexSummary {
    /// New assets.
    pub added: u64,
    /// Assets that changed.
    pub updated: u64,
    /// Assets that are as they were.
    pub unchanged: u64,
    /// Assets that were dropped.
    pub removed: u64,
    /// Files of unknown types.
    pub skipped: u64,
    /// Files that could not be read.
    pub failed: u64,
}

impl Catalog {
    /// Reads the new and changed files at or under `paths`, and drops the assets that are gone.
    ///
    /// With no paths, it takes all that were indexed before. A path under one of those is read
    /// with that one's settings, and may be a file or folder that has just been deleted.
    pub fn index(
        &self,
        paths: &[PathBuf],
        options: &IndexOptions,
        observer: &dyn Observer,
    ) -> Result<IndexSummary> {
        let _lock = self.write_lock()?;
        moves::follow_folders(self, paths, observer)?;
        self.index_under_lock(paths, options, &HashSet::default(), observer)
    }

    /// [`index`](Self::index), for a caller that holds the write lock.
    ///
    /// The `written` assets lose their pending edits, if their files show them.
    pub(crate) fn index_under_lock(
        &self,
        paths: &[PathBuf],
        options: &IndexOptions,
        written: &HashSet<&str>,
        observer: &dyn Observer,
    ) -> Result<IndexSummary> {
        let old = self.ledger.snapshot()?.settings()?;
        let mut settings = options.settings(&old)?;
        let needs_rebuild = settings != old;
        settings.native = options.read.native.or(old.native);
        let mut scopes = Scope::survey(self, paths, options, &settings, observer)?;
        if scopes.is_empty() && !paths.is_empty() {
            return Err(Error::refused("nothing to index"));
        }
        if (settings.native == Some(true)) != (old.native == Some(true)) && !paths.is_empty() {
            // The setting is the whole store's, so its other paths are read again too.
            let roots = self.ledger.snapshot()?.roots()?.into_iter().map(|it| it.0);
            let is_covered = |root: &PathBuf| scopes.iter().any(|it| root.starts_with(&it.top));
            let others: Vec<_> = roots.filter(|root| !is_covered(root)).collect();
            if !others.is_empty() {
                scopes.retain(|scope| !others.iter().any(|root| scope.top.starts_with(root)));
                let plain = IndexOptions::default();
                scopes.extend(Scope::survey(self, &others, &plain, &settings, observer)?);
            }
        }
        if settings.native.is_none() && written.is_empty() {
            mention_native(&scopes, observer);
        }
        if needs_rebuild {
            self.rebuild(settings)?;
        } else if settings != old {
            self.ledger.set_settings(&settings)?;
        }
        Scope::remember(self, &scopes)?;
        let (mut summary, fresh, kept) = self.commit(|committer| {
            let mut run = Run {
                catalog: self,
                committer,
                observer,
                summary: IndexSummary::default(),
                batch: Batch::default(),
                claimed: HashMap::default(),
                kept: Vec::new(),
            };
            let fresh = run.read(&scopes, options.force, written)?;
            Ok((run.summary, fresh, run.kept))
        })?;
        let mut dropped = HashSet::default();
        if !fresh.is_empty() {
            dropped = moves::follow_edits(self, &fresh, observer)?;
            summary.removed += dropped.len() as u64;
        }
        for path in kept.iter().filter(|path| !dropped.contains(*path)) {
            let message = "no longer an asset on disk; it stays until its pending edit is reverted";
            observer.notice(Notice::warning(path, message));
        }
        Ok(summary)
    }
}

/// Says that an upgraded store passes over native metadata, if a sample of its files has any.
fn mention_native(scopes: &[Scope], observer: &dyn Observer) {
    const SAMPLE: usize = 200;
    let mut read = ReadOptions::default();
    read.native = Some(true);
    let entries = || scopes.iter().flat_map(|scope| &scope.entries);
    let mut sample = entries().step_by(entries().count().div_ceil(SAMPLE).max(1));
    if sample.any(|it| {
        read.load(&it.path)
            .is_ok_and(|it| it.metadata.has_native_values())
    }) {
        observer.notice(Notice::note(
            "some files have Exif, IPTC or other native metadata, which this store leaves out; \
             `xmpgraph index --native` reads it, and --no-native ends this note",
        ));
    }
}

struct Run<'a, 'i> {
    catalog: &'a Catalog,
    committer: &'a mut Committer<'i>,
    observer: &'a dyn Observer,
    summary: IndexSummary,
    batch: Batch,
    /// The IRIs under a base that this run gave out, since two folders may share one base.
    claimed: HashMap<NamedNode, PathBuf>,
    /// The files that are gone, whose assets stay for their pending edits.
    kept: Vec<PathBuf>,
}

impl Run<'_, '_> {
    /// Reads the files. It gives the new and changed assets, if an edit could belong to one.
    fn read<'s>(
        &mut self,
        scopes: &'s [Scope],
        force: bool,
        written: &HashSet<&str>,
    ) -> Result<Vec<(NamedNode, &'s Path)>> {
        let (snapshot, mapping) = (self.catalog.ledger.snapshot()?, self.catalog.mapping());
        let loaded = self.catalog.graphs()?;
        let indexer = Indexer {
            loaded,
            snapshot: &snapshot,
            mapping: &mapping,
            force,
            written,
        };
        let (mut fresh, has_edits) = (
            Vec::new(),
            snapshot.pending_count()? > 0 && written.is_empty(),
        );
        let files: Vec<_> = scopes
            .iter()
            .flat_map(|scope| scope.entries.iter().map(move |it| (scope, it)))
            .collect();
        let (total, mut done) = (files.len() as u64, 0);
        let read = |(scope, entry)| (scope, entry, indexer.read(scope, entry));
        parallel::map(files.into_iter(), read, |(scope, entry, outcome)| {
            check_cancelled(self.observer)?;
            let outcome = outcome?;
            if has_edits && outcome.is_asset_read() {
                fresh.push((scope.iri(entry), &*entry.path));
            }
            self.take(&entry.path, outcome);
            done += 1;
            self.observer.progress(done, total);
            self.commit_if_full()
        })?;
        for scope in scopes {
            scope
                .gone()
                .try_for_each(|(path, known)| self.remove(&snapshot, path, known))?;
        }
        self.committer.commit(std::mem::take(&mut self.batch))?;
        Ok(fresh)
    }

    fn take(&mut self, path: &Path, outcome: Outcome) {
        let Outcome {
            status,
            batch,
            notices,
            claim,
        } = outcome;
        if let Some(iri) = claim {
            if let Some(owner) = self.claimed.get(&iri) {
                self.observer.notice(file::taken(path, &iri, owner));
                self.summary.failed += 1;
                return;
            }
            self.claimed.insert(iri, path.to_owned());
        }
        notices
            .into_iter()
            .for_each(|notice| self.observer.notice(notice));
        *match status {
            file::Status::Added => &mut self.summary.added,
            file::Status::Updated => &mut self.summary.updated,
            file::Status::Unchanged => &mut self.summary.unchanged,
            file::Status::Removed => &mut self.summary.removed,
            file::Status::Skipped => &mut self.summary.skipped,
            file::Status::Failed => &mut self.summary.failed,
        } += 1;
        self.batch.append(batch);
    }

    fn remove(&mut self, snapshot: &Snapshot, path: &[u8], known: &KnownFile) -> Result<()> {
        let path = location::path(path);
        if let Some(iri) = known.iri().filter(|iri| !self.claimed.contains_key(iri)) {
            if snapshot.is_pending(iri.as_str())? {
                self.kept.push(path);
                return Ok(());
            }
            self.summary.removed += 1;
            self.batch.removals.push(iri);
        }
        self.batch.files.push((path, None));
        self.commit_if_full()
    }

    fn commit_if_full(&mut self) -> Result<()> {
        if !self.batch.is_full() {
            return Ok(());
        }
        self.committer.commit(std::mem::take(&mut self.batch))
    }
}
