//! Listing the files under a folder, each with its sidecars.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use xmpgraph_files::{Group, has_media_extension, is_sidecar_name, pair_by_clues};

use super::clues;
use super::filter::{Filter, Globs};
use super::identity::{self, Identity};
use crate::error::Result;
use crate::notice::Notice;
use crate::parallel;

/// A file that may be an asset.
#[derive(Clone, Debug)]
pub struct Entry {
    pub path: PathBuf,
    /// Its path under the folder that is walked.
    pub name: PathBuf,
    pub sidecars: Vec<PathBuf>,
}

/// What a walk found.
#[derive(Default)]
pub struct Walk {
    /// The files, in the order of their paths.
    pub entries: Vec<Entry>,
    /// Folders and links whose content is not known.
    pub unseen: Vec<PathBuf>,
    /// The folders where a disk may come and go: the top, links and mount points.
    pub volumes: Vec<(PathBuf, Identity)>,
    pub notices: Vec<Notice>,
}

/// Walks folders level by level, each level in parallel.
pub struct Walker<'a> {
    /// The folder that names are relative to.
    root: &'a Path,
    globs: Globs,
    pair: bool,
    /// A folder to stay out of.
    store: Option<&'a Path>,
}

struct Folder {
    path: PathBuf,
    /// The device of its parent, or none if a disk may come and go here anyway.
    device: Option<u64>,
}

impl<'a> Walker<'a> {
    pub fn new(
        root: &'a Path,
        filter: &Filter,
        pair: bool,
        store: Option<&'a Path>,
    ) -> Result<Self> {
        Ok(Self {
            root,
            globs: filter.compile()?,
            pair,
            store,
        })
    }

    fn name<'p>(&self, path: &'p Path) -> &'p Path {
        path.strip_prefix(self.root).unwrap_or(path)
    }

    pub fn wants(&self, file: &Path) -> bool {
        self.globs.wants(self.name(file))
    }

    /// Walks `top`, which is the root or a folder under it.
    pub fn walk(&self, top: &Path) -> Result<Walk> {
        let mut walk = Walk::default();
        let mut visited = HashSet::default();
        let device = top.parent().filter(|_| top != self.root);
        let device = device.and_then(|parent| Some(fs::metadata(parent).ok()?.dev()));
        let mut level = vec![Folder {
            path: top.to_owned(),
            device,
        }];
        let mut links = Vec::new();
        // Links come last, so that a folder that has a real path here goes by it.
        while !level.is_empty() || !links.is_empty() {
            if level.is_empty() {
                level = links
                    .drain(..)
                    .map(|path| Folder { path, device: None })
                    .collect();
            }
            let listed = parallel::collect(level.iter(), |it| Listing::read(&it.path, self.pair))?;
            for (folder, listing) in std::mem::take(&mut level).into_iter().zip(listed) {
                match listing {
                    Ok(listing) if !visited.insert(listing.identity) => {}
                    Ok(listing) => self.take(folder, listing, &mut walk, &mut level, &mut links),
                    Err(error) => {
                        walk.notices.push(Notice::failure(&folder.path, error));
                        walk.unseen.push(folder.path);
                    }
                }
            }
        }
        walk.entries
            .sort_unstable_by(|a, b| a.path.as_os_str().cmp(b.path.as_os_str()));
        Ok(walk)
    }

    fn take(
        &self,
        folder: Folder,
        listing: Listing,
        walk: &mut Walk,
        level: &mut Vec<Folder>,
        links: &mut Vec<PathBuf>,
    ) {
        let device = Some(listing.identity.0);
        for group in &listing.groups {
            let entry = listing.entry(&folder.path, group, self.root);
            if self.globs.wants(&entry.name) {
                walk.entries.push(entry);
            }
        }
        for (name, kind) in listing.others {
            let path = folder.path.join(&name);
            let enters = !name.as_encoded_bytes().starts_with(b".")
                && Some(&*path) != self.store
                && self.globs.enters(self.name(&path));
            match kind {
                _ if !enters => {}
                Kind::Folder => level.push(Folder { path, device }),
                Kind::LinkedFolder if self.leads_outside(&path) => links.push(path),
                Kind::LinkedFolder => {}
                Kind::BrokenLink(error) => {
                    walk.notices
                        .push(Notice::warning(&path, format!("broken link: {error}")));
                    walk.unseen.push(path);
                }
                Kind::Special if has_media_extension(&name) || is_sidecar_name(&name) => {
                    walk.notices
                        .push(Notice::warning(&path, "not a regular file; skipped"));
                }
                Kind::Special => {}
            }
        }
        if folder.device != device {
            walk.volumes.push((folder.path, listing.identity));
        }
    }

    /// Whether a link leads neither into the root, whose files have their own paths, nor above it.
    fn leads_outside(&self, link: &Path) -> bool {
        let target = link.canonicalize();
        target.is_ok_and(|target| !target.starts_with(self.root) && !self.root.starts_with(target))
    }
}

