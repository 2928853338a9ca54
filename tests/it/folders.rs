//! Collections as other programs leave them: facts in many homes, odd sidecars and system folders.

use crate::support::{Sandbox, array, jpeg, keywords, utf16, xmp};

const ASSETS: &str = "SELECT ?a { ?a a xg:Asset } ORDER BY ?a";
const SIDECARS: &str = "SELECT ?a ?s { ?a xg:sidecar ?s } ORDER BY ?a";

fn saved(sandbox: &Sandbox, name: &str, parameter: &str) -> Vec<String> {
    let arguments = ["--files", "p", "--saved", name, "--param", parameter];
    let rows = sandbox.rows(&arguments[..if parameter.is_empty() { 4 } else { 6 }]);
    rows.iter()
        .map(|it| it.trim_end_matches(',').to_owned())
        .collect()
}

#[test]
fn thumbnail_and_recycle_folders_are_skipped_unless_named_or_included() {
    let sandbox = Sandbox::new();
    let folders = [
        "",
        "@eaDir/a.jpg/",
        "x/$Recycle.Bin/",
        "Cat Previews.lrdata/0/",
        "CaptureOne/Cache/",
        "Cache/",
        "my#recycle/",
    ];
    for folder in folders {
        sandbox.file(format!("p/{folder}a.jpg"), jpeg(""));
    }
    assert_eq!(
        sandbox.rows(&[ASSETS, "--files", "p"]),
        ["p/Cache/a.jpg", "p/a.jpg", "p/my%23recycle/a.jpg"]
    );
    assert_eq!(sandbox.rows(&[ASSETS, "--files", "p/@eaDir"]).len(), 1);
    #[cfg(feature = "rocksdb")]
    for (glob, count) in [("*.jpg", 3), ("@eaDir", 1), ("**/*.lrdata/**", 1)] {
        sandbox.ok(&["index", "p", "--include", glob]);
        assert_eq!(sandbox.rows(&[ASSETS]).len(), count, "{glob}");
    }
}

#[test]
fn a_sidecar_goes_only_to_the_file_that_it_names() {
    let sandbox = Sandbox::new();
    let for_raw = xmp("<photoshop:SidecarForExtension>NEF</photoshop:SidecarForExtension>");
    let of = |name| xmp(&format!("<xmpMM:DerivedFrom>{name}</xmpMM:DerivedFrom>"));
    for name in ["a", "b", "c", "d", "e"] {
        sandbox.file(format!("p/{name}.jpg"), jpeg(""));
    }
    sandbox
        .file("p/a.xmp", &for_raw)
        .file("p/b.xmp", utf16(&for_raw))
        .file("p/c.xmp", for_raw.replace("NEF", " jpeg "))
        .file("p/d_02.jpg.xmp", of("d.jpg"))
        .file("p/d_03.jpg.xmp", of("d.jpg"))
        .file("p/e_01.jpg.xmp", of("e_01.jpg"));
    assert_eq!(
        sandbox.rows(&[SIDECARS, "--files", "p"]),
        ["p/c.jpg,p/c.xmp", "p/d.jpg,p/d_02.jpg.xmp"]
    );
}

#[test]
fn the_date_is_that_of_the_strongest_layer_that_has_one() {
    let sandbox = Sandbox::new();
    let original = |text| {
        xmp(&format!(
            "<exif:DateTimeOriginal>{text}</exif:DateTimeOriginal>"
        ))
    };
    for name in ["blank", "print", "zeros"] {
        sandbox.file(
            format!("p/{name}.jpg"),
            jpeg(&original("2019-02-03T04:05:06")),
        );
    }
    sandbox
        .file("p/blank.xmp", original(""))
        .file("p/zeros.xmp", original("0000:00:00 00:00:00"))
        .file(
            "p/print.xmp",
            xmp("<photoshop:DateCreated>1931</photoshop:DateCreated>"),
        );
    assert_eq!(
        saved(&sandbox, "by-date", ""),
        [
            "p/print.jpg,1931-01-01T00:00:00",
            "p/blank.jpg,2019-02-03T04:05:06",
            "p/zeros.jpg,2019-02-03T04:05:06"
        ]
    );
}

