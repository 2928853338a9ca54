//! The descriptions that Windows and Sony add to a movie in layouts of their own.

use crate::media::{Entry, values};
use crate::text;

/// Takes a record off the front, whose size of `width` bytes counts itself.
fn record<'a>(rest: &mut &'a [u8], width: usize) -> Option<&'a [u8]> {
    let size = rest.get(..width)?.iter();
    let (record, later) =
        rest.split_at_checked(size.fold(0, |sum, &it| sum << 8 | usize::from(it)))?;
    *rest = later;
    record.get(width..)
}

/// The `Xtra` box, where Windows Explorer keeps tags and the rating.
pub(super) fn windows(mut data: &[u8], entries: &mut Vec<Entry>) {
    const MOST_NAME_BYTES: usize = 64;
    while let Some(attribute) = record(&mut data, 4)
        && let Some((length, rest)) = attribute.split_first_chunk()
        && let Some((name, rest)) = rest.split_at_checked(u32::from_be_bytes(*length) as usize)
    {
        // After the count of values.
        let mut rest = rest.get(4..).unwrap_or_default();
        while name.len() <= MOST_NAME_BYTES
            && let Some(value) = record(&mut rest, 4)
        {
            match value {
                [0, 8, text @ ..] => entries.push(Entry::new(name, values::utf16(text, false))),
                // One to five stars are 1, 25, 50, 75 and 99.
                [0, 19, percent @ 1..=100, ..] if name == b"WM/SharedUserRating" => {
                    entries.push(Entry::new(name, ((percent + 12) / 25 + 1).to_string()));
                }
                _ => {}
            }
        }
    }
}

/// The `MTDT` box: a count, and then texts that each follow a size, a type, a language and a coding.
pub(super) fn sony_texts(data: &[u8], entries: &mut Vec<Entry>) {
    let mut rest = data.get(2..).unwrap_or_default();
    while let Some(entry) = record(&mut rest, 2) {
        if let [0, 0, 0, kind, _, _, 0, 1, text @ ..] = entry {
            let key = format!("MTDT.{kind}");
            entries.push(Entry::new(key.as_bytes(), values::utf16(text, true)));
        }
    }
}

/// The clip description of XAVC cameras, which has the camera and the local time in attributes.
pub(super) fn sony_clip(data: &[u8], entries: &mut Vec<Entry>) {
    let xml = text::decode(data);
    for (element, attribute) in [
        ("CreationDate", "value"),
        ("Device", "manufacturer"),
        ("Device", "modelName"),
        ("Lens", "modelName"),
    ] {
        let value = || {
            let (tag, _) = xml.split_once(&format!("<{element} "))?.1.split_once('>')?;
            let (_, rest) = tag.split_once(&format!("{attribute}=\""))?;
            Some(rest.split_once('"')?.0.replace("&amp;", "&"))
        };
        let key = format!("{element}.{attribute}");
        entries.extend(value().map(|value| Entry::new(key.as_bytes(), value)));
    }
}
