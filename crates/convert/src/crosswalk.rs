//! CONSTRUCT queries that put one resource's metadata in another vocabulary.

use std::path::Path;

use oxigraph::model::{Dataset, GraphNameRef, Triple};
use spareval::QueryResults;
use xmpgraph_asset::Observer;
use xmpgraph_asset::error::{At, Error, Result};
use xmpgraph_sparql::lint::Lint;
use xmpgraph_sparql::saved::{QUERIES, query_files};
use xmpgraph_sparql::{Query, functions, rewrite};
use xmpgraph_xmp::schema::Registry;

use crate::stable_order::stable_order;

/// A CONSTRUCT query that is run on the flat view of one asset at a time.
///
/// Set it as an [`Output`](crate::Output)'s crosswalk. It sees no other asset, and its triples come in
/// the same order on every run.
///
/// ```
/// use xmpgraph_convert::{Crosswalk, Format, Output};
///
/// let mut output = Output::from("turtle".parse::<Format>()?);
/// output.crosswalk = Some(Crosswalk::find("schema".as_ref())?);
/// assert!(Crosswalk::built_in().any(|it| it.name() == "schema"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Crosswalk {
    name: String,
    text: String,
}

impl Crosswalk {
    /// The crosswalks that are built in.
    pub fn built_in() -> impl Iterator<Item = Self> {
        let files = QUERIES
            .get_dir("crosswalks")
            .into_iter()
            .flat_map(query_files);
        files.map(|(name, text)| Self {
            name: name.to_owned(),
            text: text.to_owned(),
        })
    }

    /// The built-in crosswalk with this name, or else the one in the file at this path.
    pub fn find(name: &Path) -> Result<Self> {
        if let Some(crosswalk) = Self::built_in().find(|it| name.as_os_str() == &*it.name) {
            return Ok(crosswalk);
        }
        if !name.exists() {
            let names: Vec<_> = Self::built_in().map(|it| it.name).collect();
            let (name, names) = (name.display(), names.join(", "));
            return Err(Error::refused(format!(
                "{name}: no such crosswalk; give a file, or one of {names}"
            )));
        }
        let (bytes, name) = (std::fs::read(name).at(name)?, name.display().to_string());
        let text = xmpgraph_sparql::syntax::decode_sparql(&bytes, &name)?;
        Ok(Self { name, text })
    }

    /// Its name, or the path of its file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its SPARQL.
    pub fn text(&self) -> &str {
        &self.text
    }

    fn parse(&self, registry: &Registry) -> Result<spargebra::Query> {
        Ok(Query::new(&self.text)
            .source(&self.name)
            .parse(registry)?
            .query)
    }

    /// Warns of likely mistakes in a user's crosswalk. One that cannot be parsed fails elsewhere.
    pub(crate) fn lint(&self, registry: &Registry, observer: &dyn Observer) {
        if Self::built_in().all(|it| it.text != self.text)
            && let Ok(mut query) = self.parse(registry)
        {
            Lint::of_query(&mut query, registry).report_without_data(observer);
        }
    }

    pub(crate) fn compile(&self, registry: &Registry) -> Result<Compiled> {
        match self.parse(registry)? {
            mut query @ spargebra::Query::Construct { .. } => {
                rewrite::correct(rewrite::pattern_of(&mut query));
                Ok(Compiled(query))
            }
            _ => Err(Error::refused(format!(
                "{}: a crosswalk must be a CONSTRUCT query",
                self.name
            ))),
        }
    }
}

pub(crate) struct Compiled(spargebra::Query);

impl Compiled {
    /// Runs the crosswalk. The triples, their order and their blank nodes are the same on every run.
    pub(crate) fn apply(&self, triples: &[Triple]) -> Result<Vec<Triple>> {
        let quads = triples
            .iter()
            .map(|it| it.as_ref().in_graph(GraphNameRef::DefaultGraph));
        let dataset: Dataset = quads.collect();
        let evaluator = functions::evaluator();
        let QueryResults::Graph(made) = evaluator
            .prepare(&self.0)
            .execute(&dataset)
            .map_err(functions::explain)?
        else {
            return Ok(Vec::new());
        };
        Ok(stable_order(made.collect::<Result<_, _>>()?, triples))
    }
}
