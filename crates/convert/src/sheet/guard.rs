//! The apostrophe that keeps a spreadsheet from running or converting a text.

use std::borrow::Cow;

use xmpgraph_xmp::schema::ValueType;
use xmpgraph_xmp::value::{Date, Real};

/// Whether a spreadsheet might take a text for a formula, a number, a date or a truth value.
fn is_at_risk(text: &str) -> bool {
    const MONTHS: &str = "jan feb mar apr may jun jul aug sep oct nov dec";
    let is_month = |word: &str| {
        let start = word.get(..3).unwrap_or_default();
        MONTHS.split(' ').any(|it| it.eq_ignore_ascii_case(start))
    };
    let mut words = text.split(|c: char| !c.is_alphabetic());
    let is_numeral = text.contains(|c: char| c.is_ascii_digit())
        && words
            .all(|it| ["", "e", "E", "T", "am", "pm", "AM", "PM"].contains(&it) || is_month(it));
    is_numeral
        || text.starts_with(['=', '+', '-', '@', '#', '＝', '＋', '－', '＠'])
        || ["true", "false"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(text))
}

/// Whether a cell is a number that a spreadsheet holds exactly, in a column of numbers.
pub(super) fn number(cell: &str, value_type: &ValueType) -> Option<f64> {
    use ValueType as Type;
    let is_numeric = matches!(value_type, Type::Integer | Type::Real | Type::Rational)
        || value_type.axis().is_some();
    let real = cell.parse::<Real>().ok().filter(|_| is_numeric)?;
    (real.as_str() == cell && cell.len() <= 15).then(|| real.to_f64())
}

/// A cell whose own first apostrophe cannot pass for a guard.
pub(super) fn escaped(cell: &str) -> Cow<'_, str> {
    match unguarded(cell) {
        Some(rest) => format!(r"\u{{27}}{rest}").into(),
        None => cell.into(),
    }
}

/// A cell for a CSV file. Dates, numbers and truth values are left for the spreadsheet to sort by.
pub(super) fn guarded<'c>(cell: &'c str, value_type: &ValueType) -> Cow<'c, str> {
    let is_typed = match value_type {
        ValueType::Date => cell.parse::<Date>().is_ok(),
        ValueType::Boolean => matches!(cell, "True" | "False"),
        // Spreadsheets leave a position such as 54.32, 10.13 alone, unless it starts with a sign.
        ValueType::Real if cell.contains(", ") => cell.starts_with(|c: char| c.is_ascii_digit()),
        _ => number(cell, value_type).is_some(),
    };
    match is_at_risk(cell) && !is_typed {
        true => format!("'{cell}").into(),
        false => escaped(cell),
    }
}

/// The text after a guard, if the cell has one. The apostrophe of `'s-Hertogenbosch` is none.
pub(super) fn unguarded(cell: &str) -> Option<&str> {
    let is_guarded = |rest: &&str| is_at_risk(rest) || rest.parse::<Date>().is_ok();
    cell.strip_prefix('\'').filter(is_guarded)
}
