//! Getting a property's values out of a packet.

use xmpgraph_rdf::facts;
use xmpgraph_xmp::schema::{Form, Registry, ValueType};
use xmpgraph_xmp::value::{GpsCoordinate, Rational};
use xmpgraph_xmp::{ArrayKind, Fields, Node, Packet, Value};

use crate::path::{Path, Step};
use crate::property::{Kind, is_in};
use crate::said::{self, rounded, say};
use crate::{Property, cell};

/// The decimal places of a coordinate in a cell, which place it within a millimetre.
const PLACES: usize = 8;

/// A packet to read from, which a `&Packet` converts to.
#[derive(Clone, Copy, Debug)]
pub struct Source<'p> {
    pub(crate) packet: &'p Packet,
    prefers_date_created: bool,
}

impl<'p> From<&'p Packet> for Source<'p> {
    fn from(packet: &'p Packet) -> Self {
        Self::new(packet, false)
    }
}

impl<'p> Source<'p> {
    /// The flag is that of `Mapper::prefer_date_created`.
    #[doc(hidden)]
    pub fn new(packet: &'p Packet, prefers_date_created: bool) -> Self {
        Self {
            packet,
            prefers_date_created,
        }
    }
}

/// How a value is spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// Exactly, and so that a spreadsheet or a script can use it: `5.6`, `1931-05-14`.
    Plain,
    /// As people say it: `f/5.6`, `14 May 1931`.
    Said,
}

impl Property {
    /// Its values, with numbers and coordinates as decimals. Of a text in several languages it is
    /// the default, unless a language was asked for. The facts of a file are in no packet.
    ///
    /// A field in a list of structures has a value for each structure, which may be empty.
    pub fn values<'p>(&self, source: impl Into<Source<'p>>) -> Vec<String> {
        self.read(source.into(), Style::Plain)
    }

    /// Its [values](Self::values) as people say them, such as `f/5.6` or `14 May 1931`.
    pub fn said<'p>(&self, source: impl Into<Source<'p>>) -> Vec<String> {
        let mut said = self.read(source.into(), Style::Said);
        said.retain(|it| !it.trim().is_empty());
        said
    }

    /// Its [values](Self::values) as the one text that a sheet's cell has, and that
    /// [`Change::Set`](crate::Change::Set) takes.
    pub fn cell<'p>(&self, source: impl Into<Source<'p>>) -> String {
        let source = source.into();
        cell::join(&self.values(source), self.is_list(source.packet))
    }

    /// Values as the one text that a [`Change`](crate::Change) takes, with their escapes.
    #[doc(hidden)]
    pub fn joined(&self, values: &[String]) -> String {
        cell::join(values, self.is_list(&Packet::default()))
    }

    fn read(&self, source: Source<'_>, style: Style) -> Vec<String> {
        let packet = source.packet;
        let places = if style == Style::Said { 6 } else { PLACES };
        let position = || facts::position(packet).map(|it| it.map(|it| rounded(it, places)));
        match (self.kind(), self.term.unwrap_or_default()) {
            (Kind::Stored, _) => self.home(packet).map_or_else(Vec::new, |home| {
                home.values(&packet.properties, self.lang(), style)
            }),
            (Kind::Position, _) => Vec::from_iter(position().map(|it| it.join(", "))),
            (_, "wgs:lat") => Vec::from_iter(position().map(|[it, _]| it)),
            (_, "wgs:long") => Vec::from_iter(position().map(|[_, it]| it)),
            (_, "xg:created") => {
                let date = facts::created(packet, source.prefers_date_created);
                Vec::from_iter(date.map(|date| match style {
                    Style::Plain => date.to_string(),
                    Style::Said => said::date(&date),
                }))
            }
            (_, "xg:keyword") => facts::keywords(packet),
            (_, "xg:keywordPath") => facts::keyword_paths(packet),
            (_, "xg:person") => facts::people(packet),
            (_, "xg:place") => facts::places(packet),
            _ => Vec::new(),
        }
    }

    /// The first home that a packet has, or else the first.
    pub(crate) fn home(&self, packet: &Packet) -> Option<&Path> {
        let mut others = self.homes.iter().filter(|_| self.homes.len() > 1);
        (others.find(|home| home.is_in(&packet.properties))).or(self.homes.first())
    }

    /// Whether it may have several values.
    pub fn is_list(&self, packet: &Packet) -> bool {
        match (self.kind(), self.home(packet)) {
            (Kind::Stored, Some(home)) => home.is_list(&packet.properties, self.lang()),
            _ => matches!(
                self.term,
                Some("xg:keyword" | "xg:keywordPath" | "xg:person" | "xg:place")
            ),
        }
    }

    /// The names of its parts that a packet has and that its [cell](Self::cell) cannot hold: the
    /// fields of a structure, and the translations of a text.
    #[doc(hidden)]
    pub fn parts(&self, packet: &Packet, registry: &Registry) -> Vec<String> {
        let home = self.home(packet).filter(|_| self.kind() == Kind::Stored);
        let (Some(home), None) = (home, &self.lang) else {
            return Vec::new();
        };
        let mut parts = Vec::new();
        for node in home.nodes(&packet.properties).into_iter().flatten() {
            if home.end.has_languages(Some(node)) {
                let languages = node.items().iter().filter_map(|it| it.lang.as_deref());
                let languages = languages.filter(|it| !it.eq_ignore_ascii_case("x-default"));
                parts.extend(languages.map(|lang| format!("{self}@{}", lang.to_lowercase())));
            }
            let fields = node.items().iter().filter_map(Node::fields);
            for (name, _) in fields.flat_map(Fields::iter) {
                let is_declared = matches!(home.end.value_type(), ValueType::Struct(structure)
                    if registry.field(structure, name).is_some());
                parts.push(match registry.prefix(name.namespace()) {
                    Some(prefix) if is_declared => format!("{self}/{prefix}:{}", name.local()),
                    _ => format!("{self}/{name:?}"),
                });
            }
        }
        parts
    }
}

