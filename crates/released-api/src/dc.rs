//! Uses all that `xmpgraph_dc` has released. Written by `write_modules.py`; do not edit.

use xmpgraph_dc::Description;
use xmpgraph_dc::DescriptionSet;
use xmpgraph_dc::Document;
use xmpgraph_dc::Format;
use xmpgraph_dc::GRDDL_TRANSFORM;
use xmpgraph_dc::Loss;
use xmpgraph_dc::ReadError;
use xmpgraph_dc::Representation;
use xmpgraph_dc::Statement;
use xmpgraph_dc::UnknownFormat;
use xmpgraph_dc::ValueString;
use xmpgraph_dc::Warning;
use xmpgraph_dc::Writer;
use xmpgraph_dc::read;

mod uses_ReadError {
    use super::*;
    fn line(this: &ReadError) -> u32 { ReadError::line(this) }
    fn column(this: &ReadError) -> u32 { ReadError::column(this) }
    fn message<'this>(this: &'this ReadError) -> &'this str { ReadError::message(this) }
    fn traits_0(it: ReadError) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display { it }
}

mod uses_Warning {
    use super::*;
    fn line(this: &Warning) -> u32 { Warning::line(this) }
    fn column(this: &Warning) -> u32 { Warning::column(this) }
    fn message<'this>(this: &'this Warning) -> &'this str { Warning::message(this) }
    fn is_lossy(this: &Warning) -> bool { Warning::is_lossy(this) }
    fn traits_0(it: Warning) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display { it }
}

mod uses_Format {
    use super::*;
    fn DcXml() -> Format { Format::DcXml }
    fn DcDsXml() -> Format { Format::DcDsXml }
    fn OaiDc() -> Format { Format::OaiDc }
    const ALL: &[Format] = Format::ALL;
    fn name(this: Format) -> &'static str { Format::name(this) }
    fn media_type(this: Format) -> &'static str { Format::media_type(this) }
    fn namespace(this: Format) -> &'static str { Format::namespace(this) }
    fn sniff(bytes: &[u8]) -> Option<Format> { Format::sniff(bytes) }
    fn traits_0(it: Format) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = UnknownFormat> + std::fmt::Display { it }
}

mod uses_UnknownFormat {
    use super::*;
    fn traits_0(it: UnknownFormat) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display { it }
}

mod uses_Loss {
    use super::*;
    fn resource<'this>(this: &'this Loss) -> Option<&'this oxrdf::NamedNode> { Loss::resource(this) }
    fn property<'this>(this: &'this Loss) -> &'this oxrdf::NamedNode { Loss::property(this) }
    fn message<'this>(this: &'this Loss) -> &'this str { Loss::message(this) }
    fn traits_0(it: Loss) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display { it }
}

mod uses_Description {
    use super::*;
    fn new(resource: impl Into<oxrdf::NamedOrBlankNode>, statements: Vec<Statement>) -> Description { Description::new(resource, statements) }
    fn resource<'this>(this: &'this Description) -> &'this oxrdf::NamedOrBlankNode { Description::resource(this) }
    fn statements<'this>(this: &'this Description) -> &'this [Statement] { Description::statements(this) }
    fn traits_0(it: Description) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash { it }
    fn traits_1(it: DescriptionSet) -> impl FromIterator<Description> { it }
}

mod uses_DescriptionSet {
    use super::*;
    fn split(this: &DescriptionSet) -> Vec<DescriptionSet> { DescriptionSet::split(this) }
    fn descriptions<'this>(this: &'this DescriptionSet) -> &'this [Description] { DescriptionSet::descriptions(this) }
    fn resource<'this>(this: &'this DescriptionSet) -> Option<&'this oxrdf::NamedNode> { DescriptionSet::resource(this) }
    fn from_triples(triples: &[oxrdf::Triple]) -> (DescriptionSet, Vec<Loss>) { DescriptionSet::from_triples(triples) }
    fn supplement(this: &mut DescriptionSet, triples: &[oxrdf::Triple]) { DescriptionSet::supplement(this, triples) }
    fn to_triples(this: &DescriptionSet) -> Vec<oxrdf::Triple> { DescriptionSet::to_triples(this) }
    fn from_packet(packet: &xmpgraph_xmp::Packet, resource: Option<oxrdf::NamedNodeRef<'_>>, registry: &xmpgraph_xmp::schema::Registry, all_properties: bool) -> (DescriptionSet, Vec<Loss>) { DescriptionSet::from_packet(packet, resource, registry, all_properties) }
    fn to_packets(this: &DescriptionSet, registry: &xmpgraph_xmp::schema::Registry) -> (Vec<(oxrdf::NamedOrBlankNode, xmpgraph_xmp::Packet)>, Vec<Loss>) { DescriptionSet::to_packets(this, registry) }
    fn traits_0(it: DescriptionSet) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq + Eq + std::hash::Hash + FromIterator<Description> { it }
}

