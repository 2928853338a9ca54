//! Sharing a store between processes: many readers, or one writer.
//!
//! The locks are the operating system's, so they end with their process however it ends.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;
use xmpgraph_asset::error::{At, Error, Result};
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_remote::holders::{Card, HOLDERS, Outline, holders};

pub(crate) const LOCK: &str = "lock";
pub struct Lock {
    card: Option<NamedTempFile>,
    command: String,
    _file: File,
}

impl Lock {
    /// Waits for the lock, unless a server has it: that one will not let go.
    pub fn take(
        store: &Path,
        exclusive: bool,
        patience: Duration,
        command: &str,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let path = store.join(LOCK);
        let file = File::options().append(true).create(true).open(&path);
        let file = file
            .or_else(|error| File::open(&path).map_err(|_| error))
            .at(&path)?;
        let (start, mut told) = (Instant::now(), false);
        loop {
            match if exclusive {
                file.try_lock()
            } else {
                file.try_lock_shared()
            } {
                Ok(()) => break,
                Err(TryLockError::Error(error)) => return Err(error).at(&path),
                Err(TryLockError::WouldBlock) => {}
            }
            let (holder, endpoint) = holders(store);
            if endpoint.is_some() || start.elapsed() >= patience {
                return Err(Error::Held {
                    path: store.to_owned(),
                    holder,
                    endpoint,
                });
            }
            if !told && start.elapsed() >= Duration::from_millis(200) {
                observer.notice(Notice::note(format!(
                    "waiting for {holder} to release the store"
                )));
                told = true;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        if exclusive {
            // No other process is here, so any card is from one that was killed.
            let _ = fs::remove_dir_all(store.join(HOLDERS));
        }
        // A store on a read-only disk has no room for a card, and no writer to show it to.
        let lock = Self {
            card: new_card(store).ok(),
            command: command.to_owned(),
            _file: file,
        };
        lock.announce(None, Outline::default());
        Ok(lock)
    }

    /// Tells other processes who this is, and where it answers queries.
    pub fn announce(&self, endpoint: Option<&str>, outline: Outline) {
        let (command, endpoint) = (self.command.clone(), endpoint.map(str::to_owned));
        let card = serde_json::to_vec(&Card {
            pid: std::process::id(),
            command,
            endpoint,
            outline,
        });
        if let (Some(file), Ok(card)) = (&self.card, card) {
            let _ = fs::write(file.path(), card);
        }
    }
}

fn new_card(store: &Path) -> io::Result<NamedTempFile> {
    let folder = store.join(HOLDERS);
    fs::create_dir_all(&folder)?;
    let readable = std::os::unix::fs::PermissionsExt::from_mode(0o644);
    let file = tempfile::Builder::new()
        .prefix("")
        .permissions(readable)
        .tempfile_in(folder)?;
    file.as_file().lock()?;
    Ok(file)
}
