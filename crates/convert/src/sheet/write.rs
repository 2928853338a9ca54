//! Writing a sheet, as CSV or XLSX.

use std::collections::BTreeSet;
use std::io::{self, Seek, Write};

use rust_xlsxwriter::{Format, Workbook, XlsxError};
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;
use xmpgraph_asset::notice::{Notice, Observer, Severity};
use xmpgraph_property::Property;
use xmpgraph_xmp::schema::{Registry, ValueType};

use super::{LONGEST_CELL, check, guard, is_too_long};
use crate::column::{Values, properties};

/// The columns that a cataloguer works with, and their widths in characters.
const USUAL: [(&str, u8); 14] = [
    ("title", 30),
    ("caption", 45),
    ("keywords", 35),
    ("people", 22),
    ("creator", 20),
    ("rights", 25),
    ("date", 25),
    ("rating", 8),
    ("label", 8),
    ("sublocation", 16),
    ("city", 14),
    ("state", 14),
    ("country", 14),
    ("position", 24),
];

/// The format of a sheet that is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SheetFormat {
    /// CSV in UTF-8.
    Csv,
    /// An Excel workbook.
    Xlsx,
}

/// The columns of a sheet. Some depend on the assets, so it must see them all before it is written.
pub struct Columns<'r> {
    asked: Vec<Property>,
    /// Whether each translation gets a column too.
    has_languages: bool,
    registry: &'r Registry,
}

/// What some assets need of a sheet.
#[derive(Default)]
pub struct Needs {
    /// The names of fields and translations, each with the column that it is a part of.
    parts: BTreeSet<(usize, String)>,
    /// Whether there is more than ASCII, so that Excel must be told the encoding.
    mark: bool,
}

impl Needs {
    pub fn add(&mut self, other: Self) {
        self.parts.extend(other.parts);
        self.mark |= other.mark;
    }
}

impl<'r> Columns<'r> {
    /// These columns after `file`, or else the usual ones with all their translations.
    pub fn new(asked: &[Property], registry: &'r Registry) -> Result<Self> {
        let usual = properties(USUAL.map(|(name, _)| name), registry)?;
        let mut columns = Vec::new();
        for property in if asked.is_empty() { &usual } else { asked } {
            if property.term() != Some("xg:path") && !columns.contains(property) {
                columns.push(property.clone());
            }
        }
        Ok(Self {
            asked: columns,
            has_languages: asked.is_empty(),
            registry,
        })
    }

    pub fn needs(&self, asset: &Asset) -> Needs {
        let (values, mut needs) = (Values::of(asset), Needs::default());
        needs.mark = !location::bytes(&asset.path).is_ascii();
        for (index, property) in self.asked.iter().enumerate() {
            self.survey(index, property, false, &values, &mut needs);
        }
        needs
    }

    fn survey(
        &self,
        index: usize,
        property: &Property,
        is_part: bool,
        values: &Values<'_>,
        needs: &mut Needs,
    ) {
        let parts = property.parts(&values.packet, self.registry);
        let parts = parts
            .iter()
            .filter_map(|it| Property::parse(it, self.registry).ok());
        let mut has_fields = false;
        for part in parts.filter(|it| it.lang().is_none() || self.has_languages || is_part) {
            has_fields |= part.lang().is_none();
            self.survey(index, &part, true, values, needs);
        }
        if !has_fields {
            let cell = values.cell(property);
            needs.mark |= !cell.is_ascii();
            needs
                .parts
                .extend((is_part && !cell.is_empty()).then(|| (index, property.to_string())));
        }
    }

    /// The writer for assets with these needs. A structure gives way to its fields.
    pub fn writer(self, needs: &Needs) -> Result<Writer> {
        let mut columns = Vec::new();
        for (index, property) in self.asked.iter().enumerate() {
            let parts = needs.parts.iter().filter(|it| it.0 == index);
            let parts = properties(parts.map(|(_, name)| name), self.registry)?;
            if parts.iter().all(|it| it.lang().is_some()) {
                columns.push(property.clone());
            }
            columns.extend(parts.into_iter().filter(|it| !self.asked.contains(it)));
        }
        let mut header = vec!["file".to_owned()];
        header.extend(columns.iter().map(Property::to_string));
        header.push(check::HEADER.to_owned());
        Ok(Writer {
            has_mark: needs.mark || header.iter().any(|it| !it.is_ascii()),
            tags: columns.iter().map(check::tag).collect(),
            header,
            columns,
        })
    }
}

/// Makes the rows of a sheet, and writes them.
pub struct Writer {
    columns: Vec<Property>,
    tags: Vec<String>,
    header: Vec<String>,
    has_mark: bool,
}

