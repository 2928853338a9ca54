//! The folder that a backup is copied into.

use std::fs::{self, File};
use std::path::Path;

use xmpgraph_asset::error::{At, Result};

use super::Folder;

/// Marks a folder as a backup that has not ended. The last step renames it to the format file.
const UNFINISHED: &str = "backup.unfinished";

/// Has `copy` fill a folder, and then makes that a store. The folder must be new, empty, or left by
/// a backup that was killed or failed.
pub fn back_up(target: &Path, copy: impl FnOnce(&Folder) -> Result<()>) -> Result<()> {
    let (folder, mark) = (Folder(target.to_owned()), target.join(UNFINISHED));
    fs::create_dir_all(target).at(target)?;
    let names = target.read_dir().at(target)?.flatten();
    let mut names = names.map(|item| item.file_name());
    if names.any(|it| it != "lost+found") && (!mark.exists() || folder.is_store()?) {
        return Err(folder.refusal("the folder is not empty"));
    }
    let lock = File::options().append(true).create(true).open(&mark);
    let lock = lock.at(&mark)?;
    if let Err(fs::TryLockError::WouldBlock) = lock.try_lock() {
        return Err(folder.refusal("another backup is being copied here"));
    }
    folder.remove_data()?;
    copy(&folder).inspect_err(|_| drop(folder.remove_data()))?;
    folder.write_format_through(&mark)
}
