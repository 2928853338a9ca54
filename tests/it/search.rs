//! `xg:matches` and `xg:distance`, from the command line.

use oxigraph::io::RdfFormat;
use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxigraph::store::Store;

use crate::support::{Sandbox, array, keywords, xmp};

fn collection() -> Sandbox {
    let street = "<dc:title><rdf:Alt><rdf:li xml:lang='x-default'>High street</rdf:li>
        <rdf:li xml:lang='de'>Hauptstraße</rdf:li><rdf:li xml:lang='ja'>大通りの夜景</rdf:li></rdf:Alt></dc:title>
        <exif:GPSLatitude>0,0N</exif:GPSLatitude><exif:GPSLongitude>179,30E</exif:GPSLongitude>";
    let harbour = array("dc:creator", "Seq", &["Bureau Ærø"])
        + "<exif:GPSLatitude>1,0N</exif:GPSLatitude><exif:GPSLongitude>179,30W</exif:GPSLongitude>";
    let sandbox = Sandbox::new();
    sandbox
        .file("in/street.xmp", xmp(street))
        .file("in/harbour.xmp", xmp(&harbour))
        .file("in/Cafe\u{301}.xmp", keywords(&["ΟΔΟΣ", "street food"]));
    sandbox.ok(&["index", "in", "--base", "urn:a:"]);
    sandbox
}

/// The rows of a query, from an Oxigraph that has the exported triples and nothing of xmpgraph.
fn elsewhere(sandbox: &Sandbox, query: &str) -> Vec<String> {
    let (store, triples) = (
        Store::new().unwrap(),
        sandbox.ok(&["export", "--to", "ntriples"]),
    );
    store
        .load_from_slice(RdfFormat::NTriples, &triples)
        .unwrap();
    let text = sandbox.ok(&["query", query, "--print-query"]);
    let run = move || {
        let query = SparqlEvaluator::new().parse_query(&text).unwrap();
        let QueryResults::Solutions(rows) = query.on_store(&store).execute().unwrap() else {
            unreachable!()
        };
        rows.map(|row| row.unwrap()[0].to_string().replace(['<', '>'], ""))
            .collect()
    };
    std::thread::Builder::new()
        .stack_size(64 << 20)
        .spawn(run)
        .unwrap()
        .join()
        .unwrap()
}

#[test]
fn words_are_found_inside_words_in_any_case_and_script_here_and_in_another_store() {
    let sandbox = collection();
    let (street, cafe) = ("urn:a:street.xmp", "urn:a:Cafe%CC%81.xmp");
    for (words, expected) in [
        ("STRASSE", &[street][..]),
        ("夜 high", &[street]),
        ("stree", &[cafe, street]),
        ("οδος FOOD", &[cafe]),
        ("aero", &["urn:a:harbour.xmp"]),
        ("street harbour", &[]),
        (".*", &[]),
    ] {
        let query = format!("SELECT ?a {{ ?a xg:matches '{words}' }} ORDER BY ?a");
        assert_eq!(sandbox.rows(&[&query]), expected, "{words}");
        assert_eq!(elsewhere(&sandbox, &query), expected, "{words}");
    }
    assert_eq!(
        sandbox.rows(&["--saved", "search", "-p", "text=CAFÉ.x"]),
        [cafe]
    );
    assert_eq!(
        sandbox.rows(&["SELECT * { <urn:a:street.xmp> xg:matches 'high' ; wgs:lat ?n }"]),
        ["0"]
    );
}

#[test]
fn a_search_sees_an_edit_and_its_revert_at_once() {
    let sandbox = collection();
    let search = || sandbox.rows(&["--saved", "search", "-p", "text=ferry"]);
    sandbox.ok(&[
        "update",
        "INSERT { ?a dc:subject 'Car ferry' } WHERE { ?a xg:matches 'harb' }",
    ]);
    assert_eq!(search(), ["urn:a:harbour.xmp"]);
    sandbox.ok(&["revert"]);
    assert_eq!(search(), [""; 0]);
}

#[test]
fn a_search_that_cannot_be_made_is_refused_and_not_left_empty() {
    let sandbox = collection();
    for (pattern, advice) in [
        (
            "?a dc:title ?t . ?b xg:matches ?t",
            "needs its words in the query",
        ),
        ("?a xg:matches|dc:title 'high'", "a triple of its own"),
    ] {
        sandbox
            .run(&["query", &format!("SELECT * {{ {pattern} }}")])
            .exits(2)
            .says(advice);
    }
}

#[test]
fn a_distance_takes_the_short_way_round() {
    let sandbox = collection();
    let near = |kilometres| {
        format!(
            "SELECT ?a {{ ?a wgs:lat ?n ; wgs:long ?e FILTER(xg:distance(?n, ?e, 0, -179.5) < {kilometres}) }} ORDER BY ?a"
        )
    };
    // One degree of a great circle is 111.195 km.
    for (kilometres, count) in [(111.19, 0), (111.2, 2)] {
        assert_eq!(sandbox.rows(&[&near(kilometres)]).len(), count);
        assert_eq!(elsewhere(&sandbox, &near(kilometres)).len(), count);
    }
}
