//! The assets behind a remote store's results, fetched many at a time.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use foldhash::{HashMap, HashSet};
use oxigraph::model::{BlankNode, NamedNode, NamedNodeRef, Term, Triple, Variable};
use spargebra::algebra::GraphPattern;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;
use xmpgraph_asset::notice::{Notice, Severity};
use xmpgraph_asset::{Asset, Warning};
use xmpgraph_convert::answer::Lookup;
use xmpgraph_convert::format::Format;
use xmpgraph_rdf::Mapper;
use xmpgraph_rdf::vocab::xg;
use xmpgraph_sparql::text::values;
use xmpgraph_xmp::Packet;

use super::session::{Layout, Scope, Session};
use super::triples::{Descriptions, triple};
use super::virtuoso;
use crate::fault::Kind;
use crate::http::header;

/// How many IRIs one request asks about.
const CHECKED_AT_ONCE: usize = 200;
/// How many assets one request fetches.
const FETCHED_AT_ONCE: usize = 32;

pub(super) struct RemoteLookup<'a> {
    session: &'a Session<'a>,
    /// The assets among the results, in the order in which they are likely to be wanted.
    order: Vec<NamedNode>,
    /// Each one's place in that order, and its path.
    assets: HashMap<NamedNode, (usize, Option<PathBuf>)>,
    pub structures: Descriptions,
    /// The triples of the assets that were fetched with another, until they are wanted.
    fetched: Mutex<HashMap<NamedNode, Vec<Triple>>>,
    may_serve_xmp: AtomicBool,
    has_told_of_loss: AtomicBool,
}

impl<'a> RemoteLookup<'a> {
    pub(super) fn new(session: &'a Session<'a>) -> Self {
        Self {
            session,
            order: Vec::new(),
            assets: HashMap::default(),
            structures: Descriptions::default(),
            fetched: Mutex::default(),
            may_serve_xmp: AtomicBool::new(session.layout == Layout::Default),
            has_told_of_loss: AtomicBool::new(false),
        }
    }

    /// Learns which of these IRIs are assets.
    pub(super) fn find<'i>(&mut self, iris: impl Iterator<Item = &'i NamedNode>) -> Result<()> {
        let mut seen = HashSet::default();
        let iris: Vec<_> = iris.filter(|iri| seen.insert(*iri)).cloned().collect();
        let mut facts = format!(
            "?asset a {} OPTIONAL {{ ?asset {} ?path }}",
            xg::ASSET,
            xg::PATH
        );
        if self.session.layout != Layout::Default {
            facts = format!("GRAPH ?graph {{ {facts} }}");
        }
        for iris in iris.chunks(CHECKED_AT_ONCE) {
            let pattern = format!("{} {facts}", values(iris));
            let mut paths = HashMap::default();
            for row in self.session.rows(&["asset", "path"], &pattern)? {
                if let [Some(Term::NamedNode(iri)), path] = &row[..] {
                    paths.insert(iri.clone(), path.as_ref().and_then(text).map(PathBuf::from));
                }
            }
            for iri in iris {
                if let Some(path) = paths.remove(iri) {
                    // The URL keeps the bytes of a name that is not UTF-8.
                    let path = location::file_path(iri.as_str()).or(path);
                    self.assets.insert(iri.clone(), (self.order.len(), path));
                    self.order.push(iri.clone());
                }
            }
        }
        Ok(())
    }

    fn fetch(&self, iris: &[NamedNode], into: &mut HashMap<NamedNode, Vec<Triple>>) -> Result<()> {
        let mut found = Descriptions::default();
        if self.session.layout == Layout::Default {
            let pattern = GraphPattern::Values {
                variables: vec![Variable::new_unchecked("asset")],
                bindings: iris
                    .iter()
                    .map(|iri| vec![Some(iri.clone().into())])
                    .collect(),
            };
            let triples = self.session.describe(&pattern, Scope::default())?;
            triples.into_iter().for_each(|triple| found.insert(triple));
        } else {
            let pattern = format!("{} GRAPH ?asset {{ ?s ?p ?o }}", values(iris));
            match self.session.rows(&["s", "p", "o"], &pattern) {
                Err(fault) if fault.kind == Kind::Cut && iris.len() > 1 => {
                    let mut halves = iris.chunks(iris.len().div_ceil(2));
                    return halves.try_for_each(|half| self.fetch(half, into));
                }
                rows => (rows?.into_iter().filter_map(triple)).for_each(|it| found.insert(it)),
            }
        }
        for iri in iris {
            let (mut triples, _) = found.closure([iri.clone().into()]);
            // The order of a store's rows must not show in the packet.
            triples.sort_by_cached_key(|it| (it.predicate.clone(), it.object.to_string()));
            into.insert(iri.clone(), triples);
        }
        Ok(())
    }

    fn triples(&self, iri: &NamedNode, place: usize) -> Result<Vec<Triple>> {
        let mut fetched = self.fetched.lock().unwrap_or_else(PoisonError::into_inner);
        if !fetched.contains_key(iri) {
            let mut groups = self.order.chunks(FETCHED_AT_ONCE);
            let group = groups.nth(place / FETCHED_AT_ONCE).unwrap_or_default();
            self.fetch(group, &mut fetched)?;
        }
        Ok(fetched.remove(iri).unwrap_or_default())
    }

    /// The asset's whole packet, if the endpoint is an xmpgraph server.
    fn served_packet(&self, iri: &NamedNode) -> Result<Option<Packet>> {
        if !self.may_serve_xmp.load(Relaxed) {
            return Ok(None);
        }
        let text = format!("SELECT ?asset WHERE {{ VALUES ?asset {{ {iri} }} }}");
        let media_type = Format::Xmp.media_type();
        let served = self.session.retry(|client| {
            let (mut response, mut packet) = (client.query(&text, "", media_type)?, String::new());
            if !header(&response, "Content-Type").starts_with(media_type) {
                return Err(client.fault(Kind::Permanent, "the answer is not XMP"));
            }
            let read = response.body_mut().as_reader().read_to_string(&mut packet);
            read.map_err(|cause| client.fault(Kind::Temporary, &cause.to_string()))?;
            Ok(packet)
        });
        let is_holder = self.session.client.endpoint.held_paths.is_some();
        match served {
            Ok(packet) => self.parse(&packet, iri).map(Some),
            Err(fault) if is_holder || fault.kind == Kind::Temporary => Err(fault.into()),
            Err(_) => {
                self.may_serve_xmp.store(false, Relaxed);
                Ok(None)
            }
        }
    }

    fn parse(&self, packet: &str, iri: &NamedNode) -> Result<Packet> {
        let mut limits = xmpgraph_xmp::Limits::default();
        limits.packet_size = usize::MAX;
        let parsed = xmpgraph_xmp::Parser::new()
            .limits(limits)
            .parse(packet.as_bytes());
        let endpoint = &self.session.client.endpoint;
        let problem = |cause| Error::Remote(format!("{endpoint}: the packet of {iri}: {cause}"));
        Ok(parsed.map_err(problem)?.packet)
    }

    /// The packet that the flat view gives, or none after a notice of why there is none.
    fn mapped_packet(&self, iri: &NamedNode, triples: &[Triple]) -> Option<Packet> {
        let Session {
            client, observer, ..
        } = self.session;
        if !self.has_told_of_loss.swap(true, Relaxed) {
            let message = "the store has the flat view alone, which lacks the order of lists of \
                           text, qualifiers and spellings; `publish --packets` keeps them";
            observer.notice(Notice::new(Severity::Loss, &client.endpoint, message));
        }
        let packet = Mapper::new(&client.endpoint.registry).to_packet(triples, iri.as_ref(), None);
        let tell = |cause| observer.notice(Notice::new(Severity::Failure, iri.as_str(), cause));
        packet.map_err(tell).ok()
    }

    /// The path under its indexed folder where that is known, and otherwise the file's name.
    fn name(&self, iri: &NamedNode, path: &Path) -> PathBuf {
        let folders = self.session.client.endpoint.held_paths.iter().flatten();
        let names = folders.filter_map(|folder| path.strip_prefix(folder).ok());
        let is_plain = |name: &&Path| {
            let mut parts = name.components().peekable();
            parts.peek().is_some() && parts.all(|it| matches!(it, std::path::Component::Normal(_)))
        };
        let name = names
            .filter(is_plain)
            .min_by_key(|name| name.as_os_str().len());
        let own = path.file_name().or(Path::new(iri.as_str()).file_name());
        name.or(own.map(Path::new))
            .unwrap_or(Path::new("asset"))
            .to_owned()
    }
}

