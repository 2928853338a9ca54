//! IPTC-IIM, to and from XMP properties by the rows of `iim.tsv`.

mod decode;
mod encode;

use std::sync::LazyLock;

use encoding_rs::Encoding;
use md5::{Digest, Md5};
use xmpgraph_xmp::Name;

pub(crate) use self::decode::decode;
pub(crate) use self::encode::rewrite;
use crate::table::{self, Target};
use crate::text;

/// What starts each data set.
const MARKER: u8 = 0x1C;
/// The record that describes the picture.
const APPLICATION: u8 = 2;
/// The data set that names the character set.
const CHARACTER_SET: (u8, u8) = (1, 90);
const UTF8: &[u8] = b"\x1B%G";

/// One property, and the data set that holds it.
struct Row {
    number: u8,
    target: Target,
    /// The most bytes in one value.
    limit: usize,
    /// For a date, the data set of its time.
    time: Option<u8>,
}

static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    table::parse(include_str!("../../tables/iim.tsv"), |cells| {
        Some(Row {
            number: cells.first()?.parse().ok()?,
            target: Target::named(cells.get(1)?)?,
            limit: cells.get(2)?.parse().ok()?,
            time: cells.get(3).map(|it| it.parse()).transpose().ok()?,
        })
    })
});

/// The most bytes that IIM has for a value of this property, if it has the property.
pub(crate) fn limit(name: &Name) -> Option<usize> {
    ROWS.iter()
        .find(|row| row.target.name == *name)
        .map(|row| row.limit)
}

#[derive(Clone, Copy)]
struct DataSet<'a> {
    /// The record's number, and its own.
    id: (u8, u8),
    value: &'a [u8],
}

/// Whether a data set is in the block's character set. The others are versions, previews and the like.
fn is_text(id: (u8, u8)) -> bool {
    matches!(id, (APPLICATION, 1..=124 | 126..=199 | 203..))
}

/// A block, split up.
struct DataSets<'a> {
    list: Vec<DataSet<'a>>,
    /// What follows the last whole data set: padding, or damage.
    rest: &'a [u8],
}

impl<'a> DataSets<'a> {
    fn of(mut rest: &'a [u8]) -> Self {
        let mut list = Vec::with_capacity(16);
        while let Some((set, after)) = Self::first(rest) {
            list.push(set);
            rest = after;
        }
        Self { list, rest }
    }

    fn first(bytes: &'a [u8]) -> Option<(DataSet<'a>, &'a [u8])> {
        // Some writers pad each data set.
        let start = bytes.iter().position(|&byte| byte != 0)?;
        let &[MARKER, record, number, high, low, ref rest @ ..] = &bytes[start..] else {
            return None;
        };
        // IIM 1.5.3: with the top bit set, the field gives the length of the length.
        let (length, rest) = match usize::from(u16::from_be_bytes([high, low])) {
            length @ ..0x8000 => (length, rest),
            width @ ..=0x8004 => {
                let (length, rest) = rest.split_at_checked(width - 0x8000)?;
                (
                    length
                        .iter()
                        .fold(0, |sum, &byte| sum << 8 | usize::from(byte)),
                    rest,
                )
            }
            _ => return None,
        };
        let (value, rest) = rest.split_at_checked(length)?;
        Some((
            DataSet {
                id: (record, number),
                value,
            },
            rest,
        ))
    }

    fn values(&self, id: (u8, u8)) -> impl Iterator<Item = &'a [u8]> {
        self.list
            .iter()
            .filter(move |set| set.id == id)
            .map(|set| set.value)
    }

    fn is_utf8(&self) -> bool {
        self.values(CHARACTER_SET).next() == Some(UTF8)
    }

    fn is_damaged(&self) -> bool {
        self.rest.iter().any(|&byte| byte != 0)
    }

    /// The character set of those texts that are not UTF-8: the one named, or else the likeliest.
    fn legacy_encoding(&self) -> &'static Encoding {
        let named = self.values(CHARACTER_SET).next().unwrap_or_default();
        // ISO 2022's escapes for the upper halves of ISO 8859.
        let declared = named.windows(3).find_map(|escape| match escape {
            [0x1B, b'-' | b'.' | b'/', last] => match last {
                b'A' => Some(encoding_rs::WINDOWS_1252),
                b'B' => Some(encoding_rs::ISO_8859_2),
                b'C' => Some(encoding_rs::ISO_8859_3),
                b'D' => Some(encoding_rs::ISO_8859_4),
                b'F' => Some(encoding_rs::ISO_8859_7),
                b'G' => Some(encoding_rs::ISO_8859_6),
                b'H' => Some(encoding_rs::ISO_8859_8),
                b'L' => Some(encoding_rs::ISO_8859_5),
                b'M' => Some(encoding_rs::WINDOWS_1254),
                b'b' => Some(encoding_rs::ISO_8859_15),
                _ => None,
            },
            _ => None,
        });
        let texts = self
            .list
            .iter()
            .filter(|set| is_text(set.id))
            .map(|set| set.value);
        declared.unwrap_or_else(|| {
            text::likeliest_encoding(texts.filter(|bytes| text::utf8(bytes).is_none()))
        })
    }
}

/// Whether `digest` is that of the block. Writers differ on how much of the padding counts.
pub(crate) fn has_digest(block: &[u8], digest: &[u8]) -> bool {
    let unpadded = block.len() - DataSets::of(block).rest.len();
    let mut lengths = std::iter::once(block.len()).chain(unpadded..block.len().min(unpadded + 4));
    lengths.any(|length| Md5::digest(&block[..length])[..] == *digest)
}
