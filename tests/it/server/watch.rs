//! `--watch` and `--rescan`, and other processes beside the server.

use std::fs;

use super::client::{Server, eventually};
use crate::support::{Sandbox, jpeg, keywords};

const KEYWORDS: &str = "SELECT ?a ?word { ?a dc:subject ?word } ORDER BY ?a";

#[track_caller]
fn settles(server: &Server, expected: &[&str]) {
    eventually(|| server.rows(KEYWORDS) == expected);
}

#[test]
fn the_index_follows_files_folders_and_sidecars() {
    let sandbox = Sandbox::new();
    sandbox.file("photos/a.jpg", jpeg(&keywords(&["inside"])));
    let server = Server::files(&sandbox, &["--watch", "--exclude", "drafts"]);
    let tag = server.get("/asset/a.jpg").header("etag").to_owned();
    server.get("/").has(">inside<");

    sandbox.file("photos/a.xmp", keywords(&["beside"]));
    settles(&server, &["photos/a.jpg,beside"]);
    eventually(|| server.get("/").text.contains(">beside<"));
    assert_ne!(server.get("/asset/a.jpg").header("etag"), tag);
    sandbox.file("photos/a.xmp", keywords(&["changed"]));
    settles(&server, &["photos/a.jpg,changed"]);
    fs::remove_file(sandbox.path("photos/a.xmp")).unwrap();
    settles(&server, &["photos/a.jpg,inside"]);

    sandbox.file("photos/new/deep/b.xmp", keywords(&["reed"]));
    sandbox.file("photos/drafts/deep/c.xmp", keywords(&["excluded"]));
    settles(
        &server,
        &["photos/a.jpg,inside", "photos/new/deep/b.xmp,reed"],
    );
    sandbox
        .file("photos/drafts/deep/d.xmp", keywords(&["excluded"]))
        .file("photos/.hidden/e.xmp", keywords(&["hidden"]))
        .file("photos/new/deep/b.xmp", keywords(&["rush"]));
    settles(
        &server,
        &["photos/a.jpg,inside", "photos/new/deep/b.xmp,rush"],
    );
    fs::rename(sandbox.path("photos/new"), sandbox.path("photos/moved")).unwrap();
    settles(
        &server,
        &["photos/a.jpg,inside", "photos/moved/deep/b.xmp,rush"],
    );
    sandbox.file("photos/moved/deep/b.xmp", keywords(&["sedge"]));
    settles(
        &server,
        &["photos/a.jpg,inside", "photos/moved/deep/b.xmp,sedge"],
    );
    fs::remove_dir_all(sandbox.path("photos/moved")).unwrap();
    settles(&server, &["photos/a.jpg,inside"]);
    sandbox.file("photos/.f.jpg", jpeg(&keywords(&["dotted"])));
    settles(&server, &["photos/.f.jpg,dotted", "photos/a.jpg,inside"]);
}

#[test]
fn a_lone_file_is_watched_through_a_replacement() {
    let sandbox = Sandbox::new();
    sandbox.file("a.xmp", keywords(&["old"]));
    let server = Server::start(&sandbox, &["--watch", "--files", "a.xmp"]);
    for word in ["new", "newer"] {
        sandbox.file("b.xmp", keywords(&[word]));
        fs::rename(sandbox.path("b.xmp"), sandbox.path("a.xmp")).unwrap();
        settles(&server, &[&format!("a.xmp,{word}")]);
    }
}

#[test]
fn a_rescan_needs_no_events() {
    let sandbox = Sandbox::new();
    sandbox.file("photos/a.xmp", keywords(&["old"]));
    let server = Server::files(&sandbox, &["--rescan", "0.1"]);
    for word in ["new", "newer"] {
        sandbox.file("photos/a.xmp", keywords(&[word]));
        settles(&server, &[&format!("photos/a.xmp,{word}")]);
    }
}

#[cfg(feature = "rocksdb")]
#[test]
fn the_command_line_queries_a_store_that_a_server_holds() {
    let sandbox = Sandbox::new();
    sandbox.file("photos/a.xmp", keywords(&["old"]));
    sandbox.ok(&["index", "photos"]);
    let reader = Server::start(&sandbox, &[]);
    assert_eq!(sandbox.rows(&[KEYWORDS]), ["photos/a.xmp,old"]);
    sandbox.run(&["index"]).exits(2).says(&reader.host);
    assert_eq!(reader.terminate(), Some(0));

    sandbox.file("photos/a.xmp", keywords(&["unwatched"]));
    let writer = Server::start(&sandbox, &["--watch"]);
    settles(&writer, &["photos/a.xmp,unwatched"]);
    assert_eq!(sandbox.rows(&[KEYWORDS]), ["photos/a.xmp,unwatched"]);
    assert_eq!(writer.terminate(), Some(0));
    sandbox.run(&["index"]).exits(0).says("1 unchanged");
}

#[test]
fn a_folder_is_followed_whatever_becomes_of_the_links_to_it() {
    use std::os::unix::fs::symlink;
    let sandbox = Sandbox::new();
    sandbox
        .file("photos/year/a.xmp", keywords(&["one"]))
        .file("disk/b.xmp", keywords(&["two"]));
    for name in ["photos/all", "photos/zed"] {
        symlink("year", sandbox.path(name)).unwrap();
    }
    let server = Server::files(&sandbox, &["--watch"]);
    symlink("../disk", sandbox.path("photos/far")).unwrap();
    settles(&server, &["photos/far/b.xmp,two", "photos/year/a.xmp,one"]);
    sandbox.file("disk/b.xmp", keywords(&["three"]));
    settles(
        &server,
        &["photos/far/b.xmp,three", "photos/year/a.xmp,one"],
    );
    for name in ["photos/all", "photos/zed", "photos/far"] {
        fs::remove_file(sandbox.path(name)).unwrap();
    }
    settles(&server, &["photos/year/a.xmp,one"]);
    sandbox.file("photos/year/a.xmp", keywords(&["four"]));
    settles(&server, &["photos/year/a.xmp,four"]);
}

#[test]
fn a_replaced_root_or_parent_is_followed() {
    let sandbox = Sandbox::new();
    sandbox.file("top/photos/deep/a.xmp", keywords(&["first"]));
    let server = Server::start(&sandbox, &["--watch", "--files", "top/photos"]);
    for (round, folder) in ["top/photos", "top", "top/photos/deep"]
        .into_iter()
        .enumerate()
    {
        fs::rename(sandbox.path(folder), sandbox.path(format!("old{round}"))).unwrap();
        for word in ["replaced", "changed"] {
            sandbox.file("top/photos/deep/a.xmp", keywords(&[word]));
            settles(&server, &[&format!("top/photos/deep/a.xmp,{word}")]);
        }
    }
}

#[test]
fn a_folder_that_cannot_be_read_stops_nothing() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::new();
    sandbox.file("photos/locked/a.xmp", keywords(&["late"]));
    let chmod = |mode| {
        fs::set_permissions(
            sandbox.path("photos/locked"),
            fs::Permissions::from_mode(mode),
        )
        .unwrap()
    };
    chmod(0o000);
    let server = Server::files(&sandbox, &["--watch"]);
    sandbox.file("photos/b.xmp", keywords(&["beside"]));
    eventually(|| {
        server
            .rows(KEYWORDS)
            .contains(&"photos/b.xmp,beside".to_owned())
    });
    chmod(0o755);
    settles(
        &server,
        &["photos/b.xmp,beside", "photos/locked/a.xmp,late"],
    );
}
