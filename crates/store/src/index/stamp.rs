//! Telling whether a file has changed without reading it.

use std::os::unix::fs::MetadataExt;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use xmpgraph_asset::location;
use xmpgraph_asset::notice::Notice;
use xmpgraph_asset::source::Entry;
use xxhash_rust::xxh3::xxh3_128;

/// A digest of the names, sizes and times of a file and its sidecars.
///
/// It takes in the status change time, which also moves when a tool puts the modification time back.
pub(super) struct Stamp {
    pub digest: u128,
    /// The size of the file itself.
    pub size: u64,
    /// When a further change is sure to give another stamp.
    next_tick: SystemTime,
    tick: Duration,
}

impl Stamp {
    /// `salt` stands for the settings, whose change must have the file read again.
    pub(super) fn of(entry: &Entry, salt: u64) -> Result<Self, Notice> {
        let mut stamp = Self {
            digest: 0,
            size: 0,
            next_tick: UNIX_EPOCH,
            tick: Duration::ZERO,
        };
        let mut facts = Vec::with_capacity(256);
        facts.extend(salt.to_le_bytes());
        for path in entry.files() {
            let file = path
                .metadata()
                .map_err(|error| Notice::failure(path, error))?;
            facts.extend(location::bytes(path));
            facts.extend(file.len().to_le_bytes());
            for time in [
                file.mtime(),
                file.mtime_nsec(),
                file.ctime(),
                file.ctime_nsec(),
            ] {
                facts.extend(time.to_le_bytes());
            }
            if path.as_os_str() == entry.path.as_os_str() {
                stamp.size = file.len();
            }
            // FAT counts in two seconds, and the rest in the kernel's ticks.
            let is_coarse = file.ctime_nsec() == 0 && file.mtime_nsec() == 0;
            stamp.tick = Duration::from_millis(if is_coarse { 2000 } else { 12 }).max(stamp.tick);
            let changed = u64::try_from(file.ctime())
                .ok()
                .zip(u32::try_from(file.ctime_nsec()).ok());
            let changed = changed.and_then(|(s, ns)| UNIX_EPOCH.checked_add(Duration::new(s, ns)));
            let next_tick = changed.and_then(|time| time.checked_add(stamp.tick));
            stamp.next_tick = next_tick.unwrap_or(UNIX_EPOCH).max(stamp.next_tick);
        }
        stamp.digest = xxh3_128(&facts);
        Ok(stamp)
    }

    /// Waits, if the file has only just changed, so that a change after reading cannot go unseen.
    pub(super) fn wait_for_mtime_tick(&self) {
        // A time further ahead than one tick is from another machine's clock.
        if let Ok(rest) = self.next_tick.duration_since(SystemTime::now())
            && rest <= self.tick
        {
            std::thread::sleep(rest);
        }
    }
}
