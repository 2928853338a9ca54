//! The copies of an edited value in Exif and IPTC-IIM.

use super::*;
use crate::camera::stored_latitude;

const EDIT: &str = "DELETE { ?a dc:subject 'tide' ; dc:rights ?r ; exif:GPSLatitude ?y ; exif:GPSLongitude ?x } \
                    INSERT { ?a dc:subject 'fog' ; dc:rights 'Public domain' } \
                    WHERE { ?a dc:rights ?r ; exif:GPSLatitude ?y ; exif:GPSLongitude ?x }";
const POSITION: &str = "SELECT ?y { ?a wgs:lat ?y }";

fn camera_file(flags: &[&str]) -> Sandbox {
    indexed(&[("a.jpg", &Camera::default().jpeg(""))], flags)
}

impl Sandbox {
    fn holds(&self, bytes: &[u8]) -> bool {
        let file = &self.contents()["a.jpg"];
        file.windows(bytes.len()).any(|it| it == bytes)
    }
}

#[test]
fn embedding_changes_every_copy_and_undo_brings_back_every_byte() {
    let sandbox = camera_file(&[]);
    let before = sandbox.contents();
    sandbox.update(EDIT).exits(0);
    let run = sandbox.run(&["write", "--embed"]).exits(0);
    assert!(!run.err.contains("warning"), "{}", run.err);
    assert_eq!(sandbox.names(), ["a.jpg"]);
    for old in [b"tide".as_slice(), b"Harbour Trust", &stored_latitude()] {
        assert!(!sandbox.holds(old));
    }
    assert!(sandbox.holds(b"\x1C\x02\x19\0\x03fog") && sandbox.holds(b"Public domain\0"));
    assert!(sandbox.on_disk(POSITION).is_empty());
    assert_eq!(sandbox.on_disk(KEYWORDS), ["p/a.jpg,fog", "p/a.jpg,quay"]);
    sandbox.ok(&["write", "--undo"]);
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn undo_brings_native_values_back_to_a_file_that_has_changed_since() {
    let sandbox = camera_file(&[]);
    sandbox.update(EDIT).exits(0);
    sandbox.ok(&["write", "--embed"]);
    let grown = [&sandbox.contents()["a.jpg"][..], b"a later trailer"].concat();
    sandbox.file("p/a.jpg", grown).ok(&["write", "--undo"]);
    assert!(sandbox.holds(b"a later trailer") && !sandbox.holds(b"Public domain"));
    assert_eq!(sandbox.on_disk(POSITION), ["54.32"]);
    assert_eq!(sandbox.on_disk(KEYWORDS), ["p/a.jpg,quay", "p/a.jpg,tide"]);
}

#[test]
fn a_position_that_a_sidecar_only_hides_is_told() {
    let sandbox = camera_file(&[]);
    sandbox.update(EDIT).exits(0);
    sandbox
        .run(&["write"])
        .exits(0)
        .says("the file itself (in Exif) still holds exif:GPSL");
    assert!(sandbox.holds(&stored_latitude()));
    assert!(sandbox.on_disk(POSITION).is_empty());
}

#[test]
fn a_native_value_that_the_store_does_not_show_is_kept_and_told() {
    let sandbox = camera_file(&["--no-native"]);
    sandbox
        .update("INSERT DATA { <p/a.jpg> dc:subject 'fog' }")
        .exits(0);
    sandbox
        .run(&["write", "--embed"])
        .exits(0)
        .says("its IPTC-IIM data keeps another dc:subject");
    assert!(sandbox.holds(b"quay"));
}
