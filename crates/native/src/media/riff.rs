//! The text chunks of WAV, AVI and AIFF, and WAV's broadcast extension (EBU Tech 3285).

use std::sync::LazyLock;

use xmpgraph_files::{Block, BlockKind};

use super::{Entry, Mapping, keyed, of_kind, values};
use crate::{Native, Origin, text};

static INFO: LazyLock<Mapping> =
    LazyLock::new(|| Mapping::new(include_str!("../../tables/riff-info.tsv")));
static BEXT: LazyLock<Mapping> =
    LazyLock::new(|| Mapping::new(include_str!("../../tables/bext.tsv")));

/// The bytes of `bext` before its coding history.
const BEXT_FIXED: usize = 602;

pub(super) fn decode(blocks: &[Block], native: &mut Native) {
    let entries: Vec<_> = keyed(blocks, BlockKind::RiffText)
        .filter(|(id, _)| !yields_to_id3(id, native))
        .map(|(id, data)| Entry::new(id, string(data)))
        .collect();
    if !entries.is_empty() {
        INFO.apply(&entries, Origin::RiffInfo, native);
    }
    if let Some(chunk) = of_kind(blocks, BlockKind::Bext).next() {
        if chunk.len() < BEXT_FIXED {
            native.warn(Origin::Bext, "the chunk is cut short");
        }
        BEXT.apply(&broadcast_entries(chunk), Origin::Bext, native);
    }
}

/// A WAV's own texts win over its ID3 tag, as in Adobe's toolkit. An AIFF's are only ASCII, and lose.
fn yields_to_id3(id: &[u8], native: &Native) -> bool {
    matches!(id, b"NAME" | b"(c) " | b"ANNO")
        && INFO.rows.iter().any(|row| {
            let name = &row.target.name;
            row.keys.iter().any(|key| key.as_bytes() == id)
                && native
                    .get(Origin::Id3, name.namespace(), name.local())
                    .is_some()
        })
}

fn string(data: &[u8]) -> String {
    match values::has_utf16_mark(data) {
        true => values::utf16(values::split_at_wide_nul(data).0, false),
        false => text::decode(values::split_at_nul(data).0).into_owned(),
    }
}

fn broadcast_entries(chunk: &[u8]) -> Vec<Entry> {
    let field =
        |start: usize, end: usize| chunk.get(start..end.min(chunk.len())).unwrap_or_default();
    let number = |bytes: &[u8]| {
        let number = (bytes.iter().rev()).fold(0, |sum, &byte| sum << 8 | u64::from(byte));
        (!bytes.is_empty()).then(|| number.to_string())
    };
    let (day, time) = (string(field(320, 330)), string(field(330, 338)));
    // Any of several characters may part the numbers.
    let separated = |text: &str, by| text.trim().replace(|c: char| !c.is_ascii_digit(), by);
    let moment = format!("{} {}", separated(&day, "-"), separated(&time, ":"));
    // A basic UMID has 32 bytes, and an extended one 64.
    let parts = field(348, 412).chunks(32);
    let umid = parts.take_while(|part| part.iter().any(|&byte| byte != 0));
    let umid = umid.flatten().map(|byte| format!("{byte:02X}")).collect();
    [
        ("Description", string(field(0, 256))),
        ("Originator", string(field(256, 288))),
        ("OriginatorReference", string(field(288, 320))),
        ("OriginationDate+Time", moment),
        ("OriginationDate", day),
        ("OriginationTime", time),
        ("TimeReference", number(field(338, 346)).unwrap_or_default()),
        ("Version", number(field(346, 348)).unwrap_or_default()),
        ("UMID", umid),
        ("CodingHistory", string(field(BEXT_FIXED, usize::MAX))),
    ]
    .map(|(key, text)| Entry::new(key.as_bytes(), text))
    .into()
}
