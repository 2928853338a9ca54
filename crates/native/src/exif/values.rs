//! The numbers and the text in an entry, whichever type its writer chose.

use std::borrow::Cow;

use xmpgraph_files::exif::Entry;
use xmpgraph_xmp::schema::ValueType;
use xmpgraph_xmp::value::{Axis, Rational};

use crate::text;

pub(super) const BYTE: u16 = 1;
pub(super) const ASCII: u16 = 2;
pub(super) const SHORT: u16 = 3;
pub(super) const LONG: u16 = 4;
pub(super) const RATIONAL: u16 = 5;
pub(super) const UNDEFINED: u16 = 7;
pub(super) const SIGNED_RATIONAL: u16 = 10;
/// Exif 3.0's type for text that is not ASCII.
pub(super) const UTF8: u16 = 129;

/// The unsigned number that `bytes` spell.
pub(super) fn unsigned(bytes: &[u8], is_big_endian: bool) -> u64 {
    let push = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
    if is_big_endian {
        bytes.iter().fold(0, push)
    } else {
        bytes.iter().rev().fold(0, push)
    }
}

/// Each of an entry's values as a fraction. An integer is over 1.
pub(super) fn numbers<'a>(entry: &Entry<'a>) -> impl Iterator<Item = Rational> + use<'a> {
    let Entry {
        field_type,
        is_big_endian,
        value,
        ..
    } = *entry;
    let bits = move |bytes: &[u8]| unsigned(bytes, is_big_endian);
    let whole = |numerator: i64| Rational {
        numerator,
        denominator: 1,
    };
    let unknown = Rational {
        numerator: 0,
        denominator: 0,
    };
    let real =
        move |number: f64| Rational::lenient(&format!("{}", number as f32)).unwrap_or(unknown);
    let value = if is_text(entry) { &[] } else { value };
    value
        .chunks_exact(entry.unit())
        .map(move |bytes| match field_type {
            RATIONAL => Rational {
                numerator: bits(&bytes[..4]) as i64,
                denominator: bits(&bytes[4..]),
            },
            SIGNED_RATIONAL => {
                let [above, below] =
                    [&bytes[..4], &bytes[4..]].map(|half| i64::from(bits(half) as i32));
                Rational {
                    numerator: if below < 0 { -above } else { above },
                    denominator: below.unsigned_abs(),
                }
            }
            6 => whole((bits(bytes) as i8).into()),
            8 => whole((bits(bytes) as i16).into()),
            9 => whole((bits(bytes) as i32).into()),
            11 => real(f32::from_bits(bits(bytes) as u32).into()),
            12 => real(f64::from_bits(bits(bytes))),
            _ => whole(bits(bytes) as i64),
        })
}

/// A coordinate's axis, and the compass letters of its positive and negative sides.
pub(super) fn axis(value_type: &ValueType) -> (Axis, [char; 2]) {
    match value_type {
        ValueType::Latitude => (Axis::Latitude, ['N', 'S']),
        _ => (Axis::Longitude, ['E', 'W']),
    }
}

pub(super) fn is_text(entry: &Entry) -> bool {
    matches!(entry.field_type, ASCII | UTF8)
}

/// An entry's text, as far as its first NUL.
pub(super) fn text<'a>(entry: &Entry<'a>) -> Cow<'a, str> {
    match entry.value {
        _ if entry.unit() > 1 => "".into(),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => wide_text(entry.value, false).into(),
        bytes => text::decode(text::until_nul(bytes)),
    }
}

/// UTF-16 as far as its first NUL. A byte-order mark overrules `is_big_endian`.
pub(super) fn wide_text(bytes: &[u8], is_big_endian: bool) -> String {
    let (bytes, is_big_endian) = match bytes {
        [0xFE, 0xFF, rest @ ..] => (rest, true),
        [0xFF, 0xFE, rest @ ..] => (rest, false),
        _ => (bytes, is_big_endian),
    };
    let units = bytes
        .chunks_exact(2)
        .map(|unit| unsigned(unit, is_big_endian) as u16);
    char::decode_utf16(units.take_while(|&unit| unit != 0))
        .map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// Text after eight bytes that name its character set. Some writers leave those out.
pub(super) fn coded_text<'a>(entry: &Entry<'a>) -> Cow<'a, str> {
    let (code, bytes) = entry
        .value
        .split_at_checked(8)
        .unwrap_or((entry.value, &[]));
    match code.to_ascii_uppercase().as_slice() {
        [b'U', b'N', b'I', b'C', b'O', b'D', b'E', _] => {
            // Writers copy the text between files of either byte order, so its zeros decide.
            let zeros = |side: usize| {
                bytes
                    .chunks_exact(2)
                    .filter(|unit| unit[side] == 0 && unit[1 - side] != 0)
                    .count()
            };
            let is_clear =
                zeros(0).abs_diff(zeros(1)) * 4 > bytes.iter().filter(|&&byte| byte != 0).count();
            wide_text(
                bytes,
                if is_clear {
                    zeros(0) > zeros(1)
                } else {
                    entry.is_big_endian
                },
            )
            .into()
        }
        [b'J', b'I', b'S', ..] => {
            let bytes = text::until_nul(bytes);
            [
                encoding_rs::ISO_2022_JP,
                encoding_rs::EUC_JP,
                encoding_rs::SHIFT_JIS,
            ]
            .iter()
            .find_map(|set| set.decode_without_bom_handling_and_without_replacement(bytes))
            .unwrap_or_default()
        }
        [b'A', b'S', b'C', b'I', b'I', 0 | b' ', ..] | [0 | b' ', 0 | b' ', ..] => {
            text::decode(text::until_nul(bytes))
        }
        _ => text(entry),
    }
}
