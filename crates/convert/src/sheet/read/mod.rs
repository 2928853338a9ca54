//! From the bytes of a CSV, TSV, XLSX or ODS file to rows of text.

mod delimited;
mod workbook;

use std::ops::Range;

use super::header::Header;

/// The most bytes in a sheet's file, and in all its cells.
pub(super) const LARGEST: usize = 512 << 20;
/// The most rows with something in them.
const MOST_ROWS: usize = 4_000_000;
/// The most cells with something in them.
const MOST_CELLS: usize = 40_000_000;

/// What a sheet says of a cell, beside its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    /// A workbook's number or date, or any cell of a CSV file. A spreadsheet may have converted it.
    #[default]
    Unmarked,
    /// A workbook's text.
    Text,
    /// The result of a formula that failed.
    Error,
}

/// A row that has something in it.
#[derive(Debug, Default)]
pub struct Row {
    /// Its number in a spreadsheet, from 1.
    pub(super) number: u64,
    /// The texts of all its cells. One string for a row takes a third of the memory of one for each.
    text: String,
    /// The column of each cell that is not empty, in order, with where its text is.
    cells: Vec<(u32, Range<u32>, Kind)>,
}

impl Row {
    /// The column, text and kind of each cell that is not empty. Texts are trimmed.
    pub(super) fn cells(&self) -> impl Iterator<Item = (u32, &str, Kind)> {
        self.cells
            .iter()
            .map(|(column, range, kind)| (*column, self.slice(range), *kind))
    }

    pub(super) fn cell(&self, column: u32) -> (&str, Kind) {
        let found = self.cells.binary_search_by_key(&column, |it| it.0).ok();
        found.map_or_else(Default::default, |at| {
            (self.slice(&self.cells[at].1), self.cells[at].2)
        })
    }

    fn slice(&self, range: &Range<u32>) -> &str {
        &self.text[range.start as usize..range.end as usize]
    }
}

/// The rows of one table, as they are read.
#[derive(Default)]
struct Rows {
    rows: Vec<Row>,
    bytes: usize,
    cells: usize,
}

impl Rows {
    /// Adds a cell. Cells come row by row, from left to right.
    fn push(&mut self, number: u64, column: u32, text: &str, kind: Kind) -> Result<(), String> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
        if text.is_empty() {
            return Ok(());
        }
        (self.bytes, self.cells) = (self.bytes + text.len(), self.cells + 1);
        if self.bytes > LARGEST || self.cells > MOST_CELLS || self.rows.len() > MOST_ROWS {
            return Err(too_large());
        }
        if self.rows.last().is_none_or(|row| row.number != number) {
            if let Some(row) = self.rows.last_mut() {
                row.text.shrink_to_fit();
                row.cells.shrink_to_fit();
            }
            self.rows.push(Row {
                number,
                ..Row::default()
            });
        }
        if let Some(row) = self.rows.last_mut() {
            if row.cells.last().is_some_and(|last| last.0 >= column) {
                return Err(format!("the cells of row {number} are out of order"));
            }
            let start = row.text.len() as u32;
            match text.contains('\r') {
                true => row.text += &text.replace("\r\n", "\n").replace('\r', "\n"),
                false => row.text += text,
            }
            row.cells.push((column, start..row.text.len() as u32, kind));
        }
        Ok(())
    }
}

pub(super) fn too_large() -> String {
    "it is over the limit of 512 MiB, 4 million rows or 40 million cells; split it".to_owned()
}

/// Reads a file's table, whatever its name. `notes` gets what the user should know of the reading.
pub(super) fn rows(bytes: &[u8], notes: &mut Vec<String>) -> Result<Vec<Row>, String> {
    match bytes {
        _ if bytes.len() > LARGEST => Err(too_large()),
        [b'P', b'K', 3, 4, ..] => {
            let mut tables = workbook::tables(bytes)?.into_iter();
            let has_header = |(_, rows): &(String, Vec<Row>)| Header::find(rows).is_some();
            let (name, rows) = tables.find(has_header).unwrap_or_default();
            let others = tables.filter(has_header);
            notes.extend(
                others.map(|(other, _)| format!("only the sheet {name:?} is read, not {other:?}")),
            );
            Ok(rows)
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] => Err(
            "it is an old Excel file, or has a password; save it as XLSX without one".to_owned(),
        ),
        _ => delimited::rows(bytes, notes),
    }
}
