//! Tests of the public interface.

#![allow(clippy::unwrap_used, clippy::panic)]

mod damage;
mod forms;
mod limits;
mod paths;
mod properties;
mod registry;
mod rewrite;
mod support;
mod values;
mod writers;
