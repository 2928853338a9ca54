//! What becomes of one file in an index.

use std::path::Path;

use foldhash::HashSet;
use oxigraph::model::NamedNode;
use xmpgraph_asset::asset::{Asset, UNREADABLE};
use xmpgraph_asset::change::Change;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::fingerprint::Fingerprint;
use xmpgraph_asset::location;
use xmpgraph_asset::notice::Notice;
use xmpgraph_asset::source::Entry;
use xmpgraph_convert::view::Mapping;
use xmpgraph_storage::ledger::{KnownFile, Record, Snapshot};

use super::scope::Scope;
use super::stamp::Stamp;
use crate::catalog::Batch;

pub(super) enum Status {
    Added,
    Updated,
    Unchanged,
    Removed,
    Skipped,
    Failed,
}

pub(super) struct Outcome {
    pub status: Status,
    pub batch: Batch,
    pub notices: Vec<Notice>,
    /// The IRI that the file newly takes, if another file could want it too.
    pub claim: Option<NamedNode>,
}

impl Outcome {
    /// Whether the file was new or changed, and is an asset.
    pub(super) fn is_asset_read(&self) -> bool {
        let mut known = self.batch.files.iter().flat_map(|(_, known)| known);
        known.any(KnownFile::is_asset)
    }
}

impl From<Status> for Outcome {
    fn from(status: Status) -> Self {
        Self {
            status,
            batch: Batch::default(),
            notices: Vec::new(),
            claim: None,
        }
    }
}

/// A failure leaves the asset as it was, and the file is tried again by the next index.
impl From<Notice> for Outcome {
    fn from(failure: Notice) -> Self {
        Self {
            notices: vec![failure],
            ..Status::Failed.into()
        }
    }
}

pub(super) fn taken(path: &Path, iri: &NamedNode, owner: &Path) -> Notice {
    let owner = owner.display();
    Notice::failure(
        path,
        format!("{iri} is the IRI of {owner}; give each folder a --base of its own"),
    )
}

pub(super) struct Indexer<'a> {
    /// The names of the loaded graphs, which no asset may take.
    pub loaded: Vec<NamedNode>,
    /// The ledger as it was when the index began.
    pub snapshot: &'a Snapshot,
    pub mapping: &'a Mapping,
    pub force: bool,
    /// The assets that lose their pending edits, if their files show them.
    pub written: &'a HashSet<&'a str>,
}

