//! The dates of Exif and IIM, which spread one moment over several fields.

use xmpgraph_xmp::value::{Date, Time, Zone};

/// Joins Exif's date and time, sub-seconds and offset. Unknown parts are blank or zero.
pub(crate) fn of_exif(text: &str, fraction: &str, offset: &str) -> Option<Date> {
    let text = text.trim();
    let date = by_position(text).or_else(|| Date::lenient(text).filter(|date| date.year() > 0))?;
    let Some(time) = date.time() else {
        return Some(date);
    };
    let fraction = Some(fraction.trim()).filter(|it| {
        !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit()) && time.second().is_some()
    });
    let zone = time.zone().or_else(|| zone(offset));
    let time = Time::new(
        time.hour(),
        time.minute(),
        time.second(),
        fraction.unwrap_or(time.fraction()),
        zone,
    );
    Date::new(date.year(), date.month(), date.day(), time)
}

/// `YYYY:MM:DD HH:MM:SS`, as far as its parts are known. A space may stand for a leading zero.
fn by_position(text: &str) -> Option<Date> {
    let is_gap = |at: usize| {
        text.as_bytes()
            .get(at)
            .is_none_or(|byte| b":-/. T".contains(byte))
    };
    if text.len() > 19 || ![4, 7, 10, 13, 16].into_iter().all(is_gap) {
        return None;
    }
    let part = |at: usize| {
        text.get(at..(at + 2).min(text.len()))?
            .trim()
            .parse::<u8>()
            .ok()
    };
    let time = part(11)
        .zip(part(14))
        .and_then(|(hour, minute)| Time::new(hour, minute, part(17), "", None));
    partial(text.get(..4)?.parse().ok()?, part(5), part(8), time)
}

/// A date whose month or day may be zero for "unknown".
fn partial(year: u16, month: Option<u8>, day: Option<u8>, time: Option<Time>) -> Option<Date> {
    let month = month.filter(|&month| month > 0);
    let day = month.and(day).filter(|&day| day > 0);
    Date::new(year, month, day, day.and(time)).filter(|_| year > 0)
}

/// Joins IIM's `CCYYMMDD` and `HHMMSS±HHMM`.
pub(crate) fn of_iim(day: &str, time: &str) -> Option<Date> {
    let (day, time) = (day.trim(), time.trim());
    let part = |text: &str, at: usize| text.get(at..at + 2)?.parse::<u8>().ok();
    let (clock, offset) = time.split_at(time.find(['+', '-', 'Z']).unwrap_or(time.len()));
    let clock = clock.replace(':', "");
    let time = part(&clock, 0)
        .zip(part(&clock, 2))
        .and_then(|(hour, minute)| Time::new(hour, minute, part(&clock, 4), "", zone(offset)));
    if day.len() <= 8 && day.bytes().all(|byte| byte.is_ascii_digit()) {
        return partial(
            day.get(..4)?.parse().ok()?,
            part(day, 4),
            part(day, 6),
            time,
        );
    }
    let date = of_exif(day, "", "")?;
    partial(
        date.year(),
        date.month(),
        date.day(),
        date.time().cloned().or(time),
    )
}

/// Exif's date and time, sub-seconds and offset, each empty if the date lacks it.
///
/// A day alone has blanks for its time, as Exif provides. Readers cope with nothing shorter.
pub(crate) fn to_exif(date: &Date) -> Option<[String; 3]> {
    let day = format!("{:04}:{:02}:{:02}", date.year(), date.month()?, date.day()?);
    let Some(time) = date.time() else {
        return Some([format!("{day}   :  :  "), String::new(), String::new()]);
    };
    Some([
        format!("{day} {}", clock(time, ":")),
        time.fraction().to_owned(),
        offset(time),
    ])
}

/// IIM's day, with zeros for what is not known, and any time.
pub(crate) fn to_iim(date: &Date) -> (String, Option<String>) {
    let day = format!(
        "{:04}{:02}{:02}",
        date.year(),
        date.month().unwrap_or(0),
        date.day().unwrap_or(0)
    );
    (
        day,
        date.time()
            .map(|time| clock(time, "") + &offset(time).replace(':', "")),
    )
}

fn clock(time: &Time, separator: &str) -> String {
    [time.hour(), time.minute(), time.second().unwrap_or(0)]
        .map(|part| format!("{part:02}"))
        .join(separator)
}

fn offset(time: &Time) -> String {
    time.zone()
        .map(|zone| Zone::Offset(zone.minutes()).to_string())
        .unwrap_or_default()
}

/// `Z`, `±HH:MM` or `±HHMM`.
fn zone(text: &str) -> Option<Zone> {
    let (sign, digits) = text.trim().split_at_checked(1)?;
    let sign = match sign {
        "Z" => return Some(Zone::Utc),
        "+" => 1,
        "-" => -1,
        _ => return None,
    };
    let (hours, minutes) = digits
        .split_once(':')
        .or_else(|| digits.split_at_checked(2))?;
    let [hours, minutes] = [hours, minutes].map(|it| it.parse::<u8>().ok().map(i16::from));
    Some(Zone::Offset(
        sign * (hours.filter(|&it| it < 24)? * 60 + minutes.filter(|&it| it < 60)?),
    ))
}
