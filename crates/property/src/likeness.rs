//! Telling an edit from what a spreadsheet does by itself to a cell that nobody touched.

use xmpgraph_rdf::text::nfc;
use xmpgraph_xmp::Packet;
use xmpgraph_xmp::schema::ValueType;
use xmpgraph_xmp::value::{Date, Precision, Time};

use crate::property::Kind;
use crate::said::{MONTHS, say};
use crate::typed::{self, boolean, plain_date, quantity, year_last};
use crate::{ChangeError, DateOrder, Property, Shift, Source, cell};

/// The text of a sheet's cell, and how to read it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entry<'a> {
    pub text: &'a str,
    /// Whether the sheet marks it as text, so that no spreadsheet has converted it.
    pub is_text: bool,
    /// What joins the items of a list, if another program wrote it with no escapes.
    pub separator: Option<&'a str>,
    pub order: Option<DateOrder>,
}

/// How an [`Entry`] stands to the value that a packet has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// It is that value, perhaps in another spelling.
    Same,
    /// It is what a spreadsheet makes of that value, though a person could have meant it.
    Converted,
    Different,
}

impl Entry<'_> {
    fn values(&self, property: &Property, source: Source<'_>) -> Vec<String> {
        match self.separator {
            None => property.split(self.text, source.packet),
            Some(separator) if property.is_list(source.packet) => {
                cell::split_unescaped(self.text, separator, &property.values(source))
            }
            Some(_) => {
                Vec::from_iter(Some(self.text.trim().to_owned()).filter(|it| !it.is_empty()))
            }
        }
    }

    /// Compares it with a property's value.
    pub fn likeness(&self, property: &Property, source: Source<'_>) -> Likeness {
        let (old, new) = (property.values(source), self.values(property, source));
        // A list that was joined with no escape.
        let joined = |separator| old.join(separator).trim() == self.text;
        if old.len() != new.len() && (joined("; ") || self.separator.is_some_and(joined)) {
            return Likeness::Same;
        } else if old.len() != new.len() {
            return Likeness::Different;
        }
        let pairs = old
            .iter()
            .zip(&new)
            .map(|(old, new)| self.compare(property, old, new));
        pairs.max().unwrap_or(Likeness::Same)
    }

    /// Gives a property the values in it. An empty one takes out what the cell showed.
    pub fn store(&self, property: &Property, packet: &mut Packet) -> Result<(), ChangeError> {
        property.store(
            packet,
            &self.values(property, (&*packet).into()),
            self.order,
        )
    }

    fn compare(&self, property: &Property, old: &str, new: &str) -> Likeness {
        let lines = |text: &str| nfc(text.trim()).replace("\r\n", "\n").replace('\r', "\n");
        let is_unescaped = self.separator.is_some() && lines(old) == lines(new);
        if is_unescaped || is_same_value(property, old, new, self.order) {
            return Likeness::Same;
        }
        if has_lost_characters(old, new) {
            return Likeness::Converted;
        }
        let is_date = property.value_type() == &ValueType::Date;
        if (self.is_text && (!is_date || new.parse::<Date>().is_ok())) || new.len() > 64 {
            return Likeness::Different;
        }
        let old_date = Date::lenient(old);
        let is_converted = match (&old_date, quantity(old).zip(quantity(new))) {
            (Some(old), _) if dates(new, self.order).iter().any(|it| is_shown_as(old, it)) => true,
            (_, Some((old, shown))) => is_rounded(old, shown, new),
            // 03/04/2020 in a file is not read, yet a spreadsheet reads it.
            (None, _) if is_date => {
                let old = dates(old, None);
                dates(new, None)
                    .iter()
                    .any(|new| old.iter().any(|old| is_shown_as(old, new)))
            }
            _ => matches!(boolean(old), "True" | "False") && boolean(old) == boolean(new),
        };
        // Nobody who changes a date writes it as a spreadsheet does and keeps its day.
        match (is_converted, is_date && new.parse::<Date>().is_err()) {
            (true, true) => Likeness::Same,
            (true, false) => Likeness::Converted,
            (false, _) => Likeness::Different,
        }
    }
}

/// Whether a text was saved in an encoding that has a question mark for some of its characters.
fn has_lost_characters(old: &str, new: &str) -> bool {
    // Windows also writes L for Ł.
    let is_best_fit = |(old, new): (char, char)| old == new || (old > 'ÿ' && new.is_ascii());
    new.matches('?').count() > old.matches('?').count()
        && old.chars().count() == new.chars().count()
        && old.chars().zip(new.chars()).all(is_best_fit)
}

