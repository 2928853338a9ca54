//! The part of writing that needs no order, and so runs in parallel.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use oxigraph::model::{GraphName, GraphNameRef, Triple, TripleRef};
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Severity};
use xmpgraph_dc::{DescriptionSet, Format as Dc};
use xmpgraph_rdf::Format as Rdf;
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Packet, Writer};

use super::Output;
use crate::crosswalk::{Crosswalk, Plan};
use crate::format::Format;
use crate::thesaurus::{Links, Names, Thesaurus, Vocabulary};
use crate::view::{self, View};

/// One resource, or one graph, as near to its bytes as it gets on its own.
pub struct Record {
    /// What messages call it.
    pub source: String,
    /// Its file's name in a folder of results, less the extension.
    pub name: PathBuf,
    pub body: Body,
}

pub enum Body {
    /// A packet, or lines of N-Triples.
    Bytes(Vec<u8>),
    /// Triples that share no blank node with another record.
    Triples(Vec<Triple>),
    /// Several graphs, which may share blank nodes.
    Dataset(Vec<(GraphName, Vec<Triple>)>),
    Set(DescriptionSet),
}

/// What one input gave.
#[derive(Default)]
pub struct Rendered {
    pub records: Vec<Record>,
    pub notices: Vec<Notice>,
    /// The input's own prefixes.
    pub prefixes: Vec<(String, String)>,
    /// How many triples the records hold.
    pub triples: u64,
    source: String,
}

impl From<Notice> for Rendered {
    fn from(notice: Notice) -> Self {
        Self {
            notices: vec![notice],
            ..Self::default()
        }
    }
}

impl Rendered {
    fn of(source: &Path) -> Self {
        Self {
            source: source.display().to_string(),
            ..Self::default()
        }
    }

    pub fn push(&mut self, name: &Path, body: Body) {
        self.records.push(Record {
            source: self.source.clone(),
            name: name.to_owned(),
            body,
        });
    }

    pub fn tell(&mut self, severity: Severity, message: impl ToString) {
        self.notices
            .push(Notice::new(severity, &self.source, message));
    }
}

pub struct Renderer<'a> {
    pub output: &'a Output,
    pub registry: &'a Registry,
    pub(super) crosswalk: Option<Arc<Plan>>,
    /// Whether the crosswalk adds to the packet's own Dublin Core, rather than standing for it.
    pub(super) supplements: bool,
    /// Whether the output is a record for others, and not a faithful copy of the packet.
    tidies: bool,
    /// Where concepts go. A user's own crosswalk has no such place, and reads `xg:concept`.
    vocabulary: Option<Vocabulary>,
}

impl<'a> Renderer<'a> {
    pub fn new(output: &'a Output, registry: &'a Registry) -> Result<Self> {
        let is_dc = matches!(output.format, Format::Dc(_));
        if let Format::Rows(_) = output.format {
            let format = output.format;
            return Err(Error::refused(format!(
                "{format} is a format for the results of SELECT and ASK"
            )));
        }
        if output.crosswalk.is_some() && output.view == Some(View::Exact) {
            return Err(Error::refused(
                "a crosswalk works on the flat view, not the exact one",
            ));
        }
        if output.base.is_some()
            && output
                .thesaurus
                .as_ref()
                .is_some_and(|it| it.has_local_iris())
        {
            return Err(Error::refused(Thesaurus::LOCAL_IRIS));
        }
        let default =
            Crosswalk::built_in().find(|it| is_dc && !output.no_crosswalk && it.name() == "dc");
        let crosswalk = output.crosswalk.as_ref().or(default.as_ref());
        let built_in = crosswalk.map(Crosswalk::built_in_name);
        Ok(Self {
            output,
            registry,
            supplements: crosswalk.is_none_or(|it| is_dc && it.name() == "dc"),
            tidies: (built_in.as_ref())
                .map_or(output.format == Format::Dc(Dc::OaiDc), Option::is_some),
            vocabulary: built_in
                .unwrap_or(Some("dc".into()))
                .map(|it| Vocabulary::of(&it)),
            crosswalk: crosswalk.map(|it| it.plan(registry)).transpose()?,
        })
    }

    /// Runs a job that may fail, in which case it gives no records.
    pub fn attempt(
        &self,
        source: &Path,
        job: impl FnOnce(&mut Rendered) -> Result<()>,
    ) -> Rendered {
        let mut rendered = Rendered::of(source);
        if let Err(error) = job(&mut rendered) {
            rendered.tell(Severity::Failure, error);
        }
        if rendered
            .notices
            .iter()
            .any(|notice| notice.severity == Severity::Failure)
        {
            rendered.records.clear();
        }
        rendered
    }

    pub fn asset(&self, mut asset: Asset) -> Rendered {
        let label = asset.label().to_owned();
        self.attempt(&label, |rendered| {
            if self.output.conform {
                self.conform(&mut asset.packet, rendered);
            }
            if self.tidies {
                for change in xmpgraph_dc::tidy(&mut asset.packet, &asset.media_type) {
                    rendered.tell(Severity::Warning, change);
                }
            }
            match (&self.crosswalk, self.output.format) {
                (Some(_), _) | (_, Format::Dc(_)) => self.record(&asset, rendered)?,
                (None, Format::Rdf(format)) => self.view(&asset, format, rendered),
                (None, _) => self.packet(&asset.name, &asset.packet, rendered)?,
            }
            Ok(())
        })
    }

