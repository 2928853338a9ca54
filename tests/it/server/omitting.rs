//! `serve --omit`.

use super::client::{Server, encode, sparql};
use crate::omitting::{OMIT, planted, secrets_in};

const EVERYTHING: &str = "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }";

#[test]
fn no_route_has_an_omitted_value() {
    let (sandbox, names) = planted();
    let server = Server::start(&sandbox, &OMIT);
    let mut targets = Vec::from_iter(
        [
            "/",
            "/?to=sheet",
            "/_/terms.json",
            "/.well-known/void",
            "/assets",
            "/sitemap.xml",
            "/iiif/",
            "/oai?verb=ListRecords&metadataPrefix=oai_dc",
            "/oai?verb=ListRecords&metadataPrefix=dcxml",
        ]
        .map(str::to_owned),
    );
    targets.push(format!("/query?query={}", encode(EVERYTHING)));
    targets.push(sparql("DESCRIBE ?a { ?a a xg:Asset }"));
    targets.extend(["csv", "turtle", "dcxml"].map(|it| sparql(EVERYTHING) + "&to=" + it));
    for name in &names {
        let page = server
            .accept(&format!("/asset/{name}"), "text/html")
            .is(200);
        assert_eq!(secrets_in(&page.text), [""; 0], "{name}");
        let manifests = page.between("href=\"/iiif/", "\"").into_iter();
        targets.extend(manifests.map(|it| format!("/iiif/{it}")));
        let formats = ["xmp", "turtle", "jsonld", "rdfxml", "dcxml", "oai_dc"];
        targets.extend(formats.map(|format| format!("/asset/{name}?to={format}")));
        server.get(&format!("/asset/{name}?get=file")).is(403);
    }
    for target in targets {
        let response = server.get(&target).is(200);
        assert_eq!(secrets_in(&response.text), [""; 0], "{target}");
    }
}

#[test]
fn no_filter_search_or_count_depends_on_an_omitted_value() {
    let (sandbox, _) = planted();
    let probe = |server: &Server| {
        let filters = [
            "q=hush",
            "place=hush-photoshop-City",
            "near=71.4375,71.4375,50",
            "within=50,0,60,20",
            "has=position",
            "has=aux:SerialNumber",
            "where=exifEX:BodySerialNumber%3Dhush-pending",
        ];
        let patterns = [
            "?a xg:matches 'hush'",
            "?a wgs:lat ?lat",
            "?a xg:place ?place",
            "?a ?p ?o FILTER(CONTAINS(STR(?o), 'hush'))",
            "GRAPH ?g { ?a exif:GPSLatitude ?lat }",
        ];
        let shown = filters.map(|it| {
            server
                .get(&format!("/?{it}"))
                .is(200)
                .text
                .contains("class=\"card\"")
        });
        let found = patterns.map(|it| !server.rows(&format!("SELECT * {{ {it} }}")).is_empty());
        let has_map = server.get("/").text.contains("id=\"map\"");
        [&shown[..], &found, &[has_map]].concat()
    };
    assert_eq!(probe(&Server::start(&sandbox, &[])), [true; 13]);
    assert_eq!(probe(&Server::start(&sandbox, &OMIT)), [false; 13]);
}

#[test]
fn pictures_are_made_anew_with_no_metadata() {
    let sandbox = crate::support::Sandbox::new();
    let mut picture = std::io::Cursor::new(Vec::new());
    (image::RgbImage::new(64, 48).write_to(&mut picture, image::ImageFormat::Jpeg)).unwrap();
    let camera = crate::camera::Camera {
        device: Some("hush-exif"),
        ..Default::default()
    };
    let blocks = camera.jpeg("");
    let scan = blocks.windows(2).position(|it| it == b"\xFF\xDA").unwrap();
    sandbox.file(
        "photos/quay.jpg",
        [&blocks[..scan], &picture.get_ref()[2..]].concat(),
    );
    Server::files(&sandbox, &[])
        .get("/asset/quay.jpg?get=file")
        .has("hush-exif");
    let server = Server::files(&sandbox, &OMIT);
    for part in ["thumbnail", "preview"] {
        server
            .get(&format!("/asset/quay.jpg?get={part}"))
            .is(200)
            .lacks("hush")
            .lacks("Exif");
    }
}
