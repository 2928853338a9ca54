//! Dates and numbers that are compared with a constant of another type, which never matches.

use foldhash::{HashMap, HashSet};
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, Variable};
use spargebra::algebra::{Expression, Function};
use spargebra::term::TermPattern;
use xmpgraph_asset::notice::Observer;
use xmpgraph_rdf::vocab::xg;

/// What kind of values something has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Dates of any precision.
    Date,
    /// Only `xsd:dateTime`.
    DateTime,
    Number,
    Other,
}

/// A variable or a call, compared with a constant.
struct Comparison {
    subject: Expression,
    constant: Literal,
    is_equality: bool,
}

#[derive(Default)]
pub(super) struct Comparisons {
    variables: HashMap<Variable, Kind>,
    comparisons: Vec<Comparison>,
    /// The warnings about constants in triple patterns.
    warnings: Vec<String>,
}

impl Comparisons {
    /// Takes the object of a triple pattern, whose predicate has this name and this kind of values.
    pub(super) fn object(&mut self, name: impl Fn() -> String, kind: Kind, object: &TermPattern) {
        match object {
            TermPattern::Variable(variable) => self.assign(variable, kind),
            TermPattern::Literal(constant) => {
                self.warnings.extend(mismatch(name, kind, constant, true));
            }
            _ => {}
        }
    }

    pub(super) fn bind(&mut self, variable: &Variable, expression: &Expression) {
        self.assign(variable, self.kind(expression));
    }

    /// A variable that gets values of two kinds may be meant to match either.
    fn assign(&mut self, variable: &Variable, kind: Kind) {
        let known = self.variables.entry(variable.clone()).or_insert(kind);
        if *known != kind {
            *known = Kind::Other;
        }
    }

    pub(super) fn expression(&mut self, expression: &Expression) {
        use Expression as E;
        match expression {
            E::Equal(a, b) => self.compare(a, b, true),
            E::In(a, list) => list.iter().for_each(|b| self.compare(a, b, true)),
            E::Less(a, b) | E::LessOrEqual(a, b) | E::Greater(a, b) | E::GreaterOrEqual(a, b) => {
                self.compare(a, b, false);
            }
            _ => {}
        }
    }

    fn compare(&mut self, a: &Expression, b: &Expression, is_equality: bool) {
        let ((subject, Expression::Literal(constant)) | (Expression::Literal(constant), subject)) =
            (a, b)
        else {
            return;
        };
        let subject = match subject {
            Expression::Variable(_) => subject.clone(),
            // Only the function counts, and its arguments may be large.
            Expression::FunctionCall(name, _) => Expression::FunctionCall(name.clone(), Vec::new()),
            _ => return,
        };
        let constant = constant.clone();
        self.comparisons.push(Comparison {
            subject,
            constant,
            is_equality,
        });
    }

    fn kind(&self, expression: &Expression) -> Kind {
        use Function as F;
        match expression {
            Expression::Variable(it) => self.variables.get(it).copied().unwrap_or(Kind::Other),
            Expression::FunctionCall(F::Custom(name), _)
                if *name == xg::DATE_TIME || *name == xsd::DATE_TIME =>
            {
                Kind::DateTime
            }
            Expression::FunctionCall(F::Now, _) => Kind::DateTime,
            Expression::FunctionCall(F::Year | F::Month | F::Day | F::Hours | F::Minutes, _) => {
                Kind::Number
            }
            _ => Kind::Other,
        }
    }

    pub(super) fn report(&self, observer: &dyn Observer) {
        let in_expressions = self.comparisons.iter().filter_map(|it| {
            let name = || match &it.subject {
                Expression::FunctionCall(Function::Custom(_), _) => {
                    "the function's value".to_owned()
                }
                subject => subject.to_string(),
            };
            mismatch(name, self.kind(&it.subject), &it.constant, it.is_equality)
        });
        let mut seen = HashSet::default();
        let all = self.warnings.iter().cloned().chain(in_expressions);
        for message in all
            .filter(|it| seen.insert(it.clone()))
            .take(super::MOST_NAMES)
        {
            super::warn(observer, "mismatched-comparison", message);
        }
    }
}

/// The warning for a constant that no value of this kind can be compared with.
fn mismatch(
    name: impl Fn() -> String,
    kind: Kind,
    constant: &Literal,
    is_equality: bool,
) -> Option<String> {
    let text = constant.value();
    let what = match (kind, constant.datatype()) {
        (Kind::Number, xsd::STRING) if text.parse::<f64>().is_ok_and(f64::is_finite) => {
            let name = name();
            return Some(format!(
                "{name} is a number, and is compared with the plain string {constant}; leave out the quotes"
            ));
        }
        // A value that is no date stays a string, which a query may well look for.
        (Kind::Date, xsd::STRING) if is_equality && !text.starts_with(['1', '2']) => return None,
        (Kind::Date | Kind::DateTime, xsd::STRING) => format!("the plain string {constant}"),
        (Kind::Date | Kind::DateTime, xsd::INTEGER) => format!("the number {text}"),
        (Kind::DateTime, xsd::DATE | xsd::G_YEAR | xsd::G_YEAR_MONTH) => {
            format!("\"{text}\", which has no time")
        }
        _ => return None,
    };
    let start = xmpgraph_rdf::date_time(&Literal::from(text));
    let start = start.as_ref().map_or("2020-05-01T00:00:00", Literal::value);
    let (name, through) = (
        name(),
        if kind == Kind::Date {
            "xg:dateTime() of it"
        } else {
            "it"
        },
    );
    Some(format!(
        "{name} is a date, and is compared with {what}; compare {through} with \"{start}\"^^xsd:dateTime"
    ))
}
