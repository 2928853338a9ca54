//! Staging changes from the command line.

use super::collection;

#[test]
fn changes_are_made_in_order_printed_and_pending_until_written() {
    let sandbox = collection();
    let changes = [
        "--remove",
        "keywords",
        "--add",
        "keywords=tar",
        "--rename-keyword",
        "tar",
        "pitch",
        "--set",
        "copyrighted=yes",
    ];
    assert_eq!(
        sandbox.printed(&[&["edit", "--in", "p/new"], &changes[..]].concat()),
        [
            "p/new/weir.xmp",
            r#"  dc:subject: ["rope"] -> ["pitch"]"#,
            r#"  xmpRights:Marked: (none) -> "True""#
        ]
    );
    assert!(sandbox.read("p/new/weir.xmp").contains("rope"));
    sandbox.ok(&["write"]);
    assert!(sandbox.read("p/new/weir.xmp").contains("pitch"));
}

#[test]
fn an_edit_is_staged_wholly_or_not_at_all() {
    let sandbox = collection();
    let edit = |changes: &[&str]| {
        sandbox.run(&[&["edit", "--all", "--set", "label=Red"], changes].concat())
    };
    let run = edit(&["--add", "rating=2"])
        .exits(2)
        .says("quay.jpg: rating holds one value");
    assert_eq!(run.out, "");
    edit(&["--set", "date=03/04/2020"])
        .exits(2)
        .says("--date-order dmy");
    edit(&["--set", "dc:colour=red"])
        .exits(2)
        .says("not a known property");
    edit(&["--set", "size=1"])
        .exits(2)
        .says("size cannot be edited");
    edit(&["--dry-run"]).exits(0).says("would change 3 assets");
    sandbox
        .run(&["edit", "--set", "label=Red"])
        .exits(2)
        .says("--all");
    sandbox
        .run(&["edit", "", "--set", "label=Red"])
        .exits(2)
        .says("is empty");
    assert_eq!(sandbox.ok(&["diff"]), "");
}

#[test]
fn a_date_that_is_set_is_the_one_that_is_found_after_writing() {
    let sandbox = collection();
    sandbox.ok(&["edit", "--in", "p/quay.jpg", "--set", "date=14 May 1932"]);
    sandbox.ok(&["write", "--embed"]);
    assert_eq!(
        sandbox.printed(&["find", "--files", "p", "--date", "1932", "--to", "paths"]),
        ["p/quay.jpg"]
    );
}

#[test]
fn a_clock_is_corrected_and_a_location_removed() {
    let sandbox = collection();
    let run = sandbox.run(&["edit", "--all", "--shift-dates", "-8h", "--remove-location"]);
    run.exits(0)
        .says(r#"the keyword "Kiel" still names the place"#);
    assert_eq!(
        sandbox.cells("p", "date,city,position"),
        ",,\n1931-05,,\n2020-04-02T23:15:20,,"
    );
}
