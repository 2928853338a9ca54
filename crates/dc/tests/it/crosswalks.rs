//! The shipped crosswalks, each run on one asset's flat triples.

use oxrdf::vocab::rdf;
use oxrdf::{Dataset, GraphName, Literal, Triple};
use spareval::{QueryEvaluator, QueryResults};
use spargebra::{Query, SparqlParser};
use xmpgraph_dc::DescriptionSet;
use xmpgraph_rdf::Mapper;
use xmpgraph_rdf::vocab::xg;
use xmpgraph_xmp::Packet;
use xmpgraph_xmp::schema::Registry;

use crate::support::{ex, lines, prefixes, turtle};

pub(crate) fn crosswalk(name: &str) -> Query {
    let path = format!(
        "{}/../../queries/crosswalks/{name}.rq",
        env!("CARGO_MANIFEST_DIR")
    );
    let text = std::fs::read_to_string(path).unwrap();
    assert!(text.starts_with("# "));
    let declare = |parser: SparqlParser, (p, ns)| parser.with_prefix(p, ns).unwrap();
    prefixes()
        .fold(SparqlParser::new(), declare)
        .parse_query(&text)
        .unwrap()
}

/// A file's Dublin Core properties, with what a crosswalk adds.
pub(crate) fn record(query: &Query, media_type: &str, packet: &Packet) -> DescriptionSet {
    let (registry, asset) = (Registry::standard(), ex("asset"));
    let mut triples = Mapper::new(registry).flat(packet, asset.as_ref());
    triples.push(Triple::new(asset.clone(), rdf::TYPE, xg::ASSET));
    triples.push(Triple::new(
        asset.clone(),
        xg::MEDIA_TYPE,
        Literal::from(media_type),
    ));
    let (mut set, _) = DescriptionSet::from_packet(packet, Some(asset.as_ref()), registry, false);
    set.supplement(&run(query, triples));
    set
}

fn run(query: &Query, triples: Vec<Triple>) -> Vec<Triple> {
    let dataset: Dataset = triples
        .into_iter()
        .map(|t| t.in_graph(GraphName::DefaultGraph))
        .collect();
    match QueryEvaluator::new()
        .prepare(query)
        .execute(&dataset)
        .unwrap()
    {
        QueryResults::Graph(triples) => triples.map(Result::unwrap).collect(),
        _ => panic!("not a CONSTRUCT"),
    }
}

#[track_caller]
fn assert_gives(name: &str, asset: &str, expected: &str) {
    let found = run(
        &crosswalk(name),
        turtle(&format!("ex:a a xg:Asset ; {asset} .")),
    );
    let expected = if expected.is_empty() {
        Vec::new()
    } else {
        turtle(&format!("ex:a {expected} ."))
    };
    assert_eq!(lines(&found), lines(&expected));
}

const PHOTO: &str = r#"xg:mediaType "image/jpeg" ; dc:title "  " ; photoshop:Headline "Storm" ;
    pdf:Title "Unused" ; dc:creator "Una", "Abe" ; tiff:Artist "Unused" ; dc:subject "sea"@en ;
    xmp:CreateDate "2001"^^xsd:gYear ; photoshop:DateCreated "1999"^^xsd:gYear ;
    xmp:ModifyDate "2002"^^xsd:gYear ; photoshop:Credit "Harbour News" ;
    xmpRights:UsageTerms "Ask first" ; xmpRights:WebStatement "https://example.org/licence" ;
    xmpRights:Owner "Trust" ; photoshop:City "Leer" ; photoshop:State "" ; photoshop:Country "Germany" ;
    Iptc4xmpExt:LocationCreated [ Iptc4xmpExt:City "Unused" ] ; wgs:lat 53.2 ; wgs:long 7.4"#;

