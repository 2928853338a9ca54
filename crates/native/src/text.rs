//! Text whose character set is not declared, or that is no value at all.

use std::borrow::Cow;

/// Reads UTF-8 if the bytes are that, and else Windows-1252.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => {
            encoding_rs::WINDOWS_1252
                .decode_without_bom_handling(bytes)
                .0
        }
    }
}

/// The text without padding and without characters that XML cannot hold, unless nothing is left.
pub(crate) fn clean(text: &str) -> Option<String> {
    let is_illegal = |c: char| matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}');
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}' || is_illegal(c));
    (!text.is_empty()).then(|| text.replace(is_illegal, " "))
}
