//! A query's text, with the values of its parameters.

use oxigraph::model::NamedNode;
use oxigraph::sparql::CancellationToken;
use spargebra::algebra::QueryDataset;
use xmpgraph_asset::error::Result;
use xmpgraph_xmp::schema::Registry;

use crate::bind;
use crate::mask::Mask;
use crate::parameter::{self, Parameter};
use crate::syntax::{parse_query, with_stack};

/// A SPARQL 1.1 query, with values for its parameters.
///
/// The registry's prefixes, `xg:`, `wgs:` and the usual RDF ones are declared in advance.
///
/// It holds text, so making one never fails: a syntax error or a missing parameter is reported by the
/// call that uses it. One query can be run many times, on any catalog or endpoint.
///
/// ```
/// use xmpgraph_sparql::{Query, QueryForm};
/// use xmpgraph_xmp::schema::Registry;
///
/// let query = Query::new("ASK { ?a dc:subject ?word }").bind("word", "tide");
/// assert_eq!(query.form(Registry::standard())?, QueryForm::Boolean);
/// assert!(Query::new("ASK {").form(Registry::standard()).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Query {
    text: String,
    source: String,
    arguments: Vec<(String, String)>,
    dataset: Option<QueryDataset>,
    detailed_errors: bool,
    #[doc(hidden)]
    pub cancellation: Option<CancellationToken>,
    #[doc(hidden)]
    pub allows_service: bool,
    #[doc(hidden)]
    pub mask: Option<Mask>,
    /// Whether the search index may answer parts of it. Tests compare with the graph alone.
    #[doc(hidden)]
    pub uses_index: bool,
}

/// What kind of results a query has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QueryForm {
    /// Rows, from SELECT.
    Rows,
    /// Yes or no, from ASK.
    Boolean,
    /// Triples, from CONSTRUCT or DESCRIBE.
    Graph,
}

/// A query's syntax tree, with its parameters bound.
pub struct Parsed {
    pub query: spargebra::Query,
    pub usage: bind::Usage,
}

impl Query {
    /// Takes a query's text. It is parsed when it is used.
    pub fn new(text: impl Into<String>) -> Self {
        let source = "query".to_owned();
        Self {
            text: text.into(),
            source,
            arguments: Vec::new(),
            dataset: None,
            detailed_errors: false,
            cancellation: None,
            allows_service: false,
            mask: None,
            uses_index: true,
        }
    }

    /// Sets what syntax errors call the query, such as the name of its file.
    #[must_use]
    pub fn source(mut self, name: impl ToString) -> Self {
        self.source = name.to_string();
        self
    }

    /// Gives a variable a value. It becomes an RDF term in the syntax tree, and is never SPARQL.
    ///
    /// A [declared](Self::parameters) parameter has its kind. Any other value is an IRI, a number,
    /// a boolean or a quoted literal if it is written as in Turtle, and otherwise a string.
    #[must_use]
    pub fn bind(mut self, name: &str, value: impl Into<String>) -> Self {
        self.arguments
            .push((name.trim_start_matches(['?', '$']).to_owned(), value.into()));
        self
    }

    /// Sets the default and named graphs, in place of the query's own FROM and FROM NAMED.
    #[must_use]
    pub fn dataset(mut self, default: Vec<NamedNode>, named: Vec<NamedNode>) -> Self {
        self.dataset = Some(QueryDataset {
            default,
            named: Some(named),
        });
        self
    }

    /// Lets another thread stop the query. Its planning cannot be stopped, so it may then have no
    /// more than 400 patterns.
    #[must_use]
    pub fn cancellation(mut self, token: CancellationToken) -> Self {
        self.cancellation = Some(token);
        self
    }

    /// Lets `SERVICE` send requests to the endpoints that the query names. It is off by default.
    #[must_use]
    pub fn allow_service(mut self, allow: bool) -> Self {
        self.allows_service = allow;
        self
    }

    /// Shows the query a graph that has no local paths in it.
    #[must_use]
    pub fn mask(mut self, mask: Mask) -> Self {
        self.mask = Some(mask);
        self
    }

    /// Gives a missing parameter as [`Error::Refusal`](xmpgraph_asset::Error::Refusal), with no
    /// advice for the command line.
    #[must_use]
    pub fn detailed_errors(mut self, detailed: bool) -> Self {
        self.detailed_errors = detailed;
        self
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The parameters that comments declare, each as `# param NAME KIND[=DEFAULT] description`.
    pub fn parameters(&self) -> Vec<Parameter> {
        self.text.lines().filter_map(Parameter::parse).collect()
    }

    /// Checks the query and its parameters, and tells what kind of results it has.
    pub fn form(&self, registry: &Registry) -> Result<QueryForm> {
        with_stack(&self.text, || {
            Ok(match self.parse(registry)?.query {
                spargebra::Query::Select { .. } => QueryForm::Rows,
                spargebra::Query::Ask { .. } => QueryForm::Boolean,
                _ => QueryForm::Graph,
            })
        })
    }

    /// Parses the query. The tree must be made, used and dropped inside [`with_stack`].
    #[doc(hidden)]
    pub fn parse(&self, registry: &Registry) -> Result<Parsed> {
        let mut query = parse_query(&self.text, &self.source, registry)?;
        let mut terms = parameter::terms(&self.parameters(), &self.arguments)
            .map_err(|error| error.detailed_if(self.detailed_errors))?;
        parameter::add_other_forms(&mut terms, &self.text);
        let usage = bind::bind(&mut query, terms, self.dataset.clone())?;
        Ok(Parsed { query, usage })
    }
}
