//! Thumbnails kept in a folder between runs, within a bound on their bytes.
//!
//! Several servers may share the folder. A failure here only means that a picture is made again.

use std::fs::{self, DirBuilder, File};
use std::io::{self, Read, Write};
use std::os::unix::fs::DirBuilderExt;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use bytes::Bytes;

/// Only files with this ending are ever removed, since the user names the folder.
const ENDING: &str = ".xmpgraph-thumbnail";
/// Files take whole blocks of a disk.
const BLOCK: u64 = 4096;

pub(super) struct DiskCache {
    folder: PathBuf,
    capacity: u64,
    /// The bytes in the folder, once they have been counted.
    used: Mutex<Option<u64>>,
}

impl DiskCache {
    pub(super) fn new(folder: PathBuf, capacity: u64) -> Self {
        let used = Mutex::new(None);
        Self {
            folder,
            capacity,
            used,
        }
    }

    fn path(&self, key: &str) -> PathBuf {
        self.folder.join(format!("{key}{ENDING}"))
    }

    pub(super) fn get(&self, key: &str) -> Option<Bytes> {
        let (mut file, mut bytes) = (File::open(self.path(key)).ok()?, Vec::new());
        file.read_to_end(&mut bytes).ok()?;
        // A file's time is that of its last use.
        let _ = file.set_modified(SystemTime::now());
        // Files are not synced, so a power cut may leave one without its end.
        let is_whole = bytes.ends_with(b"\xFF\xD9") || bytes.ends_with(b"IEND\xAE\x42\x60\x82");
        is_whole.then(|| bytes.into())
    }

    pub(super) fn put(&self, key: &str, bytes: &[u8]) {
        if self.store(key, bytes).is_ok() {
            let mut used = self.used.lock().unwrap_or_else(PoisonError::into_inner);
            let size = (bytes.len() as u64).next_multiple_of(BLOCK);
            let grown = used
                .map(|used| used + size)
                .filter(|it| *it <= self.capacity);
            *used = grown.or_else(|| self.trim().ok());
        }
    }

    fn store(&self, key: &str, bytes: &[u8]) -> io::Result<()> {
        // Pictures are as private as their originals.
        DirBuilder::new()
            .recursive(true)
            .mode(0o700)
            .create(&self.folder)?;
        let mut file = tempfile::Builder::new()
            .suffix(ENDING)
            .tempfile_in(&self.folder)?;
        file.write_all(bytes)?;
        file.persist(self.path(key))?;
        Ok(())
    }

    /// Counts the folder. If it is over the bound, the longest unused go, until a fifth is free.
    fn trim(&self) -> io::Result<u64> {
        let mut files = Vec::new();
        for entry in fs::read_dir(&self.folder)?.flatten() {
            if entry.file_name().to_string_lossy().ends_with(ENDING)
                && let Ok(metadata) = entry.metadata()
            {
                let size = metadata.len().next_multiple_of(BLOCK);
                files.push((metadata.modified()?, size, entry.path()));
            }
        }
        let mut used: u64 = files.iter().map(|(_, size, _)| size).sum();
        if used > self.capacity {
            files.sort();
            for (_, size, path) in files {
                if used > self.capacity / 5 * 4 && fs::remove_file(path).is_ok() {
                    used -= size;
                }
            }
        }
        Ok(used)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[allow(clippy::unwrap_used)]
    fn the_longest_unused_go_and_other_files_stay() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("notes.txt"), [0; 99_999]).unwrap();
        let cache = DiskCache::new(folder.path().into(), 3 * BLOCK);
        for (age, key) in ["a", "b", "c"].into_iter().enumerate() {
            cache.put(key, b"\xFF\xD9");
            let time = SystemTime::UNIX_EPOCH + std::time::Duration::from_secs(age as u64);
            File::open(cache.path(key))
                .unwrap()
                .set_modified(time)
                .unwrap();
        }
        cache.get("a").unwrap();
        cache.put("d", b"\xFF\xD9");
        let kept = ["a", "b", "c", "d"].map(|key| cache.get(key).is_some());
        assert_eq!(kept, [true, false, false, true]);
        assert!(folder.path().join("notes.txt").exists());
    }
}
