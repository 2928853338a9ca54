//! Tests of the crate through its public API.
#![allow(
    clippy::unwrap_used,
    clippy::panic,
    reason = "helpers fail as tests do"
)]

mod exact;
mod facts;
mod flat;
mod formats;
mod laws;
mod reverse;
mod salvage;
mod scale;
mod shared;
mod support;
mod vocabulary;
