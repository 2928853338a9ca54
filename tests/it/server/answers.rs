//! The server's answers are the store's.

use super::client::{Server, encode, sparql};
use super::collection;
use crate::support::{Sandbox, xmp};

#[test]
fn csv_is_unchanged_for_a_client_and_guarded_for_a_spreadsheet() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &[]);
    let query = "SELECT ?x { VALUES ?x { '+44 20' '=1;2' 'a,b' } }";
    assert_eq!(server.rows(query), ["+44 20", "=1;2", "\"a,b\""]);
    let page = server.get(&format!("/query?query={}", encode(query)));
    let link = page.between("<a class=\"button\" href=\"", "\"").remove(0);
    server
        .get(&link.replace("&amp;", "&"))
        .has("\r\n'+44 20\r\n\"'=1;2\"\r\n");
}

#[cfg(feature = "rocksdb")]
#[test]
fn a_warning_comes_with_an_answer_of_any_length_and_with_an_update() {
    let sandbox = collection();
    sandbox.ok(&["index", "photos"]);
    let server = Server::start(&sandbox, &["--allow-update"]);
    let long = server.get(&sparql(
        "SELECT * { ?a ?b ?c . ?d ?e ?f OPTIONAL { ?a xmp:rating ?r } }",
    ));
    assert!(long.bytes.len() > 1 << 17 && long.header("xmpgraph-warning").ends_with("xmp:Rating?"));
    let update = "DELETE { ?a xmp:Rating ?r } INSERT { ?a xmp:Rating ?s } WHERE { ?a xmp:Rating ?r BIND(?r + '1' AS ?s) }";
    let headers = [
        "Content-Type: application/sparql-update",
        &format!("Authorization: Bearer {}", super::client::TOKEN),
    ];
    server
        .request("POST /sparql", &headers, update)
        .is(200)
        .has("?s had no value for 2 assets");
}

#[test]
fn the_mask_changes_no_answer_about_numbers_and_dates() {
    let sandbox = Sandbox::new();
    let values = "<xmp:CreateDate>2020-05-01T10:00:00.50+00:00</xmp:CreateDate>
        <xmp:Rating>4</xmp:Rating><exif:FNumber>28/10</exif:FNumber>";
    sandbox.file("photos/a.xmp", xmp(values));
    let servers = [&[][..], &["--metadata-only"]].map(|flags| Server::files(&sandbox, flags));
    for pattern in [
        "?a xmp:CreateDate '2020-05-01T10:00:00.500+00:00'^^xsd:dateTime",
        "?a xmp:Rating 04, '+4'^^xsd:int",
        "VALUES ?f { 2.80 } ?a exif:FNumber ?f",
        "?a exif:FNumber ?f FILTER(sameTerm(?f, 02.80))",
        "?a exif:FNumber|xmp:Label 2.800",
    ] {
        let query = format!("SELECT (COUNT(*) AS ?n) {{ {pattern} }}");
        assert_eq!(
            servers.each_ref().map(|it| it.rows(&query)),
            [["1"], ["1"]],
            "{pattern}"
        );
    }
}

#[cfg(feature = "rocksdb")]
#[test]
fn a_local_query_beside_a_masked_server_sees_the_paths() {
    let sandbox = collection();
    sandbox.ok(&["index", "photos"]);
    let paths = "SELECT ?a ?p { ?a xg:path ?p ; xmp:Rating 4 }";
    let answers = || ["csv", "paths", "turtle"].map(|to| sandbox.ok(&["query", paths, "--to", to]));
    let direct = answers();
    let server = Server::start(&sandbox, &["--metadata-only", "--watch"]);
    assert_eq!(answers(), direct);
    sandbox
        .run(&["query", "ASK { ?a dc:titel ?t }"])
        .says("dc:title?");
    for headers in [
        &[][..],
        &["Authorization: Bearer "],
        &["Authorization: Bearer a-wrong-key"],
    ] {
        server
            .get_with(&sparql(paths), headers)
            .is(200)
            .lacks(&server.here);
    }
}
