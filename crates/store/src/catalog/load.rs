//! Graphs from outside the collection, such as a thesaurus or a repository's records.

use std::path::{Path, PathBuf};

use foldhash::HashMap;
use oxigraph::model::{BlankNode, NamedNode, NamedOrBlankNode, Quad, Term, Triple};
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;
use xmpgraph_asset::notice::{Notice, Observer};
use xmpgraph_asset::source::Entry;
use xmpgraph_convert::Inputs;
use xmpgraph_convert::document::{self, Document};
use xmpgraph_convert::format::Format;
use xmpgraph_storage::ledger::Step;

use super::Catalog;

impl Catalog {
    /// The names of the loaded graphs.
    pub fn graphs(&self) -> Result<Vec<NamedNode>> {
        self.ledger.snapshot()?.loaded_graphs()
    }

    /// The name that a file's graph has unless it is given one: the file's `file:` URL.
    pub fn graph_name(file: &Path) -> NamedNode {
        location::file_iri(&location::resolve(file))
    }

    /// Replaces a named graph with the content of RDF or Dublin Core files, and counts its triples.
    ///
    /// A folder stands for its files with those formats' extensions, and `-` for standard input.
    /// The files' own named graphs are merged into it. If a file fails, the graph stays as it was.
    pub fn load(
        &self,
        files: &[PathBuf],
        format: Option<Format>,
        name: &NamedNode,
        observer: &dyn Observer,
    ) -> Result<Option<u64>> {
        let mut quads = foldhash::HashSet::default();
        let mut inputs = Inputs::default();
        files.clone_into(&mut inputs.paths);
        if let Some(missing) = files
            .iter()
            .find(|it| it.as_os_str() != "-" && !it.exists())
        {
            observer.notice(Notice::failure(missing, "no such file or folder"));
            return Ok(None);
        }
        for input in inputs.gather(observer)? {
            let Entry {
                path, name: label, ..
            } = &input.entry;
            let is_xml = path
                .extension()
                .is_some_and(|it| it.eq_ignore_ascii_case("xml"));
            let (label, document) = match &input.bytes {
                Some(bytes) => (label, Document::parse(bytes, format, name.as_str(), label)),
                None if input.is_named || is_xml || document::by_extension(path).is_some() => {
                    (path, Document::open(path, format, None))
                }
                None => continue,
            };
            match document {
                Ok((document, warnings)) => {
                    warnings
                        .into_iter()
                        .for_each(|notice| observer.notice(notice));
                    quads.extend(relabel(document.into_triples(), name));
                }
                Err(cause) => {
                    observer.notice(Notice::failure(label, cause));
                    return Ok(None);
                }
            }
        }
        let _lock = self.write_lock()?;
        if self.ledger.snapshot()?.holds(name.as_str())? {
            return Err(Error::refused(format!(
                "{name} is an asset; give the graph another name"
            )));
        }
        let count = quads.len() as u64;
        let mut steps = vec![Step::Clear(name.clone()), Step::Create(name.clone())];
        steps.extend(quads.into_iter().map(Step::Insert));
        self.amend(Vec::new(), &steps)?;
        Ok(Some(count))
    }

    /// Removes a loaded graph.
    pub fn unload(&self, name: &NamedNode) -> Result<()> {
        let _lock = self.write_lock()?;
        if !self.graphs()?.contains(name) {
            return Err(Error::refused(format!("no graph {name} is loaded")));
        }
        self.amend(Vec::new(), &[Step::Drop(name.clone())])
    }
}

/// Puts triples in a graph, with blank nodes that nothing else in the store has.
fn relabel(triples: Vec<Triple>, graph: &NamedNode) -> impl Iterator<Item = Quad> {
    let mut labels: HashMap<BlankNode, BlankNode> = HashMap::default();
    triples.into_iter().map(move |mut triple| {
        if let NamedOrBlankNode::BlankNode(node) = &mut triple.subject {
            *node = labels.entry(node.clone()).or_default().clone();
        }
        if let Term::BlankNode(node) = &mut triple.object {
            *node = labels.entry(node.clone()).or_default().clone();
        }
        triple.in_graph(graph.clone())
    })
}
