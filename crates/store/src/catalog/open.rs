//! Opening a store on disk.

use std::path::Path;
use std::time::Duration;

use xmpgraph_asset::error::{At, Error, Result};
use xmpgraph_asset::location;
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_storage::folder::{FORMAT_VERSION, Folder, Lock, copy_file, no_rocksdb};
use xmpgraph_storage::ledger::{Ledger, REMEDY};

use super::derived::Indexes;
use super::migrate::migrate;
use super::{Catalog, Disk};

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
///
/// Make it from an [`Access`], and change the fields that differ.
///
/// ```no_run
/// use xmpgraph_store::{Access, Catalog, OpenOptions};
///
/// let mut options = OpenOptions::from(Access::Read);
/// options.wait = std::time::Duration::ZERO;
/// let catalog = Catalog::open(".xmpgraph".as_ref(), options, &())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    ///
    /// A store of an earlier format is upgraded. If the store needs such work and cannot be written,
    /// a process that only reads gets a temporary copy.
    pub fn open(
        path: &Path,
        options: impl Into<OpenOptions>,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let options = options.into();
        if !cfg!(feature = "rocksdb") {
            return Err(no_rocksdb());
        }
        let folder = Folder(location::resolve(path));
        if !folder.is_store()? && !folder.ledger().exists() {
            if options.access != Access::Create && !folder.is_begun() {
                return Err(Error::NoStore(path.to_owned()));
            }
            folder.claim()?;
        }
        let opener = Opener {
            path,
            folder,
            options,
            observer,
        };
        match opener.options.access {
            Access::Read => opener.for_reading(),
            _ => opener.for_writing(opener.lock(true)?),
        }
    }
}

struct Opener<'a> {
    /// The folder as the user named it.
    path: &'a Path,
    folder: Folder,
    options: OpenOptions,
    observer: &'a dyn Observer,
}

impl Opener<'_> {
    fn lock(&self, exclusive: bool) -> Result<Lock> {
        let OpenOptions { wait, command, .. } = &self.options;
        Lock::take(self.path, exclusive, *wait, command, self.observer)
    }

    fn for_reading(&self) -> Result<Catalog> {
        if let Some(catalog) = self.if_ready(self.lock(false)?)? {
            if catalog.moves_with_store()?.is_empty() {
                return Ok(catalog);
            }
            drop(catalog);
            if let Err(cause) = self.lock(true).and_then(|lock| self.for_writing(lock)) {
                self.observer.notice(Notice::note(format!(
                    "the store has moved with its files, and gives their old paths until it can be written ({cause})"
                )));
            }
            if let Some(catalog) = self.if_ready(self.lock(false)?)? {
                return Ok(catalog);
            }
        }
        if let Err(cause) = self.for_writing(self.lock(true)?) {
            return self.temporary_copy(&cause).map_err(|_| cause);
        }
        match self.if_ready(self.lock(false)?)? {
            Some(catalog) => Ok(catalog),
            None => self.for_writing(self.lock(true)?),
        }
    }

    /// Opens the store for reading, unless a writer must first finish, repair or upgrade it.
    fn if_ready(&self, lock: Lock) -> Result<Option<Catalog>> {
        if !self.folder.is_store()? {
            return Ok(None);
        }
        match Ledger::open_read_only(&self.existing_ledger()?)? {
            Some(ledger) if ledger.version()? == FORMAT_VERSION => {
                let (snapshot, disk) = (ledger.snapshot()?, self.disk(lock));
                let catalog = disk.open(ledger)?;
                Ok((catalog.indexes().are_current(&snapshot)?).then_some(catalog))
            }
            _ => Ok(None),
        }
    }

    fn for_writing(&self, lock: Lock) -> Result<Catalog> {
        let folder = &self.folder;
        // A new store gets its format last, so one that has a format and no ledger has lost it.
        if !folder.is_store()? {
            if !folder.ledger().exists() {
                drop(Ledger::create(&folder.ledger_draft())?);
                folder.install_ledger()?;
            }
            folder.write_format()?;
        }
        let mut ledger = Ledger::open(&self.existing_ledger()?)?;
        let version = ledger.version()?;
        if version != FORMAT_VERSION {
            self.observer.notice(Notice::note(format!(
                "upgrading the store from format {version} to {FORMAT_VERSION}"
            )));
            migrate(ledger, folder, folder, self.observer).map_err(|cause| match cause {
                Error::Refused(_) => cause,
                cause => Error::refused(format!(
                    "{}: the store cannot be upgraded here ({cause}); nothing is lost: make room \
                     for a second copy of it, or upgrade it elsewhere with `xmpgraph backup DIR`",
                    self.path.display()
                )),
            })?;
            ledger = Ledger::open(&folder.ledger())?;
        }
        folder.sweep(ledger.snapshot()?.settings()?.generation)?;
        let catalog = self.disk(lock).open(ledger)?;
        let snapshot = catalog.ledger.snapshot()?;
        if snapshot.settings()?.generation > 0 && catalog.indexes().need_rebuild(&snapshot)? {
            self.observer.notice(Notice::warning(
                self.path,
                "an index is missing or damaged, and is being rebuilt from the ledger",
            ));
        }
        catalog.recover(&snapshot)?;
        drop(snapshot);
        catalog.follow_own_move(self.observer)?;
        Ok(catalog)
    }

    /// Opens an upgraded and repaired copy of the store. `cause` is why the store itself could not
    /// be made ready.
    fn temporary_copy(&self, cause: &Error) -> Result<Catalog> {
        let mut disk = self.disk(self.lock(false)?);
        let temporary = tempfile::tempdir().at(&std::env::temp_dir())?;
        disk.folder = Folder(temporary.path().to_owned());
        disk._temporary = Some(temporary);
        let copy = disk.folder.ledger();
        copy_file(&self.folder.ledger(), &copy)?;
        let ledger = Ledger::open(&copy)?;
        if ledger.version()? == FORMAT_VERSION {
            let snapshot = ledger.snapshot()?;
            Indexes::build(Some(&disk.folder), &snapshot.settings()?, &snapshot)?;
            drop((snapshot, ledger));
        } else {
            migrate(ledger, &self.folder, &disk.folder, self.observer)?;
        }
        self.observer.notice(Notice::note(format!(
            "reading a temporary copy of the store, which needs an upgrade or a repair: {cause}"
        )));
        let ledger = Ledger::open_read_only(&copy)?;
        disk.open(ledger.ok_or_else(|| Error::storage("the copy needs repair"))?)
    }

    fn existing_ledger(&self) -> Result<std::path::PathBuf> {
        let path = self.folder.ledger();
        if !path.try_exists().at(&path)? {
            let path = path.display();
            return Err(Error::storage(format!("{path} is missing; {REMEDY}")));
        }
        Ok(path)
    }

    fn disk(&self, lock: Lock) -> Disk {
        Disk {
            folder: Folder(self.folder.0.clone()),
            lock,
            _temporary: None,
        }
    }
}

impl Disk {
    fn open(self, ledger: Ledger) -> Result<Catalog> {
        let settings = ledger.snapshot()?.settings()?;
        let indexes = Indexes::open(&self.folder, &settings, ledger.is_writable())?;
        Ok(Catalog::new(ledger, indexes, Some(self)))
    }
}
