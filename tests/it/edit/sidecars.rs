//! `write`, with no `--embed`.

use std::os::unix::fs::symlink;

use xmpgraph_xmp::value::Date;

use super::*;
use crate::support::keywords;

/// The smallest TIFF, which is a raw file under such a name.
const RAW: &[u8] = b"II*\0\x08\0\0\0\x01\0\x00\x01\x03\0\x01\0\0\0\x01\0\0\0\0\0\0\0";

#[test]
fn a_new_sidecar_holds_the_embedded_packet_the_change_and_the_bookkeeping() {
    let sandbox = indexed(
        &[
            ("a.jpg", &jpeg(&city("<xmp:Rating>3</xmp:Rating>"))),
            ("b.jpg", &jpeg("")),
        ],
        &[],
    );
    let before = sandbox.contents();
    sandbox.update(RENAME).exits(0);
    let plan = sandbox.ok(&["write", "--dry-run"]);
    assert!(plan.starts_with("create "), "{plan}");
    assert!(
        plan.ends_with("a.jpg.xmp: dc:subject, xmp:MetadataDate, xmpMM:InstanceID\n"),
        "{plan}"
    );
    assert_eq!(sandbox.contents(), before);

    sandbox.run(&["write"]).exits(0).says("wrote 1 new sidecar");
    assert_eq!(sandbox.names(), ["a.jpg", "a.jpg.xmp", "b.jpg"]);
    assert_eq!(sandbox.contents()["a.jpg"], before["a.jpg"]);
    let packet = sandbox.packet("p/a.jpg.xmp");
    assert_eq!(packet.properties.len(), 4);
    assert_eq!(texts(&packet, "xmp:Rating"), ["3"]);
    assert_eq!(texts(&packet, "dc:subject"), ["New York", "night"]);
    assert!(
        texts(&packet, "xmp:MetadataDate")[0]
            .parse::<Date>()
            .unwrap()
            .year()
            >= 2025
    );
    assert_eq!(
        texts(&packet, "xmpMM:InstanceID")[0].len(),
        "xmp.iid:".len() + 36
    );
    assert_eq!(
        sandbox.on_disk("SELECT ?r { ?a dc:subject 'New York' ; xmp:Rating ?r ; xg:sidecar [] }"),
        ["3"]
    );
    assert_eq!(sandbox.diff(), "");
    sandbox.run(&["write"]).exits(0).says("nothing to write");
}

#[test]
fn bookkeeping_yields_to_a_flag_and_to_the_edit() {
    let sandbox = indexed(&[("a.xmp", city("").as_bytes())], &[]);
    sandbox.update(RENAME).exits(0);
    sandbox.ok(&["write", "--no-bookkeeping"]);
    assert_eq!(sandbox.packet("p/a.xmp").properties.len(), 1);
    sandbox
        .update("INSERT DATA { <p/a.xmp> xmpMM:InstanceID 'mine' }")
        .exits(0);
    sandbox.ok(&["write"]);
    assert_eq!(
        texts(&sandbox.packet("p/a.xmp"), "xmpMM:InstanceID"),
        ["mine"]
    );
}

#[test]
fn the_existing_sidecar_is_used_and_keeps_the_rest() {
    let sidecar = city("<xmp:Rating>+03</xmp:Rating>");
    let sandbox = indexed(&[("a.jpg", &jpeg("")), ("a.XMP", sidecar.as_bytes())], &[]);
    sandbox.update(RENAME).exits(0);
    sandbox.ok(&["write"]);
    assert_eq!(sandbox.names(), ["a.XMP", "a.jpg"]);
    assert_eq!(texts(&sandbox.packet("p/a.XMP"), "xmp:Rating"), ["+03"]);
    assert_eq!(sandbox.on_disk(KEYWORDS)[0], "p/a.jpg,New York");
}

#[test]
fn a_short_name_goes_to_the_file_that_the_pairing_rule_gives_it() {
    let file = jpeg(&city(""));
    let sandbox = indexed(&[("a.jpg", &file), ("b.jpg", &file), ("b.nef", RAW)], &[]);
    sandbox
        .update("INSERT { ?a xmp:Label ?type } WHERE { ?a xg:mediaType ?type }")
        .exits(0);
    sandbox
        .run(&["write", "--short-names"])
        .exits(0)
        .says("b.xmp would not be its sidecar alone");
    assert_eq!(
        sandbox.names(),
        ["a.jpg", "a.xmp", "b.jpg", "b.jpg.xmp", "b.nef", "b.xmp"]
    );
    assert_eq!(
        sandbox.on_disk("SELECT ?a { ?a xmp:Label 'image/jpeg' } ORDER BY ?a"),
        ["p/a.jpg", "p/b.jpg"]
    );
}

