//! Updates whose expressions compute the new values.

use crate::support::{Sandbox, xmp};

fn collection() -> Sandbox {
    let sandbox = Sandbox::new();
    let date = |text| format!("<xmp:CreateDate>{text}</xmp:CreateDate>");
    sandbox
        .file(
            "p/a.xmp",
            xmp(&(date("2021-12-31T23:30:00+12:00") + "<xmp:Label>Red</xmp:Label>")),
        )
        .file("p/b.xmp", xmp(&date("1931")))
        .file("p/c.xmp", xmp(&date("1932-04")));
    sandbox.ok(&["index", "p"]);
    sandbox
}

const SHIFT: &str = "DELETE { ?a xmp:CreateDate ?old } INSERT { ?a xmp:CreateDate ?new }
    WHERE { ?a xmp:CreateDate ?old BIND(?old + 'PT1H'^^xsd:dayTimeDuration AS ?new)";

#[test]
fn a_clock_is_corrected_and_the_dates_that_would_be_lost_are_counted() {
    let sandbox = collection();
    let run = sandbox
        .run(&["update", "-q", &format!("{SHIFT} }}")])
        .exits(0);
    run.says("?new had no value for 2 assets")
        .says("FILTER(BOUND(?new))");
    sandbox.ok(&["revert"]);
    let run = sandbox.run(&["update", "-q", &format!("{SHIFT} FILTER(BOUND(?new)) }}")]);
    assert_eq!(run.exits(0).err, "");
    let dates = sandbox.rows(&["SELECT ?d { ?a xmp:CreateDate ?d } ORDER BY ?d"]);
    assert_eq!(dates, ["1931", "1932-04", "2022-01-01T00:30:00+12:00"]);
}

#[test]
fn a_misspelt_variable_and_a_failed_move_are_named() {
    for (rest, expected) in [
        (
            "{ ?a xmp:Label ?nwe } WHERE { ?a xmp:Label ?old BIND('x' AS ?new) }",
            "?nwe had no value for 1 asset, as the WHERE gives it none",
        ),
        (
            "{ ?a xmp:Nickname ?new } WHERE { ?a xmp:Label ?old BIND(?old + 1 AS ?x) BIND(STR(?x) AS ?new) }",
            "?new had no value for 1 asset",
        ),
    ] {
        let text = format!("DELETE {{ ?a xmp:Label ?old }} INSERT {rest}");
        collection().run(&["update", &text]).exits(0).says(expected);
    }
}

#[test]
fn a_value_that_is_optional_is_no_failure() {
    let text = "DELETE { ?a xmp:CreateDate ?date ; xmp:Label ?label }
        INSERT { ?a xmp:ModifyDate ?date ; xmp:Label ?upper ; xmp:Nickname ?label }
        WHERE { ?a xmp:CreateDate ?date OPTIONAL { ?a xmp:Label ?label } BIND(UCASE(?label) AS ?upper) }";
    assert_eq!(collection().run(&["update", "-q", text]).exits(0).err, "");
}
