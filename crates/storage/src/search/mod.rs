//! The search index: the values that people filter and count by, in columns.
//!
//! It holds the triples of a few [predicates](xmpgraph_sparql::filter::predicate), and the folded
//! words of the descriptive ones. Assets are kept in [segments](segment::Segment) that never change.
//! A commit adds a segment and marks the rows that it replaces as dead, and a [`View`] lists both.
//!
//! Text is found inside words by scanning each segment's distinct words, which are few beside its
//! text. Nothing here is the only copy of anything: what is lost or damaged is built from the ledger.

mod column;
mod entry;
mod facet;
mod filter;
mod hits;
mod segment;
mod shortcut;
mod value;
mod view;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use xmpgraph_asset::error::{Error, Result};
use xmpgraph_convert::view::Mapping;

use self::view::MANIFEST;
use crate::ledger::{Ledger, Sequence, Snapshot};
pub use entry::Entry;
pub use facet::{Count, Facet};
pub use filter::is_indexed;
pub use hits::Hits;
pub use shortcut::Shortcuts;
pub use view::View;
pub use writer::{SEGMENT_WEIGHT, SearchWriter};

/// One generation of a catalog's search index, made with one [`Mapping`].
///
/// It holds exactly the commits up to its cursor. If its folder cannot be written, as on a full
/// disk, it goes on from memory, and the next process catches up again.
pub struct SearchIndex {
    mapping: Mapping,
    /// Its folder, unless it is in memory.
    folder: Option<PathBuf>,
    is_writable: bool,
    views: Mutex<Views>,
    /// Held while a view is made from the ledger or published, so that a reader who rebuilds a
    /// damaged index and a writer do so one after the other.
    publishing: Mutex<()>,
    next_number: AtomicU64,
}

struct Views {
    latest: Option<Arc<View>>,
    /// The one that the manifest on disk records.
    saved: Option<Arc<View>>,
}

impl SearchIndex {
    /// The index in a folder, which may be behind the ledger or missing. It reads only the manifest.
    pub fn open(folder: Option<PathBuf>, is_writable: bool, mapping: Mapping) -> Self {
        let saved = folder.as_deref().and_then(View::load).map(Arc::new);
        let segments = || saved.iter().flat_map(|it| &it.parts).map(|it| &it.segment);
        if let Some(folder) = folder.as_ref().filter(|_| is_writable) {
            let is_listed = |path: &Path| segments().any(|it| it.path() == Some(path));
            let items = folder.read_dir().into_iter().flatten().flatten();
            for path in items.map(|item| item.path()) {
                if !(is_listed(&path) || saved.is_some() && path.ends_with(MANIFEST)) {
                    let _ = std::fs::remove_file(path);
                }
            }
        }
        let last_number = segments().map(|it| it.outline.number).max();
        Self {
            mapping,
            folder,
            is_writable,
            next_number: AtomicU64::new(last_number.unwrap_or(0) + 1),
            views: Mutex::new(Views {
                latest: saved.clone(),
                saved,
            }),
            publishing: Mutex::new(()),
        }
    }

    fn views(&self) -> MutexGuard<'_, Views> {
        self.views.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn latest(&self) -> Option<Arc<View>> {
        self.views()
            .latest
            .clone()
            .filter(|view| !view.is_damaged())
    }

    fn next_number(&self) -> u64 {
        self.next_number.fetch_add(1, Ordering::SeqCst)
    }

    /// The last commit that it holds, unless it is missing or damaged.
    pub fn cursor(&self) -> Option<Sequence> {
        self.latest().map(|view| view.cursor)
    }

    fn publishing(&self) -> MutexGuard<'_, ()> {
        self.publishing
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// Brings the index to the latest snapshot: by the commits that it lacks, or else from nothing.
    pub fn catch_up(&self, snapshot: &Snapshot) -> Result<()> {
        self.advance(snapshot, &self.publishing()).map(drop)
    }

    fn advance(&self, snapshot: &Snapshot, _publishing: &MutexGuard<'_, ()>) -> Result<Arc<View>> {
        let sequence = snapshot.sequence()?;
        // One that is ahead belongs to a ledger that was since restored from a backup.
        let older = self.latest().filter(|view| view.cursor <= sequence);
        if let Some(view) = older.as_ref().filter(|view| view.cursor == sequence) {
            return Ok(view.clone());
        }
        for start in [older.as_deref(), None] {
            if let Some(view) = SearchWriter::catch_up(self, start, snapshot)? {
                return Ok(self.publish(view));
            }
        }
        Err(Error::storage(
            "the search index cannot be read back after it was written",
        ))
    }

    /// Shows readers a view, and saves it if that can be done.
    fn publish(&self, view: View) -> Arc<View> {
        let view = Arc::new(view);
        let folder = self.folder.as_ref().filter(|_| self.is_writable);
        let is_saved = folder.is_some_and(|folder| view.save(folder).is_ok());
        let mut views = self.views();
        if is_saved {
            let old = views.saved.replace(view.clone());
            for (view, is_listed) in [(old.as_ref(), false), (Some(&view), true)] {
                for part in view.iter().flat_map(|it| &it.parts) {
                    part.segment.is_listed.store(is_listed, Ordering::SeqCst);
                }
            }
        }
        views.latest.insert(view).clone()
    }

    /// Lends the latest view. If `work` finds it damaged, it runs again on one that is rebuilt.
    pub fn with_view<T>(
        &self,
        ledger: &Ledger,
        mut work: impl FnMut(&Arc<View>) -> Result<T>,
    ) -> Result<T> {
        if let Some(view) = self.latest() {
            match work(&view) {
                Err(_) if view.is_damaged() => {}
                result => return result,
            }
        }
        let publishing = self.publishing();
        if let (None, Some(folder)) = (self.latest(), &self.folder) {
            // A reader may not write the files. With no manifest, the next process rebuilds them.
            let _ = std::fs::remove_file(folder.join(MANIFEST));
        }
        let view = self.advance(&ledger.snapshot()?, &publishing)?;
        drop(publishing);
        work(&view)
    }

    /// Copies the index as it was last saved to a new folder. Nothing may change it meanwhile.
    pub fn copy_to(&self, target: &Path) -> Result<()> {
        let (Some(folder), Some(saved)) = (&self.folder, self.views().saved.clone()) else {
            return Ok(());
        };
        let manifest = folder.join(MANIFEST);
        if saved.is_damaged() || std::fs::create_dir(target).is_err() || !manifest.exists() {
            return Ok(());
        }
        let segments = saved.parts.iter().filter_map(|part| part.segment.path());
        segments.chain([&*manifest]).try_for_each(|path| {
            crate::folder::copy_file(path, &target.join(path.file_name().unwrap_or_default()))
        })
    }
}
