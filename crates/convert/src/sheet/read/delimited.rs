//! CSV and TSV, in the encodings and with the separators that spreadsheets use.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Kind, Row, Rows};
use crate::sheet::header::{Header, SEARCHED};

/// A last row that is added to the text. If it is not read as one, a quote was left open.
const END: &str = "\0";

pub(super) fn rows(bytes: &[u8], notes: &mut Vec<String>) -> Result<Vec<Row>, String> {
    let text = decode(bytes, notes)?;
    if text.contains(END) {
        return Err("it is not CSV, TSV, XLSX or ODS".to_owned());
    }
    // The separator is the one that gives the widest header.
    let width = |separator: &u8| {
        let rows = parse(&text, *separator, SEARCHED).unwrap_or_default();
        Header::find(&rows).map(|at| rows[at].cells().count())
    };
    let separator = (*b"|\t;,").into_iter().max_by_key(width).unwrap_or(b',');
    parse(&text, separator, usize::MAX)
}

fn decode<'b>(bytes: &'b [u8], notes: &mut Vec<String>) -> Result<Cow<'b, str>, String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    if encoding == WINDOWS_1252 {
        notes.push("it is not UTF-8, and is read as Windows-1252".to_owned());
    }
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    text.ok_or_else(|| {
        let (text, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
        let line = text
            .split('\u{FFFD}')
            .next()
            .unwrap_or_default()
            .split('\n')
            .count();
        format!(
            "line {line} is not {} as the rest is; save it again as UTF-8",
            encoding.name()
        )
    })
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|byte| *byte >= 0xC0).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        // UTF-8 with a stray byte is damaged, and reading it as Windows-1252 would garble the rest.
        _ if valid >= invalid => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// Reads rows until there are `most`.
fn parse(text: &str, separator: u8, most: usize) -> Result<Vec<Row>, String> {
    // Some programs end a file with the end-of-file character of DOS.
    let text = &*without_padding(text.trim_end_matches('\x1A'), separator.into());
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes().chain(&b"\n"[..]).chain(END.as_bytes()));
    let (mut rows, mut record, mut number) = (Rows::default(), csv::StringRecord::new(), 0);
    while rows.rows.len() < most {
        let start = reader.position().byte() as usize;
        if !reader
            .read_record(&mut record)
            .map_err(|it| it.to_string())?
            || &record[0] == END
        {
            break;
        }
        let written = text.get(start..text.len().min(reader.position().byte() as usize));
        let written = written.unwrap_or_default();
        // The reader passes over empty lines, which a spreadsheet counts as rows.
        let body = written.trim_start_matches(['\r', '\n']);
        let skipped = written[..written.len() - body.len()].matches('\n').count();
        let ends_last = written.starts_with('\n') && text[..start].ends_with('\r');
        number += 1 + (skipped - usize::from(ends_last)) as u64;
        let is_open = record
            .iter()
            .next_back()
            .is_some_and(|it| it.ends_with(END));
        if is_open && most != usize::MAX {
            break;
        } else if is_open || (most == usize::MAX && has_stray_quote(body, &record)) {
            return Err(format!("row {number}: a quote is opened and not closed"));
        }
        for (column, cell) in (0..).zip(&record) {
            rows.push(number, column, cell, Kind::Unmarked)?;
        }
    }
    Ok(rows.rows)
}

/// The text without the spaces that people type between a separator and a cell's opening quote.
/// The reader would take such a quote for text, and split the cell.
fn without_padding(text: &str, separator: char) -> Cow<'_, str> {
    if !text.contains(" \"") {
        return text.into();
    }
    let (mut plain, mut is_quoted) = (String::with_capacity(text.len()), false);
    let mut pieces = text.split('"');
    plain.extend(pieces.next());
    // Whether the last quote closed a cell, unless this one doubles it.
    let mut has_closed = false;
    for piece in pieces {
        let start = plain.trim_end_matches(' ');
        let opens = !is_quoted && (start.is_empty() || start.ends_with([separator, '\r', '\n']));
        if opens {
            plain.truncate(start.len());
        }
        (is_quoted, has_closed) = (opens || has_closed, is_quoted && piece.is_empty());
        plain.extend(["\"", piece]);
    }
    plain.into()
}

/// Whether a cell's open quote took in the next rows, up to the quote that opens another cell.
/// The text of that cell then follows the quote at once, where a separator should.
fn has_stray_quote(written: &str, record: &csv::StringRecord) -> bool {
    let mut long = record.iter().filter(|cell| cell.contains(['\r', '\n']));
    long.any(|cell| !written.contains(&format!("\"{}\"", cell.replace('"', "\"\""))))
}
