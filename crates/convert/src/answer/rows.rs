//! Writing the rows of a SELECT.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::PathBuf;

use foldhash::HashSet;
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, Term};
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsSerializer};
use oxigraph::sparql::{QuerySolution, QuerySolutionIter};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;
use xmpgraph_asset::notice::{Notice, Severity, printable};
use xmpgraph_sparql::syntax::prefixes;

use super::xml::WellFormed;
use super::{Answer, table};
use crate::format::RowFormat;

fn standard(format: RowFormat) -> Option<QueryResultsSerializer> {
    Some(QueryResultsSerializer::from_format(match format {
        RowFormat::Tsv => QueryResultsFormat::Tsv,
        RowFormat::Json => QueryResultsFormat::Json,
        RowFormat::Xml => QueryResultsFormat::Xml,
        _ => return None,
    }))
}

pub(super) fn boolean(answer: bool, format: RowFormat, out: &mut dyn Write) -> Result<()> {
    let written = match standard(format) {
        Some(serializer) => serializer
            .serialize_boolean_to_writer(out, answer)
            .and_then(|out| writeln!(out)),
        None => writeln!(out, "{answer}"),
    };
    written.map_err(Error::Output)
}

impl Answer<'_> {
    pub(super) fn rows(
        &self,
        rows: QuerySolutionIter<'_>,
        format: RowFormat,
        out: &mut dyn Write,
    ) -> Result<()> {
        match (format, standard(format)) {
            (RowFormat::Xml, Some(serializer)) => {
                let mut out = WellFormed::new(out);
                serialize(rows, serializer, "\n", &mut out)?;
                if let Some(code) = out.replaced.map(u32::from) {
                    let message = format!(
                        "XML cannot hold the character U+{code:04X} of a value, so U+FFFD stands for it; json and tsv keep it"
                    );
                    let severity = if self.output.strict {
                        Severity::Failure
                    } else {
                        Severity::Loss
                    };
                    self.observer.notice(Notice::new(severity, "", message));
                }
                Ok(())
            }
            (RowFormat::Tsv, Some(serializer)) => serialize(rows, serializer, "", out),
            (_, Some(serializer)) => serialize(rows, serializer, "\n", out),
            (RowFormat::Csv, _) if self.output.standard_csv => {
                let serializer = QueryResultsSerializer::from_format(QueryResultsFormat::Csv);
                serialize(rows, serializer, "", out)
            }
            (RowFormat::Csv, _) => csv(rows, out),
            (RowFormat::Paths | RowFormat::Paths0, _) => {
                self.paths(rows, format == RowFormat::Paths0, out)
            }
            _ => table::write(rows, &prefixes(self.registry), out),
        }
    }

    fn paths(
        &self,
        rows: QuerySolutionIter<'_>,
        with_nul: bool,
        out: &mut dyn Write,
    ) -> Result<()> {
        let (mut seen, mut has_rows) = (HashSet::default(), false);
        for row in rows {
            has_rows = true;
            let Some(path) = self.path(&row?)?.filter(|path| seen.insert(path.clone())) else {
                continue;
            };
            let text = path.to_string_lossy();
            let bytes = match printable(&text) {
                Cow::Owned(escaped) if !with_nul => {
                    let message =
                        "the name has control characters, which are escaped; use --to paths0";
                    self.observer.notice(Notice::warning(&path, message));
                    Cow::Owned(escaped.into_bytes())
                }
                _ => Cow::Borrowed(location::bytes(&path)),
            };
            let end = if with_nul { b"\0" } else { b"\n" };
            out.write_all(&bytes)
                .and_then(|()| out.write_all(end))
                .map_err(Error::Output)?;
        }
        if has_rows && seen.is_empty() {
            return Err(Error::refused(
                "no column holds assets or their paths; select ?asset too",
            ));
        }
        Ok(())
    }

    /// The path of a row's first asset, or else its first value that is an absolute path.
    fn path(&self, row: &QuerySolution) -> Result<Option<PathBuf>> {
        for (_, value) in row {
            if let Term::NamedNode(iri) = value
                && let Some(path) = self.lookup.path(iri)?
            {
                return Ok(Some(path));
            }
        }
        Ok(row.iter().find_map(|(_, value)| match value {
            Term::Literal(text) if text.value().starts_with('/') => Some(text.value().into()),
            _ => None,
        }))
    }
}

/// Writes a W3C format, and then `end`.
fn serialize(
    rows: QuerySolutionIter<'_>,
    serializer: QueryResultsSerializer,
    end: &str,
    out: &mut dyn Write,
) -> Result<()> {
    let writer = serializer.serialize_solutions_to_writer(out, rows.variables().to_vec());
    let mut writer = writer.map_err(Error::Output)?;
    for row in rows {
        writer.serialize(&row?).map_err(Error::Output)?;
    }
    let out = writer.finish().map_err(Error::Output)?;
    out.write_all(end.as_bytes()).map_err(Error::Output)
}

/// SPARQL 1.1 CSV, but for an apostrophe before any text that a spreadsheet would run.
fn csv(rows: QuerySolutionIter<'_>, out: &mut dyn Write) -> Result<()> {
    let names = rows
        .variables()
        .iter()
        .map(|variable| Cow::from(variable.as_str()));
    csv_line(names, out).map_err(Error::Output)?;
    for row in rows {
        let row = row?;
        let cells = row.values().iter().map(|value| match value {
            None => Cow::from(""),
            Some(Term::NamedNode(iri)) => iri.as_str().into(),
            Some(Term::Literal(literal)) if is_formula(literal) => {
                format!("'{}", literal.value()).into()
            }
            Some(Term::Literal(literal)) => literal.value().into(),
            Some(other) => other.to_string().into(),
        });
        csv_line(cells, out).map_err(Error::Output)?;
    }
    Ok(())
}

pub(super) fn is_number(literal: &Literal) -> bool {
    let is_numeric =
        [xsd::INTEGER, xsd::DECIMAL, xsd::DOUBLE, xsd::FLOAT].contains(&literal.datatype());
    is_numeric && literal.value().parse::<f64>().is_ok_and(f64::is_finite)
}

fn is_formula(literal: &Literal) -> bool {
    let text = literal.value();
    let starts_formula = text
        .trim_start()
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    (starts_formula || text.starts_with(['\t', '\r', '\n'])) && !is_number(literal)
}

pub(crate) fn csv_line<'a>(
    cells: impl Iterator<Item = Cow<'a, str>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (index, cell) in cells.enumerate() {
        out.write_all(if index == 0 { b"" } else { b"," })?;
        // Some locales split cells at a semicolon or a tab.
        if cell.contains(['"', ',', ';', '\t', '\n', '\r']) {
            write!(out, "\"{}\"", cell.replace('"', "\"\""))?;
        } else {
            out.write_all(cell.as_bytes())?;
        }
    }
    out.write_all(b"\r\n")
}
