//! Results that another program reads.

use crate::support::Sandbox;

fn xml(value: &str, flags: &[&str]) -> crate::support::Run {
    let (sandbox, query) = (Sandbox::new(), format!("SELECT ('{value}' AS ?v) {{}}"));
    sandbox.file("p/.keep", "");
    sandbox.run(
        &[
            &["query", "-q", "--files", "p", "--to", "xml", &query],
            flags,
        ]
        .concat(),
    )
}

#[test]
fn xml_keeps_a_carriage_return() {
    let run = xml(r"one\r\ntwo ﬁ", &[]).exits(0);
    assert!(
        run.out.contains(">one&#xD;\ntwo ﬁ<") && run.err.is_empty(),
        "{run:?}"
    );
}

#[test]
fn what_xml_cannot_hold_is_replaced_and_told_of() {
    let run = xml("a\u{1b}b\u{FFFF}c", &[]).exits(0).says("U+001B");
    assert!(run.out.contains(">a\u{FFFD}b\u{FFFD}c<"), "{run:?}");
    xml("a\u{1b}b", &["--strict"]).exits(1);
}
