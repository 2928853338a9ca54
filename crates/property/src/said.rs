//! Values as people say them: `f/5.6`, `1/250 s`, `Pattern`, `14 May 1931`.

use std::sync::LazyLock;

use xmpgraph_xmp::schema::{self, Registry, ValueType};
use xmpgraph_xmp::value::{Date, GpsCoordinate, Rational, Real, Zone};
use xmpgraph_xmp::{Name, ns};

use crate::names::{is_same_name, rows};

pub(crate) const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// A row of `data/values.tsv`: a pattern with `{}` for a number, or the words for codes.
#[derive(Clone, Copy)]
pub(crate) struct Wording(&'static str);

impl Wording {
    pub(crate) fn of(name: &Name) -> Option<Self> {
        static TABLE: LazyLock<foldhash::HashMap<Name, Wording>> = LazyLock::new(|| {
            let rows = rows(include_str!("../values.tsv")).flat_map(|[names, wording]| {
                let names = names.split(' ');
                names.filter_map(|it| Some((Registry::standard().expand(it)?, Wording(wording))))
            });
            rows.collect()
        });
        TABLE.get(name).copied()
    }

    fn codes(self) -> impl Iterator<Item = (&'static str, std::str::Split<'static, char>)> {
        let codes = self.0.split('|').filter_map(|it| it.split_once('='));
        codes.map(|(code, words)| (code, words.split('~')))
    }

    fn say(self, value: &str) -> Option<String> {
        if self.0.contains("{}") {
            return Some(self.0.replace("{}", value));
        }
        let (_, mut words) = self.codes().find(|(code, _)| *code == value)?;
        words.next().map(str::to_owned)
    }

    /// The code or the number that a text stands for.
    pub(crate) fn hear(self, text: &str) -> Option<&str> {
        if let Some((before, after)) = self.0.split_once("{}") {
            let is_unit = |c: char| c.is_whitespace() || before.contains(c.to_ascii_lowercase());
            let number = text.trim_start_matches(is_unit);
            return Some(number.strip_suffix(after.trim()).unwrap_or(number).trim());
        }
        let is_meant = |word: &str| match word.contains(char::is_alphabetic) {
            true => is_same_name(word, text),
            false => word == text,
        };
        (self.codes()).find_map(|(code, mut words)| words.any(is_meant).then_some(code))
    }
}

/// A value as people say it. One that is not of its type stays as it is written.
pub fn say(declared: Option<&schema::Property>, text: &str) -> String {
    let Some(declared) = declared else {
        return text.to_owned();
    };
    let reading = declared.read(text);
    let Some(clean) = reading.clean(text) else {
        return text.to_owned();
    };
    let said = match declared.value_type {
        ValueType::Date => clean.parse().ok().map(|it| date(&it)),
        ValueType::Boolean if Wording::of(&declared.name).is_none() => {
            Some(if clean == "True" { "Yes" } else { "No" }.to_owned())
        }
        ValueType::Latitude | ValueType::Longitude => {
            let coordinate = clean.parse::<GpsCoordinate>().ok();
            coordinate.map(|it| rounded(it.degrees(), 6))
        }
        ValueType::Integer | ValueType::Real => clean.parse::<Real>().ok().map(|it| it.to_string()),
        ValueType::Rational => match clean.parse().ok().and_then(Rational::to_f64) {
            Some(number) => Some(quantity(&declared.name, number)),
            // Exif's 0/0.
            None => return "Unknown".to_owned(),
        },
        _ => None,
    };
    let said = said.unwrap_or_else(|| clean.to_owned());
    let worded = Wording::of(&declared.name).and_then(|it| it.say(&said));
    worded.unwrap_or(said)
}

fn quantity(name: &Name, number: f64) -> String {
    match (name.namespace(), name.local()) {
        (ns::EXIF, "ExposureTime") => exposure(number),
        (ns::EXIF, "FNumber") => rounded(number, if number < 1.0 { 2 } else { 1 }),
        (ns::EXIF, "ExposureBiasValue") if number > 0.0 => format!("+{}", rounded(number, 2)),
        // CIPA DC-008 Annex C: these are APEX values, which are logarithms.
        (ns::EXIF, "ShutterSpeedValue") if number.abs() < 32.0 => {
            format!("{} s", exposure((-number).exp2()))
        }
        (ns::EXIF, "ApertureValue" | "MaxApertureValue") if number.abs() < 32.0 => {
            format!("f/{}", rounded((number / 2.0).exp2(), 1))
        }
        _ => rounded(number, if number.abs() < 0.1 { 6 } else { 2 }),
    }
}

fn exposure(seconds: f64) -> String {
    match seconds > 0.0 && seconds < 0.29 {
        true => format!("1/{}", rounded(seconds.recip(), 0)),
        false => rounded(seconds, 1),
    }
}

/// A number to so many decimal places, with no needless zeros.
pub(crate) fn rounded(number: f64, places: usize) -> String {
    let text = format!("{number:.places$}");
    text.parse::<Real>().map_or(text, |real| real.to_string())
}

/// A date such as `14 May 1931, 07:15 +01:00`.
pub(crate) fn date(date: &Date) -> String {
    let month = (date.month()).and_then(|month| MONTHS.get(usize::from(month) - 1));
    let mut said = String::new();
    said.extend(date.day().map(|day| format!("{day} ")));
    said.extend(month.map(|month| format!("{month} ")));
    said += &format!("{:04}", date.year());
    if let Some(time) = date.time() {
        said += &format!(", {:02}:{:02}", time.hour(), time.minute());
        said.extend(time.second().map(|second| format!(":{second:02}")));
        said.extend(time.zone().map(|zone| match zone {
            Zone::Utc => " UTC".to_owned(),
            offset => format!(" {offset}"),
        }));
    }
    said
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_said_as_photographers_say_them() {
        let registry = Registry::standard();
        for (name, text, said) in [
            ("exif:FNumber", "56/10", "f/5.6"),
            ("exif:ExposureTime", "10/2500", "1/250 s"),
            ("exif:ExposureTime", "25/10", "2.5 s"),
            ("exif:ShutterSpeedValue", "8/1", "1/256 s"),
            ("exif:ApertureValue", "5/1", "f/5.7"),
            ("exif:ExposureBiasValue", "2/3", "+0.67 EV"),
            ("exif:FocalLength", "0/0", "Unknown"),
            ("exif:MeteringMode", "5", "Pattern"),
            ("exif:MeteringMode", "77", "77"),
            ("exif:GPSLongitude", "15,20.4W", "-15.34"),
            ("xmp:Rating", "4.0", "4 stars"),
            ("xmp:CreateDate", "1931-05", "May 1931"),
            ("xmp:CreateDate", "03/04/2020", "03/04/2020"),
            (
                "xmp:CreateDate",
                "2020-05-01T07:15Z",
                "1 May 2020, 07:15 UTC",
            ),
        ] {
            let declared = registry.property(&registry.expand(name).unwrap());
            assert_eq!(say(declared, text), said);
        }
    }
}
