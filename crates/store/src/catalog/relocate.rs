//! Following a collection to a new place: one that was renamed, or copied together with its store.

use std::path::{Component, Path, PathBuf};

use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_asset::{location, parallel};
use xmpgraph_storage::folder::Folder;
use xmpgraph_storage::ledger::{KnownFile, Move, Snapshot};

use super::{Batch, Catalog};

/// How many of a path's files are looked for in a new place.
const SAMPLE: usize = 256;

/// How many of a sample of an indexed path's assets have a file in a new place.
#[derive(Default)]
pub(crate) struct Census {
    pub sought: usize,
    pub found: usize,
    /// Those that also have the size that they had.
    pub same_size: usize,
}

impl Census {
    /// Takes the census. A move onto what is indexed already has none.
    pub(crate) fn of(snapshot: &Snapshot, moved: &Move) -> Result<Option<Self>> {
        let overlaps = |root: &Path| root.starts_with(&moved.to) || moved.to.starts_with(root);
        let roots = snapshot.roots()?;
        if moved.from == moved.to
            || !moved.to.exists()
            || roots
                .iter()
                .any(|(root, _)| *root != moved.from && overlaps(root))
        {
            return Ok(None);
        }
        // A move that was killed has given some of its assets their new paths.
        let mut files = known_files(snapshot, &moved.from)?;
        files.extend(known_files(snapshot, &moved.to)?);
        let mut census = Self::default();
        for (path, known) in files.iter().step_by(files.len().div_ceil(SAMPLE).max(1)) {
            if let Some(record) = snapshot.record(&known.iri)? {
                let place = moved.covers(path).then(|| moved.apply(path));
                let size = place.as_ref().unwrap_or(path).metadata().map(|it| it.len());
                census.sought += 1;
                census.found += usize::from(size.is_ok());
                census.same_size += usize::from(size.is_ok_and(|it| it == record.size()));
            }
        }
        Ok(Some(census))
    }
}

fn known_files(snapshot: &Snapshot, top: &Path) -> Result<Vec<(PathBuf, KnownFile)>> {
    let mut files = Vec::new();
    snapshot.files_under(top, |path, known| files.push((location::path(path), known)))?;
    Ok(files)
}

impl Catalog {
    /// The indexed paths that have come along with the store, if it was copied or moved.
    pub(super) fn moves_with_store(&self) -> Result<Vec<Move>> {
        let (snapshot, mut moves) = (self.ledger.snapshot()?, Vec::new());
        let was = location::file_path(&snapshot.settings()?.home);
        let Some(home) = self.folder().filter(|home| was.as_deref() != Some(home)) else {
            return Ok(moves);
        };
        for (root, _) in snapshot.roots()? {
            let homes = was
                .clone()
                .map_or_else(|| likely_homes(&root, home), |it| vec![it]);
            for to in homes.iter().filter_map(|was| carried(&root, was, home)) {
                let moved = Move {
                    from: root.clone(),
                    to,
                };
                let census = Census::of(&snapshot, &moved)?.unwrap_or_default();
                if census.same_size > 0 || census.found * 2 > census.sought {
                    moves.push(moved);
                    break;
                }
            }
        }
        Ok(moves)
    }

    /// Turns to the files beside the store if it was copied or moved with them, and notes its place.
    pub(super) fn follow_own_move(&self, observer: &dyn Observer) -> Result<()> {
        for moved in self.moves_with_store()? {
            self.relocate(&moved, observer)?;
        }
        let mut settings = self.ledger.snapshot()?.settings()?;
        match self.folder().map(|it| location::file_iri(it).into_string()) {
            Some(home) if home != settings.home => {
                settings.home = home;
                self.ledger.set_settings(&settings)
            }
            _ => Ok(()),
        }
    }

    /// Gives an indexed path's assets their new paths, with their edits. The caller has the write
    /// lock. After a kill, the same call moves the rest.
    pub(crate) fn relocate(&self, moved: &Move, observer: &dyn Observer) -> Result<()> {
        let (snapshot, mapping) = (self.ledger.snapshot()?, self.mapping());
        let mut files = known_files(&snapshot, &moved.from)?;
        files.retain(|(path, _)| moved.covers(path));
        let work = |(path, known): (PathBuf, KnownFile)| -> Result<Batch> {
            let (mut batch, place) = (Batch::default(), moved.apply(&path));
            if let Some(mut record) = snapshot.record(&known.iri)? {
                record.relocate(|path| moved.apply(path));
                // An IRI under a base stays as it is.
                let mut iri = NamedNode::new_unchecked(known.iri);
                if iri == location::file_iri(&path) {
                    batch
                        .removals
                        .push(std::mem::replace(&mut iri, location::file_iri(&place)));
                }
                batch.put(&record, &record.asset(iri.clone())?, None, &mapping)?;
                // With no stamp, the next index reads the file.
                let iri = iri.into_string();
                batch.files.push((place, Some(KnownFile { stamp: 0, iri })));
            }
            batch.files.push((path, None));
            Ok(batch)
        };
        self.commit(|committer| {
            let mut batch = Batch::default();
            parallel::map(files.into_iter(), work, |one| {
                batch.append(one?);
                match batch.is_full() {
                    true => committer.commit(std::mem::take(&mut batch)),
                    false => Ok(()),
                }
            })?;
            committer.commit(batch)
        })?;
        self.ledger.finish_move(moved)?;
        let (from, to) = (moved.from.display(), moved.to.display());
        observer.notice(Notice::note(format!(
            "the files of {from} are at {to} now, and the store follows them"
        )));
        Ok(())
    }
}

/// Where a store that does not know its last place may have been: beside or above an indexed path,
/// if that path is gone or a store of this name is still there.
fn likely_homes(root: &Path, home: &Path) -> Vec<PathBuf> {
    let name = home.file_name().unwrap_or_default();
    let homes = root.ancestors().map(|folder| folder.join(name));
    let is_store = |path: &PathBuf| Folder(path.clone()).is_store().unwrap_or(false);
    homes.filter(|it| !root.exists() || is_store(it)).collect()
}

/// The path that stands to `home` as `root` stood to `was`.
fn carried(root: &Path, was: &Path, home: &Path) -> Option<PathBuf> {
    let shared = root.components().zip(was.components());
    let shared = shared.take_while(|(a, b)| a == b).count();
    let above = home.ancestors().nth(was.components().count() - shared)?;
    let rest: Vec<Component<'_>> = root.components().skip(shared).collect();
    Some(above.components().chain(rest).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_keeps_its_place_beside_the_store() {
        let carried = |root, was, home| carried(Path::new(root), Path::new(was), Path::new(home));
        assert_eq!(carried("/a", "/a/.s", "/b/c/.s"), Some("/b/c".into()));
        assert_eq!(carried("/a/p", "/a/x/s", "/b/y/t"), Some("/b/p".into()));
        assert_eq!(carried("/p", "/a/x/s", "/t"), None);
    }
}
