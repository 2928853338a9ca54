//! The last commit that a derived index holds whole.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use xmpgraph_asset::error::{At, Result};

use crate::ledger::Sequence;

/// A sequence number, kept in a file in the index's own folder.
///
/// It is there and not in the ledger so that it stays true when either is restored from a backup.
/// It is not synced: a number that is too low only has some commits applied again.
pub(super) struct Cursor {
    file: Option<PathBuf>,
    sequence: Mutex<Option<Sequence>>,
}

impl Cursor {
    pub(super) fn read(folder: Option<&Path>) -> Self {
        let file = folder.map(|folder| folder.join("cursor"));
        let text = file.as_ref().and_then(|it| fs::read_to_string(it).ok());
        let sequence = text.and_then(|text| text.strip_suffix('\n')?.parse().ok());
        Self {
            file,
            sequence: Mutex::new(sequence),
        }
    }

    pub(super) fn get(&self) -> Option<Sequence> {
        *self.sequence.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Forgets the number in this process.
    pub(super) fn forget(&self) {
        *self.sequence.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }

    /// Forgets the number for later processes too, if the folder can be written.
    pub(super) fn remove(&self) {
        self.forget();
        let _ = self.file.as_ref().map(fs::remove_file);
    }

    pub(super) fn set(&self, sequence: Sequence) -> Result<()> {
        if let Some(path) = &self.file {
            // One write of a fixed width over the old bytes: a kill cannot tear it, and a full disk
            // has room for it.
            let mut options = File::options();
            let file = options.write(true).create(true).truncate(false).open(path);
            let text = format!("{sequence:020}\n");
            file.and_then(|mut file| file.write_all(text.as_bytes()))
                .at(path)?;
        }
        *self.sequence.lock().unwrap_or_else(PoisonError::into_inner) = Some(sequence);
        Ok(())
    }
}
