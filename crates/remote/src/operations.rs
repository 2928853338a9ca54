//! The SPARQL Update operations that replace an asset's graph.
//!
//! Virtuoso takes no blank node in INSERT DATA, and compiles a template of a few thousand triples
//! into more SQL than it accepts. So structures go in small `INSERT … WHERE` operations. A
//! structure that spans two of them carries a mark by which the second finds it.

use std::fmt::Write;

use foldhash::{HashMap, HashSet};
use oxigraph::model::vocab::rdf;
use oxigraph::model::{BlankNode, NamedNode, NamedOrBlankNode, Term, Triple};
use xmpgraph_rdf::vocab::xg;

const MOST_TRIPLES: usize = 400;
/// An operation ends with the triple that takes it past this.
const MOST_BYTES: usize = 48 << 10;
const MARK: &str = "<urn:xmpgraph:publish#mark>";

/// An update that needs all that the others do, and leaves nothing.
pub const TRIAL: &str = "INSERT { GRAPH <urn:xmpgraph:publish#trial> { _:a a _:b } } \
                                WHERE { } ; DROP SILENT GRAPH <urn:xmpgraph:publish#trial>";

pub fn remove(graph: &NamedNode) -> String {
    format!("DROP SILENT GRAPH {graph}")
}

/// The operations that give a graph these triples, whatever it held.
///
/// `a xg:Asset` comes last, so a graph that has it is whole even where requests are not atomic.
pub fn replace(graph: &NamedNode, triples: &[Triple]) -> Vec<String> {
    let (mut plain, nested): (Vec<_>, Vec<_>) = depth_first(graph, triples)
        .into_iter()
        .partition(|triple| blank_nodes(triple).next().is_none());
    let mut operations = vec![remove(graph)];
    structures(graph, &nested, &mut operations);
    plain.sort_by_key(|it| it.predicate == rdf::TYPE && it.object == xg::ASSET.into());
    for triples in parts(&plain) {
        let block = block(triples, BlankNode::to_string);
        operations.push(format!("INSERT DATA {{ GRAPH {graph} {{\n{block}}} }}"));
    }
    operations
}

fn structures(graph: &NamedNode, triples: &[&Triple], operations: &mut Vec<String>) {
    let parts = parts(triples);
    let mut spans: HashMap<&BlankNode, (usize, usize)> = HashMap::default();
    for (index, part) in parts.iter().enumerate() {
        for node in part.iter().flat_map(|triple| blank_nodes(triple)) {
            spans.entry(node).or_insert((index, index)).1 = index;
        }
    }
    for (index, part) in parts.iter().enumerate() {
        let is_earlier = |node: &BlankNode| spans.get(node).is_some_and(|span| span.0 < index);
        let variable = |node: &BlankNode| format!("?n{}", node.as_str());
        let mut template = block(part, |node| {
            if is_earlier(node) {
                variable(node)
            } else {
                node.to_string()
            }
        });
        let (mut marks, mut seen) = (String::new(), HashSet::default());
        let nodes = part.iter().flat_map(|triple| blank_nodes(triple));
        for node in nodes.filter(|node| seen.insert(*node)) {
            let mark = format!("{MARK} \"{}\"", node.as_str());
            if is_earlier(node) {
                let _ = write!(marks, "GRAPH {graph} {{ {} {mark} }} ", variable(node));
            } else if spans.get(node).is_some_and(|span| span.1 > index) {
                let _ = writeln!(template, "{node} {mark} .");
            }
        }
        operations.push(format!(
            "INSERT {{ GRAPH {graph} {{\n{template}}} }} WHERE {{ {marks}}}"
        ));
    }
    if spans.values().any(|(first, last)| first < last) {
        operations.push(format!(
            "DELETE WHERE {{ GRAPH {graph} {{ ?node {MARK} ?mark }} }}"
        ));
    }
}

/// Puts each structure right after the triple that leads to it, so that few span two parts.
fn depth_first<'a>(root: &NamedNode, triples: &'a [Triple]) -> Vec<&'a Triple> {
    let mut by_subject: HashMap<_, Vec<&Triple>> = HashMap::default();
    for triple in triples.iter().rev() {
        by_subject
            .entry(triple.subject.clone())
            .or_default()
            .push(triple);
    }
    let mut open = by_subject.remove(&root.clone().into()).unwrap_or_default();
    let mut ordered = Vec::with_capacity(triples.len());
    while let Some(triple) = open.pop() {
        ordered.push(triple);
        if let Term::BlankNode(node) = &triple.object {
            open.extend(by_subject.remove(&node.clone().into()).unwrap_or_default());
        }
    }
    ordered.extend(by_subject.into_values().flatten());
    ordered
}

fn parts<'a, 't>(triples: &'a [&'t Triple]) -> Vec<&'a [&'t Triple]> {
    let (mut parts, mut start, mut bytes) = (Vec::new(), 0, 0);
    for (index, triple) in triples.iter().enumerate() {
        bytes += triple.predicate.as_str().len();
        bytes += match &triple.object {
            Term::Literal(literal) => literal.value().len() + 50,
            _ => 100,
        };
        let end = index + 1;
        if end - start == MOST_TRIPLES || bytes >= MOST_BYTES || end == triples.len() {
            parts.push(&triples[start..end]);
            (start, bytes) = (end, 0);
        }
    }
    parts
}

/// Triples as text, with a subject written once for each run of them.
fn block(triples: &[&Triple], blank: impl Fn(&BlankNode) -> String) -> String {
    let mut text = String::new();
    for run in triples.chunk_by(|a, b| a.subject == b.subject) {
        for (index, triple) in run.iter().enumerate() {
            text += &match &triple.subject {
                _ if index > 0 => " ;\n".to_owned(),
                NamedOrBlankNode::BlankNode(node) => blank(node),
                subject => subject.to_string(),
            };
            let _ = match &triple.object {
                Term::BlankNode(node) => write!(text, " {} {}", triple.predicate, blank(node)),
                object => write!(text, " {} {object}", triple.predicate),
            };
        }
        text += " .\n";
    }
    text
}

fn blank_nodes(triple: &Triple) -> impl Iterator<Item = &BlankNode> {
    let subject = match &triple.subject {
        NamedOrBlankNode::BlankNode(node) => Some(node),
        NamedOrBlankNode::NamedNode(_) => None,
    };
    let object = match &triple.object {
        Term::BlankNode(node) => Some(node),
        _ => None,
    };
    subject.into_iter().chain(object)
}
