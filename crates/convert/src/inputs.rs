//! The files that a command is given, for jobs that need no store.

use std::io::Read;
use std::os::unix::fs::FileTypeExt;
use std::path::{Path, PathBuf};

use crate::format::Format;
use foldhash::HashSet;
use xmpgraph_files::is_sidecar_name;

use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_asset::source::{Entry, Filter, Listings, ReadOptions, Walker};

/// What to read.
///
/// A path that cannot be read is reported to the observer, and the job goes on with the others.
/// [`convert`](crate::convert) has an example.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Inputs {
    /// Files and folders. `-` is standard input.
    pub paths: Vec<PathBuf>,
    /// Their format. Without one, each file's content tells.
    pub format: Option<Format>,
    /// Which of the folders' files to read.
    pub filter: Filter,
    /// How to read media files and sidecars.
    pub read: ReadOptions,
}

/// One file to read.
pub struct Input {
    pub entry: Entry,
    /// Whether the user named this very file, rather than a folder that holds it.
    pub is_named: bool,
    /// The content of standard input or of a pipe, which has no path.
    pub bytes: Option<Vec<u8>>,
}

impl Input {
    pub fn is_stdin(&self) -> bool {
        self.bytes.is_some()
    }

    fn stream(name: &str, mut stream: impl Read) -> std::io::Result<Self> {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes)?;
        let entry = Entry {
            path: PathBuf::new(),
            name: name.into(),
            sidecars: Vec::new(),
        };
        Ok(Self {
            entry,
            is_named: true,
            bytes: Some(bytes),
        })
    }
}

impl Inputs {
    /// Lists the files, each once. A path that is not there is reported, and is an error if all are.
    #[doc(hidden)]
    pub fn gather(&self, observer: &dyn Observer) -> Result<Vec<Input>> {
        let (mut files, mut listings, mut any) = (Vec::new(), Listings::default(), false);
        for path in &self.paths {
            match self.add(path, &mut files, &mut listings, observer)? {
                Ok(()) => any = true,
                Err(error) => observer.notice(Notice::failure(path, error)),
            }
        }
        if !any {
            return Err(Error::refused("no input could be read"));
        }
        if self.paths.len() > 1 {
            // A shell's `*` names sidecars beside their partners, which have read them already.
            let mut seen: HashSet<_> = files
                .iter()
                .flat_map(|it| it.entry.sidecars.clone())
                .collect();
            files.retain(|file| file.is_stdin() || seen.insert(file.entry.path.clone()));
        }
        Ok(files)
    }

    fn add(
        &self,
        path: &Path,
        files: &mut Vec<Input>,
        listings: &mut Listings,
        observer: &dyn Observer,
    ) -> Result<std::io::Result<()>> {
        if path.as_os_str() == "-" {
            return Ok(Input::stream("stdin", std::io::stdin()).map(|file| files.push(file)));
        }
        let kind = match path.metadata() {
            Ok(metadata) => metadata.file_type(),
            Err(error) => return Ok(Err(error)),
        };
        // A shell's `<(…)` has a writer. Any other FIFO might never get one.
        if kind.is_fifo() && (path.starts_with("/dev") || path.starts_with("/proc")) {
            let pipe = std::fs::File::open(path).and_then(|pipe| Input::stream("pipe", pipe));
            return Ok(pipe.map(|file| files.push(file)));
        }
        let path = location::resolve(path);
        if kind.is_dir() {
            let walk =
                Walker::new(&path, &self.filter, !self.read.no_sidecars, None)?.walk(&path)?;
            walk.notices
                .into_iter()
                .for_each(|notice| observer.notice(notice));
            files.extend(walk.entries.into_iter().map(|entry| Input {
                entry,
                is_named: false,
                bytes: None,
            }));
        } else if kind.is_file() {
            let alone = self.read.no_sidecars || path.file_name().is_some_and(is_sidecar_name);
            let entry = if alone {
                Entry::alone(&path)
            } else {
                listings.entry(&path)
            };
            files.push(Input {
                entry,
                is_named: true,
                bytes: None,
            });
        } else {
            return Ok(Err(std::io::Error::other("not a regular file")));
        }
        Ok(Ok(()))
    }
}
