//! The derived terms, and second spellings of namespaces.

use oxrdf::{Literal, NamedNodeRef, Term};
use xmpgraph_rdf::vocab::xg;
use xmpgraph_rdf::{Mapper, facts};
use xmpgraph_xmp::{Node, Packet};

use crate::support::{ASSET, array, canonical, graph, mapper, packet, simple, stated};

fn values(mapper: &Mapper, packet: &Packet, predicate: NamedNodeRef) -> Vec<String> {
    let flat = mapper.flat(packet, ASSET).into_iter();
    flat.filter(|it| it.predicate == predicate)
        .map(|it| match it.object {
            Term::Literal(literal) => literal.value().to_owned(),
            other => panic!("{other}"),
        })
        .collect()
}

fn structure(name: &str, fields: &str) -> String {
    format!("<{name} rdf:parseType='Resource'>{fields}</{name}>")
}

#[test]
fn keywords_come_from_every_home_once_and_composed() {
    let packet = packet(
        &[
            array("dc:subject", "Bag", &["Ri\u{301}o", " tide ", "", "Kai@de"]),
            array(
                "lr:hierarchicalSubject",
                "Bag",
                &["Places|Peru| R\u{ED}o", "A/B"],
            ),
            array(
                "digiKam:TagsList",
                "Seq",
                &["Places/Peru/Ri\u{301}o", "/Boats//ferry"],
            ),
            array("MicrosoftPhoto:LastKeywordXMP", "Bag", &["Weather/fog"]),
            array("MicrosoftPhoto:LastKeywordIPTC", "Bag", &["gull"]),
            simple("pdf:Keywords", "tide; rope, tar"),
        ]
        .concat(),
    );
    let keywords = "R\u{ED}o,tide,Kai,Places,Peru,A/B,Boats,ferry,Weather,fog,gull,rope,tar";
    assert_eq!(values(&mapper(), &packet, xg::KEYWORD).join(","), keywords);
    assert_eq!(facts::keywords(&packet).join(","), keywords);
    assert_eq!(
        values(&mapper(), &packet, xg::KEYWORD_PATH),
        [
            "Places|Peru|R\u{ED}o",
            "A/B",
            "Boats|ferry",
            "Weather|fog",
            "gull"
        ]
    );
}

#[test]
fn a_string_of_keywords_is_split_but_for_what_is_quoted_or_known() {
    for (subjects, text, keywords) in [
        (&[][..], "moss lichen\tfern", "moss|lichen|fern"),
        (
            &[],
            "low tide,high tide;\n;neap,",
            "low tide|high tide|neap",
        ),
        (
            &[],
            "\"Valk, Ines\"; 7\" disc; 12\" disc",
            "Valk, Ines|7\" disc|12\" disc",
        ),
        (&[], "\"salt marsh\" dune", "salt marsh|dune"),
        (&[], "苔、地衣；羊歯", "苔|地衣|羊歯"),
        (&[], " \n ", ""),
        (&[], "\"", "\""),
        (&["New Quay"], "New Quay", "New Quay"),
        (&["Valk, Ines"], "Valk, Ines; a, b", "Valk, Ines|a|b"),
    ] {
        let packet =
            packet(&(array("dc:subject", "Bag", subjects) + &simple("pdf:Keywords", text)));
        assert_eq!(facts::keywords(&packet).join("|"), keywords, "{text:?}");
    }
}

#[test]
fn people_are_the_names_of_faces_and_places_come_from_all_three_schemas() {
    let region = |kind, name| simple("mwg-rs:Type", kind) + &simple("mwg-rs:Name", name);
    let regions = [
        region("Face", "Abe"),
        region("Pet", "Rex"),
        simple("mwg-rs:Name", "Una"),
    ];
    let packet = packet(
        &[
            array("Iptc4xmpExt:PersonInImage", "Bag", &["Una"]),
            structure(
                "mwg-rs:Regions",
                &array(
                    "mwg-rs:RegionList",
                    "Bag",
                    &regions.each_ref().map(|it| &**it),
                ),
            ),
            structure(
                "MP:RegionInfo",
                &array(
                    "MPRI:Regions",
                    "Bag",
                    &[&simple("MPReg:PersonDisplayName", "Zoe\u{308}")],
                ),
            ),
            simple("photoshop:City", "Leer"),
            simple("Iptc4xmpCore:Location", "Pier"),
            array(
                "Iptc4xmpExt:LocationShown",
                "Bag",
                &[
                    &simple("Iptc4xmpExt:City", "Leer"),
                    &simple("Iptc4xmpExt:CountryName", "Peru"),
                ],
            ),
        ]
        .concat(),
    );
    assert_eq!(
        values(&mapper(), &packet, xg::PERSON),
        ["Una", "Abe", "Zo\u{EB}"]
    );
    assert_eq!(
        values(&mapper(), &packet, xg::PLACE),
        ["Pier", "Leer", "Peru"]
    );
    let flat = mapper().flat(&packet, ASSET);
    assert_eq!(
        mapper()
            .to_packet(&flat, ASSET, None)
            .unwrap()
            .properties
            .len(),
        packet.properties.len()
    );
}

