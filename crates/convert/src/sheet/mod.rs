//! Spreadsheets with one row for each asset: writing them, and reading them as people save them.
//!
//! [`Writer`] writes one. [`Sheet`] reads one, and makes the edits that its rows stand for.

mod check;
mod files;
mod guard;
mod header;
mod merge;
mod read;
mod write;

pub use self::files::Files;
pub use self::merge::{ImportOptions, Problem, ProblemKind, Sheet};
pub use self::read::Row;
pub use self::write::{Columns, Needs, SheetFormat, Writer};

/// The most characters that Excel holds in a cell. It counts them in UTF-16.
const LONGEST_CELL: usize = 32_767;

fn is_too_long(cell: &str) -> bool {
    cell.len() > LONGEST_CELL && cell.encode_utf16().count() > LONGEST_CELL
}