#[test]
fn a_new_sidecar_has_what_describes_the_picture_and_not_the_container() {
    let motion =
        "<c:MotionPhoto xmlns:c='http://ns.google.com/photos/1.0/camera/'>1</c:MotionPhoto>";
    let scene = "<photoshop:DateCreated>1931-05</photoshop:DateCreated>";
    let sandbox = indexed(
        &[(
            "a.jpg",
            &Camera::default().jpeg(&xmp(&[motion, scene].concat())),
        )],
        &[],
    );
    sandbox
        .update("INSERT DATA { <p/a.jpg> photoshop:City 'Kiel' }")
        .exits(0);
    sandbox.ok(&["write"]);
    let packet = sandbox.packet("p/a.jpg.xmp");
    assert_eq!(texts(&packet, "dc:subject"), ["quay", "tide"]);
    assert_eq!(texts(&packet, "dc:rights"), ["Harbour Trust"]);
    assert_eq!(texts(&packet, "exif:GPSLatitude").len(), 1);
    assert!(texts(&packet, "tiff:Model").is_empty());
    assert!(!sandbox.read("p/a.jpg.xmp").contains("MotionPhoto"));
    assert_eq!(
        sandbox
            .on_disk("SELECT ?d { ?a xg:created ?d FILTER(STRSTARTS(STR(?d), '1931')) }")
            .len(),
        1
    );
}

#[test]
fn every_sidecar_that_holds_the_property_gets_the_edit() {
    let sidecar = city("");
    let sidecar = sidecar.as_bytes();
    let sandbox = indexed(
        &[("a.nef", RAW), ("a.xmp", sidecar), ("a.nef.xmp", sidecar)],
        &[],
    );
    sandbox.update(RENAME).exits(0);
    sandbox.ok(&["write"]);
    for name in ["p/a.xmp", "p/a.nef.xmp"] {
        assert_eq!(
            texts(&sandbox.packet(name), "dc:subject"),
            ["New York", "night"]
        );
    }
}

#[test]
fn a_sidecar_is_not_handed_to_a_file_of_the_same_stem() {
    let sidecar = city("<photoshop:SidecarForExtension>jpg</photoshop:SidecarForExtension>");
    let sandbox = indexed(
        &[
            ("a.jpg", &jpeg("")),
            ("a.jpeg", &jpeg("")),
            ("a.xmp", sidecar.as_bytes()),
        ],
        &[],
    );
    sandbox
        .update("INSERT DATA { <p/a.jpeg> xmp:Rating 1 }")
        .exits(0);
    sandbox
        .update("DELETE WHERE { ?a photoshop:SidecarForExtension ?e }")
        .exits(0);
    sandbox
        .run(&["write"])
        .exits(1)
        .says("could hand the sidecar to another file");
    assert_eq!(sandbox.read("p/a.xmp"), sidecar);
    assert_eq!(
        sandbox.rows(&["SELECT ?a { ?a xmp:Rating 1 }", "--files", "p"]),
        ["p/a.jpeg"]
    );
}

/// Two photos whose sidecars, of these names, are links to one file.
fn sharing(names: [&str; 2]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.file("p/a.jpg", jpeg("")).file("p/b.jpg", jpeg(""));
    sandbox.file("common.xmp", keywords(&["NYC"]));
    for name in names {
        symlink("../common.xmp", sandbox.path("p").join(name)).unwrap();
    }
    sandbox.ok(&["index", "p"]);
    sandbox
}

#[test]
fn a_shared_sidecar_is_not_changed_for_one_asset() {
    let rate = "INSERT DATA { <p/a.jpg> xmp:Rating 1 }";
    let rated = "SELECT ?a { ?a xmp:Rating 1 } ORDER BY ?a";
    let sandbox = sharing(["a.xmp", "b.xmp"]);
    sandbox.update(rate).exits(0);
    sandbox.ok(&["write"]);
    assert_eq!(sandbox.on_disk(rated), ["p/a.jpg"]);

    let sandbox = sharing(["a.jpg.xmp", "b.jpg.xmp"]);
    sandbox.update(rate).exits(0);
    sandbox.run(&["write"]).exits(1).says("is shared with");
    assert_eq!(sandbox.read("common.xmp"), keywords(&["NYC"]));
    sandbox
        .run(&["write", "--force"])
        .exits(0)
        .says("b.jpg changes too");
    assert_eq!(sandbox.on_disk(rated), ["p/a.jpg", "p/b.jpg"]);
    sandbox.ok(&["write", "--undo"]);
    assert!(sandbox.on_disk(rated).is_empty());
}