impl Path {
    pub(crate) fn is_in(&self, properties: &Fields) -> bool {
        self.nodes(properties).iter().any(Option::is_some)
    }

    /// Whether it leads through every item of a list of structures.
    pub(crate) fn is_spread(&self, properties: &Fields) -> bool {
        let mut fields = Some(properties);
        self.parents.iter().any(|step| {
            let node = fields.and_then(|it| step.node(it));
            fields = node.and_then(Node::fields);
            step.is_list(node, None)
        })
    }

    pub(crate) fn is_list(&self, properties: &Fields, lang: Option<&str>) -> bool {
        let node = || self.nodes(properties).pop().flatten();
        self.is_spread(properties) || self.end.is_list(node(), lang)
    }

    fn values(&self, properties: &Fields, lang: Option<&str>, style: Style) -> Vec<String> {
        let is_spread = self.is_spread(properties);
        let mut values = Vec::new();
        for node in self.nodes(properties) {
            let items = node.map_or(&[][..], |node| self.end.items(node, lang));
            let texts = items.iter().map(|item| match style {
                Style::Plain => self.end.plain(item, properties),
                Style::Said => say(self.end.declared.as_ref(), &words(item)),
            });
            let texts: Vec<_> = texts.collect();
            match (self.end.is_list(node, lang), is_spread) {
                (true, false) => values.extend(texts),
                (true, true) => values.push(cell::join(&texts, true)),
                (false, _) => values.push(texts.join("; ")),
            }
        }
        if is_spread || !self.is_list(properties, lang) {
            values.truncate(
                values
                    .iter()
                    .rposition(|it| !it.is_empty())
                    .map_or(0, |it| it + 1),
            );
        }
        values
    }
}

impl Step {
    /// Whether it is a language alternative. The value tells for one that is not declared.
    pub(crate) fn has_languages(&self, node: Option<&Node>) -> bool {
        self.item.is_none()
            && match (self.form(), node.map(|it| &it.value)) {
                (None, Some(Value::Array(ArrayKind::Alt, items))) => {
                    items.iter().any(|it| it.lang.is_some())
                }
                (form, _) => form == Some(Form::LangAlt),
            }
    }

    pub(crate) fn is_list(&self, node: Option<&Node>, lang: Option<&str>) -> bool {
        let is_array = match self.form() {
            None => node.is_some_and(|it| matches!(it.value, Value::Array(..))),
            Some(form) => form != Form::Simple,
        };
        is_array && self.item.is_none() && lang.is_none() && !self.has_languages(node)
    }

    /// The items that are meant: all, or the one in a language.
    fn items<'n>(&self, node: &'n Node, lang: Option<&str>) -> &'n [Node] {
        let items = node.items();
        match lang.is_some() || self.has_languages(Some(node)) {
            true => translation(items, lang).map_or(&[], |at| &items[at..=at]),
            false => items,
        }
    }

    /// An item's text in the standard spelling, but with decimals for fractions and coordinates.
    pub(crate) fn plain(&self, item: &Node, siblings: &Fields) -> String {
        let (Some(text), Some(declared)) = (item.text(), &self.declared) else {
            return words(item);
        };
        let reading = declared.read_among(text, siblings);
        let clean = reading.clean(text).unwrap_or(text);
        let decimal = match declared.value_type {
            ValueType::Rational if self.name.local() != "ExposureTime" => {
                let real = clean.parse().ok().and_then(Rational::to_real);
                real.map(|it| it.to_string()).filter(|it| it.len() <= 10)
            }
            ValueType::Latitude | ValueType::Longitude => {
                let coordinate = clean.parse::<GpsCoordinate>().ok();
                coordinate.map(|it| rounded(it.degrees(), PLACES))
            }
            _ => None,
        };
        decimal.unwrap_or_else(|| clean.to_owned())
    }
}

/// Which item of a language alternative is in a language, or else is the default.
pub(crate) fn translation(items: &[Node], lang: Option<&str>) -> Option<usize> {
    let find = |lang| items.iter().position(|it| is_in(it, lang));
    lang.map_or_else(
        || {
            let untagged = || items.iter().position(|it| it.lang.is_none());
            (find("x-default").or_else(untagged)).or((!items.is_empty()).then_some(0))
        },
        find,
    )
}

/// Any value as text. A structure or an inner list is shown, but cannot be typed so.
fn words(node: &Node) -> String {
    match &node.value {
        Value::Simple(text) | Value::Uri(text) => text.clone(),
        Value::Array(_, items) => {
            format!("[{}]", Vec::from_iter(items.iter().map(words)).join(", "))
        }
        Value::Struct(fields) => {
            let fields =
                (fields.iter()).map(|(name, it)| format!("{}: {}", name.local(), words(it)));
            format!("{{{}}}", Vec::from_iter(fields).join(", "))
        }
    }
}
