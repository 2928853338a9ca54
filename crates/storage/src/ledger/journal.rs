//! What the last write replaced, for an undo.
//!
//! A file is entered before it is replaced, so an entry may stand for something that never
//! happened. A write that follows a killed one adds to its journal, and any other starts a new one.

use std::path::{Path, PathBuf};

use redb::{ReadableTable, WriteTransaction};
use serde::{Deserialize, Serialize};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location;
use xmpgraph_asset::write::content::Parts;
use xmpgraph_asset::write::undo::Replaced;

use super::encoding::{decode, encode};
use super::fault::Outcome;
use super::roots::Move;
use super::tables::{JOURNAL, META, WRITING};
use super::{Ledger, Snapshot, StoredEdit};

/// One replacement of a file. A field that format 1 lacks has its default in an upgraded store.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct JournalEntry {
    /// The bytes of the path of the asset that the file belongs to.
    pub asset: Vec<u8>,
    /// The XMP that the file had.
    pub old: Parts,
    /// The digest of the XMP that it got.
    pub new: u128,
    /// The same by property, for a file that something else has changed since.
    pub edit: Option<StoredEdit>,
    /// Whether native blocks changed too.
    pub changed_blocks: bool,
    /// What takes a media file back byte for byte, if nothing else has changed it since.
    pub reversal: Option<Vec<u8>>,
}

impl JournalEntry {
    pub fn asset(&self) -> PathBuf {
        location::path(&self.asset)
    }

    /// The entry in the form that an undo works on.
    pub fn parse(&self) -> Result<Replaced> {
        Ok(Replaced {
            asset: self.asset(),
            old: self.old.clone(),
            new: self.new,
            changes: StoredEdit::parse(self.edit.as_ref())?.changes,
            changed_blocks: self.changed_blocks,
            reversal: self.reversal.clone(),
        })
    }
}

impl Snapshot {
    /// The files in the journal.
    pub fn journal_files(&self) -> Result<Vec<PathBuf>> {
        self.read(|transaction| {
            let table = transaction.open_table(JOURNAL)?;
            let rows = table.iter()?;
            rows.map(|row| Ok(location::path(row?.0.value()))).collect()
        })
    }

    /// A file's entries, oldest first.
    pub fn journal_entries(&self, file: &Path) -> Result<Vec<JournalEntry>> {
        self.read(|transaction| {
            let table = transaction.open_table(JOURNAL)?;
            let row = table.get(location::bytes(file))?;
            row.map_or(Ok(Vec::new()), |row| decode(row.value()))
        })
    }
}

/// Gives the entries of the files under a folder that has moved their new paths.
pub(super) fn relocate(transaction: &WriteTransaction, moved: &Move) -> Outcome<()> {
    let mut table = transaction.open_table(JOURNAL)?;
    let mut rows = Vec::new();
    for row in table.extract_if(.., |file, _| moved.covers(&location::path(file)))? {
        let (file, entries) = row?;
        let entries: Vec<JournalEntry> = decode(entries.value())?;
        rows.push((moved.apply(&location::path(file.value())), entries));
    }
    for (file, mut entries) in rows {
        for entry in &mut entries {
            entry.asset = location::bytes(&moved.apply(&entry.asset())).to_vec();
        }
        table.insert(location::bytes(&file), &*encode(&entries)?)?;
    }
    Ok(())
}

impl Ledger {
    /// Enters files that are about to be replaced. The first entries of a write drop those of the
    /// last one that [ended](Self::end_write). With no entries, it leaves the journal alone.
    pub fn add_to_journal(&self, entries: Vec<(&Path, JournalEntry)>) -> Result<()> {
        if entries.is_empty() {
            return Ok(());
        }
        self.write(|transaction| {
            if transaction.open_table(META)?.insert(WRITING, "")?.is_none() {
                transaction.delete_table(JOURNAL)?;
            }
            let mut table = transaction.open_table(JOURNAL)?;
            for (file, entry) in entries {
                let file = location::bytes(file);
                let earlier = table.get(file)?.map(|row| decode(row.value()));
                let mut entries: Vec<JournalEntry> = earlier.transpose()?.unwrap_or_default();
                // The file is as an earlier entry found it, so that one came to nothing.
                entries.pop_if(|earlier| earlier.old == entry.old);
                entries.push(entry);
                table.insert(file, &*encode(&entries)?)?;
            }
            Ok(())
        })
    }

    /// Ends a write or an undo, and takes the files that were undone out of the journal.
    pub fn end_write(&self, undone: &[&Path]) -> Result<()> {
        let snapshot = self.snapshot()?;
        let is_writing = snapshot.read(|it| Ok(it.open_table(META)?.get(WRITING)?.is_some()))?;
        drop(snapshot);
        if !is_writing && undone.is_empty() {
            return Ok(());
        }
        self.write(|transaction| {
            let mut table = transaction.open_table(JOURNAL)?;
            for file in undone {
                table.remove(location::bytes(file))?;
            }
            transaction.open_table(META)?.remove(WRITING)?;
            Ok(())
        })
    }
}
