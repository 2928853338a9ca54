//! Uses all that `xmpgraph_rdf` has released. Written by `write_modules.py`; do not edit.

use xmpgraph_rdf::Document;
use xmpgraph_rdf::Format;
use xmpgraph_rdf::MapError;
use xmpgraph_rdf::Mapper;
use xmpgraph_rdf::Problem;
use xmpgraph_rdf::ReadError;
use xmpgraph_rdf::WriteError;
use xmpgraph_rdf::Writer;
use xmpgraph_rdf::date_time;
use xmpgraph_rdf::is_read_only;
use xmpgraph_rdf::predicate;
use xmpgraph_rdf::prefixes;
use xmpgraph_rdf::read;
use xmpgraph_rdf::vocab;
use xmpgraph_rdf::vocabulary;
use xmpgraph_rdf::write_lines;

const uses_vocab_xg_NAMESPACE: &str = vocab::xg::NAMESPACE;

const uses_vocab_xg_ASSET: oxrdf::NamedNodeRef<'static> = vocab::xg::ASSET;

const uses_vocab_xg_PATH: oxrdf::NamedNodeRef<'static> = vocab::xg::PATH;

const uses_vocab_xg_MEDIA_TYPE: oxrdf::NamedNodeRef<'static> = vocab::xg::MEDIA_TYPE;

const uses_vocab_xg_SIZE: oxrdf::NamedNodeRef<'static> = vocab::xg::SIZE;

const uses_vocab_xg_SIDECAR: oxrdf::NamedNodeRef<'static> = vocab::xg::SIDECAR;

const uses_vocab_xg_WARNING: oxrdf::NamedNodeRef<'static> = vocab::xg::WARNING;

const uses_vocab_xg_WARNING_KIND: oxrdf::NamedNodeRef<'static> = vocab::xg::WARNING_KIND;

const uses_vocab_xg_PACKET: oxrdf::NamedNodeRef<'static> = vocab::xg::PACKET;

const uses_vocab_xg_CREATED: oxrdf::NamedNodeRef<'static> = vocab::xg::CREATED;

const uses_vocab_xg_ABOUT: oxrdf::NamedNodeRef<'static> = vocab::xg::ABOUT;

const uses_vocab_xg_POSITION: oxrdf::NamedNodeRef<'static> = vocab::xg::POSITION;

const uses_vocab_xg_ITEM: oxrdf::NamedNodeRef<'static> = vocab::xg::ITEM;

const uses_vocab_xg_NAME: oxrdf::NamedNodeRef<'static> = vocab::xg::NAME;

const uses_vocab_xg_VERBATIM: oxrdf::NamedNodeRef<'static> = vocab::xg::VERBATIM;

const uses_vocab_xg_LANGUAGE: oxrdf::NamedNodeRef<'static> = vocab::xg::LANGUAGE;

const uses_vocab_xg_OF: oxrdf::NamedNodeRef<'static> = vocab::xg::OF;

const uses_vocab_xg_TAG: oxrdf::NamedNodeRef<'static> = vocab::xg::TAG;

const uses_vocab_xg_XML_REPRESENTATION: oxrdf::NamedNodeRef<'static> = vocab::xg::XML_REPRESENTATION;

const uses_vocab_xg_BINARY_REPRESENTATION: oxrdf::NamedNodeRef<'static> = vocab::xg::BINARY_REPRESENTATION;

const uses_vocab_xg_VALUE_STRING: oxrdf::NamedNodeRef<'static> = vocab::xg::VALUE_STRING;

const uses_vocab_xg_STRING_LANGUAGE: oxrdf::NamedNodeRef<'static> = vocab::xg::STRING_LANGUAGE;

const uses_vocab_xg_AS_WRITTEN: oxrdf::NamedNodeRef<'static> = vocab::xg::AS_WRITTEN;

const uses_vocab_xg_URI: oxrdf::NamedNodeRef<'static> = vocab::xg::URI;

const uses_vocab_xg_DATE_TIME: oxrdf::NamedNodeRef<'static> = vocab::xg::DATE_TIME;

const uses_vocab_wgs_NAMESPACE: &str = vocab::wgs::NAMESPACE;

