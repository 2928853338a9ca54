//! What JSON-LD processors drop in silence: keeping it where its meaning is plain, and saying so.
//!
//! The standard passes over a node whose IRI is malformed, a value whose language is, and a key that
//! the context does not define.

use foldhash::fast::RandomState;
use indexmap::IndexSet;
use oxrdf::{BlankNode, GraphName, Literal, NamedNode, NamedOrBlankNode, Quad, Term};
use serde_json::Value;

use super::reader::parser;
use super::{Document, Format};

const KEYWORDS: [&str; 14] = [
    "@context",
    "@direction",
    "@graph",
    "@id",
    "@included",
    "@index",
    "@language",
    "@list",
    "@nest",
    "@none",
    "@reverse",
    "@set",
    "@type",
    "@value",
];

/// Completes what a strict parser made of a JSON-LD document.
pub(super) fn salvage(document: &mut Document, bytes: &[u8], base: Option<&str>) {
    let mut notes = Notes::default();
    if let Ok(json) = serde_json::from_slice(bytes) {
        notes.check_json(&json, true);
    }
    // A lenient parser gives the same quads, and those with malformed terms and undefined keys.
    if let Some(all) = lenient(bytes, base).filter(|all| all.len() > document.quads.len()) {
        let kept: Vec<_> = all.into_iter().filter_map(|it| notes.quad(it)).collect();
        if notes.has_mended {
            document.quads = kept;
        }
    }
    document.repairs = notes.repairs.into_iter().collect();
    document.losses = notes.losses.into_iter().collect();
}

/// The quads of a document, with terms that may be malformed.
fn lenient(bytes: &[u8], base: Option<&str>) -> Option<Vec<Quad>> {
    let mut parser = parser(Format::JsonLd).lenient();
    if let Some(base) = base {
        parser = parser.with_base_iri(base).ok()?;
    }
    parser.for_slice(bytes).collect::<Result<_, _>>().ok()
}

#[derive(Default)]
struct Notes {
    repairs: IndexSet<String, RandomState>,
    losses: IndexSet<String, RandomState>,
    /// Whether some quad was saved that the strict parser dropped.
    has_mended: bool,
}

impl Notes {
    fn lose(&mut self, message: String) {
        self.losses.insert(message);
    }

    /// Finds misspelt keywords, and values where only nodes can be.
    fn check_json(&mut self, json: &Value, wants_node: bool) {
        match json {
            Value::Null => {}
            Value::Array(items) => items.iter().for_each(|it| self.check_json(it, wants_node)),
            Value::Object(object) => match object.get("@value").or(object.get("@list")) {
                Some(value) if wants_node => self.lose_loose(value),
                _ => {
                    for (key, value) in object {
                        if key.starts_with('@') && !KEYWORDS.contains(&key.as_str()) {
                            self.lose(format!("the key {key:?} is left out with its values, since it is no keyword of JSON-LD"));
                        } else if key != "@context" && key != "@value" {
                            self.check_json(value, key == "@graph");
                        }
                    }
                }
            },
            value if wants_node => self.lose_loose(value),
            _ => {}
        }
    }

    fn lose_loose(&mut self, value: &Value) {
        self.lose(format!(
            "the value {value} is left out, since it belongs to no property"
        ));
    }

    fn quad(&mut self, quad: Quad) -> Option<Quad> {
        let key = quad.predicate.as_str();
        if !key.contains(':') {
            self.lose(format!(
                "the key {key:?} is left out with its values, since @context does not define it"
            ));
            return None;
        }
        let mended = self.mend(quad.clone())?;
        self.has_mended |= mended != quad;
        Some(mended)
    }

    fn mend(&mut self, quad: Quad) -> Option<Quad> {
        let subject = match quad.subject {
            NamedOrBlankNode::NamedNode(iri) => NamedOrBlankNode::from(self.iri(iri.as_str())?),
            NamedOrBlankNode::BlankNode(node) => blank(&node).into(),
        };
        let object = match quad.object {
            Term::NamedNode(iri) => Term::from(self.iri(iri.as_str())?),
            Term::BlankNode(node) => blank(&node).into(),
            Term::Literal(literal) => self.literal(&literal).into(),
        };
        let graph = match quad.graph_name {
            GraphName::NamedNode(iri) => self.iri(iri.as_str())?.into(),
            GraphName::BlankNode(node) => blank(&node).into(),
            GraphName::DefaultGraph => GraphName::DefaultGraph,
        };
        Some(Quad::new(
            subject,
            self.iri(quad.predicate.as_str())?,
            object,
            graph,
        ))
    }

    fn iri(&mut self, text: &str) -> Option<NamedNode> {
        if let Ok(iri) = NamedNode::new(text) {
            return Some(iri);
        }
        let mended = NamedNode::new(percent_encoded(text.trim())).ok();
        match &mended {
            Some(iri) => {
                _ = self
                    .repairs
                    .insert(format!("{text:?} is not an IRI; read as {iri}"))
            }
            None => self.lose(format!(
                "{text:?} is not an absolute IRI, so the statements with it are left out"
            )),
        }
        mended
    }

    fn literal(&mut self, literal: &Literal) -> Literal {
        let text = literal.value();
        let Some(tag) = literal.language() else {
            let datatype = literal.datatype();
            return match NamedNode::new(percent_encoded(datatype.as_str())) {
                Ok(datatype) => Literal::new_typed_literal(text, datatype),
                Err(_) => {
                    self.lose(format!(
                        "the datatype {:?} is left out, since it is not an IRI",
                        datatype.as_str()
                    ));
                    Literal::from(text)
                }
            };
        };
        let mended = tag.trim().replace('_', "-");
        match Literal::new_language_tagged_literal(text, &mended) {
            Ok(tagged) => {
                if mended != tag {
                    self.repairs
                        .insert(format!("{tag:?} is not a language tag; read as {mended}"));
                }
                tagged
            }
            Err(_) => {
                self.lose(format!(
                    "{tag:?} is not a language tag, so its texts are read with none"
                ));
                Literal::from(text)
            }
        }
    }
}

/// A label is only a name within its document, so one that RDF does not allow is spelled in hex.
fn blank(node: &BlankNode) -> BlankNode {
    BlankNode::new(node.as_str()).unwrap_or_else(|_| {
        let hex: String = node
            .as_str()
            .bytes()
            .map(|it| format!("{it:02x}"))
            .collect();
        BlankNode::new_unchecked(format!("label-{hex}"))
    })
}

/// The text with the ASCII characters that no IRI has, and each stray `%`, as `%XX`.
fn percent_encoded(text: &str) -> String {
    let mut encoded = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let digits = text.as_bytes().get(at + 1..at + 3);
        let is_escape = digits.is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit));
        match c <= ' ' || "\"<>[\\]^`{|}".contains(c) || c == '%' && !is_escape {
            true => encoded += &format!("%{:02X}", u32::from(c)),
            false => encoded.push(c),
        }
    }
    encoded
}
