//! The wording of a packet's departures from the registry.

use xmpgraph_xmp::schema::{Departure, Fault, Form, Property, Reading, ValueType};
use xmpgraph_xmp::{Node, Value};

use crate::quoted::Quoted;
use crate::{Finding, FindingKind};

const LANGUAGE_ALTERNATIVE: Option<&str> = Some("ISO 16684-1 8.2.2.4");

pub(crate) fn finding(path: String, departure: &Departure<'_>) -> Finding {
    let Departure { node, property, .. } = *departure;
    let declared = property.and_then(|property| property.clause.as_deref());
    let typed = property
        .and_then(|property| property.value_type.clause())
        .or(declared);
    let lang = node.lang.as_deref().unwrap_or_default();
    let mut value = node.text();
    let (kind, expected, clause) = match (&departure.fault, property) {
        (Fault::Undeclared, _) => (
            FindingKind::Undeclared,
            "is not named by any schema".to_owned(),
            None,
        ),
        (Fault::Form, Some(property)) => (
            FindingKind::WrongForm,
            instead(property.form.describe(), node),
            declared,
        ),
        (Fault::Shape, Some(property)) => (
            FindingKind::WrongForm,
            instead(property.value_type.expected(), node),
            declared,
        ),
        (Fault::UriForm, _) => (
            FindingKind::WrongForm,
            "must be written as text, not as rdf:resource".to_owned(),
            typed,
        ),
        (Fault::MixedItems, _) => (
            FindingKind::WrongForm,
            "must have items of one type".to_owned(),
            Some("ISO 16684-1 6.3.4"),
        ),
        (Fault::MissingLanguage, _) => (
            FindingKind::Language,
            "must have an xml:lang".to_owned(),
            LANGUAGE_ALTERNATIVE,
        ),
        (Fault::RepeatedLanguage, _) => (
            FindingKind::Language,
            format!(
                "must not repeat the language {} of an earlier item",
                Quoted(lang)
            ),
            LANGUAGE_ALTERNATIVE,
        ),
        (Fault::DefaultNotFirst, _) => (
            FindingKind::Language,
            "is x-default, so it must be the first item".to_owned(),
            LANGUAGE_ALTERNATIVE,
        ),
        (Fault::LanguageTag(reading), _) => {
            value = Some(lang);
            (
                FindingKind::Language,
                misspelled(&ValueType::Locale, reading).1,
                Some("ISO 16684-1 6.4"),
            )
        }
        (Fault::Text(reading), Some(property)) => {
            let (kind, expected) = misspelled(&property.value_type, reading);
            (
                kind,
                expected,
                if property.choices.is_empty() {
                    typed
                } else {
                    declared.or(typed)
                },
            )
        }
        (Fault::NotAllowed, Some(property)) => {
            let (kind, expected) = limits(property);
            (kind, expected, declared)
        }
        _ => (
            FindingKind::InvalidValue,
            "must fit its schema".to_owned(),
            declared,
        ),
    };
    let is_tag = matches!(departure.fault, Fault::LanguageTag(_));
    Finding {
        value: value.map(str::to_owned),
        clause: clause.map(str::to_owned),
        ..Finding::new(
            kind,
            if is_tag { path + "/@xml:lang" } else { path },
            expected,
        )
    }
}

/// A node's form in words.
pub(crate) fn form(node: &Node) -> &'static str {
    match node.value {
        Value::Simple(_) => "plain text",
        Value::Uri(_) => "a URI",
        Value::Struct(_) => "a structure",
        Value::Array(kind, _) => Form::from(kind).describe(),
    }
}

fn instead(expected: &str, node: &Node) -> String {
    format!("must be {expected}, not {}", form(node))
}

fn misspelled(value_type: &ValueType, reading: &Reading) -> (FindingKind, String) {
    let expected = value_type.expected();
    match reading {
        Reading::Respelled(clean) => (
            FindingKind::OtherSpelling,
            format!("must be written {}", Quoted(clean)),
        ),
        Reading::Ambiguous => (
            FindingKind::AmbiguousValue,
            format!("is ambiguous, and must be {expected}"),
        ),
        _ => (FindingKind::InvalidValue, format!("must be {expected}")),
    }
}

fn limits(property: &Property) -> (FindingKind, String) {
    let choices: Vec<_> = match property.value_type {
        ValueType::Integer | ValueType::Real => property.choices.clone(),
        _ => property
            .choices
            .iter()
            .map(|choice| Quoted(choice).to_string())
            .collect(),
    };
    let range = property.range.as_ref().map(|range| range.describe());
    match (choices.as_slice(), range) {
        ([], range) => (
            FindingKind::OutOfRange,
            format!("must be {}", range.unwrap_or_default()),
        ),
        ([only], None) => (FindingKind::NotInChoice, format!("must be {only}")),
        (_, None) => (
            FindingKind::NotInChoice,
            format!("must be one of {}", choices.join(", ")),
        ),
        (_, Some(range)) => (
            FindingKind::NotInChoice,
            format!("must be one of {}, and {range}", choices.join(", ")),
        ),
    }
}
