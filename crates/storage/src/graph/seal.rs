//! Noticing that the graph's files were damaged, without the cost of opening them.
//!
//! A writer that has closed RocksDB leaves a digest of the files' names and sizes. Nothing changes
//! them until the next writer removes it.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use xmpgraph_asset::error::{At, Result};
use xxhash_rust::xxh3::xxh3_128;

const SEAL: &str = "seal";

/// Whether the files are as they were sealed. It gives `None` if they were not, as after a kill.
pub(super) fn is_intact(folder: &Path) -> Option<bool> {
    let sealed = fs::read_to_string(folder.join(SEAL)).ok()?;
    Some(sealed.strip_suffix('\n')? == digest(folder)?)
}

/// Seals the files if it can. Without a seal, the next process opens them to check them.
pub(super) fn write(folder: &Path) {
    if let Some(digest) = digest(folder) {
        let _ = fs::write(folder.join(SEAL), digest + "\n");
    }
}

pub(super) fn remove(folder: &Path) -> Result<()> {
    match fs::remove_file(folder.join(SEAL)) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        removed => removed.at(folder),
    }
}

fn digest(folder: &Path) -> Option<String> {
    let mut files = Vec::new();
    for item in folder.read_dir().ok()? {
        let item = item.ok()?;
        let name = item.file_name().to_string_lossy().into_owned();
        let is_table = name.ends_with(".sst") && !name.starts_with("bulk-");
        if is_table || name == "CURRENT" || name.starts_with("MANIFEST-") {
            files.push(format!("{name} {}", item.metadata().ok()?.len()));
        }
    }
    files.sort();
    Some(format!("{:032x}", xxh3_128(files.join("\n").as_bytes())))
}
