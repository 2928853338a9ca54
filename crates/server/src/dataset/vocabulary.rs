//! The `xg:` terms, for programs and for people.

use askama::Template;
use oxigraph::model::vocab::{rdf, rdfs};
use oxigraph::model::{Literal, NamedOrBlankNode, Term, Triple};
use xmpgraph_rdf::vocab::xg;
use xmpgraph_xmp::schema::Registry;

use super::{iri, rdf_format, rdf_reply};
use crate::http::{Reply, Request, Result};
use crate::pages::{self, Frame};
use crate::site::Site;

const TITLE: &str = "The xg: vocabulary";

pub(crate) fn answer(site: &Site, request: &Request) -> Result<Reply<'static>> {
    let mut triples = xmpgraph_rdf::vocabulary(&Registry::empty());
    let comments = triples.iter().filter(|it| it.predicate == rdfs::COMMENT);
    let terms = comments.filter_map(|it| match (&it.subject, &it.object) {
        (NamedOrBlankNode::NamedNode(term), Term::Literal(comment)) => {
            Some((term.as_str().strip_prefix(xg::NAMESPACE)?, comment.value()))
        }
        _ => None,
    });
    let Some(format) = rdf_format(request)? else {
        let (frame, terms) = (Frame::new(site, TITLE, ""), terms.collect());
        return Ok(pages::render(site, &Page { frame, terms })?
            .header("vary", "Accept")
            .tagged(request));
    };
    // The terms' own IRIs are URNs, which cannot be fetched.
    let document = iri(&request.origin, "/vocab");
    let defined = terms.map(|(name, _)| {
        Triple::new(
            iri(xg::NAMESPACE, name),
            rdfs::IS_DEFINED_BY,
            document.clone(),
        )
    });
    let defined: Vec<_> = defined.collect();
    triples.extend(defined);
    triples.push(Triple::new(
        document.clone(),
        rdf::TYPE,
        iri("http://www.w3.org/2002/07/owl#", "Ontology"),
    ));
    triples.push(Triple::new(document, rdfs::LABEL, Literal::from(TITLE)));
    let prefixes = xmpgraph_rdf::prefixes(&Registry::empty());
    let prefixes: Vec<_> = prefixes
        .iter()
        .map(|(prefix, namespace)| (&**prefix, &**namespace))
        .collect();
    rdf_reply(request, format, &prefixes, &triples)
}

#[derive(Template)]
#[template(path = "vocabulary.html")]
struct Page<'a> {
    frame: Frame<'a>,
    /// Each term's local name and meaning.
    terms: Vec<(&'a str, &'a str)>,
}
