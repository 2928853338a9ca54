//! Which files results may not replace.

use std::path::{Path, PathBuf};

use foldhash::HashSet;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;
use xmpgraph_asset::source::{Identity, Listings, file_identity};
use xmpgraph_files::{Container, Reader, has_media_extension, is_sidecar_name};

use super::{Destination, Stream};

/// What a file is to the job that is running.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The job knows nothing of it.
    Unrelated,
    /// The job's metadata comes from it.
    Source,
    /// The result is a new version of it.
    Rewritten,
}

/// Keeps results off media files, their sidecars and the job's own sources.
pub struct Guard<'a> {
    role: Box<dyn FnMut(Identity) -> Result<Role> + 'a>,
    listings: Listings,
}

impl<'a> Guard<'a> {
    /// `role` is asked only about files that a result would replace.
    pub fn new(role: impl FnMut(Identity) -> Result<Role> + 'a) -> Self {
        Self {
            role: Box::new(role),
            listings: Listings::default(),
        }
    }

    /// Guards the files of a list, which is made once, when it is first needed.
    pub fn of_sources(list: impl Fn() -> Result<Vec<PathBuf>> + 'a) -> Self {
        let mut sources: Option<HashSet<Identity>> = None;
        Self::new(move |file| {
            let sources = match &mut sources {
                Some(sources) => sources,
                none => none.insert(list()?.iter().filter_map(|it| file_identity(it)).collect()),
            };
            Ok(if sources.contains(&file) {
                Role::Source
            } else {
                Role::Unrelated
            })
        })
    }

    /// Why a result may not be written to this path, if it may not.
    pub(super) fn why_protected(&mut self, path: &Path) -> Result<Option<&'static str>> {
        let Some(file) = file_identity(path) else {
            return Ok(None);
        };
        if is_media(path) {
            return Ok(Some(
                "is a media file, and is not overwritten; `xmpgraph write --embed` edits one",
            ));
        }
        Ok(match (self.role)(file)? {
            Role::Rewritten => None,
            _ if self.is_sidecar(path) => Some(
                "is a media file's sidecar, and is not overwritten; `xmpgraph write` edits one",
            ),
            Role::Source => {
                Some("is an input or an asset, and is not overwritten; give -o another path")
            }
            Role::Unrelated => None,
        })
    }

    /// Starts one document, unless it would replace a guarded file.
    pub fn open<'d>(&mut self, destination: Destination<'d>) -> Result<Stream<'d>> {
        if let Destination::Path(path) = destination
            && let Some(problem) = self.why_protected(path)?
        {
            return Err(Error::refused(format!("{}: {problem}", path.display())));
        }
        Stream::open(destination)
    }

    /// Whether a file, or the one that it links to, is a media file's sidecar.
    fn is_sidecar(&mut self, path: &Path) -> bool {
        let names = [Some(location::resolve(path)), path.canonicalize().ok()];
        names.iter().flatten().any(|name| {
            name.file_name().is_some_and(is_sidecar_name) && {
                let partner = self.listings.entry(name).path;
                partner != *name && is_media(&partner)
            }
        })
    }
}

fn is_media(path: &Path) -> bool {
    let is_named = |path: &Path| path.file_name().is_some_and(has_media_extension);
    is_named(path)
        || path.canonicalize().is_ok_and(|real| is_named(&real))
        || Reader::new()
            .read_path(path)
            .is_ok_and(|it| !matches!(it.container, Container::Unknown | Container::Sidecar))
}
