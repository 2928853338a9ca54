//! Native blocks, embedded XMP and sidecars, laid over each other.

use crate::camera::Camera;
use crate::support::{Sandbox, jpeg, keywords, xmp};

const MODEL: &str = "SELECT ?m { ?a tiff:Model ?m }";

fn with_camera_file() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.file("p/a.jpg", Camera::default().jpeg(""));
    sandbox
}

#[test]
fn a_file_with_no_xmp_gives_its_date_camera_position_and_keywords() {
    let sandbox = with_camera_file();
    sandbox.ok(&["index", "p"]);
    let query = "SELECT ?d ?m ?lat ?k { ?a xg:created ?d ; tiff:Model ?m ; wgs:lat ?lat ; \
                 dc:subject ?k } ORDER BY ?k LIMIT 1";
    let row = ["2021-06-05T14:30:00,Lumen L7,54.32,quay"];
    assert_eq!(sandbox.rows(&[query]), row);
    assert_eq!(sandbox.rows(&[query, "--files", "p"]), row);
    assert!(
        sandbox
            .rows(&[query, "--files", "p", "--no-native"])
            .is_empty()
    );
}

#[test]
fn convert_reads_native_blocks_unless_it_shows_the_packet() {
    let sandbox = with_camera_file();
    for (flags, is_read) in [
        (&["--to", "turtle"][..], true),
        (&["--to", "oai_dc"], true),
        (&["--to", "turtle", "--no-native"], false),
        (&["--to", "turtle", "--view", "exact"], false),
        (&["--to", "xmp"], false),
        (&["--to", "xmp", "--native"], true),
    ] {
        let output = sandbox.ok(&[&["convert", "p/a.jpg"], flags].concat());
        assert_eq!(output.contains("Harbour Trust"), is_read, "{flags:?}");
    }
    sandbox.ok(&[
        "convert", "p/a.jpg", "--native", "--to", "xmp", "-o", "a.xmp",
    ]);
    sandbox.ok(&["validate", "a.xmp"]);
}

#[test]
fn a_store_remembers_the_setting_for_all_its_paths() {
    let sandbox = with_camera_file();
    sandbox.file("q/b.jpg", Camera::default().jpeg(""));
    sandbox.ok(&["index", "p", "--no-native"]);
    sandbox.ok(&["index", "q"]);
    assert!(sandbox.rows(&[MODEL]).is_empty());
    sandbox.ok(&["index", "q", "--native"]);
    assert_eq!(sandbox.rows(&[MODEL]).len(), 2);
    sandbox.run(&["index"]).exits(0).says("2 unchanged");
}

#[test]
fn xmp_that_cannot_be_parsed_does_not_cost_the_native_values() {
    let sandbox = Sandbox::new();
    let deep = "<dc:x rdf:parseType='Resource'>".repeat(20) + &"</dc:x>".repeat(20);
    sandbox.file("p/a.jpg", Camera::default().jpeg(&xmp(&deep)));
    sandbox
        .run(&["index", "p", "--max-depth", "5"])
        .exits(1)
        .says("a.jpg");
    assert_eq!(sandbox.rows(&[MODEL]), ["Lumen L7"]);
}

/// The conflicts of a file with these other files beside it.
fn conflicts(file: &[u8], sidecars: &[(&str, String)]) -> Vec<String> {
    let sandbox = Sandbox::new();
    sandbox.file("p/a.jpg", file);
    for (name, content) in sidecars {
        sandbox.file(format!("p/{name}"), content);
    }
    let query = "SELECT ?w { ?a xg:warning ?w FILTER(STRSTARTS(?w, 'conflict')) }";
    sandbox.rows(&[query, "--files", "p"])
}

#[test]
fn a_sidecar_that_hides_a_later_save_is_a_conflict() {
    let saved = |stars: u8, year: u16| {
        xmp(&format!(
            "<xmp:Rating>{stars}</xmp:Rating><xmp:CreatorTool>v{year}</xmp:CreatorTool>\
             <xmp:MetadataDate>{year}-03-01T10:00:00Z</xmp:MetadataDate>"
        ))
    };
    let under = |weaker| {
        conflicts(
            &jpeg(""),
            &[("a.xmp", weaker), ("a.jpg.xmp", saved(1, 2019))],
        )
    };
    let told = under(saved(5, 2024));
    assert!(
        told.len() == 1 && told[0].contains("xmp:Rating"),
        "{told:?}"
    );
    assert!(under(saved(1, 2024)).is_empty());
    assert!(under(saved(5, 2018)).is_empty());
}

#[test]
fn native_and_xmp_that_disagree_are_a_conflict_until_a_sidecar_settles_it() {
    let file = |items: &[&str]| Camera::default().jpeg(&keywords(items));
    let told = conflicts(&file(&["dune"]), &[]);
    assert!(
        told.len() == 1 && told[0].contains("dc:subject"),
        "{told:?}"
    );
    assert!(conflicts(&file(&["tide", "quay"]), &[]).is_empty());
    assert!(conflicts(&file(&["dune"]), &[("a.xmp", keywords(&["reed"]))]).is_empty());
}
