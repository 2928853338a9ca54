//! Putting records into one document, or into a file each.

use std::io::Write;
use std::path::Path;

use oxigraph::model::{GraphNameRef, Triple};
use xmpgraph_asset::RefusalKind;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location;
use xmpgraph_asset::notice::{Notice, Observer, Severity};
use xmpgraph_dc::Format as Dc;
use xmpgraph_rdf::WriteError;
use xmpgraph_xmp::schema::Registry;

use super::render::{Body, Record, Rendered};
use super::{Destination, Guard, Output, Stream, UniqueNames, names};
use crate::format::Format;

fn rdf_error(error: WriteError) -> Error {
    match error {
        WriteError::Io(error) => Error::Output(error),
        other => Error::refused(other),
    }
}

/// Takes rendered inputs in order, and writes them.
pub struct Sink<'a> {
    style: Style<'a>,
    state: State<'a>,
    guard: Guard<'a>,
    has_failures: bool,
    has_records: bool,
}

enum State<'a> {
    /// Nothing is written yet. A format that holds one resource keeps it here until the end.
    Waiting(Destination<'a>, Option<Record>),
    Writing(Document<'a>),
    Folder(Folder<'a>),
    Closed,
}

#[derive(Clone, Copy)]
struct Style<'a> {
    output: &'a Output,
    registry: &'a Registry,
    observer: &'a dyn Observer,
}

impl<'a> Sink<'a> {
    /// `is_many` says whether the job is of a kind that may give many resources.
    pub fn new<'d: 'a>(
        output: &'a Output,
        registry: &'a Registry,
        destination: Destination<'d>,
        is_many: bool,
        guard: Guard<'a>,
        observer: &'a dyn Observer,
    ) -> Self {
        if let Some(crosswalk) = &output.crosswalk {
            crosswalk.lint(registry, observer);
        }
        let per_resource = is_many && !matches!(output.format, Format::Rdf(_));
        let is_folder = |path: &Path| {
            path.is_dir()
                || location::bytes(path).ends_with(b"/")
                || per_resource && path.extension().is_none() && !path.exists()
        };
        let state = match destination {
            Destination::Path(path) if is_folder(path) => State::Folder(Folder::new(path)),
            Destination::Path(path) => State::Waiting(Destination::Path(path), None),
            Destination::Stream(out) => State::Waiting(Destination::Stream(out), None),
        };
        let style = Style {
            output,
            registry,
            observer,
        };
        Self {
            style,
            state,
            guard,
            has_failures: false,
            has_records: false,
        }
    }

    pub fn take(&mut self, rendered: Rendered) -> Result<()> {
        for notice in rendered.notices {
            self.has_failures |= notice.severity == Severity::Failure;
            self.style.observer.notice(notice);
        }
        rendered
            .records
            .into_iter()
            .try_for_each(|record| self.record(record, &rendered.prefixes))
    }

    fn record(&mut self, record: Record, prefixes: &[(String, String)]) -> Result<()> {
        let (style, format) = (self.style, self.style.output.format);
        self.has_records = true;
        self.state = match std::mem::replace(&mut self.state, State::Closed) {
            State::Waiting(destination, None) if format.holds_one() => {
                self.state = State::Waiting(destination, Some(record));
                return Ok(());
            }
            State::Waiting(destination, None) => State::Writing(Document::new(
                self.guard.open(destination)?,
                style,
                prefixes,
            )),
            State::Waiting(Destination::Path(path), Some(first)) if !path.exists() => {
                let mut folder = Folder::new(path);
                folder.write(first, style, &[], &mut self.guard)?;
                State::Folder(folder)
            }
            State::Waiting(..) => {
                let problem = format!("there are several resources, and {format} holds one");
                return Err(style.output.refusal(RefusalKind::SeveralResources, problem));
            }
            state => state,
        };
        match &mut self.state {
            State::Writing(document) => document.write(record, style),
            State::Folder(folder) => folder.write(record, style, prefixes, &mut self.guard),
            State::Waiting(..) | State::Closed => Ok(()),
        }
    }

    /// Adds a part of a graph from outside the assets. A folder has no place for it.
    pub fn part(&mut self, triples: &[Triple], graph: GraphNameRef<'_>) -> Result<()> {
        if let State::Waiting(..) = self.state {
            let empty = Record {
                source: String::new(),
                name: "".into(),
                body: Body::Triples(Vec::new()),
            };
            self.record(empty, &[])?;
        }
        match &mut self.state {
            State::Writing(Document::Rdf(writer)) => {
                writer.write_labelled(triples, graph).map_err(rdf_error)
            }
            State::Writing(Document::Plain(stream)) => {
                let has_graphs =
                    matches!(self.style.output.format, Format::Rdf(it) if it.has_graphs());
                let mut lines = Vec::new();
                let graph = if has_graphs {
                    graph
                } else {
                    GraphNameRef::DefaultGraph
                };
                xmpgraph_rdf::write_lines(&mut lines, triples, graph);
                stream.write_all(&lines).map_err(Error::Output)
            }
            _ => Ok(()),
        }
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.state, State::Folder(_))
    }

    pub fn finish(mut self) -> Result<()> {
        let style = self.style;
        if !self.has_records && !self.has_failures && !matches!(style.output.format, Format::Rdf(_))
        {
            style
                .observer
                .notice(Notice::note("no resources, so nothing is written"));
            return Ok(());
        }
        match self.state {
            State::Waiting(destination, Some(record)) => {
                style.write_alone(record, &[], || self.guard.open(destination))
            }
            // An empty result must not replace a file when the inputs failed.
            State::Waiting(_, None) if self.has_failures => Ok(()),
            State::Waiting(destination, None) => {
                Document::new(self.guard.open(destination)?, style, &[]).finish()
            }
            State::Writing(document) => document.finish(),
            State::Folder(_) | State::Closed => Ok(()),
        }
    }
}

