//! Converting files from one format to another, with no store.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use oxigraph::model::NamedNode;
use xmpgraph_asset::asset::{Asset, UNREADABLE};
use xmpgraph_asset::error::Result;
use xmpgraph_asset::notice::{Notice, Observer, Severity, check_cancelled};
use xmpgraph_asset::source::file_identity;
use xmpgraph_asset::source::{Entry, Loaded, ReadOptions};
use xmpgraph_asset::{location, parallel};
use xmpgraph_files::{Container, has_media_extension, is_sidecar_name};
use xmpgraph_xmp::schema::Registry;

use crate::document::{self, Document};
use crate::format::Format;
use crate::inputs::{Input, Inputs};
use crate::output::{Destination, Guard, Output, Rendered, Renderer, Role, Sink, UniqueNames};
use crate::view::View;

/// The subject of a packet that comes on standard input with no name of its own.
const STDIN: &str = "urn:xmpgraph:stdin";

/// Converts media files, sidecars, RDF and Dublin Core to any of XMP, RDF and Dublin Core.
///
/// A folder stands for its media files and sidecars. It stands for its RDF and Dublin Core files
/// if the format says so, or if it has no media.
///
/// Native blocks are read by default, unless the output is XMP or the exact view.
///
/// An input that fails is a notice for the observer. The call fails only if nothing can be done.
///
/// ```
/// use xmpgraph_convert::{Destination, Format, Inputs, Output, convert};
/// use xmpgraph_xmp::schema::Registry;
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("weir.nt");
/// std::fs::write(&path, r#"<urn:example:weir> <http://ns.adobe.com/xap/1.0/Label> "Red" ."#)?;
///
/// let (mut inputs, mut packet) = (Inputs::default(), Vec::new());
/// inputs.paths.push(path);
/// let (output, to) = (Output::from(Format::Xmp), Destination::Stream(&mut packet));
/// convert(&inputs, &output, Registry::standard(), to, &())?;
/// assert!(String::from_utf8(packet)?.contains("Red"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn convert(
    inputs: &Inputs,
    output: &Output,
    registry: &Registry,
    destination: Destination<'_>,
    observer: &dyn Observer,
) -> Result<()> {
    let renderer = Renderer::new(output, registry)?;
    let mut files = inputs.gather(observer)?;
    let renamed = match output.base {
        Some(_) => rename_clashes(&mut files),
        None => HashSet::default(),
    };
    let is_many = files.len() != 1 || files.iter().any(|file| !file.is_named);
    let is_media = |file: &Input| {
        file.entry
            .path
            .file_name()
            .is_some_and(|it| has_media_extension(it) || is_sidecar_name(it))
    };
    let reads_documents = inputs
        .format
        .map_or(!files.iter().any(is_media), |it| !it.is_xmp());
    // XMP and the exact view show the packet as it is written, and the rest what the file says.
    let shows_packet = output.format.is_xmp() || output.view == Some(View::Exact);
    let mut read = inputs.read.clone();
    read.native.get_or_insert(!shows_packet);
    let converter = Converter {
        inputs,
        read,
        output,
        registry,
        renderer,
        reads_documents,
    };
    let guard = converter.guard(&files, is_many);
    let mut sink = Sink::new(output, registry, destination, is_many, guard, observer);
    let (total, mut done) = (files.len() as u64, 0);
    let mut abouts = HashSet::default();
    let convert = |file| (file, converter.file(file, true));
    parallel::map(files.iter(), convert, |(file, (mut rendered, about))| {
        check_cancelled(observer)?;
        // Copies of a file share their `rdf:about`, and must not become one resource.
        if about.is_some_and(|about| !abouts.insert(about)) {
            rendered = converter.file(file, false).0;
        }
        if renamed.contains(&file.entry.name) && !rendered.records.is_empty() {
            let name = file.entry.name.display();
            let message = format!("another input has this name too, so it is published as {name}");
            rendered
                .notices
                .push(Notice::warning(&file.entry.path, message));
        }
        done += 1;
        observer.progress(done, total);
        sink.take(rendered)
    })?;
    sink.finish()
}

/// Reads one input as an asset. A file in a folder that is none gives `None`.
pub(crate) fn read_asset(
    inputs: &Inputs,
    file: &Input,
    registry: &Registry,
) -> Result<Option<Asset>, Notice> {
    let entry = &file.entry;
    let label = if file.is_stdin() {
        &entry.name
    } else {
        &entry.path
    };
    let output = Output::from(Format::Xmp);
    let converter = Converter {
        inputs,
        output: &output,
        registry,
        renderer: Renderer::new(&output, registry).map_err(|it| Notice::failure(label, it))?,
        read: inputs.read.clone(),
        reads_documents: false,
    };
    match converter.read(file, label)? {
        Content::Asset(asset) => Ok(Some(*asset)),
        Content::Unwanted => Ok(None),
        Content::Document(..) => Err(Notice::failure(label, "it is RDF or Dublin Core, not XMP")),
    }
}

