//! The everyday jobs, which need no SPARQL: listing assets, changing them, and sheets.

mod change;
mod list;
mod sheet;
mod suggest;

pub use self::change::ChangeOptions;
