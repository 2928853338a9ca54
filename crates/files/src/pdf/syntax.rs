//! Parsing objects (ISO 32000-2 7.2 and 7.3).

use std::io::{Read, Seek};
use std::ops::Range;
use std::str::FromStr;

use super::Fault;
use super::input::Input;
use super::object::{Dictionary, Id, Indirect, Object};

// Only trailers, catalogs and stream dictionaries have to be understood, and those are small.
const MAX_DEPTH: usize = 100;
const MAX_ITEMS: usize = 500_000;
const MAX_BYTES: u64 = 16 << 20;
const MAX_WORD: usize = 255;

pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, 0 | b'\t' | b'\n' | 0x0C | b'\r' | b' ')
}

pub(super) fn is_regular(byte: u8) -> bool {
    !is_space(byte) && !b"()<>[]{}/%".contains(&byte)
}

pub(super) fn hex_digit(byte: u8) -> Option<u8> {
    char::from(byte).to_digit(16).map(|digit| digit as u8)
}

/// The bytes that hexadecimal digits spell. An odd last digit is followed by zero.
pub(super) fn from_hex(text: &[u8]) -> Vec<u8> {
    let mut digits = text.iter().copied().filter_map(hex_digit);
    std::iter::from_fn(|| Some(digits.next()? << 4 | digits.next().unwrap_or(0))).collect()
}

impl<R: Read + Seek> Input<R> {
    pub(super) fn damaged(&self, what: &'static str) -> Fault {
        Fault::Damaged { what, at: self.at }
    }

    /// Passes over white space and comments.
    pub(super) fn skip_space(&mut self) -> Result<(), Fault> {
        while let Some(byte) = self.next_if(|byte| is_space(byte) || byte == b'%')? {
            while byte == b'%' && self.next_if(|byte| !b"\r\n".contains(&byte))?.is_some() {}
        }
        Ok(())
    }

    /// Passes over `keyword` if it comes next.
    pub(super) fn keyword(&mut self, keyword: &str) -> Result<bool, Fault> {
        self.skip_space()?;
        Ok(self.eat(keyword.as_bytes())?)
    }

    /// Reads an unsigned integer if one comes next.
    pub(super) fn unsigned<T: FromStr>(&mut self) -> Result<Option<T>, Fault> {
        self.skip_space()?;
        Ok(self.word(|byte| byte.is_ascii_digit())?.parse().ok())
    }

    fn word(&mut self, wanted: impl Fn(u8) -> bool) -> Result<String, Fault> {
        let ahead = self.ahead(MAX_WORD)?.iter().take(MAX_WORD);
        let bytes = ahead.copied().take_while(|&byte| wanted(byte));
        let word: String = bytes.map(char::from).collect();
        self.at += word.len() as u64;
        Ok(word)
    }

    /// Reads `12 0 obj` and what follows, as far as the data if it is a stream.
    pub(super) fn indirect(&mut self) -> Result<Indirect, Fault> {
        Ok(self.located()?.0)
    }

    /// Like [`indirect`](Self::indirect), and gives where the object or dictionary is written.
    pub(super) fn located(&mut self) -> Result<(Indirect, Range<u64>), Fault> {
        let Some(id) = self.object_header()? else {
            return Err(self.damaged("no object starts where one is said to"));
        };
        let is_empty = self.keyword("endobj")?;
        let start = self.at;
        let object = if is_empty {
            Object::Null
        } else {
            self.object()?
        };
        let range = start..self.at;
        let data = if self.keyword("stream")? {
            Some(self.stream_start()?)
        } else {
            None
        };
        Ok((Indirect { id, object, data }, range))
    }

    /// Reads `12 0 obj` if it comes next.
    pub(super) fn object_header(&mut self) -> Result<Option<Id>, Fault> {
        Ok(
            match (self.unsigned()?, self.unsigned()?, self.keyword("obj")?) {
                (Some(number), Some(generation), true) => Some(Id { number, generation }),
                _ => None,
            },
        )
    }

    fn stream_start(&mut self) -> Result<u64, Fault> {
        let keyword_end = self.at;
        while self.eat(b" ")? {}
        let line_ends = self.eat(b"\r")? | self.eat(b"\n")?;
        Ok(if line_ends { self.at } else { keyword_end })
    }

    /// Where the data that starts at `start` ends. A `length` that `endstream` does not confirm
    /// gives way to a search.
    pub(super) fn stream_end(&mut self, start: u64, length: Option<u64>) -> Result<u64, Fault> {
        if let Some(end) = length.and_then(|length| start.checked_add(length)) {
            self.at = end;
            let ahead = self.ahead(MAX_WORD)?.iter().take(MAX_WORD);
            let spaces = ahead.take_while(|&&byte| is_space(byte)).count();
            self.at += spaces as u64;
            if self.eat(b"endstream")? {
                return Ok(end);
            }
        }
        self.at = start;
        // An attached PDF has streams of its own, and the first `endstream` is theirs.
        let is_pdf = self.eat(b"%PDF-")?;
        while self.find(b"end")? {
            let end = self.at;
            if self.eat(b"endstream")? || self.eat(b"endobj")? {
                let from = end.saturating_sub(16).max(start);
                let tail = self.bytes(from, end - from)?;
                if !is_pdf || tail.trim_ascii_end().ends_with(b"%%EOF") {
                    let data = tail.strip_suffix(b"\n").unwrap_or(&tail);
                    return Ok(from + data.strip_suffix(b"\r").unwrap_or(data).len() as u64);
                }
            }
            self.at = end + 1;
        }
        Ok(self.len())
    }

