//! Graph patterns: SPARQL 1.1 Query 18.2.2, reversed.

use std::mem::{replace, take};

use spargebra::algebra::{Expression, GraphPattern as P, PropertyPathExpression as Path};
use spargebra::term::{TermPattern, TriplePattern};

use super::Writer;

const NO_UNION: &str = "a path with *, + or ? cannot cross the assets' graphs in this store; \
                        set it to use the union of all graphs as its default graph";

impl<'a> Writer<'a> {
    /// A pattern in braces.
    pub(super) fn group(&mut self, pattern: &'a P) {
        let aggregates = take(&mut self.aggregates);
        self.put("{ ");
        match pattern {
            P::Filter { expr, inner } => {
                self.elements(inner);
                self.filter(expr);
            }
            P::Slice { .. }
            | P::Distinct { .. }
            | P::Reduced { .. }
            | P::Project { .. }
            | P::OrderBy { .. }
            | P::Group { .. } => self.select(pattern, None),
            _ => self.elements(pattern),
        }
        self.put(if self.out.ends_with(' ') { "} " } else { " } " });
        self.aggregates = aggregates;
    }

    fn filter(&mut self, condition: &'a Expression) {
        self.call("FILTER", [condition]);
    }

    /// A pattern as the start of a group, so that what follows applies to all of it.
    fn elements(&mut self, pattern: &'a P) {
        match pattern {
            P::Bgp { patterns } => self.triples(patterns),
            P::Path {
                subject,
                path,
                object,
            } => {
                let (subject, object) = (self.term(subject), self.term(object));
                self.path(&subject, path, &object);
            }
            P::Join { left, right } => {
                self.elements(left);
                match **right {
                    P::LeftJoin { .. }
                    | P::Lateral { .. }
                    | P::Minus { .. }
                    | P::Extend { .. }
                    | P::Join { .. } => self.group(right),
                    _ => self.elements(right),
                }
            }
            P::LeftJoin {
                left,
                right,
                expression,
            } => {
                self.elements(left);
                self.put("OPTIONAL { ");
                self.elements(right);
                match (expression, &**right) {
                    (Some(condition), _) => self.filter(condition),
                    // Some parsers would lift the inner group's filter into the OPTIONAL.
                    (None, P::Filter { .. }) => self.put("FILTER(true)"),
                    (None, _) => {}
                }
                self.put(" } ");
            }
            P::Lateral { left, right } => self.operator(left, "LATERAL ", right),
            P::Minus { left, right } => self.operator(left, "MINUS ", right),
            P::Union { left, right } => {
                match **left {
                    P::Union { .. } => self.elements(left),
                    _ => self.group(left),
                }
                self.put("UNION ");
                self.group(right);
            }
            P::Graph { name, inner } => {
                self.put(format_args!("GRAPH {name} "));
                self.elsewhere(inner);
            }
            P::Service {
                name,
                inner,
                silent,
            } => {
                let silent = if *silent { "SILENT " } else { "" };
                self.put(format_args!("SERVICE {silent}{name} "));
                self.elsewhere(inner);
            }
            P::Extend {
                inner,
                variable,
                expression,
            } => {
                self.elements(inner);
                self.put("BIND(");
                self.expression(expression);
                self.put(format_args!(" AS {variable}) "));
            }
            P::Values {
                variables,
                bindings,
            } => {
                self.put("VALUES (");
                variables
                    .iter()
                    .for_each(|it| self.put(format_args!("{it} ")));
                self.put(") {");
                for row in bindings {
                    self.put(" (");
                    for value in row {
                        match value {
                            Some(value) => self.put(format_args!("{value} ")),
                            None => self.put("UNDEF "),
                        }
                    }
                    self.put(")");
                }
                self.put(" } ");
            }
            P::Filter { .. }
            | P::Slice { .. }
            | P::Distinct { .. }
            | P::Reduced { .. }
            | P::Project { .. }
            | P::OrderBy { .. }
            | P::Group { .. } => self.group(pattern),
        }
    }

    fn operator(&mut self, left: &'a P, keyword: &str, right: &'a P) {
        self.elements(left);
        self.put(keyword);
        self.group(right);
    }

    /// A group that does not read the default graph.
    fn elsewhere(&mut self, pattern: &'a P) {
        let needs_graphs = replace(&mut self.dialect.needs_graphs, false);
        self.group(pattern);
        self.dialect.needs_graphs = needs_graphs;
    }

    fn term(&mut self, term: &'a TermPattern) -> String {
        let TermPattern::BlankNode(node) = term else {
            return term.to_string();
        };
        let variable = self.variable();
        self.blanks.entry(node).or_insert(variable).clone()
    }

    fn triples(&mut self, triples: &'a [TriplePattern]) {
        // All triples of one subject are in one asset's graph.
        for triples in triples.chunk_by(|a, b| a.subject == b.subject) {
            let mut text = String::new();
            for triple in triples {
                let (subject, object) = (self.term(&triple.subject), self.term(&triple.object));
                text += &format!("{subject} {} {object} . ", triple.predicate);
            }
            self.in_one_graph(&text);
        }
    }

    fn in_one_graph(&mut self, triples: &str) {
        if self.dialect.needs_graphs {
            let graph = self.variable();
            self.put(format_args!("GRAPH {graph} {{ {triples}}} "));
        } else {
            self.put(triples);
        }
    }

    fn path(&mut self, from: &str, path: &Path, to: &str) {
        match path {
            _ if !self.dialect.needs_graphs => self.put(format_args!("{from} {path} {to} . ")),
            Path::NamedNode(_) | Path::NegatedPropertySet(_) => {
                self.in_one_graph(&format!("{from} {path} {to} . "));
            }
            Path::Reverse(path) => self.path(to, path, from),
            Path::Sequence(first, second) => {
                let middle = self.variable();
                self.path(from, first, &middle);
                self.path(&middle, second, to);
            }
            Path::Alternative(one, other) => {
                self.put("{ ");
                self.path(from, one, to);
                self.put("} UNION { ");
                self.path(from, other, to);
                self.put("} ");
            }
            Path::ZeroOrMore(_) | Path::OneOrMore(_) | Path::ZeroOrOne(_) => {
                self.problem = Some(NO_UNION);
            }
        }
    }
}
