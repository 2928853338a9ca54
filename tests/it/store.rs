//! The store on disk: its format, its lock, kills, and looking after it.

use std::process::Stdio;
use std::time::Duration;

use xmpgraph_rdf::Mapper;
use xmpgraph_store::{Access, Catalog, Destination, Format, IndexOptions, Output, Query};
use xmpgraph_xmp::Writer;
use xmpgraph_xmp::schema::Registry;

use crate::support::{Sandbox, keywords, parse};

const COUNT: &str = "SELECT (COUNT(*) AS ?n) { ?a dc:subject ?k }";

fn indexed() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .file("in/a.xmp", keywords(&["reed", "silt"]))
        .ok(&["index", "in"]);
    sandbox
}

fn status(sandbox: &Sandbox) -> serde_json::Value {
    serde_json::from_str(&sandbox.ok(&["status", "--to", "json"])).unwrap()
}

#[test]
fn a_newer_format_is_refused_and_left_alone() {
    let sandbox = indexed();
    assert_eq!(sandbox.read(".xmpgraph/format"), "xmpgraph store 2\n");
    sandbox.file(".xmpgraph/format", "xmpgraph store 99\n");
    sandbox.run(&["index", "in"]).exits(2).says("version 99");
    assert_eq!(sandbox.read(".xmpgraph/format"), "xmpgraph store 99\n");
}

#[test]
fn a_folder_of_other_files_is_not_made_a_store() {
    let sandbox = indexed();
    sandbox
        .run(&["index", "in", "--store", "in"])
        .exits(2)
        .says("other files");
    sandbox
        .run(&["query", "ASK {}", "--store", "absent"])
        .exits(2)
        .says("no store");
    assert!(
        !sandbox.path("absent").exists() && sandbox.path("in").read_dir().unwrap().count() == 1
    );
}

#[test]
fn readers_share_a_store_and_a_writer_has_it_alone() {
    let sandbox = indexed();
    let holder = format!("held by process {}", std::process::id());
    let reader = Catalog::open(&sandbox.path(".xmpgraph"), Access::Read, &()).unwrap();
    assert_eq!(sandbox.rows(&[COUNT, "--wait", "0"]), ["2"]);
    sandbox
        .run(&["index", "--wait", "0"])
        .exits(2)
        .says(&holder);
    drop(reader);
    let writer = Catalog::open(&sandbox.path(".xmpgraph"), Access::Write, &()).unwrap();
    sandbox
        .run(&["query", COUNT, "--wait", "0"])
        .exits(2)
        .says(&holder);
    let waiting = sandbox
        .command(&["query", "ASK { ?a dc:subject 'reed' }"])
        .stdout(Stdio::piped())
        .spawn();
    drop(writer);
    assert_eq!(
        waiting.unwrap().wait_with_output().unwrap().stdout,
        b"true\n"
    );
}

#[test]
fn a_kill_at_any_moment_leaves_only_whole_assets() {
    const FILES: usize = 60;
    const WHOLE: &str = "SELECT ?n (COUNT(*) AS ?assets) { \
        SELECT ?a (COUNT(?k) AS ?n) { ?a a xg:Asset OPTIONAL { ?a dc:subject ?k } } GROUP BY ?a } GROUP BY ?n";
    let sandbox = Sandbox::new();
    for round in 0..12 {
        // Every third round starts a new store, with enough triples for the bulk loader.
        if round % 3 == 0 {
            let _ = std::fs::remove_dir_all(sandbox.path(".xmpgraph"));
        }
        let words: Vec<_> = (0..400).map(|n| format!("word {}", n + round)).collect();
        let packet = keywords(&words.iter().map(String::as_str).collect::<Vec<_>>());
        for n in 0..FILES {
            sandbox.file(format!("in/{n}.xmp"), &packet);
        }
        let mut child = sandbox.command(&["index", "in", "-q"]).spawn().unwrap();
        std::thread::sleep(Duration::from_millis(round * 53 % 230));
        child.kill().unwrap();
        child.wait().unwrap();
        if sandbox.path(".xmpgraph/format").exists() {
            assert!(
                sandbox
                    .rows(&[WHOLE])
                    .iter()
                    .all(|row| row.starts_with("400,")),
                "round {round}"
            );
        }
        sandbox.ok(&["index", "in"]);
        assert_eq!(
            sandbox.rows(&[WHOLE]),
            [format!("400,{FILES}")],
            "round {round}"
        );
    }
}

