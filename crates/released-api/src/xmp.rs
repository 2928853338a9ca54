//! Uses all that `xmpgraph_xmp` has released. Written by `write_modules.py`; do not edit.

use xmpgraph_xmp::ArrayKind;
use xmpgraph_xmp::Encoding;
use xmpgraph_xmp::Fields;
use xmpgraph_xmp::Limits;
use xmpgraph_xmp::Name;
use xmpgraph_xmp::Node;
use xmpgraph_xmp::Packet;
use xmpgraph_xmp::ParseError;
use xmpgraph_xmp::ParseErrorKind;
use xmpgraph_xmp::Parsed;
use xmpgraph_xmp::Parser;
use xmpgraph_xmp::PathError;
use xmpgraph_xmp::PathErrorKind;
use xmpgraph_xmp::Position;
use xmpgraph_xmp::Prefixes;
use xmpgraph_xmp::Value;
use xmpgraph_xmp::Warning;
use xmpgraph_xmp::WarningKind;
use xmpgraph_xmp::WriteError;
use xmpgraph_xmp::WriteErrorKind;
use xmpgraph_xmp::Writer;
use xmpgraph_xmp::ns;
use xmpgraph_xmp::schema;
use xmpgraph_xmp::value;

const uses_ns_RDF: &str = ns::RDF;

const uses_ns_XML: &str = ns::XML;

const uses_ns_DC: &str = ns::DC;

const uses_ns_XMP: &str = ns::XMP;

const uses_ns_XMP_MM: &str = ns::XMP_MM;

const uses_ns_XMP_RIGHTS: &str = ns::XMP_RIGHTS;

const uses_ns_XMP_NOTE: &str = ns::XMP_NOTE;

const uses_ns_XMP_IDQ: &str = ns::XMP_IDQ;

const uses_ns_PHOTOSHOP: &str = ns::PHOTOSHOP;

const uses_ns_EXIF: &str = ns::EXIF;

const uses_ns_META: &str = ns::META;

const uses_ns_MISPLACED: &str = ns::MISPLACED;

const uses_ns_UNDECLARED: &str = ns::UNDECLARED;

mod uses_schema_Departure {
    use super::*;
    fn field_steps<'a>(it: schema::Departure<'a>) -> &'a [schema::Step<'a>] { it.steps }
    fn field_node<'a>(it: schema::Departure<'a>) -> &'a Node { it.node }
    fn field_property<'a>(it: schema::Departure<'a>) -> Option<&'a schema::Property> { it.property }
    fn field_fault<'a>(it: schema::Departure<'a>) -> schema::Fault { it.fault }
    fn traits_0<'a>(it: schema::Departure<'a>) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug { it }
}

mod uses_schema_Fault {
    use super::*;
    fn Undeclared() -> schema::Fault { schema::Fault::Undeclared }
    fn Form() -> schema::Fault { schema::Fault::Form }
    fn Shape() -> schema::Fault { schema::Fault::Shape }
    fn UriForm() -> schema::Fault { schema::Fault::UriForm }
    fn MixedItems() -> schema::Fault { schema::Fault::MixedItems }
    fn MissingLanguage() -> schema::Fault { schema::Fault::MissingLanguage }
    fn RepeatedLanguage() -> schema::Fault { schema::Fault::RepeatedLanguage }
    fn DefaultNotFirst() -> schema::Fault { schema::Fault::DefaultNotFirst }
    fn LanguageTag(_0: schema::Reading) -> schema::Fault { schema::Fault::LanguageTag(_0) }
    fn Text(_0: schema::Reading) -> schema::Fault { schema::Fault::Text(_0) }
    fn NotAllowed() -> schema::Fault { schema::Fault::NotAllowed }
    fn traits_0(it: schema::Fault) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_schema_Step {
    use super::*;
    fn Field<'a>(_0: &'a Name) -> schema::Step<'a> { schema::Step::Field(_0) }
    fn Item<'a>(_0: usize) -> schema::Step<'a> { schema::Step::Item(_0) }
    fn Qualifier<'a>(_0: &'a Name) -> schema::Step<'a> { schema::Step::Qualifier(_0) }
    fn exhaustive<'a>((schema::Step::Field { .. } | schema::Step::Item { .. } | schema::Step::Qualifier { .. }): schema::Step<'a>) {}
    fn traits_0<'a>(it: schema::Step<'a>) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_schema_Form {
    use super::*;
    fn Simple() -> schema::Form { schema::Form::Simple }
    fn Bag() -> schema::Form { schema::Form::Bag }
    fn Seq() -> schema::Form { schema::Form::Seq }
    fn Alt() -> schema::Form { schema::Form::Alt }
    fn LangAlt() -> schema::Form { schema::Form::LangAlt }
    fn exhaustive((schema::Form::Simple { .. } | schema::Form::Bag { .. } | schema::Form::Seq { .. } | schema::Form::Alt { .. } | schema::Form::LangAlt { .. }): schema::Form) {}
    fn array_kind(this: schema::Form) -> Option<ArrayKind> { schema::Form::array_kind(this) }
    fn as_str(this: schema::Form) -> &'static str { schema::Form::as_str(this) }
    fn describe(this: schema::Form) -> &'static str { schema::Form::describe(this) }
    fn from_name(name: &str) -> Option<schema::Form> { schema::Form::from_name(name) }
    fn traits_0(it: schema::Form) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + From<ArrayKind> { it }
}

