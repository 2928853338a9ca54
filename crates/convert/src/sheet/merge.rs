//! Making the edits that a sheet's rows stand for.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};

use xmpgraph_asset::error::{At, Error, Result};
use xmpgraph_asset::{Asset, Refusal};
use xmpgraph_property::likeness::{Entry, Likeness};
use xmpgraph_property::{DateOrder, quoted};
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Name, Packet};

use super::header::{Column, Header};
use super::read::{self, Kind, Row};
use super::{Files, LONGEST_CELL, check, guard, is_too_long};
use crate::column::Values;

/// How many unknown files get a suggestion, which takes a look at every name.
const SUGGESTED: usize = 20;

/// What a spreadsheet shows in place of a formula's result.
const FAILURES: [&str; 7] = [
    "#N/A", "#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!",
];

/// How to import a sheet.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ImportOptions {
    /// Report the changes, and keep none.
    pub dry_run: bool,
    /// Let an empty cell take out its property. Otherwise it changes nothing.
    pub clear_empty: bool,
    /// How to read a date such as `03/04/2020`. Without it, one is refused.
    pub date_order: Option<DateOrder>,
    /// Let the sheet's values replace those that have changed since it was exported.
    pub force: bool,
    /// Pass over columns that name no property. Otherwise they are refused.
    pub skip_unknown_columns: bool,
}

/// Something about one cell that the user should know.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    row: u64,
    column: u32,
    pub kind: ProblemKind,
    message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ProblemKind {
    /// The cell is passed over, and the import goes on.
    Skipped,
    /// Both the cell and the asset have changed since the export.
    Conflict,
    DateOrder,
    Invalid,
}

impl Problem {
    fn new(row: &Row, column: u32, kind: ProblemKind, message: impl ToString) -> Self {
        Self {
            row: row.number,
            column,
            kind,
            message: message.to_string(),
        }
    }

    /// Its row and column.
    pub fn place(&self) -> String {
        format!("row {}, column {}", self.row, letters(self.column))
    }

    /// Whether it stops the import.
    pub fn is_error(&self) -> bool {
        self.kind != ProblemKind::Skipped
    }

    pub(super) fn error(row: &Row, column: u32, message: impl ToString) -> Self {
        Self::new(row, column, ProblemKind::Invalid, message)
    }
}

/// A column's name in a spreadsheet: A to Z, then AA.
fn letters(column: u32) -> String {
    let before = (column / 26).checked_sub(1).map(letters);
    format!(
        "{}{}",
        before.unwrap_or_default(),
        char::from(b'A' + (column % 26) as u8)
    )
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place(), self.message)
    }
}

/// A sheet that has been read.
#[derive(Debug)]
pub struct Sheet {
    header: Header,
    rows: Vec<Row>,
    /// ExifTool's row for `*`, whose cells stand in for the empty ones of the others.
    defaults: Option<Row>,
    options: ImportOptions,
    /// What the user should know of the sheet as a whole.
    pub notes: Vec<String>,
    /// What is wrong with its header.
    pub problems: Vec<Problem>,
}

/// A cell that differs from its asset, and is to replace the value there.
struct Edit<'a> {
    row: &'a Row,
    column: &'a Column,
    entry: Entry<'a>,
}

