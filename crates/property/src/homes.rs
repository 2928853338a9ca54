//! Taking a person or a place out of every property that holds it.

use std::borrow::Cow;

use xmpgraph_rdf::facts::Fact;
use xmpgraph_rdf::text::nfc;
use xmpgraph_rdf::vocab::wgs;
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::{Fields, Name, Node, Value, ns};

/// Properties that tell of a place, beside those whose names `xg:place` gathers.
const PLACES: [&str; 4] = [
    "Iptc4xmpCore:CountryCode",
    "xmpDM:shotLocation",
    "prism:location",
    "prism3:location",
];

/// A name as the derived terms give it.
pub(crate) fn tidy(name: &str) -> Cow<'_, str> {
    nfc(name.trim())
}

/// Takes the names that are `unwanted` out of a fact's homes. A face keeps its area.
pub(crate) fn remove_names(fact: Fact, properties: &mut Fields, unwanted: &dyn Fn(&str) -> bool) {
    for home in fact.homes() {
        let path: Vec<_> = [&home.property].into_iter().chain(&home.fields).collect();
        rewrite(properties, &path, &mut |text| !unwanted(&tidy(text)));
    }
}

/// Lets `keep` change each text at the end of a path, and takes out those that it does not keep.
pub(crate) fn rewrite(
    fields: &mut Fields,
    path: &[&Name],
    keep: &mut dyn FnMut(&mut String) -> bool,
) {
    fn stays(node: &mut Node, rest: &[&Name], keep: &mut dyn FnMut(&mut String) -> bool) -> bool {
        match &mut node.value {
            Value::Simple(text) if rest.is_empty() => keep(text),
            Value::Array(_, items) if !items.is_empty() => {
                items.retain_mut(|item| stays(item, rest, keep));
                !items.is_empty()
            }
            Value::Struct(fields) if !fields.is_empty() => {
                rewrite(fields, rest, keep);
                !fields.is_empty()
            }
            _ => true,
        }
    }
    if let Some((name, rest)) = path.split_first()
        && let Some(node) = fields.get_mut(name.namespace(), name.local())
        && !stays(node, rest, keep)
    {
        fields.remove(name.namespace(), name.local());
    }
}

/// Takes out the camera's own position.
pub(crate) fn remove_position(properties: &mut Fields) {
    properties.retain(|name, _| !is_position(name));
}

/// Takes out every position and place name, also from the packets of ingredients and regions.
pub(crate) fn remove_location(fields: &mut Fields) {
    fields.retain(|name, node| {
        let is_place = Fact::Place.homes().any(|home| home.property == *name)
            || (PLACES.iter()).any(|it| Registry::standard().expand(it).as_ref() == Some(name));
        let items = match &mut node.value {
            Value::Array(_, items) => &mut items[..],
            _ => std::slice::from_mut(node),
        };
        for item in items {
            if let Value::Struct(fields) = &mut item.value {
                remove_location(fields);
            }
        }
        !is_place && !is_position(name)
    });
}

/// Drones and phones keep positions in namespaces of their own, under names that say so.
fn is_position(name: &Name) -> bool {
    let local = name.local().to_ascii_lowercase();
    let is_coordinate = ["latitude", "longitude", "longtitude", "altitude"];
    name.namespace() == wgs::NAMESPACE
        || local.starts_with("gps")
        || (name.namespace() != ns::EXIF && is_coordinate.iter().any(|it| local.ends_with(it)))
}
