//! What one path of an index covers: the files that are there, and those that were.

use std::collections::BTreeMap;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::location;
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_asset::source::{Entry, Identity, Listings, Walk, Walker};
use xmpgraph_storage::ledger::{KnownFile, Root, RootChanges, Settings, Snapshot};

use super::IndexOptions;
use crate::catalog::Catalog;

const KEPT: &str = "its assets are kept (`xmpgraph forget` drops them)";

pub(super) struct Scope {
    pub top: PathBuf,
    /// Whether `top` is indexed in its own right, not as a part of another path.
    is_root: bool,
    /// The folder that assets' names are relative to.
    folder: PathBuf,
    pub root: Root,
    /// A digest of the settings that bear on what is read from a file.
    pub salt: u64,
    pub entries: Vec<Entry>,
    pub known: HashMap<Vec<u8>, KnownFile>,
    /// Folders whose content is not known, so that nothing under them is dropped.
    unseen: Vec<PathBuf>,
    volumes: Vec<(PathBuf, Identity)>,
}

struct Surveyor<'a> {
    snapshot: Snapshot,
    roots: BTreeMap<PathBuf, Root>,
    listings: Listings,
    store: Option<&'a Path>,
    options: &'a IndexOptions,
    settings: &'a Settings,
    observer: &'a dyn Observer,
}

impl Scope {
    /// Lists the files of each path. A path that cannot be indexed is reported and left out.
    pub(super) fn survey(
        catalog: &Catalog,
        paths: &[PathBuf],
        options: &IndexOptions,
        settings: &Settings,
        observer: &dyn Observer,
    ) -> Result<Vec<Self>> {
        let snapshot = catalog.ledger.snapshot()?;
        let roots: BTreeMap<_, _> = snapshot.roots()?.into_iter().collect();
        let mut tops: Vec<_> = match paths {
            [] => roots.keys().cloned().collect(),
            paths => paths.iter().map(|path| locate(path, &roots)).collect(),
        };
        tops.sort();
        tops.dedup_by(|later, earlier| later.starts_with(earlier));
        let (listings, store) = (Listings::default(), catalog.folder());
        let mut surveyor = Surveyor {
            snapshot,
            roots,
            listings,
            store,
            options,
            settings,
            observer,
        };
        let (mut scopes, mut seen) = (Vec::new(), HashSet::default());
        for top in tops {
            scopes.extend(
                surveyor
                    .scope(top)?
                    .filter(|scope| seen.insert(scope.top.clone())),
            );
        }
        Ok(scopes)
    }

    /// Records the paths' settings and volumes, if they are news.
    pub(super) fn remember(catalog: &Catalog, scopes: &[Self]) -> Result<()> {
        let snapshot = catalog.ledger.snapshot()?;
        let (known, mut changes) = (snapshot.roots()?, RootChanges::default());
        for scope in scopes {
            let mut root = scope.root.clone();
            (root.read.strict, root.read.native) = (false, None);
            let exists = scope.top.exists();
            let mut is_news = scope.is_root && exists;
            for (path, old) in known.iter().filter(|it| it.0.starts_with(&scope.top)) {
                match *path == scope.top && exists {
                    true => is_news &= *old != root,
                    false => changes.removed.push(path.clone()),
                }
            }
            if is_news {
                changes.added.push((scope.top.clone(), root));
            }
            for (path, identity) in &scope.volumes {
                if snapshot.volume(path)? != Some(*identity) {
                    changes.volumes.push((path.clone(), *identity));
                }
            }
        }
        catalog.ledger.change_roots(&changes)
    }

    /// The IRI of the asset that an entry is.
    pub(super) fn iri(&self, entry: &Entry) -> NamedNode {
        location::asset_iri(self.root.base.as_ref(), &entry.path, &entry.name)
    }

    fn takes(&self, path: &Path) -> bool {
        let name = || path.strip_prefix(&self.folder).unwrap_or(path);
        self.root.shard.is_none_or(|shard| shard.holds(name()))
    }

    /// The files that were read before and are surely not wanted now.
    pub(super) fn gone(&self) -> impl Iterator<Item = (&[u8], &KnownFile)> {
        let present: HashSet<_> = self
            .entries
            .iter()
            .map(|it| location::bytes(&it.path))
            .collect();
        let absent = self
            .known
            .iter()
            .filter(move |(path, _)| !present.contains(&path[..]));
        absent
            .map(|(path, known)| (&path[..], known))
            .filter(|(path, _)| {
                let path = location::path(path);
                self.takes(&path) && !self.unseen.iter().any(|folder| path.starts_with(folder))
            })
    }
}

/// The absolute path to index. Under an indexed folder, a link keeps the name that the walk gave it.
pub(super) fn locate(path: &Path, roots: &BTreeMap<PathBuf, Root>) -> PathBuf {
    let is_indexed = |path: &Path| path.ancestors().any(|it| roots.contains_key(it));
    let real = location::resolve(path);
    let plain = std::path::absolute(path)
        .ok()
        .filter(|it| !it.iter().any(|part| part == ".."));
    let plain = plain.filter(|plain| !is_indexed(&real) && is_indexed(plain));
    plain.map_or(real, |plain| plain.components().collect())
}

