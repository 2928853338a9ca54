//! A store that the release of format 1 made opens whole. `tests/release/make-store` says what is in it.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::Sandbox;

/// Where the store was made. It knows its files by their paths in here.
const HOME: &str = "/tmp/xmpgraph-format-1";

/// A copy of the store in a sandbox, with a copy of its files back where they were indexed.
///
/// Those paths are the same for every test and checkout, so tests take turns, by a lock on a file.
pub(crate) struct ReleasedStore {
    pub sandbox: Sandbox,
    _lock: File,
}

impl ReleasedStore {
    pub(crate) fn unpack() -> Self {
        // Another user's lock file can be opened only for reading, which is enough to lock it.
        let path = format!("{HOME}.lock");
        let lock = File::create_new(&path).or_else(|_| File::open(&path));
        let lock = lock.unwrap();
        lock.lock().unwrap();
        let _ = fs::remove_dir_all(HOME);
        fs::create_dir(HOME).unwrap_or_else(|error| panic!("{HOME} is in the way: {error}"));

        let sandbox = Sandbox::new();
        let archive = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release/format-1.tar.gz");
        for (folder, members) in [(sandbox.path(""), &[][..]), (HOME.into(), &["photos"][..])] {
            let mut tar = Command::new("tar");
            tar.arg("-xzf").arg(&archive).args(members);
            assert!(tar.current_dir(folder).status().unwrap().success());
        }
        fs::rename(sandbox.path("store"), sandbox.path(".xmpgraph")).unwrap();
        assert_eq!(sandbox.read(".xmpgraph/format").trim(), "xmpgraph store 1");
        Self {
            sandbox,
            _lock: lock,
        }
    }

    fn json(&self, command: &str) -> Value {
        serde_json::from_str(&self.sandbox.ok(&[command, "--json"])).unwrap()
    }

    /// Checks the flat view, the exact view, the loaded graph, the pending edit and the settings.
    #[track_caller]
    pub(crate) fn assert_whole(&self) {
        let sandbox = &self.sandbox;
        // Later releases may derive more, so this asks only that nothing is missing.
        let now = sandbox.ok(&["query", "--file", "statements.rq", "--to", "tsv"]);
        let (now, released) = (
            BTreeSet::from_iter(now.lines()),
            sandbox.read("statements.tsv"),
        );
        let missing: Vec<_> = released.lines().filter(|it| !now.contains(it)).collect();
        assert!(missing.is_empty(), "statements are lost: {missing:#?}");

        let thesaurus = "PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
            SELECT ?label { GRAPH <urn:example:thesaurus> { ?fog skos:broader/skos:prefLabel ?label } }";
        assert_eq!(sandbox.rows(&[thesaurus]), ["weather"]);
        let second_keyword = "SELECT ?word {
            GRAPH <https://example.org/hills/ridge.tif> { ?a dc:subject/rdf:_2 ?word } }";
        assert_eq!(sandbox.rows(&[second_keyword]), ["fog"]);

        let released = serde_json::from_str(&sandbox.read("diff.json")).unwrap();
        assert_includes(&self.json("diff"), &released);
        let status = json!({
            "assets": 7, "pending_edits": 1, "exact": true, "graphs": ["urn:example:thesaurus"],
            "paths": [
                { "path": format!("{HOME}/photos/coast"), "base": null },
                { "base": "https://example.org/hills/", "exclude": ["untitled.jpg"] },
            ],
        });
        assert_includes(&self.json("status"), &status);
    }
}

impl Drop for ReleasedStore {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(HOME);
    }
}

/// Compares JSON, where an object may have more keys than are expected.
#[track_caller]
fn assert_includes(actual: &Value, expected: &Value) {
    match (actual, expected) {
        (Value::Object(_), Value::Object(keys)) => {
            for (key, value) in keys {
                let found = actual.get(key);
                assert_includes(found.unwrap_or_else(|| panic!("no {key}: {actual}")), value);
            }
        }
        (Value::Array(items), Value::Array(wanted)) if items.len() == wanted.len() => {
            for (item, wanted) in items.iter().zip(wanted) {
                assert_includes(item, wanted);
            }
        }
        _ => assert_eq!(actual, expected),
    }
}

#[test]
fn it_opens_whole_without_its_files_and_stays_whole_when_rebuilt() {
    let store = ReleasedStore::unpack();
    fs::remove_dir_all(format!("{HOME}/photos")).unwrap();
    fs::remove_dir_all(store.sandbox.path("photos")).unwrap();
    store.assert_whole();
    store.sandbox.ok(&["compact"]);
    store.assert_whole();
}

#[test]
fn it_stays_whole_when_its_files_are_indexed_again() {
    let store = ReleasedStore::unpack();
    store.sandbox.ok(&["index"]);
    store.assert_whole();
}

#[test]
fn its_pending_edit_can_be_written() {
    let store = ReleasedStore::unpack();
    store.sandbox.ok(&["write"]);
    assert_eq!(store.json("diff"), json!([]));
    let query = "SELECT ?stars { ?a xmp:Nickname 'pending' ; xmp:Rating ?stars }";
    let on_disk = store.sandbox.rows(&["--files", HOME, query]);
    assert_eq!(on_disk, ["1"]);
}

#[test]
fn its_last_write_can_be_undone() {
    let store = ReleasedStore::unpack();
    let sandbox = &store.sandbox;
    let written = ["SELECT (COUNT(*) AS ?n) { ?a dc:subject 'written' }"];
    assert_eq!(sandbox.rows(&written), ["2"]);
    sandbox.ok(&["write", "--undo"]);
    assert_eq!(sandbox.rows(&written), ["0"]);
    assert_eq!(store.json("status")["pending_edits"], 1);

    let (now, before) = (Path::new(HOME).join("photos"), sandbox.path("before-write"));
    for name in ["coast/harbour.jpg", "coast/harbour.jpg.xmp"] {
        let bytes = |folder: &Path| fs::read(folder.join(name)).unwrap();
        assert!(bytes(&now) == bytes(&before), "{name} is not as it was");
    }
    // A TIFF gets its packet back, but not always at the same place in the file.
    let packet = |folder: &Path| {
        let file = folder.join("hills/ridge.tif");
        sandbox.ok(&["convert", "--to", "xmp-canonical", file.to_str().unwrap()])
    };
    assert_eq!(packet(&now), packet(&before));
}

#[test]
fn it_follows_the_files_that_were_moved_with_it() {
    let store = ReleasedStore::unpack();
    fs::remove_dir_all(format!("{HOME}/photos")).unwrap();
    store.sandbox.ok(&["write"]);
    let query = "SELECT ?a { ?a xmp:Nickname 'pending' }";
    let on_disk = store.sandbox.rows(&["--files", "photos", query]);
    assert_eq!(on_disk, ["photos/coast/saltmarsh.jpg"]);
}

#[test]
fn it_leaves_native_metadata_out_until_it_is_asked_for() {
    let store = ReleasedStore::unpack();
    let file = crate::camera::Camera::default().jpeg("");
    fs::write(format!("{HOME}/photos/coast/quay.jpg"), file).unwrap();
    let (sandbox, query) = (&store.sandbox, "SELECT ?a { ?a tiff:Model 'Lumen L7' }");
    sandbox.run(&["index"]).exits(0).says("index --native");
    assert!(sandbox.rows(&[query]).is_empty());
    sandbox.ok(&["index", "--native"]);
    assert_eq!(sandbox.rows(&[query]).len(), 1);
}