/// Gives a new name to each file whose very name an earlier one has, and returns those names.
fn rename_clashes(files: &mut [Input]) -> HashSet<PathBuf> {
    let (mut names, mut seen, mut clashes) =
        (UniqueNames::default(), HashSet::default(), Vec::new());
    for file in files {
        if seen.insert(file.entry.name.clone()) {
            names.reserve(&file.entry.name);
        } else {
            clashes.push(&mut file.entry.name);
        }
    }
    let rename = |name: &mut PathBuf| {
        *name = names.unique(name);
        name.clone()
    };
    clashes.into_iter().map(rename).collect()
}

struct Converter<'a> {
    inputs: &'a Inputs,
    read: ReadOptions,
    output: &'a Output,
    registry: &'a Registry,
    renderer: Renderer<'a>,
    /// Whether a folder's RDF and Dublin Core files are wanted.
    reads_documents: bool,
}

/// What an input turned out to be.
enum Content {
    Asset(Box<Asset>),
    Document(Document, Vec<Notice>),
    Unwanted,
}

impl Converter<'_> {
    /// Guards the inputs. One file's XMP may replace the `.xmp` files that it was read from.
    fn guard<'g>(&'g self, files: &'g [Input], is_many: bool) -> Guard<'g> {
        let mut known: Option<HashMap<_, _>> = None;
        Guard::new(move |target| {
            let known = known.get_or_insert_with(|| {
                let all = files.iter().flat_map(|file| {
                    let paths = file.entry.files();
                    paths.filter_map(move |path| Some((file_identity(path)?, (file, path))))
                });
                all.collect()
            });
            let Some(&(file, path)) = known.get(&target) else {
                return Ok(Role::Unrelated);
            };
            let may_rewrite = !is_many
                && self.output.format.is_xmp()
                && path.file_name().is_some_and(is_sidecar_name);
            Ok(match self.read(file, path) {
                Ok(Content::Unwanted) => Role::Unrelated,
                Ok(Content::Asset(asset))
                    if asset.warnings.iter().any(|it| it.kind == UNREADABLE) =>
                {
                    Role::Source
                }
                Ok(_) if may_rewrite => Role::Rewritten,
                _ => Role::Source,
            })
        })
    }

    /// Converts a file. With `by_about`, an absolute `rdf:about` is the subject, and is returned.
    fn file(&self, file: &Input, by_about: bool) -> (Rendered, Option<NamedNode>) {
        let label = if file.is_stdin() {
            &file.entry.name
        } else {
            &file.entry.path
        };
        let (mut rendered, mut notices, about) = match self.read(file, label) {
            Err(failure) => return (failure.into(), None),
            Ok(Content::Unwanted) => return (Rendered::default(), None),
            Ok(Content::Document(mut document, notices)) => {
                let loss = notices.iter().find(|it| it.severity == Severity::Loss);
                if let Some(loss) = loss.filter(|_| self.output.strict) {
                    return (Notice::failure(label, &loss.message).into(), None);
                }
                if let Some(base) = &self.output.base {
                    document.rebase(base);
                }
                let name = file.entry.name.with_extension("");
                (
                    self.renderer.document(label, &name, document),
                    notices,
                    None,
                )
            }
            Ok(Content::Asset(mut asset)) => {
                let by_about =
                    by_about && self.output.base.is_none() && !self.output.format.is_xmp();
                let about = by_about
                    .then(|| NamedNode::new(asset.packet.identifier()?).ok())
                    .flatten();
                asset.iri = about.clone().unwrap_or(asset.iri);
                let mut notices: Vec<_> = asset.notices().collect();
                if asset.packet.properties.is_empty() && notices.is_empty() {
                    let mut notice = Notice::warning(label, "no XMP found, so the packet is empty");
                    "no-xmp".clone_into(&mut notice.kind);
                    notices.push(notice);
                }
                (self.renderer.asset(*asset), notices, about)
            }
        };
        notices.append(&mut rendered.notices);
        rendered.notices = notices;
        (rendered, about)
    }

    fn read(&self, file: &Input, label: &Path) -> Result<Content, Notice> {
        let Entry { path, name, .. } = &file.entry;
        let failure = |cause: String| Notice::failure(label, cause);
        let iri = match (&self.output.base, file.is_stdin()) {
            (Some(base), true) => NamedNode::new_unchecked(base.as_str()),
            (None, true) => NamedNode::new_unchecked(STDIN),
            (base, false) => location::asset_iri(base.as_ref(), path, name),
        };
        if let Some(bytes) = &file.bytes {
            return self.read_bytes(file, bytes, iri, label);
        }
        let is_document = match self.inputs.format {
            Some(format) if format.is_xmp() => false,
            Some(format) if !file.is_named && !has_extension(path, format) => {
                return Ok(Content::Unwanted);
            }
            Some(_) => true,
            None => (file.is_named || self.reads_documents) && is_document(path),
        };
        if is_document {
            let (document, notices) =
                Document::open(path, self.inputs.format, Some(iri.as_str())).map_err(failure)?;
            return Ok(Content::Document(document, notices));
        }
        let size = path
            .metadata()
            .map_err(|error| failure(error.to_string()))?
            .len();
        let mut read = self.read.clone();
        read.scan |= file.is_named;
        let asset = match read.asset(&file.entry, iri.clone(), size, self.registry)? {
            Some(asset) => asset,
            None if !file.is_named => return Ok(Content::Unwanted),
            None => {
                let loaded = read.load(path).and_then(|loaded| self.insist(loaded));
                read.assemble(&file.entry, iri, size, vec![loaded], self.registry)?
            }
        };
        Ok(Content::Asset(Box::new(asset)))
    }

    /// Reads standard input or a pipe.
    fn read_bytes(
        &self,
        file: &Input,
        bytes: &[u8],
        iri: NamedNode,
        label: &Path,
    ) -> Result<Content, Notice> {
        let failure = |cause: String| Notice::failure(label, cause);
        let read = &self.read;
        let found = read.reader().scan_unknown(true).read(Cursor::new(bytes));
        let mut found = found.map_err(|error| failure(error.to_string()))?;
        let format = self
            .inputs
            .format
            .or_else(|| document_format(bytes, Some(found.container)));
        if let Some(format) = format.filter(|format| !format.is_xmp()) {
            let base = if iri.as_str() == STDIN {
                "xmpgraph://stdin/"
            } else {
                iri.as_str()
            };
            let (document, notices) =
                Document::parse(bytes, Some(format), base, label).map_err(failure)?;
            return Ok(Content::Document(document, notices));
        }
        if format.is_some() && found.container == Container::Unknown && found.packets.is_empty() {
            found.packets.push(bytes.to_vec());
        }
        let loaded = read.parse(found).and_then(|loaded| self.insist(loaded));
        if loaded.as_ref().is_ok_and(Loaded::is_foreign) && is_text(bytes) {
            let problem = "its format cannot be told from its content; name it with --from";
            return Err(failure(problem.to_owned()));
        }
        let asset = read.assemble(
            &file.entry,
            iri,
            bytes.len() as u64,
            vec![loaded],
            self.registry,
        )?;
        Ok(Content::Asset(Box::new(asset)))
    }

    fn insist(&self, loaded: Loaded) -> Result<Loaded, String> {
        if loaded.is_foreign() && self.inputs.format.is_some() {
            return Err("not XMP, and not a file that holds any".to_owned());
        }
        Ok(loaded)
    }
}

