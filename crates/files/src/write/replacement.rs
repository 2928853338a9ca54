//! Replacing a file so that, whenever the process or the machine stops, it is wholly old or new.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, BufReader, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::thread;

use tempfile::NamedTempFile;

use super::{Error, attributes};

const PREFIX: &str = ".xmpgraph-";
const SUFFIX: &str = ".tmp";
const RANDOM_CHARACTERS: usize = 10;
/// Syncs that wait at the same time share one commit of the file system's journal.
const SYNC_THREADS: usize = 16;

/// New content for a file, gathered in a temporary file beside it and then renamed over it.
///
/// The file keeps its permissions, its extended attributes and, where the system allows, its
/// owner. A symbolic link stays and its target is replaced. Other hard links keep the old content.
/// Dropping a replacement removes the temporary file and leaves the target alone.
///
/// ```
/// # use std::io::Write;
/// # use xmpgraph_files::write::Replacement;
/// # let folder = tempfile::tempdir()?;
/// let sidecar = folder.path().join("dunes.jpg.xmp");
/// let mut replacement = Replacement::begin(&sidecar)?;
/// replacement.write_all(b"<x:xmpmeta xmlns:x='adobe:ns:meta/'/>")?;
/// assert!(!sidecar.exists());
/// replacement.commit()?;
/// assert!(sidecar.exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Replacement {
    temporary: NamedTempFile,
    target: PathBuf,
    /// The target at the start, if it existed.
    original: Option<Metadata>,
    pub(super) written: Checksum,
    keep_mtime: bool,
    is_synced: bool,
    /// Whether a step has failed, so that the content must never replace the target.
    pub(super) is_spoiled: bool,
    pub(super) remnants: Vec<super::Remnant>,
}

impl Replacement {
    /// Starts to replace or create the file at `path`. A read-only file is refused.
    ///
    /// Call this before reading the file, so that [`commit`](Self::commit) notices every later change.
    pub fn begin(path: &Path) -> Result<Self, Error> {
        let target = follow_links(path)?;
        let original = metadata(&target)?;
        let mut builder = tempfile::Builder::new();
        builder
            .prefix(PREFIX)
            .suffix(SUFFIX)
            .rand_bytes(RANDOM_CHARACTERS);
        match &original {
            Some(original) if !original.is_file() => return Err(Error::NotAFile),
            Some(original) if attributes::is_read_only(&target, original) => {
                return Err(Error::ReadOnly);
            }
            // It stays private until it is given the original's permissions.
            Some(_) => {}
            None => attributes::use_default_permissions(&mut builder),
        }
        let temporary = builder
            .tempfile_in(folder(&target))
            .map_err(|error| Error::Folder {
                path: folder(&target).to_owned(),
                cause: error.kind().into(),
            })?;
        // The lock tells `clear_temporaries` that the file is in use. Not every file system has
        // locks, and on Windows one would keep the caller from reading the file back.
        if cfg!(unix) {
            temporary.as_file().try_lock().ok();
        }
        Ok(Self {
            temporary,
            target,
            original,
            written: Checksum::default(),
            keep_mtime: false,
            is_synced: false,
            is_spoiled: false,
            remnants: Vec::new(),
        })
    }

    /// The old metadata that embedding was asked to [wipe](super::Packets::wipe_earlier) and could not.
    pub fn remnants(&self) -> &[super::Remnant] {
        &self.remnants
    }

    /// The file to replace, after any symbolic links.
    pub(super) fn target(&self) -> &Path {
        &self.target
    }

    /// Forgets what was written so far.
    pub(super) fn clear(&mut self) -> io::Result<()> {
        if self.written.length > 0 {
            self.temporary.as_file().set_len(0)?;
            self.temporary.rewind()?;
            (self.written, self.is_synced) = (Checksum::default(), false);
        }
        Ok(())
    }

    /// Where the new content can be read back before it is committed.
    pub fn temp_path(&self) -> &Path {
        self.temporary.path()
    }

    /// Gives the new content the modification time of the old.
    pub fn keep_mtime(&mut self) {
        self.is_synced &= self.keep_mtime;
        self.keep_mtime = true;
    }

    /// Gives the temporary file the target's attributes, waits until it is on the disk, and reads
    /// it back to compare it with what was written.
    pub fn sync(&mut self) -> Result<(), Error> {
        if self.is_synced {
            return Ok(());
        }
        if self.is_spoiled {
            return Err(Error::Incomplete);
        }
        let mut file = self.temporary.as_file();
        if let Some(original) = &self.original {
            self.check_unchanged()?;
            attributes::copy(&self.target, original, file)?;
            if self.keep_mtime {
                file.set_modified(original.modified()?)?;
            }
        }
        // After a failed sync the system may report success for data that it has dropped.
        self.is_spoiled = true;
        file.sync_all()?;
        file.rewind()?;
        let mut read_back = Checksum::default();
        io::copy(
            &mut BufReader::with_capacity(64 << 10, file),
            &mut read_back,
        )?;
        if read_back.value() != self.written.value() {
            return Err(Error::ReadBack);
        }
        self.is_spoiled = false;
        self.is_synced = true;
        Ok(())
    }

