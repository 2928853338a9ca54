//! Reading files one call at a time.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use foldhash::HashMap;
use xmpgraph_asset::error::{At, Error, Result};
use xmpgraph_asset::source::{Entry, Listings};
use xmpgraph_asset::{Asset, location};
use xmpgraph_files::is_sidecar_name;
use xmpgraph_xmp::schema::Registry;

use crate::convert::read_asset;
use crate::inputs::{Input, Inputs};

/// The coarsest step of a file system's clock. A folder that changed more lately than this could
/// change again and keep its time.
const CLOCK_STEP: Duration = Duration::from_secs(2);
const MOST_FOLDERS: usize = 256;

/// Reads a file with its sidecars and native blocks, as `show` does.
///
/// Finding a file's sidecars takes a listing of its folder. The reader keeps each listing until the
/// folder changes, so that a loop over a large folder does not list it for every file.
#[derive(Default)]
pub struct FileReader {
    /// Each listing, with the time that its folder had.
    folders: Mutex<HashMap<PathBuf, (SystemTime, Listings)>>,
}

impl FileReader {
    pub fn read(&self, path: &Path) -> Result<Asset> {
        let refusal = || Error::refused(format!("{}: not a file with metadata", path.display()));
        if !path.metadata().at(path)?.is_file() {
            return Err(refusal());
        }
        let mut inputs = Inputs::default();
        inputs.read.native = Some(true);
        let input = Input {
            entry: self.entry(&location::resolve(path)),
            is_named: true,
            bytes: None,
        };
        let asset = read_asset(&inputs, &input, Registry::standard());
        asset.map_err(Error::refused)?.ok_or_else(refusal)
    }

    fn entry(&self, file: &Path) -> Entry {
        let (Some(folder), false) = (file.parent(), file.file_name().is_some_and(is_sidecar_name))
        else {
            return Entry::alone(file);
        };
        let changed = folder.metadata().and_then(|it| it.modified()).ok();
        let Some(changed) = changed.filter(|it| it.elapsed().is_ok_and(|age| age > CLOCK_STEP))
        else {
            return Listings::default().entry(file);
        };
        let mut folders = self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if folders
            .get(folder)
            .is_none_or(|(known, _)| *known != changed)
        {
            if folders.len() == MOST_FOLDERS {
                folders.clear();
            }
            folders.insert(folder.to_owned(), (changed, Listings::default()));
        }
        (folders.get_mut(folder)).map_or_else(|| Entry::alone(file), |(_, it)| it.entry(file))
    }
}
