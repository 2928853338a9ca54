//! Escaping that lets every character survive an XML parser (ISO 16684-1 B.2).

use std::borrow::Cow;
use std::fmt::Write;

use super::{any_byte, is_char};

/// Where text is written, which decides the characters that are escaped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escaping {
    /// An element's content. Control characters but tab and line feed become references.
    Text,
    /// An attribute in double quotes. Every control character becomes a reference.
    Attribute,
    /// An element's content, with only the escapes of Canonical XML.
    CanonicalText,
    /// An attribute, with only the escapes of Canonical XML.
    CanonicalAttribute,
    /// HTML or XML, in content or in an attribute with either kind of quotes.
    Anywhere,
}

impl Escaping {
    /// Escapes text. A character that XML forbids becomes U+FFFD; [`forbidden`] finds one.
    pub fn apply(self, text: &str) -> Cow<'_, str> {
        use Escaping::{Anywhere, Attribute, CanonicalAttribute, CanonicalText, Text};
        // 0xC2 starts the C1 controls, and 0xEF starts U+FFFE and U+FFFF.
        let special =
            |b| (b < b' ') | matches!(b, b'&' | b'<' | b'>' | b'"' | b'\'' | 0x7F | 0xC2 | 0xEF);
        if !any_byte(text, special) {
            return text.into();
        }
        let mut out = String::with_capacity(text.len() + 16);
        for c in text.chars() {
            match (c, self) {
                ('&', _) => out.push_str("&amp;"),
                ('<', _) => out.push_str("&lt;"),
                ('>', Text | Attribute | CanonicalText | Anywhere) => out.push_str("&gt;"),
                ('"', Attribute | CanonicalAttribute | Anywhere) => out.push_str("&quot;"),
                ('\'' | '\r', Anywhere) => _ = write!(out, "&#{};", u32::from(c)),
                ('\r', _)
                | ('\t' | '\n', Attribute | CanonicalAttribute)
                | ('\u{7F}'..='\u{9F}', Text | Attribute) => {
                    _ = write!(out, "&#x{:X};", u32::from(c));
                }
                _ if is_char(c) => out.push(c),
                _ => out.push(char::REPLACEMENT_CHARACTER),
            }
        }
        out.into()
    }

    fn append(self, out: &mut String, text: &str) -> Result<(), char> {
        let escaped = self.apply(text);
        if let Cow::Owned(_) = escaped
            && let Some(c) = forbidden(text)
        {
            return Err(c);
        }
        out.push_str(&escaped);
        Ok(())
    }
}

/// The first character of the text that XML cannot hold, even as a reference.
pub fn forbidden(text: &str) -> Option<char> {
    text.chars().find(|c| !is_char(*c))
}

/// Appends the content of an element.
///
/// # Errors
///
/// The first character that XML forbids.
pub fn escape_text(out: &mut String, text: &str) -> Result<(), char> {
    Escaping::Text.append(out, text)
}

/// Appends the value of an attribute that is written in double quotes.
///
/// # Errors
///
/// The first character that XML forbids.
pub fn escape_attribute(out: &mut String, text: &str) -> Result<(), char> {
    Escaping::Attribute.append(out, text)
}
