//! The part of writing that needs no order, and so runs in parallel.

use std::path::{Path, PathBuf};

use oxigraph::model::{GraphName, GraphNameRef, Triple};
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::notice::{Notice, Severity};
use xmpgraph_dc::{DescriptionSet, Format as Dc};
use xmpgraph_rdf::Format as Rdf;
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Packet, Writer};

use super::Output;
use crate::crosswalk::{Compiled, Crosswalk};
use crate::format::Format;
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
    pub(super) crosswalk: Option<Compiled>,
    /// Whether the crosswalk adds to the packet's own Dublin Core, rather than standing for it.
    pub(super) supplements: bool,
    /// Whether the output is a record for others, and not a faithful copy of the packet.
    tidies: bool,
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
        let default =
            Crosswalk::built_in().find(|it| is_dc && !output.no_crosswalk && it.name() == "dc");
        let crosswalk = output.crosswalk.as_ref().or(default.as_ref());
        Ok(Self {
            output,
            registry,
            supplements: crosswalk.is_none_or(|it| is_dc && it.name() == "dc"),
            tidies: crosswalk.map_or(output.format == Format::Dc(Dc::OaiDc), |used| {
                Crosswalk::built_in().any(|it| it.text() == used.text())
            }),
            crosswalk: crosswalk.map(|it| it.compile(registry)).transpose()?,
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
            let flat = || view::flat(&asset, self.registry, self.output.base.is_none());
            let walked = self
                .crosswalk
                .as_ref()
                .map(|it| it.apply(&flat()))
                .transpose()?;
            match (self.output.format, walked) {
                (Format::Rdf(_), Some(triples)) => self.triples(&asset.name, triples, rendered),
                (_, Some(triples)) if !self.supplements => {
                    self.graph(&asset.name, triples, rendered)?;
                }
                (Format::Dc(_), walked) => {
                    let (iri, all) = (Some(asset.iri.as_ref()), self.output.all_properties);
                    let (mut set, losses) =
                        DescriptionSet::from_packet(&asset.packet, iri, self.registry, all);
                    set.supplement(&walked.unwrap_or_default());
                    self.lose(losses, rendered);
                    rendered.push(&asset.name, Body::Set(set));
                }
                (Format::Rdf(format), None)
                    if is_lines(format) && self.output.view != Some(View::Exact) =>
                {
                    let mut lines = Vec::with_capacity(asset.packet.properties.len() * 256 + 1024);
                    view::visit_flat(
                        &asset,
                        self.registry,
                        self.output.base.is_none(),
                        |triple| {
                            rendered.triples += 1;
                            xmpgraph_rdf::write_lines(
                                &mut lines,
                                [triple],
                                GraphNameRef::DefaultGraph,
                            );
                        },
                    );
                    rendered.push(&asset.name, Body::Bytes(lines));
                }
                (Format::Rdf(format), None) => {
                    if !is_lines(format) {
                        let own = asset.packet.prefixes.iter();
                        rendered.prefixes = own.map(|(p, ns)| (p.into(), ns.into())).collect();
                    }
                    let triples = match self.output.view.unwrap_or_default() {
                        View::Flat => flat(),
                        View::Exact => view::exact(&asset, self.registry),
                    };
                    self.triples(&asset.name, triples, rendered);
                }
                _ => self.packet(&asset.name, &asset.packet, rendered)?,
            }
            Ok(())
        })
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
