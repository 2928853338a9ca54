//! What holds for any edit and any kind of write.

use proptest::prelude::*;
use proptest::sample::select;
use xmpgraph_store::{Catalog, IndexOptions, Update, WriteOptions};
use xmpgraph_xmp::Value;

use super::*;

/// Each property that is edited, with values for it.
const VALUES: [(&str, [&str; 2]); 7] = [
    ("dc:subject", ["'fog'", "'Möwe am Kai'"]),
    ("dc:rights", ["'CC0'", "'© Tide & Co.'"]),
    ("dc:creator", ["'Ines Valk'", "'Valk; Ines'"]),
    ("xmp:Rating", ["1", "5"]),
    ("tiff:Model", ["'Lumen L8'", "'Orbis'"]),
    ("photoshop:City", ["'Kiel'", "'Łeba'"]),
    (
        "exif:DateTimeOriginal",
        [
            "'1999-12-31T23:59:00'^^xsd:dateTime",
            "'2003-04-05T06:07:08+02:00'^^xsd:dateTime",
        ],
    ),
];

/// An update that replaces or deletes one property, or deletes the position.
fn updates() -> impl Strategy<Value = String> {
    let property = (select(&VALUES[..]), 0..3usize).prop_map(|((name, values), choice)| {
        let insert = values.get(choice).map(|it| format!("INSERT {{ ?a {name} {it} }}"));
        let insert = insert.unwrap_or_default();
        format!("DELETE {{ ?a {name} ?v }} {insert} WHERE {{ ?a a xg:Asset OPTIONAL {{ ?a {name} ?v }} }}")
    });
    let position = "DELETE WHERE { ?a exif:GPSLatitude ?y ; exif:GPSLongitude ?x }";
    prop_oneof![6 => property, 1 => Just(position.to_owned())]
}

fn packets() -> impl Strategy<Value = Option<String>> {
    let rated = "<xmp:Rating>3</xmp:Rating><tiff:Model>Lumen L6</tiff:Model>";
    proptest::option::of(select(vec![city(""), city(rated), xmp(rated)]))
}

/// What a catalog says of its one asset. An empty array says no more than a missing one.
fn shown(catalog: &Catalog, sandbox: &Sandbox) -> Packet {
    let iri = format!("file://{}", sandbox.path("p/a.jpg").display());
    let mut packet = catalog.asset(&iri).unwrap().unwrap().packet;
    let is_empty = |value: &Value| matches!(value, Value::Array(_, items) if items.is_empty());
    packet.properties.retain(|_, node| !is_empty(&node.value));
    packet
}

#[test]
fn a_fresh_read_after_any_write_equals_the_edited_view() {
    let files = (any::<bool>(), packets(), packets(), packets());
    let rounds = (prop::collection::vec(updates(), 1..4), any::<[bool; 2]>());
    let cases = (files, prop::collection::vec(rounds, 1..4));
    xmpgraph_testkit::check(100, cases, |((is_native, own, short, long), rounds)| {
        let (sandbox, own) = (Sandbox::new(), own.unwrap_or_default());
        let file = is_native.then(|| Camera::default().jpeg(&own));
        sandbox.file("p/a.jpg", file.unwrap_or_else(|| jpeg(&own)));
        for (name, packet) in [("p/a.xmp", short), ("p/a.jpg.xmp", long)] {
            packet.into_iter().for_each(|it| _ = sandbox.file(name, it));
        }
        let read = || {
            let (catalog, options) = (Catalog::in_memory().unwrap(), IndexOptions::default());
            catalog.index(&[sandbox.path("p")], &options, &()).unwrap();
            catalog
        };
        let catalog = read();
        for (updates, [embed, short_names]) in rounds {
            for update in updates {
                catalog.update(&Update::new(update), &()).unwrap();
            }
            let (edited, mut options) = (shown(&catalog, &sandbox), WriteOptions::default());
            (options.embed, options.short_names, options.no_bookkeeping) =
                (embed, short_names, true);
            let notices = std::sync::Mutex::new(Vec::new());
            assert_eq!(
                catalog.write(&options, &notices).unwrap().failed,
                0,
                "{notices:?}"
            );
            assert_eq!(shown(&read(), &sandbox), edited);
            assert!(catalog.diff(&[], &()).unwrap().is_empty());
        }
    });
}