mod uses_schema_Property {
    use super::*;
    fn field_name(it: schema::Property) -> Name { it.name }
    fn field_form(it: schema::Property) -> schema::Form { it.form }
    fn field_value_type(it: schema::Property) -> schema::ValueType { it.value_type }
    fn field_choices(it: schema::Property) -> Vec<String> { it.choices }
    fn field_range(it: schema::Property) -> Option<schema::Range> { it.range }
    fn field_labels(it: schema::Property) -> Vec<(String, String)> { it.labels }
    fn field_clause(it: schema::Property) -> Option<String> { it.clause }
    fn new(name: Name, form: schema::Form, value_type: schema::ValueType) -> schema::Property { schema::Property::new(name, form, value_type) }
    fn label<'this>(this: &'this schema::Property, lang: &str) -> Option<&'this str> { schema::Property::label(this, lang) }
    fn read(this: &schema::Property, text: &str) -> schema::Reading { schema::Property::read(this, text) }
    fn read_among(this: &schema::Property, text: &str, siblings: &Fields) -> schema::Reading { schema::Property::read_among(this, text, siblings) }
    fn allows(this: &schema::Property, text: &str) -> bool { schema::Property::allows(this, text) }
    fn traits_0(it: schema::Property) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_schema_Range {
    use super::*;
    fn new(least: Option<value::Real>, most: Option<value::Real>) -> schema::Range { schema::Range::new(least, most) }
    fn or(this: schema::Range, other: schema::Range) -> schema::Range { schema::Range::or(this, other) }
    fn intervals<'this>(this: &'this schema::Range) -> impl Iterator<Item = (Option<&'this value::Real>, Option<&'this value::Real>)> { schema::Range::intervals(this) }
    fn contains(this: &schema::Range, number: f64) -> bool { schema::Range::contains(this, number) }
    fn describe(this: &schema::Range) -> String { schema::Range::describe(this) }
    fn traits_0(it: schema::Range) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
}

mod uses_schema_Registry {
    use super::*;
    fn inspect(this: &schema::Registry, packet: &Packet, visit: impl FnMut(schema::Departure<'_>)) { schema::Registry::inspect(this, packet, visit) }
    fn path(this: &schema::Registry, packet: &Packet, steps: &[schema::Step<'_>]) -> String { schema::Registry::path(this, packet, steps) }
    fn irregularities(this: &schema::Registry, packet: &Packet) -> Vec<Warning> { schema::Registry::irregularities(this, packet) }
    const NESTED_PACKET: &str = schema::Registry::NESTED_PACKET;
    fn standard() -> &'static schema::Registry { schema::Registry::standard() }
    fn empty() -> schema::Registry { schema::Registry::empty() }
    fn prefix<'this>(this: &'this schema::Registry, namespace: &str) -> Option<&'this str> { schema::Registry::prefix(this, namespace) }
    fn namespace<'this>(this: &'this schema::Registry, prefix: &str) -> Option<&'this str> { schema::Registry::namespace(this, prefix) }
    fn namespaces<'this>(this: &'this schema::Registry) -> impl Iterator<Item = (&'this str, &'this str)> { schema::Registry::namespaces(this) }
    fn title<'this>(this: &'this schema::Registry, namespace: &str) -> Option<&'this str> { schema::Registry::title(this, namespace) }
    fn property<'this>(this: &'this schema::Registry, name: &Name) -> Option<&'this schema::Property> { schema::Registry::property(this, name) }
    fn properties<'this>(this: &'this schema::Registry) -> impl Iterator<Item = &'this schema::Property> { schema::Registry::properties(this) }
    fn structures<'this>(this: &'this schema::Registry) -> impl Iterator<Item = &'this str> { schema::Registry::structures(this) }
    fn field<'this>(this: &'this schema::Registry, structure: &str, name: &Name) -> Option<&'this schema::Property> { schema::Registry::field(this, structure, name) }
    fn fields<'a>(this: &'a schema::Registry, structure: &str) -> impl Iterator<Item = &'a schema::Property> + use<'a> { schema::Registry::fields(this, structure) }
    fn add_namespace(this: &mut schema::Registry, prefix: &str, namespace: &str) -> String { schema::Registry::add_namespace(this, prefix, namespace) }
    fn add_property(this: &mut schema::Registry, property: schema::Property) { schema::Registry::add_property(this, property) }
    fn add_field(this: &mut schema::Registry, structure: &str, field: schema::Property) { schema::Registry::add_field(this, structure, field) }
    fn to_table(this: &schema::Registry) -> String { schema::Registry::to_table(this) }
    fn extend_from_table(this: &mut schema::Registry, table: &str) -> Result<(), schema::TableError> { schema::Registry::extend_from_table(this, table) }
    fn traits_0(it: schema::Registry) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { it }
}

mod uses_schema_TableError {
    use super::*;
    fn line(this: &schema::TableError) -> usize { schema::TableError::line(this) }
    fn traits_0(it: schema::TableError) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display { it }
}

