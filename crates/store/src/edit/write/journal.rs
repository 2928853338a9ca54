//! What the last write replaced, for an undo.
//!
//! A file is entered before it is replaced, so an entry may stand for something that never
//! happened. A write that follows a killed one adds to its journal, and any other starts a new one.

use std::path::{Path, PathBuf};

use redb::ReadableTable;
use serde::{Deserialize, Serialize};
use xmpgraph_asset::change::Pending;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;
use xmpgraph_asset::write::batch::{Job, Rewrite};
use xmpgraph_asset::write::content::Parts;

use crate::ledger::record::Edit;
use crate::ledger::{JOURNAL, Ledger, META, Snapshot};

/// The key in [`META`] that is there while a write has not ended.
const OPEN: &str = "writing";

/// One replacement of a file. It is kept as LZ4 over postcard, as a record is.
#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    asset: Vec<u8>,
    /// The XMP that the file had.
    pub old: Parts,
    /// The digest of the XMP that it got.
    pub new: u128,
    /// The same by property, for a file that something else has changed since.
    pub edit: Option<Edit>,
}

impl Entry {
    fn new(job: &Job, rewrite: &Rewrite) -> Result<Self> {
        let pending = Pending {
            changes: rewrite.changes.clone(),
            prefixes: rewrite.old.packet.prefixes.clone(),
        };
        Ok(Self {
            asset: location::bytes(&job.asset).to_vec(),
            old: rewrite.old.parts.clone().unwrap_or_default(),
            new: rewrite.parts.digest(),
            edit: Edit::of(pending)?,
        })
    }

    pub(super) fn asset(&self) -> PathBuf {
        location::path(&self.asset)
    }
}

fn decode(bytes: &[u8]) -> Result<Vec<Entry>> {
    let bytes = lz4_flex::decompress_size_prepended(bytes).map_err(Error::storage)?;
    Ok(postcard::from_bytes(&bytes)?)
}

/// The files in the journal.
pub(super) fn files(snapshot: &Snapshot) -> Result<Vec<PathBuf>> {
    let table = snapshot.table(JOURNAL)?;
    let rows = table.iter()?;
    rows.map(|row| Ok(location::path(row?.0.value()))).collect()
}

/// A file's entries, oldest first.
pub(super) fn entries(snapshot: &Snapshot, file: &Path) -> Result<Vec<Entry>> {
    let table = snapshot.table(JOURNAL)?;
    let row = table.get(location::bytes(file))?;
    row.map_or(Ok(Vec::new()), |row| decode(row.value()))
}

pub(super) struct Journal<'a> {
    ledger: &'a Ledger,
    is_open: bool,
}

impl<'a> Journal<'a> {
    pub(super) fn open(ledger: &'a Ledger) -> Result<Self> {
        let is_open = ledger.snapshot()?.table(META)?.get(OPEN)?.is_some();
        Ok(Self { ledger, is_open })
    }

    /// Enters the files of these jobs. A write that replaces no file leaves the journal alone.
    pub(super) fn enter(&mut self, jobs: Vec<&Job>) -> Result<()> {
        if jobs.iter().all(|job| job.rewrites.is_empty()) {
            return Ok(());
        }
        self.ledger.write(|tables| {
            if !self.is_open {
                tables.delete_table(JOURNAL)?;
                tables.open_table(META)?.insert(OPEN, "")?;
            }
            let mut table = tables.open_table(JOURNAL)?;
            for job in jobs {
                for rewrite in &job.rewrites {
                    let file = location::bytes(&rewrite.old.path);
                    let earlier = table.get(file)?.map(|row| decode(row.value()));
                    let mut entries = earlier.transpose()?.unwrap_or_default();
                    let entry = Entry::new(job, rewrite)?;
                    // The file is as an earlier entry found it, so that one came to nothing.
                    entries.pop_if(|earlier| earlier.old == entry.old);
                    entries.push(entry);
                    let bytes = lz4_flex::compress_prepend_size(&postcard::to_stdvec(&entries)?);
                    table.insert(file, &*bytes)?;
                }
            }
            Ok(())
        })?;
        self.is_open = true;
        Ok(())
    }

    /// Ends the write, and takes out any files that are undone.
    pub(super) fn close(self, undone: &[&Path]) -> Result<()> {
        if !self.is_open && undone.is_empty() {
            return Ok(());
        }
        self.ledger.write(|tables| {
            let mut table = tables.open_table(JOURNAL)?;
            for file in undone {
                table.remove(location::bytes(file))?;
            }
            tables.open_table(META)?.remove(OPEN)?;
            Ok(())
        })
    }
}
