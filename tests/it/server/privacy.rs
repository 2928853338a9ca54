//! `--metadata-only`.

use super::client::{Server, encode, sparql};
use super::collection;

const FLAGS: &[&str] = &["--metadata-only", "--public-url", "https://photos.example"];

#[test]
fn no_answer_has_a_local_path_or_a_file_s_bytes() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &[FLAGS, &["--exact"]].concat());
    let everything = "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }";
    for target in [
        sparql(everything),
        sparql(everything) + "&to=turtle",
        sparql(everything) + "&to=dcxml",
        sparql("SELECT * { GRAPH ?g {} }"),
        sparql("DESCRIBE ?a { ?a a xg:Asset }"),
        format!("/query?query={}", encode(everything)),
        "/asset/weir.png".into(),
        "/asset/weir.png?to=jsonld".into(),
        "/asset/weir.png?to=dcxml".into(),
        "/oai?verb=ListRecords&metadataPrefix=dcxml".into(),
    ] {
        let response = server.get(&target).is(200);
        assert!(!response.head.contains(&server.here));
        let response = response.has("https://photos.example/asset/weir.png");
        response.lacks(&server.here).lacks("file:").lacks("?get=");
    }
    server
        .get("/")
        .has("4 assets")
        .lacks("?get=")
        .lacks(&server.here);
    for filter in ["in=/", "q=gate.xmp", "has=xg:path"] {
        server.get(&format!("/?{filter}")).has("0 assets");
    }
    for part in ["file", "preview", "thumbnail"] {
        server.get(&format!("/asset/weir.png?get={part}")).is(403);
    }
}

#[test]
fn no_query_can_tell_where_the_files_are() {
    let sandbox = collection();
    let server = Server::files(&sandbox, FLAGS);
    let local = format!("file://{}photos/weir.png", server.here);
    for pattern in [
        format!("<{local}> ?p ?o"),
        format!("BIND(IRI('{local}') AS ?s) ?s ?p ?o"),
        format!(
            "?s ?p ?o FILTER(CONTAINS(CONCAT(STR(?s), STR(?o)), '{}'))",
            server.here
        ),
        "?s xg:path|xg:sidecar ?o".into(),
        "?s !dc:title ?o FILTER(STRSTARTS(STR(?o), '/'))".into(),
    ] {
        assert!(server.rows(&format!("SELECT * {{ {pattern} }}")).is_empty());
    }
    server
        .get(&format!("/asset?iri={}", encode(&local)))
        .is(404);
    let record = "/oai?verb=GetRecord&metadataPrefix=oai_dc&identifier=";
    server
        .get(&format!("{record}{}", encode(&local)))
        .has("idDoesNotExist");
}

#[test]
fn assets_are_queried_and_harvested_by_their_urls() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &[FLAGS, &["--oai-page-size", "3"]].concat());
    let weir = "https://photos.example/asset/weir.png";
    let query = format!("SELECT ?stars {{ <{weir}> xmp:Rating ?stars }}");
    assert_eq!(server.rows(&query), ["4"]);
    server.get("/asset/weir.png").has("Derived from this");
    let first = server.get("/oai?verb=ListIdentifiers&metadataPrefix=oai_dc");
    let token = &first.between("completeListSize=\"4\">", "<")[0];
    assert!(token.contains("photos.example"), "{token}");
    let second = server.get(&format!(
        "/oai?verb=ListIdentifiers&resumptionToken={token}"
    ));
    assert_eq!(second.between("<identifier>", "<"), [weir]);
}

#[cfg(feature = "rocksdb")]
#[test]
fn a_loaded_graph_does_not_give_its_file_away() {
    let sandbox = collection();
    sandbox.file(
        "notes.ttl",
        "<photos/weir.png> <urn:a:note> <#n> . <#n> <urn:a:says> 'wet' .",
    );
    sandbox.ok(&["index", "photos"]);
    sandbox.ok(&["load", "notes.ttl"]);
    let server = Server::start(&sandbox, FLAGS);
    let everything = sparql("SELECT * { GRAPH ?g { ?s ?p ?o } }");
    server.get(&everything).has("wet").lacks(&server.here);
    let graph = &server.rows("SELECT ?g { GRAPH ?g {} }")[0];
    let joined = format!(
        "SELECT ?stars ?note {{ ?a xmp:Rating ?stars GRAPH <{graph}> {{ ?a <urn:a:note>/<urn:a:says> ?note }} }}"
    );
    assert_eq!(server.rows(&joined), ["4,wet"]);
}
