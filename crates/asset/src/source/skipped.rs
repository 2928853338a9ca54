//! The folders where systems and photo managers keep thumbnails, snapshots and deleted files.

use std::path::Path;

/// Each is the end of a folder's path, in any letter case. `*` stands for the start of a name.
/// Folders whose names start with a dot need no row.
const FOLDERS: &[&str] = &[
    // Synology, QNAP, Asustor and Buffalo
    "@eaDir",
    "#recycle",
    "#snapshot",
    "@Recycle",
    "@Recently-Snapshot",
    "@__thumb",
    "@Transcode",
    "Network Recycle Bin",
    "trashbox",
    // Windows
    "$RECYCLE.BIN",
    "RECYCLER",
    "System Volume Information",
    // macOS, and its ZIP files
    "Network Trash Folder",
    "__MACOSX",
    // Lightroom's previews, Capture One, Apple Photos, Aperture and iPhoto
    "*.lrdata",
    "CaptureOne/Cache",
    "*.cocatalog/Cache",
    "*.photoslibrary/private",
    "*.photoslibrary/resources",
    "*.aplibrary/Previews",
    "*.aplibrary/Thumbnails",
    "*.photolibrary/Previews",
    "*.photolibrary/Thumbnails",
];

/// The kinds of folder that a walk stays out of.
pub(super) struct Skipped(Vec<&'static str>);

impl Skipped {
    /// All of them, but for those that one of these globs names.
    pub(super) fn unless_named_in(globs: &[String]) -> Self {
        let is_named = |row: &str| {
            let own_name = row.rsplit('/').next().unwrap_or(row);
            (globs.iter()).any(|glob| Path::new(glob).ancestors().any(|it| ends_as(it, own_name)))
        };
        Self(FOLDERS.iter().copied().filter(|it| !is_named(it)).collect())
    }

    /// Whether a folder is one of them, or lies in one.
    pub(super) fn covers(&self, folder: &Path) -> bool {
        (folder.ancestors()).any(|folder| self.0.iter().any(|row| ends_as(folder, row)))
    }
}

fn ends_as(folder: &Path, row: &str) -> bool {
    let path = folder.as_os_str().as_encoded_bytes();
    let end = row.trim_start_matches('*');
    let Some(start) = path.len().checked_sub(end.len()) else {
        return false;
    };
    let is_whole_name = start == 0 || path[start - 1] == b'/';
    (is_whole_name || row.starts_with('*')) && path[start..].eq_ignore_ascii_case(end.as_bytes())
}
