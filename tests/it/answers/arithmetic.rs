//! Generated arithmetic, against the same sums in plain integers.
//!
//! The optimizer orders operands by their hashes, so the variables' names vary too.

use oxigraph::model::Term;
use proptest::prelude::*;
use xmpgraph_testkit::check;

use super::column;
use crate::support::{Sandbox, xmp};

const ONE: i128 = 10i128.pow(18);

/// The value of `a OPERATOR b` with its datatype's name, or nothing if it fails. `form` picks which
/// operands are variables, and the place of the expression.
fn compute(
    a: &str,
    operator: &str,
    b: &str,
    (name, form): &(String, u8),
) -> Option<(String, String)> {
    let left = if form & 1 == 0 {
        &format!("?{name}_a")
    } else {
        a
    };
    let right = if form & 2 == 0 {
        &format!("?b{name}")
    } else {
        b
    };
    let (sum, values) = (
        format!("{left} {operator} {right}"),
        format!("VALUES (?{name}_a ?b{name}) {{ ({a} {b}) }}"),
    );
    let query = match form >> 2 {
        0 => format!("SELECT ?R {{ {values} BIND({sum} AS ?R) }}"),
        1 => format!("SELECT (COALESCE({sum}) AS ?R) {{ {values} }}"),
        _ => format!("SELECT ?R {{ {{ SELECT (SAMPLE({sum}) AS ?R) {{ {values} }} }} }}"),
    };
    let Term::Literal(value) = column(&query).unwrap().remove(0)? else {
        panic!("{query} gives no literal");
    };
    let datatype = value.datatype().as_str().rsplit('#').next().unwrap();
    Some((value.value().to_owned(), datatype.to_owned()))
}

fn spellings() -> impl Strategy<Value = (String, u8)> {
    ("[a-z]{1,8}", 0..12u8)
}

fn typed(text: &str, datatype: &str) -> String {
    format!("\"{text}\"^^xsd:{datatype}")
}

