//! The formats that are served, and their media types.

use xmpgraph_dc::Format as Dc;
use xmpgraph_rdf::Format as Rdf;
use xmpgraph_store::{Format, Output, QueryForm, RowFormat};

use crate::http::{Form, Problem, Request, Result, negotiate};

pub(crate) type Offer = (&'static str, Format);

const ROWS: &[RowFormat] = &[
    RowFormat::Json,
    RowFormat::Xml,
    RowFormat::Csv,
    RowFormat::Tsv,
];

/// The RDF syntaxes, best first.
pub(crate) const RDF: &[Rdf] = &[
    Rdf::Turtle,
    Rdf::JsonLd,
    Rdf::RdfXml,
    Rdf::NTriples,
    Rdf::NQuads,
    Rdf::TriG,
];

/// How the server writes a format.
pub(crate) fn output(format: Format) -> Output {
    let mut output = Output::from(format);
    output.detailed_errors = true;
    output
}

fn offer(format: Format) -> Offer {
    (format.media_type(), format)
}

/// The formats for an asset or a graph, best first. Of those that share a media type, only the
/// first can be negotiated.
pub(crate) fn resource() -> Vec<Offer> {
    let rdf = RDF.iter().map(|it| Format::Rdf(*it));
    let dc = Dc::ALL.iter().map(|it| Format::Dc(*it));
    let rest = [Format::XmpCanonical, Format::Rdf(Rdf::NQuadsCanonical)];
    let all = rdf.chain([Format::Xmp]).chain(dc).chain(rest);
    let aliases = [
        ("application/dc+xml", Format::Dc(Dc::DcXml)),
        ("application/json", Format::Rdf(Rdf::JsonLd)),
        ("application/x-turtle", Format::Rdf(Rdf::Turtle)),
    ];
    all.map(offer).chain(aliases).collect()
}

/// The formats for a query's results, best first.
pub(crate) fn offers(kind: QueryForm) -> Vec<Offer> {
    let mut offers = Vec::new();
    if kind != QueryForm::Graph {
        offers.extend(ROWS.iter().map(|it| offer(Format::Rows(*it))));
        offers.push(("application/json", Format::Rows(RowFormat::Json)));
        offers.push(("application/xml", Format::Rows(RowFormat::Xml)));
        offers.push(offer(Format::Rows(RowFormat::Table)));
    }
    // Rows can stand for the assets in them.
    if kind != QueryForm::Boolean {
        offers.extend(resource());
    }
    offers
}

/// The format that the parameter `to` names, if there is one.
pub(crate) fn named(form: &Form, offers: &[Offer]) -> Result<Option<Offer>> {
    let Some(name) = form.one("to")? else {
        return Ok(None);
    };
    let found = offers.iter().find(|(_, format)| format.name() == name);
    found.copied().map(Some).ok_or_else(|| {
        let mut names: Vec<_> = offers.iter().map(|(_, format)| format.name()).collect();
        names.sort_unstable();
        names.dedup();
        let names = names.join(", ");
        Problem::bad_request(format!(
            "to={name} is not a format here; use one of {names}"
        ))
    })
}

/// The format that `to` names, or else the one that Accept prefers.
pub(super) fn choose(request: &Request, form: &Form, offers: &[Offer]) -> Result<Offer> {
    if let Some(offer) = named(form, offers)? {
        return Ok(offer);
    }
    let choices = offers.iter().map(|offer| (offer.0, *offer));
    // A browser's second choice is application/xml, which would give it Dublin Core unasked.
    let for_browsers = offers.first().map(|offer| ("text/html", *offer));
    negotiate(request, &choices.chain(for_browsers).collect::<Vec<_>>())
}