const uses_vocab_wgs_LAT: oxrdf::NamedNodeRef<'static> = vocab::wgs::LAT;

const uses_vocab_wgs_LONG: oxrdf::NamedNodeRef<'static> = vocab::wgs::LONG;

fn uses_vocab_is_read_only(predicate: oxrdf::NamedNodeRef<'_>) -> bool { vocab::is_read_only(predicate) }

fn uses_date_time(literal: &oxrdf::Literal) -> Option<oxrdf::Literal> { date_time(literal) }

fn uses_predicate(name: &xmpgraph_xmp::Name) -> oxrdf::NamedNode { predicate(name) }

mod uses_Document {
    use super::*;
    fn field_quads(it: Document) -> Vec<oxrdf::Quad> { it.quads }
    fn field_prefixes(it: Document) -> Vec<(String, String)> { it.prefixes }
    fn triples(this: &Document) -> Vec<oxrdf::Triple> { Document::triples(this) }
    fn traits_0(it: Document) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { it }
}

mod uses_Format {
    use super::*;
    fn Turtle() -> Format { Format::Turtle }
    fn NTriples() -> Format { Format::NTriples }
    fn NQuads() -> Format { Format::NQuads }
    fn NQuadsCanonical() -> Format { Format::NQuadsCanonical }
    fn TriG() -> Format { Format::TriG }
    fn RdfXml() -> Format { Format::RdfXml }
    fn JsonLd() -> Format { Format::JsonLd }
    const ALL: &[Format] = Format::ALL;
    fn name(this: Format) -> &'static str { Format::name(this) }
    fn media_type(this: Format) -> &'static str { Format::media_type(this) }
    fn extension(this: Format) -> &'static str { Format::extension(this) }
    fn from_name(name: &str) -> Option<Format> { Format::from_name(name) }
    fn has_graphs(this: Format) -> bool { Format::has_graphs(this) }
    fn sniff(bytes: &[u8]) -> Option<Format> { Format::sniff(bytes) }
    fn traits_0(it: Format) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::fmt::Display { it }
}

mod uses_ReadError {
    use super::*;
    fn position(this: &ReadError) -> Option<(u64, u64)> { ReadError::position(this) }
    fn traits_0(it: ReadError) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + std::error::Error + std::fmt::Display { it }
}

mod uses_WriteError {
    use super::*;
    fn Io(_0: std::io::Error) -> WriteError { WriteError::Io(_0) }
    fn Unwritable(_0: String) -> WriteError { WriteError::Unwritable(_0) }
    fn traits_0(it: WriteError) -> impl Send + Sync + Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + From<std::io::Error> { it }
}

mod uses_Writer {
    use super::*;
    fn new<W: std::io::Write>(out: W, format: Format, prefixes: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> Writer<W> { Writer::new(out, format, prefixes) }
    fn write<'a, W: std::io::Write>(this: &mut Writer<W>, triples: &[oxrdf::Triple], graph: impl Into<oxrdf::GraphNameRef<'a>>) -> Result<(), WriteError> { Writer::write(this, triples, graph) }
    fn write_labelled<'a, W: std::io::Write>(this: &mut Writer<W>, triples: &[oxrdf::Triple], graph: impl Into<oxrdf::GraphNameRef<'a>>) -> Result<(), WriteError> { Writer::write_labelled(this, triples, graph) }
    fn finish<W: std::io::Write>(this: Writer<W>) -> Result<W, WriteError> { Writer::finish(this) }
    fn traits_0<W>(it: Writer<W>) -> impl Send where W: Send { it }
    fn traits_1<W>(it: Writer<W>) -> impl Sync where W: Sync { it }
    fn traits_2<W>(it: Writer<W>) -> impl Unpin where W: Unpin { it }
    fn traits_3<W>(it: Writer<W>) -> impl std::panic::UnwindSafe where W: std::panic::UnwindSafe { it }
    fn traits_4<W>(it: Writer<W>) -> impl std::panic::RefUnwindSafe where W: std::panic::RefUnwindSafe { it }
}

fn uses_read(bytes: &[u8], format: Format, base: Option<&str>) -> Result<Document, ReadError> { read(bytes, format, base) }

