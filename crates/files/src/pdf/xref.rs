//! Cross-reference tables and streams (ISO 32000-2 7.5.4 to 7.5.8).
//!
//! Opening a file notes only which numbers each section covers. An entry is read when asked for.

use std::collections::{BTreeSet, HashSet};
use std::io::{Read, Seek};
use std::rc::Rc;

use super::Fault;
use super::document::Document;
use super::input::Input;
use super::object::{Dictionary, Indirect, Object};
use super::syntax::is_space;

/// Where an object is.
#[derive(Clone, Copy, Debug)]
pub(super) enum Entry {
    Free,
    At(u64),
    /// In the object stream of this number.
    Within(u32),
}

/// Entries for consecutive object numbers.
pub(super) struct Subsection {
    first: u32,
    count: u32,
    rows: Rows,
}

#[derive(Clone)]
enum Rows {
    Table {
        start: u64,
        width: u64,
    },
    Stream {
        stream: Rc<Indirect>,
        first_row: u64,
    },
}

/// The newest cross-reference section, which an update must continue.
#[derive(Clone, Copy, Default)]
pub(crate) struct Newest {
    /// As `startxref` gives it.
    pub(crate) offset: u64,
    pub(crate) is_stream: bool,
}

/// Bounds the memory that a file of nothing but subsections can take.
const MAX_SUBSECTIONS: usize = 1_000_000;

impl<R: Read + Seek> Document<R> {
    /// Follows the sections from the newest to the oldest.
    pub(super) fn read_sections(&mut self) -> Result<(), Fault> {
        let offset = self.startxref()?;
        let mut seen = HashSet::new();
        let mut next = Some(offset);
        while let Some(offset) = next {
            if !seen.insert(offset) {
                return Err(self
                    .input
                    .damaged("the cross-reference sections form a loop"));
            }
            let table_start = self.subsections.len();
            let (trailer, is_stream) = self.read_section(offset)?;
            // 7.5.8.4: a hybrid file's table marks as free the objects that its stream lists,
            // so the stream is consulted first.
            if let Some(hidden) = trailer.get("XRefStm").integer()
                && seen.insert(hidden)
            {
                let table_count = self.subsections.len() - table_start;
                self.read_section(hidden)?;
                self.subsections[table_start..].rotate_left(table_count);
            }
            next = match trailer.get("Prev") {
                Object::Null | Object::Integer(0) => None,
                previous => Some(
                    previous
                        .integer()
                        .ok_or(self.input.damaged("/Prev is no offset"))?,
                ),
            };
            let outline = ["Root", "Info", "Encrypt", "ID"].map(|key| {
                let value = match trailer.get(key) {
                    Object::Reference(id) => Object::Reference(*id),
                    Object::Dictionary(_) => Object::Dictionary(Dictionary::default()),
                    _ => Object::Null,
                };
                (key.into(), value)
            });
            self.trailers
                .push(Object::Dictionary(Dictionary(outline.into())));
            if self.trailer == Object::Null {
                self.newest = Newest { offset, is_stream };
                self.trailer = trailer;
            }
        }
        Ok(())
    }

    fn startxref(&mut self) -> Result<u64, Fault> {
        let input = &mut self.input;
        input.at = input.find_last(b"startxref")?.unwrap_or(input.len());
        let (true, Some(offset)) = (input.keyword("startxref")?, input.unsigned()?) else {
            return Err(input.damaged("startxref is missing"));
        };
        // Otherwise this `startxref` would lead to an old revision.
        if input.contains(input.at, b"endobj")? {
            return Err(input.damaged("the last update has no startxref"));
        }
        Ok(offset)
    }

    /// Notes one section. Gives its trailer, and whether it is a stream.
    fn read_section(&mut self, offset: u64) -> Result<(Object, bool), Fault> {
        self.input.at = self.origin.saturating_add(offset);
        if self.input.keyword("xref")? {
            while !self.input.keyword("trailer")? {
                let subsection = self.input.table_subsection()?;
                self.note(subsection)?;
            }
            return Ok((self.input.object()?, false));
        }
        let stream = Rc::new(self.input.indirect()?);
        let trailer = stream.object.clone();
        if !trailer.get("Type").is_name("XRef") {
            return Err(self
                .input
                .damaged("no cross-reference section is where one is said to be"));
        }
        let whole = [Object::Integer(0), trailer.get("Size").clone()];
        let index = match trailer.get("Index").items() {
            [] => &whole,
            index => index,
        };
        let mut first_row = 0;
        for [first, count] in index.as_chunks().0 {
            let (Some(first), Some(count)) = (first.integer(), count.integer()) else {
                return Err(self
                    .input
                    .damaged("a cross-reference stream's /Index is malformed"));
            };
            let rows = Rows::Stream {
                stream: Rc::clone(&stream),
                first_row,
            };
            self.note(Subsection { first, count, rows })?;
            first_row += u64::from(count);
        }
        Ok((trailer, true))
    }

