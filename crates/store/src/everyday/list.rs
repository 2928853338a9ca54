//! Writing a list of assets in any format that a query has.

use std::sync::Arc;

use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, NamedNode, Term, Variable};
use oxigraph::sparql::{QueryEvaluationError, QueryResults, QuerySolutionIter};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::Observer;
use xmpgraph_convert::answer::Answer;
use xmpgraph_convert::column::{Values, properties};
use xmpgraph_convert::{Destination, Format, Output, RowFormat};
use xmpgraph_property::Property;
use xmpgraph_xmp::schema::ValueType;
use xmpgraph_xmp::value::{Integer, Real};

use crate::catalog::Catalog;

impl Catalog {
    /// Writes assets as rows with their file and these columns, as paths, or as whole records.
    ///
    /// With no columns, a row has the title and the date, and the IRI too unless it is in a table.
    /// A table has values as people say them, and paths from the working folder.
    pub fn list(
        &self,
        assets: &[NamedNode],
        columns: &[Property],
        output: &Output,
        destination: Destination<'_>,
        observer: &dyn Observer,
    ) -> Result<()> {
        use RowFormat::{Csv, Json, Table, Tsv, Xml};
        let (snapshot, mapping) = (self.ledger.snapshot()?, self.mapping());
        let registry = &*mapping.registry;
        let has_columns = matches!(output.format, Format::Rows(Table | Csv | Tsv | Json | Xml));
        let is_table = output.format == Format::Rows(Table);
        let has_iri = !is_table && columns.is_empty();
        let mut shown = match (has_columns, columns) {
            (true, []) => properties(["file", "title", "date"], registry)?,
            (true, _) => [&properties(["file"], registry)?, columns].concat(),
            (false, []) => Vec::new(),
            (false, _) => return Err(Error::refused(format!("{} has no columns", output.format))),
        };
        if columns.iter().any(|it| it.term() == Some("xg:path")) {
            shown.remove(0);
        }
        let is_named_freely = matches!(output.format, Format::Rows(Table | Csv));
        let names = (has_iri.then(|| "asset".to_owned()).into_iter())
            .chain(shown.iter().map(Property::to_string))
            .map(|name| match is_named_freely {
                true => name,
                false => name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"),
            });
        let variables: Arc<[_]> = names.map(Variable::new_unchecked).collect();
        let here = std::env::current_dir().unwrap_or_default();
        let row = |iri: &NamedNode| -> Result<Vec<Option<Term>>> {
            let mut row = Vec::from_iter(has_iri.then(|| Some(iri.clone().into())));
            if has_columns && let Some(mut asset) = snapshot.asset(iri)? {
                if is_table && let Ok(path) = asset.path.strip_prefix(&here) {
                    asset.path = path.to_owned();
                }
                let values = Values::of(&asset);
                row.extend(shown.iter().map(|it| term(it, &values, is_table)));
            }
            row.resize(variables.len(), None);
            Ok(row)
        };
        let rows = assets.iter().map(|iri| {
            let row = row(iri).map_err(|error| QueryEvaluationError::Service(error.into()))?;
            Ok((variables.clone(), row).into())
        });
        let answer = Answer {
            output,
            registry,
            lookup: self,
            observer,
        };
        let rows = QuerySolutionIter::new(variables.clone(), rows);
        answer.write(QueryResults::Solutions(rows), destination)
    }
}

fn term(property: &Property, values: &Values<'_>, is_table: bool) -> Option<Term> {
    let text = match is_table {
        true => values.said(property).join("; "),
        false if property.is_list(&values.packet) => values.cell(property),
        false => values.plain(property).join("; "),
    };
    let value_type = property.value_type();
    let is_numeric = value_type.axis().is_some()
        || matches!(
            value_type,
            ValueType::Integer | ValueType::Real | ValueType::Rational
        );
    let datatype = match is_numeric {
        true if text.parse::<Integer>().is_ok() => xsd::INTEGER,
        true if text.parse::<Real>().is_ok() => xsd::DECIMAL,
        _ => xsd::STRING,
    };
    (!text.is_empty()).then(|| Literal::new_typed_literal(text, datatype).into())
}
