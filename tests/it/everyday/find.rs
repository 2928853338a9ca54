//! Listing assets, and the filters on other commands.

use proptest::collection::vec;
use proptest::sample::select;

use super::collection;

#[test]
fn a_table_has_values_as_people_say_them_in_the_order_asked_for() {
    let arguments = [
        "find",
        "--has",
        "title",
        "--columns",
        "date,creator",
        "--sort",
        "-rating",
    ];
    assert_eq!(
        collection().printed(&arguments)[2..],
        [
            "p/quay.jpg      3 April 2020, 07:15:20  Valk, Ines; Oda Brun",
            "p/old/weir.xmp  May 1931"
        ]
    );
}

#[test]
fn it_counts_limits_and_writes_the_formats_of_a_query() {
    let sandbox = collection();
    assert_eq!(sandbox.ok(&["find", "--keyword", "ROPE", "--count"]), "2\n");
    assert_eq!(
        sandbox.printed(&["find", "--limit", "1", "--to", "paths"]),
        ["p/new/weir.xmp"]
    );
    assert_eq!(
        sandbox.printed(&["find", "--files", "p/old", "--to", "paths"]),
        ["p/old/weir.xmp"]
    );
    for format in ["tsv", "json", "xml", "turtle", "xmp", "dcxml"] {
        let out = sandbox.ok(&["find", "--keyword", "cafe", "--to", format]);
        assert!(out.contains("North quay") && !out.contains("weir"), "{out}");
    }
}

#[test]
fn a_value_to_look_for_is_typed_as_one_to_set_is() {
    let sandbox = collection();
    for condition in ["rating=4 stars", "date=3 April 2020", "latitude=54.32"] {
        assert_eq!(
            sandbox.ok(&["find", "--where", condition, "--count"]),
            "1\n",
            "{condition}"
        );
    }
}

#[test]
fn with_no_hits_it_suggests_a_name_that_is_near() {
    let sandbox = collection();
    let find = |flag, name| sandbox.run(&["find", flag, name]).exits(0);
    find("--keyword", "roep").says(r#"did you mean --keyword "rope"?"#);
    find("--person", "jorn").says(r#"did you mean --person "Jörn Aal"?"#);
    find("--creator", "Ines Valk").says(r#"did you mean --creator "Valk, Ines"?"#);
    sandbox
        .run(&["find", "--missing", "titel"])
        .exits(2)
        .says(r#"did you mean "title"?"#);
}

#[test]
fn export_and_validate_take_the_filters() {
    let sandbox = collection();
    let turtle = sandbox.ok(&["export", "--rating", "4..", "--to", "turtle"]);
    assert!(turtle.contains("quay.jpg") && !turtle.contains("weir"));
    sandbox.file(
        "p/bad.xmp",
        crate::support::xmp("<xmp:Rating>9</xmp:Rating>"),
    );
    sandbox.ok(&["index"]);
    for inputs in [&[][..], &["p"]] {
        let validate = |filter: &[&str]| sandbox.run(&[&["validate"], inputs, filter].concat());
        validate(&["--has", "title"]).exits(0);
        validate(&["--missing", "title"]).exits(1);
    }
}

#[test]
fn it_gives_the_same_assets_as_its_printed_query() {
    const FLAGS: [&str; 22] = [
        "quay",
        "rop",
        "--keyword=rope",
        "--keyword=kiel",
        "--keyword=Places|Kiel",
        "--creator=oda brun",
        "--person=Jorn Aal",
        "--place=KIEL",
        "--camera=none",
        "--type=image",
        "--rating=2..",
        "--rating=..2",
        "--date=1931",
        "--date=1900..2020-04",
        "--near=54.3,10.1,5",
        "--in=p/old",
        "--has=title",
        "--has=position",
        "--missing=people",
        "--missing=date",
        "--where=title=007",
        "--where=rating=4",
    ];
    let sandbox = collection();
    let orders = ["file", "-rating", "date", "title"];
    let cases = (
        vec(select(&FLAGS[..]), 0..3),
        select(orders.to_vec()),
        1..4_usize,
    );
    xmpgraph_testkit::check(24, cases, |(flags, order, limit)| {
        let limit = limit.to_string();
        let find = [&["find", "--sort", order, "--limit", &limit], &flags[..]].concat();
        let query = sandbox.ok(&[&find[..], &["--print-query"]].concat());
        assert_eq!(
            sandbox.ok(&[&find[..], &["--to", "paths"]].concat()),
            sandbox.ok(&["query", &query, "--to", "paths"])
        );
    });
}
