//! A batch of assets in columns. It never changes once it is built.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use serde::{Deserialize, Serialize};
use xmpgraph_asset::error::{At, Error, Result};
use xmpgraph_sparql::filter::predicate;
use xxhash_rust::xxh3::xxh3_64;

use super::column::{Column, ColumnBuilder, Rows};
use super::entry::{Entry, Field, Row};

/// What the manifest says of a segment.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Outline {
    /// The name of its file.
    pub number: u64,
    /// How many assets it has. They are the first rows, in the order of their IRIs.
    pub assets: usize,
    /// How many rows it has, with those of structures.
    pub rows: usize,
    /// The sum of its entries' [weights](Entry::weight).
    pub weight: u64,
    /// Its first IRI and its last.
    pub iris: [String; 2],
    /// The length and the checksum of each column's block, in the order of the file.
    blocks: Vec<(u64, u64)>,
}

impl Outline {
    pub(super) fn file_size(&self) -> u64 {
        self.blocks.iter().map(|block| block.0).sum()
    }
}

/// Some assets' entries, as one [`Column`] for each [`Field`]. A column is read when it is first
/// wanted, and then stays in memory.
pub(super) struct Segment {
    pub outline: Outline,
    /// Its file, unless the catalog is in memory.
    path: Option<PathBuf>,
    /// The file's bytes, until they are on disk.
    unsaved: Mutex<Option<Vec<u8>>>,
    columns: [OnceLock<Column>; Field::COUNT],
    /// Whether the manifest on disk names it. If not, its file goes when its last reader does.
    pub is_listed: AtomicBool,
    /// Whether a column could not be read.
    pub is_damaged: AtomicBool,
}

impl Segment {
    /// The segment that a manifest lists.
    pub(super) fn listed(outline: Outline, folder: &Path) -> Self {
        Self::new(outline, Some(folder), None)
    }

    fn new(outline: Outline, folder: Option<&Path>, unsaved: Option<Vec<u8>>) -> Self {
        Self {
            path: folder.map(|folder| folder.join(format!("{}.segment", outline.number))),
            outline,
            is_listed: unsaved.is_none().into(),
            unsaved: Mutex::new(unsaved),
            columns: std::array::from_fn(|_| OnceLock::new()),
            is_damaged: false.into(),
        }
    }

    /// Builds a segment in memory. The entries are sorted by their IRIs, and none is a removal.
    pub(super) fn build(entries: &[Entry], number: u64, folder: Option<&Path>) -> Result<Self> {
        let mut columns: [ColumnBuilder<'_>; Field::COUNT] =
            std::array::from_fn(|_| Default::default());
        let own = entries.iter().flat_map(|it| Some((it, it.rows.first()?)));
        let structures = entries
            .iter()
            .flat_map(|it| it.rows.iter().skip(1).map(move |row| (it, row)));
        let mut rows = 0;
        for (entry, row) in own.chain(structures) {
            for (field, value) in row.cells().chain([(Field::IRI, &*entry.iri)]) {
                columns[field.0].add(value, rows);
            }
            rows += 1;
        }
        let (mut bytes, mut blocks) = (Vec::new(), Vec::new());
        for (field, column) in columns.into_iter().enumerate() {
            let block = column
                .finish(Field(field) == Field::values(predicate::CREATED))
                .map_err(Error::storage)?;
            blocks.push((block.len() as u64, xxh3_64(&block)));
            bytes.extend(block);
        }
        let iri = |entry: Option<&Entry>| entry.map(|it| it.iri.clone()).unwrap_or_default();
        let outline = Outline {
            number,
            assets: entries.len(),
            rows,
            weight: entries.iter().map(Entry::weight).sum(),
            iris: [entries.first(), entries.last()].map(iri),
            blocks,
        };
        Ok(Self::new(outline, folder, Some(bytes)))
    }

    pub(super) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    fn unsaved(&self) -> MutexGuard<'_, Option<Vec<u8>>> {
        self.unsaved.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Writes its file, unless that is done. After a failure it still works, from memory.
    pub(super) fn save(&self) -> Result<()> {
        let mut unsaved = self.unsaved();
        if let (Some(path), Some(bytes)) = (&self.path, &*unsaved) {
            write_file(path, bytes)?;
            *unsaved = None;
        }
        Ok(())
    }

    /// The values of `IRI` and of `xg:created` are sorted, so an asset's row is its IRI's number.
    pub(super) fn column(&self, field: Field) -> Result<&Column> {
        let slot = &self.columns[field.0];
        if let Some(column) = slot.get() {
            return Ok(column);
        }
        let Some(column) = self.read(field)? else {
            self.is_damaged.store(true, Ordering::SeqCst);
            let path = self.path().unwrap_or("memory".as_ref()).display();
            return Err(Error::storage(format!(
                "{path}: this part of the search index cannot be read"
            )));
        };
        Ok(slot.get_or_init(|| column))
    }

    /// A column, or `None` if it is damaged. An error, such as too many open files, may pass.
    fn read(&self, field: Field) -> Result<Option<Column>> {
        let Some((before, &[(length, checksum), ..])) =
            self.outline.blocks.split_at_checked(field.0)
        else {
            return Ok(None);
        };
        let (start, mut block) = (before.iter().map(|it| it.0).sum(), vec![0; length as usize]);
        let is_read = match (&*self.unsaved(), self.path()) {
            _ if block.is_empty() => true,
            (Some(bytes), _) => (bytes.get(start as usize..))
                .is_some_and(|mut rest| rest.read_exact(&mut block).is_ok()),
            (None, Some(path)) if path.exists() => File::open(path)
                .at(path)?
                .read_exact_at(&mut block, start)
                .is_ok(),
            (None, _) => false,
        };
        let is_whole = is_read && xxh3_64(&block) == checksum;
        Ok(is_whole.then(|| Column::decode(&block)).flatten())
    }

    /// The entries that it was built from, as far as their rows are in a set.
    pub(super) fn entries(&self, set: &Rows) -> Result<Vec<Entry>> {
        let mut rows: Vec<_> = (0..self.outline.rows).map(|_| Row::default()).collect();
        for field in (0..Field::COUNT).map(Field).filter(|it| *it != Field::IRI) {
            let column = self.column(field)?;
            for (id, value) in column.values() {
                column
                    .rows_in(id, set)
                    .for_each(|row| rows[row].push(field, value));
            }
        }
        let iris = self.column(Field::IRI)?;
        let entries = iris
            .values()
            .filter(|(id, _)| set.contains(*id))
            .map(|(id, iri)| Entry {
                iri: iri.to_owned(),
                rows: iris
                    .rows_in(id, set)
                    .map(|row| std::mem::take(&mut rows[row]))
                    .collect(),
            });
        Ok(entries.collect())
    }
}

impl Drop for Segment {
    fn drop(&mut self) {
        let is_saved = self.unsaved().is_none();
        if let Some(path) = self
            .path
            .as_ref()
            .filter(|_| is_saved && !*self.is_listed.get_mut())
        {
            // One that stays is swept away by the next process that writes.
            let _ = fs::remove_file(path);
        }
    }
}

/// Writes a file and waits until it is on disk. A failure leaves none.
pub(super) fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    let written = (path.parent().map_or(Ok(()), fs::create_dir_all))
        .and_then(|()| File::create(path))
        .and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()));
    written
        .inspect_err(|_| drop(fs::remove_file(path)))
        .at(path)
}