/// Whether a typed value is one that a property has, in any spelling.
pub(crate) fn is_same_value(
    property: &Property,
    old: &str,
    new: &str,
    order: Option<DateOrder>,
) -> bool {
    /// ExifTool rounds coordinates to a hundredth of a second, which is 30 cm.
    const CLOSE: f64 = 2e-6;
    if old == new || nfc(old) == nfc(new) {
        return true;
    }
    if property.kind() == Kind::Position {
        let pairs = typed::position(old).ok().zip(typed::position(new).ok());
        return pairs.is_some_and(|(old, new)| {
            (old.iter().zip(new)).all(|(old, new)| (old.degrees() - new.degrees()).abs() < CLOSE)
        });
    }
    let declared = property
        .homes
        .first()
        .and_then(|it| it.end.declared.as_ref());
    let Some(declared) = declared.filter(|it| it.value_type != ValueType::Text) else {
        return false;
    };
    if let Some(axis) = declared.value_type.axis() {
        // Without its side, as ExifTool may print it, only the size can be compared.
        let sided = format!("{}{new}", if old.starts_with('-') { '-' } else { '+' });
        let new = typed::coordinate(new, axis).or_else(|_| typed::coordinate(&sided, axis));
        let pair = quantity(old).zip(new.ok());
        return pair.is_some_and(|(old, new)| (old - new.degrees()).abs() < CLOSE);
    }
    let clean = property
        .typed(new, order)
        .unwrap_or_else(|_| new.to_owned());
    match declared.value_type {
        ValueType::Date => {
            Date::lenient(old)
                .zip(Date::lenient(&clean))
                .is_some_and(|(old, new)| {
                    let zone =
                        |date: &Date| date.time().and_then(Time::zone).map(|it| it.minutes());
                    let has_time = |date: &Date| date.precision().min(Precision::Minute);
                    has_time(&old) == has_time(&new)
                        && zone(&old) == zone(&new)
                        && clock(&old) == clock(&new)
                })
        }
        ValueType::Integer | ValueType::Real | ValueType::Rational => {
            quantity(old).is_some_and(|old| Some(old) == quantity(&clean))
                || say(Some(declared), old).trim_end_matches(" s") == new
        }
        _ => old == clean,
    }
}

/// The day, with 1 for a part that is not given, and the seconds since its midnight.
fn clock(date: &Date) -> ((u16, u8, u8), f64) {
    let seconds = date.time().map_or(0.0, |time| {
        let fraction: f64 = format!("0.{}0", time.fraction()).parse().unwrap_or(0.0);
        let minutes = f64::from(time.hour()) * 60.0 + f64::from(time.minute());
        minutes * 60.0 + f64::from(time.second().unwrap_or(0)) + fraction
    });
    let day = (
        date.year(),
        date.month().unwrap_or(1),
        date.day().unwrap_or(1),
    );
    (day, seconds)
}

/// Whether a spreadsheet could show or save the date `old` as `new`. It fills in the first day of
/// a month, and drops a zone, the seconds or the whole time.
fn is_shown_as(old: &Date, new: &Date) -> bool {
    let ((old_day, old_time), (new_day, new_time)) = (clock(old), clock(new));
    let keeps_time = match new.precision() {
        Precision::Year => false,
        Precision::Month => old.precision() == Precision::Month,
        Precision::Day => true,
        Precision::Minute => (-30.0..60.0).contains(&(old_time - new_time)),
        Precision::Second | Precision::Fraction => (old_time - new_time).abs() < 1.0,
    };
    let zone = |date: &Date| date.time().and_then(Time::zone).map(|it| it.minutes());
    // A year alone is a number to a spreadsheet, and stays one.
    old.month().is_some()
        && old_day == new_day
        && keeps_time
        && (zone(new).is_none() || zone(new) == zone(old))
}

/// Every date that a spreadsheet could mean by a text.
fn dates(text: &str, order: Option<DateOrder>) -> Vec<Date> {
    const CENTURIES: [u16; 3] = [1800, 1900, 2000];
    let text = plain_date(text);
    let mut dates = year_last(&text, order, &[0]);
    dates.extend(year_last(&text, order, &CENTURIES));
    dates.extend(typed::date(&text, order));
    // 14-May-31 and May-31.
    let (day, time) = text.split_at(
        text.find(':')
            .and_then(|at| text[..at].rfind(' '))
            .unwrap_or(text.len()),
    );
    if let Some((start, year)) = day.rsplit_once(['-', ' '])
        && let (2, Ok(year)) = (year.len(), year.parse::<u16>())
        && MONTHS.iter().any(|month| start.contains(&month[..3]))
    {
        let written = CENTURIES.map(|century| format!("{start} {}{time}", century + year));
        dates.extend(written.iter().filter_map(|it| Date::lenient(it)));
    }
    // The number of days that a cell holds, which shows when its format is lost.
    if let Some(days) = quantity(&text).filter(|days| (61.0..3e6).contains(days)) {
        dates.extend(serial_date(days));
    }
    dates
}

fn serial_date(days: f64) -> Option<Date> {
    let start = Date::lenient(if days.fract() == 0.0 {
        "1899-12-30"
    } else {
        "1899-12-30T00:00:00"
    })?;
    let shift = format!("{:.0}d{:.0}s", days.trunc(), days.fract() * 86_400.0);
    shift.parse::<Shift>().ok()?.moved(&start)
}

/// Whether a spreadsheet could write the number `old` as `text`, whose value is `shown`. It keeps
/// about ten digits, or three with an exponent.
fn is_rounded(old: f64, shown: f64, text: &str) -> bool {
    let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
    let digits = mantissa.trim_start_matches(['-', '0', '.', ',']);
    let digits = digits.bytes().filter(u8::is_ascii_digit).count();
    let is_whole = shown.fract() == 0.0 && mantissa == text;
    // A long whole number has zeros after its fifteenth digit.
    let kept = if is_whole { 15 } else { digits.clamp(1, 15) };
    let is_long = digits >= 7 || (mantissa != text && !(1e-4..1e11).contains(&old.abs()));
    old == shown
        || (is_long && (old - shown).abs() <= old.abs() * 5.0 * 10_f64.powi(-(kept as i32)))
}
