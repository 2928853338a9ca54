//! OAI-PMH 2.0.

use super::client::{Response, Server, encode, eventually};
use super::{TITLE, collection};
use crate::support::{Sandbox, keywords};

const BASE: [&str; 2] = ["--base", "urn:a:"];

fn oai(server: &Server, arguments: &str) -> Response {
    server.get(&format!("/oai?{arguments}")).is(200)
}

fn identifiers(server: &Server, arguments: &str) -> Vec<String> {
    let arguments = format!("verb=ListIdentifiers&metadataPrefix=oai_dc{arguments}");
    oai(server, &arguments).between("<identifier>urn:a:", "<")
}

fn token(page: &Response) -> String {
    let element = &page.between("<resumptionToken ", "</")[0];
    encode(element.split_once('>').unwrap().1)
}

#[test]
fn identify_and_formats_describe_the_repository() {
    let sandbox = collection();
    let server = Server::files(
        &sandbox,
        &["--title", "A & B", "--admin-email", "a@b.example"],
    );
    let form = "Content-Type: application/x-www-form-urlencoded";
    server
        .request("POST /oai", &[form], "verb=Identify")
        .has("<repositoryName>A &amp; B<")
        .has(&format!("<baseURL>http://{}/oai<", server.host))
        .has("<adminEmail>a@b.example<");
    let formats = oai(&server, "verb=ListMetadataFormats");
    assert_eq!(
        formats.between("<metadataPrefix>", "<"),
        ["oai_dc", "dcxml"]
    );
}

#[test]
fn a_record_has_dublin_core_and_a_link_to_its_asset() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &[]);
    let identifier = encode(&format!("file://{}photos/weir.png", server.here));
    let get = format!("verb=GetRecord&identifier={identifier}&metadataPrefix=");
    let url = format!("http://{}/asset/weir.png", server.host);
    oai(&server, &format!("{get}oai_dc"))
        .has(&TITLE.replace("&quot;", "\""))
        .has(&format!("<dc:identifier>{url}<"));
    oai(&server, &format!("{get}dcxml")).has(&format!("resourceURI=\"{url}\""));
}

#[test]
fn folders_are_a_hierarchy_of_sets() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &[BASE, ["--oai-page-size", "2"]].concat());
    let first = oai(&server, "verb=ListSets");
    assert_eq!(first.between("<setSpec>", "<"), ["old", "old~20mill"]);
    let second = oai(
        &server,
        &format!("verb=ListSets&resumptionToken={}", token(&first)),
    );
    assert_eq!(second.between("<setName>", "<"), ["old mill/loft"]);
    assert_eq!(token(&second), "");
    assert_eq!(identifiers(&server, "&set=old"), ["old/gate.xmp"]);
    let mill = ["old%20mill/crop.xmp", "old%20mill/loft/beam.xmp"];
    assert_eq!(identifiers(&server, "&set=old~20mill"), mill);
}

#[test]
fn from_and_until_include_their_ends() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &BASE);
    let time = &oai(&server, "verb=Identify").between("<earliestDatestamp>", "<")[0];
    for stamp in [time, &time[..10]] {
        assert_eq!(
            identifiers(&server, &format!("&from={stamp}&until={stamp}")).len(),
            4
        );
    }
    assert!(identifiers(&server, "&until=1969-12-31").is_empty());
    assert!(identifiers(&server, "&from=9999-01-01T00:00:00Z").is_empty());
}

#[test]
fn a_harvest_has_no_gap_when_files_change_during_it() {
    let sandbox = collection();
    let server = Server::files(
        &sandbox,
        &["--base", "urn:a:", "--oai-page-size", "3", "--watch"],
    );
    let first = oai(&server, "verb=ListRecords&metadataPrefix=oai_dc")
        .has("cursor=\"0\" completeListSize=\"4\"");
    assert_eq!(first.between("<identifier>", "<").len(), 3);
    sandbox.file("photos/a.xmp", keywords(&["new"]));
    std::fs::remove_file(sandbox.path("photos/old/gate.xmp")).unwrap();
    let gate = "verb=GetRecord&metadataPrefix=oai_dc&identifier=urn:a:old/gate.xmp";
    eventually(|| {
        oai(&server, gate)
            .text
            .contains("<header status=\"deleted\">")
    });
    oai(&server, gate).lacks("<metadata>");
    let next = format!("verb=ListRecords&resumptionToken={}", token(&first));
    let second = oai(&server, &next).has("cursor=\"3\"");
    assert_eq!(second.between("<identifier>", "<"), ["urn:a:weir.png"]);
    assert_eq!(token(&second), "");
}

