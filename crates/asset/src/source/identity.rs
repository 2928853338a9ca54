//! What a file or folder is known by under any of its names.

use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

/// A device and an inode. Links to one file share it, and a replaced file has a new one.
pub type Identity = (u64, u64);

pub(super) fn of(metadata: &Metadata) -> Identity {
    (metadata.dev(), metadata.ino())
}

/// The identity of the regular file at a path, if there is one. Symbolic links are followed.
pub fn file_identity(path: &Path) -> Option<Identity> {
    let file = path.metadata().ok().filter(Metadata::is_file)?;
    Some(of(&file))
}
