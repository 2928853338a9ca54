//! The properties that a part of PDF/A allows with no extension schema.

use std::sync::LazyLock;

use xmpgraph_xmp::schema::{Form, Property, Registry, ValueType};
use xmpgraph_xmp::{Name, ns};

const TABLE: &str = include_str!("../../tables/predefined.tsv");

static PART_1: LazyLock<Registry> = LazyLock::new(|| load('1'));
static PARTS_2_AND_3: LazyLock<Registry> = LazyLock::new(|| load('2'));

/// What a part predefines. From part 4 on, any property is allowed, and there is no list.
pub(super) fn registry(part: u8) -> Option<&'static Registry> {
    match part {
        1 => Some(&PART_1),
        2 | 3 => Some(&PARTS_2_AND_3),
        _ => None,
    }
}

fn load(part: char) -> Registry {
    let (standard, mut registry) = (Registry::standard(), Registry::empty());
    for (structure, name) in names(part) {
        let known = match structure {
            "" => standard.property(&name),
            _ => standard.field(structure, &name),
        };
        let mut property = known
            .cloned()
            .unwrap_or_else(|| Property::new(name, Form::Simple, ValueType::Any));
        // The XMP of 2004 had this list as one text.
        if part == '1' && property.name.is(ns::PHOTOSHOP, "SupplementalCategories") {
            property.form = Form::Simple;
        }
        match structure {
            "" => registry.add_property(property),
            _ => registry.add_field(structure, property),
        }
    }
    registry
}

/// Each name that a part predefines, after its structure if it is a field.
fn names(part: char) -> impl Iterator<Item = (&'static str, Name)> {
    let rows = TABLE.lines().filter(|line| !line.starts_with('#'));
    rows.filter_map(move |row| {
        let [parts, structure, prefix, locals] = *row.split('\t').collect::<Vec<_>>() else {
            return None;
        };
        let namespace = Registry::standard().namespace(prefix)?;
        let names = locals.split(' ');
        let names = names.map(move |local| (structure, Name::new(namespace, local)));
        parts.contains(part).then_some(names)
    })
    .flatten()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_registry_knows_the_type_of_all_that_is_predefined() {
        let standard = Registry::standard();
        let unknown = names('1').chain(names('2')).filter(|(structure, name)| {
            (standard.property(name).filter(|_| structure.is_empty()))
                .or_else(|| standard.field(structure, name))
                .is_none()
        });
        assert_eq!(unknown.collect::<Vec<_>>(), []);
    }
}
