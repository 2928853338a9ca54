//! The new file, told as a few changes to the old.

use std::io::{self, Read, Write};
use std::ops::Range;

use super::error::damaged;
use super::{Error, Remnant};
use crate::source::Source;

/// Ranges of the source to replace. Every other byte is copied.
#[derive(Default)]
pub(super) struct Edits(Vec<Edit>, Vec<Remnant>);

struct Edit {
    range: Range<u64>,
    bytes: Vec<u8>,
    /// How many zeros follow the bytes.
    zeros: u64,
}

impl Edits {
    pub(super) fn replace(&mut self, range: Range<u64>, bytes: Vec<u8>) {
        self.0.push(Edit {
            range,
            bytes,
            zeros: 0,
        });
    }

    /// Insertions at one place come out in the order made.
    pub(super) fn insert(&mut self, at: u64, bytes: Vec<u8>) {
        self.replace(at..at, bytes);
    }

    pub(super) fn remove(&mut self, range: Range<u64>) {
        self.replace(range, Vec::new());
    }

    pub(super) fn overwrite(&mut self, at: u64, bytes: Vec<u8>) {
        self.replace(at..at + bytes.len() as u64, bytes);
    }

    /// Overwrites a range with zeros.
    pub(super) fn erase(&mut self, range: Range<u64>) {
        let zeros = range.end - range.start;
        self.0.push(Edit {
            range,
            bytes: Vec::new(),
            zeros,
        });
    }

    /// Notes old metadata that should have been wiped and stays.
    pub(super) fn leave(&mut self, remnant: Remnant) {
        if !self.1.contains(&remnant) {
            self.1.push(remnant);
        }
    }

    pub(super) fn remnants(&self) -> &[Remnant] {
        &self.1
    }

    /// Where the source's byte at `offset` will be.
    pub(super) fn moved(&self, offset: u64) -> u64 {
        let before = || self.0.iter().filter(|edit| edit.range.end <= offset);
        let added: u64 = before()
            .map(|edit| edit.bytes.len() as u64 + edit.zeros)
            .sum();
        let removed: u64 = before().map(|edit| edit.range.end - edit.range.start).sum();
        (offset + added).saturating_sub(removed)
    }

    /// Puts the edits in order. They overlap, or pass `len`, only if the file's own structures do.
    pub(super) fn sorted(mut self, len: u64) -> Result<Self, Error> {
        self.0
            .sort_by_key(|edit| (edit.range.start, edit.range.end));
        if self.0.is_sorted_by(|a, b| a.range.end <= b.range.start)
            && self.0.iter().all(|edit| edit.range.end <= len)
        {
            Ok(self)
        } else {
            Err(damaged("its structures overlap"))
        }
    }

    /// The edited bytes of a structure that is in memory, if there are any edits.
    pub(super) fn into_bytes(self, source: &mut Source) -> Result<Option<Vec<u8>>, Error> {
        if self.0.is_empty() {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        self.sorted(source.len())?.apply(source, &mut bytes)?;
        Ok(Some(bytes))
    }

    /// Whether any edit starts within `range`.
    pub(super) fn touch(&self, range: Range<u64>) -> bool {
        self.0.iter().any(|edit| range.contains(&edit.range.start))
    }

    /// Reports each stretch of the new file that differs from the source, with the bytes that it
    /// replaces. The edits must be sorted.
    pub(super) fn differences(
        &self,
        source: &mut Source,
        mut report: impl FnMut(Range<u64>, &[u8]),
    ) -> io::Result<()> {
        /// Bytes are compared in runs of this many, since each report has a cost of its own.
        const RUN: usize = 256;
        let (mut old_at, mut new_at) = (0, 0);
        for edit in &self.0 {
            new_at += edit.range.start - old_at;
            let old = source.bytes(edit.range.clone())?;
            let mut done = 0;
            for (old, new) in old
                .as_chunks::<RUN>()
                .0
                .iter()
                .zip(edit.bytes.as_chunks().0)
            {
                if old != new {
                    report(new_at + done as u64..new_at + (done + RUN) as u64, old);
                }
                done += RUN;
            }
            let new_end = new_at + edit.bytes.len() as u64 + edit.zeros;
            if edit.zeros > 0 || old[done..] != edit.bytes[done..] {
                report(new_at + done as u64..new_end, &old[done..]);
            }
            (old_at, new_at) = (edit.range.end, new_end);
        }
        Ok(())
    }

    pub(super) fn apply(&self, source: &mut Source, out: &mut impl Write) -> io::Result<()> {
        let mut at = 0;
        for edit in &self.0 {
            copy(source, at..edit.range.start, out)?;
            out.write_all(&edit.bytes)?;
            io::copy(&mut io::repeat(0).take(edit.zeros), out)?;
            at = edit.range.end;
        }
        copy(source, at..source.len(), out)?;
        out.flush()
    }
}

fn copy(source: &mut Source, range: Range<u64>, out: &mut impl Write) -> io::Result<()> {
    const BLOCK: usize = 256 << 10;
    range.clone().step_by(BLOCK).try_for_each(|at| {
        out.write_all(source.peek(at, (range.end - at).min(BLOCK as u64) as usize)?)
    })
}