impl Surveyor<'_> {
    fn scope(&mut self, mut top: PathBuf) -> Result<Option<Scope>> {
        let metadata = top.metadata();
        let is_folder = metadata.as_ref().is_ok_and(|it| it.is_dir());
        let mut file = None;
        if metadata.is_ok() && !is_folder {
            let alone = self
                .options
                .root(self.owner(&top).map(|it| it.1))
                .read
                .no_sidecars;
            let entry = if alone {
                Entry::alone(&top)
            } else {
                self.listings.entry(&top)
            };
            top.clone_from(&entry.path);
            file = Some(entry);
        }
        let mut scope = self.empty_scope(top, is_folder)?;
        let pair = !scope.root.read.no_sidecars;
        let walker = Walker::new(&scope.folder, &scope.root.filter, pair, self.store)?;
        let mut walk = if is_folder {
            walker.walk(&scope.top)?
        } else {
            Walk::default()
        };
        let mut tops = vec![scope.top.clone()];
        if let Some(entry) = file.filter(|it| scope.is_root || walker.wants(&it.path)) {
            let name = entry
                .path
                .strip_prefix(&scope.folder)
                .unwrap_or(&entry.name)
                .to_owned();
            tops.extend(entry.sidecars.iter().cloned());
            walk.entries.push(Entry { name, ..entry });
        }
        for top in tops {
            self.snapshot.files_under(&top, |path, known| {
                scope.known.insert(path.to_vec(), known);
            })?;
        }
        if let Err(error) = metadata
            && let Some(problem) = missing(&scope, self.roots.contains_key(&scope.top), &error)
        {
            self.observer.notice(Notice::failure(&scope.top, problem));
            return Ok(None);
        }
        walk.notices
            .into_iter()
            .for_each(|notice| self.observer.notice(notice));
        walk.entries.retain(|entry| scope.takes(&entry.path));
        (scope.entries, scope.unseen, scope.volumes) = (walk.entries, walk.unseen, walk.volumes);
        self.spare_absent_volumes(&mut scope)?;
        Ok(Some(scope))
    }

    /// The nearest indexed path that holds `top`.
    fn owner(&self, top: &Path) -> Option<(&PathBuf, &Root)> {
        top.ancestors()
            .find_map(|path| self.roots.get_key_value(path))
    }

    /// A path's scope, with its settings and no files yet.
    fn empty_scope(&self, top: PathBuf, is_folder: bool) -> Result<Scope> {
        let owner = self.owner(&top);
        let mut root = self.options.root(owner.map(|it| it.1));
        root.read = self.settings.read_options(&root);
        let outer = owner.filter(|(path, old)| **path != top && old.base == root.base);
        let folder = match outer {
            Some((path, _)) => path,
            None if is_folder => &top,
            None => top.parent().unwrap_or(&top),
        };
        let mut salt = serde_json::to_vec(&(&root.base, &root.read))?;
        salt.extend(location::bytes(folder));
        Ok(Scope {
            is_root: outer.is_none(),
            folder: folder.to_owned(),
            top,
            root,
            salt: xxhash_rust::xxh3::xxh3_64(&salt),
            entries: Vec::new(),
            known: HashMap::default(),
            unseen: Vec::new(),
            volumes: Vec::new(),
        })
    }

    /// Keeps the assets of disks that are not mounted.
    fn spare_absent_volumes(&self, scope: &mut Scope) -> Result<()> {
        if scope.gone().next().is_none() {
            return Ok(());
        }
        let mut absent = self.snapshot.volumes_under(&scope.folder)?;
        absent.retain(|(path, identity)| is_unmounted(path, *identity));
        for (path, _) in absent {
            if scope
                .gone()
                .any(|(file, _)| location::path(file).starts_with(&path))
            {
                let problem = format!("empty or missing, like a disk that is not mounted; {KEPT}");
                self.observer.notice(Notice::failure(&path, problem));
            }
            scope.volumes.retain(|(volume, _)| *volume != path);
            scope.unseen.push(path);
        }
        Ok(())
    }
}

/// Why a path that is not there cannot be indexed. There is no reason if it was simply deleted.
fn missing(scope: &Scope, is_remembered: bool, error: &std::io::Error) -> Option<String> {
    let was_file = scope.known.contains_key(location::bytes(&scope.top));
    let has_company = || {
        scope
            .folder
            .read_dir()
            .is_ok_and(|mut items| items.next().is_some())
    };
    let is_deleted = error.kind() == std::io::ErrorKind::NotFound
        && !scope.top.is_symlink()
        && (was_file || !scope.is_root)
        && has_company();
    match (scope.known.is_empty(), is_deleted) {
        (true, _) if is_remembered => Some(format!(
            "{error}; `xmpgraph forget` drops it from the store"
        )),
        (true, _) => Some(error.to_string()),
        (false, true) => None,
        (false, false) => Some(format!("{error}; {KEPT}")),
    }
}

/// Whether a folder has given way to an empty one, or was on a disk of its own and is gone.
pub(super) fn is_unmounted(path: &Path, was: Identity) -> bool {
    match path.metadata() {
        Ok(now) => {
            (now.dev(), now.ino()) != was && path.read_dir().is_ok_and(|mut it| it.next().is_none())
        }
        Err(_) => {
            let above = path.ancestors().find_map(|above| above.metadata().ok());
            above.is_none_or(|above| above.dev() != was.0)
        }
    }
}