#[test]
fn each_fault_has_the_protocol_s_error() {
    let sandbox = Sandbox::new();
    sandbox.file("photos/a.xmp", keywords(&["reed"]));
    let server = Server::files(&sandbox, &BASE);
    let list = "verb=ListRecords&metadataPrefix=oai_dc";
    #[rustfmt::skip]
    let cases = [
        ("", "badVerb"),
        ("verb=Dance", "badVerb"),
        ("verb=Identify&verb=Identify", "badVerb"),
        ("verb=Identify&%3Cx=1", "badArgument"),
        ("verb=ListRecords", "badArgument"),
        ("verb=GetRecord&metadataPrefix=oai_dc", "badArgument"),
        (&format!("{list}&metadataPrefix=oai_dc"), "badArgument"),
        (&format!("{list}&resumptionToken=x"), "badArgument"),
        (&format!("{list}&from=2020-02-30"), "badArgument"),
        (&format!("{list}&from=2020-01-02&until=2020-01-01"), "badArgument"),
        (&format!("{list}&from=2020-01-01&until=2021-01-01T00:00:00Z"), "badArgument"),
        (&format!("{list}&set=a+b"), "badArgument"),
        (&format!("{list}&set=a"), "noSetHierarchy"),
        (&format!("{list}&until=2001-01-01"), "noRecordsMatch"),
        ("verb=ListSets", "noSetHierarchy"),
        ("verb=ListRecords&resumptionToken=%22%00", "badResumptionToken"),
        ("verb=ListRecords&metadataPrefix=marc", "cannotDisseminateFormat"),
        ("verb=GetRecord&metadataPrefix=marc&identifier=urn:a:a.xmp", "cannotDisseminateFormat"),
        ("verb=GetRecord&metadataPrefix=oai_dc&identifier=urn:a:b.xmp", "idDoesNotExist"),
        ("verb=ListMetadataFormats&identifier=urn:a:b.xmp", "idDoesNotExist"),
    ];
    for (arguments, code) in cases {
        let response = oai(&server, arguments);
        assert_eq!(
            response.between("<error code=\"", "\""),
            [code],
            "{arguments}"
        );
        let is_bare = ["badVerb", "badArgument"].contains(&code);
        assert_eq!(response.text.contains("<request>"), is_bare, "{arguments}");
    }
}

#[cfg(feature = "rocksdb")]
#[test]
fn a_change_to_an_earlier_page_is_within_the_next_harvest() {
    let sandbox = collection();
    sandbox.ok(&[&["index", "photos"], &BASE[..]].concat());
    let server = Server::start(&sandbox, &["--allow-update", "--oai-page-size", "3"]);
    let date = |page: Response| page.between("<responseDate>", "<").remove(0);
    let next_second = || {
        let start = date(oai(&server, "verb=Identify"));
        eventually(|| date(oai(&server, "verb=Identify")) > start);
    };
    next_second();
    let first = oai(&server, "verb=ListIdentifiers&metadataPrefix=oai_dc");
    let changed = first.between("<identifier>urn:a:", "<").remove(0);
    let token_header = format!("Authorization: Bearer {}", super::client::TOKEN);
    let headers = ["Content-Type: application/sparql-update", &token_header];
    let update = format!("INSERT DATA {{ <urn:a:{changed}> xmp:Label 'Late' }}");
    server.request("POST /sparql", &headers, &update).is(200);
    next_second();
    let last = oai(
        &server,
        &format!("verb=ListIdentifiers&resumptionToken={}", token(&first)),
    );
    assert_eq!(
        identifiers(&server, &format!("&from={}", date(last))),
        [changed]
    );
}

#[test]
fn a_filter_limits_what_harvesters_get() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &["--oai-filter", "rating=3.."]);
    let list = server.get("/oai?verb=ListIdentifiers&metadataPrefix=oai_dc");
    let offered = list.between("<identifier>", "<");
    assert!(
        matches!(&offered[..], [only] if only.ends_with("weir.png")),
        "{offered:?}"
    );
    let other = offered[0].replace("weir.png", "old/gate.xmp");
    let record = "/oai?verb=GetRecord&metadataPrefix=oai_dc&identifier=";
    server
        .get(&format!("{record}{}", encode(&other)))
        .has("idDoesNotExist");
}
