//! An edit belongs to a picture, and not to a path.

use std::process::Command;

use super::*;

const CHOSEN: &str = "SELECT ?a { ?a xmp:Label 'Chosen' } ORDER BY ?a";
const ASSETS: &str = "SELECT ?a { ?a a xg:Asset } ORDER BY ?a";

/// A JPEG with no metadata, whose image data holds this text.
fn picture(content: &str) -> Vec<u8> {
    [b"\xFF\xD8\xFF\xDA\x00\x02", content.as_bytes(), b"\xFF\xD9"].concat()
}

/// Two pictures, of which `a.jpg` has a pending edit.
fn edited() -> Sandbox {
    let sandbox = indexed(
        &[("a.jpg", &picture("heron")), ("b.jpg", &picture("stork"))],
        &[],
    );
    sandbox
        .update("INSERT DATA { <p/a.jpg> xmp:Label 'Chosen' }")
        .exits(0);
    sandbox
}

impl Sandbox {
    fn rename(&self, from: &str, to: &str) -> &Self {
        fs::rename(self.path(from), self.path(to)).unwrap();
        self
    }

    fn copy_to(&self, from: &str, to: &std::path::Path) {
        let mut copy = Command::new("cp");
        assert!(
            copy.arg("-R")
                .arg(self.path(from))
                .arg(to)
                .status()
                .unwrap()
                .success()
        );
    }
}

#[test]
fn another_picture_under_the_name_is_a_conflict() {
    for indexes in [false, true] {
        let sandbox = edited();
        sandbox.file("p/a.jpg", picture("egret!"));
        if indexes {
            sandbox
                .run(&["index"])
                .exits(0)
                .says("another picture has taken this name");
        }
        sandbox
            .run(&["write"])
            .exits(1)
            .says("conflict: another picture");
        assert_eq!(sandbox.names(), ["a.jpg", "b.jpg"]);
    }
}

#[test]
fn an_edit_follows_a_renamed_file() {
    let sandbox = edited();
    let run = sandbox
        .rename("p/a.jpg", "p/heron.jpg")
        .run(&["index"])
        .exits(0);
    assert!(!run.says("1 pending edit followed").err.contains("warning"));
    sandbox.ok(&["write"]);
    assert_eq!(sandbox.on_disk(CHOSEN), ["p/heron.jpg"]);
    assert_eq!(sandbox.on_disk(ASSETS), ["p/b.jpg", "p/heron.jpg"]);
}

#[test]
fn edits_follow_files_that_swap_their_names() {
    let sandbox = edited();
    sandbox
        .update("INSERT DATA { <p/b.jpg> xmp:Rating 2 }")
        .exits(0);
    sandbox
        .rename("p/a.jpg", "c")
        .rename("p/b.jpg", "p/a.jpg")
        .rename("c", "p/b.jpg");
    sandbox.ok(&["index"]);
    sandbox.ok(&["write"]);
    assert_eq!(sandbox.on_disk(CHOSEN), ["p/b.jpg"]);
    assert_eq!(
        sandbox.on_disk("SELECT ?a { ?a xmp:Rating 2 }"),
        ["p/a.jpg"]
    );
}

#[test]
fn an_edit_stays_where_two_files_could_be_its_picture() {
    let sandbox = edited();
    sandbox
        .file("p/x.jpg", picture("heron"))
        .file("p/y.jpg", picture("heron"));
    // Within one tick of the clock, a copy would have the time of the original too.
    for name in ["p/x.jpg", "p/y.jpg"] {
        let file = fs::File::open(sandbox.path(name)).unwrap();
        file.set_modified(std::time::UNIX_EPOCH).unwrap();
    }
    fs::remove_file(sandbox.path("p/a.jpg")).unwrap();
    sandbox
        .run(&["index"])
        .exits(0)
        .says("is not certain")
        .says("revert");
    assert_eq!(sandbox.rows(&[CHOSEN]), ["p/a.jpg"]);
}

#[test]
fn a_renamed_folder_keeps_its_edits_settings_and_undo() {
    let sandbox = edited();
    sandbox.ok(&["write"]);
    sandbox.ok(&["index", "p", "--exclude", "b.*"]);
    sandbox
        .update("INSERT DATA { <p/a.jpg> xmp:Rating 2 }")
        .exits(0);
    sandbox.rename("p", "q").ok(&["index", "q"]);
    assert_eq!(sandbox.rows(&[ASSETS]), ["q/a.jpg"]);
    assert_eq!(
        sandbox.rows(&["SELECT ?a { ?a xmp:Rating 2 }"]),
        ["q/a.jpg"]
    );
    sandbox.ok(&["write", "--undo"]);
    assert!(!sandbox.path("q/a.jpg.xmp").exists());
}

#[test]
fn a_store_that_was_copied_with_its_files_works_on_the_copies() {
    let (original, copy) = (edited(), Sandbox::new());
    for name in ["p", ".xmpgraph"] {
        original.copy_to(name, &copy.path(name));
    }
    assert_eq!(copy.rows(&[ASSETS]), ["p/a.jpg", "p/b.jpg"]);
    copy.ok(&["write"]);
    assert_eq!(copy.on_disk(CHOSEN), ["p/a.jpg"]);
    assert_eq!(original.names(), ["a.jpg", "b.jpg"]);
}

#[test]
fn a_store_that_was_moved_alone_keeps_its_files() {
    let (original, elsewhere) = (edited(), Sandbox::new());
    original.copy_to(".xmpgraph", &elsewhere.path(".xmpgraph"));
    elsewhere.ok(&["write"]);
    assert_eq!(original.names(), ["a.jpg", "a.jpg.xmp", "b.jpg"]);
}
