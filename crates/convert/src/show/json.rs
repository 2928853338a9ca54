//! An asset as a JSON object.

use serde_json::{Map, Value, json};
use xmpgraph_asset::Asset;
use xmpgraph_asset::layers::Origin;
use xmpgraph_property::Property;
use xmpgraph_xmp::schema::ValueType;
use xmpgraph_xmp::value::Rational;

use super::listing::{Listed, Version};
use super::summary::{properties, summary};
use crate::column::Values;

pub(super) fn render(asset: &Asset, listed: Option<&[Listed]>) -> String {
    let values = Values::of(asset);
    let mut object = json!({
        "file": asset.label().to_string_lossy(),
        "media_type": asset.media_type,
        "size": asset.size,
        "sidecars": Value::from_iter(asset.sidecars.iter().map(|it| it.to_string_lossy())),
        "warnings": Value::from_iter(asset.warnings.iter().map(|it| json!({"kind": it.kind, "message": it.message}))),
        "summary": Map::from_iter(summary(asset).into_iter().map(|it| (it.label.to_owned(), it.values.join("; ").into()))),
    });
    for property in properties() {
        let name = match property.to_string().as_str() {
            "xg:keyword" => "keywords".to_owned(),
            "xg:keywordPath" => "keyword_paths".to_owned(),
            name => name.replace(' ', "_"),
        };
        if let Some(value) = typed(property, &values) {
            object[name] = value;
        }
    }
    if let Some(listed) = listed {
        let property = |listed: &Listed| {
            let deleted = || json!({"deleted": true});
            let mut entry = listed
                .used
                .as_ref()
                .map_or_else(deleted, |it| version(asset, it));
            entry["hides"] = listed.hidden.iter().map(|it| version(asset, it)).collect();
            (listed.name.clone(), entry)
        };
        object["properties"] = Map::from_iter(listed.iter().map(property)).into();
    }
    format!("{object:#}")
}

/// A property's value as a number, a text, or an array of them.
fn typed(property: &Property, values: &Values<'_>) -> Option<Value> {
    let texts = values.plain(property);
    let number = |text: &str| match text.parse::<i64>() {
        Ok(whole) => Some(Value::from(whole)),
        Err(_) => Some(Rational::lenient(text)?.to_f64()?.into()),
    };
    let value = |text: &str| match property.value_type() {
        ValueType::Integer | ValueType::Real | ValueType::Rational => {
            number(text).unwrap_or_else(|| text.into())
        }
        _ => text.into(),
    };
    let first = texts.first()?;
    Some(match (property.term(), property.value_type()) {
        (Some("wgs:lat"), _) => first.split(", ").map(value).collect(),
        (_, ValueType::Text) if property.is_list(&values.packet) => texts.into(),
        _ => value(first),
    })
}

fn version(asset: &Asset, version: &Version) -> Value {
    let texts = version.texts.iter();
    let texts = texts.map(|it| json!({"path": it.path, "value": it.written, "said": it.said}));
    let mut entry = json!({"origin": version.origin.name(), "values": Value::from_iter(texts)});
    if let Origin::Sidecar(index) = version.origin {
        entry["origin"] = "sidecar".into();
        entry["sidecar"] = asset
            .sidecars
            .get(index)
            .map(|it| it.to_string_lossy())
            .into();
    }
    entry
}
