//! Text whose character set is not declared, or that is no value at all.

use std::borrow::Cow;
use std::sync::LazyLock;

use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};

use crate::table;

/// Reads UTF-8 if the bytes are that, and else Windows-1252 or MacRoman.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    utf8(bytes).map_or_else(|| decode_or(bytes, likeliest_encoding([bytes])), Cow::from)
}

/// Reads UTF-8 if the bytes are that, and else `legacy`.
pub(crate) fn decode_or<'a>(bytes: &'a [u8], legacy: &'static Encoding) -> Cow<'a, str> {
    utf8(bytes).map_or_else(|| legacy.decode_without_bom_handling(bytes).0, Cow::from)
}

/// The bytes as UTF-8, less a last character that a length limit has cut in two.
pub(crate) fn utf8(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes).map_or_else(
        |error| {
            let whole = str::from_utf8(&bytes[..error.valid_up_to()]).ok();
            // "café" in Windows-1252 ends so too, but has no other letter in UTF-8.
            whole.filter(|whole| error.error_len().is_none() && !whole.is_ascii())
        },
        Some,
    )
}

/// Windows-1252, unless the texts read more like words in MacRoman.
pub(crate) fn likeliest_encoding<'a>(
    texts: impl IntoIterator<Item = &'a [u8]>,
) -> &'static Encoding {
    let score = |encoding: &'static Encoding, bytes| {
        likeness_to_words(&encoding.decode_without_bom_handling(bytes).0)
    };
    let lead: i64 = texts
        .into_iter()
        .map(|bytes| score(MACINTOSH, bytes) - score(WINDOWS_1252, bytes))
        .sum();
    if lead > 0 { MACINTOSH } else { WINDOWS_1252 }
}

/// Scores each character outside ASCII by how well it fits between its neighbours.
fn likeness_to_words(text: &str) -> i64 {
    let padded = || " ".chars().chain(text.chars()).chain([' ']);
    let triples = padded().zip(padded().skip(1)).zip(padded().skip(2));
    let score = |((before, it), after): ((char, char), char)| {
        let is_inside = before.is_alphabetic() && after.is_alphabetic();
        let is_in_word = before.is_alphabetic() || after.is_alphabetic();
        match it {
            _ if it.is_ascii() => 0,
            _ if it.is_control() => -5,
            'œ' if matches!(after, 'u' | 'i') => 2,
            'š' | 'ž' | 'œ' | 'ƒ' | 'ˆ' | 'ª' | 'º' | 'ı' | 'ﬁ' | 'ﬂ' | 'ˇ' | 'π' | 'Ω' => {
                1
            }
            _ if it.is_uppercase() && before.is_lowercase() => -2,
            'Š' | 'Ž' | 'Œ' | 'Ÿ' => 1,
            _ if it.is_alphabetic() => 1 + i64::from(is_in_word),
            '’' => 2,
            _ if is_inside => -2,
            '©' | '®' | '™' | '°' | '“' | '”' | '‘' | '–' | '—' | '…' | '•' | '€' | '£' | '«'
            | '»' | '¡' | '¿' | '\u{A0}' => 2,
            _ => 1,
        }
    };
    triples.map(score).sum()
}

/// The bytes before the first NUL. What follows it is left over from an older value.
pub(crate) fn until_nul(bytes: &[u8]) -> &[u8] {
    &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())]
}

/// The text without padding and without characters that XML cannot hold, unless nothing is left.
pub(crate) fn clean(text: &str) -> Option<String> {
    let is_illegal = |c: char| matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}');
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}' || is_illegal(c));
    (!text.is_empty()).then(|| text.replace(is_illegal, " "))
}

/// Whether the text has a digit other than zero, as any real date has.
pub(crate) fn has_digits(text: &str) -> bool {
    text.bytes().any(|byte| matches!(byte, b'1'..=b'9'))
}

/// Whether a camera wrote the text in place of a caption.
pub(crate) fn is_boilerplate(text: &str) -> bool {
    static PATTERNS: LazyLock<Vec<&str>> = LazyLock::new(|| {
        table::parse(include_str!("../tables/boilerplate.tsv"), |cells| {
            cells.first().copied()
        })
    });
    let matches = |pattern: &&str| match pattern.split_once('*') {
        // What a person writes in capitals, or between brackets, may be longer.
        Some((start, end)) => text.len() <= 48 && text.starts_with(start) && text.ends_with(end),
        None => text == *pattern,
    };
    text.chars().all(|c| "-_.?* ".contains(c)) || PATTERNS.iter().any(matches)
}
