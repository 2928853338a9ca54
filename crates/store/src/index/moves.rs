//! Finding files and folders again after they were renamed, so that pending edits follow them.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::fingerprint::Fingerprint;
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_asset::source::Identity;
use xmpgraph_asset::write::plan::OTHER_PICTURE;
use xmpgraph_asset::{location, parallel};
use xmpgraph_storage::ledger::{Move, Record, Snapshot};

use super::scope::is_unmounted;
use crate::catalog::{Batch, Catalog, Census};

/// Moves each indexed path that is gone to where it now is, at or under one of `paths`.
pub(super) fn follow_folders(
    catalog: &Catalog,
    paths: &[PathBuf],
    observer: &dyn Observer,
) -> Result<()> {
    let snapshot = catalog.ledger.snapshot()?;
    for (root, _) in snapshot.roots()? {
        let was = snapshot.volume(&root)?;
        if root.symlink_metadata().is_ok() || was.is_some_and(|it| is_unmounted(&root, it)) {
            continue;
        }
        // A folder above it may be the one that was renamed.
        let ends = root.ancestors().filter_map(|it| root.strip_prefix(it).ok());
        let ends: Vec<_> = ends.collect();
        let mut moves = Vec::new();
        for top in paths.iter().map(|path| location::resolve(path)) {
            for end in &ends {
                let moved = Move {
                    from: root.clone(),
                    to: top.components().chain(end.components()).collect(),
                };
                let Some(census) = Census::of(&catalog.ledger.snapshot()?, &moved)? else {
                    continue;
                };
                let is_renamed = moved
                    .to
                    .metadata()
                    .is_ok_and(|it| Some((it.dev(), it.ino())) == was);
                // A single file is told by its fingerprint, and not by its size alone.
                let is_like =
                    census.same_size * 2 > census.sought || is_renamed && census.found > 0;
                moves.extend((is_like && moved.to.is_dir()).then_some(moved));
            }
        }
        if let [moved] = &moves[..] {
            catalog.relocate(moved, observer)?;
        }
    }
    Ok(())
}

/// A pending edit whose picture is no longer at its path.
struct Stranded {
    iri: NamedNode,
    record: Record,
    picture: Fingerprint,
    /// Whether no file is there at all.
    is_gone: bool,
    /// The new or changed assets that are most like the picture.
    likest: Vec<(NamedNode, PathBuf)>,
}

/// Gives each stranded edit to the asset among `fresh` that is its picture, where there is just one.
///
/// It gives the paths of the assets that it dropped, since their edits have moved on.
pub(super) fn follow_edits(
    catalog: &Catalog,
    fresh: &[(NamedNode, &Path)],
    observer: &dyn Observer,
) -> Result<HashSet<PathBuf>> {
    let snapshot = catalog.ledger.snapshot()?;
    let mut stranded = find_stranded(&snapshot)?;
    if stranded.is_empty() {
        return Ok(HashSet::default());
    }
    match_pictures(&mut stranded, fresh)?;
    let moving = choose(&snapshot, &stranded)?;
    let (mut batch, mut dropped) = (Batch::default(), HashSet::default());
    let mut records = HashMap::<&NamedNode, Record>::default();
    for edit in &stranded {
        let path = edit.record.path();
        if !moving.contains(&edit.iri) {
            edit.warning()
                .into_iter()
                .for_each(|it| observer.notice(it));
        } else if edit.is_gone {
            batch.removals.push(edit.iri.clone());
            batch.files.push((path.clone(), None));
            dropped.insert(path);
        } else {
            let mut record = edit.record.clone();
            record.edit = None;
            records.insert(&edit.iri, record);
        }
    }
    for edit in stranded.iter().filter(|it| moving.contains(&it.iri)) {
        let (iri, path) = &edit.likest[0];
        if let Some(mut record) = snapshot.record(iri.as_str())? {
            record.edit.clone_from(&edit.record.edit);
            if let Some(edit) = &mut record.edit {
                edit.picture = Some(Fingerprint::read(path));
            }
            records.insert(iri, record);
        }
    }
    let mapping = catalog.mapping();
    for (iri, record) in records {
        batch.put(&record, &record.asset(iri.clone())?, None, &mapping)?;
    }
    // One commit, so that a kill cannot lose an edit or double it.
    catalog.commit(|committer| committer.commit(batch))?;
    match moving.len() {
        0 => {}
        1 => observer.notice(Notice::note("1 pending edit followed its file")),
        count => observer.notice(Notice::note(format!(
            "{count} pending edits followed their files"
        ))),
    }
    Ok(dropped)
}

