//! Editing assets with SPARQL, and writing the edits to their files.
//!
//! An [update](update) leaves each asset that it changes a pending edit, which is a list of
//! [changes](change) to whole properties. It can be [reviewed](diff), [dropped](revert) or
//! [written](write), and the last write can be undone.

mod diff;
mod revert;
mod selection;
mod stage;
mod update;
mod write;

pub use diff::{PendingEdit, PropertyChange};
pub use stage::Edited;
pub use update::{Update, UpdateSummary};
