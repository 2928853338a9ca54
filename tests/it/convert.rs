//! `convert`

use crate::support::{Sandbox, array, jpeg, keywords, parse, utf16, xmp};

fn reeds() -> String {
    xmp(&format!(
        "{}<xmp:Rating>+04</xmp:Rating><exif:FNumber>28/10</exif:FNumber>",
        array("dc:creator", "Seq", &["Zeta Studio", "Alpha Press"])
    ))
}

#[test]
fn the_exact_view_comes_back_whole_through_every_rdf_format() {
    let sandbox = Sandbox::new();
    sandbox.file("a.jpg", jpeg(&reeds()));
    for format in xmpgraph_rdf::Format::ALL {
        let rdf = sandbox.ok(&["convert", "a.jpg", "--view", "exact", "--to", format.name()]);
        let back = sandbox.pipe(
            &["convert", "-", "--from", format.name(), "--to", "xmp"],
            rdf,
        );
        assert_eq!(parse(&back.exits(0).out), parse(&reeds()), "{format:?}");
    }
}

#[test]
fn a_format_is_told_from_content() {
    let sandbox = Sandbox::new();
    sandbox.file("a.xmp", keywords(&["reed"]));
    for format in [
        "turtle",
        "ntriples",
        "rdfxml",
        "jsonld",
        "dcxml",
        "dcdsxml",
        "xmp-canonical",
    ] {
        let text = sandbox.ok(&["convert", "a.xmp", "--to", format]);
        sandbox.file("nameless", &text);
        for run in [
            sandbox.run(&["convert", "nameless", "--to", "xmp"]),
            sandbox.pipe(&["convert", "-", "--to", "xmp"], &text),
        ] {
            assert_eq!(
                parse(&run.exits(0).out).properties,
                parse(&keywords(&["reed"])).properties,
                "{format}"
            );
        }
    }
}

#[test]
fn rdf_is_read_in_the_encoding_that_it_marks() {
    let (sandbox, packet) = (Sandbox::new(), keywords(&["Düne"]));
    sandbox.file("a.xmp", &packet);
    let write = |format| sandbox.ok(&["convert", "a.xmp", "--to", format]);
    let declared = |name| {
        format!(
            "<?xml version='1.0' encoding='{name}'?>{}",
            write("rdfxml").split_once("?>").unwrap().1
        )
    };
    let latin = declared("ISO-8859-1")
        .chars()
        .map(|c| u8::try_from(c).unwrap())
        .collect();
    for bytes in [
        utf16(&write("turtle")),
        utf16(&write("jsonld")),
        utf16(&declared("UTF-16")),
        latin,
    ] {
        let back = sandbox
            .file("nameless", bytes)
            .ok(&["convert", "nameless", "--to", "xmp"]);
        assert_eq!(parse(&back), parse(&packet));
    }
}

#[test]
fn typed_turtle_gets_the_registrys_forms() {
    let turtle = r#"@prefix dc: <http://purl.org/dc/elements/1.1/> .
        <> dc:creator "Alpha Press" ; <http://ns.adobe.com/xap/1.0/rights/Marked> true ."#;
    let packet = Sandbox::new()
        .pipe(&["convert", "-", "--to", "xmp"], turtle)
        .exits(0)
        .out;
    let creator = array("dc:creator", "Seq", &["Alpha Press"]);
    assert_eq!(
        parse(&packet),
        parse(&xmp(&format!(
            "{creator}<xmpRights:Marked>True</xmpRights:Marked>"
        )))
    );
}

#[test]
fn an_unknown_namespace_keeps_its_prefix_through_turtle() {
    let sandbox = Sandbox::new();
    sandbox.file(
        "a.xmp",
        xmp("<depot:shelf xmlns:depot='https://example.org/d/'>4</depot:shelf>"),
    );
    let turtle = sandbox.ok(&["convert", "a.xmp", "--to", "turtle"]);
    let packet = sandbox.pipe(&["convert", "-", "--to", "xmp"], turtle).out;
    assert!(packet.contains("<depot:shelf>4<"), "{packet}");
}

#[test]
fn a_sidecar_wins_property_by_property_unless_it_is_left_out() {
    let sandbox = Sandbox::new();
    sandbox
        .file("a.jpg", jpeg(&reeds()))
        .file("A.XMP", xmp("<xmp:Rating>1</xmp:Rating>"));
    let both = sandbox.ok(&["convert", "a.jpg", "--to", "xmp"]);
    assert_eq!(parse(&both), parse(&reeds().replace("+04", "1")));
    assert_eq!(
        parse(&sandbox.ok(&["convert", "a.jpg", "--no-sidecars", "--to", "xmp"])),
        parse(&reeds())
    );
}

#[test]
fn a_file_with_no_xmp_gives_an_empty_packet_and_a_warning() {
    let sandbox = Sandbox::new();
    let run = sandbox
        .file("a.jpg", jpeg(""))
        .run(&["convert", "a.jpg", "--to", "xmp"]);
    assert!(
        parse(&run.exits(0).says("a.jpg: no XMP").out)
            .properties
            .is_empty()
    );
}

