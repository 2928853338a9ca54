//! Each saved query, on the samples.

use crate::support::Sandbox;

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/data/samples");

/// Each query's name and parameters, and its rows as the samples' metadata dictates them.
const CASES: &[(&str, &[&str], &[&str])] = &[
    (
        "best-rated",
        &[],
        &[
            "coast/saltmarsh.jpg,5",
            "coast/harbour.jpg,4",
            "hills/ridge.tif,4",
        ],
    ),
    ("best-rated", &["min=5"], &["coast/saltmarsh.jpg,5"]),
    (
        "by-creator",
        &["creator=Tidewater Survey"],
        &[
            "coast/harbour.jpg,2020-05-03T06:15:00",
            "coast/saltmarsh.jpg,2021-09-14T19:42:10",
            "coast/saltmarsh-square.jpg,2021-09-20T00:00:00",
            "coast/saltmarsh-stamp.png,2022-01-01T00:00:00",
        ],
    ),
    (
        "by-date",
        &["from=2020-05", "to=2020"],
        &[
            "coast/harbour.jpg,2020-05-03T06:15:00",
            "hills/field-notes.xmp,2020-12-31T23:30:00",
        ],
    ),
    (
        "by-date",
        &["from=2022"],
        &["coast/saltmarsh-stamp.png,2022-01-01T00:00:00"],
    ),
    (
        "by-keyword",
        &["keyword=fog"],
        &[
            "coast/harbour.jpg,Harbour mouth",
            "hills/ridge-copy.jpg,Ridge after rain",
            "hills/ridge.tif,Ridge after rain",
        ],
    ),
    (
        "cameras",
        &[],
        &[
            "Examplex,Field 2,35mm f/2,2",
            "Examplex,Flatbed 9,,2",
            "Lumen,Lumen 7,Lumen 35mm f/2,1",
        ],
    ),
    (
        "derived-from",
        &[],
        &[
            "coast/saltmarsh-square.jpg,coast/saltmarsh.jpg",
            "coast/saltmarsh-stamp.png,coast/saltmarsh-square.jpg",
        ],
    ),
    (
        "duplicates",
        &[],
        &[
            "xmp.did:ridge,hills/ridge-copy.jpg",
            "xmp.did:ridge,hills/ridge.tif",
        ],
    ),
    (
        "keyword-counts",
        &[],
        &["fog,3", "marsh,3", "ridge,3", "dusk,2", "harbour,1"],
    ),
    (
        "lineage",
        &[concat!(
            "file=",
            env!("CARGO_MANIFEST_DIR"),
            "/data/samples/coast/saltmarsh-stamp.png"
        )],
        &[
            "source,coast/saltmarsh-square.jpg",
            "source,coast/saltmarsh.jpg",
        ],
    ),
    (
        "lineage",
        &[concat!(
            "file=",
            env!("CARGO_MANIFEST_DIR"),
            "/data/samples/coast/saltmarsh-square.jpg"
        )],
        &[
            "source,coast/saltmarsh.jpg",
            "derivative,coast/saltmarsh-stamp.png",
        ],
    ),
    (
        "missing-keywords",
        &[],
        &["coast/lighthouse.jpg", "hills/untitled.jpg"],
    ),
    (
        "missing-rights",
        &[],
        &[
            "coast/harbour.jpg",
            "coast/lighthouse.jpg",
            "coast/saltmarsh-stamp.png",
            "hills/untitled.jpg",
        ],
    ),
    ("search", &["text=SALZ"], &["coast/saltmarsh.jpg"]),
    (
        "within-box",
        &["south=57", "west=10", "north=58", "east=11"],
        &["coast/lighthouse.jpg,57.7355,10.6302"],
    ),
    (
        "within-box",
        &["south=54.2", "west=8", "north=55", "east=9"],
        &["coast/saltmarsh.jpg,54.36,8.605"],
    ),
    (
        "within-box",
        &["south=0", "west=170", "north=90", "east=8.7"],
        &["coast/saltmarsh.jpg,54.36,8.605"],
    ),
];

#[test]
fn each_saved_query_finds_what_the_samples_hold() {
    for (name, parameters, wanted) in CASES {
        let mut arguments = vec!["--files", SAMPLES, "--saved", name];
        arguments.extend(
            parameters
                .iter()
                .flat_map(|parameter| ["--param", parameter]),
        );
        let local = |cell: &str| cell.rsplit("/data/samples/").next().unwrap().to_owned();
        let rows = Sandbox::new().rows(&arguments);
        let rows: Vec<_> = rows
            .iter()
            .map(|row| row.split(',').map(local).collect::<Vec<_>>().join(","))
            .collect();
        assert_eq!(rows, *wanted, "{name} {parameters:?}");
    }
}

#[test]
fn media_types_and_warnings_are_counted_and_listed() {
    let sandbox = Sandbox::new();
    let photo = crate::support::jpeg(&crate::support::xmp(
        "<xmpRights:Marked>true</xmpRights:Marked>",
    ));
    sandbox
        .file("in/a.jpg", &photo)
        .file("in/b.jpg", b"\xFF\xD8\xFF\xD9");
    let types = sandbox.rows(&["--files", "in", "--saved", "media-types"]);
    assert_eq!(types, [format!("image/jpeg,2,{}", photo.len() + 4)]);
    let warnings = sandbox.rows(&["--files", "in", "--saved", "warnings"]);
    assert!(
        matches!(&warnings[..], [row] if row.starts_with("in/a.jpg,\"other-spelling: ")),
        "{warnings:?}"
    );
}

#[test]
fn conflicts_are_listed_with_their_property() {
    let saved = |rating, year| {
        crate::support::xmp(&format!(
            "<xmp:Rating>{rating}</xmp:Rating><xmp:MetadataDate>{year}-01-01T00:00:00Z</xmp:MetadataDate>"
        ))
    };
    let sandbox = Sandbox::new();
    sandbox
        .file("in/a.jpg", crate::support::jpeg(&saved(5, 2024)))
        .file("in/a.xmp", saved(1, 2019));
    let rows = sandbox.rows(&["--files", "in", "--saved", "conflicts"]);
    assert!(
        matches!(&rows[..], [row] if row.starts_with("in/a.jpg,xmp:Rating,")),
        "{rows:?}"
    );
}

#[test]
fn the_list_names_exactly_the_queries_that_are_tested() {
    let list = Sandbox::new().ok(&["queries"]);
    let listed: Vec<_> = list
        .lines()
        .filter_map(|line| line.split(' ').next().filter(|it| !it.is_empty()))
        .collect();
    let mut tested: Vec<_> = CASES
        .iter()
        .map(|case| case.0)
        .chain(["conflicts", "media-types", "warnings"])
        .collect();
    tested.sort_unstable();
    tested.dedup();
    assert_eq!(listed, tested);
}
