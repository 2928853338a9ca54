//! ID3: the text frames of versions 2.2 to 2.4, and the fixed fields of version 1.

use std::sync::LazyLock;

use xmpgraph_files::{Block, BlockKind};

use super::{Entry, Mapping, keyed, of_kind, values};
use crate::{Native, Origin, text};

static MAPPING: LazyLock<Mapping> =
    LazyLock::new(|| Mapping::new(include_str!("../../tables/id3.tsv")));

pub(super) fn decode(blocks: &[Block], native: &mut Native) {
    let mut entries = Vec::new();
    for (id, content) in keyed(blocks, BlockKind::Id3Frame) {
        match frame_text(id, content) {
            Ok(text) => entries.extend(text.map(|text| Entry::new(id, text))),
            Err(UnknownEncoding) => native.warn(Origin::Id3, "a frame's text encoding is unknown"),
        }
    }
    entries.extend(joined_date(&entries));
    for tag in of_kind(blocks, BlockKind::Id3v1).filter_map(<[u8]>::first_chunk) {
        version_1(tag, &mut entries);
    }
    if !entries.is_empty() {
        MAPPING.apply(&entries, Origin::Id3, native);
    }
}

struct UnknownEncoding;

fn frame_text(id: &[u8], content: &[u8]) -> Result<Option<String>, UnknownEncoding> {
    Ok(match (id, content) {
        (b"WCOP" | b"WCP", _) => Some(text::decode(values::split_at_nul(content).0).into_owned()),
        // After a user's address, 1 to 255 for one to five stars.
        (b"POPM" | b"POP", _) => match values::split_at_nul(content).1 {
            [rating @ 1..=255, ..] => Some(((u16::from(*rating) + 32) / 64 + 1).to_string()),
            _ => None,
        },
        // A language and a description come first. Programs keep their own data in described comments.
        (b"COMM" | b"COM" | b"USLT" | b"ULT", [encoding, _, _, _, body @ ..]) => {
            let mut strings = strings(*encoding, body)?.into_iter();
            let is_plain = strings.next().is_some_and(|it| text::clean(&it).is_none());
            strings.next().filter(|_| is_plain || id.starts_with(b"U"))
        }
        // Version 2.4 parts several values with NULs where earlier ones have slashes.
        ([b'T', ..], [encoding, body @ ..]) => {
            let strings = strings(*encoding, body)?;
            let texts = strings.iter().filter_map(|it| text::clean(it));
            let texts: Vec<_> = match id {
                b"TCON" | b"TCO" => texts.filter_map(|it| values::genre(&it)).collect(),
                b"TDRC" | b"TDRL" | b"TYER" | b"TYE" => texts.take(1).collect(),
                _ => texts.collect(),
            };
            Some(texts.join("/"))
        }
        _ => None,
    })
}

/// The strings in a frame's body.
fn strings(encoding: u8, mut body: &[u8]) -> Result<Vec<String>, UnknownEncoding> {
    const MOST_STRINGS: usize = 1024;
    let mut strings = Vec::new();
    let mut is_big_endian = encoding == 2;
    while !body.is_empty() && strings.len() < MOST_STRINGS {
        let string;
        (string, body) = match encoding {
            0 | 3 => values::split_at_nul(body),
            1 | 2 => values::split_at_wide_nul(body),
            _ => return Err(UnknownEncoding),
        };
        // A later string may lack the mark of the first. With none at all, ASCII shows the order.
        if values::has_utf16_mark(string) || (encoding == 1 && strings.is_empty()) {
            is_big_endian = matches!(string, [0xFE, 0xFF, ..] | [0, ..]);
        }
        strings.push(match encoding {
            // Many programs write UTF-8 and call it Latin-1.
            0 | 3 => text::decode(string).into_owned(),
            _ => values::utf16(string, is_big_endian),
        });
    }
    Ok(strings)
}

/// Before version 2.4, a date is three frames: the year, `DDMM` and `HHMM`.
fn joined_date(entries: &[Entry]) -> Option<Entry> {
    let digits = |ids: [&str; 2]| {
        let text = &entries.iter().find(|it| ids.contains(&&*it.key))?.text;
        (text.len() == 4 && text.bytes().all(|it| it.is_ascii_digit())).then(|| text.split_at(2))
    };
    let ((century, year), (day, month)) = (digits(["TYER", "TYE"])?, digits(["TDAT", "TDA"])?);
    let mut date = format!("{century}{year}-{month}-{day}");
    if let Some((hour, minute)) = digits(["TIME", "TIM"]) {
        date += &format!("T{hour}:{minute}");
    }
    Some(Entry::new(b"TYER+TDAT+TIME", date))
}

fn version_1(tag: &[u8; 128], entries: &mut Vec<Entry>) {
    for (key, range) in [
        ("v1.title", 3..33),
        ("v1.artist", 33..63),
        ("v1.album", 63..93),
        ("v1.year", 93..97),
        ("v1.comment", 97..127),
    ] {
        let text = text::decode(values::split_at_nul(&tag[range]).0);
        entries.push(Entry::new(key.as_bytes(), text));
    }
    // Version 1.1 ends the comment early, for the track's number.
    if tag[125] == 0 {
        entries.push(Entry::new(b"v1.track", tag[126].to_string()));
    }
    // A tag of zeros does not mean Blues.
    if tag[3..].iter().any(|&byte| byte != 0) {
        entries.push(Entry::new(b"v1.genre", tag[127].to_string()));
    }
}
