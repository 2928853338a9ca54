//! A program that uses every released name of the libraries. It is compiled, and never run.
//!
//! It calls each function with the released signature, reads or builds each structure and variant,
//! implements each trait, and asks each type for the traits that it had, `Send` and `Sync` among
//! them. So an error here is an error in some user's program: mend the library, not this crate.
//! A name may move to another crate, as long as its old path still leads to it.

// Nothing calls these functions, and they are named after the items that they use.
#![allow(dead_code, deprecated, non_snake_case, non_upper_case_globals)]
#![allow(unused_imports, clippy::all)]

#[rustfmt::skip]
mod dc;
#[rustfmt::skip]
mod files;
#[rustfmt::skip]
mod rdf;
#[rustfmt::skip]
mod relaxng;
#[rustfmt::skip]
mod server;
#[rustfmt::skip]
mod store;
#[rustfmt::skip]
mod validate;
#[rustfmt::skip]
mod xmp;
