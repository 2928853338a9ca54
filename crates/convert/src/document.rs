//! Inputs that are not media: RDF and Dublin Core.

use std::path::Path;

use memchr::memmem;
use oxigraph::model::{GraphName, NamedOrBlankNode, Term, Triple};
use xmpgraph_asset::location::{self, Base};
use xmpgraph_asset::notice::{Notice, Severity};
use xmpgraph_dc::{Description, DescriptionSet, Statement};
use xmpgraph_rdf::vocab::xg;

use crate::format::Format;
use crate::rebase::{hide_folder, states_path};

/// The content of an RDF or Dublin Core file.
pub enum Document {
    Graph(xmpgraph_rdf::Document),
    Sets(Vec<DescriptionSet>),
}

/// How much of a file decides whether it is XMP.
pub(crate) const HEAD: usize = 1 << 16;

impl Document {
    /// Reads a file. The error is the cause, with no path in it.
    pub fn open(
        path: &Path,
        format: Option<Format>,
        base: Option<&str>,
    ) -> Result<(Self, Vec<Notice>), String> {
        let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
        let own = location::file_iri(&location::resolve(path));
        Self::parse(&bytes, format, base.unwrap_or(own.as_str()), path)
    }

    pub fn parse(
        bytes: &[u8],
        format: Option<Format>,
        base: &str,
        path: &Path,
    ) -> Result<(Self, Vec<Notice>), String> {
        let format = format
            .or_else(|| sniff(bytes))
            .or_else(|| by_extension(path));
        match format.ok_or(
            "its content is neither RDF nor Dublin Core; if it is, name the format with --from",
        )? {
            Format::Rdf(format) => match xmpgraph_rdf::read(bytes, format, Some(base)) {
                Ok(graph) => {
                    let repairs = graph.repairs.iter().map(|it| Notice::warning(path, it));
                    let loss = |it| Notice::new(Severity::Loss, path.display(), it);
                    let notices = repairs.chain(graph.losses.iter().map(loss)).collect();
                    Ok((Self::Graph(graph), notices))
                }
                Err(error) => Err(error.to_string()),
            },
            Format::Dc(format) => {
                let read =
                    xmpgraph_dc::read(bytes, format, Some(base)).map_err(|it| it.to_string())?;
                let warnings = read
                    .warnings
                    .iter()
                    .map(|warning| Notice::warning(path, warning));
                Ok((Self::Sets(read.sets), warnings.collect()))
            }
            other => Err(format!(
                "{other} is neither an RDF nor a Dublin Core format"
            )),
        }
    }

    /// Moves `file:` IRIs under the base, and takes out the statements of local paths.
    pub fn rebase(&mut self, base: &Base) {
        let hide = |resource: &mut NamedOrBlankNode| {
            if let NamedOrBlankNode::NamedNode(iri) = resource {
                hide_folder(base, iri);
            }
        };
        match self {
            Self::Graph(graph) => {
                graph.prefixes.retain(|(_, iri)| !iri.starts_with("file:"));
                graph.quads.retain(|quad| !states_path(&quad.predicate));
                for quad in &mut graph.quads {
                    hide(&mut quad.subject);
                    hide_folder(base, &mut quad.predicate);
                    if let Term::NamedNode(iri) = &mut quad.object {
                        hide_folder(base, iri);
                    }
                    if let GraphName::NamedNode(iri) = &mut quad.graph_name {
                        hide_folder(base, iri);
                    }
                }
            }
            Self::Sets(sets) => {
                let statement = |old: &Statement| {
                    let mut property = old.property().clone();
                    hide_folder(base, &mut property);
                    let mut new = Statement::new(property);
                    if let Some(mut value) = old.value().cloned() {
                        hide(&mut value);
                        new = new.with_value(value);
                    }
                    if let Some(mut scheme) = old.vocabulary().cloned() {
                        hide_folder(base, &mut scheme);
                        new = new.with_vocabulary(scheme);
                    }
                    old.representations()
                        .iter()
                        .cloned()
                        .fold(new, Statement::with)
                };
                let rebased = |old: &Description| {
                    let mut resource = old.resource().clone();
                    hide(&mut resource);
                    let kept = old
                        .statements()
                        .iter()
                        .filter(|it| !states_path(it.property()));
                    Description::new(resource, kept.map(statement).collect())
                };
                for set in sets {
                    *set = set.descriptions().iter().map(rebased).collect();
                }
            }
        }
    }

    /// All the triples, whatever graph they are in.
    pub fn into_triples(self) -> Vec<Triple> {
        match self {
            Self::Graph(graph) => graph.triples(),
            Self::Sets(sets) => sets.iter().flat_map(DescriptionSet::to_triples).collect(),
        }
    }
}

/// The Dublin Core or RDF format that the content shows.
pub(crate) fn sniff(bytes: &[u8]) -> Option<Format> {
    let dc = xmpgraph_dc::Format::sniff(bytes).map(Format::Dc);
    dc.or_else(|| xmpgraph_rdf::Format::sniff(bytes).map(Format::Rdf))
}

/// The RDF format that a name suggests, so that a broken file gets that format's syntax error.
pub fn by_extension(path: &Path) -> Option<Format> {
    let extension = path.extension()?;
    let fits = |format: &Format| extension.eq_ignore_ascii_case(format.extension());
    Format::all()
        .filter(|format| matches!(format, Format::Rdf(_)))
        .find(fits)
}

/// Whether RDF/XML is a graph rather than a packet, as its start shows.
///
/// A packet has a wrapper, or else describes one resource in none of this project's terms.
pub(crate) fn is_general_rdf(head: &[u8]) -> bool {
    // Without their zeros, the ASCII characters of UTF-16 read as UTF-8.
    let head: &[u8] = &head
        .iter()
        .copied()
        .filter(|byte| *byte != 0)
        .collect::<Vec<_>>();
    let has = |text: &str| memmem::find(head, text.as_bytes()).is_some();
    if has("<?xpacket") || has("adobe:ns:meta/") {
        return false;
    }
    let mut subjects = memmem::find_iter(head, b"rdf:about=").filter_map(|at| {
        let (quote, rest) = head.get(at + b"rdf:about=".len()..)?.split_first()?;
        rest.split(|byte| byte == quote)
            .next()
            .filter(|about| !about.is_empty())
    });
    let first = subjects.next();
    has(xg::NAMESPACE)
        || has("rdf:datatype")
        || has("rdf:nodeID")
        || subjects.any(|it| Some(it) != first)
}
