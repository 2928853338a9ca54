//! Finding assets on disk, and reading them.

mod clues;
mod filter;
mod identity;
mod read;
mod skipped;
mod walk;

pub use filter::{Filter, Globs, Shard};
pub use identity::{Identity, file_identity};
pub use read::Loaded;
pub use read::ReadOptions;
pub use walk::{Entry, Listings, Walk, Walker};
