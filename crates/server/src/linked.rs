//! Linked Data: each asset at its URL, in the format that the client prefers.

use std::sync::Mutex;

use hyper::StatusCode;
use xmpgraph_store::{Asset, Destination, Format, Notice, Output, Severity, View};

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

pub(crate) fn answer<'a>(site: &'a Site, request: &'a Request) -> Result<Reply<'a>> {
    let Some(asset) = site.asset_at(request.path())? else {
        return Err(Problem::not_found(
            "there is no asset or page at this address",
        ));
    };
    let (form, offers) = (request.form()?, formats::resource());
    if let Some(part) = form.one("get")? {
        return media::answer(site, request, &asset, part);
    }
    if let Some((media_type, format)) = formats::named(&form, &offers)? {
        let name = format!("{}.{}", media::file_name(&asset), format.extension());
        let reply = Reply::new(media_type, write(site, asset, &output(format, &form)?)?);
        return Ok(reply.file_name("inline", &name).tagged(request));
    }
    let mut choices = vec![("text/html", None)];
    choices.extend(offers.iter().map(|offer| (offer.0, Some(*offer))));
    let mut reply = match negotiate(request, &choices)? {
        None => pages::asset(site, request, &asset)?,
        Some((media_type, format)) => {
            Reply::new(media_type, write(site, asset, &output(format, &form)?)?)
        }
    };
    for (_, format) in pages::DOWNLOADS {
        let (name, media_type) = (format.name(), format.media_type());
        let link = format!("<?to={name}>; rel=\"alternate\"; type=\"{media_type}\"");
        reply = reply.header("link", link);
    }
    Ok(reply.header("vary", "Accept").tagged(request))
}

fn output(format: Format, form: &Form) -> Result<Output> {
    let mut output = formats::output(format);
    output.view = match form.one("view")? {
        None | Some("flat") => None,
        Some("exact") if matches!(format, Format::Rdf(_)) => Some(View::Exact),
        Some(_) => {
            let message = "view must be flat, or exact with an RDF format";
            return Err(Problem::bad_request(message));
        }
    };
    Ok(output)
}

/// One asset as a document.
pub(crate) fn write(site: &Site, asset: Asset, output: &Output) -> Result<Vec<u8>> {
    let (mut bytes, notices) = (Vec::new(), Mutex::<Vec<Notice>>::default());
    let destination = Destination::Stream(&mut bytes);
    site.catalog
        .export_asset(asset, output, destination, &notices)?;
    let mut notices = notices.into_inner().unwrap_or_default().into_iter();
    match notices.find(|notice| notice.severity == Severity::Failure) {
        Some(failure) => Err(Problem::new(
            StatusCode::UNPROCESSABLE_ENTITY,
            failure.message,
        )),
        None => Ok(bytes),
    }
}