fn days_in(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// The year, month and day that is this many days after 1 January 1890.
fn calendar(mut days: i64) -> (i64, i64, i64) {
    let (mut year, mut month) = (1890, 1);
    while days >= days_in(year, month) {
        days -= days_in(year, month);
        (year, month) = (year + month / 12, month % 12 + 1);
    }
    (year, month, days + 1)
}

/// A value of this type, at a number of seconds after the start of 1890, moved by whole months.
fn moment(datatype: &str, seconds: i64, months: i64, zone: &str) -> String {
    let ((year, month, day), time) = (calendar(seconds / 86_400), seconds % 86_400);
    let months = year * 12 + month - 1 + months;
    let (year, month) = (months / 12, months % 12 + 1);
    let date = format!("{year}-{month:02}-{:02}", day.min(days_in(year, month)));
    let time = format!("{:02}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60);
    match datatype {
        "date" => format!("{date}{zone}"),
        "time" => format!("{time}{zone}"),
        _ => format!("{date}T{time}{zone}"),
    }
}

fn duration(amount: i64, is_months: bool, is_general: bool) -> String {
    let (sign, size) = (if amount < 0 { "-" } else { "" }, amount.abs());
    let (text, datatype) = match is_months {
        true => (format!("{sign}P{size}M"), "yearMonthDuration"),
        false => (format!("{sign}PT{size}S"), "dayTimeDuration"),
    };
    typed(&text, if is_general { "duration" } else { datatype })
}

#[test]
fn a_duration_moves_a_date_or_time_from_either_side() {
    let datatypes = prop::sample::select(&["dateTime", "date", "time"][..]);
    let zones = prop::sample::select(&["", "Z", "+12:00", "-03:30"][..]);
    let lengths = (-40_000_000..40_000_000i64, any::<bool>(), any::<bool>());
    let cases = (
        datatypes,
        200_000_000..4_500_000_000i64,
        zones,
        lengths,
        0..3,
        spellings(),
    );
    check(
        300,
        cases,
        |(datatype, start, zone, (amount, is_months, is_general), order, spelling)| {
            let is_months = is_months && datatype != "time";
            let amount = if is_months { amount % 60 } else { amount };
            let start = if datatype == "date" {
                start - start % 86_400
            } else {
                start
            };
            let from = typed(&moment(datatype, start, 0, zone), datatype);
            let by = |amount| duration(amount, is_months, is_general);
            let found = match order {
                0 => compute(&from, "+", &by(amount), &spelling),
                1 => compute(&by(amount), "+", &from, &spelling),
                _ => compute(&from, "-", &by(-amount), &spelling),
            };
            let expected = match is_months {
                true => moment(datatype, start, amount, zone),
                false => moment(datatype, start + amount, 0, zone),
            };
            assert_eq!(found, Some((expected, datatype.to_owned())));
        },
    );
}

/// The decimal with these digits, of which `places` follow the point.
fn decimal(digits: i128, places: u32) -> String {
    let (sign, unit) = (if digits < 0 { "-" } else { "" }, 10i128.pow(places));
    let (whole, fraction) = (digits.abs() / unit, digits.abs() % unit);
    format!("{sign}{whole}.{fraction:0width$}", width = places as usize)
}

#[test]
fn decimals_are_computed_to_eighteen_places() {
    let digits = prop_oneof![-9..9i128, -ONE..ONE];
    let number = (digits, 1..=18u32);
    let operators = prop::sample::select(&["+", "-", "*", "/"][..]);
    check(
        400,
        (number.clone(), operators, number, spellings()),
        |((a, p), operator, (b, q), spelling)| {
            let scale = |digits: i128, places: u32| digits.checked_mul(10i128.pow(18 - places));
            let expected = match operator {
                "+" => scale(a, p).zip(scale(b, q)).map(|(a, b)| a + b),
                "-" => scale(a, p).zip(scale(b, q)).map(|(a, b)| a - b),
                "*" if p + q <= 18 => scale(a * b, p + q),
                "*" => {
                    let unit = 10i128.pow(p + q - 18);
                    Some((a * b + (a * b).signum() * unit / 2) / unit)
                }
                _ if b == 0 => None,
                // School long division, which is cut after the last place.
                _ => (0..18 + q - p)
                    .try_fold((a / b, a % b), |(quotient, rest), _| {
                        Some((
                            quotient.checked_mul(10)?.checked_add(rest * 10 / b)?,
                            rest * 10 % b,
                        ))
                    })
                    .map(|(quotient, _)| quotient),
            };
            let expected = expected.map(|it| decimal(it, 18));
            let expected = expected.map(|it| {
                (
                    it.trim_end_matches('0').trim_end_matches('.').to_owned(),
                    "decimal".to_owned(),
                )
            });
            let [a, b] = [decimal(a, p), decimal(b, q)].map(|it| typed(&it, "decimal"));
            assert_eq!(compute(&a, operator, &b, &spelling), expected);
        },
    );
}

#[test]
fn numbers_of_two_types_give_the_wider_one() {
    const TYPES: [&str; 4] = ["integer", "decimal", "float", "double"];
    let operators = prop::sample::select(&["+", "-", "*", "/"][..]);
    check(
        200,
        (
            -99..99i32,
            0..4usize,
            operators,
            0..4u32,
            0..4usize,
            spellings(),
        ),
        |(a, s, operator, power, t, spelling)| {
            // Every type holds a quotient by a power of two exactly.
            let (x, y) = (f64::from(a), f64::from(1 << power));
            let (expected, least) = match operator {
                "+" => (x + y, 0),
                "-" => (x - y, 0),
                "*" => (x * y, 0),
                _ => (x / y, 1),
            };
            let (a, b) = (
                typed(&x.to_string(), TYPES[s]),
                typed(&y.to_string(), TYPES[t]),
            );
            let (value, datatype) = compute(&a, operator, &b, &spelling).unwrap();
            assert_eq!(
                (value.parse(), &*datatype),
                (Ok(expected), TYPES[s.max(t).max(least)])
            );
        },
    );
}

/// Values of every kind, some of them equal.
const TERMS: &str = r#"1 1.0 1e0 0 "1" "" "1"@en true false <urn:a:b> "x"^^<urn:a:b> "x"^^xsd:integer
    "2020"^^xsd:gYear "2020-01-01"^^xsd:date "2020-01-01T00:00:00"^^xsd:dateTime
    "2020-01-01T00:00:00Z"^^xsd:dateTime "P0D"^^xsd:duration "P0M"^^xsd:yearMonthDuration
    "PT0S"^^xsd:dayTimeDuration"#;

#[test]
fn what_the_optimizer_reorders_does_not_depend_on_the_names() {
    for expression in [
        "?A = ?B",
        "sameTerm(?A, ?B)",
        "?A && ?B",
        "?A || ?B",
        "?A * ?B",
        "?A + ?B",
    ] {
        let answers = |a: &str, b: &str| {
            let expression = expression.replace("?A", a).replace("?B", b);
            let values = format!("VALUES {a} {{ {TERMS} }} VALUES {b} {{ {TERMS} }}");
            let pair = format!(
                "CONCAT(STR({a}), STR(COALESCE(DATATYPE({a}), '')), STR({b}), STR(COALESCE(DATATYPE({b}), '')))"
            );
            column(&format!(
                "SELECT ({expression} AS ?r) {{ {values} }} ORDER BY {pair}"
            ))
            .unwrap()
        };
        // Of two names, one has the lower hash, so one of these is swapped.
        assert_eq!(answers("?x", "?y"), answers("?y", "?x"), "{expression}");
    }
}

#[test]
fn an_empty_list_and_a_long_decimal_do_not_drop_the_row() {
    for filter in [
        "<urn:a:b> NOT IN ()",
        "0.12345678901234567895 = 0.123456789012345679",
        "0 / 0.5 = 0",
    ] {
        let rows = column(&format!("SELECT (1 AS ?x) {{ FILTER({filter}) }}")).unwrap();
        assert_eq!(rows.len(), 1, "{filter}");
    }
}

#[test]
fn a_subquery_sorts_mixed_values_as_the_outer_query_does() {
    let value = prop_oneof![
        (
            0..24u8,
            prop::sample::select(&["", "Z", "+09:00", "-11:00"][..])
        )
            .prop_map(|(hour, zone)| typed(
                &format!("2020-05-01T{hour:02}:00:00{zone}"),
                "dateTime"
            )),
        (1..3u8).prop_map(|day| typed(&format!("2020-05-0{day}"), "date")),
        (-20..20i8).prop_map(|it| it.to_string()),
        "[0-9]x".prop_map(|it| format!("'{it}'")),
    ];
    check(
        20,
        (prop::collection::vec(value, 80), 0..80),
        |(values, skipped)| {
            let rows = values
                .iter()
                .enumerate()
                .map(|(n, value)| format!("({n} {value})"));
            let rows: String = rows.collect();
            let one = format!(
                "SELECT ?n {{ VALUES (?n ?v) {{ {rows} }} }} ORDER BY DESC(?v) ?n OFFSET {skipped} LIMIT 1"
            );
            assert_eq!(
                column(&format!("SELECT ?n {{ {{ {one} }} }}")).unwrap(),
                column(&one).unwrap()
            );
        },
    );
}

#[test]
fn a_crosswalk_has_the_same_arithmetic() {
    let sandbox = Sandbox::new();
    sandbox
        .file(
            "a.xmp",
            xmp("<xmp:CreateDate>2020-12-31T23:30:00</xmp:CreateDate>"),
        )
        .file(
            "later.rq",
            "CONSTRUCT { ?a <urn:a:later> ?x, ?y ; <urn:a:ninth> ?z } WHERE { ?a xmp:CreateDate ?d
         BIND(?d + 'PT1H'^^xsd:dayTimeDuration AS ?x) BIND('PT2H'^^xsd:dayTimeDuration + ?d AS ?y)
         BIND((1 / 3) * (1 / 3) AS ?z) }",
        );
    let out = sandbox.ok(&[
        "convert",
        "a.xmp",
        "--to",
        "ntriples",
        "--crosswalk",
        "later.rq",
    ]);
    for value in [
        "2021-01-01T00:30:00",
        "2021-01-01T01:30:00",
        "0.111111111111111111",
    ] {
        assert!(out.contains(value), "{out}");
    }
}
