//! The previous and the next asset, in the view that the visitor came from.

use hyper::header;
use xmpgraph_store::Asset;

use crate::http::{Form, Request, Result};
use crate::pages::browse::Choice;
use crate::pages::count;
use crate::site::Site;

pub(super) struct Steps {
    pub back: String,
    /// What the link back says.
    pub view: String,
    pub previous: Option<String>,
    pub next: Option<String>,
}

impl Steps {
    /// The caller has its turn.
    pub(super) fn of(site: &Site, request: &Request, asset: &Asset) -> Result<Self> {
        // A grid links to each asset's own URL, so the first step knows its view from the Referer.
        let referer = request
            .header(header::REFERER)
            .strip_prefix(&request.origin);
        let form = match referer.and_then(|it| it.strip_prefix("/?")) {
            Some(view) if request.uri.query().is_none() => Form {
                pairs: form_urlencoded::parse(view.as_bytes())
                    .into_owned()
                    .collect(),
            },
            _ => request.form()?,
        };
        let choice = site
            .catalog
            .with_registry(|it| Choice::read(&form, it))
            .unwrap_or_default();
        let selection = site.select(&choice.filter, &request.job)?;
        let stored = site.stored(asset.iri.as_str()).unwrap_or_default();
        let [previous, next] = (selection.neighbours(&choice.sort.order, &stored)?)
            .map(|iri| Some(choice.form().url(&site.path(iri?.as_str())?)));
        let assets = count(selection.len(), "asset");
        Ok(Self {
            back: choice.url(),
            view: match choice.filter.is_empty() {
                true => format!("← The collection of {assets}"),
                false => format!("← The selection of {assets}"),
            },
            previous,
            next,
        })
    }
}
