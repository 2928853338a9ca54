//! Positions in the spelling of ISO 6709, such as `+48.8577+002.2950+035.000/`.

use xmpgraph_xmp::value::{Axis, GpsCoordinate};

use crate::table::Target;
use crate::{Native, Origin};

/// Adds the latitude, the longitude and any altitude. The position 0, 0 is none.
pub(super) fn add(text: &str, origin: Origin, native: &mut Native) {
    let mut numbers = signed_numbers(text.trim());
    let (Some(latitude), Some(longitude)) = (
        numbers.next().and_then(|number| degrees(number, 2)),
        numbers.next().and_then(|number| degrees(number, 3)),
    ) else {
        return;
    };
    let (Some(north), Some(east), false) = (
        GpsCoordinate::from_degrees(latitude, Axis::Latitude),
        GpsCoordinate::from_degrees(longitude, Axis::Longitude),
        latitude == 0.0 && longitude == 0.0,
    ) else {
        return;
    };
    let mut values = vec![
        ("exif:GPSLatitude", north.to_string()),
        ("exif:GPSLongitude", east.to_string()),
    ];
    if let Some(metres) = numbers.next().and_then(|number| number.parse::<f64>().ok())
        && metres.abs() < 1e6
    {
        let millimetres = (metres.abs() * 1000.0).round();
        values.push(("exif:GPSAltitude", format!("{millimetres}/1000")));
        values.push(("exif:GPSAltitudeRef", u8::from(metres < 0.0).to_string()));
    }
    for (name, text) in values {
        if let Some(target) = Target::named(name) {
            native.add_text(origin, &target, &text);
        }
    }
}

/// The numbers at the start of the text, each with its sign.
fn signed_numbers(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let digits = text.strip_prefix(['+', '-'])?;
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let number = &text[..text.len() - rest.len()];
        text = rest;
        Some(number)
    })
}

/// Reads degrees of up to `width` digits, which two digits of minutes and two of seconds may follow.
fn degrees(number: &str, width: usize) -> Option<f64> {
    let (sign, digits) = number.split_at_checked(1)?;
    let whole_digits = digits.find('.').unwrap_or(digits.len());
    let part = |range: std::ops::Range<usize>| digits.get(range)?.parse::<f64>().ok();
    let end = digits.len();
    let degrees = match whole_digits.saturating_sub(width) {
        0 | 1 => part(0..end)?,
        2 => part(0..width)? + part(width..end)? / 60.0,
        4 => part(0..width)? + part(width..width + 2)? / 60.0 + part(width + 2..end)? / 3600.0,
        _ => return None,
    };
    Some(if sign == "-" { -degrees } else { degrees })
}
