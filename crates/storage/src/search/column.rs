//! One field of a segment: its distinct values, each with the rows that have it.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use memchr::memmem;

/// A set of a segment's rows.
pub(super) type Rows = FixedBitSet;

/// A field's distinct values, numbered from 0, and the rows of each.
#[derive(Default)]
pub(super) struct Column {
    /// The values, one after the other.
    text: String,
    /// Where each value ends in `text`.
    ends: Vec<u32>,
    /// The rows of each value in turn, ascending, as gaps in LEB128.
    postings: Vec<u8>,
    /// Where each value's rows end in `postings`.
    posting_ends: Vec<u32>,
}

/// A column as it is stored. It has lengths in place of ends, since those compress well.
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored<'a> {
    text: &'a str,
    lengths: Vec<u32>,
    postings: &'a [u8],
    posting_lengths: Vec<u32>,
}

/// The range that an item takes, given where each one ends.
fn span(ends: &[u32], index: usize) -> std::ops::Range<usize> {
    let end = |index: usize| ends.get(index).map_or(0, |it| *it as usize);
    end(index.wrapping_sub(1))..end(index)
}

fn running_sums(mut lengths: Vec<u32>) -> Vec<u32> {
    let mut sum = 0_u32;
    for length in &mut lengths {
        sum = sum.wrapping_add(*length);
        *length = sum;
    }
    lengths
}

impl Column {
    /// Reads what [`ColumnBuilder::finish`] gave. No bytes stand for no values.
    pub(super) fn decode(block: &[u8]) -> Option<Self> {
        if block.is_empty() {
            return Some(Self::default());
        }
        let bytes = lz4_flex::decompress_size_prepended(block).ok()?;
        let stored: Stored<'_> = postcard::from_bytes(&bytes).ok()?;
        Some(Self {
            text: stored.text.to_owned(),
            ends: running_sums(stored.lengths),
            postings: stored.postings.to_owned(),
            posting_ends: running_sums(stored.posting_lengths),
        })
    }

    /// How many distinct values it has.
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn value(&self, id: usize) -> &str {
        self.text.get(span(&self.ends, id)).unwrap_or_default()
    }

    pub(super) fn values(&self) -> impl Iterator<Item = (usize, &str)> {
        (0..self.len()).map(|id| (id, self.value(id)))
    }

    /// The rows that have a value, ascending.
    pub(super) fn rows(&self, id: usize) -> impl Iterator<Item = usize> {
        let bytes = self.postings.get(span(&self.posting_ends, id));
        let (mut bytes, mut row) = (bytes.unwrap_or_default().iter(), 0_usize);
        std::iter::from_fn(move || {
            let mut shift = 0;
            loop {
                let byte = *bytes.next()?;
                row = row.wrapping_add(usize::from(byte & 0x7F).wrapping_shl(shift));
                if byte < 0x80 {
                    return Some(row);
                }
                shift += 7;
            }
        })
    }

    /// Those of a value's rows that are in a set.
    pub(super) fn rows_in(&self, id: usize, set: &Rows) -> impl Iterator<Item = usize> {
        self.rows(id).filter(|row| set.contains(*row))
    }

    /// Adds the rows of each value that passes a test.
    pub(super) fn add_rows_where(&self, found: &mut Rows, mut test: impl FnMut(&str) -> bool) {
        for (id, _) in self.values().filter(|(_, value)| test(value)) {
            found.extend(self.rows(id));
        }
    }

    /// Adds the rows of each value that has `part` somewhere in it.
    pub(super) fn add_rows_containing(&self, found: &mut Rows, part: &str) {
        let (finder, mut from) = (memmem::Finder::new(part), 0);
        let rest = |from: usize| self.text.as_bytes().get(from..).filter(|it| !it.is_empty());
        while let Some(offset) = rest(from).and_then(|rest| finder.find(rest)) {
            let start = from + offset;
            let id = self.ends.partition_point(|end| *end as usize <= start);
            let end = span(&self.ends, id).end;
            // A hit that runs on into the next value is none, and nor is any later one in this value.
            if start + part.len() <= end {
                found.extend(self.rows(id));
            }
            from = end.max(start + 1);
        }
    }

    /// The number of a value, in a column whose values are sorted.
    pub(super) fn find(&self, value: &str) -> Option<usize> {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.value(middle).cmp(value) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }

