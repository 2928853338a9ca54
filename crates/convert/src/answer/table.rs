//! Rows as aligned columns, for people to read.

use std::io::{self, Write};

use oxigraph::model::Term;
use oxigraph::sparql::{QuerySolution, QuerySolutionIter};
use unicode_width::UnicodeWidthStr;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::printable;

use super::rows::is_number;

/// This many rows set the columns' widths, so that the rest can be written as they come.
const MEASURED: usize = 1000;
/// A longer value is shown whole, but does not widen its column.
const WIDEST: usize = 100;

struct Cell {
    text: String,
    is_number: bool,
}

pub(super) fn write(
    mut rows: QuerySolutionIter<'_>,
    prefixes: &[(String, String)],
    out: &mut dyn Write,
) -> Result<()> {
    let text = |text: String| Cell {
        text,
        is_number: false,
    };
    let header: Vec<_> = rows
        .variables()
        .iter()
        .map(|name| text(name.as_str().to_owned()))
        .collect();
    let cells = |row: QuerySolution| -> Vec<_> {
        row.values()
            .iter()
            .map(|it| cell(it.as_ref(), prefixes))
            .collect()
    };
    let first = rows
        .by_ref()
        .take(MEASURED)
        .map(|row| row.map(cells))
        .collect::<Result<Vec<_>, _>>()?;
    let mut widths = vec![0; header.len()];
    for row in first.iter().chain([&header]) {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.text.width().min(WIDEST).max(*width);
        }
    }
    let rule: Vec<_> = widths
        .iter()
        .map(|width| text("-".repeat(*width)))
        .collect();
    for row in [header, rule].into_iter().chain(first) {
        line(&row, &widths, out).map_err(Error::Output)?;
    }
    rows.try_for_each(|row| line(&cells(row?), &widths, out).map_err(Error::Output))
}

fn cell(value: Option<&Term>, prefixes: &[(String, String)]) -> Cell {
    let text = match value {
        None => String::new(),
        Some(Term::NamedNode(iri)) => {
            let short = prefixes.iter().find_map(|(prefix, namespace)| {
                let local = iri.as_str().strip_prefix(namespace)?;
                (!local.contains(['/', '#'])).then(|| format!("{prefix}:{local}"))
            });
            short.unwrap_or_else(|| iri.as_str().to_owned())
        }
        Some(Term::Literal(literal)) => match literal.language() {
            Some(language) => format!("{} @{language}", literal.value()),
            None => literal.value().to_owned(),
        },
        Some(other) => other.to_string(),
    };
    let is_number = matches!(value, Some(Term::Literal(literal)) if is_number(literal));
    Cell {
        text: printable(&text).into_owned(),
        is_number,
    }
}

fn line(cells: &[Cell], widths: &[usize], out: &mut dyn Write) -> io::Result<()> {
    let mut line = String::new();
    for (Cell { text, is_number }, width) in cells.iter().zip(widths) {
        let padding = " ".repeat(width.saturating_sub(text.width()));
        line.extend(
            if *is_number {
                [&padding, text]
            } else {
                [text, &padding]
            }
            .map(String::as_str),
        );
        line.push_str("  ");
    }
    writeln!(out, "{}", line.trim_end_matches(' '))
}
