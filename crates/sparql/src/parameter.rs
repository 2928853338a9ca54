//! A query's parameters, and their values as RDF terms.

use std::str::FromStr;

use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, NamedNode, Term};
use oxsdatatypes::{DateTime, Decimal};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::{Refusal, RefusalKind};
use xmpgraph_rdf::text;

/// A variable that a query wants a value for.
///
/// A comment of the query declares it. Running the query fails unless it has a value or a default.
///
/// ```
/// use xmpgraph_sparql::{ParameterKind, Query};
///
/// let text = "# param least number=3 The lowest rating\nASK { ?a xmp:Rating ?r FILTER(?r >= ?least) }";
/// let least = &Query::new(text).parameters()[0];
/// assert_eq!((least.kind, least.default.as_deref()), (ParameterKind::Number, Some("3")));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// The variable's name.
    pub name: String,
    /// How a value is read.
    pub kind: ParameterKind,
    /// The value to use if none is given.
    pub default: Option<String>,
    /// What it means.
    pub description: String,
}

/// How the value of a [`Parameter`] is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParameterKind {
    /// `text`: a plain string.
    Text,
    /// `path`: a plain string that is an absolute path, like `xg:path`.
    Path,
    /// `number`: an integer or a decimal.
    Number,
    /// `start`: a year, month, day or time, as its first moment.
    Start,
    /// `end`: a year, month, day or time, as its last moment.
    End,
    /// `iri`: an absolute IRI.
    Iri,
}

impl Parameter {
    pub(crate) fn parse(line: &str) -> Option<Self> {
        let mut words = line.strip_prefix("# param ")?.split_whitespace();
        let (name, kind) = (words.next()?.to_owned(), words.next()?);
        let (kind, default) = kind
            .split_once('=')
            .map_or((kind, None), |(k, v)| (k, Some(v.to_owned())));
        let kind = match kind {
            "text" => ParameterKind::Text,
            "path" => ParameterKind::Path,
            "number" => ParameterKind::Number,
            "start" => ParameterKind::Start,
            "end" => ParameterKind::End,
            "iri" => ParameterKind::Iri,
            _ => return None,
        };
        Some(Self {
            name,
            kind,
            default,
            description: words.collect::<Vec<_>>().join(" "),
        })
    }

    fn term(&self, value: &str) -> Result<Term> {
        const DATE: &str = "a date such as 2020, 2020-05 or 2020-05-01";
        let (term, wanted) = match self.kind {
            ParameterKind::Text | ParameterKind::Path => return Ok(Literal::from(value).into()),
            ParameterKind::Number => (number(value.trim()), "a number"),
            ParameterKind::Start => (moment(value.trim(), &["0000-01-01T00:00:00"]), DATE),
            ParameterKind::End => {
                let ends = [31, 30, 29, 28].map(|day| format!("0000-12-{day}T23:59:59.999999999"));
                (moment(value.trim(), &ends), DATE)
            }
            ParameterKind::Iri => (
                NamedNode::new(value).ok().map(Term::from),
                "an absolute IRI",
            ),
        };
        term.ok_or_else(|| {
            Error::refused(format!(
                "parameter {}: {value:?} is not {wanted}",
                self.name
            ))
        })
    }
}

fn number(text: &str) -> Option<Term> {
    match text.parse::<i64>() {
        Ok(integer) => Some(Literal::from(integer).into()),
        Err(_) => Some(Literal::from(Decimal::from_str(text).ok()?).into()),
    }
}

/// Completes a date with the rest of the first template that gives a real time.
fn moment(text: &str, templates: &[impl AsRef<str>]) -> Option<Term> {
    if ![4, 7, 10, 16, 19].contains(&text.len()) {
        return None;
    }
    templates.iter().find_map(|template| {
        let whole = format!("{text}{}", template.as_ref().get(text.len()..)?);
        DateTime::from_str(&whole).ok()?;
        Some(Literal::new_typed_literal(whole, xsd::DATE_TIME).into())
    })
}

/// A value whose kind is not declared.
fn guess(value: &str) -> Term {
    let term = Term::from_str(value)
        .ok()
        .filter(|term| !term.is_blank_node());
    term.unwrap_or_else(|| Literal::from(value).into())
}

/// The term for each parameter and each argument. A later argument wins.
pub(crate) fn terms(
    declared: &[Parameter],
    arguments: &[(String, String)],
) -> Result<Vec<(String, Term)>> {
    let mut terms = Vec::new();
    for parameter in declared {
        let given = arguments
            .iter()
            .rfind(|(name, _)| *name == parameter.name)
            .map(|it| &it.1);
        let Some(value) = given.or(parameter.default.as_ref()) else {
            let (name, description) = (parameter.name.clone(), parameter.description.clone());
            let problem = format!("the query needs a value for ?{name}: {description}");
            let kind = RefusalKind::MissingParameter { name, description };
            return Err(Refusal::new(kind, problem).into());
        };
        terms.push((parameter.name.clone(), parameter.term(value)?));
    }
    for (name, value) in arguments.iter().rev() {
        if terms.iter().all(|(bound, _)| bound != name) {
            terms.push((name.clone(), guess(value)));
        }
    }
    Ok(terms)
}

/// Adds the variables that comments declare as `# let NAME = FUNCTION(PARAMETER)`.
///
/// SPARQL can neither normalize text nor fold it. Done here, it works with any store.
pub(crate) fn add_other_forms(terms: &mut Vec<(String, Term)>, query: &str) {
    for line in query.lines() {
        let other_form = || {
            let (name, call) = line.strip_prefix("# let ")?.split_once('=')?;
            let (function, parameter) = call.trim().strip_suffix(')')?.split_once('(')?;
            let (_, Term::Literal(value)) = terms.iter().find(|it| it.0 == parameter.trim())?
            else {
                return None;
            };
            let form = match function {
                "nfc" => text::nfc(value.value()).into_owned(),
                "nfd" => text::nfd(value.value()),
                "pattern" => text::pattern(value.value()),
                _ => return None,
            };
            Some((name.trim().to_owned(), Literal::from(form).into()))
        };
        terms.extend(other_form());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_ends_on_its_last_day() {
        let until = Parameter::parse("# param until end The last day").unwrap();
        let end = |text| {
            until
                .term(text)
                .map(|term| term.to_string()[1..20].to_owned())
                .ok()
        };
        assert_eq!(end("2024-02").as_deref(), Some("2024-02-29T23:59:59"));
        assert_eq!(end("2023").as_deref(), Some("2023-12-31T23:59:59"));
        assert_eq!(end("2023-02-30"), None);
    }
}
