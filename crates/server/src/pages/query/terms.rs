//! The names that the editor completes.

use std::collections::BTreeSet;
use std::sync::Arc;

use oxigraph::model::{NamedNode, Term};
use xmpgraph_rdf::vocab::{wgs, xg};
use xmpgraph_xmp::schema::Registry;

use crate::http::{Reply, Request, Result};
use crate::site::Site;

/// A property that no schema has can only be found by reading triples. This many are read.
const SAMPLE: usize = 100_000;

/// Answers with the prefixes, and the properties that the collection has, as a JSON array.
pub(crate) fn terms(site: &Site, request: &Request) -> Result<Reply<'static>> {
    let key = site.version().to_string();
    let json = match site.terms.get(&key) {
        Some(known) => known,
        None => {
            let json: Arc<str> = serde_json::Value::from_iter(names(site, request)?)
                .to_string()
                .into();
            site.terms.put(key, json.clone(), json.len());
            json
        }
    };
    Ok(Reply::new("application/json", json.to_string()).tagged(request))
}

fn names(site: &Site, request: &Request) -> Result<BTreeSet<String>> {
    let (prefixes, known) =
        (site.catalog).with_registry(|it| (xmpgraph_rdf::prefixes(it), predicates(it)));
    let known = Vec::from_iter(known.iter().map(NamedNode::to_string)).join(" ");
    let _turn = site.queries.enter(&request.job)?;
    let mut names = BTreeSet::from_iter(prefixes.iter().map(|(prefix, _)| format!("{prefix}:")));
    names.extend(
        [
            "xg:Asset",
            "xg:matches",
            "xg:distance",
            "xg:dateTime",
            "xg:fold",
        ]
        .map(str::to_owned),
    );
    for query in [
        format!("SELECT ?p {{ VALUES ?p {{ {known} }} FILTER EXISTS {{ ?s ?p ?o }} }}"),
        format!("SELECT DISTINCT ?p {{ SELECT ?p {{ ?s ?p ?o }} LIMIT {SAMPLE} }}"),
    ] {
        for term in site.rows(&query, &request.job)?.into_iter().flatten() {
            if let Some(Term::NamedNode(iri)) = term {
                names.insert(prefixed(iri.as_str(), &prefixes).unwrap_or_else(|| iri.to_string()));
            }
        }
    }
    Ok(names)
}

/// The predicates of the registry's properties and fields, and the derived terms.
fn predicates(registry: &Registry) -> BTreeSet<NamedNode> {
    let fields = registry.structures().flat_map(|it| registry.fields(it));
    let own = xg::terms().chain([wgs::LAT, wgs::LONG]);
    (registry.properties().chain(fields))
        .map(|it| xmpgraph_rdf::predicate(&it.name))
        .chain(own.map(Into::into))
        .collect()
}

/// An IRI under the first of these prefixes that fits.
pub(super) fn prefixed(iri: &str, prefixes: &[(String, String)]) -> Option<String> {
    prefixes.iter().find_map(|(prefix, namespace)| {
        let local = iri.strip_prefix(namespace)?;
        xmpgraph_xmp::xml::is_ncname(local).then(|| format!("{prefix}:{local}"))
    })
}
