//! Linking names to a SKOS thesaurus.

use crate::support::{Sandbox, array, keywords, xmp};

const TERMS: &str = r#"
@prefix : <https://terms.example/> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
:scheme a skos:ConceptScheme ; skos:hasTopConcept :birds, :machines .
:birds skos:prefLabel "Birds"@en .
:heron skos:prefLabel "Heron"@en, "Reiher"@de ; skos:broader :birds .
:crane skos:prefLabel "Crane"@en ; skos:broader :birds .
:machines skos:prefLabel "Machines"@en ; skos:narrower :hoist .
:hoist skos:prefLabel "Hoist"@en ; skos:altLabel "crane"@en .
:town skos:prefLabel "Saltby" ; skos:hiddenLabel "Saltbye" .
:office skos:prefLabel "Port office" .
:keeper skos:prefLabel "Lock keeper" .
"#;

/// Four assets, and a loaded thesaurus in which "crane" has two meanings.
pub(crate) fn collection() -> Sandbox {
    let heron = [
        array("dc:subject", "Bag", &["REIHER", "mud"]),
        array("dc:creator", "Seq", &["Field unit", "Port office"]),
        array("Iptc4xmpExt:PersonInImage", "Bag", &["lock keeper"]),
        "<photoshop:City>Saltbye</photoshop:City>".to_owned(),
    ];
    let crane = |path| {
        xmp(&(array("dc:subject", "Bag", &["crane"])
            + &array("lr:hierarchicalSubject", "Bag", &[path])))
    };
    let sandbox = Sandbox::new();
    sandbox
        .file("terms.ttl", TERMS)
        .file("photos/heron.xmp", xmp(&heron.concat()))
        .file("photos/bird.xmp", crane("Birds|crane"))
        .file("photos/dock.xmp", crane("Machines|crane"))
        .file("photos/unsure.xmp", keywords(&["crane"]))
        .ok(&["index", "photos"]);
    sandbox.ok(&["load", "terms.ttl"]);
    sandbox
}

fn export(sandbox: &Sandbox, name: &str, flags: &[&str]) -> String {
    let path = format!("photos/{name}.xmp");
    sandbox.ok(&[&["export", "--in", &path, "--link", "terms.ttl"], flags].concat())
}

/// The links of an asset in a crosswalk, each as the local names of its predicate and concept.
fn links(sandbox: &Sandbox, name: &str, crosswalk: &str) -> Vec<String> {
    let triples = export(
        sandbox,
        name,
        &["--to", "ntriples", "--crosswalk", crosswalk],
    );
    let link = |line: &str| {
        let (start, concept) = line.split_once("> <https://terms.example/")?;
        Some(format!(
            "{} {}",
            start.rsplit('/').next()?,
            concept.strip_suffix("> .")?
        ))
    };
    let mut links = Vec::from_iter(triples.lines().filter_map(link));
    links.sort();
    links
}

#[test]
fn each_kind_of_name_matches_each_kind_of_label_in_any_language_and_case() {
    let sandbox = collection();
    assert_eq!(
        links(&sandbox, "heron", "dcterms"),
        [
            "creator office",
            "spatial town",
            "subject heron",
            "subject keeper"
        ]
    );
    assert_eq!(
        links(&sandbox, "heron", "schema"),
        [
            "about keeper",
            "contentLocation town",
            "creator office",
            "keywords heron"
        ]
    );
    let turtle = export(
        &sandbox,
        "heron",
        &["--to", "turtle", "--crosswalk", "dcterms"],
    );
    assert!(
        turtle.contains("\"mud\"") && !turtle.contains("REIHER"),
        "{turtle}"
    );
}

#[test]
fn a_path_settles_an_ambiguous_label_and_nothing_else_does() {
    let sandbox = collection();
    assert_eq!(
        links(&sandbox, "bird", "dcterms"),
        ["subject birds", "subject crane"]
    );
    assert_eq!(
        links(&sandbox, "dock", "dcterms"),
        ["subject hoist", "subject machines"]
    );
    assert_eq!(links(&sandbox, "unsure", "dcterms"), [""; 0]);
}

#[test]
fn dc_xml_has_a_value_uri_and_its_scheme_beside_the_name() {
    let xml = export(&collection(), "heron", &["--to", "dcxml"]);
    for concept in ["heron", "town", "office", "keeper"] {
        let uri = format!("valueURI=\"https://terms.example/{concept}\"");
        assert_eq!(xml.matches(&uri).count(), 1, "{concept} in {xml}");
    }
    assert_eq!(
        xml.matches("SchemeURI=\"https://terms.example/scheme\"")
            .count(),
        4,
        "{xml}"
    );
    assert!(
        [">REIHER<", ">mud<", ">Field unit<"]
            .iter()
            .all(|it| xml.contains(it)),
        "{xml}"
    );
}

#[test]
fn the_report_counts_what_matched_was_ambiguous_and_had_no_concept() {
    let run = collection()
        .run(&["link", "terms.ttl", "--to", "csv"])
        .exits(0);
    let report = run
        .says("8 matched, 1 ambiguous, 2 with no concept")
        .out
        .replace("https://terms.example/", ":");
    for row in [
        "matched,place,Saltbye,1,:town",
        "ambiguous,keyword,crane,1,:crane :hoist",
        "unmatched,keyword,mud,1,",
    ] {
        assert!(report.lines().any(|it| it == row), "{row} in {report}");
    }
}

#[test]
fn a_concept_finds_its_synonyms_and_narrower_concepts() {
    let sandbox = collection();
    let find = |concept| {
        let paths = sandbox.ok(&["find", "--concept", concept, "--to", "paths"]);
        Vec::from_iter(paths.lines().filter_map(|it| it.rsplit('/').next())).join(" ")
    };
    assert_eq!(find("birds"), "bird.xmp heron.xmp");
    assert_eq!(find("https://terms.example/hoist"), "dock.xmp");
    assert_eq!(find("Saltby"), "heron.xmp");
    sandbox
        .run(&["find", "--concept", "crane"])
        .exits(2)
        .says("https://terms.example/hoist");
}

#[test]
fn the_keyword_hierarchy_is_exported_as_skos() {
    let sandbox = collection();
    let base = "https://photos.example/";
    let skos = sandbox.ok(&[
        "export",
        "--skos",
        "--to",
        "ntriples",
        "--base",
        base,
        "--link",
        "terms.ttl",
    ]);
    let skos = skos
        .replace(base, "")
        .replace("http://www.w3.org/2004/02/skos/core#", "");
    for triple in [
        "<keywords/birds/crane> <broader> <keywords/birds> .",
        "<keywords/machines/crane> <closeMatch> <https://terms.example/hoist> .",
        "<keywords/mud> <topConceptOf> <keywords> .",
        "<keywords/birds> <prefLabel> \"Birds\" .",
    ] {
        assert!(skos.contains(triple), "{triple} in {skos}");
    }
}

#[test]
fn a_graph_that_is_missing_or_is_no_thesaurus_is_named() {
    let sandbox = collection();
    sandbox.file("notes.ttl", "<urn:a:b> <urn:a:c> 1 .");
    for (graph, cause) in [
        ("notes.ttl", "it has no concept"),
        ("none.ttl", "no such file"),
    ] {
        sandbox
            .run(&["export", "--to", "turtle", "--link", graph])
            .exits(2)
            .says(&format!("{graph}: {cause}"));
    }
}
