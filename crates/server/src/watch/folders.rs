//! Keeping a watch on each folder that the index enters.
//!
//! The watches are set here one by one. A recursive one fails as a whole on an unreadable folder,
//! and loses a folder when a link to it is removed, since inotify has one watch for all its names.

use std::collections::{BTreeMap, VecDeque};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

use notify::event::ModifyKind;
use notify::{ErrorKind, Event, EventKind, RecursiveMode, Watcher};
use xmpgraph_store::{Notice, Observer, Severity};

/// Other systems watch a whole tree at once, and are slow to take many watches.
const WATCHES_EACH_FOLDER: bool = cfg!(target_os = "linux");

/// A device and an inode.
type Identity = (u64, u64);

/// An indexed path.
struct Root {
    path: PathBuf,
    /// The folder to watch. A file is watched through its parent, since programs save by renaming
    /// another file over it.
    folder: PathBuf,
    /// What that folder was when it was last looked at.
    identity: Option<Identity>,
    /// Whether an event has told of its going since then.
    has_moved: bool,
}

struct Folder {
    identity: Identity,
    /// The paths that the index knows it by. There is none if it only holds an indexed file.
    names: Vec<PathBuf>,
}

pub(super) struct Folders {
    watcher: Box<dyn Watcher + Send>,
    roots: Vec<Root>,
    store: Option<PathBuf>,
    /// The watched folders, by their real paths.
    watched: BTreeMap<PathBuf, Folder>,
    /// The links to folders, by their real places.
    links: Vec<PathBuf>,
    /// Whether folders may have come or gone since the watches were set.
    is_stale: bool,
    /// How many folders the system would not watch.
    unwatched: usize,
}

impl Folders {
    pub(super) fn new(
        watcher: Box<dyn Watcher + Send>,
        paths: Vec<PathBuf>,
        store: Option<PathBuf>,
    ) -> Self {
        let roots = paths.into_iter().map(|path| {
            let parent = path.parent().filter(|_| path.is_file());
            let folder = parent.unwrap_or(&path).to_owned();
            Root {
                identity: identity(&folder),
                has_moved: false,
                folder,
                path,
            }
        });
        Self {
            watcher,
            roots: roots.collect(),
            store,
            watched: BTreeMap::new(),
            links: Vec::new(),
            is_stale: true,
            unwatched: 0,
        }
    }

    /// Whether every folder has its watch.
    pub(super) fn is_complete(&self) -> bool {
        self.unwatched == 0
    }

    /// Ends all watches, so that [`refresh`](Self::refresh) sets them anew.
    pub(super) fn reset(&mut self) {
        self.unwatch(|_, _| true);
    }

    /// The indexed paths whose folders have been replaced, mounted or taken away. Often no event tells of it.
    pub(super) fn replaced_roots(&mut self, observer: &dyn Observer) -> Vec<PathBuf> {
        let mut replaced = Vec::new();
        for root in &mut self.roots {
            let now = identity(&root.folder);
            let has_moved = std::mem::take(&mut root.has_moved);
            if std::mem::replace(&mut root.identity, now) == now && !has_moved {
                continue;
            }
            if now.is_none() {
                let message = "it is gone, and is followed again when it is back";
                observer.notice(Notice::new(Severity::Warning, root.path.display(), message));
            }
            self.is_stale = true;
            replaced.push(root.path.clone());
        }
        replaced
    }

    /// The files and folders to index again after an event.
    pub(super) fn changed(&mut self, event: &Event) -> Vec<PathBuf> {
        let is_in_place = matches!(
            event.kind,
            EventKind::Modify(ModifyKind::Data(_) | ModifyKind::Metadata(_))
        );
        let mut changed = Vec::new();
        for path in &event.paths {
            if self.store.as_ref().is_some_and(|it| path.starts_with(it)) {
                continue;
            }
            let is_watched = self.watched.contains_key(path);
            if is_watched && !is_in_place {
                // A new folder of this name may even get the old one's inode.
                self.unwatch(|folder, _| folder.starts_with(path));
                let roots = self
                    .roots
                    .iter_mut()
                    .filter(|it| it.folder.starts_with(path));
                roots.for_each(|root| root.has_moved = true);
            }
            self.is_stale |= !is_watched && (self.links.contains(path) || path.is_dir());
            let files = self.roots.iter().filter(|it| it.path != it.folder);
            let beside = files.filter(|it| Some(&*it.folder) == path.parent());
            changed.extend(beside.map(|it| it.path.clone()));
            let folder = path.parent().and_then(|it| self.watched.get(it));
            let (Some(folder), Some(name)) = (folder, path.file_name()) else {
                continue;
            };
            // A file that comes or goes may change which sidecar goes with which neighbour. The
            // index enters a hidden folder if it is named, so no hidden name is given to it.
            changed.extend(folder.names.iter().map(|folder| {
                match is_in_place && !is_hidden(path) {
                    true => folder.join(name),
                    false => folder.clone(),
                }
            }));
        }
        changed
    }

