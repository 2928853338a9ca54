//! A query's results as a table.

use std::sync::Mutex;

use oxigraph::model::Term;
use oxigraph::model::vocab::xsd;
use oxigraph::sparql::QueryResults;
use xmpgraph_store::{Error, Format, Notice, RowFormat};

use crate::http::{Form, Request, Result};
use crate::pages::card::Picture;
use crate::pages::{DOWNLOADS, Link, count, shortened, web_link};
use crate::site::Site;
use crate::{media, sparql};

/// The most rows on the page. The downloads have them all.
const MOST_ROWS: usize = 500;

const ROW_DOWNLOADS: &[(&str, Format)] = &[
    ("CSV", Format::Rows(RowFormat::Csv)),
    ("TSV", Format::Rows(RowFormat::Tsv)),
    ("JSON", Format::Rows(RowFormat::Json)),
    ("XML", Format::Rows(RowFormat::Xml)),
];

enum Table {
    Answer(bool),
    Rows(Vec<String>, Vec<Vec<Option<Term>>>),
    Triples(Vec<Vec<Option<Term>>>),
}

fn read(results: QueryResults<'_>) -> Result<Table, Error> {
    Ok(match results {
        QueryResults::Boolean(answer) => Table::Answer(answer),
        QueryResults::Solutions(rows) => {
            let names = rows.variables().iter().map(ToString::to_string).collect();
            let rows = rows
                .take(MOST_ROWS + 1)
                .map(|row| Ok(row?.values().to_vec()));
            Table::Rows(names, rows.collect::<Result<_, Error>>()?)
        }
        QueryResults::Graph(triples) => {
            let rows = triples.take(MOST_ROWS + 1).map(|triple| {
                let it = triple?;
                let terms = [it.subject.into(), it.predicate.into(), it.object];
                Ok(terms.map(Some).to_vec())
            });
            Table::Triples(rows.collect::<Result<_, Error>>()?)
        }
    })
}

/// What the page shows of a query that ran.
pub(super) struct Results {
    pub heading: String,
    pub downloads: Vec<Link>,
    /// The page's own address.
    pub url: String,
    pub notices: Vec<Notice>,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

/// Runs a query. `form` has its text and its values.
pub(super) fn run(site: &Site, request: &Request, text: &str, form: &Form) -> Result<Results> {
    let (query, notices) = (
        sparql::prepare(site, request, text, form)?,
        Mutex::<Vec<Notice>>::default(),
    );
    let turn = site.queries.enter(&request.job)?;
    let table = site.catalog.evaluate(&query, &notices, read)?;
    drop(turn);
    let amount = |rows: &[_], noun| match rows.len() {
        ..=MOST_ROWS => count(rows.len(), noun),
        _ => format!("The first {}", count(MOST_ROWS, noun)),
    };
    let (heading, downloads, names, rows) = match table {
        Table::Answer(answer) => {
            let heading = if answer { "Yes" } else { "No" };
            (heading.to_owned(), &ROW_DOWNLOADS[2..], vec![], vec![])
        }
        Table::Rows(names, rows) => (amount(&rows, "row"), ROW_DOWNLOADS, names, rows),
        Table::Triples(rows) => {
            let names = ["subject", "property", "value"].map(str::to_owned);
            (amount(&rows, "triple"), DOWNLOADS, names.to_vec(), rows)
        }
    };
    let prefixes = site.catalog.with_registry(xmpgraph_rdf::prefixes);
    let cells = |row: &Vec<Option<Term>>| {
        row.iter()
            .map(|it| Cell::of(site, it.as_ref(), &prefixes))
            .collect()
    };
    let download = |(label, format): &(&str, Format)| {
        Link::new(form.clone().with("to", format).url("/sparql"), *label)
    };
    Ok(Results {
        heading,
        downloads: downloads.iter().map(download).collect(),
        url: form.url("/query"),
        notices: notices.into_inner().unwrap_or_default(),
        columns: names,
        rows: rows
            .iter()
            .take(MOST_ROWS)
            .map(cells)
            .collect::<Result<_>>()?,
    })
}

/// One term of the results.
pub(super) enum Cell {
    Asset {
        url: String,
        iri: String,
        name: String,
        picture: Picture,
    },
    /// A web address.
    Link(String),
    /// Any other IRI, or a blank node.
    Name {
        short: String,
        whole: String,
    },
    Text {
        class: &'static str,
        text: String,
        language: Option<String>,
    },
    Empty,
}

impl Cell {
    fn of(site: &Site, term: Option<&Term>, prefixes: &[(String, String)]) -> Result<Self> {
        Ok(match term {
            Some(Term::NamedNode(iri)) => Self::resource(site, iri.as_str(), prefixes)?,
            Some(Term::Literal(literal)) => {
                let is_text = literal.datatype() == xsd::STRING || literal.language().is_some();
                Self::Text {
                    class: if is_text { "text" } else { "typed" },
                    text: shortened(literal.value(), 1000),
                    language: literal.language().map(str::to_owned),
                }
            }
            Some(blank) => Self::Name {
                short: shortened(&blank.to_string(), 12),
                whole: blank.to_string(),
            },
            None => Self::Empty,
        })
    }

    /// An asset links to its page, a known term goes by its prefix, and a web address is a link.
    fn resource(site: &Site, iri: &str, prefixes: &[(String, String)]) -> Result<Self> {
        if let Some(url) = site.path(iri)
            && let Some(asset) = site.asset(iri)?
        {
            return Ok(Self::Asset {
                url,
                iri: iri.to_owned(),
                name: media::file_name(&asset),
                picture: Picture::of(site, &asset, "thumbnail"),
            });
        }
        Ok(
            match (super::terms::prefixed(iri, prefixes), web_link(iri)) {
                (None, Some(url)) => Self::Link(url.to_owned()),
                (short, _) => Self::Name {
                    short: short.unwrap_or_else(|| shortened(iri, 1000)),
                    whole: shortened(iri, 1000),
                },
            },
        )
    }
}
