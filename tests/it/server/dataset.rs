//! The documents that lead to the assets, and serving under a path.

use serde_json::{Value, json};

use super::client::{Server, encode};
use super::collection;
use crate::support::{parse, xmp};

const TOPIC: &str = "<http://xmlns.com/foaf/0.1/primaryTopic>";

#[test]
fn an_asset_s_rdf_ties_its_url_to_its_subject_and_still_converts_to_one_packet() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &["--base", "urn:a:"]);
    let url = format!("http://{}/asset/weir.png", server.host);
    let negotiated = server.accept("/asset/weir.png", "application/n-triples");
    let triples = negotiated
        .has(&format!("<{url}> {TOPIC} <urn:a:weir.png>"))
        .text;
    let named = server.get("/asset/weir.png?to=ntriples");
    named.has(&format!("<{url}?to=ntriples> {TOPIC} <urn:a:weir.png>"));
    server
        .get("/asset/weir.png?to=turtle&view=exact")
        .lacks("primaryTopic");
    let packet = sandbox
        .pipe(&["convert", "-", "--to", "xmp"], triples)
        .exits(0)
        .out;
    assert!(!parse(&packet).properties.is_empty() && !packet.contains("primaryTopic"));
}

#[test]
fn an_asset_s_page_has_schema_org_data_in_which_text_stays_text() {
    let sandbox = collection();
    let headline = "<photoshop:Headline>&lt;/script>&lt;!-- href=\"/</photoshop:Headline>";
    sandbox.file("photos/odd.xmp", xmp(headline));
    let server = Server::files(&sandbox, &["--public-url", "https://a.example/p"]);
    let data = |path| -> Value {
        let blocks = server
            .get(path)
            .between("<script type=\"application/ld+json\">", "</script>");
        serde_json::from_str(&blocks[0]).unwrap()
    };
    let weir = data("/asset/weir.png");
    assert_eq!(weir["@context"], json!({ "@vocab": "https://schema.org/" }));
    assert_eq!(weir["@id"], "https://a.example/p/asset/weir.png");
    assert_eq!(weir["@type"], "ImageObject");
    assert_eq!(weir["keywords"], json!(["river", "stone"]));
    assert_eq!(
        weir["creator"],
        json!({ "@type": "Person", "name": "Field unit" })
    );
    assert_eq!(
        weir["contentUrl"],
        "https://a.example/p/asset/weir.png?get=file"
    );
    assert_eq!(data("/asset/odd.xmp")["headline"], "</script><!-- href=\"/");
}

#[test]
fn the_vocabulary_is_served_to_programs_and_to_people() {
    let server = Server::files(&collection(), &[]);
    let turtle = server
        .get("/vocab")
        .is(200)
        .has("xg:mediaType")
        .has("isDefinedBy");
    assert_eq!(turtle.media_type(), "text/turtle");
    server
        .accept("/vocab", "text/html")
        .has("<tr id=\"created\">");
    server
        .accept("/vocab?to=ntriples", "text/html")
        .has("<urn:xmpgraph:vocab#Asset> ");
}

#[test]
fn the_sitemap_and_the_list_lead_to_every_asset() {
    let sandbox = collection();
    for flags in [&[][..], &["--metadata-only"]] {
        let server = Server::files(&sandbox, flags);
        let origin = format!("http://{}", server.host);
        server
            .get("/robots.txt")
            .has(&format!("Sitemap: {origin}/sitemap.xml"));
        let paths = server
            .get("/sitemap.xml")
            .between(&format!("<loc>{origin}"), "<");
        assert_eq!(paths.len(), 5);
        let list = server
            .accept("/assets", "application/n-triples")
            .lacks("#next");
        assert_eq!(
            list.between(&format!("#member> <{origin}"), ">"),
            paths[1..]
        );
        for path in paths {
            server.get(&path).is(200);
        }
        server
            .get("/.well-known/void")
            .has("void:entities 4")
            .lacks(&server.here);
        for page in ["0", "2", "x", "18446744073709551615"] {
            server.get(&format!("/sitemap.xml?page={page}")).is(404);
        }
    }
}

#[test]
fn under_a_path_every_link_has_it_and_a_proxy_may_keep_or_strip_it() {
    let sandbox = collection();
    let public = "https://Photos.example/Old/lab/";
    let server = Server::files(
        &sandbox,
        &[
            "--public-url",
            public,
            "--base",
            "https://photos.example/Old/lab/id/",
        ],
    );
    let query = format!("/query?query={}", encode("SELECT * { ?a xmp:Rating ?r }"));
    for path in [
        "/",
        "/?q=weir",
        "/id/weir.png",
        "/vocab",
        "/missing",
        &query,
    ] {
        let page = server.accept(&format!("/Old/lab{path}"), "text/html");
        assert_eq!(server.accept(path, "text/html").text, page.text);
        let links =
            ["href", "src", "action"].map(|name| page.between(&format!(" {name}=\"/"), "\""));
        for link in links.concat() {
            assert!(link.starts_with("Old/lab/"), "{link} on {path}");
            let status = server
                .get(&format!("/{}", link.replace("&amp;", "&")))
                .status;
            assert!(status < 400, "{status} for {link} on {path}");
        }
    }
    server.get("/Old/lab").is(200);
    let found = server.get(&format!(
        "/Old/lab/asset?iri={}",
        encode("https://photos.example/Old/lab/id/weir.png")
    ));
    assert_eq!(found.header("location"), "/Old/lab/id/weir.png");
    server
        .get("/Old/lab/oai?verb=Identify")
        .has("<baseURL>https://photos.example/Old/lab/oai<");
    server
        .get("/Old/lab/.well-known/void")
        .has("<https://photos.example/Old/lab/id/");
}

#[test]
fn an_asset_keeps_a_url_that_a_route_has_too() {
    let sandbox = collection();
    sandbox.file("photos/iiif/a.xmp", xmp("<xmp:Label>Mine</xmp:Label>"));
    let server = Server::files(&sandbox, &["--base", "https://photos.example/"]);
    server.get("/iiif/a.xmp").is(200).has("Mine");
    server.get("/iiif/").is(200).has("Collection");
}
