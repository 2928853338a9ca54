//! The released routes, with their methods and parameters.

use super::client::{Server, encode};
use super::collection;

const FORM: &str = "Content-Type: application/x-www-form-urlencoded";

/// A target, the media type of its answer, and some text that shows its parameters to have worked.
#[rustfmt::skip]
const ROUTES: &[(&str, &str, &str)] = &[
    ("/", "text/html", "/asset/weir.png"),
    ("/query", "text/html", "<textarea"),
    ("/query?query=SELECT+(6*7+AS+?n){}", "text/html", ">42<"),
    ("/query?saved=by-keyword&$keyword=oak", "text/html", "beam.xmp"),
    ("/asset/weir.png?to=ntriples", "application/n-triples", "subject> \"stone\""),
    ("/asset/weir.png?to=ntriples&view=exact", "application/n-triples", "#_2> \"stone\""),
    ("/asset/weir.png?get=file", "image/png", "PNG"),
    ("/asset/weir.png?get=thumbnail", "image/jpeg", "JFIF"),
    ("/asset/weir.png?get=preview", "image/jpeg", "JFIF"),
    ("/sparql", "text/turtle", "sparql-service-description"),
    ("/sparql?query=ASK{}", "application/sparql-results+json", "true"),
    ("/sparql?query=SELECT+?n{?a+dc:subject+?k;xmp:Rating+?n}&$k=stone&to=csv", "text/csv", "n\r\n4\r\n"),
    ("/sparql?query=ASK{?s+?p+?o}&default-graph-uri=urn:x", "application/sparql-results+json", "false"),
    ("/sparql?query=ASK{?s+?p+?o}&named-graph-uri=urn:x", "application/sparql-results+json", "false"),
    ("/oai?verb=Identify", "text/xml", "<Identify>"),
    ("/oai?verb=ListMetadataFormats", "text/xml", "<ListMetadataFormats>"),
    ("/oai?verb=ListSets", "text/xml", "<ListSets>"),
    ("/oai?verb=ListIdentifiers&metadataPrefix=oai_dc&set=old", "text/xml", "<ListIdentifiers>"),
    ("/oai?verb=ListRecords&metadataPrefix=dcxml&from=2001-01-01&until=2999-01-01", "text/xml", "<ListRecords>"),
    ("/_/style.css", "text/css", "{"),
    ("/_/script.js", "text/javascript", "("),
    ("/_/icon.svg", "image/svg+xml", "<svg"),
    ("/_/dcxml.xsd", "application/xml", "schema"),
];

#[test]
fn every_route_answers() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &[]);
    for (target, media_type, text) in ROUTES {
        let target = target.replace('{', "%7B").replace('}', "%7D");
        let answer = server.get(&target);
        let found = (answer.status, answer.media_type());
        assert_eq!(found, (200, *media_type), "{target}");
        assert!(answer.text.contains(text), "{target}: {}", answer.text);
        for (method, status) in [("HEAD", 200), ("OPTIONS", 204)] {
            let answer = server.request(&format!("{method} {target}"), &[], "");
            assert_eq!(answer.status, status, "{method} {target}");
        }
    }
    let page = server.accept("/asset/weir.png", "text/html").is(200);
    assert_eq!(page.media_type(), "text/html");
    let iri = encode(&format!("file://{}photos/weir.png", server.here));
    let redirect = server.get(&format!("/asset?iri={iri}")).is(303);
    assert!(redirect.header("location").ends_with("/asset/weir.png"));
    let record = format!("/oai?verb=GetRecord&metadataPrefix=oai_dc&identifier={iri}");
    server.get(&record).has("<GetRecord>");
}

#[test]
fn every_parameter_of_the_browse_page_narrows_it() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &[]);
    server.get("/").has("gate.xmp");
    let filters = "q=weir keyword=stone creator=Field+unit rating=4 type=image/png \
                   camera=Heron+2 date=2019";
    for filter in filters.split(' ') {
        let page = server.get(&format!("/?{filter}&page=1")).is(200).text;
        let shown = ["/asset/weir.png", "gate.xmp"].map(|name| page.contains(name));
        assert_eq!(shown, [true, false], "{filter}");
    }
    server.get("/?page=first").is(400);
}

#[test]
fn a_base_gives_the_path_of_its_assets() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &["--base", "https://example.org/id/"]);
    let answer = server.get("/id/weir.png?to=ntriples").is(200);
    answer.has("<https://example.org/id/weir.png>");
}

#[test]
fn every_route_that_takes_a_post_answers() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &[]);
    let query = "Content-Type: application/sparql-query";
    for (line, content_type, body, text) in [
        ("POST /sparql", FORM, "query=ASK{}", "true"),
        ("POST /sparql", query, "ASK {}", "true"),
        ("POST /oai", FORM, "verb=Identify", "<Identify>"),
    ] {
        let answer = server.request(line, &[content_type], body);
        answer.is(200).has(text);
    }
}

/// The server reads its token from `XMPGRAPH_UPDATE_TOKEN`.
#[cfg(feature = "rocksdb")]
#[test]
fn an_update_can_be_posted_in_both_ways() {
    let sandbox = collection();
    sandbox.ok(&["index", "photos"]);
    let server = Server::start(&sandbox, &["--allow-update"]);
    let bearer = format!("Authorization: Bearer {}", super::client::TOKEN);
    let insert = |word| format!("INSERT {{ ?a dc:subject '{word}' }} WHERE {{ ?a xmp:Rating 4 }}");
    for (content_type, body) in [
        (FORM, format!("update={}", encode(&insert("x1")))),
        ("Content-Type: application/sparql-update", insert("x2")),
    ] {
        let answer = server.request("POST /sparql", &[content_type, &bearer], &body);
        assert_eq!(answer.status / 100, 2, "{}", answer.text);
    }
    let added = "SELECT ?k { ?a dc:subject ?k FILTER(STRSTARTS(?k, 'x')) } ORDER BY ?k";
    assert_eq!(server.rows(added), ["x1", "x2"]);
}