impl Sheet {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path, registry: &Registry, options: &ImportOptions) -> Result<Self> {
        let input: Box<dyn Read> = match path.as_os_str() == "-" {
            true => Box::new(std::io::stdin()),
            false => Box::new(std::fs::File::open(path).at(path)?),
        };
        let mut bytes = Vec::new();
        input
            .take(read::LARGEST as u64 + 1)
            .read_to_end(&mut bytes)
            .at(path)?;
        Self::parse(&bytes, registry, options)
            .map_err(|cause| Error::refused(format!("{}: {cause}", path.display())))
    }

    /// Reads the bytes of a CSV, TSV, XLSX or ODS file. The error says why they are none.
    pub fn parse(
        bytes: &[u8],
        registry: &Registry,
        options: &ImportOptions,
    ) -> Result<Self, String> {
        let (mut notes, mut problems) = (Vec::new(), Vec::new());
        let mut rows = read::rows(bytes, &mut notes)?;
        let at =
            Header::find(&rows).ok_or("no column names the files; give one the header \"file\"")?;
        let row = rows.drain(..=at).next_back().unwrap_or_default();
        let header = Header::read(row, registry, options.skip_unknown_columns, &mut problems);
        if !header.skipped.is_empty() {
            let (shown, rest) = header.skipped.split_at(header.skipped.len().min(8));
            let more = (!rest.is_empty()).then(|| format!(" and {} more", rest.len()));
            notes.push(format!(
                "columns that are not read: {}{}",
                shown.join(", "),
                more.unwrap_or_default()
            ));
        }
        // Sheets that were joined have the header again.
        rows.retain(|row| !row.cells().eq(header.row.cells()));
        let defaults = rows.iter().position(|row| row.cell(header.file).0 == "*");
        Ok(Self {
            defaults: defaults.map(|at| rows.remove(at)),
            options: options.clone(),
            header,
            rows,
            notes,
            problems,
        })
    }

    /// Each asset that the sheet names, in order, with its rows. A relative path may start from
    /// one of `folders`.
    pub fn rows_by_asset(
        &self,
        files: &Files,
        folders: &[PathBuf],
        problems: &mut Vec<Problem>,
    ) -> Vec<(usize, Vec<&Row>)> {
        let (mut groups, mut places) =
            (Vec::<(usize, Vec<_>)>::new(), foldhash::HashMap::default());
        let header = &self.header;
        for row in &self.rows {
            if let Some((column, text, _)) =
                row.cells().find(|it| header.row.cell(it.0).0.is_empty())
            {
                let message = format!("{} is in a column with no header", quoted(text));
                problems.push(Problem::error(row, column, message));
            }
            let asset = match row.cell(header.file).0 {
                "" => Err("the row names no file".to_owned()),
                name => {
                    let name = guard::unguarded(name).unwrap_or(name);
                    files.find(name, folders, problems.len() < SUGGESTED)
                }
            };
            match asset {
                Ok(asset) => {
                    let place = *places.entry(asset).or_insert(groups.len());
                    groups.extend((place == groups.len()).then(|| (asset, Vec::with_capacity(1))));
                    groups[place].1.push(row);
                }
                Err(message) => problems.push(Problem::error(row, header.file, message)),
            }
        }
        groups
    }

    /// Changes an asset's packet as its rows say, and returns what the user should know of that.
    pub fn merge(&self, rows: &[&Row], asset: &mut Asset) -> Vec<Problem> {
        let (values, mut problems) = (Values::of(asset), Vec::new());
        let cells = rows
            .iter()
            .flat_map(|row| self.header.columns.iter().map(move |it| (*row, it)));
        let edits = cells.filter_map(|(row, column)| {
            let edit = self.edit(row, column, &values);
            edit.map_err(|(kind, message)| {
                problems.push(Problem::new(row, column.index, kind, message))
            })
            .ok()?
        });
        let edits: Vec<_> = edits.collect();
        if edits.is_empty() {
            return problems;
        }
        let mut packet = values.packet.into_owned();
        store(&edits, &mut packet, &mut problems);
        Registry::standard().restore_spelling(&mut packet, &asset.packet);
        asset.packet = packet;
        problems
    }

    /// The problem for a row whose changed packet was refused, under the column that it is about.
    pub fn refused(&self, row: &Row, refusal: &Refusal) -> Problem {
        let local = refusal
            .property
            .as_deref()
            .and_then(|it| it.rsplit([':', '}']).next());
        let mut columns = self.header.columns.iter();
        let column = columns.find(|it| it.property.top_name().map(Name::local) == local);
        Problem::error(
            row,
            column.map_or(self.header.file, |it| it.index),
            &refusal.problem,
        )
    }

    /// The edit that a cell stands for, if it stands for one.
    fn edit<'a>(
        &'a self,
        row: &'a Row,
        column: &'a Column,
        values: &Values<'_>,
    ) -> Result<Option<Edit<'a>>, (ProblemKind, String)> {
        let (property, is_exiftool) = (&column.property, self.header.is_exiftool);
        let (cell, kind) = match (row.cell(column.index), &self.defaults) {
            (("", _), Some(defaults)) => defaults.cell(column.index),
            (cell, _) => cell,
        };
        // ExifTool's -f writes a hyphen for a tag that a file lacks.
        if (cell.is_empty() || (is_exiftool && cell == "-")) && !self.options.clear_empty {
            return Ok(None);
        }
        let now = values.cell(property);
        let unguarded = guard::unguarded(cell);
        let entry = Entry {
            text: if is_exiftool && cell == "-" {
                ""
            } else {
                unguarded.unwrap_or(cell)
            },
            is_text: kind == Kind::Text || unguarded.is_some(),
            separator: is_exiftool.then_some(", "),
            order: self.options.date_order,
        };
        if cell == now || entry.text == now {
            return Ok(None);
        }
        let (old, new) = (quoted(&now), quoted(entry.text));
        if is_too_long(&now) && (LONGEST_CELL - 999..).contains(&cell.len()) && !is_too_long(cell) {
            // A guard or an escape may have been cut in two.
            let cut = &entry.text[..entry.text.floor_char_boundary(entry.text.len() - 16)];
            let message =
                format!("{property} was cut to fit its cell, so this edit would lose its end");
            return if now.starts_with(cut) {
                Ok(None)
            } else {
                Err((ProblemKind::Invalid, message))
            };
        }
        if kind == Kind::Error || (!entry.is_text && FAILURES.contains(&cell)) {
            return Err((
                ProblemKind::Invalid,
                format!("{cell} is what a failed formula leaves"),
            ));
        }
        match entry.likeness(property, values.source()) {
            Likeness::Same => return Ok(None),
            Likeness::Converted => {
                let message = format!(
                    "{property} stays {old}, since a spreadsheet makes {new} of it; if you mean that, put ' before it"
                );
                return Err((ProblemKind::Skipped, message));
            }
            Likeness::Different => {}
        }
        let check = self.header.check.filter(|_| !self.options.force);
        let had = |cell: &str| check::had(row.cell(check?).0, &column.tag, cell);
        if had(&now) != Some(false) {
            return Ok(Some(Edit { row, column, entry }));
        }
        // A spreadsheet may have respelled the cell, so it is also tried as it would be exported.
        let mut blank = Packet::default();
        let respelled = entry
            .store(property, &mut blank)
            .map(|()| property.cell(&blank));
        let changed = format!("{property} has changed to {old} since the export");
        match had(entry.text) == Some(true) || respelled.is_ok_and(|it| had(&it) == Some(true)) {
            true => Err((ProblemKind::Skipped, format!("{changed}, and stays so"))),
            false => Err((
                ProblemKind::Conflict,
                format!("{changed}, and the sheet has {new}"),
            )),
        }
    }
}

/// Makes the edits, and finds those that undo one another.
fn store(edits: &[Edit<'_>], packet: &mut Packet, problems: &mut Vec<Problem>) {
    let mut stored = Vec::new();
    // What is cleared goes first, so that it takes nothing with it that another cell sets.
    let (cleared, set): (Vec<_>, Vec<_>) = edits.iter().partition(|it| it.entry.text.is_empty());
    for edit in cleared.into_iter().chain(set) {
        let Edit { row, column, entry } = edit;
        match entry.store(&column.property, packet) {
            Ok(()) if entry.text.is_empty() => {}
            Ok(()) => stored.push((edit, column.property.values(&*packet))),
            Err(error) => {
                let kind = if error.needs_date_order() {
                    ProblemKind::DateOrder
                } else {
                    ProblemKind::Invalid
                };
                problems.push(Problem::new(row, column.index, kind, error));
            }
        }
    }
    for (Edit { row, column, entry }, values) in stored {
        if column.property.values(&*packet) != values {
            let (property, other) = (&column.property, quoted(&column.property.cell(&*packet)));
            let message = format!(
                "{property} is {} here, and {other} in another cell for this file",
                quoted(entry.text)
            );
            problems.push(Problem::error(row, column.index, message));
        }
    }
}
