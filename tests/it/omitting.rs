//! `--omit`, with a position and a serial number planted in each of their homes.

use crate::camera::Camera;
use crate::support::{Sandbox, array, jpeg, xmp};

pub(crate) const OMIT: [&str; 2] = ["--omit", "location,device"];

/// Every planted text starts with `hush`, and every coordinate in XMP has the digits 71.4375 or
/// 71,26.25. The Exif block has 54° 19' 12".
const SECRETS: [&str; 5] = ["hush", "71.4375", "71,26.25", "54.32", "54,19"];

const GPS: &str = "<exif:GPSLatitude>71,26.25N</exif:GPSLatitude>\
                   <exif:GPSLongitude>71,26.25E</exif:GPSLongitude>";

/// The secrets that a text gives away.
pub(crate) fn secrets_in(text: &str) -> Vec<&'static str> {
    let text = text.to_lowercase();
    let is_told = |secret: &&str| {
        // The seconds of a time may have the same digits.
        (text.match_indices(secret)).any(|(at, _)| !text[..at].ends_with(':'))
    };
    SECRETS.into_iter().filter(is_told).collect()
}

/// Each home as the name of a file, and the properties that it has beside a title and a keyword.
fn homes() -> Vec<(&'static str, String)> {
    let text = |name: &str| format!("<{name}>hush-{}</{name}>", name.replace(':', "-"));
    let pair = |latitude: &str, longitude: &str| {
        format!("<{latitude}>71.4375</{latitude}><{longitude}>71.4375</{longitude}>")
    };
    let location = format!(
        "<rdf:Description>{GPS}{}</rdf:Description>",
        text("Iptc4xmpExt:City")
    );
    let locations = |name| array(name, "Bag", &[&location]);
    let geo = "xmlns:geo='http://www.w3.org/2003/01/geo/wgs84_pos#'";
    let part = format!(
        "<rdf:Description>{GPS}{}</rdf:Description>",
        text("aux:SerialNumber")
    );
    vec![
        ("gps", GPS.to_owned()),
        (
            "destination",
            "<exif:GPSDestLatitude>71,26.25N</exif:GPSDestLatitude>".to_owned(),
        ),
        (
            "drone",
            pair("drone-dji:GpsLatitude", "drone-dji:GpsLongtitude"),
        ),
        (
            "geo",
            format!("<geo:lat {geo}>71.4375</geo:lat><geo:long {geo}>71.4375</geo:long>"),
        ),
        ("shown", locations("Iptc4xmpExt:LocationShown")),
        ("created", locations("Iptc4xmpExt:LocationCreated")),
        (
            "city",
            ["photoshop:City", "photoshop:State", "Iptc4xmpCore:Location"]
                .map(text)
                .concat(),
        ),
        (
            "geotag",
            array(
                "lr:hierarchicalSubject",
                "Bag",
                &["geotagged|geo:lat=71.4375"],
            ),
        ),
        (
            "body",
            ["exifEX:BodySerialNumber", "aux:SerialNumber"]
                .map(text)
                .concat(),
        ),
        (
            "lens",
            ["exifEX:LensSerialNumber", "aux:LensSerialNumber"]
                .map(text)
                .concat(),
        ),
        ("windows", text("MicrosoftPhoto:CameraSerialNumber")),
        (
            "owner",
            ["exifEX:CameraOwnerName", "aux:OwnerName"]
                .map(text)
                .concat(),
        ),
        ("pantry", array("xmpMM:Pantry", "Bag", &[&part])),
    ]
}

