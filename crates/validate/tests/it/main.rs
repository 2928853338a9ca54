//! Tests of the crate through its public API.
#![allow(clippy::unwrap_used, reason = "helpers fail as tests do")]

mod conform;
mod corpus;
mod findings;
mod keep_pdfa;
mod pdfa;
mod report;
mod rng;
mod support;
