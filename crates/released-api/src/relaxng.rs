//! Uses all that `xmpgraph_relaxng` has released. Written by `write_modules.py`; do not edit.

use xmpgraph_relaxng::Annotation;
use xmpgraph_relaxng::Datatype;
use xmpgraph_relaxng::Define;
use xmpgraph_relaxng::Element;
use xmpgraph_relaxng::Error;
use xmpgraph_relaxng::ErrorKind;
use xmpgraph_relaxng::Expected;
use xmpgraph_relaxng::Grammar;
use xmpgraph_relaxng::Literal;
use xmpgraph_relaxng::Loader;
use xmpgraph_relaxng::Location;
use xmpgraph_relaxng::Matcher;
use xmpgraph_relaxng::NameClass;
use xmpgraph_relaxng::Namespaces;
use xmpgraph_relaxng::Pattern;
use xmpgraph_relaxng::Schema;
use xmpgraph_relaxng::State;
use xmpgraph_relaxng::Violation;
use xmpgraph_relaxng::Warning;

mod uses_Datatype {
    use super::*;
    fn name<'this>(this: &'this Datatype) -> &'this str { Datatype::name(this) }
    fn params<'this>(this: &'this Datatype) -> impl Iterator<Item = (&'this str, &'this str)> { Datatype::params(this) }
    fn traits_0(it: Datatype) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + std::fmt::Display { it }
}

mod uses_Literal {
    use super::*;
    fn datatype<'this>(this: &'this Literal) -> &'this Datatype { Literal::datatype(this) }
    fn text<'this>(this: &'this Literal) -> &'this str { Literal::text(this) }
    fn traits_0(it: Literal) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + std::fmt::Display { it }
}

fn uses_Namespaces<'a>(it: Namespaces<'a>) -> &'a dyn Fn(&str) -> Option<String> { it }

mod uses_Violation {
    use super::*;
    fn location<'this>(this: &'this Violation) -> &'this Location { Violation::location(this) }
    fn message<'this>(this: &'this Violation) -> &'this str { Violation::message(this) }
    fn traits_0(it: Violation) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display { it }
}

mod uses_Error {
    use super::*;
    fn kind(this: &Error) -> ErrorKind { Error::kind(this) }
    fn location<'this>(this: &'this Error) -> &'this Location { Error::location(this) }
    fn message<'this>(this: &'this Error) -> &'this str { Error::message(this) }
    fn traits_0(it: Error) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display { it }
}

mod uses_ErrorKind {
    use super::*;
    fn Io() -> ErrorKind { ErrorKind::Io }
    fn Xml() -> ErrorKind { ErrorKind::Xml }
    fn Incorrect() -> ErrorKind { ErrorKind::Incorrect }
    fn Limit() -> ErrorKind { ErrorKind::Limit }
    fn traits_0(it: ErrorKind) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_Location {
    use super::*;
    fn file<'this>(this: &'this Location) -> Option<&'this std::path::Path> { Location::file(this) }
    fn position(this: &Location) -> Option<(usize, usize)> { Location::position(this) }
    fn traits_0(it: Location) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq + Eq + std::hash::Hash + std::fmt::Display { it }
}

mod uses_Warning {
    use super::*;
    fn traits_0(it: Warning) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display { it }
}

mod uses_Annotation {
    use super::*;
    fn is(this: &Annotation, namespace: &str, local: &str) -> bool { Annotation::is(this, namespace, local) }
    fn attribute<'this>(this: &'this Annotation, namespace: &str, local: &str) -> Option<&'this str> { Annotation::attribute(this, namespace, local) }
    fn text<'this>(this: &'this Annotation) -> &'this str { Annotation::text(this) }
    fn children<'this>(this: &'this Annotation) -> &'this [Annotation] { Annotation::children(this) }
    fn traits_0(it: Annotation) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_Define {
    use super::*;
    fn field_name(it: Define) -> String { it.name }
    fn field_pattern(it: Define) -> Pattern { it.pattern }
    fn field_annotations(it: Define) -> Vec<Annotation> { it.annotations }
    fn field_location(it: Define) -> Location { it.location }
    fn traits_0(it: Define) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { it }
}

