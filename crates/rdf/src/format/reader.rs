//! Reading RDF.

use std::borrow::Cow;

use oxrdf::{Quad, Triple};
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfParser};
use xmpgraph_xmp::xml;

use super::salvage::salvage;
use super::{Format, bounds};

/// What a document says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Document {
    /// The statements, in the document's order. Blank nodes keep their labels.
    pub quads: Vec<Quad>,
    /// The `(prefix, namespace)` pairs that it declares, sorted.
    pub prefixes: Vec<(String, String)>,
    /// The malformed IRIs and language tags of JSON-LD that were mended, as messages.
    pub repairs: Vec<String>,
    /// What JSON-LD said that is not among the quads, as messages. Other formats fail instead.
    pub losses: Vec<String>,
}

impl Document {
    /// The triples of all its graphs.
    pub fn triples(&self) -> Vec<Triple> {
        self.quads.iter().cloned().map(Triple::from).collect()
    }
}

/// A document that is not in the format it was read as.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}not valid {format}: {cause}", .position.map(|(line, column)| format!("{line}:{column}: ")).unwrap_or_default())]
pub struct ReadError {
    format: Format,
    position: Option<(u64, u64)>,
    cause: String,
}

impl ReadError {
    /// The line and column of the fault, from 1, if the parser gives them.
    pub fn position(&self) -> Option<(u64, u64)> {
        self.position
    }
}

/// Reads a document. Relative IRIs resolve against `base`. Nothing is ever fetched, so a JSON-LD
/// context must be inline.
pub fn read(bytes: &[u8], format: Format, base: Option<&str>) -> Result<Document, ReadError> {
    let bytes = &*as_utf8(bytes);
    match format {
        Format::JsonLd => bounds::check_json(bytes)
            .and_then(|()| bounds::on_json_stack(|| parse(bytes, format, base))),
        Format::RdfXml => bounds::check_entities(bytes).map(|()| parse(bytes, format, base)),
        _ => return parse(bytes, format, base),
    }
    .map_err(|cause| ReadError {
        format,
        position: None,
        cause,
    })?
}

fn parse(bytes: &[u8], format: Format, base: Option<&str>) -> Result<Document, ReadError> {
    let error = |position, cause| ReadError {
        format,
        position,
        cause,
    };
    let mut parser = parser(format);
    if let Some(base) = base {
        parser = parser
            .with_base_iri(base)
            .map_err(|cause| error(None, format!("the base {base:?} is not an IRI: {cause}")))?;
    }
    let mut parser = parser.for_slice(bytes);
    let mut document = Document::default();
    let mut prefixes = std::collections::BTreeMap::new();
    while let Some(quad) = parser.next() {
        document.quads.push(quad.map_err(|cause| {
            let start = cause.location().map(|place| place.start);
            let text = cause.to_string();
            // The Turtle parser puts the position in its message too.
            let text = match text.split_once(": ") {
                Some((place, rest)) if place.starts_with("Parser error ") => rest.to_owned(),
                _ => text,
            };
            error(start.map(|at| (at.line + 1, at.column + 1)), text)
        })?);
        // In RDF/XML and JSON-LD, the prefixes are out of scope by the end.
        if document.quads.len().is_power_of_two() {
            prefixes.extend(parser.prefixes().map(owned));
        }
    }
    prefixes.extend(parser.prefixes().map(owned));
    document.prefixes = prefixes.into_iter().collect();
    if format == Format::JsonLd {
        salvage(&mut document, bytes, base);
    }
    Ok(document)
}

fn owned((prefix, namespace): (&str, &str)) -> (String, String) {
    (prefix.to_owned(), namespace.to_owned())
}

/// The document in UTF-8, from the encoding that its byte-order mark or XML declaration shows.
/// Invalid bytes are not guessed at: they are left for the parser to refuse.
pub(super) fn as_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let decoded = xml::decode(bytes);
    if !decoded.invalid.is_empty() {
        return bytes.into();
    }
    // The RDF/XML parser refuses a declaration of any other encoding, and needs none.
    let declaration = decoded
        .text
        .strip_prefix("<?xml ")
        .and_then(|rest| rest.split_once("?>"));
    match (declaration, &decoded.text) {
        (Some((inside, rest)), _) if !inside.to_ascii_lowercase().contains("utf-8") => {
            rest.as_bytes().to_vec().into()
        }
        (_, Cow::Borrowed(text)) => text.as_bytes().into(),
        _ => decoded.text.into_owned().into_bytes().into(),
    }
}

pub(super) fn parser(format: Format) -> RdfParser {
    RdfParser::from_format(match format {
        Format::Turtle => RdfFormat::Turtle,
        Format::NTriples => RdfFormat::NTriples,
        Format::NQuads | Format::NQuadsCanonical => RdfFormat::NQuads,
        Format::TriG => RdfFormat::TriG,
        Format::RdfXml => RdfFormat::RdfXml,
        Format::JsonLd => RdfFormat::JsonLd {
            profile: JsonLdProfileSet::empty(),
        },
    })
}
