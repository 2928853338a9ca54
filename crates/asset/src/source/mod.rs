//! Finding assets on disk, and reading them.

mod filter;
mod read;
mod walk;

pub use filter::{Filter, Globs, Shard};
pub use read::Loaded;
pub use read::ReadOptions;
pub use walk::{Entry, Identity, Listings, Walk, Walker};