    /// An asset's flat view, with its concepts if there is a thesaurus.
    fn flat_with_links(&self, asset: &Asset) -> (Vec<Triple>, Option<Links<'a>>) {
        let mut flat = view::flat(asset, self.registry, self.output.base.is_none());
        let links = (self.output.thesaurus.as_ref()).map(|it| it.link(Names::of_flat(&flat)));
        flat.extend(links.iter().flat_map(|it| it.triples(&asset.iri)));
        (flat, links)
    }

    /// Renders an asset through the crosswalk, or as Dublin Core, or both.
    fn record(&self, asset: &Asset, rendered: &mut Rendered) -> Result<()> {
        let (flat, links) = match self.crosswalk.is_some() || self.output.thesaurus.is_some() {
            true => self.flat_with_links(asset),
            false => Default::default(),
        };
        let walked = self.crosswalk.as_ref().map(|it| it.apply(&flat));
        let (mut walked, links) = (
            walked.transpose()?.unwrap_or_default(),
            links.zip(self.vocabulary),
        );
        let format = match self.output.format {
            Format::Dc(format) => format,
            Format::Rdf(_) => {
                if let Some((links, vocabulary)) = links {
                    links.link_triples(&mut walked, &asset.iri, vocabulary);
                }
                self.triples(&asset.name, walked, rendered);
                return Ok(());
            }
            _ => return self.graph(&asset.name, walked, rendered),
        };
        let (iri, all) = (Some(asset.iri.as_ref()), self.output.all_properties);
        let (mut set, losses) = match self.supplements {
            true => DescriptionSet::from_packet(&asset.packet, iri, self.registry, all),
            false => DescriptionSet::from_triples(&walked),
        };
        self.lose(losses, rendered);
        if self.supplements {
            set.supplement(&walked);
        }
        // oai_dc has no place for a value's URI.
        if let Some((links, vocabulary)) = links.filter(|_| format != Dc::OaiDc) {
            links.link_set(&mut set, vocabulary);
        }
        match self.supplements {
            true => rendered.push(&asset.name, Body::Set(set)),
            false => self.set(&asset.name, set, rendered)?,
        }
        Ok(())
    }

    /// Renders an asset's flat or exact view.
    fn view(&self, asset: &Asset, format: Rdf, rendered: &mut Rendered) {
        let view = self.output.view.unwrap_or_default();
        if !is_lines(format) {
            let own = asset.packet.prefixes.iter();
            rendered.prefixes = own.map(|(p, ns)| (p.into(), ns.into())).collect();
        } else if view == View::Flat {
            return self.flat_lines(asset, rendered);
        }
        let triples = match view {
            View::Flat => self.flat_with_links(asset).0,
            View::Exact => view::exact(asset, self.registry),
        };
        self.triples(&asset.name, triples, rendered);
    }

    /// Writes the flat view as N-Triples without keeping its triples, which is the common export.
    fn flat_lines(&self, asset: &Asset, rendered: &mut Rendered) {
        let mut lines = Vec::with_capacity(asset.packet.properties.len() * 256 + 1024);
        let mut write = |triple: TripleRef<'_>| {
            rendered.triples += 1;
            xmpgraph_rdf::write_lines(&mut lines, [triple], GraphNameRef::DefaultGraph);
        };
        let (mut names, thesaurus) = (Names::default(), self.output.thesaurus.as_ref());
        view::visit_flat(asset, self.registry, self.output.base.is_none(), |triple| {
            thesaurus.inspect(|_| names.note(triple));
            write(triple);
        });
        let links = thesaurus.map(|it| it.link(names).triples(&asset.iri));
        links.iter().flatten().for_each(|it| write(it.as_ref()));
        rendered.push(&asset.name, Body::Bytes(lines));
    }

    pub fn packet(&self, name: &Path, packet: &Packet, rendered: &mut Rendered) -> Result<()> {
        let is_canonical = self.output.format == Format::XmpCanonical;
        let writer = if is_canonical {
            Writer::canonical()
        } else {
            Writer::packet()
        };
        let mut bytes = writer.write(packet).map_err(Error::refused)?;
        if !bytes.ends_with(b"\n") {
            bytes.push(b'\n');
        }
        rendered.push(name, Body::Bytes(bytes));
        Ok(())
    }

    pub fn triples(&self, name: &Path, triples: Vec<Triple>, rendered: &mut Rendered) {
        rendered.triples += triples.len() as u64;
        if matches!(self.output.format, Format::Rdf(format) if is_lines(format)) {
            let mut lines = Vec::with_capacity(triples.len() * 160);
            xmpgraph_rdf::write_lines(&mut lines, &triples, GraphNameRef::DefaultGraph);
            rendered.push(name, Body::Bytes(lines));
        } else {
            rendered.push(name, Body::Triples(triples));
        }
    }

    pub(super) fn conform(&self, packet: &mut Packet, rendered: &mut Rendered) {
        let conformed = xmpgraph_validate::conform(packet, self.registry);
        for change in conformed.changes {
            rendered.tell(Severity::Note, format!("mended {change}"));
        }
        for finding in conformed.left {
            rendered.tell(self.loss_severity(), format!("left {finding}"));
        }
    }

    pub(super) fn lose(&self, losses: Vec<impl ToString>, rendered: &mut Rendered) {
        losses
            .into_iter()
            .for_each(|loss| rendered.tell(self.loss_severity(), loss));
    }

    pub(super) fn loss_severity(&self) -> Severity {
        if self.output.strict {
            Severity::Failure
        } else {
            Severity::Loss
        }
    }
}

fn is_lines(format: Rdf) -> bool {
    matches!(format, Rdf::NTriples | Rdf::NQuads)
}
