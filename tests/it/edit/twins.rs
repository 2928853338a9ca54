//! Copies of an edited value inside the packet, and everything else in it.

use super::*;

#[test]
fn diff_shows_the_copies_that_follow_an_edit() {
    let paths = array("lr:hierarchicalSubject", "Bag", &["Places|NYC"]);
    let title = "<dc:title><rdf:Alt><rdf:li xml:lang='x-default'>Qay</rdf:li><rdf:li xml:lang='en'>Qay</rdf:li></rdf:Alt></dc:title>";
    let sandbox = photo(&city(&(paths + title)), &[]);
    sandbox.update(RENAME).exits(0);
    sandbox.update("DELETE { ?a dc:title 'Qay' } INSERT { ?a dc:title 'Quay' } WHERE { ?a dc:title 'Qay' }").exits(0);
    let diff = sandbox.diff();
    assert!(
        diff.contains(r#"lr:hierarchicalSubject: ["Places|NYC"] -> ["Places|New York"]"#),
        "{diff}"
    );
    sandbox.ok(&["write", "--embed"]);
    assert_eq!(
        sandbox.on_disk("SELECT ?p { ?a xg:keywordPath ?p }"),
        ["Places|New York"]
    );
    assert!(!sandbox.read("p/a.jpg").contains("Qay"));
}

#[test]
fn what_an_edit_does_not_name_keeps_its_bytes() {
    let untouched = "<c:Parts xmlns:c='urn:clip:'><rdf:Seq><rdf:li><c:Part c:Length='9'/></rdf:li></rdf:Seq></c:Parts>\
                     <m:Rating xmlns:m='http://ns.microsoft.com/photo/1.0'>75</m:Rating>";
    let sandbox = photo(&city(untouched), &[]);
    sandbox.update(RENAME).exits(0);
    sandbox.ok(&["write", "--embed"]);
    assert!(sandbox.read("p/a.jpg").contains(untouched));
    assert_eq!(
        sandbox.on_disk("SELECT ?r { ?a MicrosoftPhoto:Rating ?r }"),
        ["75"]
    );
}