impl<'a> Style<'a> {
    fn dc_writer<W: Write>(self, out: W, format: Dc) -> xmpgraph_dc::Writer<W> {
        let writer =
            xmpgraph_dc::Writer::new(out, format).qualified_names(self.output.qualified_names);
        match &self.output.grddl {
            Some(url) => writer.grddl(url),
            None => writer,
        }
    }

    /// Under `strict`, reports what the format would lose of a record, and says if there is none.
    fn admits(self, record: &Record) -> Result<bool> {
        let (true, Format::Dc(format), Body::Set(set)) =
            (self.output.strict, self.output.format, &record.body)
        else {
            return Ok(true);
        };
        let losses = self
            .dc_writer(std::io::sink(), format)
            .write(set)
            .map_err(Error::Output)?;
        for loss in &losses {
            self.observer
                .notice(Notice::new(Severity::Failure, &record.source, loss));
        }
        Ok(losses.is_empty())
    }

    fn write_alone(
        self,
        record: Record,
        prefixes: &[(String, String)],
        open: impl FnOnce() -> Result<Stream<'a>>,
    ) -> Result<()> {
        if !self.admits(&record)? {
            return Ok(());
        }
        let mut document = Document::new(open()?, self, prefixes);
        document.write(record, self)?;
        document.finish()
    }
}

/// One document that is being written.
enum Document<'a> {
    Plain(Stream<'a>),
    Rdf(Box<xmpgraph_rdf::Writer<Stream<'a>>>),
    Dc(Box<xmpgraph_dc::Writer<Stream<'a>>>),
}

impl<'a> Document<'a> {
    fn new(stream: Stream<'a>, style: Style<'a>, own_prefixes: &[(String, String)]) -> Self {
        use xmpgraph_rdf::Format::{NQuads, NTriples};
        match style.output.format {
            Format::Rdf(format) if !matches!(format, NTriples | NQuads) => {
                let mut prefixes = xmpgraph_sparql::syntax::prefixes(style.registry);
                prefixes.extend_from_slice(own_prefixes);
                Self::Rdf(Box::new(xmpgraph_rdf::Writer::new(
                    stream, format, prefixes,
                )))
            }
            Format::Dc(format) => Self::Dc(Box::new(style.dc_writer(stream, format))),
            _ => Self::Plain(stream),
        }
    }

    fn write(&mut self, record: Record, style: Style<'_>) -> Result<()> {
        if !style.admits(&record)? {
            return Ok(());
        }
        let tell = |severity, message: String| {
            style
                .observer
                .notice(Notice::new(severity, &record.source, message));
        };
        let written = match (self, &record.body) {
            (Self::Plain(stream), Body::Bytes(bytes)) => {
                stream.write_all(bytes).map_err(WriteError::Io)
            }
            (Self::Plain(stream), Body::Dataset(graphs)) => {
                let mut lines = Vec::new();
                for (graph, triples) in graphs {
                    xmpgraph_rdf::write_lines(&mut lines, triples, graph);
                }
                stream.write_all(&lines).map_err(WriteError::Io)
            }
            (Self::Rdf(writer), Body::Triples(triples)) => {
                writer.write(triples, GraphNameRef::DefaultGraph)
            }
            (Self::Rdf(writer), Body::Dataset(graphs)) => graphs
                .iter()
                .try_for_each(|(graph, triples)| writer.write_labelled(triples, graph)),
            (Self::Dc(writer), Body::Set(set)) => {
                let losses = writer.write(set).map_err(Error::Output)?;
                losses
                    .into_iter()
                    .for_each(|loss| tell(Severity::Loss, loss.to_string()));
                Ok(())
            }
            // The renderer gives each format its own kind of body.
            _ => Ok(()),
        };
        match written {
            Err(WriteError::Io(error)) => return Err(Error::Output(error)),
            Err(unwritable) => tell(Severity::Failure, unwritable.to_string()),
            Ok(()) => {}
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        match self {
            Self::Plain(stream) => stream.finish(),
            Self::Rdf(writer) => writer.finish().map_err(rdf_error)?.finish(),
            Self::Dc(writer) => writer.finish().map_err(Error::Output)?.finish(),
        }
    }
}

/// A folder that gets a file for each record.
struct Folder<'a> {
    path: &'a Path,
    names: UniqueNames,
}

impl<'a> Folder<'a> {
    fn new(path: &'a Path) -> Self {
        Self {
            path,
            names: UniqueNames::default(),
        }
    }

    fn write(
        &mut self,
        record: Record,
        style: Style<'_>,
        prefixes: &[(String, String)],
        guard: &mut Guard<'_>,
    ) -> Result<()> {
        let name = self.names.unique(&names::file_name(
            &record.name,
            style.output.format.extension(),
        ));
        let path = self.path.join(name);
        let Some(problem) = guard.why_protected(&path)? else {
            return style.write_alone(record, prefixes, || Stream::create(&path));
        };
        // An earlier run's result may have become an input. If it is up to date, all is well.
        let mut bytes = Vec::new();
        let draft = Destination::Stream(&mut bytes);
        style.write_alone(record, prefixes, move || Stream::open(draft))?;
        let is_same = path
            .metadata()
            .is_ok_and(|it| it.len() == bytes.len() as u64)
            && std::fs::read(&path).is_ok_and(|old| old == bytes);
        if !is_same {
            style.observer.notice(Notice::failure(&path, problem));
        }
        Ok(())
    }
}
