//! Telling a JPEG that can be shown from other data, and finding those that nothing points to.

use std::ops::Range;

use super::MOST_BYTES;
use crate::Error;
use crate::formats::jpeg::{EOI, SOI, Segments};
use crate::formats::unless_damaged;
use crate::source::{Order, Source};

const START: &[u8] = &[0xFF, SOI, 0xFF];
const MOST_SEGMENTS: usize = 1024;
/// How many places that start like a JPEG are tried in one scan. Sensor data has some by chance.
const MOST_TRIES: usize = 32;

/// A JPEG inside a file.
pub(super) struct Jpeg {
    pub(super) range: Range<u64>,
    /// The pixels along its longer side.
    pub(super) side: u64,
}

impl Jpeg {
    /// The JPEG in `range`, if it is all in the file.
    pub(super) fn within(source: &mut Source, range: Range<u64>) -> Result<Option<Self>, Error> {
        if range.is_empty() || range.end > source.len() || range.end - range.start > MOST_BYTES {
            return Ok(None);
        }
        let header = unless_damaged(header(source, range.start))?;
        let header = header.filter(|(_, scan)| *scan < range.end);
        Ok(header.map(|(side, _)| Self { range, side }))
    }

    /// Adds the JPEGs that start in `range`.
    pub(super) fn scan(
        source: &mut Source,
        mut range: Range<u64>,
        found: &mut Vec<Self>,
    ) -> Result<(), Error> {
        for _ in 0..MOST_TRIES {
            let Some(start) = source.find(range.clone(), START)? else {
                break;
            };
            range.start = start + 1;
            // Inside coded data, 0xFF is never followed by this marker's byte.
            if let Some((side, scan)) = unless_damaged(header(source, start))?
                && let Some(end) = source.find(scan..start + MOST_BYTES, &[0xFF, EOI])?
            {
                range.start = end;
                found.push(Self {
                    range: start..end + 2,
                    side,
                });
            }
        }
        Ok(())
    }
}

/// The longer side and where the first scan starts. Lossless JPEG is sensor data, and gives none.
fn header(source: &mut Source, start: u64) -> Result<Option<(u64, u64)>, Error> {
    if !source.has(start, START)? {
        return Ok(None);
    }
    let (mut segments, mut side) = (Segments::new(start), None);
    for _ in 0..MOST_SEGMENTS {
        let Some(segment) = segments.next(source)? else {
            return Ok(side.map(|side| (side, segments.position())));
        };
        let at = segment.data.start;
        // Baseline, extended or progressive, with samples of eight bits.
        if matches!(segment.marker, 0xC0..=0xC2) && source.has(at, &[8])? {
            let height = source.number(at + 1, 2, Order::Big)?;
            side = Some(height.max(source.number(at + 3, 2, Order::Big)?));
        }
    }
    Ok(None)
}
