//! Turning the errors of redb and of decoding into ones that name the ledger and the remedy.

use std::io::ErrorKind;
use std::path::Path;

use xmpgraph_asset::error::{Error, Result};

pub(super) type Outcome<T> = std::result::Result<T, Fault>;

/// What can go wrong inside the ledger. It never leaves this module's parent.
pub(super) enum Fault {
    Database(redb::Error),
    /// A stored value cannot be decoded.
    Damaged(String),
    /// A caller's own error, which passes through unchanged.
    Caller(Error),
}

impl Fault {
    pub(super) fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }

    /// Whether the disk failed, as when it is full.
    pub(super) fn is_io(&self) -> bool {
        matches!(
            self,
            Self::Database(redb::Error::Io(_) | redb::Error::PreviousIo)
        )
    }

    fn into_error(self, path: &Path) -> Error {
        let path = path.display();
        let cause = match self {
            Self::Caller(error) => return error,
            Self::Database(cause) if !is_damage(&cause) => {
                return Error::storage(format!("{path}: {cause}"));
            }
            Self::Database(cause) => cause.to_string(),
            Self::Damaged(cause) => cause,
        };
        Error::storage(format!("{path} is damaged ({cause}); {REMEDY}"))
    }
}

/// What to do about a ledger that is damaged or missing.
pub const REMEDY: &str = "restore it from a backup, or move the store aside and index again, \
    which loses its pending edits, its loaded graphs and the undo of its last write";

fn is_damage(error: &redb::Error) -> bool {
    match error {
        redb::Error::Io(cause) => matches!(
            cause.kind(),
            ErrorKind::InvalidData | ErrorKind::UnexpectedEof
        ),
        redb::Error::Corrupted(_)
        | redb::Error::UpgradeRequired(_)
        | redb::Error::TableDoesNotExist(_)
        | redb::Error::TableTypeMismatch(_) => true,
        _ => false,
    }
}

/// Runs `work`, and names the ledger at `path` in any fault.
pub(super) fn in_ledger<T>(path: &Path, work: impl FnOnce() -> Outcome<T>) -> Result<T> {
    work().map_err(|fault| fault.into_error(path))
}

macro_rules! faults {
    ($($source:ty),* => $make:expr) => {$(
        impl From<$source> for Fault {
            fn from(cause: $source) -> Self {
                $make(cause)
            }
        }
    )*};
}

faults!(
    redb::CommitError, redb::CompactionError, redb::DatabaseError, redb::StorageError,
    redb::TableError, redb::TransactionError => |cause| Fault::Database(Into::into(cause))
);
faults!(postcard::Error, serde_json::Error, lz4_flex::block::DecompressError => Fault::damaged);
faults!(Error => Fault::Caller);