mod uses_Element {
    use super::*;
    fn field_location(it: Element) -> Location { it.location }
    fn field_name(it: Element) -> NameClass { it.name }
    fn field_content(it: Element) -> Pattern { it.content }
    fn field_annotations(it: Element) -> Vec<Annotation> { it.annotations }
    fn traits_0(it: Element) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq { it }
}

mod uses_Grammar {
    use super::*;
    fn field_start(it: Grammar) -> Option<Pattern> { it.start }
    fn field_defines(it: Grammar) -> Vec<Define> { it.defines }
    fn field_prefixes(it: Grammar) -> Vec<(String, String)> { it.prefixes }
    fn field_warnings(it: Grammar) -> Vec<Warning> { it.warnings }
    fn traits_0(it: Grammar) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { it }
}

mod uses_Pattern {
    use super::*;
    fn Empty() -> Pattern { Pattern::Empty }
    fn NotAllowed() -> Pattern { Pattern::NotAllowed }
    fn Text() -> Pattern { Pattern::Text }
    fn Ref(_0: usize) -> Pattern { Pattern::Ref(_0) }
    fn Element(_0: Box<Element>) -> Pattern { Pattern::Element(_0) }
    fn Attribute(_0: NameClass, _1: Box<Pattern>) -> Pattern { Pattern::Attribute(_0, _1) }
    fn Group(_0: Vec<Pattern>) -> Pattern { Pattern::Group(_0) }
    fn Interleave(_0: Vec<Pattern>) -> Pattern { Pattern::Interleave(_0) }
    fn Choice(_0: Vec<Pattern>) -> Pattern { Pattern::Choice(_0) }
    fn OneOrMore(_0: Box<Pattern>) -> Pattern { Pattern::OneOrMore(_0) }
    fn List(_0: Box<Pattern>) -> Pattern { Pattern::List(_0) }
    fn Data(_0: Datatype, _1: Box<Pattern>) -> Pattern { Pattern::Data(_0, _1) }
    fn Value(_0: Literal) -> Pattern { Pattern::Value(_0) }
    fn exhaustive((Pattern::Empty { .. } | Pattern::NotAllowed { .. } | Pattern::Text { .. } | Pattern::Ref { .. } | Pattern::Element { .. } | Pattern::Attribute { .. } | Pattern::Group { .. } | Pattern::Interleave { .. } | Pattern::Choice { .. } | Pattern::OneOrMore { .. } | Pattern::List { .. } | Pattern::Data { .. } | Pattern::Value { .. }): Pattern) {}
    fn element(name: NameClass, content: Pattern) -> Pattern { Pattern::element(name, content) }
    fn optional(this: Pattern) -> Pattern { Pattern::optional(this) }
    fn children<'this>(this: &'this Pattern) -> &'this [Pattern] { Pattern::children(this) }
    fn traits_0(it: Pattern) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq { it }
}

mod uses_Loader {
    use super::*;
    fn new() -> Loader { Loader::new() }
    fn fallback_prefix(this: Loader, prefix: &str, namespace: &str) -> Loader { Loader::fallback_prefix(this, prefix, namespace) }
    fn load(this: &Loader, path: &std::path::Path) -> Result<Grammar, Error> { Loader::load(this, path) }
    fn parse(this: &Loader, text: &str) -> Result<Grammar, Error> { Loader::parse(this, text) }
    fn traits_0(it: Loader) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { it }
}

mod uses_Expected {
    use super::*;
    fn Element<'s>(_0: &'s NameClass) -> Expected<'s> { Expected::Element(_0) }
    fn Attribute<'s>(_0: &'s NameClass) -> Expected<'s> { Expected::Attribute(_0) }
    fn Text<'s>() -> Expected<'s> { Expected::Text }
    fn Data<'s>(_0: &'s Datatype) -> Expected<'s> { Expected::Data(_0) }
    fn DataExcept<'s>(_0: &'s Datatype) -> Expected<'s> { Expected::DataExcept(_0) }
    fn Value<'s>(_0: &'s Literal) -> Expected<'s> { Expected::Value(_0) }
    fn List<'s>() -> Expected<'s> { Expected::List }
    fn traits_0<'s>(it: Expected<'s>) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq { it }
    fn traits_1(it: Expected<'_>) -> impl std::fmt::Display { it }
}

