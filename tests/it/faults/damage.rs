//! Files of a store that are lost, cut short, altered or out of date.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::copy_folder;
use crate::support::{Sandbox, keywords};

const ALL: &str = "SELECT ?o { { ?a dc:subject ?o } UNION { GRAPH <urn:example:terms> { ?s ?p ?o } } } ORDER BY ?o";
const WHOLE: [&str; 4] = ["marsh", "pending", "reed", "weir"];

/// A store with a pending edit, and a loaded graph that an update has changed.
fn store() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.file("in/a.xmp", keywords(&["reed"]));
    sandbox.file("terms.ttl", "[] <urn:example:p> 'marsh', 04 .");
    sandbox.ok(&["index", "in"]);
    sandbox.ok(&["load", "terms.ttl", "--graph", "urn:example:terms"]);
    sandbox.ok(&[
        "update",
        "INSERT { ?a dc:subject 'pending' } WHERE { ?a a xg:Asset } ;
         WITH <urn:example:terms> DELETE { ?s ?p 4 } INSERT { ?s ?p 'weir' } WHERE { ?s ?p 4 }",
    ]);
    sandbox
}

/// The largest of the graph's files whose names have this text.
fn graph_file(sandbox: &Sandbox, text: &str) -> PathBuf {
    let items = sandbox.path(".xmpgraph/graph-1").read_dir().unwrap();
    let items = items.flatten();
    let items = items.filter(|it| it.file_name().to_string_lossy().contains(text));
    let largest = items.max_by_key(|it| it.metadata().unwrap().len());
    largest.unwrap().path()
}

type Damage = fn(&Path);

fn cut_in_half(path: &Path) {
    let file = File::options().write(true).open(path).unwrap();
    file.set_len(file.metadata().unwrap().len() / 2).unwrap();
}

fn remove(path: &Path) {
    fs::remove_file(path).unwrap();
}

#[test]
fn a_damaged_graph_is_rebuilt_with_its_edits_and_loaded_graphs() {
    let sandbox = store();
    copy_folder(&sandbox, ".xmpgraph", "whole");
    let damages: [(&str, Damage, bool); 7] = [
        ("CURRENT", remove, true),
        ("MANIFEST", cut_in_half, true),
        ("cursor", remove, true),
        (".sst", remove, true),
        // A process that was killed leaves no seal, so that RocksDB itself must find these.
        ("CURRENT", remove, false),
        ("MANIFEST", remove, false),
        (".sst", cut_in_half, false),
    ];
    for (file, damage, is_sealed) in damages {
        copy_folder(&sandbox, "whole", ".xmpgraph");
        damage(&graph_file(&sandbox, file));
        if !is_sealed {
            remove(&graph_file(&sandbox, "seal"));
        }
        sandbox.run(&["status"]).exits(0).says("rebuilt");
        assert_eq!(sandbox.rows(&[ALL]), WHOLE, "{file}");
    }
}

#[test]
fn damage_that_a_query_finds_is_reported_and_then_repaired() {
    let sandbox = store();
    for item in sandbox.path(".xmpgraph/graph-1").read_dir().unwrap() {
        let path = item.unwrap().path();
        if path.extension().is_some_and(|it| it == "sst") {
            let mut bytes = fs::read(&path).unwrap();
            bytes[8] ^= 0xFF;
            fs::write(path, bytes).unwrap();
        }
    }
    let failed = sandbox.run(&["query", ALL]).exits(2);
    failed.says("graph-1 is damaged").says("again");
    assert_eq!(sandbox.rows(&[ALL]), WHOLE);
}

#[test]
fn a_lost_or_damaged_ledger_is_named_and_nothing_else_is_touched() {
    let sandbox = store();
    let ledger = sandbox.path(".xmpgraph/ledger.redb");
    let whole = fs::read(&ledger).unwrap();
    let damages: [Damage; 4] = [
        cut_in_half,
        |path| fs::write(path, "").unwrap(),
        |path| fs::write(path, [7; 9000]).unwrap(),
        remove,
    ];
    for damage in damages {
        damage(&ledger);
        for command in [&["query", ALL][..], &["index", "in"]] {
            let failed = sandbox.run(command).exits(2);
            failed.says("ledger.redb is ").says("backup");
        }
    }
    fs::write(&ledger, whole).unwrap();
    assert_eq!(sandbox.run(&["status"]).exits(0).err, "");
    assert_eq!(sandbox.rows(&[ALL]), WHOLE);
}

#[test]
fn the_graph_follows_whichever_of_the_two_is_restored_from_a_backup() {
    let sandbox = store();
    sandbox.ok(&["backup", "old"]);
    sandbox.ok(&["revert", "in"]);
    sandbox.ok(&["update", "DROP GRAPH <urn:example:terms>"]);
    copy_folder(&sandbox, "old/graph-1", ".xmpgraph/graph-1");
    assert_eq!(sandbox.rows(&[ALL]), ["reed"]);
    let (old, ledger) = ("old/ledger.redb", ".xmpgraph/ledger.redb");
    fs::copy(sandbox.path(old), sandbox.path(ledger)).unwrap();
    assert_eq!(sandbox.rows(&[ALL]), WHOLE);
}

#[test]
fn a_lost_format_file_is_written_again() {
    let sandbox = store();
    remove(&sandbox.path(".xmpgraph/format"));
    assert_eq!(sandbox.rows(&[ALL]), WHOLE);
}

#[test]
fn a_backup_that_was_killed_is_no_store_and_can_be_run_again() {
    let sandbox = store();
    for left in ["backup.unfinished", "graph-1/CURRENT", "ledger.new"] {
        sandbox.file(format!("copy/{left}"), "");
    }
    let status = sandbox.run(&["status", "--store", "copy"]);
    status.exits(2).says("no store");
    sandbox.ok(&["backup", "copy"]);
    assert_eq!(sandbox.rows(&[ALL, "--store", "copy"]), WHOLE);
}
