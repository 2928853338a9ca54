//! The syntax of a start tag.

use std::ops::Range;

use crate::xml::{ASCII_NAME_CHAR, is_name_start, is_ncname};

/// A name as written.
#[derive(Clone, Copy)]
pub(super) struct RawName<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    /// Empty if there is none.
    pub(super) prefix: &'a str,
    pub(super) local: &'a str,
    pub(super) is_valid: bool,
}

pub(super) struct RawAttribute<'a> {
    pub(super) name: RawName<'a>,
    pub(super) value: Range<usize>,
    /// What is malformed about it.
    pub(super) fault: Option<&'static str>,
}

impl<'a> RawAttribute<'a> {
    /// The prefix that it declares, which is empty for the default namespace.
    pub(super) fn declared_prefix(&self) -> Option<&'a str> {
        match (self.name.prefix, self.name.local) {
            ("xmlns", prefix) => Some(prefix),
            ("", "xmlns") => Some(""),
            _ => None,
        }
    }
}

pub(super) enum Ending {
    /// `>`
    Open,
    /// `/>`
    Empty,
    /// The text ends inside the tag.
    Cut,
    /// This is no tag at all.
    Invalid,
}

pub(super) struct Tag<'a> {
    pub(super) name: RawName<'a>,
    pub(super) ending: Ending,
    /// The offset up to which the text was read.
    pub(super) end: usize,
    /// Whether a control character stands for white space.
    pub(super) has_control: bool,
}

/// Reads the tag whose `<` is at `start`, and puts its attributes in `attributes`.
pub(super) fn read<'a>(
    text: &'a str,
    start: usize,
    attributes: &mut Vec<RawAttribute<'a>>,
) -> Tag<'a> {
    attributes.clear();
    let mut reader = Reader {
        text,
        at: start + 1,
        reached: 0,
        has_control: false,
    };
    let name = reader.name();
    // Addresses in angle brackets are common in text that nobody escaped.
    let is_tag = name.is_valid
        || is_ncname(name.prefix) && !name.local.is_empty() && !name.local.contains('@');
    let ending = match reader.peek() {
        None => Ending::Cut,
        Some(_) if is_tag => reader.attributes(attributes),
        Some(_) => Ending::Invalid,
    };
    Tag {
        name,
        end: match ending {
            Ending::Open | Ending::Empty => reader.at,
            Ending::Cut => text.len(),
            Ending::Invalid => reader.at.max(reader.reached),
        },
        ending,
        has_control: reader.has_control,
    }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    /// How far a search that failed has looked.
    reached: usize,
    has_control: bool,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn skip(&mut self, test: impl Fn(u8) -> bool) {
        self.at += self.rest().iter().take_while(|byte| test(**byte)).count();
    }

    fn skip_space(&mut self) {
        while let Some(byte @ ..=b' ') = self.peek() {
            self.has_control |= !matches!(byte, b' ' | b'\n' | b'\r' | b'\t');
            self.at += 1;
        }
    }

    #[inline]
    fn name(&mut self) -> RawName<'a> {
        let is_ascii_name = |byte| ASCII_NAME_CHAR[usize::from(byte)];
        let at = self.at;
        self.skip(is_ascii_name);
        let mut local_at = at;
        if self.peek() == Some(b':') {
            self.at += 1;
            local_at = self.at;
            self.skip(is_ascii_name);
        }
        let ascii_end = self.at;
        self.skip(|b| b > b' ' && !matches!(b, b'/' | b'>' | b'=' | b'<' | b'"' | b'\''));
        let text = &self.text[at..self.at];
        let (prefix, local, is_valid) = if self.at == ascii_end {
            let local = &self.text[local_at..self.at];
            let is_valid = text.starts_with(is_name_start) && local.starts_with(is_name_start);
            (&self.text[at..local_at.max(at + 1) - 1], local, is_valid)
        } else if let Some((prefix, local)) = text.split_once(':') {
            (prefix, local, is_ncname(prefix) && is_ncname(local))
        } else {
            ("", text, is_ncname(text))
        };
        RawName {
            text,
            at,
            prefix,
            local,
            is_valid,
        }
    }

    fn attributes(&mut self, attributes: &mut Vec<RawAttribute<'a>>) -> Ending {
        loop {
            let before = self.at;
            self.skip_space();
            match self.rest() {
                [] | [b'/'] => return Ending::Cut,
                [b'>', ..] => {
                    self.at += 1;
                    return Ending::Open;
                }
                [b'/', b'>', ..] => {
                    self.at += 2;
                    return Ending::Empty;
                }
                _ => {}
            }
            let is_spaced = self.at > before;
            match self.attribute() {
                Some(mut attribute) => {
                    if !is_spaced {
                        attribute.fault = Some("has no space before it");
                    }
                    attributes.push(attribute);
                }
                None if self.peek().is_none() => return Ending::Cut,
                None if attributes.last_mut().is_some_and(|last| self.reopen(last)) => {}
                None => return Ending::Invalid,
            }
        }
    }

    fn attribute(&mut self) -> Option<RawAttribute<'a>> {
        let name = self.name();
        self.skip_space();
        if name.text.is_empty() || self.peek() != Some(b'=') {
            return None;
        }
        self.at += 1;
        self.skip_space();
        let start = self.at;
        let (value, fault) = if let quote @ (b'"' | b'\'') = self.peek()? {
            let Some(length) = memchr::memchr(quote, &self.rest()[1..]) else {
                self.at = self.text.len();
                return None;
            };
            self.at += length + 2;
            (start + 1..self.at - 1, None)
        } else {
            self.skip(|byte| byte > b' ' && !matches!(byte, b'>' | b'<' | b'"' | b'\''));
            if let b'"' | b'\'' = self.peek()? {
                return None;
            }
            if self.peek() == Some(b'>') && self.text[start..self.at].ends_with('/') {
                self.at -= 1;
            }
            (start..self.at, Some("has no quotes"))
        };
        Some(RawAttribute { name, value, fault })
    }

    /// Takes the quote that closed `last` for part of its value, which then runs to the next one.
    fn reopen(&mut self, last: &mut RawAttribute) -> bool {
        let bytes = self.text.as_bytes();
        let quote @ (b'"' | b'\'') = bytes[last.value.start - 1] else {
            return false;
        };
        let from = last.value.end + 1;
        self.reached = self.reached.max(self.at);
        match memchr::memchr3(quote, b'<', b'>', &bytes[from..]) {
            Some(length) if bytes[from + length] == quote => {
                last.value.end = from + length;
                last.fault = Some("holds a quote that is not escaped");
                self.at = last.value.end + 1;
                true
            }
            length => {
                self.reached = self
                    .reached
                    .max(length.map_or(bytes.len(), |length| from + length));
                false
            }
        }
    }
}
