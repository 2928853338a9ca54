//! The spellings of texts, dates and genres that several kinds of block share.

use encoding_rs::{UTF_16BE, UTF_16LE};
use xmpgraph_xmp::value::{Date, Time, Zone};

/// The bytes before the first NUL, and those after it.
pub(super) fn split_at_nul(bytes: &[u8]) -> (&[u8], &[u8]) {
    match memchr::memchr(0, bytes) {
        Some(at) => (&bytes[..at], &bytes[at + 1..]),
        None => (bytes, &[]),
    }
}

/// The UTF-16 before the first NUL character, and the bytes after it.
pub(super) fn split_at_wide_nul(bytes: &[u8]) -> (&[u8], &[u8]) {
    let (units, _) = bytes.as_chunks();
    match units.iter().position(|unit| *unit == [0, 0]) {
        Some(at) => (&bytes[..2 * at], &bytes[2 * at + 2..]),
        None => (bytes, &[]),
    }
}

pub(super) fn has_utf16_mark(bytes: &[u8]) -> bool {
    matches!(bytes, [0xFE, 0xFF, ..] | [0xFF, 0xFE, ..])
}

/// UTF-16 in the order that its mark gives, or else in the order given. An odd last byte is dropped.
pub(super) fn utf16(bytes: &[u8], is_big_endian: bool) -> String {
    let encoding = if is_big_endian { UTF_16BE } else { UTF_16LE };
    let (text, ..) = encoding.decode(&bytes[..bytes.len() & !1]);
    text.into_owned()
}

/// Reads a date in any spelling that has one meaning. A clock's zero is no date.
pub(super) fn date(text: &str) -> Option<Date> {
    let date = Date::lenient(text).or_else(|| Date::lenient(&tidied(text)))?;
    let is_midnight = |time: &Time| (time.hour(), time.minute()) == (0, 0);
    let is_epoch = matches!(date.year(), 1904 | 1970)
        && (date.month(), date.day()) == (Some(1), Some(1))
        && date.time().is_some_and(is_midnight);
    (date.year() != 0 && !is_epoch).then_some(date)
}

/// Mends the spellings of some cameras and PDF writers.
fn tidied(text: &str) -> String {
    let packed = text.strip_prefix("D:").unwrap_or(text);
    let digits = packed.bytes().take_while(u8::is_ascii_digit).count();
    match (digits, packed.strip_prefix("191")) {
        // Early versions of Distiller wrote the year 2001 as 19101.
        (15, Some(rest)) => format!("D:20{rest}"),
        // The zone is malformed, or the seconds are followed by more digits.
        (14, _) if packed[14..].starts_with('Z') => format!("D:{}", &packed[..15]),
        (14.., _) => format!("D:{}", &packed[..14]),
        // ID3 may give an hour with no minutes, which XMP cannot.
        (4, _) if text.len() == 13 && text.find('T') == Some(10) => text[..10].to_owned(),
        // Casio pads numbers with spaces, and ends the day with a slash.
        _ => {
            let words: Vec<_> = text.split_whitespace().collect();
            let text = words.join(" ").replace(": ", ":");
            let parts: Vec<_> = text.splitn(3, '/').map(str::trim).collect();
            parts.join("/").replace("/ ", " ")
        }
    }
}

/// The moment that lies some seconds after the start of 1970, in UTC.
pub(super) fn unix_date(seconds: u64) -> Option<Date> {
    let (mut days, rest) = (seconds / 86_400, seconds % 86_400);
    let [hour, minute, second] = [rest / 3600, rest / 60 % 60, rest % 60].map(|part| part as u8);
    let time = Time::new(hour, minute, Some(second), "", Some(Zone::Utc));
    let has_day = |year, month, day| Date::new(year, Some(month), Some(day), None).is_some();
    for year in 1970..=9999 {
        let length = 365 + u64::from(has_day(year, 2, 29));
        if let Some(later) = days.checked_sub(length) {
            days = later;
            continue;
        }
        let calendar = (1..=12).flat_map(|month| (1..=31).map(move |day| (month, day)));
        let mut calendar = calendar.filter(|&(month, day)| has_day(year, month, day));
        let (month, day) = calendar.nth(days as usize)?;
        return Date::new(year, Some(month), Some(day), time);
    }
    None
}

/// A genre's name. ID3 may give it as a number, as `(17)`, or as `(17)Rock`.
pub(super) fn genre(text: &str) -> Option<String> {
    let (number, name) = (text.strip_prefix('('))
        .and_then(|rest| rest.split_once(')'))
        .unwrap_or((text, ""));
    match (number.parse(), name) {
        (Err(_), _) => Some(text.to_owned()),
        (Ok(_), name) if !name.is_empty() && !name.starts_with('(') => Some(name.to_owned()),
        (Ok(number), _) => {
            let mut names =
                crate::table::rows(include_str!("../../tables/id3-genres.tsv")).flatten();
            match names.nth(number) {
                Some(name) => Some(name.to_owned()),
                // ID3v1 has 255 for no genre. A greater number is a name, such as a year.
                None => (number > 255).then(|| text.to_owned()),
            }
        }
    }
}
