//! Which changes to the catalog are under way.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{SystemTime, UNIX_EPOCH};

/// Counts the changes that have ended, and knows when the running ones began.
///
/// The catalog dates a change before readers can see it. So a reader that is told the present time
/// could later ask for everything since then, and miss that change.
#[derive(Default)]
pub(crate) struct Changes {
    ended: AtomicU64,
    starts: Mutex<Vec<u64>>,
}

/// A change that is under way, until it is dropped.
pub(crate) struct Change<'a> {
    changes: &'a Changes,
    start: u64,
    /// Clear it if nothing changed after all, which keeps what is cached.
    pub has_effect: bool,
}

impl Changes {
    fn starts(&self) -> MutexGuard<'_, Vec<u64>> {
        self.starts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Call it before each change to the catalog.
    pub(crate) fn begin(&self) -> Change<'_> {
        let mut starts = self.starts();
        let start = now();
        starts.push(start);
        Change {
            changes: self,
            start,
            has_effect: true,
        }
    }

    /// A number that is new after each change.
    pub(crate) fn version(&self) -> u64 {
        self.ended.load(Ordering::SeqCst)
    }

    /// A time, in seconds since 1970, such that every change with an earlier date can be seen now.
    pub(crate) fn complete_until(&self) -> u64 {
        let starts = self.starts();
        starts.iter().copied().fold(now(), u64::min)
    }
}

impl Drop for Change<'_> {
    fn drop(&mut self) {
        self.changes
            .ended
            .fetch_add(self.has_effect.into(), Ordering::SeqCst);
        let mut starts = self.changes.starts();
        if let Some(place) = starts.iter().position(|it| *it == self.start) {
            starts.swap_remove(place);
        }
    }
}

fn now() -> u64 {
    let since = SystemTime::now().duration_since(UNIX_EPOCH);
    since.map_or(0, |since| since.as_secs())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_stands_still_until_the_oldest_change_ends() {
        let changes = Changes::default();
        let first = changes.begin();
        let start = first.start;
        while now() == start {
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        drop(changes.begin());
        assert_eq!(changes.complete_until(), start);
        drop(first);
        assert!(changes.complete_until() > start);
        assert_eq!(changes.version(), 2);
    }
}
