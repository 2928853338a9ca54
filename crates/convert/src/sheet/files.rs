//! Finding the asset that a row names.

use std::path::{Component, Path, PathBuf};

use foldhash::HashMap;
use xmpgraph_asset::location;
use xmpgraph_property::quoted;
use xmpgraph_property::suggest::{hint, nearest};
use xmpgraph_rdf::text::nfc;

/// The files of some assets, by path and by name. An asset is known by its number.
#[derive(Default)]
pub struct Files {
    /// Each file, its asset, and whether it is a sidecar.
    files: Vec<(PathBuf, usize, bool)>,
    /// The places in `files` of those whose paths end in the same one or two parts.
    by_end: HashMap<u64, Vec<usize>>,
}

/// The parts of a path from the last, in a form that Windows and macOS would find equal.
fn parts(path: &Path) -> impl Iterator<Item = String> {
    let parts = path
        .components()
        .rev()
        .filter(|it| *it != Component::CurDir);
    parts.map(|it| nfc(&it.as_os_str().to_string_lossy()).to_lowercase())
}

/// A hash of the last parts of a path. Cameras reuse names, so a name alone may be that of many.
fn end(path: &Path, count: usize) -> u64 {
    let parts: Vec<_> = parts(path).take(count).collect();
    xxhash_rust::xxh3::xxh3_64(parts.join("/").as_bytes())
}

/// How many last parts of a path are hashed: the name, the name and its folder, and all.
const ENDS: [usize; 3] = [1, 2, usize::MAX];

impl Files {
    pub fn add(&mut self, asset: usize, path: PathBuf, sidecars: Vec<PathBuf>) {
        let sidecars = sidecars.into_iter().map(|it| (it, true));
        for (path, is_sidecar) in [(path, false)].into_iter().chain(sidecars) {
            for count in ENDS {
                let places = self.by_end.entry(end(&path, count)).or_default();
                places.reserve_exact(usize::from(places.is_empty()));
                places.push(self.files.len());
            }
            self.files.push((path, asset, is_sidecar));
        }
    }

    /// The files whose paths end in this one: those that are spelt the same, if any are.
    fn ending_in(&self, path: &Path) -> Vec<&(PathBuf, usize, bool)> {
        let places = self
            .by_end
            .get(&end(path, if path.is_absolute() { usize::MAX } else { 2 }));
        let mut found: Vec<_> = places
            .into_iter()
            .flatten()
            .map(|at| &self.files[*at])
            .collect();
        let exact: PathBuf = path
            .components()
            .filter(|it| *it != Component::CurDir)
            .collect();
        match found.iter().any(|it| it.0.ends_with(&exact)) {
            true => found.retain(|it| it.0.ends_with(&exact)),
            false => found.retain(|it| parts(&it.0).take(parts(path).count()).eq(parts(path))),
        }
        found.dedup_by_key(|it| it.1);
        found
    }

    /// The asset that a cell names: by its path, by as much of the path's end as tells it from the
    /// others, or by a path from one of `folders`. The error says what is wrong.
    pub(super) fn find(
        &self,
        cell: &str,
        folders: &[PathBuf],
        suggests: bool,
    ) -> Result<usize, String> {
        let path = location::file_path(cell).unwrap_or_else(|| cell.into());
        let mut found = self.ending_in(&path);
        let path = match found.is_empty() && cell.contains('\\') {
            true => cell.replace('\\', "/").into(),
            false => path,
        };
        if found.is_empty() {
            found = self.ending_in(&path);
        }
        if found.len() != 1 && path.components().count() > 1 {
            let near = folders
                .iter()
                .map(|it| self.ending_in(&location::resolve(&it.join(&path))));
            found = near.into_iter().find(|it| it.len() == 1).unwrap_or(found);
        }
        match found[..] {
            [(_, asset, _)] => Ok(*asset),
            [] => {
                let suggestion = suggests.then(|| self.suggest(&path)).flatten();
                Err(format!(
                    "{} is not in the store{}",
                    quoted(cell),
                    hint(suggestion)
                ))
            }
            [one, other, ..] => Err(format!(
                "{} could be {} or {}; give its folder too",
                quoted(cell),
                one.0.display(),
                other.0.display()
            )),
        }
    }

    /// A file with the same name in another folder, with an extension, or with a name that is near.
    fn suggest(&self, path: &Path) -> Option<String> {
        let wanted = path.file_name()?;
        let files = self.files.iter().filter(|it| !it.2).map(|it| &it.0);
        let names = files.clone().filter_map(|it| it.file_name()?.to_str());
        let stemmed = names
            .clone()
            .find(|it| Path::new(it).file_stem() == Some(wanted));
        let name = stemmed.or_else(|| nearest(wanted.to_str()?, names))?;
        let mut found = files.filter(|it| it.ends_with(name));
        Some(found.next()?.display().to_string())
    }
}
