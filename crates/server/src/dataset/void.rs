//! The VoID description of the dataset, and the list of assets that it leads to.

use oxigraph::model::vocab::{rdf, rdfs};
use oxigraph::model::{Literal, NamedNode, Term, Triple};
use xmpgraph_rdf::Format;
use xmpgraph_rdf::vocab::xg;

use super::{Page, iri, rdf_format, rdf_reply};
use crate::http::{Form, Reply, Request, Result};
use crate::site::Site;

pub(crate) const PATH: &str = "/.well-known/void";
pub(crate) const ASSETS_PATH: &str = "/assets";
/// How many assets a page of the list has.
const PAGE_SIZE: usize = 1000;

pub(crate) const VOID: &str = "http://rdfs.org/ns/void#";
pub(crate) const FOAF: &str = "http://xmlns.com/foaf/0.1/";
const DCTERMS: &str = "http://purl.org/dc/terms/";
const HYDRA: &str = "http://www.w3.org/ns/hydra/core#";
const PREFIXES: [(&str, &str); 5] = [
    ("void", VOID),
    ("foaf", FOAF),
    ("dcterms", DCTERMS),
    ("hydra", HYDRA),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
];

/// The IRI of the dataset.
pub(crate) fn dataset(request: &Request) -> NamedNode {
    iri(&request.origin, &format!("{PATH}#dataset"))
}

fn about(subject: &NamedNode, facts: Vec<(NamedNode, Term)>) -> impl Iterator<Item = Triple> {
    facts
        .into_iter()
        .map(|(predicate, object)| Triple::new(subject.clone(), predicate, object))
}

pub(crate) fn answer(site: &Site, request: &Request) -> Result<Reply<'static>> {
    let format = rdf_format(request)?.unwrap_or(Format::Turtle);
    let first = Page::read(site, request, &Form::default(), 1)?;
    let here = |path: &str| Term::from(iri(&request.origin, path));
    let void = |local| iri(VOID, local);
    let mut facts = vec![
        (rdf::TYPE.into(), void("Dataset").into()),
        (
            iri(DCTERMS, "title"),
            Literal::from(&*site.options.title).into(),
        ),
        (iri(FOAF, "homepage"), here("/")),
        (void("entities"), Literal::from(first.total as u64).into()),
        (void("rootResource"), here(ASSETS_PATH)),
        (void("sparqlEndpoint"), here("/sparql")),
        (void("uriLookupEndpoint"), here("/asset?iri=")),
        (void("vocabulary"), iri(xg::NAMESPACE, "").into()),
        (void("vocabulary"), here("/vocab")),
    ];
    facts.extend(
        first
            .assets
            .iter()
            .map(|(path, _)| (void("exampleResource"), here(path))),
    );
    facts.extend(
        ["/iiif/", "/oai?verb=Identify", "/sitemap.xml"]
            .map(|path| (rdfs::SEE_ALSO.into(), here(path))),
    );
    let (document, dataset) = (iri(&request.origin, PATH), dataset(request));
    let own = vec![
        (rdf::TYPE.into(), void("DatasetDescription").into()),
        (iri(FOAF, "primaryTopic"), dataset.clone().into()),
    ];
    let triples: Vec<_> = about(&document, own)
        .chain(about(&dataset, facts))
        .collect();
    rdf_reply(request, format, &PREFIXES, &triples)
}

/// Answers with a page of the assets' URLs, as a Hydra collection.
pub(crate) fn assets(site: &Site, request: &Request) -> Result<Reply<'static>> {
    let Some(format) = rdf_format(request)? else {
        return Ok(Reply::redirect("/").header("vary", "Accept"));
    };
    let page = Page::read(site, request, &request.form()?, PAGE_SIZE)?;
    let (hydra, collection) = (|local| iri(HYDRA, local), iri(&request.origin, ASSETS_PATH));
    let view = |number: usize| iri(collection.as_str(), &format!("?page={number}"));
    let mut facts = vec![
        (rdf::TYPE.into(), hydra("Collection").into()),
        (iri(VOID, "inDataset"), dataset(request).into()),
        (hydra("totalItems"), Literal::from(page.total as u64).into()),
        (hydra("view"), view(page.number).into()),
    ];
    let members = page
        .assets
        .iter()
        .map(|(path, _)| iri(&request.origin, path));
    facts.extend(members.map(|url| (hydra("member"), url.into())));
    let mut paging = vec![
        (rdf::TYPE.into(), hydra("PartialCollectionView").into()),
        (hydra("first"), view(1).into()),
    ];
    if page.number * PAGE_SIZE < page.total {
        paging.push((hydra("next"), view(page.number + 1).into()));
    }
    let view = view(page.number);
    let triples: Vec<_> = about(&collection, facts)
        .chain(about(&view, paging))
        .collect();
    rdf_reply(request, format, &PREFIXES, &triples)
}