/// Whether bytes are text with more than white space in it.
fn is_text(bytes: &[u8]) -> bool {
    let text = xmpgraph_xmp::xml::decode(bytes).text;
    !text.trim().is_empty()
        && text
            .chars()
            .all(|it| it.is_whitespace() || !it.is_control())
}

fn has_extension(path: &Path, format: Format) -> bool {
    let is_xml = format == Format::Rdf(xmpgraph_rdf::Format::RdfXml);
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case(format.extension()) || is_xml && it == "xml")
}

/// Whether a file is RDF or Dublin Core, rather than media or XMP.
fn is_document(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|it| it.take(document::HEAD as u64).read_to_end(&mut head));
    let found = xmpgraph_files::Reader::new().read(Cursor::new(&head)).ok();
    let container = found.map(|found| found.container);
    let named_xmp = path.file_name().is_some_and(is_sidecar_name);
    let is_wrapped = memchr::memmem::find(&head, b"adobe:ns:meta/").is_some();
    read.is_ok()
        && match document_format(&head, container) {
            Some(Format::Rdf(xmpgraph_rdf::Format::RdfXml)) if named_xmp => false,
            Some(_) => true,
            None => {
                let is_text = matches!(container, Some(Container::Unknown | Container::Sidecar));
                is_text && !is_wrapped && document::by_extension(path).is_some()
            }
        }
}

/// The RDF or Dublin Core format of some bytes, unless they are media or XMP.
fn document_format(bytes: &[u8], container: Option<Container>) -> Option<Format> {
    if !matches!(container?, Container::Unknown | Container::Sidecar) {
        return None;
    }
    let head = &bytes[..bytes.len().min(document::HEAD)];
    let is_packet = |it: &Format| {
        *it == Format::Rdf(xmpgraph_rdf::Format::RdfXml) && !document::is_general_rdf(head)
    };
    document::sniff(bytes).filter(|format| !is_packet(format))
}
