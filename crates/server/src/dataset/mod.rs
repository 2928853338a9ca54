//! The documents that lead a crawler or a Linked Data client to every asset.

pub(crate) mod sitemap;
pub(crate) mod vocabulary;
pub(crate) mod void;

use oxigraph::model::{GraphNameRef, NamedNode, Triple};
use xmpgraph_rdf::{Format, Writer};

use crate::http::{Form, Problem, Reply, Request, Result, negotiate};
use crate::site::Site;
use crate::sparql::formats::{self, RDF};

/// One page of the list of all assets, in the order of their IRIs.
struct Page {
    /// From 1.
    number: usize,
    /// The path of each asset's URL, and when it last changed.
    assets: Vec<(String, u64)>,
    /// How many assets there are on all pages.
    total: usize,
}

impl Page {
    /// The page that the parameter `page` names, or else the first.
    fn read(site: &Site, request: &Request, form: &Form, size: usize) -> Result<Self> {
        let missing = || Problem::not_found("there is no page with this number");
        let number = form.one("page")?.map_or(Some(1), |it| it.parse().ok());
        let number: usize = number.filter(|it| *it > 0).ok_or_else(missing)?;
        let (mut assets, mut total) = (Vec::new(), 0);
        let _turn = site.queries.enter(&request.job)?;
        site.catalog.revisions("", |item| {
            if !item.is_deleted {
                if total / size == number - 1 {
                    let path = site.path(site.shown(item.iri).as_str());
                    assets.extend(path.map(|path| (path, item.time)));
                }
                total += 1;
            }
            request.job.check().is_ok()
        })?;
        request.job.check()?;
        match number == 1 || number <= total.div_ceil(size) {
            true => Ok(Self {
                number,
                assets,
                total,
            }),
            false => Err(missing()),
        }
    }
}

/// The IRI with this start and this end, both of which are known to be fit for one.
pub(crate) fn iri(start: &str, end: &str) -> NamedNode {
    NamedNode::new_unchecked([start, end].concat())
}

/// The RDF format that `to` names or Accept prefers. It is none if the client prefers a web page.
pub(crate) fn rdf_format(request: &Request) -> Result<Option<Format>> {
    let offers: Vec<_> = RDF
        .iter()
        .map(|it| (it.media_type(), xmpgraph_store::Format::Rdf(*it)))
        .collect();
    if let Some((_, xmpgraph_store::Format::Rdf(format))) =
        formats::named(&request.form()?, &offers)?
    {
        return Ok(Some(format));
    }
    let offers = RDF.iter().map(|it| (it.media_type(), Some(*it)));
    negotiate(
        request,
        &offers.chain([("text/html", None)]).collect::<Vec<_>>(),
    )
}

/// Answers with triples.
pub(crate) fn rdf_reply(
    request: &Request,
    format: Format,
    prefixes: &[(&str, &str)],
    triples: &[Triple],
) -> Result<Reply<'static>> {
    let mut writer = Writer::new(Vec::new(), format, prefixes.iter().copied());
    writer
        .write(triples, GraphNameRef::DefaultGraph)
        .map_err(Problem::fault)?;
    let bytes = writer.finish().map_err(Problem::fault)?;
    let reply = Reply::new(format.media_type(), bytes).header("vary", "Accept");
    Ok(reply.tagged(request))
}
