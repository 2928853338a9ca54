//! Moving the capture dates, to correct a camera's clock.

use std::str::FromStr;

use oxsdatatypes::{DateTime, DayTimeDuration, YearMonthDuration};
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::value::{Date, Precision, Time};
use xmpgraph_xmp::{Node, Packet};

use crate::error::{ChangeError, quoted};
use crate::homes::rewrite;

/// The dates that a camera's clock sets. A GPS time stamp comes from satellites, so it is right.
const CAPTURE: [&str; 5] = [
    "exif:DateTimeOriginal",
    "exif:DateTimeDigitized",
    "xmp:CreateDate",
    "photoshop:DateCreated",
    "xmpDM:shotDate",
];

const DAY: i64 = 86_400;

/// The names of each unit, and its length in months and in seconds.
const UNITS: [(&str, i64, i64); 7] = [
    ("y year years", 12, 0),
    ("mo month months", 1, 0),
    ("w week weeks", 0, 7 * DAY),
    ("d day days", 0, DAY),
    ("h hour hours", 0, 3600),
    ("m min minute minutes", 0, 60),
    ("s sec second seconds", 0, 1),
];

/// A length of time to move dates by, such as `+1h30m` or `-2d`.
///
/// The units are `y`, `mo`, `w`, `d`, `h`, `m` and `s`. The sign goes for the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shift {
    months: i64,
    seconds: i64,
}

impl FromStr for Shift {
    type Err = ChangeError;

    fn from_str(text: &str) -> Result<Self, ChangeError> {
        Self::parse(text.trim()).ok_or_else(|| {
            ChangeError::new(format!(
                "{} is not a shift such as +1h30m or -2d; the units are y, mo, w, d, h, m and s",
                quoted(text)
            ))
        })
    }
}

impl Shift {
    fn parse(text: &str) -> Option<Self> {
        let sign = if text.starts_with('-') { -1 } else { 1 };
        let mut rest = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (mut months, mut seconds) = (0_i64, 0_i64);
        loop {
            let (digits, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit())?);
            let unit;
            (unit, rest) = after.split_at(after.find(char::is_numeric).unwrap_or(after.len()));
            let is_named = |names: &str| names.split(' ').any(|it| it == unit.trim());
            let (_, in_months, in_seconds) = UNITS.iter().find(|it| is_named(it.0))?;
            let count = sign * i64::from(digits.parse::<u32>().ok()?);
            months = months.checked_add(count * in_months)?;
            seconds = seconds.checked_add(count * in_seconds)?;
            if rest.is_empty() {
                return Some(Self { months, seconds });
            }
        }
    }

    /// Moves the capture dates of a packet, and tells of those that it cannot move.
    pub(crate) fn apply(self, packet: &mut Packet) -> Result<Vec<String>, ChangeError> {
        let registry = Registry::standard();
        let nodes = CAPTURE
            .iter()
            .filter_map(|it| packet.properties.named(&registry.expand(it)?));
        let texts = nodes.flat_map(Node::items).filter_map(Node::text);
        let captured: Vec<_> = texts.filter_map(Date::lenient).collect();
        let (mut remarks, mut is_in_range) = (Vec::new(), true);
        for label in CAPTURE.into_iter().chain(["dc:date"]) {
            let Some(name) = registry.expand(label) else {
                continue;
            };
            rewrite(&mut packet.properties, &[&name], &mut |text| {
                let Some(date) = Date::lenient(text).filter(|it| it.year() != 0) else {
                    if !registry.is_blank_date(&name, &Node::simple(&**text)) {
                        remarks.push(format!("{label} is {}, which is no date", quoted(text)));
                    }
                    return true;
                };
                // dc:date is for any event, so it moves only as a capture date or a copy of one.
                if label == "dc:date" && !captured.is_empty() && !captured.contains(&date) {
                    return true;
                }
                match self.beside(&date, &captured) {
                    Some(moved) if moved == date => {}
                    Some(moved) => *text = moved.to_string(),
                    None => is_in_range = false,
                }
                true
            });
        }
        match is_in_range {
            true => Ok(remarks),
            false => Err(ChangeError::new("a date would leave the years 1 to 9999")),
        }
    }

    /// Moves a date. A day alone follows a time on that day, which may pass midnight.
    fn beside(self, date: &Date, others: &[Date]) -> Option<Date> {
        let day = |it: &Date| Date::new(it.year(), it.month(), it.day(), None);
        let timed =
            (others.iter()).find(|it| it.time().is_some() && day(it).as_ref() == Some(date));
        timed.map_or_else(|| self.moved(date), |timed| day(&self.moved(timed)?))
    }

    /// Moves a date by as much of the shift as its precision can show.
    pub(crate) fn moved(self, date: &Date) -> Option<Date> {
        let whole = |amount: i64, unit: i64| amount - amount % unit;
        let (months, seconds) = match date.precision() {
            Precision::Year => (whole(self.months, 12), 0),
            Precision::Month => (self.months, 0),
            Precision::Day => (self.months, whole(self.seconds, DAY)),
            Precision::Minute => (self.months, whole(self.seconds, 60)),
            Precision::Second | Precision::Fraction => (self.months, self.seconds),
        };
        let time = date.time();
        let start = format!(
            "{:04}-{:02}-{:02}T{:02}:{:02}:{:02}",
            date.year(),
            date.month().unwrap_or(1),
            date.day().unwrap_or(1),
            time.map_or(0, Time::hour),
            time.map_or(0, Time::minute),
            time.and_then(Time::second).unwrap_or(0),
        );
        let end = (start.parse::<DateTime>().ok()?)
            .checked_add_year_month_duration(YearMonthDuration::new(months))?
            .checked_add_day_time_duration(DayTimeDuration::new(seconds))?;
        let end = end
            .to_string()
            .parse::<Date>()
            .ok()
            .filter(|it| it.year() != 0)?;
        let time = time.zip(end.time()).and_then(|(old, new)| {
            let second = old.second().and(new.second());
            Time::new(new.hour(), new.minute(), second, old.fraction(), old.zone())
        });
        let (month, day) = (date.month().and(end.month()), date.day().and(end.day()));
        Date::new(end.year(), month, day, time)
    }
}
