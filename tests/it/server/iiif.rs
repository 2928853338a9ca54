//! IIIF Presentation 3.

use serde_json::{Value, json};

use super::client::Server;
use super::{collection, png};
use crate::support::{Sandbox, jpeg, xmp};

/// The path of a URL that this server gave.
fn path<'a>(server: &Server, id: &'a Value) -> &'a str {
    id.as_str().unwrap().split_once(&server.host).unwrap().1
}

fn document(server: &Server, path: &str) -> Value {
    let document: Value = serde_json::from_str(&server.get(path).is(200).text).unwrap();
    assert_eq!(self::path(server, &document["id"]), path);
    document
}

/// The paths of the manifests under a collection, and the most items that any document has.
fn manifests(server: &Server, start: &str) -> (Vec<String>, usize) {
    let collection = document(server, start);
    let items = collection["items"].as_array().unwrap();
    let (mut found, mut most) = (Vec::new(), items.len());
    for item in items {
        let path = path(server, &item["id"]);
        if item["type"] == "Manifest" {
            found.push(path.to_owned());
        } else {
            let (below, size) = manifests(server, path);
            found.extend(below);
            most = most.max(size);
        }
    }
    (found, most)
}

fn painted(manifest: &Value) -> &Value {
    &manifest["items"][0]["items"][0]["items"][0]["body"]
}

#[test]
fn a_picture_s_manifest_has_its_metadata_and_its_upright_preview() {
    let sandbox = Sandbox::new();
    let properties = "<tiff:Orientation>6</tiff:Orientation><xmp:CreateDate>1931-05</xmp:CreateDate>
        <dc:title><rdf:Alt><rdf:li xml:lang='de'>Das Wehr</rdf:li></rdf:Alt></dc:title>
        <dc:description><rdf:Alt><rdf:li xml:lang='x-default'>&lt;b>Low water&lt;/b></rdf:li></rdf:Alt></dc:description>
        <photoshop:Credit>River survey</photoshop:Credit><photoshop:City>Ulm</photoshop:City>
        <xmpRights:WebStatement>https://creativecommons.org/licenses/by/4.0/deed.de</xmpRights:WebStatement>";
    sandbox
        .file("photos/old mill/a.png", png(2800, 70))
        .file("photos/old mill/a.xmp", xmp(properties));
    let server = Server::files(&sandbox, &[]);
    let manifest = document(&server, "/iiif/manifest/asset/old%20mill/a.png");
    assert_eq!(
        manifest["label"],
        json!({ "de": ["Das Wehr"], "none": ["Das Wehr"] })
    );
    assert_eq!(
        manifest["summary"]["none"][0],
        "<span>&lt;b&gt;Low water&lt;/b&gt;</span>"
    );
    assert_eq!(
        manifest["rights"],
        "http://creativecommons.org/licenses/by/4.0/"
    );
    assert_eq!(
        manifest["requiredStatement"]["value"]["none"][0],
        "River survey"
    );
    assert_eq!(manifest["navDate"], "1931-05-01T00:00:00Z");
    let place = json!({ "label": { "en": ["Place"] }, "value": { "none": ["Ulm"] } });
    assert!(manifest["metadata"].as_array().unwrap().contains(&place));
    assert_eq!(
        document(&server, path(&server, &manifest["partOf"][0]["id"]))["label"]["none"][0],
        "old mill"
    );
    assert_eq!(
        (
            &manifest["items"][0]["width"],
            &manifest["items"][0]["height"]
        ),
        (&json!(35), &json!(1400))
    );
    for resource in [painted(&manifest), &manifest["thumbnail"][0]] {
        let served = server.get(path(&server, &resource["id"])).is(200);
        let picture = image::load_from_memory(&served.bytes).unwrap();
        let stated = json!([resource["format"], resource["width"], resource["height"]]);
        assert_eq!(
            stated,
            json!([served.media_type(), picture.width(), picture.height()])
        );
    }
    server
        .get("/asset/old%20mill/a.png")
        .has("href=\"/iiif/manifest/asset/old%20mill/a.png\"");
}

#[test]
fn a_sound_s_canvas_lasts_as_long_as_it_does() {
    // Half a second of 8-bit mono at 8,000 samples a second.
    let format = [
        &[1, 0, 1, 0][..],
        &8000u32.to_le_bytes(),
        &8000u32.to_le_bytes(),
        &[1, 0, 8, 0],
    ]
    .concat();
    let chunk = |name: &[u8], content: &[u8]| {
        [name, &(content.len() as u32).to_le_bytes(), content].concat()
    };
    let wave = [
        b"WAVE".to_vec(),
        chunk(b"fmt ", &format),
        chunk(b"data", &[128; 4000]),
    ]
    .concat();
    let sandbox = Sandbox::new();
    sandbox.file("photos/bell.wav", chunk(b"RIFF", &wave));
    let server = Server::files(&sandbox, &[]);
    let manifest = document(&server, "/iiif/manifest/asset/bell.wav");
    assert_eq!(
        (
            &manifest["items"][0]["duration"],
            &painted(&manifest)["type"]
        ),
        (&json!(0.5), &json!("Sound"))
    );
    server
        .get(path(&server, &painted(&manifest)["id"]))
        .has("WAVE");
}

#[test]
fn collections_are_bounded_and_reach_each_picture_once() {
    let sandbox = collection();
    let names: Vec<_> = (0..450)
        .map(|number| format!("box/deep/{number:03}.jpg"))
        .collect();
    for name in &names {
        sandbox.file(format!("photos/{name}"), jpeg(""));
    }
    let server = Server::files(&sandbox, &[]);
    let expected = names.iter().map(String::as_str).chain(["weir.png"]);
    let expected: Vec<_> = expected
        .map(|it| format!("/iiif/manifest/asset/{it}"))
        .collect();
    assert_eq!(manifests(&server, "/iiif/"), (expected, 200));
    assert_eq!(
        painted(&document(&server, "/iiif/manifest/asset/box/deep/000.jpg")),
        &Value::Null
    );
    for missing in [
        "collection/old",
        "collection/box/deep?items=451-460",
        "manifest/asset/old/gate.xmp",
        "other",
    ] {
        server.get(&format!("/iiif/{missing}")).is(404);
    }
}

#[test]
fn with_metadata_alone_a_manifest_links_to_no_file() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &["--metadata-only"]);
    for path in ["/iiif/", "/iiif/manifest/asset/weir.png"] {
        server
            .get(path)
            .is(200)
            .has("Weir")
            .lacks("?get=")
            .lacks(&server.here);
    }
}