/// Hands each row to the function that it is given.
type Rows<'a> = &'a mut dyn FnMut(&mut dyn FnMut(Vec<String>) -> Result<()>) -> Result<()>;

impl Writer {
    /// An asset's cells.
    pub fn row(&self, asset: &Asset) -> Vec<String> {
        let values = Values::of(asset);
        let is_kept = |path: &&str| !path.contains(char::is_control) && path.trim() == *path;
        let path = asset.path.to_str().filter(is_kept);
        let mut row =
            vec![path.map_or_else(|| location::file_iri(&asset.path).into_string(), Into::into)];
        row.extend(self.columns.iter().map(|it| values.cell(it)));
        row.push(check::of_row(self.tags.iter().zip(&row[1..])));
        row
    }

    pub fn write(
        &self,
        format: SheetFormat,
        rows: Rows<'_>,
        out: &mut dyn Write,
        observer: &dyn Observer,
    ) -> Result<()> {
        match format {
            SheetFormat::Csv => self.csv(rows, out),
            SheetFormat::Xlsx => self.xlsx(rows, out, observer),
        }
    }

    fn value_type(&self, column: usize) -> &ValueType {
        let property = column.checked_sub(1).and_then(|it| self.columns.get(it));
        property.map_or(&ValueType::Text, Property::value_type)
    }

    fn csv(&self, rows: Rows<'_>, out: &mut dyn Write) -> Result<()> {
        let mark = if self.has_mark { "\u{FEFF}" } else { "" };
        out.write_all(mark.as_bytes()).map_err(Error::Output)?;
        let mut line = |row: Vec<String>| {
            let cells = row.iter().enumerate();
            let cells = cells.map(|(column, cell)| guard::guarded(cell, self.value_type(column)));
            crate::answer::csv_line(cells, out).map_err(Error::Output)
        };
        line(self.header.clone())?;
        rows(&mut line)
    }

    fn xlsx(&self, rows: Rows<'_>, out: &mut dyn Write, observer: &dyn Observer) -> Result<()> {
        let mut spool = tempfile::tempfile().map_err(Error::Output)?;
        let mut workbook = Workbook::new();
        let sheet = workbook
            .add_worksheet_with_constant_memory()
            .map_err(failure)?;
        // In a cell with this format, what a person types stays as it was typed.
        let text = Format::new().set_num_format("@");
        let last = u16::try_from(self.header.len() - 1).unwrap_or(u16::MAX);
        for (column, name) in (0..=last).zip(&self.header) {
            let usual = USUAL.iter().find(|it| it.0 == name).map(|it| it.1);
            let width = usual.unwrap_or(if column == 0 { 50 } else { 22 });
            (sheet.set_column_width(column, width))
                .and_then(|it| it.set_column_format(column, &text))
                .and_then(|it| {
                    it.write_string_with_format(0, column, name, &text.clone().set_bold())
                })
                .map_err(failure)?;
        }
        let (mut number, general) = (0, Format::new());
        rows(&mut |row| {
            number += 1;
            for (column, cell) in (0..=last).zip(&row).filter(|(_, cell)| !cell.is_empty()) {
                let mut cell = &*guard::escaped(cell);
                if is_too_long(cell) {
                    let name = &self.header[usize::from(column)];
                    let message =
                        format!("{name} is too long for a cell, and is cut; CSV holds it whole");
                    observer.notice(Notice::new(Severity::Loss, &row[0], message));
                    cell = &cell[..cell.floor_char_boundary(LONGEST_CELL)];
                }
                match guard::number(cell, self.value_type(column.into())) {
                    Some(value) => sheet.write_number_with_format(number, column, value, &general),
                    None => sheet.write_string_with_format(number, column, cell, &text),
                }
                .map_err(failure)?;
            }
            Ok(())
        })?;
        // The filter spans the check, so that sorting by it keeps each row whole.
        (sheet.set_freeze_panes(1, 1))
            .and_then(|it| it.autofilter(0, 0, number, last))
            .map_err(failure)?;
        workbook.save_to_writer(&mut spool).map_err(failure)?;
        let copied = spool.rewind().and_then(|()| io::copy(&mut spool, out));
        copied.map(drop).map_err(Error::Output)
    }
}

fn failure(error: XlsxError) -> Error {
    match error {
        XlsxError::IoError(cause) => Error::Output(cause),
        XlsxError::RowColumnLimitError => Error::refused(
            "XLSX holds 1,048,576 rows and 16,384 columns; export fewer, or export CSV",
        ),
        other => Error::refused(format!("cannot write XLSX: {other}")),
    }
}
