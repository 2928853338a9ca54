//! Walks folders, and reads, merges and rewrites one asset's files.
//!
//! An [`Asset`] is a media file with its sidecars, or a sidecar that has no partner. Most programs
//! reach these types through `xmpgraph-store`, which re-exports them.
//!
//! ```
//! use xmpgraph_asset::{Notice, Severity};
//!
//! let notice = Notice::new(Severity::Warning, "weir.xmp", "3:14: the packet has no wrapper");
//! assert_eq!(notice.to_string(), "weir.xmp:3:14: the packet has no wrapper");
//! ```

mod refusal;
// The hidden modules are shared with the other xmpgraph crates. They are not a stable interface.
#[doc(hidden)]
pub mod asset;
#[doc(hidden)]
pub mod change;
#[doc(hidden)]
pub mod error;
#[doc(hidden)]
pub mod fingerprint;
#[doc(hidden)]
pub mod layers;
#[doc(hidden)]
pub mod location;
#[doc(hidden)]
pub mod notice;
#[doc(hidden)]
pub mod parallel;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod twins;
#[doc(hidden)]
pub mod write;

pub use asset::{Asset, Warning};
pub use error::Error;
pub use location::Base;
pub use notice::{Notice, Observer, Severity};
pub use refusal::{Refusal, RefusalKind};
pub use source::{Filter, ReadOptions, Shard};
pub use write::{Action, FileAction, WriteOptions, WriteSummary};
