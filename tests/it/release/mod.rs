//! What was released keeps working. The data is in `tests/release/`.
//!
//! `server::released` checks the HTTP routes, and `crates/released-api` the libraries.

mod commands;
#[cfg(feature = "rocksdb")]
pub(crate) mod store;
#[cfg(feature = "rocksdb")]
mod upgrade;