#[test]
fn dc_keeps_each_element_and_fills_the_silent_ones() {
    assert_gives(
        "dc",
        PHOTO,
        r#"dc:title "Storm" ; dc:creator "Una", "Abe" ; dc:subject "sea"@en ; dc:date "1999"^^xsd:gYear ;
           dc:publisher "Harbour News" ; dc:rights "Ask first" ; dc:coverage "Leer, Germany" ;
           dc:format "image/jpeg" ; dc:type "StillImage""#,
    );
    let own = "contributor coverage creator date description format identifier language publisher \
               relation rights source subject title type";
    let own: String = own.split(' ').map(|e| format!("dc:{e} 'own' ; ")).collect();
    let others = "photoshop:City 'x' ; pdf:Author 'x' ; xg:mediaType 'image/png'";
    assert_gives("dc", &format!("{own} {others}"), &own);
}

#[test]
fn dc_takes_a_lone_sidecar_for_no_format_and_prefers_the_place_shown() {
    assert_gives("dc", r#"xg:mediaType "application/rdf+xml""#, "");
    assert_gives(
        "dc",
        r#"photoshop:City "Unused" ; Iptc4xmpExt:LocationShown [ Iptc4xmpExt:City "Leer" ],
             [ Iptc4xmpExt:Sublocation "Pier" ; Iptc4xmpExt:City "Emden" ]"#,
        r#"dc:coverage "Leer", "Pier, Emden""#,
    );
}

#[test]
fn dcterms_tells_dates_rights_and_place_apart() {
    assert_gives(
        "dcterms",
        PHOTO,
        r#"dcterms:title "Storm" ; dcterms:creator "Una", "Abe" ; dcterms:subject "sea"@en ;
           dcterms:created "1999"^^xsd:gYear ; dcterms:modified "2002"^^xsd:gYear ;
           dcterms:publisher "Harbour News" ; dcterms:rights "Ask first" ;
           dcterms:license <https://example.org/licence> ; dcterms:rightsHolder "Trust" ;
           dcterms:spatial "Leer, Germany" ; dcterms:format "image/jpeg" ; dcterms:type dcmitype:StillImage"#,
    );
}

#[test]
fn schema_has_creator_licence_and_place() {
    assert_gives(
        "schema",
        PHOTO,
        r#"a schema:ImageObject ; schema:encodingFormat "image/jpeg" ; schema:name "Storm" ;
           schema:headline "Storm" ; schema:keywords "sea"@en ; schema:creditText "Harbour News" ;
           schema:dateCreated "1999"^^xsd:gYear ; schema:dateModified "2002"^^xsd:gYear ;
           schema:creator [ a schema:Person ; schema:name "Una" ], [ a schema:Person ; schema:name "Abe" ] ;
           schema:copyrightHolder [ schema:name "Trust" ] ; schema:usageInfo "Ask first" ;
           schema:license <https://example.org/licence> ;
           schema:contentLocation [ a schema:Place ;
             schema:address [ a schema:PostalAddress ; schema:addressLocality "Leer" ; schema:addressCountry "Germany" ] ;
             schema:geo [ a schema:GeoCoordinates ; schema:latitude 53.2 ; schema:longitude 7.4 ] ]"#,
    );
    assert_gives(
        "schema",
        "wgs:lat 1.5 ; wgs:long 2.5",
        "a schema:DigitalDocument ; schema:contentLocation [ a schema:Place ;
           schema:geo [ a schema:GeoCoordinates ; schema:latitude 1.5 ; schema:longitude 2.5 ] ]",
    );
}

#[test]
fn schema_tells_the_class_from_the_media_type() {
    for (media, class) in [
        ("video/mp4", "VideoObject"),
        ("audio/wav", "AudioObject"),
        ("application/pdf", "DigitalDocument"),
    ] {
        let expected = format!("a schema:{class} ; schema:encodingFormat '{media}'");
        assert_gives("schema", &format!("xg:mediaType '{media}'"), &expected);
    }
    assert_gives(
        "schema",
        "xg:mediaType 'application/rdf+xml' ; dc:format 'image/tiff'",
        "a schema:ImageObject ; schema:encodingFormat 'image/tiff'",
    );
}

