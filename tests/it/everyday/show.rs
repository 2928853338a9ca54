//! Printing a file for a person.

use serde_json::{Value, json};

use super::title;
use crate::support::{Sandbox, jpeg, xmp};

fn photo() -> Sandbox {
    let camera = "<exif:FNumber>56/10</exif:FNumber><exif:ExposureTime>10/2500</exif:ExposureTime>\
        <exif:MeteringMode>5</exif:MeteringMode><tiff:Make>Examplex Corp.</tiff:Make>\
        <tiff:Model>Examplex 2</tiff:Model><photoshop:DateCreated>1931-05-14</photoshop:DateCreated>";
    let sandbox = Sandbox::new();
    sandbox
        .file("a.jpg", jpeg(&xmp(&(title("Old") + camera))))
        .file("a.jpg.xmp", xmp(&title("New\u{202E}\nquay")));
    sandbox
}

#[test]
fn the_summary_has_values_as_people_say_them() {
    let sandbox = photo();
    assert_eq!(
        sandbox.printed(&["show", "a.jpg"])[..7],
        [
            "a.jpg",
            r"  Title     New\u{202e}",
            "            quay",
            "  Date      14 May 1931",
            "  Camera    Examplex 2",
            "  Exposure  1/250 s, f/5.6",
            "  Metering  Pattern",
        ]
    );
    assert!(!sandbox.path(".xmpgraph").exists());
}

#[test]
fn all_gives_each_origin_and_the_copy_that_it_hides() {
    let lines = photo().printed(&["show", "--all", "a.jpg"]);
    let lines = lines
        .iter()
        .map(|it| Vec::from_iter(it.split_whitespace()).join(" "));
    let text = Vec::from_iter(lines).join("\n");
    assert!(
        text.contains("quay [sidecar a.jpg.xmp]\nhides Old [embedded XMP]\n"),
        "{text}"
    );
    assert!(text.contains("exif:FNumber f/5.6 [embedded XMP]"), "{text}");
}

#[test]
fn json_has_plain_values_and_survives_an_input_that_fails() {
    let run = photo()
        .run(&["show", "--all", "--to", "json", "a.jpg", "absent.jpg"])
        .exits(1);
    let files: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(
        (&files[0]["aperture"], &files[0]["date"]),
        (&json!(5.6), &json!("1931-05-14"))
    );
    let title = &files[0]["properties"]["dc:title"];
    assert_eq!(
        (&title["origin"], &title["hides"][0]["origin"]),
        (&json!("sidecar"), &json!("xmp"))
    );
}