    /// Syncs many at once, which is faster than in turn. The results are in the same order.
    ///
    /// Each replacement holds a file open, so keep a batch to a hundred or so.
    pub fn sync_all<'a>(batch: impl IntoIterator<Item = &'a mut Self>) -> Vec<Result<(), Error>> {
        side_by_side(batch, Self::sync)
    }

    /// Syncs if need be, renames, and syncs the folder.
    ///
    /// Fails with [`Error::Changed`] if the target has changed, appeared or gone since
    /// [`begin`](Self::begin). After any error but [`Error::Unconfirmed`] the target is as it was.
    pub fn commit(self) -> Result<(), Error> {
        sync_folder(&self.rename()?).map_err(Error::Unconfirmed)
    }

    /// Commits each, and syncs each folder once. The results are in the same order.
    pub fn commit_all(batch: impl IntoIterator<Item = Self>) -> Vec<Result<(), Error>> {
        // Of several for one file, the first must win, so those go in turn.
        let batch = Vec::from_iter(batch);
        let targets = batch
            .iter()
            .map(|one| &one.target)
            .collect::<HashSet<_>>()
            .len();
        let renamed = match targets == batch.len() {
            true => side_by_side(batch, Self::rename),
            false => batch.into_iter().map(Self::rename).collect(),
        };
        let mut synced = HashMap::new();
        let confirm = |folder: Result<PathBuf, Error>| {
            let entry = synced.entry(folder?);
            let outcome = entry
                .or_insert_with_key(|folder| sync_folder(folder).map_err(|error| error.kind()));
            outcome.map_err(|kind| Error::Unconfirmed(kind.into()))
        };
        renamed.into_iter().map(confirm).collect()
    }

    /// Gives the folder, which has yet to be synced.
    fn rename(mut self) -> Result<PathBuf, Error> {
        self.sync()?;
        self.check_unchanged()?;
        let renamed = match self.original {
            Some(_) => self.temporary.persist(&self.target),
            None => match self.temporary.persist_noclobber(&self.target) {
                Err(failed) if failed.error.kind() == ErrorKind::AlreadyExists => {
                    return Err(Error::Changed);
                }
                // Memory cards and network shares may have only the plain rename.
                Err(failed) => failed.file.persist(&self.target),
                renamed => renamed,
            },
        };
        renamed.map_err(|failed| failed.error)?;
        Ok(folder(&self.target).to_owned())
    }

    fn check_unchanged(&self) -> Result<(), Error> {
        match (&self.original, metadata(&self.target)?) {
            (None, None) => Ok(()),
            (Some(before), Some(now)) if attributes::is_unchanged(before, &now) => Ok(()),
            _ => Err(Error::Changed),
        }
    }
}

/// Runs work that mostly waits for the disk on several threads, and keeps the items' order.
fn side_by_side<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let mut jobs: Vec<_> = items.into_iter().map(|item| (Some(item), None)).collect();
    let (helpers, queue) = (jobs.len().min(SYNC_THREADS), Mutex::new(jobs.iter_mut()));
    let next = || queue.lock().ok()?.next();
    let run = || {
        while let Some((item, result)) = next() {
            *result = item.take().map(&work);
        }
    };
    thread::scope(|scope| {
        // This thread works too, so the job is done even if no other can start.
        for _ in 1..helpers {
            thread::Builder::new().spawn_scoped(scope, run).ok();
        }
        run();
    });
    jobs.into_iter().filter_map(|(_, result)| result).collect()
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_synced = false;
        let count = self.temporary.as_file().write(bytes).inspect_err(|error| {
            self.is_spoiled |= error.kind() != ErrorKind::Interrupted;
        })?;
        self.written.write(&bytes[..count])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The length and CRC of the bytes written to it.
#[derive(Debug, Default)]
pub(super) struct Checksum {
    length: u64,
    crc: crc32fast::Hasher,
}

impl Checksum {
    pub(super) fn value(&self) -> (u64, u32) {
        (self.length, self.crc.clone().finalize())
    }
}

impl Write for Checksum {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.length += bytes.len() as u64;
        self.crc.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Whether a file name is one that [`Replacement`] gives its temporary files.
pub fn is_temporary(name: &OsStr) -> bool {
    let random = name
        .to_str()
        .and_then(|name| name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX));
    random.is_some_and(|random| {
        random.len() == RANDOM_CHARACTERS && random.bytes().all(|byte| byte.is_ascii_alphanumeric())
    })
}

/// Removes the temporary files that killed processes left in a folder, and counts them.
/// Those of a [`Replacement`] still under way stay.
pub fn clear_temporaries(folder: &Path) -> io::Result<usize> {
    let mut count = 0;
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if !is_temporary(&entry.file_name()) || !entry.file_type()?.is_file() {
            continue;
        }
        let is_locked = |file: File| matches!(file.try_lock(), Err(TryLockError::WouldBlock));
        if !File::open(entry.path()).is_ok_and(is_locked) {
            match fs::remove_file(entry.path()) {
                Ok(()) => count += 1,
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                Err(error) => return Err(error),
            }
        }
    }
    Ok(count)
}

/// Unlike `fs::canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..40 {
        if !path.is_symlink() {
            return Ok(path);
        }
        path = folder(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("the symbolic links form a loop"))
}

fn metadata(path: &Path) -> io::Result<Option<Metadata>> {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        found => found.map(Some),
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn sync_folder(folder: &Path) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // Windows and some network file systems cannot sync a folder.
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        outcome => outcome,
    }
}
