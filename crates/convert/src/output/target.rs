//! Files that results are written to, whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use tempfile::TempPath;
use xmpgraph_asset::error::{At, Error, Result};

use super::Destination;

/// One document on its way to a stream or a file. A file gets its name in [`finish`](Self::finish).
pub struct Stream<'a> {
    out: BufWriter<Box<dyn Write + 'a>>,
    rename: Option<(TempPath, PathBuf)>,
}

impl<'a> Stream<'a> {
    pub fn open(destination: Destination<'a>) -> Result<Self> {
        match destination {
            Destination::Stream(out) => Ok(Self::new(Box::new(out), None)),
            Destination::Path(path) => Self::create(path),
        }
    }

    fn new(out: Box<dyn Write + 'a>, rename: Option<(TempPath, PathBuf)>) -> Self {
        Self {
            out: BufWriter::with_capacity(1 << 16, out),
            rename,
        }
    }

    /// Starts a file. The [`Guard`](super::Guard) must have let it.
    pub fn create(path: &Path) -> Result<Self> {
        let old = path.metadata().ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            let device = File::options().write(true).open(path).at(path)?;
            return Ok(Self::new(Box::new(device), None));
        }
        let real = path
            .canonicalize()
            .or_else(|_| std::path::absolute(path))
            .at(path)?;
        let folder = real.parent().unwrap_or(&real);
        std::fs::create_dir_all(folder).at(path)?;
        let mode = old.map_or(PermissionsExt::from_mode(0o666), |old| old.permissions());
        let mut builder = tempfile::Builder::new();
        let draft = builder
            .prefix(".xmpgraph-")
            .permissions(mode)
            .tempfile_in(folder)
            .at(path)?;
        let (file, draft) = draft.into_parts();
        Ok(Self::new(Box::new(file), Some((draft, real))))
    }

    pub fn finish(mut self) -> Result<()> {
        match self.rename {
            None => self.out.flush().map_err(Error::Output),
            Some((draft, path)) => {
                self.out.flush().at(&path)?;
                draft
                    .persist(&path)
                    .map_err(|failure| failure.error)
                    .at(&path)
            }
        }
    }
}

impl Write for Stream<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
