//! SPARQL's `+`, `*` and `/`, for the operands that Oxigraph has no answer for.
//!
//! A decimal has 18 places. Oxigraph fails a product that needs more, and some quotients by a
//! fraction, `0 / 0.5` among them. It adds a duration to a date only if the date comes first.

use oxigraph::model::Term;
use oxsdatatypes::{Decimal, Double, Duration, Float, Integer};
use spareval::ExpressionTerm as Value;

const PLACES: usize = 18;
/// The integer that holds the decimal 1.
const ONE: u128 = 10u128.pow(PLACES as u32);

/// Two numbers, promoted to the same type (XPath 2.0 B.1).
enum Numbers {
    Integers(Integer, Integer),
    Decimals(Decimal, Decimal),
    Floats(Float, Float),
    Doubles(Double, Double),
}

impl Numbers {
    fn of(a: &Value, b: &Value) -> Option<Self> {
        let decimal = |value: &Value| match value {
            Value::IntegerLiteral(it) => Some(Decimal::from(*it)),
            Value::DecimalLiteral(it) => Some(*it),
            _ => None,
        };
        let float = |value: &Value| match value {
            Value::FloatLiteral(it) => Some(*it),
            Value::IntegerLiteral(it) => Some(Float::from(*it)),
            _ => decimal(value).map(Float::from),
        };
        let double = |value: &Value| match value {
            Value::DoubleLiteral(it) => Some(*it),
            Value::FloatLiteral(it) => Some(Double::from(*it)),
            Value::IntegerLiteral(it) => Some(Double::from(*it)),
            _ => decimal(value).map(Double::from),
        };
        Some(match (a, b) {
            (Value::IntegerLiteral(a), Value::IntegerLiteral(b)) => Self::Integers(*a, *b),
            (Value::DoubleLiteral(_), _) | (_, Value::DoubleLiteral(_)) => {
                Self::Doubles(double(a)?, double(b)?)
            }
            (Value::FloatLiteral(_), _) | (_, Value::FloatLiteral(_)) => {
                Self::Floats(float(a)?, float(b)?)
            }
            _ => Self::Decimals(decimal(a)?, decimal(b)?),
        })
    }
}

fn operands(arguments: &[Term]) -> Option<(Value, Value)> {
    let [a, b] = arguments else { return None };
    Some((a.clone().into(), b.clone().into()))
}

/// The sum of two numbers, or of a duration and a date, time or duration in either order.
pub(crate) fn add(arguments: &[Term]) -> Option<Term> {
    let (a, b) = operands(arguments)?;
    let sum = match Numbers::of(&a, &b) {
        Some(Numbers::Integers(a, b)) => Value::IntegerLiteral(a.checked_add(b)?),
        Some(Numbers::Decimals(a, b)) => Value::DecimalLiteral(a.checked_add(b)?),
        Some(Numbers::Floats(a, b)) => Value::FloatLiteral(a + b),
        Some(Numbers::Doubles(a, b)) => Value::DoubleLiteral(a + b),
        None => add_duration(&a, &b).or_else(|| add_duration(&b, &a))?,
    };
    Some(sum.into())
}

fn add_duration(start: &Value, length: &Value) -> Option<Value> {
    let duration = |value: &Value| match value {
        Value::DurationLiteral(it) => Some(*it),
        Value::YearMonthDurationLiteral(it) => Some(Duration::from(*it)),
        Value::DayTimeDurationLiteral(it) => Some(Duration::from(*it)),
        _ => None,
    };
    let by = duration(length)?;
    Some(match (start, length) {
        (Value::DateTimeLiteral(it), _) => Value::DateTimeLiteral(it.checked_add_duration(by)?),
        (Value::DateLiteral(it), _) => Value::DateLiteral(it.checked_add_duration(by)?),
        (Value::TimeLiteral(_), Value::YearMonthDurationLiteral(_)) => return None,
        (Value::TimeLiteral(it), _) => Value::TimeLiteral(it.checked_add_duration(by)?),
        (Value::YearMonthDurationLiteral(a), Value::YearMonthDurationLiteral(b)) => {
            Value::YearMonthDurationLiteral(a.checked_add(*b)?)
        }
        (Value::DayTimeDurationLiteral(a), Value::DayTimeDurationLiteral(b)) => {
            Value::DayTimeDurationLiteral(a.checked_add(*b)?)
        }
        _ => Value::DurationLiteral(duration(start)?.checked_add(by)?),
    })
}

