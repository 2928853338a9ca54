//! The order of ORDER BY.

use std::str::FromStr;

use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, Term};
use oxsdatatypes::{Boolean, Date, DateTime, Decimal, Double, TimezoneOffset};

/// A total order that agrees with SPARQL 1.1 Query 15.1 wherever that gives one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum SortKey {
    BlankNode(String),
    Iri(String),
    /// The nearest double, as bits that sort like it, and then the exact value.
    Number(i64, Option<Decimal>),
    Boolean(bool),
    /// Seconds since 1970. A date is its first moment, and a time with no zone counts as UTC.
    Moment(Decimal),
    /// The text, then its language or datatype.
    Text(String, String),
}

impl SortKey {
    /// The key of a term. An unbound value has none, and comes first.
    pub fn of(term: &Term) -> Self {
        match term {
            Term::NamedNode(iri) => Self::Iri(iri.as_str().to_owned()),
            Term::Literal(literal) => Self::typed(literal).unwrap_or_else(|| {
                let datatype = Some(literal.datatype()).filter(|it| *it != xsd::STRING);
                let kind = literal.language().or(datatype.map(|it| it.as_str()));
                Self::Text(
                    literal.value().to_owned(),
                    kind.unwrap_or_default().to_owned(),
                )
            }),
            other => Self::BlankNode(other.to_string()),
        }
    }

    /// A string that sorts as the key does, for the evaluator's own ORDER BY.
    pub(crate) fn to_text(&self) -> String {
        // With its sign bit flipped, a number sorts as its hexadecimal digits do.
        let digits = |it: &Decimal| {
            format!(
                "{:032x}",
                u128::from_be_bytes(it.to_be_bytes()) ^ (1 << 127)
            )
        };
        match self {
            Self::BlankNode(label) => format!("0{label}"),
            Self::Iri(iri) => format!("1{iri}"),
            Self::Number(bits, exact) => {
                let exact = exact.as_ref().map(digits).unwrap_or_default();
                format!("2{:016x}{exact}", bits.cast_unsigned() ^ (1 << 63))
            }
            Self::Boolean(value) => format!("3{value}"),
            Self::Moment(seconds) => format!("4{}", digits(seconds)),
            Self::Text(text, kind) => format!("5{text}\0{kind}"),
        }
    }

    fn typed(literal: &Literal) -> Option<Self> {
        let text = literal.value();
        let moment = match literal.datatype() {
            xsd::INTEGER | xsd::DECIMAL | xsd::DOUBLE | xsd::FLOAT => {
                let number = Double::from_str(text).ok()?;
                let exact = Decimal::from_str(text)
                    .ok()
                    .or_else(|| number.try_into().ok());
                // Adding zero makes -0 into 0.
                let bits = (f64::from(number) + 0.0).to_bits().cast_signed();
                return Some(Self::Number(
                    if bits < 0 { bits ^ i64::MAX } else { bits },
                    exact,
                ));
            }
            xsd::BOOLEAN => return Some(Self::Boolean(Boolean::from_str(text).ok()?.into())),
            xsd::DATE_TIME => DateTime::from_str(text).ok()?,
            xsd::DATE => Date::from_str(text).ok()?.try_into().ok()?,
            xsd::G_YEAR | xsd::G_YEAR_MONTH => {
                xmpgraph_rdf::date_time(literal)?.value().parse().ok()?
            }
            _ => return None,
        };
        let epoch = DateTime::from_str("1970-01-01T00:00:00Z").ok()?;
        let since = moment
            .adjust(Some(TimezoneOffset::UTC))?
            .checked_sub(epoch)?;
        Some(Self::Moment(since.as_seconds()))
    }
}
