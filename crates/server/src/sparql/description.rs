//! The SPARQL 1.1 Service Description.

use oxigraph::model::vocab::rdf;
use oxigraph::model::{BlankNode, Term, Triple};
use xmpgraph_rdf::vocab::xg;

use crate::dataset::{iri, rdf_format, rdf_reply};
use crate::http::{Reply, Request, Result};
use crate::site::Site;

const SD: &str = "http://www.w3.org/ns/sparql-service-description#";
const FORMATS: &str = "http://www.w3.org/ns/formats/";

const RESULT_FORMATS: &[&str] = &[
    "SPARQL_Results_JSON",
    "SPARQL_Results_XML",
    "SPARQL_Results_CSV",
    "SPARQL_Results_TSV",
    "Turtle",
    "JSON-LD",
    "RDF_XML",
    "N-Triples",
    "N-Quads",
    "TriG",
];

pub(super) fn answer(site: &Site, request: &Request) -> Result<Reply<'static>> {
    let Some(format) = rdf_format(request)? else {
        return Ok(Reply::redirect("/query").header("vary", "Accept"));
    };
    let prefixes = [("sd", SD), ("formats", FORMATS), ("xg", xg::NAMESPACE)];
    rdf_reply(request, format, &prefixes, &triples(site, request))
}

fn triples(site: &Site, request: &Request) -> Vec<Triple> {
    let (service, endpoint) = (
        iri(&request.origin, "/sparql#service"),
        iri(&request.origin, "/sparql"),
    );
    let [dataset, graph] = ["dataset", "graph"].map(BlankNode::new_unchecked);
    let mut facts: Vec<(_, Term)> = vec![
        ("endpoint", endpoint.into()),
        ("supportedLanguage", iri(SD, "SPARQL11Query").into()),
        ("extensionFunction", xg::DATE_TIME.into()),
        ("extensionFunction", xg::DISTANCE.into()),
        ("extensionFunction", xg::FOLD.into()),
        ("defaultDataset", dataset.clone().into()),
    ];
    if site.options.update_token.is_some() {
        facts.push(("supportedLanguage", iri(SD, "SPARQL11Update").into()));
    }
    if site.options.allow_service {
        facts.push(("feature", iri(SD, "BasicFederatedQuery").into()));
    }
    let formats = RESULT_FORMATS.iter();
    facts.extend(formats.map(|name| ("resultFormat", iri(FORMATS, name).into())));
    let facts = facts.into_iter();
    let facts = facts.map(|(name, object)| Triple::new(service.clone(), iri(SD, name), object));
    let mut triples = vec![Triple::new(service.clone(), rdf::TYPE, iri(SD, "Service"))];
    triples.extend(facts.chain([
        Triple::new(dataset.clone(), rdf::TYPE, iri(SD, "Dataset")),
        Triple::new(dataset, iri(SD, "defaultGraph"), graph.clone()),
        Triple::new(graph, rdf::TYPE, iri(SD, "Graph")),
    ]));
    triples
}