#[test]
fn a_bad_file_is_named_and_the_rest_are_converted() {
    let sandbox = Sandbox::new();
    sandbox
        .file("in/a.xmp", "no XML at all")
        .file("in/b.xmp", keywords(&["reed"]));
    let run = sandbox
        .run(&["convert", "in", "--to", "ntriples"])
        .exits(1)
        .says("a.xmp:");
    assert!(run.out.contains("\"reed\""));
    sandbox
        .run(&["convert", "absent", "--to", "ntriples"])
        .exits(2)
        .says("absent: No such file");
}

#[test]
fn strict_refuses_what_lenient_reading_mends() {
    let sandbox = Sandbox::new();
    sandbox.file("a.xmp", xmp("<xmp:Label>salt & reed</xmp:Label>"));
    let run = sandbox
        .run(&["convert", "a.xmp", "--to", "turtle"])
        .exits(0)
        .says("warning: ");
    assert!(run.out.contains("\"salt & reed\"") && run.out.contains("xg:warning"));
    sandbox
        .run(&["convert", "a.xmp", "--strict", "--to", "turtle"])
        .exits(1)
        .says("a.xmp:3:17: ");
}

#[test]
fn a_limit_is_named_and_can_be_raised() {
    let sandbox = Sandbox::new();
    sandbox.file("a.xmp", keywords(&["reed"; 100]));
    sandbox
        .run(&["convert", "a.xmp", "--to", "xmp", "--max-packet-size", "1K"])
        .exits(1)
        .says("limit of 1024");
    sandbox.ok(&["convert", "a.xmp", "--to", "xmp", "--max-packet-size", "1M"]);
}

#[test]
fn several_packets_need_a_folder_which_mirrors_the_input() {
    let sandbox = Sandbox::new();
    sandbox
        .file("in/a.jpg", jpeg(&keywords(&["reed"])))
        .file("in/sub/a.xmp", keywords(&["silt"]));
    assert_eq!(
        sandbox
            .run(&["convert", "in", "--to", "xmp"])
            .exits(2)
            .says("-o DIR")
            .out,
        ""
    );
    sandbox.ok(&["convert", "in", "--to", "xmp", "-o", "out"]);
    assert_eq!(
        parse(&sandbox.read("out/a.jpg.xmp")),
        parse(&keywords(&["reed"]))
    );
    assert_eq!(
        parse(&sandbox.read("out/sub/a.xmp")),
        parse(&keywords(&["silt"]))
    );
}

#[test]
fn results_never_replace_media_or_a_sidecar() {
    let sandbox = Sandbox::new();
    let (photo, sidecar) = (
        jpeg(&keywords(&["reed"])),
        xmp("<xmp:Rating>1</xmp:Rating>"),
    );
    sandbox
        .file("in/a.jpg", &photo)
        .file("in/a.jpg.xmp", &sidecar);
    sandbox
        .run(&["convert", "in/a.jpg", "--to", "xmp", "-o", "in/a.jpg"])
        .exits(2)
        .says("not overwritten");
    sandbox
        .run(&["convert", "in", "--to", "xmp", "-o", "in"])
        .exits(1)
        .says("not overwritten");
    assert_eq!(std::fs::read(sandbox.path("in/a.jpg")).unwrap(), photo);
    assert_eq!(sandbox.read("in/a.jpg.xmp"), sidecar);
}

#[test]
fn copies_that_share_an_about_stay_separate_resources() {
    let sandbox = Sandbox::new();
    let packet = keywords(&["reed"]).replace("about=\"\"", "about=\"urn:example:one\"");
    sandbox.file("in/a.xmp", &packet).file("in/b.xmp", &packet);
    let lines = sandbox.ok(&["convert", "in", "--to", "ntriples"]);
    let subjects: Vec<_> = lines
        .lines()
        .filter(|it| it.contains("subject> \"reed"))
        .filter_map(|it| it.split(' ').next())
        .collect();
    assert_eq!(
        subjects,
        [
            "<urn:example:one>".to_owned(),
            format!("<file://{}>", sandbox.path("in/b.xmp").display())
        ]
    );
}

#[test]
fn conform_lists_what_it_mends_and_what_it_leaves() {
    let sandbox = Sandbox::new();
    sandbox.file(
        "a.xmp",
        xmp("<dc:creator>Alpha Press</dc:creator><xmp:Rating>7</xmp:Rating>"),
    );
    assert_eq!(
        parse(&sandbox.ok(&["convert", "a.xmp", "--to", "xmp"])),
        parse(&sandbox.read("a.xmp"))
    );
    let run = sandbox.run(&["convert", "a.xmp", "--conform", "--to", "xmp"]);
    let mended =
        xmp(&(array("dc:creator", "Seq", &["Alpha Press"]) + "<xmp:Rating>7</xmp:Rating>"));
    assert_eq!(
        parse(
            &run.exits(0)
                .says("mended dc:creator")
                .says("left xmp:Rating")
                .out
        ),
        parse(&mended)
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    let many: Vec<_> = (0..5000).map(|n| n.to_string()).collect();
    sandbox.file(
        "a.xmp",
        keywords(&many.iter().map(String::as_str).collect::<Vec<_>>()),
    );
    let mut command = sandbox.command(&["convert", "a.xmp", "--to", "ntriples"]);
    let piped = std::process::Stdio::piped;
    let mut child = command.stdout(piped()).stderr(piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