mod uses_schema_Reading {
    use super::*;
    fn Valid() -> schema::Reading { schema::Reading::Valid }
    fn Respelled(_0: String) -> schema::Reading { schema::Reading::Respelled(_0) }
    fn Approximate(_0: String) -> schema::Reading { schema::Reading::Approximate(_0) }
    fn Ambiguous() -> schema::Reading { schema::Reading::Ambiguous }
    fn Invalid() -> schema::Reading { schema::Reading::Invalid }
    fn clean<'a>(this: &'a schema::Reading, text: &'a str) -> Option<&'a str> { schema::Reading::clean(this, text) }
    fn traits_0(it: schema::Reading) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_schema_ValueType {
    use super::*;
    fn Text() -> schema::ValueType { schema::ValueType::Text }
    fn Boolean() -> schema::ValueType { schema::ValueType::Boolean }
    fn Integer() -> schema::ValueType { schema::ValueType::Integer }
    fn Real() -> schema::ValueType { schema::ValueType::Real }
    fn Rational() -> schema::ValueType { schema::ValueType::Rational }
    fn Date() -> schema::ValueType { schema::ValueType::Date }
    fn AgentName() -> schema::ValueType { schema::ValueType::AgentName }
    fn ProperName() -> schema::ValueType { schema::ValueType::ProperName }
    fn Guid() -> schema::ValueType { schema::ValueType::Guid }
    fn Locale() -> schema::ValueType { schema::ValueType::Locale }
    fn MimeType() -> schema::ValueType { schema::ValueType::MimeType }
    fn RenditionClass() -> schema::ValueType { schema::ValueType::RenditionClass }
    fn Uri() -> schema::ValueType { schema::ValueType::Uri }
    fn Url() -> schema::ValueType { schema::ValueType::Url }
    fn FrameRate() -> schema::ValueType { schema::ValueType::FrameRate }
    fn FrameCount() -> schema::ValueType { schema::ValueType::FrameCount }
    fn Part() -> schema::ValueType { schema::ValueType::Part }
    fn Latitude() -> schema::ValueType { schema::ValueType::Latitude }
    fn Longitude() -> schema::ValueType { schema::ValueType::Longitude }
    fn Any() -> schema::ValueType { schema::ValueType::Any }
    fn Struct(_0: String) -> schema::ValueType { schema::ValueType::Struct(_0) }
    fn name<'this>(this: &'this schema::ValueType) -> &'this str { schema::ValueType::name(this) }
    fn from_name(name: &str) -> Option<schema::ValueType> { schema::ValueType::from_name(name) }
    fn axis(this: &schema::ValueType) -> Option<value::Axis> { schema::ValueType::axis(this) }
    fn may_be_uri(this: &schema::ValueType) -> bool { schema::ValueType::may_be_uri(this) }
    fn read(this: &schema::ValueType, text: &str) -> schema::Reading { schema::ValueType::read(this, text) }
    fn expected(this: &schema::ValueType) -> &'static str { schema::ValueType::expected(this) }
    fn clause(this: &schema::ValueType) -> Option<&'static str> { schema::ValueType::clause(this) }
    fn traits_0(it: schema::ValueType) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash { it }
}

mod uses_value_Boolean {
    use super::*;
    fn field(_0: bool) -> value::Boolean { value::Boolean(_0) }
    fn lenient(text: &str) -> Option<value::Boolean> { value::Boolean::lenient(text) }
    fn traits_0(it: value::Boolean) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
}

mod uses_value_Choice {
    use super::*;
    fn open(text: &str, vocabulary: &[impl AsRef<str>]) -> value::Choice { value::Choice::open(text, vocabulary) }
    fn closed(text: &str, vocabulary: &[impl AsRef<str>]) -> Result<value::Choice, value::ValueError> { value::Choice::closed(text, vocabulary) }
    fn lenient(text: &str, vocabulary: &[impl AsRef<str>]) -> Option<value::Choice> { value::Choice::lenient(text, vocabulary) }
    fn as_str<'this>(this: &'this value::Choice) -> &'this str { value::Choice::as_str(this) }
    fn position(this: &value::Choice) -> Option<usize> { value::Choice::position(this) }
    fn traits_0(it: value::Choice) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::fmt::Display { it }
}

mod uses_value_Date {
    use super::*;
    fn new(year: u16, month: Option<u8>, day: Option<u8>, time: Option<value::Time>) -> Option<value::Date> { value::Date::new(year, month, day, time) }
    fn lenient(text: &str) -> Option<value::Date> { value::Date::lenient(text) }
    fn is_ambiguous(text: &str) -> bool { value::Date::is_ambiguous(text) }
    fn year(this: &value::Date) -> u16 { value::Date::year(this) }
    fn month(this: &value::Date) -> Option<u8> { value::Date::month(this) }
    fn day(this: &value::Date) -> Option<u8> { value::Date::day(this) }
    fn time<'this>(this: &'this value::Date) -> Option<&'this value::Time> { value::Date::time(this) }
    fn precision(this: &value::Date) -> value::Precision { value::Date::precision(this) }
    fn traits_0(it: value::Date) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
}

mod uses_value_Precision {
    use super::*;
    fn Year() -> value::Precision { value::Precision::Year }
    fn Month() -> value::Precision { value::Precision::Month }
    fn Day() -> value::Precision { value::Precision::Day }
    fn Minute() -> value::Precision { value::Precision::Minute }
    fn Second() -> value::Precision { value::Precision::Second }
    fn Fraction() -> value::Precision { value::Precision::Fraction }
    fn exhaustive((value::Precision::Year { .. } | value::Precision::Month { .. } | value::Precision::Day { .. } | value::Precision::Minute { .. } | value::Precision::Second { .. } | value::Precision::Fraction { .. }): value::Precision) {}
    fn traits_0(it: value::Precision) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash { it }
}

