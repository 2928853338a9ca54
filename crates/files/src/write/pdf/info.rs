//! The next version of the Info dictionary.

use std::io::{Read, Seek};

use crate::BlockKind;
use crate::pdf::{Dictionary, Document, Object};
use crate::write::error::damaged;
use crate::write::{BlockChange, Error};

/// The key of each entry to change, and its new text or none.
pub(super) fn changes(blocks: &[BlockChange]) -> Vec<(&[u8], Option<&[u8]>)> {
    let entries = blocks.iter().filter(|it| it.old.kind == BlockKind::PdfInfo);
    let mut changes = Vec::from_iter(entries.filter_map(|change| {
        let (key, _) = change
            .old
            .bytes
            .split_at(memchr::memchr(0, &change.old.bytes)?);
        let new = change.new.as_ref();
        Some((key, new.and_then(|block| block.get(key.len() + 1..))))
    }));
    // macOS keeps the keywords a second time, as a list.
    if changes.iter().any(|(key, _)| *key == b"Keywords") {
        changes.push((b"AAPL:Keywords", None));
    }
    changes
}

/// The current dictionary, unless the trailer points to none, or to something else.
pub(super) fn current(
    document: &mut Document<impl Read + Seek>,
) -> Result<Option<Dictionary>, Error> {
    let reference = document.trailer.get("Info").clone();
    let info = document.resolve_or_null(&reference)?;
    let is_other = |key| !matches!(info.get(key), Object::Null | Object::String(_));
    if is_other("Length") || is_other("Pages") || is_other("Parent") || is_other("Kids") {
        return Ok(None);
    }
    match info {
        Object::Dictionary(info) => Ok(Some(info)),
        _ => Ok(None),
    }
}

/// The dictionary with the changes made. Its texts are all inside it, so that the objects that held
/// them can be wiped.
pub(super) fn changed(
    document: &mut Document<impl Read + Seek>,
    mut info: Dictionary,
    changes: &[(&[u8], Option<&[u8]>)],
) -> Result<Dictionary, Error> {
    const MOST_BYTES: usize = 16 << 20;
    let mut bytes = 0;
    for (_, value) in &mut info.0 {
        if let text @ (Object::String(_) | Object::Name(_) | Object::Array(_)) =
            document.resolve_or_null(value)?
        {
            bytes += text
                .items()
                .iter()
                .map(|it| 1 + it.bytes().len())
                .sum::<usize>();
            *value = text;
        }
        if bytes > MOST_BYTES {
            return Err(damaged("its Info dictionary is too large"));
        }
    }
    for &(key, text) in changes {
        // Trapped is a name.
        let value = match (text, info.get(key)) {
            (None, _) => Object::Null,
            (Some(text), Object::Name(_) | Object::Word(_)) => Object::Name(text.to_vec()),
            (Some(text), _) => Object::String(text.to_vec()),
        };
        info.set(key, value);
    }
    Ok(info)
}
