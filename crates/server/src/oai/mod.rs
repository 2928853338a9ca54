//! OAI-PMH 2.0: the six verbs.

mod arguments;
pub(crate) mod datestamp;
pub(crate) mod items;
mod list;
mod record;
mod sets;

use std::cell::Cell;
use std::sync::Arc;

use xmpgraph_store::Revision;

use self::arguments::{Arguments, Verb};
use self::items::Items;
use self::record::{FORMATS, MetadataFormat};
use crate::http::{Problem, Reply, Request};
use crate::markup::{Markup, put};
use crate::site::Site;

/// Where the schema of the `dcxml` records is served.
pub(crate) const DCXML_SCHEMA: &str = "/_/dcxml.xsd";

/// Why a verb has no answer.
enum Refusal {
    /// One of the protocol's errors (OAI-PMH 3.6), with its code.
    Protocol(&'static str, String),
    Http(Problem),
}

type Result<T> = std::result::Result<T, Refusal>;

fn refuse<T>(code: &'static str, message: impl ToString) -> Result<T> {
    Err(Refusal::Protocol(code, message.to_string()))
}

impl<E: Into<Problem>> From<E> for Refusal {
    fn from(problem: E) -> Self {
        Self::Http(problem.into())
    }
}

/// The catalog as a repository, for one request.
struct Repository<'a> {
    site: &'a Site,
    request: &'a Request,
    /// The `responseDate`. A harvester asks next time from this date, so it must have been given
    /// every change that has an earlier one.
    date: Cell<u64>,
    /// The assets that are offered, unless all are.
    limit: Option<Arc<Items>>,
}

pub(crate) fn answer(site: &Site, request: &Request) -> crate::http::Result<Reply<'static>> {
    let date = Cell::new(site.changes.complete_until());
    let (repository, mut attributes) = (
        Repository {
            site,
            request,
            date,
            limit: Items::current(site)?,
        },
        Markup::default(),
    );
    // OAI-PMH 3.2: after badVerb or badArgument, the request has no attributes.
    let body = Arguments::read(request).and_then(|arguments| {
        for (name, value) in &arguments.form.pairs {
            put!(attributes, " {}=\"{}\"", name, value);
        }
        repository.answer(&arguments)
    });
    let mut out = Markup::default();
    put!(
        out,
        r#"<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.openarchives.org/OAI/2.0/ http://www.openarchives.org/OAI/2.0/OAI-PMH.xsd">
<responseDate>{}</responseDate>
<request"#,
        datestamp::text(repository.date.get())
    );
    out.append(&attributes);
    put!(out, ">{}/oai</request>\n", request.origin);
    match body {
        Ok(body) => out.append(&body),
        Err(Refusal::Protocol(code, message)) => {
            put!(out, "<error code=\"{}\">{}</error>\n", code, message);
        }
        Err(Refusal::Http(problem)) => return Err(problem),
    }
    put!(out, "</OAI-PMH>\n");
    Ok(Reply::new("text/xml", out.into_string()))
}

impl Repository<'_> {
    fn answer(&self, arguments: &Arguments) -> Result<Markup> {
        let (mut out, verb) = (Markup::default(), arguments.get("verb").unwrap_or_default());
        let identifier = arguments.get("identifier");
        let item = identifier.map(|it| self.item(it)).transpose()?;
        let _turn = self.site.queries.enter(&self.request.job)?;
        put!(out, "<{}>\n", verb);
        match (arguments.verb, item) {
            (Verb::Identify, _) => self.identify(&mut out)?,
            (Verb::GetRecord, Some(item)) => {
                let prefix = arguments.get("metadataPrefix").unwrap_or_default();
                self.record(&item, MetadataFormat::find(prefix)?, &mut out)?;
            }
            (Verb::GetRecord, None) => return refuse("badArgument", "identifier is required"),
            (Verb::ListMetadataFormats, _) => self.formats(&mut out),
            (Verb::ListSets, _) => self.sets(arguments.get("resumptionToken"), &mut out)?,
            (Verb::ListIdentifiers | Verb::ListRecords, _) => self.list(arguments, &mut out)?,
        }
        put!(out, "</{}>\n", verb);
        Ok(out)
    }

    fn item(&self, identifier: &str) -> Result<Revision> {
        let stored = self.site.stored(identifier);
        let found = stored.map(|iri| self.site.catalog.revision(&iri));
        match found.transpose()?.flatten().and_then(|it| self.offered(it)) {
            Some(revision) => Ok(revision),
            None => refuse("idDoesNotExist", "no item has this identifier"),
        }
    }

    fn offered(&self, revision: Revision) -> Option<Revision> {
        match &self.limit {
            Some(items) => items.shown(revision),
            None => Some(revision),
        }
    }

    /// Visits the items after an IRI of the catalog, for as long as `visit` returns true.
    fn items(&self, after: &str, mut visit: impl FnMut(Revision) -> bool) -> Result<()> {
        let (site, job) = (self.site, &self.request.job);
        site.catalog.revisions(after, |revision| {
            // Where paths are hidden, an asset of a folder that was forgotten has no name.
            let is_named = !site.options.metadata_only
                || site
                    .path(site.shown(revision.iri.clone()).as_str())
                    .is_some();
            job.check().is_ok() && (!is_named || self.offered(revision).is_none_or(&mut visit))
        })?;
        Ok(job.check()?)
    }

    fn identify(&self, out: &mut Markup) -> Result<()> {
        let (mut earliest, options) = (self.date.get(), &self.site.options);
        self.items("", |item| {
            earliest = earliest.min(item.time);
            true
        })?;
        // Which assets once passed a filter is known only for this run.
        let is_persistent = self.site.catalog.folder().is_some() && self.limit.is_none();
        put!(
            out,
            "<repositoryName>{}</repositoryName>
<baseURL>{}/oai</baseURL>
<protocolVersion>2.0</protocolVersion>
<adminEmail>{}</adminEmail>
<earliestDatestamp>{}</earliestDatestamp>
<deletedRecord>{}</deletedRecord>
<granularity>YYYY-MM-DDThh:mm:ssZ</granularity>\n",
            options.title,
            self.request.origin,
            options.admin_email,
            datestamp::text(earliest),
            if is_persistent {
                "persistent"
            } else {
                "transient"
            },
        );
        Ok(())
    }

    fn formats(&self, out: &mut Markup) {
        for format in FORMATS {
            put!(
                out,
                "<metadataFormat><metadataPrefix>{}</metadataPrefix><schema>{}</schema>\
                 <metadataNamespace>{}</metadataNamespace></metadataFormat>\n",
                format.0.name(),
                format.schema(&self.request.origin),
                format.0.namespace(),
            );
        }
    }
}
