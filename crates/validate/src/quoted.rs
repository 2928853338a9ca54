//! A value from a file, as a message shows it.

use std::fmt;

use xmpgraph_xmp::terminal::printable;

/// How many characters of a value are shown.
const SHOWN: usize = 80;

/// Displays a value in quotes, cut short if it is long.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shown, more) = match self.0.char_indices().nth(SHOWN) {
            Some((end, _)) => (&self.0[..end], "…"),
            None => (self.0, ""),
        };
        write!(
            f,
            "\"{}\"{more}",
            printable(&shown.replace('\\', "\\\\").replace('"', "\\\""))
        )
    }
}
