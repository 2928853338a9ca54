//! Uses all that `xmpgraph_store` has released. Written by `write_modules.py`; do not edit.

use xmpgraph_store::Access;
use xmpgraph_store::Action;
use xmpgraph_store::Asset;
use xmpgraph_store::Base;
use xmpgraph_store::Catalog;
use xmpgraph_store::Credentials;
use xmpgraph_store::Crosswalk;
use xmpgraph_store::Destination;
use xmpgraph_store::Endpoint;
use xmpgraph_store::Error;
use xmpgraph_store::FileAction;
use xmpgraph_store::Filter;
use xmpgraph_store::Format;
use xmpgraph_store::IndexOptions;
use xmpgraph_store::IndexSummary;
use xmpgraph_store::IndexedPath;
use xmpgraph_store::Inputs;
use xmpgraph_store::Mask;
use xmpgraph_store::Notice;
use xmpgraph_store::Observer;
use xmpgraph_store::OpenOptions;
use xmpgraph_store::Output;
use xmpgraph_store::Parameter;
use xmpgraph_store::ParameterKind;
use xmpgraph_store::PendingEdit;
use xmpgraph_store::PropertyChange;
use xmpgraph_store::PublishOptions;
use xmpgraph_store::PublishSummary;
use xmpgraph_store::Query;
use xmpgraph_store::QueryForm;
use xmpgraph_store::ReadOptions;
use xmpgraph_store::Revision;
use xmpgraph_store::RowFormat;
use xmpgraph_store::SavedQuery;
use xmpgraph_store::Severity;
use xmpgraph_store::Shard;
use xmpgraph_store::Status;
use xmpgraph_store::Update;
use xmpgraph_store::UpdateSummary;
use xmpgraph_store::View;
use xmpgraph_store::Warning;
use xmpgraph_store::WriteOptions;
use xmpgraph_store::WriteSummary;
use xmpgraph_store::convert;
use xmpgraph_store::validate;

mod uses_Asset {
    use super::*;
    fn field_iri(it: Asset) -> oxrdf::NamedNode { it.iri }
    fn field_path(it: Asset) -> std::path::PathBuf { it.path }
    fn field_name(it: Asset) -> std::path::PathBuf { it.name }
    fn field_media_type(it: Asset) -> String { it.media_type }
    fn field_size(it: Asset) -> u64 { it.size }
    fn field_sidecars(it: Asset) -> Vec<std::path::PathBuf> { it.sidecars }
    fn field_warnings(it: Asset) -> Vec<Warning> { it.warnings }
    fn field_packet(it: Asset) -> xmpgraph_xmp::Packet { it.packet }
    fn traits_0(it: Asset) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { it }
}

mod uses_Warning {
    use super::*;
    fn field_kind(it: Warning) -> String { it.kind }
    fn field_message(it: Warning) -> String { it.message }
    fn field_clause(it: Warning) -> Option<String> { it.clause }
    fn field_is_lossy(it: Warning) -> bool { it.is_lossy }
    fn field_sidecar(it: Warning) -> Option<usize> { it.sidecar }
    fn traits_0(it: Warning) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + serde::Serialize { it }
    fn traits_1<'de>(it: Warning) -> impl serde::de::DeserializeOwned { it }
}

mod uses_Access {
    use super::*;
    fn Read() -> Access { Access::Read }
    fn Write() -> Access { Access::Write }
    fn Create() -> Access { Access::Create }
    fn traits_0(it: Access) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { it }
    fn traits_1(it: OpenOptions) -> impl From<Access> { it }
}

