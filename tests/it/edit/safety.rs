//! When a write must leave a file alone.

use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Command, Output};

use super::*;
use crate::support::keywords;

#[track_caller]
fn assert_pending(sandbox: &Sandbox) {
    assert!(sandbox.diff().contains("-> [\"New York\", \"night\"]"));
}

#[track_caller]
fn assert_fails(output: Output, problem: &str) {
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && said.contains(problem),
        "{output:?}"
    );
}

#[test]
fn a_change_on_disk_to_another_property_is_merged() {
    let sandbox = photo(&city("<xmp:Label>Red</xmp:Label>"), &[]);
    sandbox.update(RENAME).exits(0);
    sandbox.file("p/a.jpg", jpeg(&city("<xmp:Rating>2</xmp:Rating>")));
    sandbox.file("p/a.xmp", xmp("<xmp:Nickname>pier</xmp:Nickname>"));
    sandbox.ok(&["write", "--embed"]);
    let query = "SELECT ?r ?n ?l { ?a dc:subject 'New York' ; xmp:Rating ?r ; xmp:Nickname ?n OPTIONAL { ?a xmp:Label ?l } }";
    assert_eq!(sandbox.on_disk(query), ["2,pier,"]);
}

#[test]
fn a_change_on_disk_to_the_same_property_is_a_conflict() {
    let file = jpeg(&city(""));
    let sandbox = indexed(&[("a.jpg", &file), ("b.jpg", &file)], &[]);
    sandbox.update(RENAME).exits(0);
    let theirs = jpeg(&keywords(&["NYC", "dawn"]));
    sandbox.file("p/a.jpg", &theirs);
    for command in [&["write"][..], &["write", "--embed", "--force"]] {
        sandbox
            .run(command)
            .exits(1)
            .says("a.jpg: conflict: dc:subject")
            .says("1 still pending");
        assert_eq!(sandbox.names(), ["a.jpg", "b.jpg", "b.jpg.xmp"]);
        assert_eq!(sandbox.contents()["a.jpg"], theirs);
    }
    assert_pending(&sandbox);
    assert!(
        sandbox
            .diff()
            .contains("(conflict: now [\"NYC\", \"dawn\"] on disk)")
    );
    sandbox.ok(&["revert"]);
    sandbox.update(RENAME).exits(0);
    sandbox.ok(&["write"]);
    assert_eq!(
        sandbox.on_disk(KEYWORDS)[..2],
        ["p/a.jpg,New York", "p/a.jpg,dawn"]
    );
}

#[test]
fn an_edit_that_is_on_disk_already_rewrites_nothing() {
    let sandbox = photo(&city(""), &[]);
    sandbox.update(RENAME).exits(0);
    let before = sandbox
        .file("p/a.jpg", jpeg(&keywords(&["New York", "night"])))
        .contents();
    sandbox
        .run(&["write", "--embed"])
        .exits(0)
        .says("1 needed no change");
    assert_eq!(sandbox.contents(), before);
    assert_eq!(sandbox.diff(), "");
}

#[test]
fn a_file_that_is_gone_keeps_its_edit() {
    let sandbox = photo(&city(""), &[]);
    sandbox.update(RENAME).exits(0);
    fs::remove_file(sandbox.path("p/a.jpg")).unwrap();
    sandbox.run(&["write"]).exits(1).says("the file is gone");
    assert!(sandbox.names().is_empty());
    assert_pending(&sandbox);
}

#[test]
fn a_packet_that_was_not_read_whole_is_overwritten_only_by_force() {
    let lossy = city("<xmp:Label>Red</xmp:Label><xmp:Label>Blue</xmp:Label>");
    for (name, bytes) in [
        ("a.jpg", jpeg(&lossy)),
        ("a.xmp", lossy.clone().into_bytes()),
    ] {
        let sandbox = indexed(&[(name, &bytes)], &[]);
        sandbox.update(RENAME).exits(0);
        sandbox
            .run(&["write", "--embed"])
            .exits(1)
            .says("could not be read whole")
            .says("--force");
        assert_eq!(sandbox.contents()[name], bytes);
        assert_pending(&sandbox);
        sandbox.ok(&["write", "--embed", "--force"]);
        assert_eq!(
            texts(&sandbox.packet(&format!("p/{name}")), "xmp:Label"),
            ["Red"]
        );
        sandbox.ok(&["write", "--undo"]);
        assert_eq!(sandbox.contents()[name], bytes);
    }
}

