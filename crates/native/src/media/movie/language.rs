//! QuickTime's language codes: a Macintosh number, or three packed letters of ISO 639-2.

use encoding_rs::{Encoding, MACINTOSH};

use crate::table;

const FIRST_PACKED: u16 = 0x400;
const UNSPECIFIED: u16 = 0x7FFF;

fn rows() -> impl Iterator<Item = Vec<&'static str>> {
    table::rows(include_str!("../../../tables/quicktime-languages.tsv"))
}

fn macintosh_row(code: u16) -> Option<Vec<&'static str>> {
    rows().find(|row| row.get(2).and_then(|number| number.parse().ok()) == Some(code))
}

/// The language tag for a code, unless the language is undetermined.
pub(super) fn tag(code: u16) -> Option<String> {
    if code < FIRST_PACKED {
        return Some((*macintosh_row(code)?.first()?).to_owned());
    }
    let letters = [10, 5, 0].map(|shift| char::from(0x60 + (code >> shift & 0x1F) as u8));
    let letters = String::from_iter(letters);
    if letters == "und" || !letters.chars().all(|c| c.is_ascii_lowercase()) {
        return None;
    }
    let has_letters = |cell: &&str| cell.split('|').any(|code| code == letters);
    let row = rows().find(|row| row.get(1).is_some_and(has_letters));
    Some(
        row.and_then(|row| row.first().copied())
            .map_or(letters, str::to_owned),
    )
}

/// The character set of a text with this code, if the text is not Unicode.
pub(super) fn encoding(code: u16) -> Option<&'static Encoding> {
    let label = || macintosh_row(code)?.get(3).copied();
    (code < FIRST_PACKED || code == UNSPECIFIED).then(|| {
        label()
            .and_then(|label| Encoding::for_label(label.as_bytes()))
            .unwrap_or(MACINTOSH)
    })
}