mod uses_Catalog {
    use super::*;
    fn revision(this: &Catalog, iri: &str) -> Result<Option<Revision>, Error> { Catalog::revision(this, iri) }
    fn revisions(this: &Catalog, after: &str, visit: impl FnMut(Revision) -> bool) -> Result<(), Error> { Catalog::revisions(this, after, visit) }
    fn graphs(this: &Catalog) -> Result<Vec<oxrdf::NamedNode>, Error> { Catalog::graphs(this) }
    fn graph_name(file: &std::path::Path) -> oxrdf::NamedNode { Catalog::graph_name(file) }
    fn load(this: &Catalog, files: &[std::path::PathBuf], format: Option<Format>, name: &oxrdf::NamedNode, observer: &dyn Observer) -> Result<Option<u64>, Error> { Catalog::load(this, files, format, name, observer) }
    fn unload(this: &Catalog, name: &oxrdf::NamedNode) -> Result<(), Error> { Catalog::unload(this, name) }
    fn status(this: &Catalog) -> Result<Status, Error> { Catalog::status(this) }
    fn paths(this: &Catalog) -> Result<Vec<IndexedPath>, Error> { Catalog::paths(this) }
    fn size(this: &Catalog) -> u64 { Catalog::size(this) }
    fn compact(this: &mut Catalog) -> Result<(), Error> { Catalog::compact(this) }
    fn backup(this: &Catalog, target: &std::path::Path) -> Result<(), Error> { Catalog::backup(this, target) }
    fn open(path: &std::path::Path, options: impl Into<OpenOptions>, observer: &dyn Observer) -> Result<Catalog, Error> { Catalog::open(path, options, observer) }
    fn in_memory() -> Result<Catalog, Error> { Catalog::in_memory() }
    fn asset(this: &Catalog, iri: &str) -> Result<Option<Asset>, Error> { Catalog::asset(this, iri) }
    fn with_registry<T>(this: &Catalog, work: impl FnOnce(&xmpgraph_xmp::schema::Registry) -> T) -> T { Catalog::with_registry(this, work) }
    fn folder<'this>(this: &'this Catalog) -> Option<&'this std::path::Path> { Catalog::folder(this) }
    fn announce(this: &Catalog, endpoint: &str) { Catalog::announce(this, endpoint) }
    fn diff(this: &Catalog, assets: &[std::path::PathBuf], observer: &dyn Observer) -> Result<Vec<PendingEdit>, Error> { Catalog::diff(this, assets, observer) }
    fn revert(this: &Catalog, assets: &[std::path::PathBuf], properties: &[String], observer: &dyn Observer) -> Result<u64, Error> { Catalog::revert(this, assets, properties, observer) }
    fn update(this: &Catalog, update: &Update, observer: &dyn Observer) -> Result<UpdateSummary, Error> { Catalog::update(this, update, observer) }
    fn undo(this: &Catalog, options: &WriteOptions, observer: &dyn Observer) -> Result<WriteSummary, Error> { Catalog::undo(this, options, observer) }
    fn write(this: &Catalog, options: &WriteOptions, observer: &dyn Observer) -> Result<WriteSummary, Error> { Catalog::write(this, options, observer) }
    fn export(this: &Catalog, output: &Output, destination: Destination<'_>, observer: &dyn Observer) -> Result<(), Error> { Catalog::export(this, output, destination, observer) }
    fn export_asset(this: &Catalog, asset: Asset, output: &Output, destination: Destination<'_>, observer: &dyn Observer) -> Result<(), Error> { Catalog::export_asset(this, asset, output, destination, observer) }
    fn forget(this: &Catalog, path: &std::path::Path) -> Result<u64, Error> { Catalog::forget(this, path) }
    fn index(this: &Catalog, paths: &[std::path::PathBuf], options: &IndexOptions, observer: &dyn Observer) -> Result<IndexSummary, Error> { Catalog::index(this, paths, options, observer) }
    fn query(this: &Catalog, query: &Query, output: &Output, destination: Destination<'_>, observer: &dyn Observer) -> Result<(), Error> { Catalog::query(this, query, output, destination, observer) }
    fn evaluate<T>(this: &Catalog, query: &Query, observer: &dyn Observer, read: impl FnOnce(oxigraph::sparql::QueryResults<'_>) -> Result<T, Error>) -> Result<T, Error> { Catalog::evaluate(this, query, observer, read) }
    fn publish(this: &Catalog, endpoint: &Endpoint, options: &PublishOptions, observer: &dyn Observer) -> Result<PublishSummary, Error> { Catalog::publish(this, endpoint, options, observer) }
    fn validate(this: &Catalog, validator: &xmpgraph_validate::Validator<'_>) -> Result<xmpgraph_validate::Report, Error> { Catalog::validate(this, validator) }
    fn traits_0(it: Catalog) -> impl Send + Sync + Unpin { it }
}

mod uses_IndexedPath {
    use super::*;
    fn field_path(it: IndexedPath) -> std::path::PathBuf { it.path }
    fn field_base(it: IndexedPath) -> Option<Base> { it.base }
    fn field_filter(it: IndexedPath) -> Filter { it.filter }
    fn field_shard(it: IndexedPath) -> Option<Shard> { it.shard }
    fn traits_0(it: IndexedPath) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + serde::Serialize { it }
}

mod uses_OpenOptions {
    use super::*;
    fn field_access(it: OpenOptions) -> Access { it.access }
    fn field_wait(it: OpenOptions) -> std::time::Duration { it.wait }
    fn field_command(it: OpenOptions) -> String { it.command }
    fn traits_0(it: OpenOptions) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + From<Access> { it }
}

mod uses_Revision {
    use super::*;
    fn field_iri(it: Revision) -> oxrdf::NamedNode { it.iri }
    fn field_name(it: Revision) -> std::path::PathBuf { it.name }
    fn field_time(it: Revision) -> u64 { it.time }
    fn field_is_deleted(it: Revision) -> bool { it.is_deleted }
    fn traits_0(it: Revision) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_Status {
    use super::*;
    fn field_assets(it: Status) -> u64 { it.assets }
    fn field_triples(it: Status) -> u64 { it.triples }
    fn field_warnings(it: Status) -> u64 { it.warnings }
    fn field_pending_edits(it: Status) -> u64 { it.pending_edits }
    fn field_size(it: Status) -> u64 { it.size }
    fn field_format_version(it: Status) -> u64 { it.format_version }
    fn field_exact(it: Status) -> bool { it.exact }
    fn field_skipped_namespaces(it: Status) -> Vec<String> { it.skipped_namespaces }
    fn field_has_schemas(it: Status) -> bool { it.has_schemas }
    fn field_graphs(it: Status) -> Vec<String> { it.graphs }
    fn field_paths(it: Status) -> Vec<IndexedPath> { it.paths }
    fn traits_0(it: Status) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + serde::Serialize { it }
}

fn uses_convert(inputs: &Inputs, output: &Output, registry: &xmpgraph_xmp::schema::Registry, destination: Destination<'_>, observer: &dyn Observer) -> Result<(), Error> { convert(inputs, output, registry, destination, observer) }

mod uses_Crosswalk {
    use super::*;
    fn built_in() -> impl Iterator<Item = Crosswalk> { Crosswalk::built_in() }
    fn find(name: &std::path::Path) -> Result<Crosswalk, Error> { Crosswalk::find(name) }
    fn name<'this>(this: &'this Crosswalk) -> &'this str { Crosswalk::name(this) }
    fn text<'this>(this: &'this Crosswalk) -> &'this str { Crosswalk::text(this) }
    fn traits_0(it: Crosswalk) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { it }
}

mod uses_Action {
    use super::*;
    fn Create() -> Action { Action::Create }
    fn Update() -> Action { Action::Update }
    fn Embed() -> Action { Action::Embed }
    fn Remove() -> Action { Action::Remove }
    fn traits_0(it: Action) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + serde::Serialize { it }
}

mod uses_FileAction {
    use super::*;
    fn field_path(it: FileAction) -> std::path::PathBuf { it.path }
    fn field_action(it: FileAction) -> Action { it.action }
    fn field_properties(it: FileAction) -> Vec<String> { it.properties }
    fn traits_0(it: FileAction) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + serde::Serialize { it }
}

mod uses_PendingEdit {
    use super::*;
    fn field_iri(it: PendingEdit) -> oxrdf::NamedNode { it.iri }
    fn field_path(it: PendingEdit) -> std::path::PathBuf { it.path }
    fn field_changes(it: PendingEdit) -> Vec<PropertyChange> { it.changes }
    fn traits_0(it: PendingEdit) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + std::fmt::Display + serde::Serialize { it }
}

mod uses_PropertyChange {
    use super::*;
    fn field_property(it: PropertyChange) -> String { it.property }
    fn field_old(it: PropertyChange) -> Option<xmpgraph_xmp::Node> { it.old }
    fn field_new(it: PropertyChange) -> Option<xmpgraph_xmp::Node> { it.new }
    fn field_is_conflict(it: PropertyChange) -> bool { it.is_conflict }
    fn traits_0(it: PropertyChange) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + serde::Serialize { it }
}

mod uses_Update {
    use super::*;
    fn new(text: impl Into<String>) -> Update { Update::new(text) }
    fn source(this: Update, name: impl ToString) -> Update { Update::source(this, name) }
    fn using(this: Update, default: Vec<oxrdf::NamedNode>, named: Vec<oxrdf::NamedNode>) -> Update { Update::using(this, default, named) }
    fn cancellation(this: Update, token: oxigraph::sparql::CancellationToken) -> Update { Update::cancellation(this, token) }
    fn traits_0(it: Update) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone { it }
}

mod uses_UpdateSummary {
    use super::*;
    fn field_assets(it: UpdateSummary) -> u64 { it.assets }
    fn field_graphs(it: UpdateSummary) -> u64 { it.graphs }
    fn traits_0(it: UpdateSummary) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq { it }
}

mod uses_WriteOptions {
    use super::*;
    fn field_assets(it: WriteOptions) -> Vec<std::path::PathBuf> { it.assets }
    fn field_embed(it: WriteOptions) -> bool { it.embed }
    fn field_dry_run(it: WriteOptions) -> bool { it.dry_run }
    fn field_force(it: WriteOptions) -> bool { it.force }
    fn field_short_names(it: WriteOptions) -> bool { it.short_names }
    fn field_keep_mtime(it: WriteOptions) -> bool { it.keep_mtime }
    fn field_no_bookkeeping(it: WriteOptions) -> bool { it.no_bookkeeping }
    fn traits_0(it: WriteOptions) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { it }
}

mod uses_WriteSummary {
    use super::*;
    fn field_files(it: WriteSummary) -> Vec<FileAction> { it.files }
    fn field_unchanged(it: WriteSummary) -> u64 { it.unchanged }
    fn field_failed(it: WriteSummary) -> u64 { it.failed }
    fn field_declined(it: WriteSummary) -> std::collections::BTreeMap<&'static str, u64> { it.declined }
    fn traits_0(it: WriteSummary) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + serde::Serialize { it }
}

mod uses_Error {
    use super::*;
    fn File(path: std::path::PathBuf, cause: std::io::Error) -> Error { Error::File { path, cause } }
    fn Output(_0: std::io::Error) -> Error { Error::Output(_0) }
    fn NoStore(_0: std::path::PathBuf) -> Error { Error::NoStore(_0) }
    fn Held(path: std::path::PathBuf, holder: String, endpoint: Option<String>) -> Error { Error::Held { path, holder, endpoint } }
    fn Storage(_0: Box<dyn std::error::Error + Send + Sync>) -> Error { Error::Storage(_0) }
    fn Syntax(_0: String) -> Error { Error::Syntax(_0) }
    fn Remote(_0: String) -> Error { Error::Remote(_0) }
    fn Cancelled() -> Error { Error::Cancelled }
    fn Refused(_0: String) -> Error { Error::Refused(_0) }
    fn traits_0(it: Error) -> impl Send + Sync + Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display { it }
}

mod uses_Format {
    use super::*;
    fn Xmp() -> Format { Format::Xmp }
    fn XmpCanonical() -> Format { Format::XmpCanonical }
    fn Rdf(_0: xmpgraph_rdf::Format) -> Format { Format::Rdf(_0) }
    fn Dc(_0: xmpgraph_dc::Format) -> Format { Format::Dc(_0) }
    fn Rows(_0: RowFormat) -> Format { Format::Rows(_0) }
    fn all() -> impl Iterator<Item = Format> { Format::all() }
    fn name(this: Format) -> &'static str { Format::name(this) }
    fn media_type(this: Format) -> &'static str { Format::media_type(this) }
    fn extension(this: Format) -> &'static str { Format::extension(this) }
    fn traits_0(it: Format) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::str::FromStr<Err = Error> + std::fmt::Display { it }
    fn traits_1(it: Output) -> impl From<Format> { it }
}

mod uses_RowFormat {
    use super::*;
    fn Table() -> RowFormat { RowFormat::Table }
    fn Csv() -> RowFormat { RowFormat::Csv }
    fn Tsv() -> RowFormat { RowFormat::Tsv }
    fn Json() -> RowFormat { RowFormat::Json }
    fn Xml() -> RowFormat { RowFormat::Xml }
    fn Paths() -> RowFormat { RowFormat::Paths }
    fn Paths0() -> RowFormat { RowFormat::Paths0 }
    fn traits_0(it: RowFormat) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_IndexOptions {
    use super::*;
    fn field_exact(it: IndexOptions) -> Option<bool> { it.exact }
    fn field_skipped_namespaces(it: IndexOptions) -> Option<Vec<String>> { it.skipped_namespaces }
    fn field_schemas(it: IndexOptions) -> Vec<xmpgraph_validate::Schema> { it.schemas }
    fn field_base(it: IndexOptions) -> Option<Base> { it.base }
    fn field_filter(it: IndexOptions) -> Filter { it.filter }
    fn field_shard(it: IndexOptions) -> Option<Shard> { it.shard }
    fn field_read(it: IndexOptions) -> ReadOptions { it.read }
    fn field_reset(it: IndexOptions) -> bool { it.reset }
    fn field_force(it: IndexOptions) -> bool { it.force }
    fn traits_0(it: IndexOptions) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Default { it }
}

mod uses_IndexSummary {
    use super::*;
    fn field_added(it: IndexSummary) -> u64 { it.added }
    fn field_updated(it: IndexSummary) -> u64 { it.updated }
    fn field_unchanged(it: IndexSummary) -> u64 { it.unchanged }
    fn field_removed(it: IndexSummary) -> u64 { it.removed }
    fn field_skipped(it: IndexSummary) -> u64 { it.skipped }
    fn field_failed(it: IndexSummary) -> u64 { it.failed }
    fn traits_0(it: IndexSummary) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq { it }
}

mod uses_Base {
    use super::*;
    fn new(iri: &str) -> Result<Base, Error> { Base::new(iri) }
    fn as_str<'this>(this: &'this Base) -> &'this str { Base::as_str(this) }
    fn join(this: &Base, name: &std::path::Path) -> oxrdf::NamedNode { Base::join(this, name) }
    fn traits_0(it: Base) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + serde::Serialize { it }
    fn traits_1<'de>(it: Base) -> impl serde::de::DeserializeOwned { it }
}

mod uses_Notice {
    use super::*;
    fn field_severity(it: Notice) -> Severity { it.severity }
    fn field_source(it: Notice) -> String { it.source }
    fn field_kind(it: Notice) -> String { it.kind }
    fn field_message(it: Notice) -> String { it.message }
    fn new(severity: Severity, source: impl ToString, message: impl ToString) -> Notice { Notice::new(severity, source, message) }
    fn traits_0(it: Notice) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display { it }
}

mod uses_Observer {
    use super::*;
    struct Least;
    impl Observer for Least {
        fn notice(self: &Self, _: Notice) { loop {} }
    }
    struct Most;
    impl Observer for Most {
        fn notice(self: &Self, _: Notice) { loop {} }
        fn progress(self: &Self, _: u64, _: u64) { loop {} }
    }
    fn object(it: &dyn Observer) -> &(impl ?Sized + Sync) { it }
    fn implementor_0(it: ()) -> impl Observer { it }
    fn implementor_1(it: std::sync::Mutex<Vec<Notice>>) -> impl Observer { it }
}

mod uses_Severity {
    use super::*;
    fn Note() -> Severity { Severity::Note }
    fn Warning() -> Severity { Severity::Warning }
    fn Loss() -> Severity { Severity::Loss }
    fn Failure() -> Severity { Severity::Failure }
    fn traits_0(it: Severity) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_Destination {
    use super::*;
    fn Stream<'a>(_0: &'a mut dyn std::io::Write) -> Destination<'a> { Destination::Stream(_0) }
    fn Path<'a>(_0: &'a std::path::Path) -> Destination<'a> { Destination::Path(_0) }
    fn traits_0<'a>(it: Destination<'a>) -> impl Unpin { it }
}

mod uses_Output {
    use super::*;
    fn field_format(it: Output) -> Format { it.format }
    fn field_view(it: Output) -> Option<View> { it.view }
    fn field_crosswalk(it: Output) -> Option<Crosswalk> { it.crosswalk }
    fn field_no_crosswalk(it: Output) -> bool { it.no_crosswalk }
    fn field_base(it: Output) -> Option<Base> { it.base }
    fn field_strict(it: Output) -> bool { it.strict }
    fn field_conform(it: Output) -> bool { it.conform }
    fn field_all_properties(it: Output) -> bool { it.all_properties }
    fn field_qualified_names(it: Output) -> bool { it.qualified_names }
    fn field_grddl(it: Output) -> Option<String> { it.grddl }
    fn field_void(it: Output) -> bool { it.void }
    fn traits_0(it: Output) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + From<Format> { it }
}

mod uses_Mask {
    use super::*;
    fn new(prefixes: impl IntoIterator<Item = (String, String)>) -> Mask { Mask::new(prefixes) }
    fn hide(this: &Mask, iri: oxrdf::NamedNode) -> oxrdf::NamedNode { Mask::hide(this, iri) }
    fn reveal(this: &Mask, iri: &str) -> Option<oxrdf::NamedNode> { Mask::reveal(this, iri) }
    fn asset(this: &Mask, asset: Asset) -> Asset { Mask::asset(this, asset) }
    fn traits_0(it: Mask) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { it }
}

mod uses_Parameter {
    use super::*;
    fn field_name(it: Parameter) -> String { it.name }
    fn field_kind(it: Parameter) -> ParameterKind { it.kind }
    fn field_default(it: Parameter) -> Option<String> { it.default }
    fn field_description(it: Parameter) -> String { it.description }
    fn traits_0(it: Parameter) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_ParameterKind {
    use super::*;
    fn Text() -> ParameterKind { ParameterKind::Text }
    fn Path() -> ParameterKind { ParameterKind::Path }
    fn Number() -> ParameterKind { ParameterKind::Number }
    fn Start() -> ParameterKind { ParameterKind::Start }
    fn End() -> ParameterKind { ParameterKind::End }
    fn Iri() -> ParameterKind { ParameterKind::Iri }
    fn traits_0(it: ParameterKind) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_Query {
    use super::*;
    fn new(text: impl Into<String>) -> Query { Query::new(text) }
    fn source(this: Query, name: impl ToString) -> Query { Query::source(this, name) }
    fn bind(this: Query, name: &str, value: impl Into<String>) -> Query { Query::bind(this, name, value) }
    fn dataset(this: Query, default: Vec<oxrdf::NamedNode>, named: Vec<oxrdf::NamedNode>) -> Query { Query::dataset(this, default, named) }
    fn cancellation(this: Query, token: oxigraph::sparql::CancellationToken) -> Query { Query::cancellation(this, token) }
    fn allow_service(this: Query, allow: bool) -> Query { Query::allow_service(this, allow) }
    fn mask(this: Query, mask: Mask) -> Query { Query::mask(this, mask) }
    fn text<'this>(this: &'this Query) -> &'this str { Query::text(this) }
    fn parameters(this: &Query) -> Vec<Parameter> { Query::parameters(this) }
    fn form(this: &Query, registry: &xmpgraph_xmp::schema::Registry) -> Result<QueryForm, Error> { Query::form(this, registry) }
    fn to_standard(this: &Query, registry: &xmpgraph_xmp::schema::Registry) -> Result<String, Error> { Query::to_standard(this, registry) }
    fn traits_0(it: Query) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone { it }
}

mod uses_QueryForm {
    use super::*;
    fn Rows() -> QueryForm { QueryForm::Rows }
    fn Boolean() -> QueryForm { QueryForm::Boolean }
    fn Graph() -> QueryForm { QueryForm::Graph }
    fn exhaustive((QueryForm::Rows { .. } | QueryForm::Boolean { .. } | QueryForm::Graph { .. }): QueryForm) {}
    fn traits_0(it: QueryForm) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_SavedQuery {
    use super::*;
    fn all() -> impl Iterator<Item = SavedQuery> { SavedQuery::all() }
    fn find(name: &str) -> Result<SavedQuery, Error> { SavedQuery::find(name) }
    fn name(this: SavedQuery) -> &'static str { SavedQuery::name(this) }
    fn description(this: SavedQuery) -> &'static str { SavedQuery::description(this) }
    fn query(this: SavedQuery) -> Query { SavedQuery::query(this) }
    fn traits_0(it: SavedQuery) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug { it }
}

mod uses_Credentials {
    use super::*;
    fn Token(_0: String) -> Credentials { Credentials::Token(_0) }
    fn Password(user: String, password: String) -> Credentials { Credentials::Password { user, password } }
    fn from_env() -> Result<Option<Credentials>, Error> { Credentials::from_env() }
    fn traits_0(it: Credentials) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { it }
}

mod uses_Endpoint {
    use super::*;
    fn new(url: &str) -> Result<Endpoint, Error> { Endpoint::new(url) }
    fn holding(store: &std::path::Path, url: &str) -> Result<Endpoint, Error> { Endpoint::holding(store, url) }
    fn credentials(this: Endpoint, credentials: Option<Credentials>) -> Endpoint { Endpoint::credentials(this, credentials) }
    fn retries(this: Endpoint, count: u32) -> Endpoint { Endpoint::retries(this, count) }
    fn timeout(this: Endpoint, timeout: std::time::Duration) -> Endpoint { Endpoint::timeout(this, timeout) }
    fn registry(this: Endpoint, registry: xmpgraph_xmp::schema::Registry) -> Endpoint { Endpoint::registry(this, registry) }
    fn with_registry<T>(this: &Endpoint, work: impl FnOnce(&xmpgraph_xmp::schema::Registry) -> T) -> T { Endpoint::with_registry(this, work) }
    fn query(this: &Endpoint, query: &Query, output: &Output, destination: Destination<'_>, observer: &dyn Observer) -> Result<(), Error> { Endpoint::query(this, query, output, destination, observer) }
    fn traits_0(it: Endpoint) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Display + std::fmt::Debug { it }
}

mod uses_PublishOptions {
    use super::*;
    fn field_batch_size(it: PublishOptions) -> usize { it.batch_size }
    fn field_packets(it: PublishOptions) -> bool { it.packets }
    fn field_force(it: PublishOptions) -> bool { it.force }
    fn field_dry_run(it: PublishOptions) -> bool { it.dry_run }
    fn field_check(it: PublishOptions) -> bool { it.check }
    fn field_query_endpoint(it: PublishOptions) -> Option<Endpoint> { it.query_endpoint }
    fn traits_0(it: PublishOptions) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { it }
}

mod uses_PublishSummary {
    use super::*;
    fn field_sent(it: PublishSummary) -> u64 { it.sent }
    fn field_unchanged(it: PublishSummary) -> u64 { it.unchanged }
    fn field_removed(it: PublishSummary) -> u64 { it.removed }
    fn field_handed_over(it: PublishSummary) -> u64 { it.handed_over }
    fn field_failed(it: PublishSummary) -> u64 { it.failed }
    fn traits_0(it: PublishSummary) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq { it }
}

mod uses_Filter {
    use super::*;
    fn field_include(it: Filter) -> Vec<String> { it.include }
    fn field_exclude(it: Filter) -> Vec<String> { it.exclude }
    fn traits_0(it: Filter) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq + Eq + serde::Serialize { it }
    fn traits_1<'de>(it: Filter) -> impl serde::de::DeserializeOwned { it }
}

mod uses_Inputs {
    use super::*;
    fn field_paths(it: Inputs) -> Vec<std::path::PathBuf> { it.paths }
    fn field_format(it: Inputs) -> Option<Format> { it.format }
    fn field_filter(it: Inputs) -> Filter { it.filter }
    fn field_read(it: Inputs) -> ReadOptions { it.read }
    fn traits_0(it: Inputs) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { it }
}

mod uses_ReadOptions {
    use super::*;
    fn field_strict(it: ReadOptions) -> bool { it.strict }
    fn field_scan(it: ReadOptions) -> bool { it.scan }
    fn field_no_sidecars(it: ReadOptions) -> bool { it.no_sidecars }
    fn field_max_packet_size(it: ReadOptions) -> Option<usize> { it.max_packet_size }
    fn field_max_inflated_size(it: ReadOptions) -> Option<usize> { it.max_inflated_size }
    fn field_max_depth(it: ReadOptions) -> Option<usize> { it.max_depth }
    fn field_max_entity_expansion(it: ReadOptions) -> Option<usize> { it.max_entity_expansion }
    fn traits_0(it: ReadOptions) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq + Eq + serde::Serialize { it }
    fn traits_1<'de>(it: ReadOptions) -> impl serde::de::DeserializeOwned where ReadOptions: Default { it }
}

mod uses_Shard {
    use super::*;
    fn traits_0(it: Shard) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + serde::Serialize + std::str::FromStr<Err = Error> + std::fmt::Display { it }
    fn traits_1<'de>(it: Shard) -> impl serde::de::DeserializeOwned { it }
}

fn uses_validate(inputs: &Inputs, validator: &xmpgraph_validate::Validator<'_>, observer: &dyn Observer) -> Result<xmpgraph_validate::Report, Error> { validate(inputs, validator, observer) }

mod uses_View {
    use super::*;
    fn Flat() -> View { View::Flat }
    fn Exact() -> View { View::Exact }
    fn traits_0(it: View) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq { it }
}