#[test]
fn the_date_of_the_scene_comes_from_the_stronger_layer_and_borrows_a_time() {
    for (original, created, made, prefer, wanted) in [
        (
            "2021-03-02T09:00",
            "1931-04",
            "",
            false,
            "2021-03-02T09:00:00",
        ),
        (
            "2021-03-02T09:00",
            "1931-04",
            "",
            true,
            "1931-04-01T00:00:00",
        ),
        ("2021-03-02T09:00", "", "", true, "2021-03-02T09:00:00"),
        (
            "0000:00:00 00:00:00",
            "0000-01-01",
            "2011",
            false,
            "2011-01-01T00:00:00",
        ),
        (
            "2021-03-02T09:00",
            "2021-03-02",
            "",
            true,
            "2021-03-02T09:00:00",
        ),
        (
            "",
            "2020-08-05",
            "2020-08-05T18:30+02:00",
            false,
            "2020-08-05T18:30:00",
        ),
        (
            "",
            "2020-08-05",
            "2020-08-06T18:30",
            false,
            "2020-08-05T00:00:00",
        ),
        (
            "",
            "2020-08",
            "2020-08-01T18:30",
            false,
            "2020-08-01T00:00:00",
        ),
    ] {
        let packet = packet(
            &(simple("exif:DateTimeOriginal", original)
                + &simple("photoshop:DateCreated", created)
                + &simple("xmp:CreateDate", made)),
        );
        let mapper = mapper().prefer_date_created(prefer);
        assert_eq!(values(&mapper, &packet, xg::CREATED), [wanted]);
    }
}

#[test]
fn a_drone_gives_the_position_where_exif_has_none() {
    let drone = |latitude, longitude| {
        simple("drone-dji:GpsLatitude", latitude) + &simple("drone-dji:GpsLongtitude", longitude)
    };
    let position = |properties: String| facts::position(&packet(&properties));
    assert_eq!(position(drone("-12.25", "+77.5")), Some([-12.25, 77.5]));
    assert_eq!(position(drone("+0.000", "+0.000")), None);
    assert_eq!(position(drone("91", "7")), None);
    let exif = simple("exif:GPSLatitude", "1,30N") + &simple("exif:GPSLongitude", "2,30W");
    assert_eq!(
        position(drone("-12.25", "+77.5") + &exif),
        Some([1.5, -2.5])
    );
}

const SLASHLESS: &str = "http://ns.microsoft.com/photo/1.0";

fn slashless() -> Packet {
    packet(&format!(
        "<m:Rating xmlns:m='{SLASHLESS}'>75</m:Rating><m:LensModel xmlns:m='{SLASHLESS}'>Wide</m:LensModel>\
         <d:subject xmlns:d='http://purl.org/dc/1.1/'><rdf:Bag><rdf:li>rope</rdf:li></rdf:Bag></d:subject>"
    ))
}

#[test]
fn a_second_spelling_of_a_namespace_is_queried_as_the_standard_one() {
    let flat = mapper().flat(&slashless(), ASSET);
    let wanted = "MicrosoftPhoto:Rating 75 ; MicrosoftPhoto:LensModel 'Wide' ; dc:subject 'rope' ; xg:keyword 'rope'";
    assert_eq!(canonical(&flat), canonical(&graph(wanted)));
    let exact = mapper().exact(&slashless(), ASSET);
    assert_eq!(
        mapper().to_packet(&exact, ASSET, None).unwrap(),
        slashless()
    );
}

#[test]
fn an_edit_keeps_the_spelling_that_each_property_has() {
    let original = slashless();
    let mut flat = stated(mapper().flat(&original, ASSET));
    assert_eq!(
        mapper().to_packet(&flat, ASSET, Some(&original)).unwrap(),
        original
    );

    flat[0].object = Literal::from(25).into();
    flat.remove(1);
    flat.extend(graph("MicrosoftPhoto:FlashModel 'Ring'"));
    let edited = mapper().to_packet(&flat, ASSET, Some(&original)).unwrap();
    let text = |namespace, local| edited.properties.get(namespace, local).and_then(Node::text);
    assert_eq!(text(SLASHLESS, "Rating"), Some("25"));
    assert_eq!(
        text("http://ns.microsoft.com/photo/1.0/", "FlashModel"),
        Some("Ring")
    );
    assert_eq!(edited.properties.len(), 3);
}

#[test]
fn the_stronger_layer_wins_in_either_spelling() {
    let standard = packet(&simple("MicrosoftPhoto:Rating", "1"));
    let rating = NamedNodeRef::new("http://ns.microsoft.com/photo/1.0/Rating").unwrap();
    for (mut weak, strong, wanted) in [
        (standard.clone(), slashless(), "75"),
        (slashless(), standard, "1"),
    ] {
        weak.overlay(strong);
        assert_eq!(values(&mapper(), &weak, rating), [wanted]);
    }
}
