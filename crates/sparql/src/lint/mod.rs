//! Warnings about SPARQL that is valid, but is unlikely to mean what its author thinks.

mod comparisons;
mod names;

use oxigraph::model::NamedNode;
use spargebra::algebra::{Expression, GraphPattern, PropertyPathExpression as Path};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};
use spargebra::{GraphUpdateOperation as Operation, Query};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::notice::{Notice, Observer, Severity};
use xmpgraph_rdf::vocab::xg;
use xmpgraph_xmp::schema::Registry;

use self::comparisons::Comparisons;
use self::names::KnownNames;
use crate::rewrite::{Rewriter, pattern_of, walk};

/// The most unknown names of one text that are looked into.
const MOST_NAMES: usize = 20;

/// Gathers what is doubtful in a query or an update, and then [reports](Self::report) it.
///
/// It changes nothing in the tree, and leaves the inside of `SERVICE` to the other store.
pub struct Lint<'a> {
    names: KnownNames<'a>,
    /// The predicates that a registered namespace lacks.
    unknown: Vec<NamedNode>,
    comparisons: Comparisons,
}

impl<'a> Lint<'a> {
    fn new(registry: &'a Registry) -> Self {
        Self {
            names: KnownNames::new(registry),
            unknown: Vec::new(),
            comparisons: Comparisons::default(),
        }
    }

    /// Looks through a query.
    pub fn of_query(query: &mut Query, registry: &'a Registry) -> Self {
        let mut lint = Self::new(registry);
        if let Query::Construct { template, .. } = query {
            template.iter().for_each(|it| lint.predicate(&it.predicate));
        }
        walk(pattern_of(query), &mut lint);
        lint
    }

    /// Looks through one operation of an update.
    pub fn of_operation(operation: &mut Operation, registry: &'a Registry) -> Self {
        let mut lint = Self::new(registry);
        match operation {
            Operation::InsertData { data } => data.iter().for_each(|it| lint.name(&it.predicate)),
            Operation::DeleteData { data } => data.iter().for_each(|it| lint.name(&it.predicate)),
            Operation::DeleteInsert {
                delete,
                insert,
                pattern,
                ..
            } => {
                delete.iter().for_each(|it| lint.predicate(&it.predicate));
                insert.iter().for_each(|it| lint.predicate(&it.predicate));
                walk(pattern, &mut lint);
            }
            _ => {}
        }
        lint
    }

    /// Gives the warnings. `is_used` tells whether the data has a triple with a predicate.
    pub fn report(
        self,
        mut is_used: impl FnMut(&NamedNode) -> Result<bool>,
        observer: &dyn Observer,
    ) -> Result<()> {
        for iri in &self.unknown {
            if !is_used(iri)? {
                let (name, hint) = (self.names.short(iri), self.names.hint(iri, true));
                let message = format!("{name} is not a known property, and no asset has it{hint}");
                warn(observer, "unknown-property", message);
            }
        }
        self.comparisons.report(observer);
        Ok(())
    }

    /// Gives the warnings where there is no data to look in. Only a name that is close to a known
    /// one is then taken for a mistake.
    pub fn report_without_data(self, observer: &dyn Observer) {
        for iri in &self.unknown {
            let (name, hint) = (self.names.short(iri), self.names.hint(iri, false));
            if !hint.is_empty() {
                warn(
                    observer,
                    "unknown-property",
                    format!("{name} is not a known property{hint}"),
                );
            }
        }
        self.comparisons.report(observer);
    }

    fn name(&mut self, iri: &NamedNode) {
        if self.unknown.len() < MOST_NAMES && !self.unknown.contains(iri) && self.names.lacks(iri) {
            self.unknown.push(iri.clone());
        }
    }

    fn predicate(&mut self, predicate: &NamedNodePattern) {
        if let NamedNodePattern::NamedNode(iri) = predicate {
            self.name(iri);
        }
    }

    fn triple(&mut self, triple: &TriplePattern) {
        self.predicate(&triple.predicate);
        if let NamedNodePattern::NamedNode(iri) = &triple.predicate {
            let (name, kind) = (|| self.names.short(iri), self.names.kind(iri));
            self.comparisons.object(name, kind, &triple.object);
        }
        // The one class, as in `?a a xg:asset`.
        if let TermPattern::NamedNode(iri) = &triple.object
            && iri.as_str().starts_with(xg::NAMESPACE)
        {
            self.name(iri);
        }
    }

    fn path(&mut self, path: &Path) {
        match path {
            Path::NamedNode(iri) => self.name(iri),
            Path::NegatedPropertySet(iris) => iris.iter().for_each(|it| self.name(it)),
            Path::Sequence(a, b) | Path::Alternative(a, b) => {
                self.path(a);
                self.path(b);
            }
            Path::Reverse(a) | Path::ZeroOrMore(a) | Path::OneOrMore(a) | Path::ZeroOrOne(a) => {
                self.path(a);
            }
        }
    }
}

impl Rewriter for Lint<'_> {
    fn pattern(&mut self, pattern: &mut GraphPattern) {
        match pattern {
            GraphPattern::Bgp { patterns } => patterns.iter().for_each(|it| self.triple(it)),
            GraphPattern::Path { path, .. } => self.path(path),
            GraphPattern::Extend {
                variable,
                expression,
                ..
            } => self.comparisons.bind(variable, expression),
            _ => {}
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        self.comparisons.expression(expression);
    }
}

fn warn(observer: &dyn Observer, kind: &str, message: String) {
    let mut notice = Notice::new(Severity::Warning, "", message);
    notice.kind = kind.to_owned();
    observer.notice(notice);
}