fn find_stranded(snapshot: &Snapshot) -> Result<Vec<Stranded>> {
    let mut absent: Vec<(PathBuf, Identity)> = snapshot.volumes_under(Path::new("/"))?;
    absent.retain(|(path, identity)| is_unmounted(path, *identity));
    let check = |iri: NamedNode| -> Result<Option<Stranded>> {
        let Some(record) = snapshot.record(iri.as_str())? else {
            return Ok(None);
        };
        let (path, picture) = (record.path(), record.edited_picture(&iri)?);
        // A backup of a disk that is not mounted is not where its files have gone.
        if picture.is_at(&path) || absent.iter().any(|it| path.starts_with(&it.0)) {
            return Ok(None);
        }
        let is_gone = matches!(path.try_exists(), Ok(false));
        let is_stranded = is_gone || picture.is_replaced(&path, &record.pending()?.changes);
        Ok(is_stranded.then(|| Stranded {
            iri,
            record,
            picture,
            is_gone,
            likest: Vec::new(),
        }))
    };
    let checked = parallel::collect(snapshot.pending()?.into_iter(), check)?;
    checked.into_iter().filter_map(Result::transpose).collect()
}

fn match_pictures(stranded: &mut [Stranded], fresh: &[(NamedNode, &Path)]) -> Result<()> {
    let mut by_key = HashMap::<u128, Vec<usize>>::default();
    for (index, edit) in stranded.iter().enumerate() {
        (edit.picture.keys()).for_each(|key| by_key.entry(key).or_default().push(index));
    }
    let mut best = vec![None; stranded.len()];
    let read = |asset: &(NamedNode, &Path)| {
        (
            asset.0.clone(),
            asset.1.to_owned(),
            Fingerprint::read(asset.1),
        )
    };
    parallel::map(fresh.iter(), read, |(iri, path, picture)| {
        let sharers = picture.keys().filter_map(|key| by_key.get(&key));
        for &index in sharers.flatten().collect::<HashSet<_>>() {
            let edit = &mut stranded[index];
            let likeness = edit.picture.likeness(&picture);
            if likeness > best[index] {
                (best[index], edit.likest) = (likeness, Vec::new());
            }
            // Two are enough to show that the answer is not clear.
            if likeness.is_some() && likeness == best[index] && edit.likest.len() < 2 {
                edit.likest.push((iri.clone(), path.clone()));
            }
        }
        Ok(())
    })
}

/// The edits that can move: each to the one asset that is like it, which is left no other edit.
fn choose<'a>(snapshot: &Snapshot, stranded: &'a [Stranded]) -> Result<HashSet<&'a NamedNode>> {
    let mut claims = HashMap::<&NamedNode, usize>::default();
    for (iri, _) in stranded.iter().flat_map(|edit| &edit.likest) {
        *claims.entry(iri).or_default() += 1;
    }
    let mut moves = Vec::new();
    for edit in stranded {
        if let [(target, _)] = &edit.likest[..]
            && claims.get(target) == Some(&1)
        {
            moves.push((&edit.iri, target, snapshot.is_pending(target.as_str())?));
        }
    }
    loop {
        let moving: HashSet<_> = moves.iter().map(|it| it.0).collect();
        moves.retain(|(_, target, has_edit)| !has_edit || moving.contains(target));
        if moves.len() == moving.len() {
            return Ok(moving);
        }
    }
}

impl Stranded {
    /// What to tell the user of an edit that stays where it is.
    fn warning(&self) -> Option<Notice> {
        let places = self
            .likest
            .iter()
            .map(|(_, path)| path.display().to_string());
        let message = match places.collect::<Vec<_>>().join(" or ") {
            places if !places.is_empty() => format!(
                "may now be {places}, but that is not certain, so its pending edit stays here; \
                 see `xmpgraph diff`, revert it, and edit the right file"
            ),
            _ if self.is_gone => return None,
            _ => format!("{OTHER_PICTURE}; index the first one's new place, or revert the edit"),
        };
        Some(Notice::warning(&self.record.path(), message))
    }
}