/// What a name in a folder is, if it is not a file.
enum Kind {
    Folder,
    LinkedFolder,
    BrokenLink(io::Error),
    Special,
}

/// The content of one folder.
struct Listing {
    identity: Identity,
    files: Vec<OsString>,
    groups: Vec<Group>,
    others: Vec<(OsString, Kind)>,
}

impl Listing {
    fn read(folder: &Path, pair: bool) -> io::Result<Self> {
        let identity = identity::of(&fs::metadata(folder)?);
        let (mut files, mut others) = (Vec::new(), Vec::new());
        for item in fs::read_dir(folder)? {
            let item = item?;
            let (name, own_type) = (item.file_name(), item.file_type()?);
            // macOS keeps the attributes of `a.jpg` in `._a.jpg`.
            if name.as_encoded_bytes().starts_with(b"._")
                || xmpgraph_files::write::is_temporary(&name)
            {
                continue;
            }
            let target = match own_type.is_symlink() {
                true => fs::metadata(item.path()).map(|target| target.file_type()),
                false => Ok(own_type),
            };
            match target {
                Ok(target) if target.is_file() => files.push(name),
                Ok(_) if own_type.is_dir() => others.push((name, Kind::Folder)),
                Ok(target) if target.is_dir() => others.push((name, Kind::LinkedFolder)),
                Ok(_) => others.push((name, Kind::Special)),
                Err(error) => others.push((name, Kind::BrokenLink(error))),
            }
        }
        others.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let groups = match pair {
            true => pair_by_clues(&files, |name, clue| clues::read(&folder.join(name), clue)),
            false => (0..files.len())
                .map(|file| Group {
                    file,
                    sidecars: Vec::new(),
                })
                .collect(),
        };
        Ok(Self {
            identity,
            files,
            groups,
            others,
        })
    }

    fn entry(&self, folder: &Path, group: &Group, root: &Path) -> Entry {
        let path = folder.join(&self.files[group.file]);
        let sidecars = group
            .sidecars
            .iter()
            .map(|&index| folder.join(&self.files[index]));
        let name = path.strip_prefix(root).unwrap_or(&path).to_owned();
        Entry {
            path,
            name,
            sidecars: sidecars.collect(),
        }
    }
}

/// Finds the partners of files that are named one by one, listing each folder once.
#[derive(Default)]
pub struct Listings(HashMap<PathBuf, HashMap<OsString, Entry>>);

impl Listings {
    /// The entry that a file belongs to: its own, or its partner's if it is a sidecar.
    ///
    /// The entry's name is its file name.
    pub fn entry(&mut self, file: &Path) -> Entry {
        let folder = file.parent().unwrap_or(file);
        let entries = self.0.entry(folder.to_owned()).or_insert_with(|| {
            let Ok(listing) = Listing::read(folder, true) else {
                return HashMap::default();
            };
            let members = listing.groups.iter().flat_map(|group| {
                let members = group.sidecars.iter().chain([&group.file]);
                members.map(|&it| {
                    (
                        listing.files[it].clone(),
                        listing.entry(folder, group, folder),
                    )
                })
            });
            members.collect()
        });
        let entry = file.file_name().and_then(|name| entries.get(name));
        entry.cloned().unwrap_or_else(|| Entry::alone(file))
    }
}

impl Entry {
    /// A file with no sidecars, named by its file name.
    pub fn alone(path: &Path) -> Self {
        let name = path.file_name().unwrap_or(OsStr::new("")).into();
        Self {
            path: path.to_owned(),
            name,
            sidecars: Vec::new(),
        }
    }

    /// The file, then its sidecars.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        [&self.path]
            .into_iter()
            .chain(&self.sidecars)
            .map(PathBuf::as_path)
    }
}