/// Indexes the folder `photos`, with the exact view, and gives the names of its assets.
pub(crate) fn planted() -> (Sandbox, Vec<String>) {
    let (sandbox, mut names) = (Sandbox::new(), Vec::new());
    let public = array("dc:subject", "Bag", &["quay"]) + "<dc:title>Open title</dc:title>";
    let mut plant = |name: String, content: Vec<u8>| {
        sandbox.file(format!("photos/{name}"), content);
        names.push(name);
    };
    for (name, properties) in homes() {
        plant(format!("{name}.jpg"), jpeg(&xmp(&(properties + &public))));
    }
    let camera = Camera {
        device: Some("hush-exif"),
        ..Camera::default()
    };
    plant("native.jpg".into(), camera.jpeg(""));
    // A sidecar that hides the file's own values, and a pending edit.
    plant("hidden.jpg".into(), camera.jpeg(""));
    plant("edited.jpg".into(), jpeg(&xmp(&public)));
    sandbox.file("photos/hidden.jpg.xmp", xmp(GPS));
    sandbox.ok(&["index", "photos", "--exact"]);
    let edit = "--set=exifEX:BodySerialNumber=hush-pending";
    sandbox.ok(&["edit", "--in", "photos/edited.jpg", edit]);
    (sandbox, names)
}

#[test]
fn each_planted_file_gives_a_secret_away_unless_it_is_omitted() {
    let (sandbox, names) = planted();
    for name in names {
        let export = ["export", "--to", "xmp", "--in", &format!("photos/{name}")];
        assert!(!secrets_in(&sandbox.ok(&export)).is_empty(), "{name}");
        let packet = sandbox.ok(&[&export[..], &OMIT].concat());
        assert!(
            packet.contains("quay") && secrets_in(&packet).is_empty(),
            "{packet}"
        );
    }
}

#[test]
fn no_format_view_or_crosswalk_has_an_omitted_value() {
    let (sandbox, _) = planted();
    let rdf = [
        "turtle",
        "trig",
        "ntriples",
        "nquads",
        "nquads-canonical",
        "rdfxml",
        "jsonld",
    ];
    let mut exports = Vec::from_iter(rdf.map(|format| format!("{format} --void")));
    exports.extend(["dc", "dcterms", "schema"].map(|it| format!("turtle --crosswalk {it}")));
    exports.extend(
        [
            "trig --view exact",
            "turtle --skos",
            "dcxml --all-properties",
            "dcdsxml --all-properties",
            "oai_dc --in photos/shown.jpg",
            "sheet",
            "sheet --columns keywords,position,city,xg:place,aux:SerialNumber",
        ]
        .map(str::to_owned),
    );
    for flags in exports {
        let command = ["export", "--to"]
            .into_iter()
            .chain(flags.split(' '))
            .chain(OMIT);
        let run = sandbox.run(&Vec::from_iter(command)).exits(0);
        assert!(run.out.contains("quay"), "{flags}");
        assert_eq!(secrets_in(&run.out), [""; 0], "{flags}");
    }
}

#[test]
fn one_group_or_property_leaves_the_others() {
    let (sandbox, _) = planted();
    let export = |what| sandbox.ok(&["export", "--to", "ntriples", "--omit", what]);
    let (location, device) = (export("location"), export("device"));
    assert!(location.contains("hush-aux-SerialNumber") && !location.contains("71.4375"));
    assert!(device.contains("71.4375") && !device.contains("SerialNumber"));
    let untitled = export("title");
    assert!(untitled.contains("71.4375") && !untitled.contains("Open title"));
    sandbox
        .run(&["export", "--to", "turtle", "--omit", "locaton"])
        .exits(2)
        .says("cannot omit \"locaton\"");
}

#[test]
fn an_export_for_the_web_says_how_many_assets_have_a_position() {
    let (sandbox, _) = planted();
    let export = [
        "export",
        "--to",
        "turtle",
        "--base",
        "https://photos.example/",
    ];
    let told = sandbox.run(&export).exits(0).err;
    assert_eq!(
        told.matches("5 assets have a position").count(),
        1,
        "{told}"
    );
    for silent in [&export[..3], &[&export[..], &OMIT].concat()] {
        assert!(!sandbox.run(silent).exits(0).err.contains("position"));
    }
}