#[test]
fn saved_queries_see_every_home_and_both_unicode_forms() {
    let sandbox = Sandbox::new();
    let creator = |name| array("dc:creator", "Seq", &[name]);
    sandbox
        .file(
            "p/a.xmp",
            xmp(&(array("dc:subject", "Bag", &["Mo\u{308}we"]) + &creator("Zo\u{EB}"))),
        )
        .file(
            "p/b.xmp",
            xmp(&(array("digiKam:TagsList", "Seq", &["M\u{F6}we"]) + &creator("Zoe\u{308}"))),
        );
    for (name, parameter) in [
        ("by-keyword", "keyword=M\u{F6}we"),
        ("by-keyword", "keyword=Mo\u{308}we"),
        ("by-creator", "creator=Zo\u{EB}"),
        ("by-creator", "creator=Zoe\u{308}"),
    ] {
        assert_eq!(
            saved(&sandbox, name, parameter),
            ["p/a.xmp", "p/b.xmp"],
            "{parameter}"
        );
    }
    assert_eq!(saved(&sandbox, "keyword-counts", ""), ["M\u{F6}we,2"]);
    assert_eq!(saved(&sandbox, "missing-keywords", ""), [""; 0]);
}

#[test]
fn search_ignores_case_accents_and_unicode_form() {
    let sandbox = Sandbox::new();
    let texts = [
        "Ναύπλιος",
        "Maßstab der Straße",
        "İzmir ILICA",
        "Cafe\u{301} (1+1) [x]",
        "ガラス 한글",
    ];
    for (number, text) in texts.iter().enumerate() {
        sandbox.file(
            format!("p/{number}.xmp"),
            xmp(&array("dc:title", "Alt", &[text])),
        );
    }
    for (text, found) in [
        ("ΝΑΥΠΛΙΟΣ", "0"),
        ("πλιοσ", "0"),
        ("MASSSTAB DER STRAS", "1"),
        ("straẞe", "1"),
        ("izmir ılıca", "2"),
        ("CAFÉ (1+1) [", "3"),
        ("カ\u{3099}ラス 한", "4"),
        ("strase", ""),
        ("c.f", ""),
    ] {
        let wanted: Vec<_> = found.chars().map(|it| format!("p/{it}.xmp")).collect();
        assert_eq!(
            saved(&sandbox, "search", &format!("text={text}")),
            wanted,
            "{text}"
        );
    }
}

#[test]
fn the_about_that_windows_gives_every_picture_is_no_subject() {
    let about = "uuid:faf5bdd5-ba3d-11da-ad31-d33d75182f1b";
    let packet = keywords(&["fog"])
        .replace('\'', "\"")
        .replace("about=\"\"", &format!("about=\"{about}\""));
    let sandbox = Sandbox::new();
    let triples = sandbox
        .file("a.xmp", packet)
        .ok(&["convert", "a.xmp", "--to", "ntriples"]);
    assert!(
        triples.contains(about) && triples.lines().all(|it| it.starts_with("<file:")),
        "{triples}"
    );
}

#[test]
fn a_record_has_single_keywords_the_real_type_and_nothing_empty_or_impossible() {
    let sandbox = Sandbox::new();
    let properties = [
        "<pdf:Keywords>moss, fern</pdf:Keywords><dc:format>image/tiff</dc:format>",
        "<photoshop:DateCreated>1931-00-00</photoshop:DateCreated><dc:source> </dc:source>",
        &array("dc:date", "Seq", &["0-00-00"]),
        &array("dc:creator", "Seq", &["", "Una"]),
    ];
    sandbox.file("a.jpg", jpeg(&xmp(&properties.concat())));
    let run = sandbox
        .run(&["convert", "a.jpg", "--to", "oai_dc"])
        .exits(0);
    let mut elements: Vec<_> = run
        .out
        .lines()
        .filter_map(|it| it.trim().strip_prefix("<dc:")?.split('<').next())
        .collect();
    elements.sort_unstable();
    assert_eq!(
        elements,
        [
            "creator>Una",
            "date>1931",
            "format>image/jpeg",
            "subject>fern",
            "subject>moss",
            "type>StillImage"
        ]
    );
    run.says("dc:date: the impossible date \"0-00-00\" is left out")
        .says("dc:source: an empty value is left out")
        .says("dc:format: \"image/tiff\" is left out");
}

#[test]
fn json_ld_that_loses_a_value_says_so_and_fails_when_strict() {
    let sandbox = Sandbox::new();
    sandbox.file(
        "a.jsonld",
        r#"{"@id": "old quay.jpg", "urn:p": "kept", "title": "Quay"}"#,
    );
    let run = sandbox
        .run(&["convert", "a.jsonld", "--to", "ntriples"])
        .exits(0)
        .says("\"title\"");
    assert!(
        run.out.contains("old%20quay.jpg> <urn:p> \"kept\""),
        "{run:?}"
    );
    sandbox
        .run(&["convert", "a.jsonld", "--to", "ntriples", "--strict"])
        .exits(1)
        .says("\"title\"");
}