mod uses_value_Time {
    use super::*;
    fn new(hour: u8, minute: u8, second: Option<u8>, fraction: &str, zone: Option<value::Zone>) -> Option<value::Time> { value::Time::new(hour, minute, second, fraction, zone) }
    fn hour(this: &value::Time) -> u8 { value::Time::hour(this) }
    fn minute(this: &value::Time) -> u8 { value::Time::minute(this) }
    fn second(this: &value::Time) -> Option<u8> { value::Time::second(this) }
    fn fraction<'this>(this: &'this value::Time) -> &'this str { value::Time::fraction(this) }
    fn zone(this: &value::Time) -> Option<value::Zone> { value::Time::zone(this) }
    fn traits_0(it: value::Time) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::fmt::Display { it }
}

mod uses_value_Zone {
    use super::*;
    fn Utc() -> value::Zone { value::Zone::Utc }
    fn Offset(_0: i16) -> value::Zone { value::Zone::Offset(_0) }
    fn exhaustive((value::Zone::Utc { .. } | value::Zone::Offset { .. }): value::Zone) {}
    fn minutes(this: value::Zone) -> i16 { value::Zone::minutes(this) }
    fn traits_0(it: value::Zone) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::fmt::Display { it }
}

mod uses_value_FrameCount {
    use super::*;
    fn Frames(_0: u64, _1: Option<value::FrameRate>) -> value::FrameCount { value::FrameCount::Frames(_0, _1) }
    fn Maximum() -> value::FrameCount { value::FrameCount::Maximum }
    fn exhaustive((value::FrameCount::Frames { .. } | value::FrameCount::Maximum { .. }): value::FrameCount) {}
    fn lenient(text: &str) -> Option<value::FrameCount> { value::FrameCount::lenient(text) }
    fn seconds(this: value::FrameCount, track: Option<value::FrameRate>) -> Option<f64> { value::FrameCount::seconds(this, track) }
    fn traits_0(it: value::FrameCount) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
}

mod uses_value_FrameRate {
    use super::*;
    fn field(frames: std::num::NonZeroU64, seconds: std::num::NonZeroU64) -> value::FrameRate { value::FrameRate { frames, seconds } }
    fn lenient(text: &str) -> Option<value::FrameRate> { value::FrameRate::lenient(text) }
    fn per_second(this: value::FrameRate) -> f64 { value::FrameRate::per_second(this) }
    fn traits_0(it: value::FrameRate) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
}

mod uses_value_Axis {
    use super::*;
    fn Latitude() -> value::Axis { value::Axis::Latitude }
    fn Longitude() -> value::Axis { value::Axis::Longitude }
    fn exhaustive((value::Axis::Latitude { .. } | value::Axis::Longitude { .. }): value::Axis) {}
    fn traits_0(it: value::Axis) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash { it }
}

mod uses_value_GpsCoordinate {
    use super::*;
    fn from_degrees(degrees: f64, axis: value::Axis) -> Option<value::GpsCoordinate> { value::GpsCoordinate::from_degrees(degrees, axis) }
    fn lenient(text: &str) -> Option<value::GpsCoordinate> { value::GpsCoordinate::lenient(text) }
    fn with_reference(text: &str, axis: value::Axis, reference: Option<&str>) -> Option<value::GpsCoordinate> { value::GpsCoordinate::with_reference(text, axis, reference) }
    fn from_fields(fields: &Fields, name: &Name, axis: value::Axis) -> Option<value::GpsCoordinate> { value::GpsCoordinate::from_fields(fields, name, axis) }
    fn axis(this: &value::GpsCoordinate) -> value::Axis { value::GpsCoordinate::axis(this) }
    fn degrees(this: &value::GpsCoordinate) -> f64 { value::GpsCoordinate::degrees(this) }
    fn traits_0(it: value::GpsCoordinate) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
}

mod uses_value_Integer {
    use super::*;
    fn lenient(text: &str) -> Option<value::Integer> { value::Integer::lenient(text) }
    fn to_i64(this: &value::Integer) -> Option<i64> { value::Integer::to_i64(this) }
    fn as_str<'this>(this: &'this value::Integer) -> &'this str { value::Integer::as_str(this) }
    fn traits_0(it: value::Integer) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + From<i64> + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
    fn traits_1(it: value::Real) -> impl From<value::Integer> { it }
}

mod uses_value_Real {
    use super::*;
    fn lenient(text: &str) -> Option<value::Real> { value::Real::lenient(text) }
    fn is_ambiguous(text: &str) -> bool { value::Real::is_ambiguous(text) }
    fn from_f64(number: f64) -> Option<value::Real> { value::Real::from_f64(number) }
    fn to_f64(this: &value::Real) -> f64 { value::Real::to_f64(this) }
    fn as_str<'this>(this: &'this value::Real) -> &'this str { value::Real::as_str(this) }
    fn traits_0(it: value::Real) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + From<value::Integer> + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
}

mod uses_value_Part {
    use super::*;
    fn lenient(text: &str) -> Option<value::Part> { value::Part::lenient(text) }
    fn components<'this>(this: &'this value::Part) -> impl Iterator<Item = &'this str> { value::Part::components(this) }
    fn time(this: &value::Part) -> Option<value::TimeSpan> { value::Part::time(this) }
    fn encompasses(this: &value::Part, other: &value::Part) -> bool { value::Part::encompasses(this, other) }
    fn traits_0(it: value::Part) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
}

