//! What a catalog keeps: its ledger, and the indexes that are derived from that.
//!
//! This crate is the inside of `xmpgraph-store`, and is not a stable interface. Programs use that
//! crate's `Catalog`, which keeps these parts in step.
//!
//! ```
//! use xmpgraph_storage::ledger::Ledger;
//!
//! let ledger = Ledger::in_memory()?;
//! let snapshot = ledger.snapshot()?;
//! assert_eq!((snapshot.sequence()?, snapshot.asset_count()?), (0, 0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The modules, lowest first. Each imports only from those before it, and a test checks that.

// A store's files, and its lock.
#[doc(hidden)]
pub mod folder;

// The source of truth. Only it knows redb and the stored encodings.
#[doc(hidden)]
pub mod ledger;

// The derived indexes.
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod search;