#[test]
fn a_change_among_batches_of_new_assets_is_taken_in_on_disk_and_in_memory() {
    let words: Vec<_> = (0..55_000).map(|n| n.to_string()).collect();
    let many = keywords(&words.iter().map(String::as_str).collect::<Vec<_>>());
    for on_disk in [true, false] {
        let sandbox = Sandbox::new();
        let catalog = match on_disk {
            true => Catalog::open(&sandbox.path("store"), Access::Create, &()).unwrap(),
            false => Catalog::in_memory().unwrap(),
        };
        let index = || {
            catalog
                .index(&[sandbox.path("in")], &IndexOptions::default(), &())
                .unwrap()
        };
        sandbox.file("in/c.xmp", keywords(&["reed"]));
        index();
        sandbox.file("in/c.xmp", keywords(&["silt", "weir"]));
        for name in ["a", "b", "d", "e"] {
            sandbox.file(format!("in/{name}.xmp"), &many);
        }
        index();
        let (output, mut csv) = (Output::from("csv".parse::<Format>().unwrap()), Vec::new());
        catalog
            .query(
                &Query::new(COUNT),
                &output,
                Destination::Stream(&mut csv),
                &(),
            )
            .unwrap();
        assert_eq!(csv, b"n\r\n220002\r\n");
    }
}

#[test]
fn compact_frees_old_values_and_keeps_loaded_graphs() {
    let sandbox = indexed();
    sandbox
        .file("terms.nt", "<urn:example:a> <urn:example:b> _:c .")
        .ok(&["load", "terms.nt"]);
    let noise = |n: u64| {
        format!(
            "{:032x}",
            u128::from(n + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835)
        )
    };
    let noise: Vec<_> = (0..30_000).map(noise).collect();
    sandbox
        .file(
            "in/b.xmp",
            keywords(&noise.iter().map(String::as_str).collect::<Vec<_>>()),
        )
        .ok(&["index"]);
    sandbox.file("in/b.xmp", keywords(&["weir"])).ok(&["index"]);
    let before = status(&sandbox);
    sandbox.ok(&["compact"]);
    let after = status(&sandbox);
    assert!(
        after["size"].as_u64().unwrap() * 2 < before["size"].as_u64().unwrap(),
        "{before} {after}"
    );
    assert_eq!(
        (&after["assets"], &after["triples"], &after["graphs"]),
        (&2.into(), &before["triples"], &before["graphs"])
    );
}

#[test]
fn a_backup_is_a_store_of_its_own() {
    let sandbox = indexed();
    sandbox.ok(&["backup", "copy"]);
    sandbox.run(&["backup", "copy"]).exits(2).says("not empty");
    std::fs::remove_dir_all(sandbox.path(".xmpgraph")).unwrap();
    assert_eq!(sandbox.rows(&[COUNT, "--store", "copy"]), ["2"]);
    sandbox
        .run(&["index", "--store", "copy"])
        .exits(0)
        .says("1 unchanged");
}

#[test]
fn a_lost_graph_is_made_again_from_the_ledger() {
    let sandbox = indexed();
    std::fs::remove_dir_all(sandbox.path(".xmpgraph/graph-1")).unwrap();
    assert_eq!(sandbox.rows(&[COUNT]), ["2"]);
}

#[test]
fn any_tree_comes_back_whole_from_its_named_graph_and_from_its_packet() {
    let sandbox = Sandbox::new();
    let catalog = Catalog::open(&sandbox.path("store"), Access::Create, &()).unwrap();
    let mut options = IndexOptions::default();
    options.exact = Some(true);
    let answer = |text: &str, format: &str| {
        let (output, mut bytes) = (Output::from(format.parse::<Format>().unwrap()), Vec::new());
        catalog
            .query(
                &Query::new(text),
                &output,
                Destination::Stream(&mut bytes),
                &(),
            )
            .unwrap();
        bytes
    };
    xmpgraph_testkit::check(64, xmpgraph_testkit::packets(), |packet| {
        sandbox.file("in/a.xmp", Writer::packet().write(&packet).unwrap());
        catalog.index(&[sandbox.path("in")], &options, &()).unwrap();
        let lines = answer(
            "CONSTRUCT { ?s ?p ?o } { GRAPH ?a { ?s ?p ?o } }",
            "ntriples",
        );
        let triples = xmpgraph_rdf::read(&lines, xmpgraph_rdf::Format::NTriples, None)
            .unwrap()
            .triples();
        let subject = Catalog::graph_name(&sandbox.path("in/a.xmp"));
        let back = Mapper::new(Registry::standard()).to_packet(&triples, subject.as_ref(), None);
        assert_eq!(back.unwrap(), packet);
        assert_eq!(
            parse(str::from_utf8(&answer("SELECT ?a { ?a a xg:Asset }", "xmp")).unwrap()),
            packet
        );
    });
}
