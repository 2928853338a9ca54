//! When the assets were made, by decade, year or month.

use std::collections::BTreeMap;

use xmpgraph_store::{Condition, FilterKind};

use super::choice::{Choice, condition};
use crate::pages::count;

const MONTHS: [&str; 12] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];

/// The most bars. A longer span is shown by decade, and then without its gaps.
const MOST_BARS: u16 = 24;

/// A year and a month.
pub(super) type Month = (u16, u8);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Period {
    Decade(u16),
    Year(u16),
    Month(u16, u8),
}

/// The month of a date that starts `YYYY-MM`.
pub(super) fn month(date: &str) -> Option<Month> {
    let (year, month) = date.get(..7)?.split_once('-')?;
    let month = month.parse().ok().filter(|it| (1..=12).contains(it))?;
    Some((year.parse().ok().filter(|it| *it < 10_000)?, month))
}

impl Period {
    /// The period of a condition, unless that is a range or a day.
    fn of(condition: &Condition) -> Option<Self> {
        let text = (condition.kind() == FilterKind::Date).then(|| condition.value())?;
        let year = |text: &str| text.parse::<u16>().ok().filter(|year| *year < 10_000);
        match text.strip_suffix('s') {
            Some(decade) => year(decade).filter(|it| it % 10 == 0).map(Self::Decade),
            None if text.len() == 7 => month(text).map(|(year, month)| Self::Month(year, month)),
            None => year(text).map(Self::Year),
        }
    }

    fn parameter(self) -> String {
        match self {
            Self::Decade(year) => format!("{year:04}s"),
            Self::Year(year) => format!("{year:04}"),
            Self::Month(year, month) => format!("{year:04}-{month:02}"),
        }
    }

    fn label(self) -> String {
        match self {
            Self::Month(_, month) => MONTHS[usize::from(month - 1)].to_owned(),
            other => other.parameter(),
        }
    }

    fn name(self) -> String {
        match self {
            Self::Month(year, _) => format!("{} {year}", self.label()),
            other => other.label(),
        }
    }

    fn holds(self, (year, month): Month) -> bool {
        [
            Self::Decade(year - year % 10),
            Self::Year(year),
            Self::Month(year, month),
        ]
        .contains(&self)
    }
}

/// The name of a condition's decade, year or month.
pub(super) fn name(condition: &Condition) -> Option<String> {
    Period::of(condition).map(Period::name)
}

/// The periods to show, one step finer than the one that is chosen.
fn bars(chosen: Option<Period>, months: &BTreeMap<Month, usize>) -> Vec<(Period, usize)> {
    let (Some(&(first, _)), Some(&(last, _))) = (months.keys().next(), months.keys().last()) else {
        return Vec::new();
    };
    let periods: Vec<_> = match chosen {
        Some(Period::Month(..)) => Vec::new(),
        Some(Period::Decade(year)) => (year..year + 10).map(Period::Year).collect(),
        _ if first == last => (1..=12).map(|it| Period::Month(first, it)).collect(),
        _ if last - first < MOST_BARS => (first..=last).map(Period::Year).collect(),
        _ => (first / 10..=last / 10)
            .map(|it| Period::Decade(it * 10))
            .collect(),
    };
    let keeps_gaps = periods.len() <= MOST_BARS.into();
    let total = |period: Period| {
        let inside = months.iter().filter(|(month, _)| period.holds(**month));
        (period, inside.map(|(_, assets)| assets).sum())
    };
    let bars = periods.into_iter().map(total);
    bars.filter(|bar| keeps_gaps || bar.1 > 0).collect()
}

/// One period of the timeline.
pub(super) struct Bar {
    pub label: String,
    pub title: String,
    /// In percent of the highest.
    pub height: usize,
    /// There is none if the period has no asset.
    pub url: Option<String>,
}

pub(super) fn timeline(choice: &Choice, months: &BTreeMap<Month, usize>) -> Vec<Bar> {
    let bars = bars(
        choice.filter.conditions().iter().find_map(Period::of),
        months,
    );
    let Some(most) = bars.iter().map(|bar| bar.1).max().filter(|most| *most > 0) else {
        return Vec::new();
    };
    let bar = |(period, assets): (Period, usize)| Bar {
        label: period.label(),
        title: format!("{}: {}", period.name(), count(assets, "asset")),
        height: (assets * 100 / most).max(4),
        url: (condition(FilterKind::Date, &period.parameter()).filter(|_| assets > 0))
            .map(|during| choice.toggle(&during).url()),
    };
    bars.into_iter().map(bar).collect()
}