mod uses_value_TimeSpan {
    use super::*;
    fn From(_0: value::FrameCount) -> value::TimeSpan { value::TimeSpan::From(_0) }
    fn Duration(_0: value::FrameCount, _1: value::FrameCount) -> value::TimeSpan { value::TimeSpan::Duration(_0, _1) }
    fn Range(_0: value::FrameCount, _1: value::FrameCount) -> value::TimeSpan { value::TimeSpan::Range(_0, _1) }
    fn exhaustive((value::TimeSpan::From { .. } | value::TimeSpan::Duration { .. } | value::TimeSpan::Range { .. }): value::TimeSpan) {}
    fn traits_0(it: value::TimeSpan) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash { it }
}

mod uses_value_Rational {
    use super::*;
    fn field(numerator: i64, denominator: u64) -> value::Rational { value::Rational { numerator, denominator } }
    fn lenient(text: &str) -> Option<value::Rational> { value::Rational::lenient(text) }
    fn from_real(real: &value::Real) -> Option<value::Rational> { value::Rational::from_real(real) }
    fn to_real(this: value::Rational) -> Option<value::Real> { value::Rational::to_real(this) }
    fn to_f64(this: value::Rational) -> Option<f64> { value::Rational::to_f64(this) }
    fn traits_0(it: value::Rational) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
}

mod uses_value_ResourceRef {
    use super::*;
    fn field_document_id(it: value::ResourceRef) -> Option<value::Guid> { it.document_id }
    fn field_file_path(it: value::ResourceRef) -> Option<String> { it.file_path }
    fn field_instance_id(it: value::ResourceRef) -> Option<value::Guid> { it.instance_id }
    fn field_rendition_class(it: value::ResourceRef) -> Option<value::RenditionClass> { it.rendition_class }
    fn field_rendition_params(it: value::ResourceRef) -> Option<String> { it.rendition_params }
    fn field_other(it: value::ResourceRef) -> Fields { it.other }
    fn to_resource(packet: &Packet) -> value::ResourceRef { value::ResourceRef::to_resource(packet) }
    fn traits_0(it: value::ResourceRef) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq + Eq + for<'any> TryFrom<&'any Node, Error = value::ValueError> { it }
    fn traits_1(it: Node) -> impl From<value::ResourceRef> { it }
}

mod uses_value_AgentName {
    use super::*;
    fn lenient(text: &str) -> Option<value::AgentName> { value::AgentName::lenient(text) }
    fn as_str<'this>(this: &'this value::AgentName) -> &'this str { value::AgentName::as_str(this) }
    fn parts<'this>(this: &'this value::AgentName) -> Option<(&'this str, &'this str, &'this str, Vec<&'this str>)> { value::AgentName::parts(this) }
    fn traits_0(it: value::AgentName) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
    fn traits_1(it: String) -> impl From<value::AgentName> { it }
}

mod uses_value_Guid {
    use super::*;
    fn lenient(text: &str) -> Option<value::Guid> { value::Guid::lenient(text) }
    fn as_str<'this>(this: &'this value::Guid) -> &'this str { value::Guid::as_str(this) }
    fn traits_0(it: value::Guid) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
    fn traits_1(it: String) -> impl From<value::Guid> { it }
}

mod uses_value_Locale {
    use super::*;
    fn lenient(text: &str) -> Option<value::Locale> { value::Locale::lenient(text) }
    fn as_str<'this>(this: &'this value::Locale) -> &'this str { value::Locale::as_str(this) }
    fn primary<'this>(this: &'this value::Locale) -> &'this str { value::Locale::primary(this) }
    fn matches(this: &value::Locale, tag: &str) -> bool { value::Locale::matches(this, tag) }
    fn traits_0(it: value::Locale) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
    fn traits_1(it: String) -> impl From<value::Locale> { it }
}

mod uses_value_MimeType {
    use super::*;
    fn lenient(text: &str) -> Option<value::MimeType> { value::MimeType::lenient(text) }
    fn as_str<'this>(this: &'this value::MimeType) -> &'this str { value::MimeType::as_str(this) }
    fn essence<'this>(this: &'this value::MimeType) -> &'this str { value::MimeType::essence(this) }
    fn traits_0(it: value::MimeType) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
    fn traits_1(it: String) -> impl From<value::MimeType> { it }
}

mod uses_value_ProperName {
    use super::*;
    fn lenient(text: &str) -> Option<value::ProperName> { value::ProperName::lenient(text) }
    fn as_str<'this>(this: &'this value::ProperName) -> &'this str { value::ProperName::as_str(this) }
    fn traits_0(it: value::ProperName) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
    fn traits_1(it: String) -> impl From<value::ProperName> { it }
}

mod uses_value_RenditionClass {
    use super::*;
    fn lenient(text: &str) -> Option<value::RenditionClass> { value::RenditionClass::lenient(text) }
    fn as_str<'this>(this: &'this value::RenditionClass) -> &'this str { value::RenditionClass::as_str(this) }
    fn tokens<'this>(this: &'this value::RenditionClass) -> impl Iterator<Item = &'this str> { value::RenditionClass::tokens(this) }
    fn traits_0(it: value::RenditionClass) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
    fn traits_1(it: String) -> impl From<value::RenditionClass> { it }
}

