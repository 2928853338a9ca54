//! Ranges of ratings and of dates, as people type them: `4`, `4..`, `..2`, `2020..2021-09`.

use oxsdatatypes::{DateTime, Duration};
use xmpgraph_xmp::value::{Date, Precision};

/// The two ends of a range. One value is both, and an open end is `None`.
fn ends<T>(
    text: &str,
    read: impl Fn(&str) -> Result<T, String>,
) -> Result<(Option<T>, Option<T>), String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let end = |text: &str| {
        Some(text.trim())
            .filter(|it| !it.is_empty())
            .map(&read)
            .transpose()
    };
    match (end(first)?, end(last)?) {
        (None, None) => Err("a range needs at least one end".to_owned()),
        ends => Ok(ends),
    }
}

const BACKWARDS: &str = "the range ends before it starts";

/// Ratings from `least` to `most`, both included. An asset with no rating has 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stars {
    pub least: Option<f64>,
    pub most: Option<f64>,
}

impl Stars {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let (least, most) = ends(text, |text| {
            let stars = match text.to_lowercase().as_str() {
                "rejected" => Some(-1.0),
                "unrated" => Some(0.0),
                number => number.parse().ok(),
            };
            (stars.filter(|stars| (-1.0..=5.0).contains(stars))).ok_or_else(|| {
                "give stars from 0 to 5, or -1 for rejected, as in 4, 4.. or 1..3".to_owned()
            })
        })?;
        match least.zip(most) {
            Some((least, most)) if least > most => Err(BACKWARDS.to_owned()),
            _ => Ok(Self { least, most }),
        }
    }

    pub fn contains(&self, stars: f64) -> bool {
        self.least.is_none_or(|least| stars >= least) && self.most.is_none_or(|most| stars <= most)
    }
}

/// Times from `from` on, and earlier than `before`. Both are spelt like `xg:created`, so they
/// compare with it as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Period {
    pub from: Option<String>,
    pub before: Option<String>,
}

impl Period {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let (first, last) = ends(text, |text| {
            span(text).ok_or_else(|| match Date::is_ambiguous(text) {
                true => {
                    format!("{text} could be two dates; write the year first, as in 2020-05-31")
                }
                false => "give a date such as 1990s, 2020, 2020-05-31 or 2020..2021-09".to_owned(),
            })
        })?;
        let from = first.map(|(start, _)| start.to_string());
        let before = last.and_then(|(_, end)| (end.year() <= 9999).then(|| end.to_string()));
        match from.as_ref().zip(before.as_ref()) {
            Some((from, before)) if from >= before => Err(BACKWARDS.to_owned()),
            _ => Ok(Self { from, before }),
        }
    }

    pub fn contains(&self, created: &str) -> bool {
        self.from.as_deref().is_none_or(|from| created >= from)
            && self.before.as_deref().is_none_or(|before| created < before)
    }
}

/// The first moment of a decade, year, month, day, minute or second, and the first one after it.
fn span(text: &str) -> Option<(DateTime, DateTime)> {
    let decade = text
        .strip_suffix('s')
        .filter(|it| it.len() == 4 && it.ends_with('0'));
    let date = Date::lenient(decade.unwrap_or(text))?;
    let length = match date.precision() {
        Precision::Year if decade.is_some() => "P10Y",
        Precision::Year => "P1Y",
        Precision::Month => "P1M",
        Precision::Day => "P1D",
        Precision::Minute => "PT1M",
        _ => "PT1S",
    };
    let [month, day] = [date.month(), date.day()].map(|part| part.unwrap_or(1));
    let [hour, minute, second] = date.time().map_or([0; 3], |time| {
        [time.hour(), time.minute(), time.second().unwrap_or(0)]
    });
    let year = date.year();
    let start = format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}");
    let start: DateTime = start.parse().ok()?;
    let end = start.checked_add_duration(length.parse::<Duration>().ok()?)?;
    Some((start, end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_holds_the_whole_of_its_last_part() {
        for (text, last, next) in [
            (
                "2020..2021-09",
                "2021-09-30T23:59:59.9999999999",
                "2021-10-01T00:00:00",
            ),
            ("1990s", "1999-12-31T23:59:59", "2000-01-01T00:00:00"),
            ("2024:02:29", "2024-02-29T23:59:59", "2024-03-01T00:00:00"),
            (
                "..2020-05-31T23:59",
                "2020-05-31T23:59:59",
                "2020-06-01T00:00:00",
            ),
        ] {
            let period = Period::parse(text).unwrap();
            assert!(period.contains(last) && !period.contains(next), "{text}");
        }
        assert!(
            Period::parse("9999")
                .unwrap()
                .contains("9999-12-31T23:59:59")
        );
    }

    #[test]
    fn a_range_that_cannot_be_meant_is_refused() {
        for text in ["..", "2021..2020", "2023-02-30", "soon", "1995s"] {
            assert!(Period::parse(text).is_err(), "{text}");
        }
        assert!(
            Period::parse("03/04/2020")
                .unwrap_err()
                .contains("two dates")
        );
        for text in ["6", "4..2", "NaN", "many", ""] {
            assert!(Stars::parse(text).is_err(), "{text}");
        }
    }
}
