//! Linked Data: each asset at its URL, in the format that the client prefers.

use std::sync::Mutex;

use hyper::StatusCode;
use oxigraph::model::Triple;
use xmpgraph_rdf::Format as Rdf;
use xmpgraph_store::{Asset, Destination, Format, Notice, Output, Severity, View};

use crate::dataset::iri;
use crate::dataset::void::{self, FOAF, VOID};
use crate::http::{Form, Problem, Reply, Request, Result, negotiate};
use crate::site::Site;
use crate::sparql::formats;
use crate::{media, pages};

/// Sends a client that has only an IRI to the asset's URL.
pub(crate) fn find(site: &Site, request: &Request) -> Result<Reply<'static>> {
    let mut form = request.form()?;
    let iri = form.one("iri")?;
    let iri = iri.ok_or_else(|| Problem::bad_request("name an asset with the parameter iri"))?;
    let path = site.asset(iri)?.and_then(|_| site.path(iri));
    let path = path.ok_or_else(|| Problem::not_found("no asset has this IRI"))?;
    form.pairs.retain(|(name, _)| name != "iri");
    Ok(Reply::redirect(&form.url(&path)))
}

pub(crate) fn answer<'a>(site: &'a Site, request: &'a Request, asset: Asset) -> Result<Reply<'a>> {
    let (form, offers) = (request.form()?, formats::resource());
    if let Some(part) = form.one("get")? {
        return media::answer(site, request, &asset, part);
    }
    if let Some((media_type, format)) = formats::named(&form, &offers)? {
        let name = format!("{}.{}", media::file_name(&asset), format.extension());
        let reply = Reply::new(media_type, document(site, request, &form, asset, format)?);
        return Ok(reply.file_name("inline", &name).tagged(request));
    }
    let mut choices = vec![("text/html", None)];
    choices.extend(offers.iter().map(|offer| (offer.0, Some(*offer))));
    let mut reply = match negotiate(request, &choices)? {
        None => pages::asset(site, request, &asset)?,
        Some((media_type, format)) => {
            Reply::new(media_type, document(site, request, &form, asset, format)?)
        }
    };
    for (_, format) in pages::DOWNLOADS {
        let (name, media_type) = (format.name(), format.media_type());
        let link = format!("<?to={name}>; rel=\"alternate\"; type=\"{media_type}\"");
        reply = reply.header("link", link);
    }
    Ok(reply.header("vary", "Accept").tagged(request))
}

/// An asset in a format, as its URL gives it.
fn document(
    site: &Site,
    request: &Request,
    form: &Form,
    asset: Asset,
    format: Format,
) -> Result<Vec<u8>> {
    let (mut output, is_rdf) = (formats::output(format), matches!(format, Format::Rdf(_)));
    output.thesaurus.clone_from(&site.options.thesaurus);
    output.view = match form.one("view")? {
        None | Some("flat") => None,
        Some("exact") if is_rdf => Some(View::Exact),
        Some(_) => {
            let message = "view must be flat, or exact with an RDF format";
            return Err(Problem::bad_request(message));
        }
    };
    // The exact view and the canonical form say only what the asset does.
    let has_ties = is_rdf && output.view.is_none() && format != Format::Rdf(Rdf::NQuadsCanonical);
    let ties = if has_ties {
        ties(site, request, form, &asset)
    } else {
        Vec::new()
    };
    write_with(site, asset, &ties, &output)
}

/// The triples that lead from the asset's URL, and from the one that was asked for, to its subject.
fn ties(site: &Site, request: &Request, form: &Form, asset: &Asset) -> Vec<Triple> {
    let path = site.path(asset.iri.as_str()).unwrap_or_default();
    let mut urls = vec![form.url(&path), path];
    urls.dedup();
    let urls = urls.into_iter().map(|path| iri(&request.origin, &path));
    let ties = urls.filter(|url| *url != asset.iri).flat_map(|url| {
        [
            Triple::new(url.clone(), iri(FOAF, "primaryTopic"), asset.iri.clone()),
            Triple::new(url, iri(VOID, "inDataset"), void::dataset(request)),
        ]
    });
    ties.collect()
}

/// The asset under its URL, if it has a `file:` IRI, which no other machine can follow.
pub(crate) fn under_url(site: &Site, request: &Request, mut asset: Asset) -> Asset {
    let own = asset.iri.as_str();
    if let Some(path) = site.path(own).filter(|_| own.starts_with("file:")) {
        asset.iri = iri(&request.origin, &path);
    }
    asset
}

/// One asset as a document.
pub(crate) fn write(site: &Site, asset: Asset, output: &Output) -> Result<Vec<u8>> {
    write_with(site, asset, &[], output)
}

fn write_with(site: &Site, asset: Asset, more: &[Triple], output: &Output) -> Result<Vec<u8>> {
    let (mut bytes, notices) = (Vec::new(), Mutex::<Vec<Notice>>::default());
    let destination = Destination::Stream(&mut bytes);
    site.catalog
        .export_asset_with(asset, more, output, destination, &notices)?;
    let mut notices = notices.into_inner().unwrap_or_default().into_iter();
    match notices.find(|notice| notice.severity == Severity::Failure) {
        Some(failure) => Err(Problem::new(
            StatusCode::UNPROCESSABLE_ENTITY,
            failure.message,
        )),
        None => Ok(bytes),
    }
}