#[test]
fn gathered_keywords_and_people_are_used_and_a_keyword_keeps_its_language() {
    let asset = "dc:subject 'sea'@en, 'Mo\u{308}we' ; xg:keyword 'sea', 'M\u{F6}we', 'Birds' ; xg:person 'Una'";
    assert_gives(
        "dcterms",
        asset,
        "dcterms:subject 'sea'@en, 'M\u{F6}we', 'Birds'",
    );
    assert_gives(
        "schema",
        asset,
        "a schema:DigitalDocument ; schema:keywords 'sea'@en, 'M\u{F6}we', 'Birds' ;
         schema:about [ a schema:Person ; schema:name 'Una' ]",
    );
}

#[test]
fn the_date_of_creation_is_the_one_that_xg_created_chose() {
    let dates = "exif:DateTimeOriginal '2021-03-02T09:00:00'^^xsd:dateTime ; photoshop:DateCreated '1931'^^xsd:gYear";
    for (created, wanted) in [
        ("1931-01-01T00:00:00", "'1931'^^xsd:gYear"),
        ("2021-03-02T09:00:00", "'2021-03-02T09:00:00'^^xsd:dateTime"),
    ] {
        let asset = format!("{dates} ; xg:created '{created}'^^xsd:dateTime");
        assert_gives("dcterms", &asset, &format!("dcterms:created {wanted}"));
        assert_gives(
            "schema",
            &asset,
            &format!("a schema:DigitalDocument ; schema:dateCreated {wanted}"),
        );
    }
}

#[test]
fn rights_addresses_and_iptc_codes_are_iris() {
    let asset =
        "dc:rights 'http://rightsstatements.org/vocab/InC/1.0/', 'See https://example.org/terms' ;
        Iptc4xmpCore:SubjectCode '04000000' ; Iptc4xmpCore:Scene '011900' ;
        Iptc4xmpExt:DigitalSourceType 'http://cv.iptc.org/newscodes/digitalsourcetype/print'";
    let rights = "<http://rightsstatements.org/vocab/InC/1.0/>, 'See https://example.org/terms'";
    let [subject, scene, print] = [
        "subjectcode/04000000",
        "scene/011900",
        "digitalsourcetype/print",
    ]
    .map(|it| format!("<http://cv.iptc.org/newscodes/{it}>"));
    assert_gives(
        "dc",
        asset,
        &format!("dc:rights {rights} ; dc:subject {subject}"),
    );
    assert_gives("dc", "dc:subject '20200503'", "dc:subject '20200503'");
    assert_gives(
        "dcterms",
        asset,
        &format!(
            "dcterms:rights {rights} ; dcterms:subject {subject}, {scene} ; dcterms:type {print}"
        ),
    );
    assert_gives(
        "schema",
        asset,
        &format!(
            "a schema:DigitalDocument ; schema:copyrightNotice {rights} ; schema:about {subject}, {scene} ; schema:digitalSourceType {print}"
        ),
    );
}

#[test]
fn only_impossible_dates_are_cut_or_left_out() {
    let tidied = |text: &str| {
        let mut packet = Packet::default();
        packet
            .set("dc:date", xmpgraph_xmp::Node::simple(text))
            .unwrap();
        let changes = xmpgraph_dc::tidy(&mut packet, "image/png");
        let left = packet
            .get("dc:date")
            .unwrap()
            .map(|it| it.text().unwrap().to_owned());
        assert_eq!(changes.is_empty(), left.as_deref() == Some(text));
        left.unwrap_or_default()
    };
    for kept in [
        "1931",
        "about 1930",
        "1930-35",
        "1930/1935",
        "2020-01-01/2020-02-01",
        "03/04/2020",
        "2020:05:03 07:00:09",
    ] {
        assert_eq!(tidied(kept), kept);
    }
    for (text, left) in [
        ("0-00-00", ""),
        ("0000-01-01T00:00:00Z", ""),
        ("    :  :     :  :  ", ""),
        ("2019-02-30", ""),
        ("31/02/2020", ""),
        ("1931-04-00", "1931-04"),
        ("2020-05-03T25:61:00", "2020-05-03"),
    ] {
        assert_eq!(tidied(text), left, "{text}");
    }
}
