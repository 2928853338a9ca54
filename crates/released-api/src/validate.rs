//! Uses all that `xmpgraph_validate` has released. Written by `write_modules.py`; do not edit.

use xmpgraph_validate::Change;
use xmpgraph_validate::Conformed;
use xmpgraph_validate::Finding;
use xmpgraph_validate::FindingKind;
use xmpgraph_validate::Report;
use xmpgraph_validate::Schema;
use xmpgraph_validate::SchemaError;
use xmpgraph_validate::Validator;
use xmpgraph_validate::conform;
use xmpgraph_validate::modules;
use xmpgraph_validate::modules_of;

mod uses_Change {
    use super::*;
    fn field_path(it: Change) -> String { it.path }
    fn field_description(it: Change) -> String { it.description }
    fn traits_0(it: Change) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display { it }
}

mod uses_Conformed {
    use super::*;
    fn field_changes(it: Conformed) -> Vec<Change> { it.changes }
    fn field_left(it: Conformed) -> Vec<Finding> { it.left }
    fn traits_0(it: Conformed) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq + Eq { it }
}

fn uses_conform(packet: &mut xmpgraph_xmp::Packet, registry: &xmpgraph_xmp::schema::Registry) -> Conformed { conform(packet, registry) }

mod uses_Finding {
    use super::*;
    fn field_kind(it: Finding) -> FindingKind { it.kind }
    fn field_path(it: Finding) -> String { it.path }
    fn field_value(it: Finding) -> Option<String> { it.value }
    fn field_expected(it: Finding) -> String { it.expected }
    fn field_clause(it: Finding) -> Option<String> { it.clause }
    fn field_position(it: Finding) -> Option<xmpgraph_xmp::Position> { it.position }
    fn new(kind: FindingKind, path: impl Into<String>, expected: impl Into<String>) -> Finding { Finding::new(kind, path, expected) }
    fn with_value(this: Finding, value: impl Into<String>) -> Finding { Finding::with_value(this, value) }
    fn with_clause(this: Finding, clause: impl Into<String>) -> Finding { Finding::with_clause(this, clause) }
    fn traits_0(it: Finding) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + for<'any> From<&'any xmpgraph_xmp::Warning> + std::fmt::Display { it }
}

mod uses_FindingKind {
    use super::*;
    fn Syntax(_0: xmpgraph_xmp::WarningKind) -> FindingKind { FindingKind::Syntax(_0) }
    fn Container() -> FindingKind { FindingKind::Container }
    fn WrongForm() -> FindingKind { FindingKind::WrongForm }
    fn Language() -> FindingKind { FindingKind::Language }
    fn OtherSpelling() -> FindingKind { FindingKind::OtherSpelling }
    fn AmbiguousValue() -> FindingKind { FindingKind::AmbiguousValue }
    fn InvalidValue() -> FindingKind { FindingKind::InvalidValue }
    fn NotInChoice() -> FindingKind { FindingKind::NotInChoice }
    fn OutOfRange() -> FindingKind { FindingKind::OutOfRange }
    fn Undeclared() -> FindingKind { FindingKind::Undeclared }
    fn ExtensionSchema() -> FindingKind { FindingKind::ExtensionSchema }
    fn Schema() -> FindingKind { FindingKind::Schema }
    fn as_str(this: FindingKind) -> &'static str { FindingKind::as_str(this) }
    fn traits_0(it: FindingKind) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::fmt::Display { it }
}

mod uses_Report {
    use super::*;
    fn new() -> Report { Report::new() }
    fn add(this: &mut Report, file: impl Into<String>, findings: Vec<Finding>) { Report::add(this, file, findings) }
    fn add_failure(this: &mut Report, file: impl Into<String>, error: impl std::fmt::Display) { Report::add_failure(this, file, error) }
    fn is_valid(this: &Report) -> bool { Report::is_valid(this) }
    fn len(this: &Report) -> usize { Report::len(this) }
    fn is_empty(this: &Report) -> bool { Report::is_empty(this) }
    fn text(this: &Report) -> String { Report::text(this) }
    fn json(this: &Report) -> String { Report::json(this) }
    fn traits_0(it: Report) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { it }
}

mod uses_Schema {
    use super::*;
    fn load(path: &std::path::Path) -> Result<Schema, SchemaError> { Schema::load(path) }
    fn warnings<'this>(this: &'this Schema) -> &'this [String] { Schema::warnings(this) }
    fn check(this: &Schema, packet: &xmpgraph_xmp::Packet) -> Vec<Finding> { Schema::check(this, packet) }
    fn check_closed(this: &Schema, packet: &xmpgraph_xmp::Packet) -> Vec<Finding> { Schema::check_closed(this, packet) }
    fn add_to(this: &Schema, registry: &mut xmpgraph_xmp::schema::Registry) { Schema::add_to(this, registry) }
    fn traits_0(it: Schema) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug { it }
}

mod uses_SchemaError {
    use super::*;
    fn RelaxNg(_0: xmpgraph_relaxng::Error) -> SchemaError { SchemaError::RelaxNg(_0) }
    fn NotXmp(_0: std::path::PathBuf) -> SchemaError { SchemaError::NotXmp(_0) }
    fn traits_0(it: SchemaError) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + std::error::Error + std::fmt::Display + From<xmpgraph_relaxng::Error> { it }
}

fn uses_modules(registry: &xmpgraph_xmp::schema::Registry) -> Vec<(String, String)> { modules(registry) }

fn uses_modules_of(registry: &xmpgraph_xmp::schema::Registry, prefixes: &[impl AsRef<str>]) -> Vec<(String, String)> { modules_of(registry, prefixes) }

mod uses_Validator {
    use super::*;
    fn new<'a>(registry: &'a xmpgraph_xmp::schema::Registry) -> Validator<'a> { Validator::new(registry) }
    fn closed<'a>(this: Validator<'a>, closed: bool) -> Validator<'a> { Validator::closed(this, closed) }
    fn schema<'a>(this: Validator<'a>, schema: &'a Schema) -> Validator<'a> { Validator::schema(this, schema) }
    fn validate<'a>(this: &Validator<'a>, packet: &xmpgraph_xmp::Packet, warnings: &[xmpgraph_xmp::Warning]) -> Vec<Finding> { Validator::validate(this, packet, warnings) }
    fn traits_0<'a>(it: Validator<'a>) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { it }
}
