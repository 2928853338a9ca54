//! A position, which is many properties, and which drones and IPTC hold a second time.

use xmpgraph_rdf::facts::Fact;
use xmpgraph_xmp::schema::Registry;
use xmpgraph_xmp::value::{Axis, GpsCoordinate};
use xmpgraph_xmp::{Fields, Name, Node, Value, ns};

use super::Edit;
use super::table::TABLE;

const AXES: [(Axis, &str, Fact); 2] = [
    (Axis::Latitude, "GPSLatitude", Fact::Latitude),
    (Axis::Longitude, "GPSLongitude", Fact::Longitude),
];

/// How far apart, in degrees, two copies of a coordinate may be. Adobe's toolkit rounds by 90 m.
const TOLERANCE: f64 = 0.001;

pub(super) fn follow(edit: &mut Edit<'_>) {
    let has = |fields: &Fields, local| fields.get(ns::EXIF, local).is_some();
    let is_deleted = AXES
        .iter()
        .any(|&(_, local, fact)| match has(edit.before, local) {
            true => !has(edit.after, local),
            false => {
                !has(edit.after, local) && fact.homes().any(|it| edit.has_deleted(&it.property))
            }
        });
    if is_deleted {
        return delete(edit);
    }
    for (axis, local, fact) in AXES {
        if edit.before.get(ns::EXIF, local) != edit.after.get(ns::EXIF, local)
            && let Some(old) = coordinate(edit.before, local, axis)
            && let Some(new) = coordinate(edit.after, local, axis)
        {
            move_drone(edit, fact, old, new);
        }
    }
}

fn coordinate(fields: &Fields, local: &str, axis: Axis) -> Option<GpsCoordinate> {
    GpsCoordinate::from_fields(fields, &Name::new(ns::EXIF, local), axis)
}

fn is_near(one: GpsCoordinate, other: GpsCoordinate) -> bool {
    (one.degrees() - other.degrees()).abs() <= TOLERANCE
}

fn is_of_position(name: &Name) -> bool {
    TABLE.position.iter().any(|listed| {
        listed.namespace() == name.namespace()
            && match listed.local().strip_suffix('*') {
                Some(start) => name.local().starts_with(start),
                None => name.local() == listed.local(),
            }
    })
}

fn delete(edit: &mut Edit<'_>) {
    let before = edit.before;
    (edit.after).retain(|name, node| !is_of_position(name) || before.named(name) != Some(node));

    // IPTC's locations keep their names, and lose coordinates that were the camera's.
    let is_old_position = |fields: &Fields| {
        AXES.iter().all(|&(axis, local, _)| {
            let pair = coordinate(fields, local, axis).zip(coordinate(before, local, axis));
            pair.is_some_and(|(own, old)| is_near(own, old))
        })
    };
    let locations = ["Iptc4xmpExt:LocationCreated", "Iptc4xmpExt:LocationShown"];
    for name in locations
        .into_iter()
        .filter_map(|it| Registry::standard().expand(it))
    {
        let node = edit.after.get_mut(name.namespace(), name.local());
        let Some(Value::Array(_, items)) = node.map(|it| &mut it.value) else {
            continue;
        };
        let count = items.len();
        items.retain_mut(|item| match &mut item.value {
            Value::Struct(fields) if is_old_position(fields) => {
                fields.retain(|name, _| !is_of_position(name));
                !fields.is_empty()
            }
            _ => true,
        });
        if items.is_empty() && count > 0 {
            edit.delete(&name);
        }
    }
}

fn move_drone(edit: &mut Edit<'_>, fact: Fact, old: GpsCoordinate, new: GpsCoordinate) {
    for name in fact.homes().map(|home| &home.property) {
        let held = edit.before.named(name).and_then(Node::text);
        let held = held.and_then(|text| GpsCoordinate::with_reference(text, old.axis(), None));
        if held.is_some_and(|held| is_near(held, old)) && !edit.has_changed(name) {
            let degrees = format!("{:+.8}", new.degrees());
            edit.after.insert(name.clone(), Node::simple(degrees));
        }
    }
}
