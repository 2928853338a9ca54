//! Language maps (Presentation 4.4).

use serde_json::{Map, Value, json};
use xmpgraph_xmp::xml::Escaping;

/// Text in no particular language.
pub(super) fn plain(text: impl Into<String>) -> Value {
    json!({ "none": [text.into()] })
}

/// Where a language map goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// A label, which a viewer always shows as it is.
    Label,
    /// A summary or the value of a metadata entry, which a viewer may take for HTML (4.5).
    Value,
}

/// The language map of some schema.org values, if any has text. A person or a place gives its name.
pub(super) fn language_map<'a>(
    values: impl IntoIterator<Item = &'a Value>,
    place: Place,
) -> Option<Value> {
    let mut map = Map::new();
    for value in values {
        let value = value.get("name").unwrap_or(value);
        let text = match value.get("@value").or(value.get("@id")).unwrap_or(value) {
            Value::String(text) if place == Place::Value && text.contains('<') => {
                format!("<span>{}</span>", Escaping::Anywhere.apply(text))
            }
            Value::String(text) => text.clone(),
            _ => continue,
        };
        // IIIF's schema allows only letters in a tag, so `es-419` becomes `es`.
        let parts = value["@language"].as_str().unwrap_or("none").split('-');
        let tag: Vec<_> = parts
            .take_while(|it| it.bytes().all(|it| it.is_ascii_alphabetic()))
            .collect();
        if let Value::Array(texts) = map.entry(tag.join("-")).or_insert(json!([])) {
            texts.push(text.into());
        }
    }
    (!map.is_empty()).then(|| map.into())
}
