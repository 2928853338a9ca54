//! An edited asset's files, and who else has a part in them.

use std::path::PathBuf;

use crate::fingerprint::Fingerprint;
use crate::source::{Entry, ReadOptions};

/// Where an asset's edit is to go.
pub struct WriteTarget {
    /// The asset's path when it was indexed.
    pub path: PathBuf,
    /// Whether all of its metadata could be read then.
    pub was_whole: bool,
    pub entry: Entry,
    pub read: ReadOptions,
    /// Whether `name.xmp` could be taken for the sidecar of another file.
    pub is_name_contested: bool,
    /// Whether `name.xmp` is its sidecar by the pairing rule, or would be.
    pub owns_short_name: bool,
    /// The picture that the edit was made for.
    pub picture: Fingerprint,
    pub sharers: Vec<Sharer>,
}

/// Another asset that has one of an asset's files too, through a link.
pub struct Sharer {
    /// The shared file, by the name that the edited asset has for it.
    pub file: PathBuf,
    pub asset: PathBuf,
    /// Whether this write gives the other asset the very same edit.
    pub agrees: bool,
}

impl WriteTarget {
    /// `name.ext.xmp`
    pub(super) fn long_name(&self) -> PathBuf {
        let mut name = self.path.as_os_str().to_owned();
        name.push(".xmp");
        name.into()
    }
}
