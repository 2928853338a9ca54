//! The web pages.

use super::client::{Response, Server, encode};
use super::{TITLE, collection};
use crate::support::{Sandbox, array, keywords, xmp};

fn cards(page: &Response) -> Vec<String> {
    page.between("class=\"card\" href=\"/asset/", "\"")
}

/// The target of the link that ends with this text.
fn link(page: &Response, ending: &str) -> String {
    let before = page.text.split(ending).next().unwrap();
    let target = before.rsplit("href=\"").next().unwrap();
    target.split('"').next().unwrap().replace("&amp;", "&")
}

#[test]
fn filters_narrow_the_grid_and_its_query_finds_the_same() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &[]);
    let (weir, crop) = ("weir.png", "old%20mill/crop.xmp");
    for (filters, expected) in [
        (
            "",
            &[crop, weir, "old%20mill/loft/beam.xmp", "old/gate.xmp"][..],
        ),
        ("keyword=river", &[crop, weir]),
        ("keyword=river&keyword=stone", &[weir]),
        ("rating=2", &[crop]),
        ("type=image/png&camera=Heron+2&creator=Field+unit", &[weir]),
        ("q=LOCK+riv", &[weir]),
        ("q=%22oak%22+%5C", &["old/gate.xmp"]),
        ("q=%22))%7D%7D%0A%23", &[]),
        ("q=GATE.x", &["old/gate.xmp"]),
        ("q=photos", &[]),
        ("date=2010s", &[weir]),
        ("date=2021-02", &[crop]),
        ("date=2020", &[]),
        ("rating=4..", &[weir]),
        ("rating=0", &["old%20mill/loft/beam.xmp", "old/gate.xmp"]),
        ("keyword=%22RIVER%22@en&sort=oldest", &[weir, crop]),
        ("missing=title&has=xmp:Rating", &[crop]),
        ("keyword=river&sort=rating", &[weir, crop]),
        ("keyword=river&sort=size", &[weir, crop]),
        ("keyword=river&sort=name", &[crop, weir]),
    ] {
        let page = server.get(&format!("/?{filters}")).is(200);
        assert_eq!(cards(&page), expected, "{filters}");
        let query = server.get(&link(&page, "Show the SPARQL")).is(200);
        let rows = query.between("class=\"row\" href=\"/asset/", "\"");
        assert_eq!(rows, expected, "{filters}");
    }
    server.get("/?date=soon").is(400);
}

#[test]
fn facets_and_the_timeline_count_what_is_shown() {
    let sandbox = collection();
    let tagged = "<dc:subject><rdf:Bag><rdf:li xml:lang='de'>Fluss</rdf:li></rdf:Bag></dc:subject>";
    sandbox.file("photos/de.xmp", xmp(tagged));
    let server = Server::files(&sandbox, &[]);
    let all = server
        .get("/")
        .has("river</span> <small>2<")
        .has("2019: 1 asset");
    assert_eq!(cards(&server.get(&link(&all, ">Fluss<"))), ["de.xmp"]);
    assert_eq!(
        cards(&server.get(&link(&all, ">say &quot;"))),
        ["old/gate.xmp"]
    );
    let four = server.get(&link(&all, "★★★★</span> <small>"));
    four.has("river</span> <small>1<")
        .has("May 2019: 1 asset")
        .lacks("oak");
}

#[test]
fn the_keyword_tree_and_the_folders_open_one_level_at_a_time() {
    let sandbox = Sandbox::new();
    for (name, path) in [
        ("a/b/1", "Where|Peru|Lima"),
        ("a/c/2", "Where|Peru|Cusco"),
        ("d/3", "Where|Chile"),
    ] {
        let declared = "lr:hierarchicalSubject xmlns:lr='http://ns.adobe.com/lightroom/1.0/'";
        let paths = array("lr:hierarchicalSubject", "Bag", &[path]).replacen(
            "lr:hierarchicalSubject",
            declared,
            1,
        );
        sandbox.file(format!("photos/{name}.xmp"), xmp(&paths));
    }
    let server = Server::files(&sandbox, &[]);
    let follow =
        |page: &Response, label: &str| server.get(&link(page, &format!(">{label}</span>"))).is(200);
    let all = server.get("/").has("Where</span> <small>3<").lacks("Peru");
    let regions = follow(&all, "Where")
        .has("Peru</span> <small>2<")
        .lacks("Lima");
    let peru = follow(&regions, "Peru")
        .has("find --keyword &#39;Where|Peru&#39;")
        .lacks("Chile");
    let lima = follow(&peru, "Lima");
    assert_eq!(cards(&lima), ["a/b/1.xmp"]);
    assert_eq!(cards(&follow(&lima, "Where")).len(), 3);
    assert_eq!(cards(&follow(&follow(&all, "a"), "c")), ["a/c/2.xmp"]);
    assert_eq!(cards(&follow(&all, "Unrated")).len(), 3);
}