fn uses_write_lines<'a, 't>(out: &mut Vec<u8>, triples: impl IntoIterator<Item = impl Into<oxrdf::TripleRef<'t>>>, graph: impl Into<oxrdf::GraphNameRef<'a>>) { write_lines(out, triples, graph) }

mod uses_Mapper {
    use super::*;
    fn new<'r>(registry: &'r xmpgraph_xmp::schema::Registry) -> Mapper<'r> { Mapper::new(registry) }
    fn limits<'r>(this: Mapper<'r>, limits: xmpgraph_xmp::Limits) -> Mapper<'r> { Mapper::limits(this, limits) }
    fn flat<'r, 's>(this: &Mapper<'r>, packet: &xmpgraph_xmp::Packet, subject: impl Into<oxrdf::NamedOrBlankNodeRef<'s>>) -> Vec<oxrdf::Triple> { Mapper::flat(this, packet, subject) }
    fn visit_flat<'r, 's>(this: &Mapper<'r>, packet: &xmpgraph_xmp::Packet, subject: impl Into<oxrdf::NamedOrBlankNodeRef<'s>>, visit: impl FnMut(oxrdf::TripleRef<'_>)) { Mapper::visit_flat(this, packet, subject, visit) }
    fn exact<'r, 's>(this: &Mapper<'r>, packet: &xmpgraph_xmp::Packet, subject: impl Into<oxrdf::NamedOrBlankNodeRef<'s>>) -> Vec<oxrdf::Triple> { Mapper::exact(this, packet, subject) }
    fn to_packet<'r, 's>(this: &Mapper<'r>, triples: &[oxrdf::Triple], subject: impl Into<oxrdf::NamedOrBlankNodeRef<'s>>, original: Option<&xmpgraph_xmp::Packet>) -> Result<xmpgraph_xmp::Packet, MapError> { Mapper::to_packet(this, triples, subject, original) }
    fn to_packets<'r>(this: &Mapper<'r>, triples: &[oxrdf::Triple]) -> Result<Vec<(oxrdf::NamedOrBlankNode, xmpgraph_xmp::Packet)>, MapError> { Mapper::to_packets(this, triples) }
    fn name_of<'r>(this: &Mapper<'r>, predicate: oxrdf::NamedNodeRef<'_>) -> Option<xmpgraph_xmp::Name> { Mapper::name_of(this, predicate) }
    fn traits_0<'r>(it: Mapper<'r>) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { it }
}

mod uses_MapError {
    use super::*;
    fn subject<'this>(this: &'this MapError) -> oxrdf::NamedOrBlankNodeRef<'this> { MapError::subject(this) }
    fn property<'this>(this: &'this MapError) -> &'this str { MapError::property(this) }
    fn problem<'this>(this: &'this MapError) -> &'this Problem { MapError::problem(this) }
    fn traits_0(it: MapError) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display + std::error::Error { it }
}

mod uses_Problem {
    use super::*;
    fn TooManyValues(_0: usize) -> Problem { Problem::TooManyValues(_0) }
    fn DuplicateLanguage(_0: String) -> Problem { Problem::DuplicateLanguage(_0) }
    fn Value(value: String, expected: String) -> Problem { Problem::Value { value, expected } }
    fn Character(_0: char) -> Problem { Problem::Character(_0) }
    fn Name() -> Problem { Problem::Name }
    fn Cycle() -> Problem { Problem::Cycle }
    fn TooDeep(_0: usize) -> Problem { Problem::TooDeep(_0) }
    fn TooLarge() -> Problem { Problem::TooLarge }
    fn Malformed(_0: &'static str) -> Problem { Problem::Malformed(_0) }
    fn traits_0(it: Problem) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display { it }
}

fn uses_is_read_only(predicate: oxrdf::NamedNodeRef<'_>) -> bool { is_read_only(predicate) }

fn uses_prefixes(registry: &xmpgraph_xmp::schema::Registry) -> Vec<(String, String)> { prefixes(registry) }

fn uses_vocabulary(registry: &xmpgraph_xmp::schema::Registry) -> Vec<oxrdf::Triple> { vocabulary(registry) }
