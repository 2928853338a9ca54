//! The lexical rules of XML 1.0, shared by the crates of this workspace. Not a stable interface.

mod decode;
mod escape;

pub use decode::{Decoded, decode};
pub use escape::{Escaping, escape_attribute, escape_text, forbidden};

/// Whether a document may hold this character (XML 1.0 2.2).
pub fn is_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// Whether this is white space (XML 1.0 2.3).
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// Whether the text is all white space.
pub fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| is_space(byte.into()))
}

/// Whether a name with no colon may start with this character.
pub fn is_name_start(c: char) -> bool {
    matches!(c,
        'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
        | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
        | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
        | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

/// Whether a name with no colon may go on with this character.
pub fn is_name_char(c: char) -> bool {
    is_name_start(c)
        || matches!(c, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

/// For each byte, whether it is an ASCII character for which [`is_name_char`] holds.
pub(crate) const ASCII_NAME_CHAR: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
        byte += 1;
    }
    table
};

/// Whether this is a name with no colon: a prefix or a local name.
pub fn is_ncname(name: &str) -> bool {
    name.starts_with(is_name_start)
        && (!any_byte(name, |byte| !ASCII_NAME_CHAR[usize::from(byte)])
            || name.chars().all(is_name_char))
}

/// Whether `test` holds for any byte. It does not stop early, so that it is vectorized.
pub(crate) fn any_byte(text: &str, test: impl Fn(u8) -> bool) -> bool {
    text.bytes().fold(false, |found, byte| found | test(byte))
}
