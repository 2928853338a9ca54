//! The page that edits and runs a query.

mod results;
mod terms;

use askama::Template;
use hyper::StatusCode;
use xmpgraph_store::{Parameter, Query, SavedQuery};

use self::results::{Cell, Results};
pub(crate) use self::terms::terms;
use super::{Frame, Link, render};
use crate::http::{Form, Reply, Request, Result};
use crate::site::Site;

const FIRST_QUERY: &str = "\
# Each line in the braces is a condition: subject, property, value.
# A name that starts with ? stands for whatever fits.
SELECT ?asset ?type ?rating WHERE {
  ?asset xg:mediaType ?type .
  OPTIONAL { ?asset xmp:Rating ?rating }
}
LIMIT 20
";

pub(crate) fn query(site: &Site, request: &Request) -> Result<Reply<'static>> {
    let given = request.form()?;
    let saved = given.one("saved")?.map(SavedQuery::find).transpose()?;
    let saved_query = saved.map(SavedQuery::query);
    let text = given
        .one("query")?
        .or(saved_query.as_ref().map(Query::text));
    // Browsers send a text area's line breaks as CR LF.
    let text = text.unwrap_or(FIRST_QUERY).replace("\r\n", "\n");
    let saved = SavedQuery::all().find(|saved| saved.query().text() == text);
    let parameters = Query::new(&text).parameters();

    // The form may still have fields for parameters that the text no longer declares.
    let (mut form, mut is_ready) = (Form::default().with("query", &text), true);
    for parameter in &parameters {
        let name = format!("${}", parameter.name);
        match given.one(&name)?.filter(|value| !value.is_empty()) {
            Some(value) => form = form.with(&name, value),
            None => is_ready &= parameter.default.is_some(),
        }
    }
    let outcome = is_ready.then(|| results::run(site, request, &text, &form));
    let outcome = outcome.map(|it| it.map_err(|own| request.job.check().err().unwrap_or(own)));

    let (results, problem) = match outcome.transpose() {
        Err(problem) if problem.is_fault() => return Err(problem),
        Err(problem) => (None, Some(problem)),
        Ok(results) => (results, None),
    };
    let link = |it: SavedQuery| {
        let link =
            Link::new(format!("/query?saved={}", it.name()), it.name()).note(it.description());
        link.current_if(saved.is_some_and(|current| current.name() == it.name()))
    };
    let value = |it: &Parameter| {
        form.all(&format!("${}", it.name))
            .next()
            .unwrap_or_default()
    };
    let error = problem.as_ref().map(|it| &*it.message);
    let page = Page {
        frame: Frame::new(site, "Query", "/query"),
        heading: saved.map_or("Query", |it| it.description().trim_end_matches('.')),
        saved: SavedQuery::all().map(link).collect(),
        text: &text,
        marked: error.and_then(|error| around_error(&text, error)),
        error,
        parameters: parameters.iter().map(|it| (it, value(it))).collect(),
        results,
    };
    Ok(render(site, &page)?.status(problem.as_ref().map_or(StatusCode::OK, |it| it.status)))
}

#[derive(Template)]
#[template(path = "query.html")]
struct Page<'a> {
    frame: Frame<'a>,
    heading: &'a str,
    saved: Vec<Link>,
    text: &'a str,
    marked: Option<[&'a str; 3]>,
    error: Option<&'a str>,
    parameters: Vec<(&'a Parameter, &'a str)>,
    results: Option<Results>,
}

impl Page<'_> {
    fn rows(&self) -> usize {
        (self.text.lines().count() + 1).clamp(8, 30)
    }
}

/// The text before, of and after the word at which an error `query:LINE:COLUMN: …` is.
fn around_error<'t>(text: &'t str, error: &str) -> Option<[&'t str; 3]> {
    let mut numbers = error
        .strip_prefix("query:")?
        .split(':')
        .map(|it| it.parse::<usize>().ok());
    let (line, column) = (
        numbers.next()??.checked_sub(1)?,
        numbers.next()??.checked_sub(1)?,
    );
    let lines = text.split_inclusive('\n').take(line).map(str::len).sum();
    let start = lines
        + text
            .get(lines..)?
            .chars()
            .take(column)
            .map(char::len_utf8)
            .sum::<usize>();
    let (before, rest) = text.split_at_checked(start)?;
    let (word, after) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
    Some([before, word, after])
}