#[test]
fn a_shared_sidecar_takes_an_edit_that_all_its_assets_have() {
    let sandbox = sharing(["a.jpg.xmp", "b.jpg.xmp"]);
    sandbox.update(RENAME).exits(0);
    sandbox.ok(&["write"]);
    assert_eq!(
        sandbox.on_disk(KEYWORDS),
        ["p/a.jpg,New York", "p/b.jpg,New York"]
    );
    assert!(sandbox.path("p/a.jpg.xmp").is_symlink());
}

#[test]
fn a_sidecar_hides_a_deleted_value_and_says_that_the_file_holds_it() {
    let stars = "SELECT ?r { ?a xmp:Rating ?r }";
    let sandbox = photo(&city("<xmp:Rating>3</xmp:Rating>"), &[]);
    sandbox.update("DELETE WHERE { ?a xmp:Rating ?r }").exits(0);
    let plan = sandbox.ok(&["write", "--dry-run", "--no-bookkeeping"]);
    assert!(plan.ends_with("a.jpg.xmp: xmp:Rating\n"), "{plan}");
    sandbox
        .run(&["write"])
        .exits(0)
        .says("the file itself still holds xmp:Rating; the sidecar only hides it");
    assert!(texts(&sandbox.packet("p/a.jpg.xmp"), "xmp:Rating").is_empty());
    assert!(sandbox.on_disk(stars).is_empty());
    assert!(
        !sandbox
            .ok(&["export", "--to", "turtle"])
            .contains("deleted")
    );

    sandbox
        .update("INSERT DATA { <p/a.jpg> xmp:Rating 5 }")
        .exits(0);
    sandbox.ok(&["write", "--embed"]);
    assert_eq!(sandbox.on_disk(stars), ["5"]);
    assert!(!sandbox.read("p/a.jpg.xmp").contains("deleted"));
}

#[test]
fn a_deleted_array_that_the_file_holds_stays_deleted() {
    let sandbox = photo(&city(""), &[]);
    sandbox.update("DELETE WHERE { ?a dc:subject ?k }").exits(0);
    sandbox
        .run(&["write"])
        .exits(0)
        .says("an empty array in the sidecar hides it");
    assert!(sandbox.on_disk(KEYWORDS).is_empty());
    assert_eq!(sandbox.diff(), "");
}

#[test]
fn a_deleted_property_leaves_every_sidecar() {
    let [one, two] = [1, 2].map(|stars| xmp(&format!("<xmp:Rating>{stars}</xmp:Rating>")));
    let sandbox = indexed(
        &[
            ("a.jpg", &jpeg("")),
            ("a.xmp", one.as_bytes()),
            ("a.jpg.xmp", two.as_bytes()),
        ],
        &[],
    );
    sandbox.update("DELETE WHERE { ?a xmp:Rating ?r }").exits(0);
    sandbox.ok(&["write"]);
    assert!(sandbox.on_disk("SELECT ?r { ?a xmp:Rating ?r }").is_empty());
}

#[test]
fn no_sidecar_is_written_where_none_is_read() {
    let sandbox = photo(&city(""), &["--no-sidecars"]);
    sandbox.update(RENAME).exits(0);
    sandbox
        .run(&["write"])
        .exits(1)
        .says("--no-sidecars")
        .says("needs --embed");
    sandbox.ok(&["write", "--embed"]);
    assert_eq!(sandbox.names(), ["a.jpg"]);
}

#[test]
fn only_the_named_assets_are_written() {
    let file = jpeg(&city(""));
    let sandbox = indexed(&[("a.jpg", &file), ("b.jpg", &file)], &[]);
    sandbox.update(RENAME).exits(0);
    sandbox.ok(&["write", "p/b.jpg"]);
    assert_eq!(sandbox.names(), ["a.jpg", "b.jpg", "b.jpg.xmp"]);
    assert!(sandbox.diff().starts_with("a.jpg\n"));
}