    pub(super) fn object(&mut self) -> Result<Object, Fault> {
        let end = self.at.saturating_add(MAX_BYTES);
        Parser {
            input: self,
            end,
            items: 0,
        }
        .object(0)
    }
}

/// Reads one object, within bounds.
struct Parser<'a, R> {
    input: &'a mut Input<R>,
    end: u64,
    items: usize,
}

impl<R: Read + Seek> Parser<'_, R> {
    fn byte(&mut self) -> Result<u8, Fault> {
        let byte = self
            .input
            .next_if(|_| true)?
            .filter(|_| self.input.at <= self.end);
        byte.ok_or_else(|| self.input.damaged("an object does not end"))
    }

    fn object(&mut self, depth: usize) -> Result<Object, Fault> {
        self.items += 1;
        if depth > MAX_DEPTH || self.items > MAX_ITEMS || self.input.at > self.end {
            return Err(self.input.damaged("an object is too deep or too large"));
        }
        self.input.skip_space()?;
        match self.byte()? {
            b'/' => self.name().map(Object::Name),
            b'(' => self.literal_string(),
            b'<' if self.input.eat(b"<")? => self.dictionary(depth),
            b'<' => self.hex_string(),
            b'[' => {
                let mut items = Vec::new();
                while !self.input.keyword("]")? {
                    items.push(self.object(depth + 1)?);
                }
                Ok(Object::Array(items))
            }
            _ => {
                self.input.at -= 1;
                self.word()
            }
        }
    }

    fn dictionary(&mut self, depth: usize) -> Result<Object, Fault> {
        let mut entries = Vec::new();
        while !self.input.keyword(">>")? {
            // Writers leave out a last value, or leave a value with no key.
            let Object::Name(key) = self.object(depth + 1)? else {
                self.input.mended = true;
                continue;
            };
            if self.input.keyword(">>")? {
                self.input.mended = true;
                break;
            }
            entries.push((key, self.object(depth + 1)?));
        }
        Ok(Object::Dictionary(Dictionary(entries)))
    }

    fn word(&mut self) -> Result<Object, Fault> {
        let word = self
            .input
            .word(|byte| byte.is_ascii() && is_regular(byte))?;
        if let Ok(integer) = word.parse() {
            let after = self.input.at;
            if let Ok(number) = u32::try_from(integer)
                && let Some(generation) = self.input.unsigned()?
                && self.input.keyword("R")?
            {
                return Ok(Object::Reference(Id { number, generation }));
            }
            self.input.at = after;
            return Ok(Object::Integer(integer));
        }
        match word.as_str() {
            "" | "obj" | "endobj" | "stream" => Err(self.input.damaged("an object is malformed")),
            "null" => Ok(Object::Null),
            _ => Ok(Object::Word(word)),
        }
    }

    fn name(&mut self) -> Result<Vec<u8>, Fault> {
        let mut name = Vec::new();
        while self.input.peek()?.is_some_and(is_regular) {
            let byte = self.byte()?;
            match self.input.ahead(2)?.get(..2) {
                Some(code) if byte == b'#' && code.iter().all(u8::is_ascii_hexdigit) => {
                    name.extend(from_hex(code));
                    self.input.at += 2;
                }
                _ => name.push(byte),
            }
        }
        Ok(name)
    }

    fn hex_string(&mut self) -> Result<Object, Fault> {
        let mut text = Vec::new();
        while !self.input.eat(b">")? {
            text.push(self.byte()?);
        }
        Ok(Object::String(from_hex(&text)))
    }

    fn literal_string(&mut self) -> Result<Object, Fault> {
        let mut string = Vec::new();
        let mut open = 1_u32;
        loop {
            let byte = self.byte()?;
            open = open + u32::from(byte == b'(') - u32::from(byte == b')');
            match byte {
                _ if open == 0 => return Ok(Object::String(string)),
                b'\\' => string.extend(self.escape()?),
                // 7.3.4.2: any end of line is read as a line feed.
                b'\r' => {
                    self.input.eat(b"\n")?;
                    string.push(b'\n');
                }
                _ => string.push(byte),
            }
        }
    }

    fn escape(&mut self) -> Result<Option<u8>, Fault> {
        Ok(Some(match self.byte()? {
            b'n' => b'\n',
            b'r' => b'\r',
            b't' => b'\t',
            b'b' => 0x08,
            b'f' => 0x0C,
            b'\n' => return Ok(None),
            b'\r' => {
                self.input.eat(b"\n")?;
                return Ok(None);
            }
            first @ b'0'..=b'7' => {
                let mut code = first - b'0';
                for _ in 0..2 {
                    if let Some(digit) = self.input.next_if(|byte| matches!(byte, b'0'..=b'7'))? {
                        code = code << 3 | (digit - b'0');
                    }
                }
                code
            }
            other => other,
        }))
    }
}
