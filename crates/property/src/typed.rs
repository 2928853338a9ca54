//! Values as people type them: `14 May 1931`, `yes`, `f/5.6`, `54.32, 10.13`.

use xmpgraph_xmp::schema::{self, Reading, ValueType};
use xmpgraph_xmp::value::{Axis, Date, GpsCoordinate, Rational, Real};

use crate::error::Fault;
use crate::said::Wording;
use crate::suggest::{hint, nearest};

/// Which comes first in a date such as `03/04/2020`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// It is the third of April.
    DayFirst,
    /// It is the fourth of March.
    MonthFirst,
}

/// The standard spelling of a typed value, if it has one meaning and the property allows it.
pub(crate) fn typed(
    declared: Option<&schema::Property>,
    text: &str,
    order: Option<DateOrder>,
) -> Result<String, Fault> {
    let is_forbidden = |c: &char| matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F');
    if let Some(c) = text.chars().find(is_forbidden) {
        return Err(format!("XMP cannot hold the character {c:?}").into());
    }
    let Some(declared) = declared else {
        return Ok(text.to_owned());
    };
    let wording = Wording::of(&declared.name);
    let text = wording.and_then(|it| it.hear(text.trim())).unwrap_or(text);
    let value_type = &declared.value_type;
    let clean = match (value_type, value_type.axis()) {
        (_, Some(axis)) => coordinate(text, axis)?.to_string(),
        (ValueType::Date, _) => date(text, order)?.to_string(),
        (ValueType::Struct(_), _) => return Err("it is a structure; name one of its fields".into()),
        (ValueType::Boolean, _) => read(declared, boolean(text))?,
        (ValueType::Integer | ValueType::Real | ValueType::Rational, _) => {
            read(declared, &number(text))?
        }
        _ => read(declared, text)?,
    };
    match &declared.range {
        _ if declared.allows(&clean) => Ok(clean),
        Some(range) if declared.choices.is_empty() => {
            Err(format!("it must be {}", range.describe()).into())
        }
        _ => {
            let choices = declared.choices.join(", ");
            let hint = hint(nearest(text, &declared.choices).filter(|it| it.len() > 3));
            Err(format!("it must be one of {choices}{hint}").into())
        }
    }
}

fn read(declared: &schema::Property, text: &str) -> Result<String, Fault> {
    match declared.read(text) {
        Reading::Ambiguous => Err("its comma could mark decimals or thousands".into()),
        reading => (reading.clean(text).map(str::to_owned))
            .ok_or_else(|| format!("it must be {}", declared.value_type.expected()).into()),
    }
}

/// Spreadsheets write truth values in the language of their menus.
pub(crate) fn boolean(text: &str) -> &str {
    let is_among = |words: &str| (words.split(' ')).any(|it| it.eq_ignore_ascii_case(text.trim()));
    if is_among("true y wahr vrai verdadero verdadeiro vero waar sant sand prawda") {
        "True"
    } else if is_among("false n falsch faux falso onwaar falskt falsk usann") {
        "False"
    } else {
        text
    }
}

/// A number with a typographer's minus made plain, and without the spaces that group its digits.
fn number(text: &str) -> String {
    let text = text.trim().replace('\u{2212}', "-");
    let mut groups = text.split([' ', '\u{A0}', '\u{202F}', '\'']).skip(1);
    let is_grouped = groups.all(|it| it.bytes().take_while(u8::is_ascii_digit).count() == 3);
    match is_grouped {
        true => text.replace([' ', '\u{A0}', '\u{202F}', '\''], ""),
        false => text,
    }
}

/// The number that a text stands for, if it has one meaning.
pub(crate) fn quantity(text: &str) -> Option<f64> {
    let text = number(text);
    match Real::lenient(&text) {
        Some(real) => Some(real.to_f64()),
        None => Rational::lenient(&text)?.to_f64(),
    }
}

pub(crate) fn date(text: &str, order: Option<DateOrder>) -> Result<Date, Fault> {
    let text = plain_date(text);
    let mut readings = year_last(&text, order, &[0]);
    readings.dedup();
    match (&readings[..], order) {
        ([only], _) => return Ok(only.clone()),
        ([_, _], _) => return Err(Fault::DateOrder),
        (_, Some(_)) if !year_last(&text, None, &[0]).is_empty() => {
            return Err("its day and month are not in the order that was given".into());
        }
        _ => {}
    }
    match ValueType::Date.read(&text) {
        Reading::Ambiguous => Err("its century is open; write the year in four digits".into()),
        Reading::Approximate(_) => Err("write its zone after a time, such as 19:30+02:00".into()),
        _ => (Date::lenient(&text).or_else(|| month_of_year(&text)))
            .ok_or_else(|| "it must be a date such as 1931, May 1931 or 1931-05-14 07:15".into()),
    }
}

