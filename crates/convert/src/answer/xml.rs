//! Making SPARQL's XML results well-formed, whatever the values hold.

use std::io::{self, Write};

use xmpgraph_xmp::xml::{forbidden, is_char};

/// Stands between Oxigraph's serializer and the output.
///
/// The serializer escapes only markup. A parser would read a bare carriage return as a line feed,
/// and would stop at most other control characters.
pub(super) struct WellFormed<'a> {
    out: &'a mut dyn Write,
    /// The first character that XML cannot hold. U+FFFD is written for each.
    pub replaced: Option<char>,
}

impl<'a> WellFormed<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self {
            out,
            replaced: None,
        }
    }
}

impl Write for WellFormed<'_> {
    /// The serializer writes whole strings, so no character is split between two calls.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // 0xEF starts U+FFFE and U+FFFF.
        if !bytes.iter().any(|byte| *byte < b' ' || *byte == 0xEF) {
            return self.out.write_all(bytes).map(|()| bytes.len());
        }
        let text = String::from_utf8_lossy(bytes);
        self.replaced = self.replaced.or_else(|| forbidden(&text));
        let text = text
            .replace(|c| !is_char(c), "\u{FFFD}")
            .replace('\r', "&#xD;");
        self.out.write_all(text.as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