mod uses_value_Uri {
    use super::*;
    fn lenient(text: &str) -> Option<value::Uri> { value::Uri::lenient(text) }
    fn as_str<'this>(this: &'this value::Uri) -> &'this str { value::Uri::as_str(this) }
    fn scheme<'this>(this: &'this value::Uri) -> Option<&'this str> { value::Uri::scheme(this) }
    fn traits_0(it: value::Uri) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
    fn traits_1(it: String) -> impl From<value::Uri> { it }
}

mod uses_value_Url {
    use super::*;
    fn lenient(text: &str) -> Option<value::Url> { value::Url::lenient(text) }
    fn as_str<'this>(this: &'this value::Url) -> &'this str { value::Url::as_str(this) }
    fn traits_0(it: value::Url) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::str::FromStr<Err = value::ValueError> + std::fmt::Display { it }
    fn traits_1(it: String) -> impl From<value::Url> { it }
}

mod uses_value_ValueError {
    use super::*;
    fn expected(this: &value::ValueError) -> &'static str { value::ValueError::expected(this) }
    fn traits_0(it: value::ValueError) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display { it }
}

mod uses_Encoding {
    use super::*;
    fn Utf8() -> Encoding { Encoding::Utf8 }
    fn Utf16Be() -> Encoding { Encoding::Utf16Be }
    fn Utf16Le() -> Encoding { Encoding::Utf16Le }
    fn Utf32Be() -> Encoding { Encoding::Utf32Be }
    fn Utf32Le() -> Encoding { Encoding::Utf32Le }
    fn exhaustive((Encoding::Utf8 { .. } | Encoding::Utf16Be { .. } | Encoding::Utf16Le { .. } | Encoding::Utf32Be { .. } | Encoding::Utf32Le { .. }): Encoding) {}
    const ALL: [Encoding; 5] = Encoding::ALL;
    fn traits_0(it: Encoding) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq + std::hash::Hash + std::fmt::Display { it }
}

mod uses_Limits {
    use super::*;
    fn field_packet_size(it: Limits) -> usize { it.packet_size }
    fn field_depth(it: Limits) -> usize { it.depth }
    fn field_entity_expansion(it: Limits) -> usize { it.entity_expansion }
    fn traits_0(it: Limits) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + Default { it }
}

mod uses_Name {
    use super::*;
    fn new(namespace: impl Into<std::sync::Arc<str>>, local: impl Into<Box<str>>) -> Name { Name::new(namespace, local) }
    fn namespace<'this>(this: &'this Name) -> &'this str { Name::namespace(this) }
    fn local<'this>(this: &'this Name) -> &'this str { Name::local(this) }
    fn is(this: &Name, namespace: &str, local: &str) -> bool { Name::is(this, namespace, local) }
    fn traits_0(it: Name) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash + std::fmt::Debug { it }
}

mod uses_Prefixes {
    use super::*;
    fn insert(this: &mut Prefixes, prefix: &str, namespace: &str) -> bool { Prefixes::insert(this, prefix, namespace) }
    fn prefix<'this>(this: &'this Prefixes, namespace: &str) -> Option<&'this str> { Prefixes::prefix(this, namespace) }
    fn namespace<'this>(this: &'this Prefixes, prefix: &str) -> Option<&'this str> { Prefixes::namespace(this, prefix) }
    fn iter<'this>(this: &'this Prefixes) -> impl Iterator<Item = (&'this str, &'this str)> { Prefixes::iter(this) }
    fn traits_0(it: Prefixes) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq + Eq { it }
}

mod uses_ParseError {
    use super::*;
    fn kind(this: &ParseError) -> ParseErrorKind { ParseError::kind(this) }
    fn message<'this>(this: &'this ParseError) -> &'this str { ParseError::message(this) }
    fn position(this: &ParseError) -> Option<Position> { ParseError::position(this) }
    fn clause<'this>(this: &'this ParseError) -> Option<&'this str> { ParseError::clause(this) }
    fn traits_0(it: ParseError) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display + std::error::Error { it }
}