/// The product of two numbers. That of decimals is rounded to the nearest, a half away from zero.
pub(crate) fn multiply(arguments: &[Term]) -> Option<Term> {
    let (a, b) = operands(arguments)?;
    let product = match Numbers::of(&a, &b)? {
        Numbers::Integers(a, b) => Value::IntegerLiteral(a.checked_mul(b)?),
        Numbers::Decimals(a, b) => Value::DecimalLiteral(signed(a, b, product)?),
        Numbers::Floats(a, b) => Value::FloatLiteral(a * b),
        Numbers::Doubles(a, b) => Value::DoubleLiteral(a * b),
    };
    Some(product.into())
}

/// The quotient of two numbers. That of integers or decimals is cut toward zero, as Oxigraph's is.
pub(crate) fn divide(arguments: &[Term]) -> Option<Term> {
    let (a, b) = operands(arguments)?;
    let quotient = match Numbers::of(&a, &b)? {
        Numbers::Integers(a, b) => Value::DecimalLiteral(signed(a.into(), b.into(), quotient)?),
        Numbers::Decimals(a, b) => Value::DecimalLiteral(signed(a, b, quotient)?),
        Numbers::Floats(a, b) => Value::FloatLiteral(a / b),
        Numbers::Doubles(a, b) => Value::DoubleLiteral(a / b),
    };
    Some(quotient.into())
}

/// Applies an operation to the magnitudes, in units of the last place, and restores the sign.
fn signed(a: Decimal, b: Decimal, operation: fn(u128, u128) -> Option<u128>) -> Option<Decimal> {
    let [a, b] = [a, b].map(|it| i128::from_be_bytes(it.to_be_bytes()));
    let size = i128::try_from(operation(a.unsigned_abs(), b.unsigned_abs())?).ok()?;
    let result = if (a < 0) == (b < 0) { size } else { -size };
    Some(Decimal::from_be_bytes(result.to_be_bytes()))
}

/// Whole parts and fractions are multiplied apart, so that no step needs more than 128 bits.
fn product(a: u128, b: u128) -> Option<u128> {
    let (a_whole, a_fraction) = (a / ONE, a % ONE);
    let (b_whole, b_fraction) = (b / ONE, b % ONE);
    a_whole
        .checked_mul(b)?
        .checked_add(a_fraction * b_whole)?
        .checked_add((a_fraction * b_fraction + ONE / 2) / ONE)
}

/// Long division, one place at a time.
fn quotient(a: u128, b: u128) -> Option<u128> {
    if let Some(scaled) = a.checked_mul(ONE) {
        return scaled.checked_div(b);
    }
    let (mut quotient, mut rest) = (a.checked_div(b)?, a % b);
    for _ in 0..PLACES {
        // Ten times the rest may not fit, but the sum of two numbers below `b` does.
        let (mut digit, mut next) = (0, 0);
        for _ in 0..10 {
            next += rest;
            if next >= b {
                (digit, next) = (digit + 1, next - b);
            }
        }
        (quotient, rest) = (quotient.checked_mul(10)?.checked_add(digit)?, next);
    }
    Some(quotient)
}

/// The nearest decimal to one that is written with too many places.
pub(crate) fn round_places(text: &str) -> Option<Decimal> {
    let (kept, extra) = text.split_at_checked(text.find('.')? + 1 + PLACES)?;
    let step = match *extra.as_bytes().first()? {
        _ if !extra.bytes().all(|it| it.is_ascii_digit()) => return None,
        ..b'5' => 0,
        _ if kept.starts_with('-') => -1,
        _ => 1,
    };
    let step = Decimal::new(step, PLACES as u32).ok()?;
    kept.parse::<Decimal>().ok()?.checked_add(step)
}
