//! The last column of an export, which tells what each cell of its row held.
//!
//! With it, an import tells a cell that a person changed from one whose asset has changed since.
//! After a letter it has, for each column, three characters that hash the header and four that hash
//! the cell. So columns can be moved, added and deleted, and rows copied between sheets.

use xmpgraph_property::Property;
use xxhash_rust::xxh3::xxh3_64;

pub(super) const HEADER: &str = "xg:check";

/// It keeps a spreadsheet from taking the cell for a number.
const LEAD: char = 'k';
const COLUMN: usize = 3;
const CELL: usize = 4;

fn hash(text: &str, length: usize) -> impl Iterator<Item = char> {
    let rests = std::iter::successors(Some(xxh3_64(text.as_bytes())), |rest| Some(rest / 36));
    (rests.take(length)).filter_map(|rest| char::from_digit((rest % 36) as u32, 36))
}

/// What stands for a column in a check.
pub(super) fn tag(property: &Property) -> String {
    hash(&property.to_string(), COLUMN).collect()
}

/// The check of a row, from each column's tag and cell.
pub(super) fn of_row<'a>(cells: impl Iterator<Item = (&'a String, &'a String)>) -> String {
    let entries = cells.flat_map(|(tag, cell)| tag.chars().chain(hash(cell, CELL)));
    std::iter::once(LEAD).chain(entries).collect()
}

/// Whether a column had this cell when its row was exported, if the check has that column.
pub(super) fn had(check: &str, tag: &str, cell: &str) -> Option<bool> {
    let entries = check.as_bytes().get(1..)?.chunks_exact(COLUMN + CELL);
    let mut entries = entries
        .filter(|it| it[..COLUMN].eq_ignore_ascii_case(tag.as_bytes()))
        .peekable();
    entries.peek()?;
    let hashed: String = hash(cell, CELL).collect();
    Some(entries.any(|it| it[COLUMN..].eq_ignore_ascii_case(hashed.as_bytes())))
}
