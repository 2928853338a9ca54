//! QuickTime and MP4: the movie header's dates, user data, and metadata items.

mod language;
mod user_data;
mod vendors;

use std::sync::LazyLock;

use encoding_rs::SHIFT_JIS;
use xmpgraph_files::{Block, BlockKind};

use super::{Entry, Mapping, keyed, pair, values};
use crate::{Native, Origin, text};

static MAPPING: LazyLock<Mapping> =
    LazyLock::new(|| Mapping::new(include_str!("../../../tables/quicktime.tsv")));

/// The seconds from the start of 1904 to the start of 1970.
const UNIX_EPOCH: u64 = 2_082_844_800;

pub(super) fn decode(blocks: &[Block], native: &mut Native) {
    let mut entries = Vec::new();
    for (key, boxes) in keyed(blocks, BlockKind::MovieItem) {
        let key = key.strip_prefix(b"com.apple.quicktime.").unwrap_or(key);
        if item(key, boxes, &mut entries).is_none() {
            native.warn(Origin::QuickTime, "a metadata item is cut short");
        }
    }
    for (kind, data) in keyed(blocks, BlockKind::MovieUserData) {
        user_data::decode(kind, data, &mut entries);
    }
    let dates = pair(blocks, BlockKind::MovieDates).unwrap_or_default();
    for (key, seconds) in ["mvhd.created", "mvhd.modified"].into_iter().zip(dates) {
        // No movie is older than 1970, so a smaller count is from a program that counts from then.
        let seconds = seconds.checked_sub(UNIX_EPOCH).unwrap_or(seconds);
        if let Some(date) = values::unix_date(seconds).filter(|_| seconds > 0) {
            entries.push(Entry::new(key.as_bytes(), date.to_string()));
        }
    }
    if !entries.is_empty() {
        MAPPING.apply(&entries, Origin::QuickTime, native);
    }
}

/// Reads an item's `data` boxes. Gives `None` if one is cut short.
fn item(key: &[u8], mut boxes: &[u8], entries: &mut Vec<Entry>) -> Option<()> {
    while let Some((size, rest)) = boxes.split_first_chunk() {
        let Some(size) = (u32::from_be_bytes(*size) as usize).checked_sub(4) else {
            break;
        };
        let (content, later) = rest.split_at(size.min(rest.len()));
        if let [
            b'd',
            b'a',
            b't',
            b'a',
            _,
            _,
            _,
            kind,
            _,
            _,
            high,
            low,
            value @ ..,
        ] = content
            && let Some(text) = item_text(key, *kind, value)
        {
            let code = u16::from_be_bytes([*high, *low]);
            entries.push(Entry {
                language: language::tag(code).filter(|_| code != 0),
                ..Entry::new(key, text)
            });
        }
        (content.len() == size).then_some(())?;
        boxes = later;
    }
    Some(())
}

/// A value as text, by its well-known type.
fn item_text(key: &[u8], kind: u8, value: &[u8]) -> Option<String> {
    let number = |bytes: &[u8]| {
        bytes
            .iter()
            .fold(0, |sum, &byte| sum << 8 | u64::from(byte))
    };
    Some(match (key, kind, value) {
        (_, 1 | 4, _) => text::decode(values::split_at_nul(value).0).into_owned(),
        (_, 2 | 5, _) => values::utf16(value, true),
        (_, 3, _) => SHIFT_JIS.decode(value).0.into_owned(),
        (b"trkn" | b"disk", _, [_, _, place @ .., _, _]) => match number(place.get(..2)?) {
            0 => return None,
            place => place.to_string(),
        },
        // ID3's number, plus one.
        (b"gnre", _, [_, _]) => number(value).checked_sub(1)?.to_string(),
        (_, 21 | 22, [0..0x80, ..]) | (_, 22, _) | (b"tmpo" | b"cpil", 0, _) => {
            let number = number(value.get(..value.len().min(8))?);
            (number > 0).then(|| number.to_string())?
        }
        (_, 23, _) => f32::from_be_bytes(value.try_into().ok()?).to_string(),
        (_, 24, _) => f64::from_be_bytes(value.try_into().ok()?).to_string(),
        // Some writers give text no type.
        (_, 0, _) => str::from_utf8(value).ok()?.to_owned(),
        _ => return None,
    })
}