    /// The column turned round, for the rows of a set.
    pub(super) fn by_row(&self, set: &Rows) -> Groups {
        let pairs = |id| {
            self.rows_in(id, set)
                .map(move |row| (row as u32, id as u32))
        };
        Groups::new(
            set.len(),
            &(0..self.len()).flat_map(pairs).collect::<Vec<_>>(),
        )
    }
}

/// Pairs of numbers, grouped by the first. Each group keeps the order of its pairs.
pub(super) struct Groups {
    ends: Vec<u32>,
    members: Vec<u32>,
}

impl Groups {
    /// The first number of each pair is less than `count`.
    fn new(count: usize, pairs: &[(u32, u32)]) -> Self {
        let mut sizes = vec![0; count];
        pairs
            .iter()
            .for_each(|(group, _)| sizes[*group as usize] += 1);
        let ends = running_sums(sizes);
        let (mut next, mut members) = (ends.clone(), vec![0; pairs.len()]);
        for &(group, member) in pairs.iter().rev() {
            next[group as usize] -= 1;
            members[next[group as usize] as usize] = member;
        }
        Self { ends, members }
    }

    pub(super) fn get(&self, group: usize) -> &[u32] {
        self.members
            .get(span(&self.ends, group))
            .unwrap_or_default()
    }
}

/// Gathers a column. Rows must come in ascending order.
#[derive(Default)]
pub(super) struct ColumnBuilder<'a> {
    values: IndexSet<&'a str, foldhash::fast::RandomState>,
    /// Each value's number, with a row that has it.
    pairs: Vec<(u32, u32)>,
}

impl<'a> ColumnBuilder<'a> {
    pub(super) fn add(&mut self, value: &'a str, row: usize) {
        let (id, _) = self.values.insert_full(value);
        self.pairs.push((id as u32, row as u32));
    }

    /// The compressed column. Its values are in the order of their first rows, unless `is_sorted`.
    pub(super) fn finish(self, is_sorted: bool) -> postcard::Result<Vec<u8>> {
        if self.values.is_empty() {
            return Ok(Vec::new());
        }
        let rows = Groups::new(self.values.len(), &self.pairs);
        let mut values: Vec<_> = self.values.into_iter().zip(0..).collect();
        if is_sorted {
            values.sort_unstable();
        }
        let (mut postings, mut posting_lengths) = (Vec::new(), Vec::new());
        for &(_, id) in &values {
            let (start, mut last) = (postings.len(), 0);
            for repeats in rows.get(id).chunk_by(PartialEq::eq) {
                let mut gap = repeats[0] - std::mem::replace(&mut last, repeats[0]);
                while gap >= 0x80 {
                    postings.push(gap as u8 | 0x80);
                    gap >>= 7;
                }
                postings.push(gap as u8);
            }
            posting_lengths.push((postings.len() - start) as u32);
        }
        let stored = Stored {
            text: &values.iter().map(|it| it.0).collect::<String>(),
            lengths: values.iter().map(|it| it.0.len() as u32).collect(),
            postings: &postings,
            posting_lengths,
        };
        Ok(lz4_flex::compress_prepend_size(&postcard::to_stdvec(
            &stored,
        )?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn column(cells: &[(&str, usize)]) -> Column {
        let mut builder = ColumnBuilder::default();
        cells
            .iter()
            .for_each(|(value, row)| builder.add(value, *row));
        Column::decode(&builder.finish(true).unwrap()).unwrap()
    }

    #[test]
    fn each_value_keeps_its_rows_once_however_far_apart() {
        let column = column(&[("b", 0), ("b", 0), ("a", 127), ("b", 128), ("b", 3_000_000)]);
        let rows = |value| column.rows(column.find(value).unwrap()).collect::<Vec<_>>();
        assert_eq!((rows("a"), rows("b")), (vec![127], vec![0, 128, 3_000_000]));
        assert_eq!(column.find("c"), None);
    }

    #[test]
    fn a_part_is_never_found_across_two_values() {
        let column = column(&[("ab", 0), ("abab", 1), ("bb", 2)]);
        let mut found = Rows::with_capacity(3);
        column.add_rows_containing(&mut found, "ba");
        assert_eq!(found.ones().collect::<Vec<_>>(), [1]);
    }
}
