//! XMP values and RDF terms as Python's lists, dicts, numbers and dates.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDate, PyDateTime, PyDelta, PyDict, PyList, PyTzInfo};
use xmpgraph_asset::change::Labels;
use xmpgraph_rdf::facts;
use xmpgraph_store::Asset;
use xmpgraph_store::oxrdf::Term;
use xmpgraph_xmp::schema::{Form, Property, Registry, ValueType};
use xmpgraph_xmp::value::{Date, GpsCoordinate, Rational, Zone};
use xmpgraph_xmp::{ArrayKind, Fields, Name, Node, Prefixes, Value};

type Object<'py> = Bound<'py, PyAny>;

/// Turns the values of one packet into Python's.
pub(crate) struct Values<'py, 'a> {
    py: Python<'py>,
    labels: Labels<'a>,
}

impl<'py, 'a> Values<'py, 'a> {
    pub(crate) fn new(py: Python<'py>, registry: &'a Registry, prefixes: &'a Prefixes) -> Self {
        Self {
            py,
            labels: Labels::new(registry, prefixes),
        }
    }

    /// An asset's properties, and then the facts that the graph derives from them.
    pub(crate) fn asset(&self, asset: &Asset) -> PyResult<Bound<'py, PyDict>> {
        let packet = &*self.labels.registry.respelled(&asset.packet);
        let dict = self.fields(&packet.properties, None)?;
        for (name, values) in [
            ("xg:keyword", facts::keywords(packet)),
            ("xg:keywordPath", facts::keyword_paths(packet)),
            ("xg:person", facts::people(packet)),
            ("xg:place", facts::places(packet)),
        ] {
            if !values.is_empty() {
                dict.set_item(name, values)?;
            }
        }
        if let Some(created) = facts::created(packet, asset.origins.prefers_date_created()) {
            // As in the graph, it is wall-clock time with the earliest of any missing part.
            dict.set_item("xg:created", moment(self.py, &created, None).ok())?;
        }
        if let Some([latitude, longitude]) = facts::position(packet) {
            dict.set_item("wgs:lat", latitude)?;
            dict.set_item("wgs:long", longitude)?;
        }
        dict.set_item("xg:mediaType", &asset.media_type)?;
        Ok(dict)
    }

    /// The value of a top-level property that is named as `diff` names it.
    pub(crate) fn property(&self, name: &str, node: &Node) -> PyResult<Object<'py>> {
        let registry = self.labels.registry;
        let name = registry.expand(name);
        let property = name.as_ref().and_then(|it| registry.property(it));
        self.value(node, property, &Fields::default())
    }

    fn fields(&self, fields: &Fields, structure: Option<&str>) -> PyResult<Bound<'py, PyDict>> {
        let (dict, registry) = (PyDict::new(self.py), self.labels.registry);
        let known = |name: &Name| match structure {
            Some(structure) => registry.field(structure, name),
            None => registry.property(name),
        };
        for (name, node) in fields.iter() {
            dict.set_item(self.labels.of(name), self.value(node, known(name), fields)?)?;
        }
        Ok(dict)
    }

    /// A known property has its registered form, so that a script need not test what a file wrote.
    fn value(
        &self,
        node: &Node,
        property: Option<&Property>,
        siblings: &Fields,
    ) -> PyResult<Object<'py>> {
        let form = property.map(|it| it.form);
        let (items, is_in_languages) = match &node.value {
            Value::Array(kind, items) => {
                let is_tagged = !items.is_empty() && items.iter().all(|it| it.lang.is_some());
                (&items[..], *kind == ArrayKind::Alt && is_tagged)
            }
            _ if form.is_some_and(|it| it != Form::Simple) => (std::slice::from_ref(node), false),
            _ => return self.item(node, property, siblings),
        };
        if (is_in_languages || form == Some(Form::LangAlt))
            && let Some(texts) = self.languages(items)?
        {
            return Ok(texts.into_any());
        }
        let items = items.iter().map(|it| self.item(it, property, siblings));
        Ok(PyList::new(self.py, items.collect::<PyResult<Vec<_>>>()?)?.into_any())
    }

    /// Texts by language, with a default. It gives none where a dict would lose an item.
    fn languages(&self, items: &[Node]) -> PyResult<Option<Bound<'py, PyDict>>> {
        const DEFAULT: &str = "x-default";
        let texts = PyDict::new(self.py);
        for item in items {
            let language = item
                .lang
                .as_deref()
                .unwrap_or(DEFAULT)
                .to_lowercase()
                .replace('_', "-");
            match item.text() {
                Some(text) if !texts.contains(&language)? => texts.set_item(language, text)?,
                _ => return Ok(None),
            }
        }
        if let (Some(first), false) = (items.first(), texts.contains(DEFAULT)?) {
            texts.set_item(DEFAULT, first.text())?;
        }
        Ok(Some(texts))
    }

    fn item(
        &self,
        node: &Node,
        property: Option<&Property>,
        siblings: &Fields,
    ) -> PyResult<Object<'py>> {
        match (&node.value, property.map(|it| &it.value_type)) {
            (Value::Array(..), _) => self.value(node, None, siblings),
            (Value::Struct(fields), Some(ValueType::Struct(name))) => {
                Ok(self.fields(fields, Some(name))?.into_any())
            }
            (Value::Struct(fields), _) => Ok(self.fields(fields, None)?.into_any()),
            (Value::Simple(text) | Value::Uri(text), _) => {
                let typed = property.and_then(|property| {
                    let reading = property.read_among(text, siblings);
                    typed(self.py, reading.clean(text)?, &property.value_type)
                });
                typed.map_or_else(|| text.into_bound_py_any(self.py), Ok)
            }
        }
    }
}

