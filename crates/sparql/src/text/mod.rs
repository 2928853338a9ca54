//! Writing a syntax tree as standard SPARQL 1.1, with no prefixes.
//!
//! The tree's own `Display` drops the brackets of arithmetic and the scope of filters, which
//! changes what a query means.

mod expression;
mod pattern;
mod select;

use foldhash::HashMap;
use oxigraph::model::{BlankNode, NamedNode, Variable};
use oxiri::Iri;
use spargebra::Query as Tree;
use spargebra::algebra::{AggregateExpression, GraphPattern, QueryDataset};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_xmp::schema::Registry;

use crate::query::Query;
use crate::rewrite::{make_standard, pattern_of};
use crate::syntax::with_stack;

/// What the store that reads the text can do.
#[derive(Clone, Copy, Default)]
pub struct Dialect {
    /// It knows `xg:matches` and the functions of `xg:`.
    pub has_functions: bool,
    /// Its default graph leaves the assets' graphs out, so each pattern must look in them.
    pub needs_graphs: bool,
}

impl Dialect {
    fn adapt(self, pattern: &GraphPattern) -> Result<GraphPattern> {
        let mut pattern = pattern.clone();
        if !self.has_functions {
            make_standard(&mut pattern)?;
        }
        Ok(pattern)
    }
}

#[derive(Default)]
struct Writer<'a> {
    out: String,
    dialect: Dialect,
    /// The aggregates that the clause being written spells out in place of their variables.
    aggregates: &'a [(Variable, AggregateExpression)],
    /// Blank nodes become variables, as no label may be in two groups.
    blanks: HashMap<&'a BlankNode, String>,
    made_variables: usize,
    /// How many calls of `xg:dateTime` are open.
    open_dates: usize,
    problem: Option<&'static str>,
}

impl<'a> Writer<'a> {
    fn new(base: Option<&Iri<String>>, dialect: Dialect) -> Self {
        Self {
            out: base.map_or(String::new(), |base| format!("BASE <{base}>\n")),
            dialect,
            ..Self::default()
        }
    }

    fn put(&mut self, text: impl std::fmt::Display) {
        use std::fmt::Write;
        let _ = write!(self.out, "{text}");
    }

    fn variable(&mut self) -> String {
        self.made_variables += 1;
        format!("?xg__{}", self.made_variables)
    }

    fn dataset(&mut self, dataset: Option<&QueryDataset>) {
        for graph in dataset.iter().flat_map(|it| &it.default) {
            self.put(format_args!(" FROM {graph}"));
        }
        for graph in dataset.iter().flat_map(|it| &it.named).flatten() {
            self.put(format_args!(" FROM NAMED {graph}"));
        }
    }

    /// The clauses of a query that has no columns of its own.
    fn solutions(&mut self, pattern: &'a GraphPattern, dataset: Option<&QueryDataset>) {
        self.dataset(dataset);
        self.put(" WHERE ");
        self.group(match pattern {
            GraphPattern::Project { inner, .. } => inner,
            pattern => pattern,
        });
    }

    fn finish(mut self) -> Result<String> {
        self.out.truncate(self.out.trim_end().len());
        self.problem
            .map_or(Ok(self.out), |problem| Err(Error::refused(problem)))
    }
}

/// The variables of a pattern's solutions, in order.
pub fn columns(pattern: &GraphPattern) -> Vec<Variable> {
    let (mut columns, mut seen) = (Vec::new(), foldhash::HashSet::default());
    pattern.on_in_scope_variable(|variable| {
        if seen.insert(variable) {
            columns.push(variable.clone());
        }
    });
    columns
}

/// The SELECT that gives a pattern's solutions.
pub fn select(
    pattern: &GraphPattern,
    dataset: Option<&QueryDataset>,
    base: Option<&Iri<String>>,
    dialect: Dialect,
) -> Result<String> {
    let pattern = dialect.adapt(pattern)?;
    let mut writer = Writer::new(base, dialect);
    writer.select(&pattern, dataset);
    writer.finish()
}

/// The ASK that tells whether a pattern has any.
pub fn ask(
    pattern: &GraphPattern,
    dataset: Option<&QueryDataset>,
    base: Option<&Iri<String>>,
    dialect: Dialect,
) -> Result<String> {
    let pattern = dialect.adapt(pattern)?;
    let mut writer = Writer::new(base, dialect);
    writer.put("ASK");
    writer.solutions(&pattern, dataset);
    writer.finish()
}

impl Query {
    /// The query as any store reads it: with full IRIs, its parameters bound, and `xg:matches`
    /// and the functions of `xg:` in standard terms.
    ///
    /// ```
    /// use xmpgraph_sparql::Query;
    /// use xmpgraph_xmp::schema::Registry;
    ///
    /// let query = Query::new("SELECT ?a { ?a dc:subject ?word }").bind("word", "weir");
    /// assert_eq!(
    ///     query.to_standard(Registry::standard())?,
    ///     r#"SELECT ?a WHERE { ?a <http://purl.org/dc/elements/1.1/subject> "weir" . }"#
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_standard(&self, registry: &Registry) -> Result<String> {
        with_stack(self.text(), || {
            let mut tree = self.parse(registry)?.query;
            make_standard(pattern_of(&mut tree))?;
            let mut writer = Writer::new(tree.base_iri(), Dialect::default());
            match &tree {
                Tree::Select { pattern, .. } => writer.select(pattern, tree.dataset()),
                Tree::Ask { pattern, .. } => {
                    writer.put("ASK");
                    writer.solutions(pattern, tree.dataset());
                }
                Tree::Construct {
                    template, pattern, ..
                } => {
                    writer.put("CONSTRUCT { ");
                    template
                        .iter()
                        .for_each(|it| writer.put(format_args!("{it} . ")));
                    writer.put("}");
                    writer.solutions(pattern, tree.dataset());
                }
                Tree::Describe { pattern, .. } => {
                    writer.put("DESCRIBE *");
                    writer.dataset(tree.dataset());
                    writer.put(" WHERE ");
                    writer.group(pattern);
                }
            }
            writer.finish()
        })
    }
}

/// The pattern that binds `?asset` to each of these IRIs.
pub fn values(iris: &[NamedNode]) -> String {
    let iris: Vec<_> = iris.iter().map(NamedNode::to_string).collect();
    format!("VALUES ?asset {{ {} }}", iris.join(" "))
}