mod uses_Matcher {
    use super::*;
    fn expected<'s>(this: &Matcher<'s>, state: State) -> Vec<Expected<'s>> { Matcher::expected(this, state) }
    fn expected_attributes<'s>(this: &Matcher<'s>, state: State) -> Vec<Expected<'s>> { Matcher::expected_attributes(this, state) }
    fn expected_values<'s>(this: &Matcher<'s>, state: State, namespace: &str, local: &str) -> Vec<Expected<'s>> { Matcher::expected_values(this, state, namespace, local) }
    fn required<'s>(this: &Matcher<'s>, state: State) -> Vec<Expected<'s>> { Matcher::required(this, state) }
    fn unless_required<'s>(this: &mut Matcher<'s>, state: State, namespace: &str, local: &str) -> Option<State> { Matcher::unless_required(this, state, namespace, local) }
    fn start(this: &Matcher<'_>) -> State { Matcher::start(this) }
    fn is_exhausted(this: &Matcher<'_>) -> bool { Matcher::is_exhausted(this) }
    fn open(this: &mut Matcher<'_>, state: State, namespace: &str, local: &str) -> Option<State> { Matcher::open(this, state, namespace, local) }
    fn force_open(this: &mut Matcher<'_>, state: State, namespace: &str, local: &str) -> Option<State> { Matcher::force_open(this, state, namespace, local) }
    fn attribute(this: &mut Matcher<'_>, state: State, namespace: &str, local: &str, value: &str, namespaces: Namespaces<'_>) -> Option<State> { Matcher::attribute(this, state, namespace, local, value, namespaces) }
    fn force_attribute(this: &mut Matcher<'_>, state: State, namespace: &str, local: &str) -> Option<State> { Matcher::force_attribute(this, state, namespace, local) }
    fn close(this: &mut Matcher<'_>, state: State) -> Option<State> { Matcher::close(this, state) }
    fn force_close(this: &mut Matcher<'_>, state: State) -> State { Matcher::force_close(this, state) }
    fn text(this: &mut Matcher<'_>, state: State, text: &str, namespaces: Namespaces<'_>) -> Option<State> { Matcher::text(this, state, text, namespaces) }
    fn end(this: &mut Matcher<'_>, state: State) -> Option<State> { Matcher::end(this, state) }
    fn force_end(this: &mut Matcher<'_>, state: State) -> State { Matcher::force_end(this, state) }
    fn traits_0<'s>(it: Matcher<'s>) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug { it }
}

mod uses_State {
    use super::*;
    fn traits_0(it: State) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { it }
}

mod uses_NameClass {
    use super::*;
    fn Name(_0: String, _1: String) -> NameClass { NameClass::Name(_0, _1) }
    fn NsName(_0: String, _1: Vec<NameClass>) -> NameClass { NameClass::NsName(_0, _1) }
    fn AnyName(_0: Vec<NameClass>) -> NameClass { NameClass::AnyName(_0) }
    fn Choice(_0: Vec<NameClass>) -> NameClass { NameClass::Choice(_0) }
    fn exhaustive((NameClass::Name { .. } | NameClass::NsName { .. } | NameClass::AnyName { .. } | NameClass::Choice { .. }): NameClass) {}
    fn name(namespace: &str, local: &str) -> NameClass { NameClass::name(namespace, local) }
    fn contains(this: &NameClass, namespace: &str, local: &str) -> bool { NameClass::contains(this, namespace, local) }
    fn alternatives<'this>(this: &'this NameClass) -> Vec<&'this NameClass> { NameClass::alternatives(this) }
    fn traits_0(it: NameClass) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + PartialOrd + Ord + std::fmt::Display { it }
}

mod uses_Schema {
    use super::*;
    fn validate(this: &Schema, document: &str) -> Result<Vec<Violation>, Error> { Schema::validate(this, document) }
    fn matcher<'this>(this: &'this Schema) -> Matcher<'this> { Schema::matcher(this) }
    fn new(grammar: &Grammar) -> Result<Schema, Error> { Schema::new(grammar) }
    fn traits_0(it: Schema) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug { it }
}
