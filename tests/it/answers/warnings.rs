//! Misspelt names, and comparisons that never match.

use std::sync::Mutex;

use xmpgraph_store::{Catalog, IndexOptions, Notice, Query, SavedQuery, Update};

use crate::support::{Sandbox, xmp};

fn catalog() -> Catalog {
    let (sandbox, catalog) = (Sandbox::new(), Catalog::in_memory().unwrap());
    sandbox.file(
        "a.xmp",
        xmp("<xmp:Rating>1</xmp:Rating><xmp:Ratings>odd</xmp:Ratings>"),
    );
    catalog
        .index(&[sandbox.path("")], &IndexOptions::default(), &())
        .unwrap();
    catalog
}

fn messages(notices: Mutex<Vec<Notice>>) -> Vec<String> {
    notices
        .into_inner()
        .unwrap()
        .into_iter()
        .map(|it| it.message)
        .collect()
}

fn warnings(catalog: &Catalog, query: &Query) -> Vec<String> {
    let notices = Mutex::default();
    catalog.evaluate(query, &notices, |_| Ok(())).unwrap();
    messages(notices)
}

#[test]
fn a_likely_mistake_gets_one_warning() {
    let catalog = catalog();
    for (pattern, expected) in [
        (
            "?a xmp:rating ?r . ?b xmp:rating ?s",
            "xmp:rating is not a known property, and no asset has it; did you mean xmp:Rating?",
        ),
        (
            "?a xmpMM:DerivedFrom/stRef:documentId* ?d",
            "did you mean stRef:documentID?",
        ),
        (
            "?a ?b ?c FILTER NOT EXISTS { ?a dc:subjet ?s }",
            "did you mean dc:subject?",
        ),
        ("?a xmp:Ratg ?r", "did you mean xmp:Rating?"),
        ("?a dc:Rating ?r", "did you mean xmp:Rating?"),
        ("?a a xg:asset", "did you mean xg:Asset?"),
        ("?a wgs:lon ?x", "did you mean wgs:long?"),
        ("?a dc:nothingLikeIt ?x", "and no asset has it"),
        (
            "?a xmp:CreateDate ?d FILTER(?d > '2020-05')",
            "xg:dateTime() of it with \"2020-05-01T00:00:00\"^^xsd:dateTime",
        ),
        (
            "?a xg:created ?d BIND(?d AS ?e) FILTER('2020' <= ?e)",
            "?e is a date, and is compared with the plain string",
        ),
        (
            "?a ?p ?d FILTER(xg:dateTime(?d) IN ('2020-05-01'))",
            "is a date",
        ),
        (
            "?a exif:DateTimeOriginal '2020-05-01'",
            "exif:DateTimeOriginal is a date",
        ),
        (
            "?a xg:created ?d FILTER(?d < '2020-05-01'^^xsd:date)",
            "which has no time",
        ),
        ("?a xg:created ?d FILTER(?d > 2020)", "the number 2020"),
        ("?a xmp:Rating '5'", "leave out the quotes"),
    ] {
        let found = warnings(&catalog, &Query::new(format!("ASK {{ {pattern} }}")));
        assert!(
            matches!(&found[..], [only] if only.contains(expected)),
            "{pattern}: {found:?}"
        );
    }
}

#[test]
fn a_sound_query_gets_none() {
    let catalog = catalog();
    for pattern in [
        "?a xmp:Ratings ?r ; dc:title ?t ; xg:path ?p ; a xg:Asset",
        "?a <urn:a:own> ?x ; skos:prefLabel ?l ; rdf:value ?v ; rdf:_1 ?i ; dcterms:spatial ?s",
        "?a xmp:CreateDate ?d FILTER(STR(?d) > '2020' && ?d != 'unknown')",
        "{ ?a xmp:CreateDate ?v } UNION { ?a xmp:Label ?v } FILTER(?v = '2020')",
    ] {
        assert_eq!(
            warnings(&catalog, &Query::new(format!("ASK {{ {pattern} }}"))),
            [""; 0]
        );
    }
    for saved in SavedQuery::all() {
        let query = saved.query();
        let query = query
            .parameters()
            .iter()
            .fold(query, |query, it| query.bind(&it.name, "2020"));
        assert_eq!(warnings(&catalog, &query), [""; 0], "{}", saved.name());
    }
}

#[test]
fn every_part_of_an_update_is_checked() {
    for text in [
        "INSERT { ?a dc:subjet 'fog' } WHERE { ?a a xg:Asset }",
        "DELETE WHERE { ?a dc:subjet ?s }",
        "DELETE { ?a xmp:Label ?l } WHERE { ?a dc:subjet 'fog' ; xmp:Label ?l }",
        "DELETE DATA { <urn:a:b> dc:subjet 'fog' }",
    ] {
        let notices = Mutex::default();
        catalog().update(&Update::new(text), &notices).unwrap();
        let found = messages(notices);
        assert!(
            matches!(&found[..], [only] if only.ends_with("dc:subject?")),
            "{text}: {found:?}"
        );
    }
}

#[test]
fn a_crosswalk_is_checked_once() {
    let sandbox = Sandbox::new();
    sandbox.file("p/a.xmp", xmp("")).file("p/b.xmp", xmp(""));
    sandbox.file(
        "own.rq",
        "CONSTRUCT { ?a schema:name ?t } WHERE { ?a dc:titel ?t }",
    );
    let run = sandbox
        .run(&["convert", "p", "--to", "turtle", "--crosswalk", "own.rq"])
        .exits(0);
    assert_eq!(
        run.err.matches("did you mean dc:title?").count(),
        1,
        "{run:?}"
    );
}
