//! The files in a store's folder.

mod backup;
mod lock;

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use xmpgraph_asset::error::{At, Error, Result};
use xmpgraph_remote::holders::HOLDERS;

use self::lock::LOCK;
pub use backup::back_up;
pub use lock::Lock;

/// The version of the store's layout and of its tables.
pub const FORMAT_VERSION: u64 = 2;

const FORMAT: &str = "format";
const FORMAT_DRAFT: &str = "format.new";
const FORMAT_PREFIX: &str = "xmpgraph store ";
const LEDGER: &str = "ledger.redb";
const LEDGER_DRAFT: &str = "ledger.new";
const GRAPH_PREFIX: &str = "graph-";
const SEARCH_PREFIX: &str = "search-";

pub fn no_rocksdb() -> Error {
    Error::refused("this build has no store on disk (the `rocksdb` feature); use --files PATH")
}

/// A store's folder.
pub struct Folder(pub PathBuf);

impl Folder {
    /// Whether a store is here, of this format or an earlier one. A later one is an error.
    pub fn is_store(&self) -> Result<bool> {
        let path = self.0.join(FORMAT);
        let text = match fs::read_to_string(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(false),
            text => text.at(&path)?,
        };
        match text.trim().strip_prefix(FORMAT_PREFIX).map(str::parse) {
            Some(Ok(1..=FORMAT_VERSION)) => Ok(true),
            Some(Ok(version)) => Err(self.unknown_format(version)),
            _ => Err(self.refusal("not an xmpgraph store")),
        }
    }

    pub fn unknown_format(&self, version: u64) -> Error {
        self.refusal(&format!(
            "the store has format version {version}, and this xmpgraph knows {FORMAT_VERSION}; upgrade xmpgraph"
        ))
    }

    fn refusal(&self, problem: &str) -> Error {
        Error::refused(format!("{}: {problem}", self.0.display()))
    }

    /// Makes the folder. One that holds anything but a store, or the start of one, is refused.
    pub fn claim(&self) -> Result<()> {
        fs::create_dir_all(&self.0).at(&self.0)?;
        for item in fs::read_dir(&self.0).at(&self.0)? {
            let name = item.at(&self.0)?.file_name();
            let is_ours = [
                LOCK,
                HOLDERS,
                FORMAT_DRAFT,
                LEDGER,
                LEDGER_DRAFT,
                "lost+found",
            ]
            .iter()
            .any(|it| name == *it);
            if !is_ours && !self.is_store()? {
                return Err(self.refusal("holds other files; give the store a folder of its own"));
            }
        }
        Ok(())
    }

    /// Whether a process began a store here and may have been killed before it got further.
    pub fn is_begun(&self) -> bool {
        self.0.join(HOLDERS).is_dir() && self.0.join(LOCK).is_file()
    }

    /// Where a ledger is written until it is whole.
    pub fn ledger_draft(&self) -> PathBuf {
        self.0.join(LEDGER_DRAFT)
    }

    /// Makes the [draft](Self::ledger_draft) the store's ledger.
    pub fn install_ledger(&self) -> Result<()> {
        self.rename(&self.ledger_draft(), LEDGER)
    }

    /// Records the format version, which is what makes the folder a store.
    pub fn write_format(&self) -> Result<()> {
        self.write_format_through(&self.0.join(FORMAT_DRAFT))
    }

    fn write_format_through(&self, draft: &Path) -> Result<()> {
        let mut file = File::create(draft).at(draft)?;
        writeln!(file, "{FORMAT_PREFIX}{FORMAT_VERSION}")
            .and_then(|()| file.sync_all())
            .at(draft)?;
        self.rename(draft, FORMAT)
    }

    fn rename(&self, draft: &Path, name: &str) -> Result<()> {
        fs::rename(draft, self.0.join(name)).at(draft)?;
        File::open(&self.0)
            .and_then(|folder| folder.sync_all())
            .at(&self.0)
    }

    pub fn ledger(&self) -> PathBuf {
        self.0.join(LEDGER)
    }

    pub fn graph(&self, generation: u64) -> PathBuf {
        self.0.join(format!("{GRAPH_PREFIX}{generation}"))
    }

    pub fn search(&self, generation: u64) -> PathBuf {
        self.0.join(format!("{SEARCH_PREFIX}{generation}"))
    }

    /// The folders of the derived indexes, of every generation.
    fn indexes(&self) -> impl Iterator<Item = PathBuf> {
        named(&self.0, GRAPH_PREFIX).chain(named(&self.0, SEARCH_PREFIX))
    }

    /// Removes other generations of the indexes, and the table files of loads that were killed.
    pub fn sweep(&self, generation: u64) -> Result<()> {
        let (current, search) = (self.graph(generation), self.search(generation));
        for path in (self.indexes()).filter(|path| *path != current && *path != search) {
            fs::remove_dir_all(&path).at(&path)?;
        }
        named(&current, "bulk-").try_for_each(|path| fs::remove_file(&path).at(&path))
    }

    /// Removes the ledger and every generation of the derived indexes.
    fn remove_data(&self) -> Result<()> {
        for ledger in [self.ledger(), self.ledger_draft()] {
            if ledger.exists() {
                fs::remove_file(&ledger).at(&ledger)?;
            }
        }
        // Generations count from 1.
        self.sweep(0)
    }

    /// The bytes of all the store's files.
    pub fn size(&self) -> u64 {
        let files = self.indexes().flat_map(|index| named(&index, ""));
        files
            .chain([self.ledger()])
            .filter_map(|path| Some(path.metadata().ok()?.len()))
            .sum()
    }
}

/// Copies a file, and waits until the copy is on disk.
pub fn copy_file(from: &Path, to: &Path) -> Result<()> {
    let mut source = File::open(from).at(from)?;
    let mut copy = File::create(to).at(to)?;
    std::io::copy(&mut source, &mut copy).at(to)?;
    copy.sync_all().at(to)
}

/// Copies the files of a folder into a new one.
pub fn copy_files(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir(to).at(to)?;
    for item in from.read_dir().at(from)? {
        let name = item.at(from)?.file_name();
        copy_file(&from.join(&name), &to.join(&name))?;
    }
    Ok(())
}

/// The items of a folder whose names start with a prefix.
fn named(folder: &Path, prefix: &'static str) -> impl Iterator<Item = PathBuf> + use<> {
    let items = fs::read_dir(folder).into_iter().flatten().flatten();
    let wanted = move |item: &fs::DirEntry| item.file_name().to_string_lossy().starts_with(prefix);
    items.filter(wanted).map(|item| item.path())
}
