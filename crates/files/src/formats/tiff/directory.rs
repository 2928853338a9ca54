//! The header and directories of TIFF 6.0 and BigTIFF.

use std::ops::Range;

use crate::source::{Order, Source};
use crate::{Error, exif};

/// A TIFF structure: a whole file, or the Exif data inside one.
#[derive(Clone, Debug)]
pub(crate) struct Tiff {
    pub(crate) order: Order,
    /// The bytes in an offset or a count: 4, or 8 in BigTIFF.
    pub(crate) width: usize,
    /// The offset of IFD0.
    pub(crate) first: u64,
    /// Where the header is in the file. Offsets count from here.
    base: u64,
}

/// One entry of a directory.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) tag: u16,
    pub(crate) field_type: u16,
    /// The bytes in each of its values.
    pub(crate) unit: usize,
    /// Where its values are in the file, be that inside the entry or not. It is not checked.
    pub(crate) value: Range<u64>,
}

impl Entry {
    /// Whether TIFF, BigTIFF or Exif 3.0 defines its type, so that its size is known.
    pub(crate) fn has_known_type(&self) -> bool {
        matches!(self.field_type, 1..=13 | 16..=18 | 129)
    }
}

impl Tiff {
    /// Reads the header at `base`. Raw formats vary the magic number, so any will do.
    pub(crate) fn new(source: &mut Source, base: u64) -> Result<Self, Error> {
        let order = match &source.array(base)? {
            b"II" => Order::Little,
            b"MM" => Order::Big,
            _ => return Err(Error::damaged(base, "no TIFF header where one is due")),
        };
        let width = if source.number(base + 2, 2, order)? == 43 {
            8
        } else {
            4
        };
        let first = source.number(base + width as u64, width, order)?;
        Ok(Self {
            order,
            width,
            first,
            base,
        })
    }

    /// The bytes in an entry.
    pub(crate) fn entry_size(&self) -> u64 {
        4 + 2 * self.width as u64
    }

    /// Where the entries of the directory at `offset` are in the file. The offset of the next
    /// directory follows them.
    pub(crate) fn table(&self, source: &mut Source, offset: u64) -> Result<Range<u64>, Error> {
        let at = self.base.saturating_add(offset);
        let count_width = if self.width == 8 { 8 } else { 2 };
        let count = source.number(at, count_width, self.order)?;
        if offset < 8 || count > u64::from(u16::MAX) {
            return Err(Error::damaged(at, "no TIFF directory where one is due"));
        }
        let start = at + count_width as u64;
        Ok(start..start + count * self.entry_size())
    }

    /// The entries of the directory at `offset`, in the file's order.
    pub(crate) fn directory(&self, source: &mut Source, offset: u64) -> Result<Vec<Entry>, Error> {
        let table = self.table(source, offset)?;
        table
            .step_by(self.entry_size() as usize)
            .map(|at| self.entry(source, at))
            .collect()
    }

    /// Those entries of the directory at `offset` that lie before `end`, and whether that is all.
    pub(crate) fn readable_entries(
        &self,
        source: &mut Source,
        offset: u64,
        end: u64,
    ) -> Result<(Vec<Entry>, bool), Error> {
        let (table, size) = (self.table(source, offset)?, self.entry_size());
        let mut entries = Vec::with_capacity(((table.end - table.start) / size).min(64) as usize);
        let mut unknown = 0;
        for at in table
            .clone()
            .step_by(size as usize)
            .take_while(|at| at + size <= end)
        {
            let entry = self.entry(source, at)?;
            // Cameras pad with empty entries. Many of an unknown type are some other data.
            unknown += usize::from(entry.field_type != 0 && !entry.has_known_type());
            if unknown > 4 {
                entries.truncate(
                    entries
                        .iter()
                        .take_while(|it: &&Entry| it.has_known_type())
                        .count(),
                );
                return Ok((entries, false));
            }
            entries.push(entry);
        }
        Ok((entries, table.end <= end))
    }

    /// The first value of a tag, as an unsigned number.
    pub(crate) fn first_number(
        &self,
        source: &mut Source,
        entries: &[Entry],
        tag: u16,
    ) -> Result<Option<u64>, Error> {
        find(entries, tag).map_or(Ok(None), |entry| Ok(self.numbers(source, entry, 1)?.pop()))
    }

    fn entry(&self, source: &mut Source, at: u64) -> Result<Entry, Error> {
        let (order, length) = (self.order, self.entry_size() as usize);
        let row = source.exactly(at, length)?;
        let (count, field) = row[4..].split_at(self.width);
        let (tag, field_type) = (
            order.number(&row[..2]) as u16,
            order.number(&row[2..4]) as u16,
        );
        let unit = exif::unit(field_type);
        let size = order.number(count).saturating_mul(unit as u64);
        let start = if size > self.width as u64 {
            self.base.saturating_add(order.number(field))
        } else {
            at + 4 + self.width as u64
        };
        Ok(Entry {
            tag,
            field_type,
            unit,
            value: start..start.saturating_add(size),
        })
    }

    /// The first `most` values of an entry, as unsigned numbers.
    pub(crate) fn numbers(
        &self,
        source: &mut Source,
        entry: &Entry,
        most: usize,
    ) -> Result<Vec<u64>, Error> {
        let end = entry
            .value
            .end
            .min(entry.value.start.saturating_add((most * entry.unit) as u64));
        let bytes = source.bytes(entry.value.start..end)?;
        Ok(bytes
            .chunks_exact(entry.unit)
            .map(|bytes| self.order.number(bytes))
            .collect())
    }
}

/// The first entry with `tag`.
pub(crate) fn find(entries: &[Entry], tag: u16) -> Option<&Entry> {
    entries.iter().find(|entry| entry.tag == tag)
}