/// A date with ordinary spaces, and with `14` for `14th`.
pub(crate) fn plain_date(text: &str) -> String {
    let words = text
        .split_whitespace()
        .filter(|it| *it != "of")
        .map(|word| {
            let bare = word.trim_end_matches(',');
            let day = ["st", "nd", "rd", "th"]
                .iter()
                .find_map(|it| bare.strip_suffix(it));
            day.filter(|day| day.parse::<u8>().is_ok()).unwrap_or(word)
        });
    words.collect::<Vec<_>>().join(" ")
}

/// `05/1931`
fn month_of_year(text: &str) -> Option<Date> {
    let (month, year) = text.split_once(['/', '-'])?;
    (year.len() == 4)
        .then(|| Date::new(year.parse().ok()?, Some(month.parse().ok()?), None, None))?
}

/// The dates that a text such as `03/04/2020 7:15` can be. Its year has four digits if the only
/// one of `centuries` is 0, and two if not.
pub(crate) fn year_last(text: &str, order: Option<DateOrder>, centuries: &[u16]) -> Vec<Date> {
    let (day, time) = text.split_at(text.find([' ', ',']).unwrap_or(text.len()));
    let [first, second, year] = day.split(['/', '.', '-']).collect::<Vec<_>>()[..] else {
        return Vec::new();
    };
    let is_part = |part: &str| part.parse::<u8>().is_ok_and(|it| it > 0);
    let digits = if centuries == [0] { 4 } else { 2 };
    let fits = is_part(first) && is_part(second) && year.len() == digits;
    let year = year.parse::<u16>().ok().filter(|_| fits);
    let orders = [
        (DateOrder::DayFirst, first, second),
        (DateOrder::MonthFirst, second, first),
    ];
    let orders = (orders.into_iter()).filter(|it| order.is_none_or(|order| order == it.0));
    let readings = orders.flat_map(|(_, day, month)| {
        (centuries.iter()).filter_map(move |century| {
            Date::lenient(&format!("{:04}-{month}-{day}{time}", century + year?))
        })
    });
    readings.collect()
}

pub(crate) fn coordinate(text: &str, axis: Axis) -> Result<GpsCoordinate, Fault> {
    let text = text.trim().replace('\u{2212}', "-");
    let has_side = text.contains(['N', 'S', 'E', 'W', '-', '+']);
    // ExifTool prints Exif's own coordinates so, with their side in another column.
    if text.contains("deg") && !has_side {
        return Err("it does not say on which side it is; add N, S, E or W".into());
    }
    // With no compass letter, a comma is a decimal one.
    let decimal = Some(text.replace(',', ".")).filter(|it| it.parse::<Real>().is_ok());
    GpsCoordinate::with_reference(&decimal.unwrap_or(text), axis, None).ok_or_else(|| match axis {
        Axis::Latitude => "a latitude is from -90 to 90, such as 54.32 or 54°19'12\"N".into(),
        Axis::Longitude => "a longitude is from -180 to 180, such as 10.13 or 10°7'48\"E".into(),
    })
}

/// A latitude and a longitude.
pub(crate) fn position(text: &str) -> Result<[GpsCoordinate; 2], Fault> {
    let text = text.trim();
    let only = |separator: &str| {
        let halves = text.split_once(separator);
        halves.filter(|(_, rest)| !rest.trim().contains(separator))
    };
    let after_side = (text.find(['N', 'S']).filter(|at| *at > 0)).map(|at| text.split_at(at + 1));
    let halves = (after_side.or_else(|| only(";")))
        .or_else(|| only(", ").or_else(|| only(" ")))
        // 54,32 may be one number.
        .or_else(|| only(",").filter(|_| text.contains('.')));
    let Some((latitude, longitude)) = halves else {
        return Err("it must be a latitude and a longitude, such as 54.32, 10.13".into());
    };
    Ok([
        coordinate(latitude, Axis::Latitude)?,
        coordinate(longitude.trim_start_matches([',', ';']), Axis::Longitude)?,
    ])
}
