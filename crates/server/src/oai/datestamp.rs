//! UTC datestamps (OAI-PMH 3.3), and seconds since 1970.

use oxsdatatypes::{DateTime, DayTimeDuration, Integer};

fn epoch() -> Option<DateTime> {
    "1970-01-01T00:00:00Z".parse().ok()
}

pub(crate) fn text(seconds: u64) -> String {
    let time =
        epoch().and_then(|it| it.checked_add_day_time_duration(DayTimeDuration::new(seconds)));
    time.map(|time| time.to_string()).unwrap_or_default()
}

/// Reads a datestamp of either granularity. A day stands for this time of it.
pub(super) fn parse(text: &str, time_of_day: &str) -> Option<i64> {
    let whole = match text.len() {
        10 => format!("{text}T{time_of_day}Z"),
        20 if text.ends_with('Z') => text.to_owned(),
        _ => return None,
    };
    // XML Schema 1.0, which the protocol's schema is written in, has no year 0.
    let time = whole.parse::<DateTime>().ok().filter(|it| it.year() > 0)?;
    let seconds = time.checked_sub(epoch()?)?.as_seconds();
    Integer::try_from(seconds).ok().map(i64::from)
}
