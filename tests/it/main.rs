//! End-to-end tests of the `xmpgraph` command.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod answers;
mod camera;
mod convert;
#[cfg(feature = "rocksdb")]
mod docs;
#[cfg(feature = "rocksdb")]
mod edit;
#[cfg(feature = "rocksdb")]
mod errors;
#[cfg(feature = "rocksdb")]
mod everyday;
mod export;
#[cfg(feature = "rocksdb")]
mod faults;
mod folders;
mod graphs;
mod help;
#[cfg(feature = "rocksdb")]
mod index;
mod layers;
#[cfg(feature = "rocksdb")]
mod linking;
#[cfg(feature = "rocksdb")]
mod omitting;
mod overwriting;
mod query;
mod release;
#[cfg(feature = "rocksdb")]
mod remote;
mod saved;
mod search;
mod server;
#[cfg(feature = "rocksdb")]
mod store;
mod support;
#[cfg(feature = "rocksdb")]
mod validate;
