//! RDF terms as the index spells them: a letter for the kind, and then the text.

use oxigraph::model::vocab::xsd;
use oxigraph::model::{BlankNodeRef, LiteralRef, NamedNodeRef, TermRef};
use xmpgraph_sparql::filter::compare;

/// The datatypes that have a letter of their own.
const DATATYPES: [(char, NamedNodeRef<'static>); 4] = [
    ('s', xsd::STRING),
    ('i', xsd::INTEGER),
    ('d', xsd::DECIMAL),
    ('t', xsd::DATE_TIME),
];

/// Appends a term's spelling. Those of one datatype sort as their texts do.
pub(super) fn encode(term: TermRef<'_>, out: &mut String) {
    let literal = match term {
        TermRef::Literal(literal) => literal,
        TermRef::NamedNode(iri) => return out.extend(["<", iri.as_str()]),
        TermRef::BlankNode(node) => return out.extend(["_", node.as_str()]),
    };
    let datatype = literal.datatype();
    let letter = DATATYPES.iter().find(|it| it.1 == datatype);
    match (literal.language(), letter) {
        (Some(tag), _) => out.extend(["@", tag, " "]),
        (None, Some((letter, _))) => out.push(*letter),
        (None, None) => out.extend(["^", datatype.as_str(), " "]),
    }
    out.push_str(literal.value());
}

pub(super) fn decode(spelling: &str) -> TermRef<'_> {
    let mut chars = spelling.chars();
    let (kind, rest) = (chars.next().unwrap_or('s'), chars.as_str());
    if let Some((_, datatype)) = DATATYPES.iter().find(|it| it.0 == kind) {
        return LiteralRef::new_typed_literal(rest, *datatype).into();
    }
    let (head, text) = rest.split_once(' ').unwrap_or((rest, ""));
    match kind {
        '<' => NamedNodeRef::new_unchecked(rest).into(),
        '@' => LiteralRef::new_language_tagged_literal_unchecked(text, head).into(),
        '^' => LiteralRef::new_typed_literal(text, NamedNodeRef::new_unchecked(head)).into(),
        _ => BlankNodeRef::new_unchecked(rest).into(),
    }
}

/// A literal's text. An IRI has none, so that no search or facet tells of one that a mask hides.
pub(super) fn text_of(term: TermRef<'_>) -> Option<&str> {
    match term {
        TermRef::Literal(literal) => Some(literal.value()),
        _ => None,
    }
}

pub(super) fn text(spelling: &str) -> Option<&str> {
    text_of(decode(spelling))
}

pub(super) fn number(spelling: &str) -> Option<f64> {
    match decode(spelling) {
        TermRef::Literal(literal) => compare::number(literal),
        _ => None,
    }
}