    fn note(&mut self, subsection: Subsection) -> Result<(), Fault> {
        if self.subsections.len() == MAX_SUBSECTIONS {
            return Err(self
                .input
                .damaged("there are too many cross-reference subsections"));
        }
        self.subsections.push(subsection);
        Ok(())
    }

    /// The newest entry for an object number.
    pub(super) fn entry(&mut self, number: u32) -> Result<Entry, Fault> {
        let found = self.subsections.iter().find_map(|part| {
            let row = number
                .checked_sub(part.first)
                .filter(|&row| row < part.count)?;
            Some((part.rows.clone(), u64::from(row)))
        });
        let (rows, row) = found.ok_or(
            self.input
                .damaged("an object is in no cross-reference section"),
        )?;
        self.entry_in(&rows, row)
    }

    /// Where each version of each object starts, but for those in object streams.
    pub(super) fn all_offsets(&mut self) -> Result<BTreeSet<u64>, Fault> {
        let parts: Vec<_> = (self.subsections.iter())
            .map(|part| (part.rows.clone(), u64::from(part.count)))
            .collect();
        // Compressed rows can be very many, but each object takes some bytes of the file.
        if parts.iter().map(|(_, count)| count).sum::<u64>() > self.input.len().max(1 << 16) {
            return Err(self.input.damaged("there are too many cross-references"));
        }
        let mut offsets = BTreeSet::new();
        for (rows, count) in parts {
            self.loads = 0;
            for row in 0..count {
                if let Entry::At(offset) = self.entry_in(&rows, row)? {
                    offsets.insert(offset);
                }
            }
        }
        Ok(offsets)
    }

    fn entry_in(&mut self, rows: &Rows, row: u64) -> Result<Entry, Fault> {
        let entry = match rows {
            Rows::Table { start, width } => self.input.table_entry(start + row * width)?,
            Rows::Stream { stream, first_row } => self.stream_entry(stream, first_row + row)?,
        };
        Ok(match entry {
            Entry::At(offset) => Entry::At(self.origin.saturating_add(offset)),
            other => other,
        })
    }

    fn stream_entry(&mut self, stream: &Indirect, row: u64) -> Result<Entry, Fault> {
        let rows = self.structure_data(stream)?;
        let entry = || {
            let [kind, place, rest] = stream.object.get("W").items() else {
                return None;
            };
            let width = |field: &Object| {
                field
                    .integer::<u8>()
                    .map(usize::from)
                    .filter(|&width| width <= 8)
            };
            let (kind, place, rest) = (width(kind)?, width(place)?, width(rest)?);
            let start = usize::try_from(row)
                .ok()?
                .checked_mul(kind + place + rest)?;
            let (kind, place) = rows.get(start..)?.get(..kind + place)?.split_at(kind);
            let value = |field: &[u8]| {
                field
                    .iter()
                    .fold(0, |value, &byte| value << 8 | u64::from(byte))
            };
            Some(match if kind.is_empty() { 1 } else { value(kind) } {
                1 => Entry::At(value(place)),
                2 => Entry::Within(value(place).try_into().ok()?),
                _ => Entry::Free,
            })
        };
        entry().ok_or(self.input.damaged("a cross-reference stream is malformed"))
    }

    /// The lowest object number above all that are in use.
    pub(crate) fn next_number(&self) -> u64 {
        let ends = self
            .subsections
            .iter()
            .map(|part| u64::from(part.first) + u64::from(part.count));
        ends.fold(self.trailer.get("Size").integer().unwrap_or(0), u64::max)
    }
}

impl<R: Read + Seek> Input<R> {
    /// Reads a subsection's heading and passes over its rows.
    fn table_subsection(&mut self) -> Result<Subsection, Fault> {
        let (Some(first), Some(count)) = (self.unsigned()?, self.unsigned::<u32>()?) else {
            return Err(self.damaged("a cross-reference table is malformed"));
        };
        self.skip_space()?;
        let start = self.at;
        // A row is 18 bytes and a line end of two, but writers also use one or three.
        let line_end = self.ahead(21)?.iter().skip(18).take(3);
        let width = 18 + line_end.take_while(|&&byte| is_space(byte)).count() as u64;
        if let Some(others) = count.checked_sub(1) {
            self.at += u64::from(others) * width + 18;
        }
        Ok(Subsection {
            first,
            count,
            rows: Rows::Table { start, width },
        })
    }

    fn table_entry(&mut self, row_start: u64) -> Result<Entry, Fault> {
        self.at = row_start;
        match (self.unsigned()?, self.unsigned::<u32>()?) {
            (Some(offset), Some(_)) if self.keyword("n")? => Ok(Entry::At(offset)),
            (Some(_), Some(_)) if self.keyword("f")? => Ok(Entry::Free),
            _ => Err(self.damaged("a cross-reference entry is malformed")),
        }
    }
}
