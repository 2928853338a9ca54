//! XLSX and ODS.

use std::io::{self, BufReader, Cursor, Read};
use std::panic::catch_unwind;

use calamine::{Data, Ods, Reader, SheetType, Xlsx};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::{Kind, LARGEST, Row, Rows};

/// The most bytes that a workbook unpacks to. Its XML is several times as long as its text.
const UNPACKED: u64 = 2 << 30;
/// The most cells in an ODS file, which is read whole.
const MOST_ODS_CELLS: u128 = 10_000_000;

type Table = (String, Vec<Row>);

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("it is not a whole XLSX or ODS file: {cause}")
}

/// The name and the rows of each sheet.
pub(super) fn tables(bytes: &[u8]) -> Result<Vec<Table>, String> {
    let read = || match measure(bytes)? {
        true => ods(bytes),
        false => xlsx(bytes),
    };
    catch_unwind(read).unwrap_or_else(|_| Err(damaged("its reader failed")))
}

fn xlsx(bytes: &[u8]) -> Result<Vec<Table>, String> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut tables, mut rows) = (Vec::new(), Rows::default());
    let sheets = workbook.sheets_metadata().to_vec();
    for sheet in sheets
        .into_iter()
        .filter(|it| it.typ == SheetType::WorkSheet)
    {
        let mut cells = workbook
            .worksheet_cells_reader(&sheet.name)
            .map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            push(
                &mut rows,
                cell.get_position(),
                &cell.get_value().clone().into(),
            )?;
        }
        tables.push((sheet.name, std::mem::take(&mut rows.rows)));
    }
    Ok(tables)
}

fn ods(bytes: &[u8]) -> Result<Vec<Table>, String> {
    let mut workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut tables, mut rows) = (Vec::new(), Rows::default());
    for name in workbook.sheet_names() {
        let range = workbook.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            push(&mut rows, (top + row as u32, left + column as u32), value)?;
        }
        tables.push((name, std::mem::take(&mut rows.rows)));
    }
    Ok(tables)
}

fn push(rows: &mut Rows, (row, column): (u32, u32), value: &Data) -> Result<(), String> {
    let row = u64::from(row) + 1;
    let text = match value {
        Data::String(text) => return rows.push(row, column, text, Kind::Text),
        Data::Error(error) => return rows.push(row, column, &error.to_string(), Kind::Error),
        // A spreadsheet shows 15 digits, and the rest are noise.
        Data::Float(number) => (format!("{number:.14e}").parse().unwrap_or(*number)).to_string(),
        Data::DateTime(date) if date.is_datetime() && (1.0..3e6).contains(&date.as_f64()) => {
            let (year, month, day, hour, minute, second, thousandths) = date.to_ymd_hms_milli();
            let text = format!(
                "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{thousandths:03}"
            );
            let text = text.trim_end_matches('0').trim_end_matches('.');
            text.trim_end_matches("T00:00:00").to_owned()
        }
        Data::DateTime(time) if time.as_f64().abs() < 1e6 => {
            let seconds = (time.as_f64() * 86_400.0).round() as i64;
            format!(
                "{:02}:{:02}:{:02}",
                seconds / 3600,
                seconds / 60 % 60,
                seconds % 60
            )
        }
        other => other.to_string(),
    };
    rows.push(row, column, &text, Kind::Unmarked)
}

/// Checks that a workbook stays within the limits when it is unpacked, and says whether it is ODS.
fn measure(bytes: &[u8]) -> Result<bool, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = UNPACKED;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        room -= io::copy(&mut entry.take(room), &mut io::sink()).map_err(damaged)?;
        if room == 0 {
            return Err("it unpacks to more than the limit of 2 GiB; split it".to_owned());
        }
    }
    let content = archive.by_name("content.xml").ok();
    content.map_or(Ok(false), |it| measure_ods(it).map(|()| true))
}

/// ODS can repeat a cell a million times in a few bytes, and its reader makes every copy. It also
/// fills in the empty cells above and to the left of each one that has a value.
fn measure_ods(content: impl Read) -> Result<(), String> {
    let number = |element: &BytesStart<'_>, name: &str| {
        let attribute = element.try_get_attribute(name).ok().flatten();
        attribute
            .and_then(|it| it.value.parse::<u32>().ok())
            .map_or(1, u128::from)
    };
    let (mut reader, mut buffer) = (
        quick_xml::Reader::from_reader(BufReader::new(content)),
        Vec::new(),
    );
    let (mut rows, mut columns, mut widest, mut area, mut earlier) = (0, 0, 0, 0, 0);
    // How often the present row and cell are repeated, and how many copies of the cell are made.
    let (mut down, mut copies, mut bytes) = (1, 0, 0);
    loop {
        buffer.clear();
        let length = match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Text(text) => text.len() as u128,
            Event::GeneralRef(_) | Event::End(_) => 1,
            Event::Start(element) | Event::Empty(element) => match element.name().as_ref() {
                "table:table" => {
                    (earlier, rows, widest, area) = (earlier + area, 0, 0, 0);
                    continue;
                }
                "table:table-row" => {
                    down = number(&element, "table:number-rows-repeated");
                    (rows, columns, copies) = (rows + down, 0, 0);
                    continue;
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let across = number(&element, "table:number-columns-repeated");
                    let has_value = element.contains("value") || element.contains("formula");
                    (columns, copies) = (columns + across, u128::from(has_value) * across * down);
                    if has_value {
                        widest = columns.max(widest);
                        area = rows * widest;
                    }
                    element.len() as u128
                }
                "text:s" => number(&element, "text:c"),
                _ => 1,
            },
            _ => 0,
        };
        bytes += length * copies;
        if earlier + area > MOST_ODS_CELLS || bytes > LARGEST as u128 {
            return Err(
                "it is over the limit for ODS of 512 MiB or 10 million cells; save it as XLSX"
                    .to_owned(),
            );
        }
    }
}
