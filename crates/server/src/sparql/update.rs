//! Updates, which only ever stage edits.

use std::sync::Mutex;

use xmpgraph_store::{Notice, Update};

use crate::guard;
use crate::http::{Form, Reply, Request, Result};
use crate::pages::count;
use crate::site::Site;

pub(super) fn answer(
    site: &Site,
    request: &Request,
    text: &str,
    form: &Form,
) -> Result<Reply<'static>> {
    guard::authorize(site, request)?;
    let mut update = Update::new(text)
        .detailed_errors(true)
        .cancellation(request.job.token.clone());
    if let Some((default, named)) =
        super::dataset(form, "using-graph-uri", "using-named-graph-uri")?
    {
        update = update.using(default, named);
    }
    request.job.mark_as_writing();
    let _turn = site.queries.enter(&request.job)?;
    let notices = Mutex::<Vec<Notice>>::default();
    let change = site.changes.begin();
    let summary = site.catalog.update(&update, &notices)?;
    drop(change);
    let mut report = format!(
        "changed {} and {}; no file is touched until `xmpgraph write`\n",
        count(summary.assets as usize, "asset"),
        count(summary.graphs as usize, "loaded graph"),
    );
    let notices = notices.into_inner().unwrap_or_default();
    report.extend(notices.iter().map(|notice| format!("{notice}\n")));
    Ok(Reply::new("text/plain", report))
}