impl Indexer<'_> {
    pub(super) fn read(&self, scope: &Scope, entry: &Entry) -> Result<Outcome> {
        let stamp = match Stamp::of(entry, scope.salt) {
            Ok(stamp) => stamp,
            Err(failure) => return Ok(failure.into()),
        };
        let known = scope.known.get(location::bytes(&entry.path));
        let is_as_read = |known: &&KnownFile| {
            known.stamp == stamp.digest && !self.force && !self.written.contains(&*known.iri)
        };
        if let Some(known) = known.filter(is_as_read) {
            return Ok(if known.is_asset() {
                Status::Unchanged
            } else {
                Status::Skipped
            }
            .into());
        }
        stamp.wait_for_mtime_tick();
        let iri = scope.iri(entry);
        let old_iri = known.and_then(KnownFile::iri);
        match scope
            .root
            .read
            .asset(entry, iri, stamp.size, &self.mapping.registry)
        {
            Ok(Some(asset)) => self.store(asset, old_iri, stamp.digest, scope.root.base.is_some()),
            Ok(None) => self.skip(entry, old_iri, stamp.digest),
            Err(failure) => Ok(failure.into()),
        }
    }

    /// Notes a file that is no asset.
    fn skip(&self, entry: &Entry, old_iri: Option<NamedNode>, stamp: u128) -> Result<Outcome> {
        let mut outcome = Outcome::from(Status::Skipped);
        if let Some(iri) = old_iri {
            if self
                .snapshot
                .record(iri.as_str())?
                .is_some_and(|old| old.edit.is_some())
            {
                let message = "no longer a media file; it stays until its pending edit is reverted";
                return Ok(Notice::failure(&entry.path, message).into());
            }
            outcome.status = Status::Removed;
            outcome.batch.removals.push(iri);
        }
        outcome.batch.files.push((
            entry.path.clone(),
            Some(KnownFile {
                stamp,
                iri: String::new(),
            }),
        ));
        Ok(outcome)
    }

    fn store(
        &self,
        mut asset: Asset,
        old_iri: Option<NamedNode>,
        stamp: u128,
        has_base: bool,
    ) -> Result<Outcome> {
        let mut outcome = Outcome {
            notices: asset.notices().collect(),
            ..Status::Added.into()
        };
        let mut old = self.snapshot.record(asset.iri.as_str())?;
        if old_iri.as_ref() != Some(&asset.iri) {
            outcome.claim = has_base.then(|| asset.iri.clone());
            match old
                .as_ref()
                .map(Record::path)
                .filter(|owner| *owner != asset.path)
            {
                Some(owner) if owner.exists() => {
                    return Ok(taken(&asset.path, &asset.iri, &owner).into());
                }
                // The collection has moved, and its assets keep their IRIs.
                Some(owner) => outcome.batch.files.push((owner, None)),
                None if old.is_none() && self.loaded.contains(&asset.iri) => {
                    let message = format!("{} is the name of a loaded graph", asset.iri);
                    return Ok(Notice::failure(&asset.path, message).into());
                }
                None => {}
            }
        }
        let mut record = match Record::new(&asset) {
            Ok(record) => record,
            Err(error) => return Ok(Notice::failure(&asset.path, error).into()),
        };
        let is_renamed = old_iri.as_ref().is_some_and(|old| *old != asset.iri);
        if let Some(iri) = old_iri.filter(|_| is_renamed) {
            old = self.snapshot.record(iri.as_str())?;
            outcome.batch.removals.push(iri);
        }
        let (mut was, mut is_edit_changed) = (None, false);
        if let Some(old) = old {
            record.edit.clone_from(&old.edit);
            let is_same = record == old && !is_renamed;
            outcome.status = if is_same {
                Status::Unchanged
            } else {
                Status::Updated
            };
            is_edit_changed = self.review_edit(&mut record, &old, &asset)?;
            // Forcing checks the graph itself against the file.
            if !is_same && !is_renamed && !self.force {
                was = Some(old.asset(asset.iri.clone())?);
            }
        }
        if let Some(edit) = &record.edit {
            edit.apply(&mut asset)?;
        }
        if self.force || is_edit_changed || !matches!(outcome.status, Status::Unchanged) {
            outcome
                .batch
                .put(&record, &asset, was.as_ref(), self.mapping)?;
        }
        // With no stamp, a part that failed is tried, and reported, again.
        let is_whole = asset
            .warnings
            .iter()
            .all(|warning| warning.kind != UNREADABLE);
        let known = KnownFile {
            stamp: if is_whole { stamp } else { 0 },
            iri: asset.iri.into_string(),
        };
        outcome.batch.files.push((asset.path, Some(known)));
        Ok(outcome)
    }

    /// Drops a pending edit that has been written, or notes how its picture now looks on disk. It
    /// tells whether the edit in `record` has changed.
    fn review_edit(&self, record: &mut Record, old: &Record, on_disk: &Asset) -> Result<bool> {
        let Some(edit) = &mut record.edit else {
            return Ok(false);
        };
        let changes = old.pending()?.changes;
        let is_met = |it: &Change| it.is_met_by(it.key.get(&on_disk.packet).as_deref());
        if self.written.contains(on_disk.iri.as_str()) && changes.iter().all(is_met) {
            record.edit = None;
            return Ok(true);
        }
        let was = old.edited_picture(&on_disk.iri)?;
        if !was.is_at(&on_disk.path) {
            let now = Fingerprint::read(&on_disk.path);
            edit.picture = Some(if was.is_other(&now, &changes) {
                was
            } else {
                now
            });
        }
        Ok(record.edit != old.edit)
    }
}