#[test]
fn every_value_of_a_facet_can_be_reached() {
    let sandbox = Sandbox::new();
    let words: Vec<_> = (1000..1700)
        .map(|number| format!("reed {number}"))
        .collect();
    sandbox.file(
        "photos/bed.xmp",
        keywords(&words.iter().map(String::as_str).collect::<Vec<_>>()),
    );
    let server = Server::files(&sandbox, &[]);
    let first = server.get(&link(&server.get("/").lacks("reed 1699"), "List all"));
    let last = server.get(&link(&first.has("700 in all"), ">Last<"));
    assert_eq!(cards(&server.get(&link(&last, ">reed 1699<"))), ["bed.xmp"]);
}

#[test]
fn the_grid_comes_in_pages() {
    let sandbox = Sandbox::new();
    for number in 100..161 {
        sandbox.file(format!("photos/{number}.xmp"), keywords(&["reed"]));
    }
    let server = Server::files(&sandbox, &[]);
    let first = server.get("/?keyword=reed").has("61 assets");
    assert_eq!(cards(&first).len(), 60);
    assert_eq!(cards(&server.get(&link(&first, ">Next<"))), ["160.xmp"]);
    assert_eq!(cards(&server.get("/?page=99")), ["160.xmp"]);
}

#[test]
fn an_asset_s_page_has_labels_warnings_and_relations() {
    let sandbox = collection();
    let twice = "<xmp:Label>a</xmp:Label><xmp:Label>b</xmp:Label>";
    sandbox.file("photos/twice.xmp", xmp(twice));
    let server = Server::files(&sandbox, &[]);
    let weir = server
        .get("/asset/weir.png")
        .has("Derived from this")
        .lacks("Derives from");
    assert_eq!(cards(&weir), ["old%20mill/crop.xmp"]);
    weir.has("<h2>Dublin Core</h2>")
        .has("Rating <code>xmp:Rating</code>");
    let crop = server.get("/asset/old%20mill/crop.xmp").has("Derives from");
    assert_eq!(cards(&crop), ["weir.png"]);
    server
        .get("/asset/twice.xmp")
        .has("<code>duplicate-property</code>");
    server
        .accept("/asset/none", "text/html")
        .is(404)
        .has("<h1>Not Found");
}

#[test]
fn metadata_stays_text_under_a_strict_policy() {
    let sandbox = collection();
    let scripted = "<xmpRights:WebStatement rdf:resource='javascript:run()'/>";
    sandbox.file("photos/<b>.xmp", xmp(scripted));
    let server = Server::files(&sandbox, &[]);
    let all = format!(
        "/query?query={}",
        encode("SELECT * { ?s ?p ?o } # </textarea><b>")
    );
    for target in ["/?q=%3Cb%3E", "/", "/asset/weir.png", &all] {
        let page = server.get(target).is(200).has(TITLE).lacks("<b>");
        let policy = page.header("content-security-policy");
        assert!(policy.starts_with("default-src 'none';") && !policy.contains("unsafe"));
        page.lacks("href=\"javascript");
    }
    let page = server.get("/asset/%3Cb%3E.xmp").has("javascript:run()");
    page.lacks("href=\"javascript").lacks("<b>");
}

#[test]
fn the_editor_runs_saved_queries_and_shows_errors_in_place() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &[]);
    server
        .get("/query?saved=search")
        .has("name=\"$text\"")
        .has("Fill in the parameters");
    let found = server.get("/query?saved=search&$text=STONE").has("1 row<");
    assert_eq!(server.rows_at(&link(&found, ">CSV<")), ["photos/weir.png"]);
    server.get(&link(&found, "Link to share")).has("1 row<");
    let broken = server
        .get("/query?query=SELECT+%3Fa+%7B%0D%0A+%3Fa+%7D")
        .is(400);
    broken
        .has("role=\"alert\">query:2:")
        .has("SELECT ?a {\n ?a }</textarea>");
}
