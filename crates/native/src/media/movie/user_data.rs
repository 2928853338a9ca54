//! The boxes of a movie's user data: QuickTime's texts, and those of 3GPP (TS 26.244 clause 8).

use super::{language, vendors};
use crate::media::{Entry, values};
use crate::text;

pub(super) fn decode(kind: &[u8], data: &[u8], entries: &mut Vec<Entry>) {
    match (kind, data) {
        (b"Xtra", _) => vendors::windows(data, entries),
        (b"MTDT", _) => vendors::sony_texts(data, entries),
        (b"xml ", _) => vendors::sony_clip(data, entries),
        // Some writers put an iTunes item straight into the user data.
        (_, [_, _, _, _, b'd', b'a', b't', b'a', _, _, _, _, ..]) => {
            super::item(kind, data, entries);
        }
        ([0xA9, ..], _) => international(kind, data, entries),
        // 3GPP: a version, flags and a language come first.
        (_, [0, 0, 0, 0, high, low, body @ ..]) => {
            let code = u16::from_be_bytes([*high, *low]);
            match kind {
                b"loci" => location(body, entries),
                b"kywd" => keywords(body, entries),
                b"yrrc" => entries.push(Entry::new(kind, code.to_string())),
                _ => entries.push(in_language(kind, terminated(body).0, code)),
            }
        }
        (b"kywd", _) => {
            let words = data.split(|&byte| byte == 0);
            entries.extend(words.map(|word| Entry::new(kind, text::decode(word))));
        }
        _ => entries.push(Entry::new(kind, terminated(data).0)),
    }
}

fn in_language(kind: &[u8], text: String, code: u16) -> Entry {
    Entry {
        language: language::tag(code),
        ..Entry::new(kind, text)
    }
}

/// Texts that each follow a length and a language.
fn international(kind: &[u8], data: &[u8], entries: &mut Vec<Entry>) {
    let mut rest = data;
    while let [a, b, c, d, body @ ..] = rest {
        let (length, code) = (u16::from_be_bytes([*a, *b]), u16::from_be_bytes([*c, *d]));
        let length = usize::from(length);
        // The length may count its own header. DJI and others write a bare string.
        if length > body.len() + 4 && *a >= b' ' && rest.len() == data.len() {
            return entries.push(Entry::new(kind, terminated(data).0));
        }
        let (bytes, later) = body.split_at(length.min(body.len()));
        let narrow = values::split_at_nul(bytes).0;
        let text = match language::encoding(code) {
            Some(encoding) if !values::has_utf16_mark(bytes) && str::from_utf8(narrow).is_err() => {
                encoding.decode(narrow).0.into_owned()
            }
            _ => terminated(bytes).0,
        };
        if !text.is_empty() {
            entries.push(in_language(kind, text, code));
        }
        rest = later;
    }
}

/// A string in UTF-8, or in UTF-16 with a mark, and what follows its terminator.
fn terminated(bytes: &[u8]) -> (String, &[u8]) {
    if values::has_utf16_mark(bytes) {
        let (text, rest) = values::split_at_wide_nul(bytes);
        return (values::utf16(text, true), rest);
    }
    let (text, rest) = values::split_at_nul(bytes);
    (text::decode(text).into_owned(), rest)
}

/// A count, and then each keyword after its length.
fn keywords(body: &[u8], entries: &mut Vec<Entry>) {
    let mut rest = body.get(1..).unwrap_or_default();
    while let Some((&length, later)) = rest.split_first()
        && let Some((word, later)) = later.split_at_checked(length.into())
    {
        entries.push(Entry::new(b"kywd", terminated(word).0));
        rest = later;
    }
}

/// A place's name, its role, and its longitude, latitude and altitude in 16.16 fixed point.
fn location(body: &[u8], entries: &mut Vec<Entry>) {
    let (name, rest) = terminated(body);
    entries.push(Entry::new(b"loci.name", name));
    if let Some(numbers) = rest.get(1..)
        && let [longitude, latitude, altitude, ..] = numbers.as_chunks().0
    {
        let [longitude, latitude, altitude] =
            [longitude, latitude, altitude].map(|it| f64::from(i32::from_be_bytes(*it)) / 65536.0);
        let mut position = format!("{latitude:+.6}{longitude:+.6}");
        // The box cannot leave the altitude out, so writers that know none give zero.
        if altitude != 0.0 {
            position += &format!("{altitude:+.3}");
        }
        entries.push(Entry::new(b"loci", position));
    }
}