#[test]
fn a_sidecar_that_is_not_xmp_is_left_alone() {
    let sandbox = photo(&city(""), &[]);
    sandbox.update(RENAME).exits(0);
    let before = sandbox
        .file("p/a.jpg.xmp", "the only copy of some notes")
        .contents();
    sandbox.run(&["write"]).exits(1).says("a.jpg.xmp");
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn xmp_that_the_index_would_refuse_is_not_written() {
    let sandbox = photo(&city(""), &["--max-packet-size", "1000"]);
    sandbox.update(RENAME).exits(0);
    let before = sandbox.contents();
    sandbox
        .run(&["write", "--embed"])
        .exits(1)
        .says("could not be indexed");
    assert_eq!(sandbox.contents(), before);
}

/// A limit on the size of a file fails a write part-way, as a full disk does.
#[test]
fn a_full_disk_leaves_the_file_and_the_edit() {
    let mut large = jpeg(&city(""));
    large.splice(
        large.len() - 2..,
        std::iter::repeat_n(7, 40 << 20).chain(*b"\xFF\xD9"),
    );
    let sandbox = indexed(&[("a.jpg", &large)], &[]);
    sandbox.update(RENAME).exits(0);
    let mut limited = Command::new("sh");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 32768; exec \"$0\" write --embed --store .xmpgraph",
    ]);
    limited
        .arg(env!("CARGO_BIN_EXE_xmpgraph"))
        .current_dir(sandbox.path(""));
    assert_fails(
        limited.output().unwrap(),
        "a.jpg: not written: File too large",
    );
    assert!(sandbox.contents() == [("a.jpg".to_owned(), large)].into());
    assert_pending(&sandbox);
    sandbox.ok(&["write", "--embed"]);
}

#[test]
fn a_read_only_folder_leaves_the_edit() {
    const NOBODY: u32 = 65534;
    let sandbox = photo(&city(""), &[]);
    sandbox.update(RENAME).exits(0);
    let set_mode = |mode| fs::set_permissions(sandbox.path("p"), fs::Permissions::from_mode(mode));
    set_mode(0o555).unwrap();
    let mut command = sandbox.command(&["write"]);
    // Permissions do not bind root, so the command then runs as a user who owns the sandbox.
    if sandbox.path("p").metadata().unwrap().uid() == 0 {
        // That user may not be able to read the command, or a prebuilt RocksDB, where they are.
        let libraries = "ldd \"$0\" | grep -o \"$HOME/[^ ]*\"";
        let script = format!("cp \"$0\" $({libraries}) . && chown -R {NOBODY} .");
        let mut setup = Command::new("sh");
        setup.args(["-c", &script, env!("CARGO_BIN_EXE_xmpgraph")]);
        assert!(
            setup
                .current_dir(sandbox.path(""))
                .status()
                .unwrap()
                .success()
        );
        command = Command::new(sandbox.path("xmpgraph"));
        command
            .args(["write", "--store", ".xmpgraph"])
            .current_dir(sandbox.path(""));
        command.env("LD_LIBRARY_PATH", sandbox.path(""));
        command.uid(NOBODY).gid(NOBODY);
    }
    let output = command.output().unwrap();
    set_mode(0o755).unwrap();
    assert_fails(output, "check that the folder is writable");
    assert_pending(&sandbox);
    sandbox.ok(&["write"]);
}

#[test]
fn a_read_only_sidecar_leaves_the_edit() {
    let sandbox = indexed(&[("a.xmp", city("").as_bytes())], &[]);
    sandbox.update(RENAME).exits(0);
    fs::set_permissions(sandbox.path("p/a.xmp"), fs::Permissions::from_mode(0o444)).unwrap();
    for command in [&["write", "--dry-run"][..], &["write"]] {
        sandbox
            .run(command)
            .exits(1)
            .says("a.xmp: the file is read-only");
    }
    assert_pending(&sandbox);
}