mod uses_ParseErrorKind {
    use super::*;
    fn NotXmp() -> ParseErrorKind { ParseErrorKind::NotXmp }
    fn Unreadable() -> ParseErrorKind { ParseErrorKind::Unreadable }
    fn Prohibited(_0: WarningKind) -> ParseErrorKind { ParseErrorKind::Prohibited(_0) }
    fn PacketSize() -> ParseErrorKind { ParseErrorKind::PacketSize }
    fn Depth() -> ParseErrorKind { ParseErrorKind::Depth }
    fn EntityExpansion() -> ParseErrorKind { ParseErrorKind::EntityExpansion }
    fn traits_0(it: ParseErrorKind) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_Parsed {
    use super::*;
    fn field(packet: Packet, warnings: Vec<Warning>) -> Parsed { Parsed { packet, warnings } }
    fn traits_0(it: Parsed) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { it }
}

mod uses_Parser {
    use super::*;
    fn new() -> Parser { Parser::new() }
    fn strict(this: Parser, strict: bool) -> Parser { Parser::strict(this, strict) }
    fn limits(this: Parser, limits: Limits) -> Parser { Parser::limits(this, limits) }
    fn parse(this: &Parser, bytes: &[u8]) -> Result<Parsed, ParseError> { Parser::parse(this, bytes) }
    fn traits_0(it: Parser) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default { it }
}

mod uses_PathError {
    use super::*;
    fn kind(this: &PathError) -> PathErrorKind { PathError::kind(this) }
    fn column(this: &PathError) -> usize { PathError::column(this) }
    fn traits_0(it: PathError) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display + std::error::Error { it }
}

mod uses_PathErrorKind {
    use super::*;
    fn Expected(_0: &'static str) -> PathErrorKind { PathErrorKind::Expected(_0) }
    fn UnknownPrefix() -> PathErrorKind { PathErrorKind::UnknownPrefix }
    fn Language() -> PathErrorKind { PathErrorKind::Language }
    fn NotAStructure() -> PathErrorKind { PathErrorKind::NotAStructure }
    fn NotAnArray() -> PathErrorKind { PathErrorKind::NotAnArray }
    fn NoSuchItem() -> PathErrorKind { PathErrorKind::NoSuchItem }
    fn NoValue() -> PathErrorKind { PathErrorKind::NoValue }
    fn traits_0(it: PathErrorKind) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display { it }
}

mod uses_ArrayKind {
    use super::*;
    fn Bag() -> ArrayKind { ArrayKind::Bag }
    fn Seq() -> ArrayKind { ArrayKind::Seq }
    fn Alt() -> ArrayKind { ArrayKind::Alt }
    fn exhaustive((ArrayKind::Bag { .. } | ArrayKind::Seq { .. } | ArrayKind::Alt { .. }): ArrayKind) {}
    fn as_str(this: ArrayKind) -> &'static str { ArrayKind::as_str(this) }
    fn traits_0(it: ArrayKind) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash { it }
    fn traits_1(it: schema::Form) -> impl From<ArrayKind> { it }
}

mod uses_Fields {
    use super::*;
    fn get<'this>(this: &'this Fields, namespace: &str, local: &str) -> Option<&'this Node> { Fields::get(this, namespace, local) }
    fn get_mut<'this>(this: &'this mut Fields, namespace: &str, local: &str) -> Option<&'this mut Node> { Fields::get_mut(this, namespace, local) }
    fn insert(this: &mut Fields, name: Name, node: Node) -> Option<Node> { Fields::insert(this, name, node) }
    fn remove(this: &mut Fields, namespace: &str, local: &str) -> Option<Node> { Fields::remove(this, namespace, local) }
    fn retain(this: &mut Fields, keep: impl FnMut(&Name, &mut Node) -> bool) { Fields::retain(this, keep) }
    fn iter<'this>(this: &'this Fields) -> impl ExactSizeIterator<Item = (&'this Name, &'this Node)> + Clone { Fields::iter(this) }
    fn iter_mut<'this>(this: &'this mut Fields) -> impl ExactSizeIterator<Item = (&'this Name, &'this mut Node)> { Fields::iter_mut(this) }
    fn len(this: &Fields) -> usize { Fields::len(this) }
    fn is_empty(this: &Fields) -> bool { Fields::is_empty(this) }
    fn traits_0(it: Fields) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Default + PartialEq + Eq + std::fmt::Debug + IntoIterator<Item = (Name, Node), IntoIter = std::vec::IntoIter<(Name, Node)>> + FromIterator<(Name, Node)> { it }
}

mod uses_Node {
    use super::*;
    fn field(value: Value, lang: Option<String>, qualifiers: Fields) -> Node { Node { value, lang, qualifiers } }
    fn localized<'this>(this: &'this Node, lang: &str) -> Option<&'this Node> { Node::localized(this, lang) }
    fn simple(text: impl Into<String>) -> Node { Node::simple(text) }
    fn array(kind: ArrayKind, items: impl IntoIterator<Item = Node>) -> Node { Node::array(kind, items) }
    fn with_lang(this: Node, lang: impl Into<String>) -> Node { Node::with_lang(this, lang) }
    fn text<'this>(this: &'this Node) -> Option<&'this str> { Node::text(this) }
    fn fields<'this>(this: &'this Node) -> Option<&'this Fields> { Node::fields(this) }
    fn items<'this>(this: &'this Node) -> &'this [Node] { Node::items(this) }
    fn traits_0(it: Node) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + From<Value> + From<value::ResourceRef> { it }
    fn traits_1(it: value::ResourceRef) -> impl for<'any> TryFrom<&'any Node, Error = value::ValueError> { it }
}

mod uses_Packet {
    use super::*;
    fn field(about: String, properties: Fields, prefixes: Prefixes) -> Packet { Packet { about, properties, prefixes } }
    fn get<'this>(this: &'this Packet, path: &str) -> Result<Option<&'this Node>, PathError> { Packet::get(this, path) }
    fn set(this: &mut Packet, path: &str, node: Node) -> Result<Option<Node>, PathError> { Packet::set(this, path, node) }
    fn remove(this: &mut Packet, path: &str) -> Result<Option<Node>, PathError> { Packet::remove(this, path) }
    fn qualified(this: &Packet, name: &Name) -> String { Packet::qualified(this, name) }
    fn overlay(this: &mut Packet, other: Packet) { Packet::overlay(this, other) }
    fn traits_0(it: Packet) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq + Eq { it }
}

mod uses_Value {
    use super::*;
    fn Simple(_0: String) -> Value { Value::Simple(_0) }
    fn Uri(_0: String) -> Value { Value::Uri(_0) }
    fn Struct(_0: Fields) -> Value { Value::Struct(_0) }
    fn Array(_0: ArrayKind, _1: Vec<Node>) -> Value { Value::Array(_0, _1) }
    fn exhaustive((Value::Simple { .. } | Value::Uri { .. } | Value::Struct { .. } | Value::Array { .. }): Value) {}
    fn traits_0(it: Value) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq { it }
    fn traits_1(it: Node) -> impl From<Value> { it }
}

