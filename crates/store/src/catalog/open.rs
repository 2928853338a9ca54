//! Opening a store on disk.

use std::path::Path;
use std::time::Duration;

use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;
use xmpgraph_asset::notice::Observer;

use super::Catalog;
use crate::folder::lock::Lock;
use crate::folder::{Folder, no_rocksdb};
use crate::ledger::{DIRTY, Ledger};

/// What a process means to do with a store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// Read it, beside any other readers.
    Read,
    /// Change it, with no other process there.
    Write,
    /// Change it, and make it if it is not there.
    Create,
}

/// How to open a store.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OpenOptions {
    /// What the process means to do.
    pub access: Access,
    /// How long to wait for another process to let go. The default is a minute.
    pub wait: Duration,
    /// What to call this process in the messages of one that waits for it.
    pub command: String,
}

impl From<Access> for OpenOptions {
    fn from(access: Access) -> Self {
        Self {
            access,
            wait: Duration::from_secs(60),
            command: "xmpgraph".to_owned(),
        }
    }
}

impl Catalog {
    /// Opens the store in a folder, and finishes whatever a killed process left undone.
    pub fn open(
        path: &Path,
        options: impl Into<OpenOptions>,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let options = options.into();
        if !cfg!(feature = "rocksdb") {
            return Err(no_rocksdb());
        }
        let folder = || Folder(location::resolve(path));
        if !folder().is_store()? {
            if options.access != Access::Create && !folder().is_begun() {
                return Err(Error::NoStore(path.to_owned()));
            }
            folder().claim()?;
        }
        let lock =
            |exclusive| Lock::take(path, exclusive, options.wait, &options.command, observer);
        if options.access != Access::Read {
            return Self::open_writable(folder(), lock(true)?);
        }
        if let Some(catalog) = Self::open_whole(folder(), lock(false)?)? {
            return Ok(catalog);
        }
        drop(Self::open_writable(folder(), lock(true)?)?);
        match Self::open_whole(folder(), lock(false)?)? {
            Some(catalog) => Ok(catalog),
            None => Self::open_writable(folder(), lock(true)?),
        }
    }

    fn open_writable(folder: Folder, lock: Lock) -> Result<Self> {
        folder.complete()?;
        let ledger = Ledger::open(&folder.ledger())?;
        let settings = ledger.snapshot()?.settings()?;
        folder.sweep(settings.generation)?;
        let has_graph = folder.graph(settings.generation).is_dir();
        let catalog = Self::new(ledger, &settings, Some((folder, lock)))?;
        if has_graph {
            catalog.recover()?;
        } else {
            catalog.rebuild(settings, None)?;
        }
        Ok(catalog)
    }

    /// Opens the store for reading, unless it needs a writer's attention first.
    fn open_whole(folder: Folder, lock: Lock) -> Result<Option<Self>> {
        if !folder.ledger().exists() {
            return Ok(None);
        }
        let Some(ledger) = Ledger::open_read_only(&folder.ledger())? else {
            return Ok(None);
        };
        let snapshot = ledger.snapshot()?;
        let settings = snapshot.settings()?;
        if !folder.graph(settings.generation).is_dir() || !snapshot.members(DIRTY)?.is_empty() {
            return Ok(None);
        }
        Self::new(ledger, &settings, Some((folder, lock))).map(Some)
    }
}
