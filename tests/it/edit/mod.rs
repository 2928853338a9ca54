//! `update`, `diff`, `revert` and `write`.

mod embed;
mod kills;
mod laws;
mod moves;
mod native;
mod operations;
mod review;
mod safety;
mod sidecars;
mod twins;
mod undo;
mod update;

use std::collections::BTreeMap;
use std::fs;

use xmpgraph_xmp::Packet;

use crate::camera::Camera;
use crate::support::{Run, Sandbox, array, jpeg, parse, xmp};

const RENAME: &str = "DELETE { ?a dc:subject 'NYC' } INSERT { ?a dc:subject 'New York' } \
                      WHERE { ?a dc:subject 'NYC' }";
const KEYWORDS: &str = "SELECT ?a ?k { ?a dc:subject ?k } ORDER BY ?a ?k";

/// A packet with the keywords `NYC` and `night`, and these other properties.
fn city(more: &str) -> String {
    xmp(&(array("dc:subject", "Bag", &["NYC", "night"]) + more))
}

/// An indexed folder `p` with these files.
fn indexed(files: &[(&str, &[u8])], flags: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, content) in files {
        sandbox.file(format!("p/{name}"), content);
    }
    sandbox.ok(&[&["index", "p"], flags].concat());
    sandbox
}

/// An indexed folder with one photo, `p/a.jpg`.
fn photo(packet: &str, flags: &[&str]) -> Sandbox {
    indexed(&[("a.jpg", &jpeg(packet))], flags)
}

impl Sandbox {
    /// Runs an update in which `<p/a.jpg>` is the IRI of that file.
    fn update(&self, text: &str) -> Run {
        let folder = format!("<file://{}/", self.path("p").display());
        self.run(&["update", &text.replace("<p/", &folder)])
    }

    /// The text of `diff`, with this folder taken out of paths.
    fn diff(&self) -> String {
        let here = format!("{}/", self.path("p").display());
        self.ok(&["diff"]).replace(&here, "")
    }

    /// The rows of a query, which must be the same in the store and in the files read afresh.
    #[track_caller]
    fn on_disk(&self, query: &str) -> Vec<String> {
        let rows = self.rows(&[query, "--files", "p"]);
        assert_eq!(self.rows(&[query]), rows);
        rows
    }

    /// The main packet of one file, without its sidecars.
    fn packet(&self, name: &str) -> Packet {
        let found = xmpgraph_files::Reader::new().read_path(&self.path(name));
        parse(str::from_utf8(&found.unwrap().packets[0]).unwrap())
    }

    /// The names and bytes of the files in `p`.
    fn contents(&self) -> BTreeMap<String, Vec<u8>> {
        let items = fs::read_dir(self.path("p")).unwrap().map(Result::unwrap);
        let file = |it: fs::DirEntry| {
            (
                it.file_name().into_string().unwrap(),
                fs::read(it.path()).unwrap(),
            )
        };
        items.map(file).collect()
    }

    fn names(&self) -> Vec<String> {
        self.contents().into_keys().collect()
    }
}

/// The texts of a property's items. There are none if the packet lacks it.
fn texts(packet: &Packet, path: &str) -> Vec<String> {
    let items = packet
        .get(path)
        .unwrap()
        .into_iter()
        .flat_map(|it| it.items());
    items.map(|it| it.text().unwrap().to_owned()).collect()
}