mod uses_Statement {
    use super::*;
    fn new(property: impl Into<oxrdf::NamedNode>) -> Statement { Statement::new(property) }
    fn with_value(this: Statement, value: impl Into<oxrdf::NamedOrBlankNode>) -> Statement { Statement::with_value(this, value) }
    fn with_vocabulary(this: Statement, scheme: impl Into<oxrdf::NamedNode>) -> Statement { Statement::with_vocabulary(this, scheme) }
    fn with(this: Statement, representation: impl Into<Representation>) -> Statement { Statement::with(this, representation) }
    fn property<'this>(this: &'this Statement) -> &'this oxrdf::NamedNode { Statement::property(this) }
    fn value<'this>(this: &'this Statement) -> Option<&'this oxrdf::NamedOrBlankNode> { Statement::value(this) }
    fn vocabulary<'this>(this: &'this Statement) -> Option<&'this oxrdf::NamedNode> { Statement::vocabulary(this) }
    fn representations<'this>(this: &'this Statement) -> &'this [Representation] { Statement::representations(this) }
    fn strings<'this>(this: &'this Statement) -> impl Iterator<Item = &'this ValueString> { Statement::strings(this) }
    fn traits_0(it: Statement) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash { it }
}

mod uses_Document {
    use super::*;
    fn field_sets(it: Document) -> Vec<DescriptionSet> { it.sets }
    fn field_warnings(it: Document) -> Vec<Warning> { it.warnings }
    fn traits_0(it: Document) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq { it }
}

fn uses_read(bytes: &[u8], format: Format, base: Option<&str>) -> Result<Document, ReadError> { read(bytes, format, base) }

mod uses_Representation {
    use super::*;
    fn String(_0: ValueString) -> Representation { Representation::String(_0) }
    fn Xml(it: Representation) -> bool { matches!(it, Representation::Xml { .. }) }
    fn Xml_0(it: Representation) -> Option<String> { if let Representation::Xml { 0: it, .. } = it { Some(it) } else { None } }
    fn Binary(it: Representation) -> bool { matches!(it, Representation::Binary { .. }) }
    fn Binary_0(it: Representation) -> Option<String> { if let Representation::Binary { 0: it, .. } = it { Some(it) } else { None } }
    fn XmlUri(_0: oxrdf::NamedNode) -> Representation { Representation::XmlUri(_0) }
    fn BinaryUri(_0: oxrdf::NamedNode) -> Representation { Representation::BinaryUri(_0) }
    fn xml(fragment: &str) -> Option<Representation> { Representation::xml(fragment) }
    fn binary(base64: &str) -> Option<Representation> { Representation::binary(base64) }
    fn data<'this>(this: &'this Representation) -> Option<&'this str> { Representation::data(this) }
    fn traits_0(it: Representation) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + From<ValueString> { it }
}

mod uses_ValueString {
    use super::*;
    fn new(text: impl Into<String>) -> ValueString { ValueString::new(text) }
    fn with_language(this: ValueString, tag: &str) -> Option<ValueString> { ValueString::with_language(this, tag) }
    fn with_syntax(this: ValueString, scheme: impl Into<oxrdf::NamedNode>) -> ValueString { ValueString::with_syntax(this, scheme) }
    fn text<'this>(this: &'this ValueString) -> &'this str { ValueString::text(this) }
    fn language<'this>(this: &'this ValueString) -> Option<&'this str> { ValueString::language(this) }
    fn syntax<'this>(this: &'this ValueString) -> Option<&'this oxrdf::NamedNode> { ValueString::syntax(this) }
    fn traits_0(it: ValueString) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash { it }
    fn traits_1(it: Representation) -> impl From<ValueString> { it }
}

mod uses_Writer {
    use super::*;
    fn new<W: std::io::Write>(out: W, format: Format) -> Writer<W> { Writer::new(out, format) }
    fn qualified_names<W: std::io::Write>(this: Writer<W>, qualified: bool) -> Writer<W> { Writer::qualified_names(this, qualified) }
    fn grddl<W: std::io::Write>(this: Writer<W>, url: impl Into<String>) -> Writer<W> { Writer::grddl(this, url) }
    fn xml_declaration<W: std::io::Write>(this: Writer<W>, declaration: bool) -> Writer<W> { Writer::xml_declaration(this, declaration) }
    fn write<W: std::io::Write>(this: &mut Writer<W>, set: &DescriptionSet) -> std::io::Result<Vec<Loss>> { Writer::write(this, set) }
    fn finish<W: std::io::Write>(this: Writer<W>) -> std::io::Result<W> { Writer::finish(this) }
    fn traits_0<W>(it: Writer<W>) -> impl Send where W: Send { it }
    fn traits_1<W>(it: Writer<W>) -> impl Sync where W: Sync { it }
    fn traits_2<W>(it: Writer<W>) -> impl Unpin where W: Unpin { it }
    fn traits_3<W>(it: Writer<W>) -> impl std::panic::UnwindSafe where W: std::panic::UnwindSafe { it }
    fn traits_4<W>(it: Writer<W>) -> impl std::panic::RefUnwindSafe where W: std::panic::RefUnwindSafe { it }
    fn traits_5<W: std::fmt::Debug>(it: Writer<W>) -> impl std::fmt::Debug { it }
}

const uses_GRDDL_TRANSFORM: &str = GRDDL_TRANSFORM;
