//! PDF's text strings (ISO 32000-2 7.9.2.2).

use crate::media::values;

/// PDFDocEncoding from 0x18 to 0x1F, and from 0x80 to 0xA0 (annex D.2). The rest is Latin-1.
const ACCENTS: &str = "˘ˇˆ˙˝˛˚˜";
const HIGH: &str = "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\u{FFFD}€";

pub(super) fn decode(bytes: &[u8]) -> String {
    let unicode = match (values::has_utf16_mark(bytes), str::from_utf8(bytes)) {
        (true, _) => values::utf16(bytes, true),
        // PDF 2.0 marks UTF-8, and many programs write it with no mark.
        (_, Ok(text)) if !text.is_ascii() => text.to_owned(),
        _ => {
            return values::split_at_nul(bytes)
                .0
                .iter()
                .map(character)
                .collect();
        }
    };
    let text = unicode.split('\0').next().unwrap_or_default();
    // A language's code may stand between two escape characters.
    text.split('\x1B').step_by(2).collect()
}

fn character(&byte: &u8) -> char {
    let special = match byte {
        0x18..=0x1F => ACCENTS.chars().nth(usize::from(byte - 0x18)),
        0x80..=0xA0 => HIGH.chars().nth(usize::from(byte - 0x80)),
        _ => None,
    };
    special.unwrap_or(char::from(byte))
}

/// ASCII as it is, and anything else in UTF-16, which every version of PDF reads.
pub(super) fn encode(text: &str) -> Vec<u8> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.into();
    }
    let units = std::iter::once(0xFEFF).chain(text.encode_utf16());
    units.flat_map(u16::to_be_bytes).collect()
}