mod uses_Position {
    use super::*;
    fn field(line: usize, column: usize) -> Position { Position { line, column } }
    fn traits_0(it: Position) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash + std::fmt::Display { it }
}

mod uses_Warning {
    use super::*;
    fn kind(this: &Warning) -> WarningKind { Warning::kind(this) }
    fn message<'this>(this: &'this Warning) -> &'this str { Warning::message(this) }
    fn position(this: &Warning) -> Option<Position> { Warning::position(this) }
    fn clause<'this>(this: &'this Warning) -> Option<&'this str> { Warning::clause(this) }
    fn is_lossy(this: &Warning) -> bool { Warning::is_lossy(this) }
    fn traits_0(it: Warning) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display { it }
}

mod uses_WarningKind {
    use super::*;
    fn LeadingBytes() -> WarningKind { WarningKind::LeadingBytes }
    fn TrailingBytes() -> WarningKind { WarningKind::TrailingBytes }
    fn BrokenWrapper() -> WarningKind { WarningKind::BrokenWrapper }
    fn Truncated() -> WarningKind { WarningKind::Truncated }
    fn EmptyPacket() -> WarningKind { WarningKind::EmptyPacket }
    fn OuterElement() -> WarningKind { WarningKind::OuterElement }
    fn MissingByteOrderMark() -> WarningKind { WarningKind::MissingByteOrderMark }
    fn LegacyEncoding() -> WarningKind { WarningKind::LegacyEncoding }
    fn InvalidEncoding() -> WarningKind { WarningKind::InvalidEncoding }
    fn ControlCharacter() -> WarningKind { WarningKind::ControlCharacter }
    fn BareAmpersand() -> WarningKind { WarningKind::BareAmpersand }
    fn HtmlEntity() -> WarningKind { WarningKind::HtmlEntity }
    fn ExternalEntity() -> WarningKind { WarningKind::ExternalEntity }
    fn MalformedXml() -> WarningKind { WarningKind::MalformedXml }
    fn UndeclaredPrefix() -> WarningKind { WarningKind::UndeclaredPrefix }
    fn InvalidName() -> WarningKind { WarningKind::InvalidName }
    fn UnprefixedAttribute() -> WarningKind { WarningKind::UnprefixedAttribute }
    fn MissingAbout() -> WarningKind { WarningKind::MissingAbout }
    fn DifferentAbout() -> WarningKind { WarningKind::DifferentAbout }
    fn DuplicateProperty() -> WarningKind { WarningKind::DuplicateProperty }
    fn MissingParseType() -> WarningKind { WarningKind::MissingParseType }
    fn ParseType() -> WarningKind { WarningKind::ParseType }
    fn ProhibitedAttribute() -> WarningKind { WarningKind::ProhibitedAttribute }
    fn ArraySyntax() -> WarningKind { WarningKind::ArraySyntax }
    fn TopLevelTypedNode() -> WarningKind { WarningKind::TopLevelTypedNode }
    fn UnexpectedContent() -> WarningKind { WarningKind::UnexpectedContent }
    fn NestedQualifiers() -> WarningKind { WarningKind::NestedQualifiers }
    fn WrongForm() -> WarningKind { WarningKind::WrongForm }
    fn OtherSpelling() -> WarningKind { WarningKind::OtherSpelling }
    fn AmbiguousValue() -> WarningKind { WarningKind::AmbiguousValue }
    const ALL: &[WarningKind] = WarningKind::ALL;
    fn as_str(this: WarningKind) -> &'static str { WarningKind::as_str(this) }
    fn traits_0(it: WarningKind) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash + std::fmt::Display { it }
}

mod uses_WriteError {
    use super::*;
    fn kind(this: &WriteError) -> WriteErrorKind { WriteError::kind(this) }
    fn path<'this>(this: &'this WriteError) -> &'this str { WriteError::path(this) }
    fn traits_0(it: WriteError) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + From<WriteErrorKind> + std::fmt::Display + std::error::Error { it }
}

mod uses_WriteErrorKind {
    use super::*;
    fn Character(_0: char) -> WriteErrorKind { WriteErrorKind::Character(_0) }
    fn LocalName() -> WriteErrorKind { WriteErrorKind::LocalName }
    fn Namespace() -> WriteErrorKind { WriteErrorKind::Namespace }
    fn ContainerType() -> WriteErrorKind { WriteErrorKind::ContainerType }
    fn traits_0(it: WriteErrorKind) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display { it }
    fn traits_1(it: WriteError) -> impl From<WriteErrorKind> { it }
}

mod uses_Writer {
    use super::*;
    fn packet() -> Writer { Writer::packet() }
    fn canonical() -> Writer { Writer::canonical() }
    fn compact() -> Writer { Writer::compact() }
    fn padding(this: Writer, bytes: usize) -> Writer { Writer::padding(this, bytes) }
    fn attributes(this: Writer, attributes: bool) -> Writer { Writer::attributes(this, attributes) }
    fn encoding(this: Writer, encoding: Encoding) -> Writer { Writer::encoding(this, encoding) }
    fn write(this: &Writer, packet: &Packet) -> Result<Vec<u8>, WriteError> { Writer::write(this, packet) }
    fn traits_0(it: Writer) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug { it }
}
