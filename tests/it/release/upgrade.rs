//! Upgrading a store of format 1, when that is killed or cannot be done.

use std::fs;
use std::process::Stdio;
use std::time::Instant;

use super::store::ReleasedStore;

const OLD: &str = "xmpgraph store 1\n";

#[test]
fn the_first_command_upgrades_the_store_and_says_so_once() {
    let store = ReleasedStore::unpack();
    let status = || store.sandbox.run(&["status"]).exits(0);
    status().says("from format 1 to 2");
    assert_eq!(status().err, "");
    assert_eq!(store.sandbox.read(".xmpgraph/format"), "xmpgraph store 2\n");
}

#[test]
fn a_kill_at_any_moment_leaves_a_store_that_opens_whole() {
    const KILLS: u32 = 6;
    let store = ReleasedStore::unpack();
    let start = Instant::now();
    store.sandbox.ok(&["status"]);
    let length = start.elapsed();
    drop(store);
    for kill in 1..=KILLS {
        let store = ReleasedStore::unpack();
        let mut status = store.sandbox.command(&["status", "-q"]);
        let mut child = status.stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(length * kill / (KILLS + 1));
        child.kill().unwrap();
        child.wait().unwrap();
        store.assert_whole();
    }
}

#[test]
fn a_kill_between_the_two_last_steps_has_it_run_again() {
    let store = ReleasedStore::unpack();
    store.sandbox.file(".xmpgraph/format", "xmpgraph store 2\n");
    store.sandbox.file(".xmpgraph/ledger.new", "half a ledger");
    store.assert_whole();
}

#[test]
fn a_store_that_cannot_be_upgraded_is_read_through_a_copy() {
    let store = ReleasedStore::unpack();
    let sandbox = &store.sandbox;
    // Permissions do not bind root, but a folder in the new ledger's place does.
    fs::create_dir(sandbox.path(".xmpgraph/ledger.new")).unwrap();
    let refused = sandbox.run(&["index"]).exits(2);
    refused.says("cannot be upgraded").says("xmpgraph backup");
    sandbox.run(&["status"]).exits(0).says("temporary copy");
    store.assert_whole();
    sandbox.ok(&["backup", "copy"]);
    assert_eq!(sandbox.read(".xmpgraph/format"), OLD);
    fs::remove_dir_all(sandbox.path(".xmpgraph")).unwrap();
    fs::rename(sandbox.path("copy"), sandbox.path(".xmpgraph")).unwrap();
    store.assert_whole();
}

#[test]
fn a_loaded_graph_that_cannot_be_carried_over_is_named() {
    let store = ReleasedStore::unpack();
    let (sandbox, name) = (&store.sandbox, "urn:example:thesaurus");
    let items = sandbox.path(".xmpgraph").read_dir().unwrap().flatten();
    let graph = items
        .map(|it| it.path())
        .find(|it| it.join("CURRENT").exists());
    let graph = graph.unwrap();
    fs::remove_file(graph.join("CURRENT")).unwrap();
    sandbox.run(&["status"]).exits(2).says(name);
    assert_eq!(sandbox.read(".xmpgraph/format"), OLD);
    fs::remove_dir_all(graph).unwrap();
    sandbox.run(&["status"]).says(name).says("load it again");
    assert_eq!(
        sandbox.rows(&["SELECT (COUNT(*) AS ?n) { ?a a xg:Asset }"]),
        ["7"]
    );
}