/// A text in the standard spelling of its type, if Python has a type that holds it.
fn typed<'py>(py: Python<'py>, text: &str, value_type: &ValueType) -> Option<Object<'py>> {
    let real = |number: f64| number.into_bound_py_any(py);
    match (value_type, text.parse::<i64>()) {
        (ValueType::Boolean, _) => (text == "True").into_bound_py_any(py),
        (ValueType::Integer | ValueType::Real, Ok(whole)) => whole.into_bound_py_any(py),
        (ValueType::Real, _) => real(text.parse().ok()?),
        (ValueType::Rational, _) => real(Rational::lenient(text)?.to_f64()?),
        (ValueType::Latitude | ValueType::Longitude, _) => {
            real(GpsCoordinate::lenient(text)?.degrees())
        }
        (ValueType::Date, _) => return date(py, text),
        _ => return None,
    }
    .ok()
}

/// A day or a time. Python has no type for a year or a month alone.
fn date<'py>(py: Python<'py>, text: &str) -> Option<Object<'py>> {
    let date: Date = text.parse().ok()?;
    match date.time() {
        Some(time) => moment(py, &date, time.zone()).ok(),
        None => PyDate::new(py, date.year().into(), date.month()?, date.day()?)
            .map(Bound::into_any)
            .ok(),
    }
}

fn moment<'py>(py: Python<'py>, date: &Date, zone: Option<Zone>) -> PyResult<Object<'py>> {
    let offset = |zone: Zone| {
        PyTzInfo::fixed_offset(
            py,
            PyDelta::new(py, 0, i32::from(zone.minutes()) * 60, 0, true)?,
        )
    };
    let zone = zone.map(offset).transpose()?;
    let (hour, minute, second, microsecond) = date.time().map_or((0, 0, 0, 0), |it| {
        let microsecond = format!("{:0<6.6}", it.fraction()).parse().unwrap_or(0);
        (
            it.hour(),
            it.minute(),
            it.second().unwrap_or(0),
            microsecond,
        )
    });
    let (month, day) = (date.month().unwrap_or(1), date.day().unwrap_or(1));
    let moment = PyDateTime::new(
        py,
        date.year().into(),
        month,
        day,
        hour,
        minute,
        second,
        microsecond,
        zone.as_ref(),
    );
    moment.map(Bound::into_any)
}

/// A term of a query's results. `iri_class` is `xmpgraph.IRI`.
pub(crate) fn term<'py>(term: &Term, iri_class: &Object<'py>) -> PyResult<Object<'py>> {
    let py = iri_class.py();
    let literal = match term {
        Term::NamedNode(iri) => return iri_class.call1((iri.as_str(),)),
        Term::Literal(literal) => literal,
        blank => return blank.to_string().into_bound_py_any(py),
    };
    let text = literal.value();
    let typed = match literal
        .datatype()
        .as_str()
        .strip_prefix("http://www.w3.org/2001/XMLSchema#")
    {
        Some("boolean") => matches!(text, "true" | "1").into_bound_py_any(py).ok(),
        Some("integer") => typed(py, text, &ValueType::Integer),
        Some("decimal" | "double" | "float") => {
            (text.parse::<f64>().ok()).and_then(|it| it.into_bound_py_any(py).ok())
        }
        Some("date" | "dateTime") => date(py, text),
        _ => None,
    };
    typed.map_or_else(|| text.into_bound_py_any(py), Ok)
}
