//! An asset in the terms of schema.org, for its page and its IIIF manifest.

use std::collections::HashMap;
use std::sync::Arc;

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{NamedOrBlankNode, Quad, Term};
use serde_json::{Map, Value, json};
use xmpgraph_store::{Asset, Crosswalk, Format, Thesaurus};

use crate::http::{Problem, Request, Result};
use crate::linked;
use crate::site::Site;
use crate::sparql::formats;

const SCHEMA: &str = "https://schema.org/";
/// How deep the nodes nest at most. The crosswalk's deepest is an address in a place.
const DEEPEST: usize = 4;

/// What the `schema` crosswalk says of an asset, as one JSON-LD node with plain keys.
///
/// A key has one value, or an array of several in their order.
pub(crate) fn describe(
    site: &Site,
    request: &Request,
    asset: &Asset,
    thesaurus: Option<Arc<Thesaurus>>,
) -> Result<Value> {
    let asset = linked::under_url(site, request, asset.clone());
    let (iri, mut output) = (
        asset.iri.clone(),
        formats::output(Format::Rdf(xmpgraph_rdf::Format::NTriples)),
    );
    output.crosswalk = Crosswalk::built_in().find(|it| it.name() == "schema");
    output.thesaurus = thesaurus;
    let bytes = linked::write(site, asset, &output)?;
    let mut subjects = HashMap::<_, Vec<_>>::new();
    for quad in RdfParser::from_format(RdfFormat::NTriples)
        .lenient()
        .for_slice(&bytes)
    {
        let quad = quad.map_err(Problem::fault)?;
        subjects.entry(quad.subject.clone()).or_default().push(quad);
    }
    let mut node = node(&iri.clone().into(), &subjects, DEEPEST);
    node["@context"] = json!({ "@vocab": SCHEMA });
    node["@id"] = iri.as_str().into();
    Ok(node)
}

fn node(
    subject: &NamedOrBlankNode,
    subjects: &HashMap<NamedOrBlankNode, Vec<Quad>>,
    depth: usize,
) -> Value {
    let short = |iri: &str| iri.strip_prefix(SCHEMA).unwrap_or(iri).to_owned();
    let mut keys = Map::new();
    for Quad {
        predicate, object, ..
    } in subjects.get(subject).into_iter().flatten()
    {
        let is_type = *predicate == rdf::TYPE;
        let value = match object {
            Term::NamedNode(class) if is_type => short(class.as_str()).into(),
            Term::NamedNode(iri) => {
                let mut node = match depth {
                    0 => json!({}),
                    _ => node(&iri.clone().into(), subjects, depth - 1),
                };
                node["@id"] = iri.as_str().into();
                node
            }
            Term::BlankNode(blank) if depth > 0 => node(&blank.clone().into(), subjects, depth - 1),
            Term::Literal(text) => match (
                text.language(),
                text.datatype(),
                text.value().parse::<f64>(),
            ) {
                (Some(language), ..) => json!({ "@value": text.value(), "@language": language }),
                (_, xsd::DECIMAL | xsd::INTEGER, Ok(number)) => number.into(),
                _ => text.value().into(),
            },
            _ => continue,
        };
        let key = if is_type {
            "@type".to_owned()
        } else {
            short(predicate.as_str())
        };
        match keys.entry(key).or_insert(Value::Null) {
            first @ Value::Null => *first = value,
            Value::Array(all) => all.push(value),
            one => *one = json!([one.take(), value]),
        }
    }
    keys.into()
}

/// The values of a key, however many it has.
pub(crate) fn values<'a>(node: &'a Value, key: &str) -> &'a [Value] {
    match &node[key] {
        Value::Null => &[],
        Value::Array(all) => all,
        one => std::slice::from_ref(one),
    }
}