    /// Brings the watches up to date, if folders have come or gone.
    pub(super) fn refresh(&mut self, observer: &dyn Observer) {
        if !self.is_stale && self.is_complete() {
            return;
        }
        self.unwatch(|path, folder| identity(path) != Some(folder.identity));
        let (mut old, mut failures) = (std::mem::take(&mut self.watched), Vec::new());
        self.links.clear();
        for index in 0..self.roots.len() {
            self.walk(index, &mut old, &mut failures);
        }
        for path in old.keys() {
            let _ = self.watcher.unwatch(path);
        }
        if let Some((path, cause)) = failures.first().filter(|_| self.is_complete()) {
            let cause = match cause {
                ErrorKind::MaxFilesWatch => {
                    "the system has run out of watches (raise fs.inotify.max_user_watches)"
                        .to_owned()
                }
                ErrorKind::Io(cause) => cause.to_string(),
                other => format!("{other:?}"),
            };
            let message = format!(
                "cannot watch it: {cause}; folders without a watch: {}; all files are scanned every {} s instead",
                failures.len(),
                super::FALLBACK_SCAN.as_secs(),
            );
            observer.notice(Notice::new(Severity::Loss, path.display(), message));
        }
        (self.unwatched, self.is_stale) = (failures.len(), false);
    }

    /// Watches the folders that the index enters under a root. Each is watched before it is
    /// listed, so a folder that is made meanwhile is either listed or told of.
    fn walk(
        &mut self,
        root: usize,
        old: &mut BTreeMap<PathBuf, Folder>,
        failures: &mut Vec<(PathBuf, ErrorKind)>,
    ) {
        let Root {
            path: top, folder, ..
        } = &self.roots[root];
        let (top, is_file) = (top.clone(), top != folder);
        // Each folder's name, its real path, and whether a tree starts there.
        let mut open = VecDeque::from([(
            folder.clone(),
            folder.canonicalize().unwrap_or_default(),
            true,
        )]);
        while let Some((name, real, is_top)) = open.pop_front() {
            let known = self.watched.get(&real);
            let is_seen = known.is_some_and(|it| it.names.iter().any(|it| it.starts_with(&top)));
            let Some(identity) = identity(&real).filter(|_| !is_seen) else {
                continue;
            };
            if known.is_none() && old.remove(&real).is_none() && (WATCHES_EACH_FOLDER || is_top) {
                let mode = match WATCHES_EACH_FOLDER || is_file {
                    true => RecursiveMode::NonRecursive,
                    false => RecursiveMode::Recursive,
                };
                match self.watcher.watch(&real, mode).map_err(|error| error.kind) {
                    Ok(()) => {}
                    // The index reports a folder that it cannot read.
                    Err(ErrorKind::PathNotFound) => continue,
                    Err(ErrorKind::Io(cause))
                        if cause.kind() == io::ErrorKind::PermissionDenied =>
                    {
                        continue;
                    }
                    Err(cause) => {
                        failures.push((name, cause));
                        continue;
                    }
                }
            }
            let names = Vec::new();
            let folder = self
                .watched
                .entry(real.clone())
                .or_insert(Folder { identity, names });
            if is_file {
                return;
            }
            folder.names.push(name.clone());
            for entry in fs::read_dir(&real).into_iter().flatten().flatten() {
                let Some(kind) = entry.file_type().ok().filter(|it| !it.is_file()) else {
                    continue;
                };
                let (path, name) = (entry.path(), name.join(entry.file_name()));
                if is_hidden(&path) || self.store.as_ref() == Some(&path) {
                    continue;
                }
                if kind.is_dir() {
                    open.push_front((name, path, false));
                } else if let Some(target) = path.canonicalize().ok().filter(|it| it.is_dir()) {
                    self.links.push(path);
                    // The index follows only a link that leads neither into its root nor above it.
                    if !target.starts_with(&top) && !top.starts_with(&target) {
                        open.push_back((name, target, true));
                    }
                }
            }
        }
    }

    fn unwatch(&mut self, is_wanted: impl Fn(&Path, &Folder) -> bool) {
        self.is_stale = true;
        self.watched.retain(|path, folder| {
            let ends = is_wanted(path, folder);
            if ends {
                // The system may have ended it already.
                let _ = self.watcher.unwatch(path);
            }
            !ends
        });
    }
}

fn identity(folder: &Path) -> Option<Identity> {
    let metadata = folder.metadata().ok().filter(|it| it.is_dir())?;
    Some((metadata.dev(), metadata.ino()))
}

fn is_hidden(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    name.as_encoded_bytes().starts_with(b".")
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    /// A system that has only this many watches left.
    struct Scarce(usize);

    impl Watcher for Scarce {
        fn new<F: notify::EventHandler>(_: F, _: notify::Config) -> notify::Result<Self> {
            Ok(Self(0))
        }

        fn watch(&mut self, _: &Path, _: RecursiveMode) -> notify::Result<()> {
            self.0 = self
                .0
                .checked_sub(1)
                .ok_or(notify::Error::new(ErrorKind::MaxFilesWatch))?;
            Ok(())
        }

        fn unwatch(&mut self, _: &Path) -> notify::Result<()> {
            self.0 += 1;
            Ok(())
        }

        fn kind() -> notify::WatcherKind {
            notify::WatcherKind::NullWatcher
        }
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn running_out_of_watches_is_told_once_and_ends_when_there_is_room() {
        let root = tempfile::tempdir().unwrap();
        for name in ["a", "b", ".hidden"] {
            fs::create_dir(root.path().join(name)).unwrap();
        }
        let mut folders = Folders::new(Box::new(Scarce(2)), vec![root.path().into()], None);
        let notices = Mutex::new(Vec::new());
        folders.refresh(&notices);
        folders.refresh(&notices);
        assert!(!folders.is_complete());
        fs::remove_dir(root.path().join("a")).unwrap();
        folders.refresh(&notices);
        assert!(folders.is_complete());
        let notices = notices.into_inner().unwrap();
        assert_eq!(notices.len(), 1);
        assert!(notices[0].message.contains("run out of watches"));
    }
}
