//! `show`, `find`, `edit` and sheets.

mod edit;
mod find;
mod round_trip;
mod sheets;
mod show;

use crate::support::{Sandbox, array, jpeg, xmp};

fn title(default: &str) -> String {
    format!(
        r#"<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{default}</rdf:li></rdf:Alt></dc:title>"#
    )
}

/// A store of three assets, two of which have the same file name.
fn collection() -> Sandbox {
    let quay = [
        title("North quay"),
        array("dc:subject", "Bag", &["Café", "rope"]),
        array("lr:hierarchicalSubject", "Bag", &["Places|Kiel|Café"]),
        array("dc:creator", "Seq", &["Valk, Ines", "Oda Brun"]),
        array("Iptc4xmpExt:PersonInImage", "Bag", &["Jörn Aal"]),
        "<xmp:Rating>4</xmp:Rating><photoshop:City>Kiel</photoshop:City>".into(),
        "<exif:DateTimeOriginal>2020-04-03T07:15:20</exif:DateTimeOriginal>".into(),
        "<exif:GPSLatitude>54,19.2N</exif:GPSLatitude><exif:GPSLongitude>10,7.8E</exif:GPSLongitude>".into(),
    ];
    let weir = title("007")
        + "<xmp:Rating>2</xmp:Rating><photoshop:DateCreated>1931-05</photoshop:DateCreated>";
    let sandbox = Sandbox::new();
    sandbox
        .file("p/quay.jpg", jpeg(&xmp(&quay.concat())))
        .file("p/old/weir.xmp", xmp(&weir))
        .file(
            "p/new/weir.xmp",
            xmp(&array("dc:subject", "Bag", &["rope"])),
        );
    sandbox.ok(&["index", "p"]);
    sandbox
}

impl Sandbox {
    /// The lines that a command prints, with this folder taken out of paths.
    #[track_caller]
    fn printed(&self, arguments: &[&str]) -> Vec<String> {
        let out = self
            .ok(arguments)
            .replace(&self.path("").display().to_string(), "");
        out.lines().map(str::to_owned).collect()
    }

    /// The cells that the assets under a path have in some columns, as CSV.
    #[track_caller]
    fn cells(&self, path: &str, columns: &str) -> String {
        let rows = self.printed(&["find", "--in", path, "--columns", columns, "--to", "csv"]);
        let cells = rows[1..].iter().map(|row| row.split_once(',').unwrap().1);
        Vec::from_iter(cells).join("\n")
    }
}