impl Lookup for RemoteLookup<'_> {
    fn is_asset(&self, iri: &NamedNode) -> Result<bool> {
        Ok(self.assets.contains_key(iri))
    }

    fn path(&self, iri: &NamedNode) -> Result<Option<PathBuf>> {
        Ok(self.assets.get(iri).and_then(|(_, path)| path.clone()))
    }

    fn asset(&self, iri: &NamedNode) -> Result<Option<Asset>> {
        let Some((place, path)) = self.assets.get(iri) else {
            return Ok(None);
        };
        let triples = self.triples(iri, *place)?;
        let facts = |predicate: NamedNodeRef<'static>| {
            let own = triples.iter().filter(move |it| it.predicate == predicate);
            own.filter_map(|triple| text(&triple.object))
        };
        let packet = match facts(xg::PACKET).next() {
            Some(packet) => Some(self.parse(packet, iri)?),
            None => self
                .served_packet(iri)?
                .or_else(|| self.mapped_packet(iri, &triples)),
        };
        let warnings = facts(xg::WARNING).filter_map(|warning| warning.split_once(": "));
        let path = path.clone().unwrap_or_default();
        Ok(packet.map(|packet| {
            let name = self.name(iri, &path);
            let mut asset = Asset::new(iri.clone(), path, name);
            asset.media_type = facts(xg::MEDIA_TYPE).next().unwrap_or_default().to_owned();
            let size = facts(xg::SIZE).find_map(|size| size.parse().ok());
            asset.size = size.unwrap_or_default();
            asset.sidecars = facts(xg::SIDECAR).map(PathBuf::from).collect();
            let warnings = warnings.map(|(kind, text)| Warning::new(kind, text, false));
            (asset.warnings, asset.packet) = (warnings.collect(), packet);
            asset
        }))
    }

    fn files(&self) -> Result<Vec<PathBuf>> {
        Ok(self
            .assets
            .values()
            .filter_map(|(_, path)| path.clone())
            .collect())
    }

    fn restore(&self, asset: &Asset, triples: &mut [Triple]) {
        let mapper = Mapper::new(&self.session.client.endpoint.registry);
        virtuoso::restore_decimals(triples, &mapper.flat(&asset.packet, asset.iri.as_ref()));
    }

    fn structure(&self, node: &BlankNode) -> Result<Vec<Triple>> {
        Ok(self.structures.closure([node.clone().into()]).0)
    }
}

fn text(term: &Term) -> Option<&str> {
    match term {
        Term::Literal(literal) => Some(literal.value()),
        _ => None,
    }
}
