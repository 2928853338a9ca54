//! The SPARQL 1.1 Protocol.

mod description;
pub(crate) mod formats;
mod update;
mod warnings;

use std::sync::Mutex;

use hyper::{Method, StatusCode};
use oxigraph::model::NamedNode;
use xmpgraph_store::{Destination, Query};

use self::warnings::WithWarnings;
use crate::guard;
use crate::http::{Form, Problem, Reply, Request, Result};
use crate::site::Site;

pub(crate) fn answer<'a>(site: &'a Site, request: &'a Request) -> Result<Reply<'a>> {
    let (mut form, is_post) = (request.form()?, request.method == Method::POST);
    if is_post && !request.has_form() {
        form = posted(request, form)?;
    }
    match (form.one("query")?, form.one("update")?) {
        (Some(text), None) => query(site, request, text, &form),
        (None, Some(text)) if is_post => update::answer(site, request, text, &form),
        (None, Some(_)) => Err(Problem::bad_request("an update must be sent with POST")),
        (None, None) if !is_post => description::answer(site, request),
        _ => Err(Problem::bad_request("give either a query or an update")),
    }
}

/// Adds the operation that is the body of a direct POST (Protocol 2.1.3, 2.2.2).
fn posted(request: &Request, form: Form) -> Result<Form> {
    let name = match &*request.media_type() {
        "application/sparql-query" => "query",
        "application/sparql-update" => "update",
        _ => {
            return Err(Problem::new(
                StatusCode::UNSUPPORTED_MEDIA_TYPE,
                "Content-Type must be application/sparql-query, application/sparql-update or \
                 application/x-www-form-urlencoded",
            ));
        }
    };
    match str::from_utf8(&request.body) {
        Ok(text) => Ok(form.with(name, text.trim_start_matches('\u{FEFF}'))),
        Err(_) => Err(Problem::bad_request(format!("the {name} is not UTF-8"))),
    }
}

type Graphs = (Vec<NamedNode>, Vec<NamedNode>);

/// The default and named graphs of two parameters, if the request gives any.
fn dataset(form: &Form, default: &str, named: &str) -> Result<Option<Graphs>> {
    let graphs = |name| -> Result<Vec<_>> {
        let parse = |iri| {
            let problem = |error| format!("{name}: {iri:?} is not an absolute IRI: {error}");
            NamedNode::new(iri).map_err(|error| Problem::bad_request(problem(error)))
        };
        // Some clients always send the parameter, and leave it empty.
        let iris = form.all(name).filter(|iri| !iri.is_empty());
        iris.map(parse).collect()
    };
    let graphs = (graphs(default)?, graphs(named)?);
    Ok((!graphs.0.is_empty() || !graphs.1.is_empty()).then_some(graphs))
}

/// A client's query, with the request's dataset and values.
pub(crate) fn prepare(site: &Site, request: &Request, text: &str, form: &Form) -> Result<Query> {
    let mut query = match guard::is_owner(site, request) {
        true => site.unmasked_query(text, &request.job),
        false => site.query(text, &request.job),
    };
    if let Some((default, named)) = dataset(form, "default-graph-uri", "named-graph-uri")? {
        query = query.dataset(default, named);
    }
    let arguments = form.arguments();
    Ok(arguments.fold(query, |query, (name, value)| query.bind(name, value)))
}

fn query<'a>(site: &'a Site, request: &'a Request, text: &str, form: &Form) -> Result<Reply<'a>> {
    let query = prepare(site, request, text, form)?;
    let turn = site.queries.enter(&request.job)?;
    let kind = site.catalog.with_registry(|it| query.form(it))?;
    let (media_type, format) = formats::choose(request, form, &formats::offers(kind))?;
    let mut output = formats::output(format);
    // `to=csv` is the pages' download, for a spreadsheet. A protocol client asks with Accept.
    output.standard_csv = form.one("to")?.is_none();
    output.thesaurus = site
        .options
        .thesaurus
        .clone()
        .filter(|_| !guard::is_owner(site, request));
    let reply = Reply::streamed(media_type, move |stream| {
        let (_turn, notices) = (turn, Mutex::new(Vec::new()));
        let mut out = WithWarnings::new(stream, &notices);
        // A command that finds the store held must get the answer that the store would give.
        let is_owner = guard::is_owner(site, request);
        (if is_owner { &site.whole } else { &site.catalog }).query(
            &query,
            &output,
            Destination::Stream(&mut out),
            &notices,
        )?;
        out.finish()
    });
    let reply = reply.header("vary", "Accept");
    Ok(match form.one("to")? {
        Some(_) => reply.file_name("inline", &format!("results.{}", format.extension())),
        None => reply,
    })
}
