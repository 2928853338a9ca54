//! What a syntax error says.

use proptest::prelude::*;
use xmpgraph_store::{Catalog, Error, Query, SavedQuery, Update};
use xmpgraph_xmp::schema::Registry;

use super::column;

#[test]
fn a_syntax_error_says_what_was_expected_and_where() {
    for (query, expected) in [
        ("# nothing", "the text is empty"),
        (
            "SELECT * { ?a dc:title ?t ?x } LIMIT 3",
            "1:27: syntax error: `?x` cannot come here",
        ),
        (
            "SELECT * { ?a ?b ?c ; , ?d }",
            "1:23: syntax error: `,` cannot come here",
        ),
        (
            "SELECT * { ?a dcc:title ?t }",
            "1:15: the prefix dcc: is not declared",
        ),
        (
            "SELECT ?a, ?b { ?a ?c ?b }",
            "1:10: syntax error: expected only spaces",
        ),
        ("SELECT COUNT(?a) { ?a ?b ?c }", "as in (COUNT(?a) AS ?n)"),
        ("ASK { ?a ?b ?c FILTER(?c == 1) }", "expected one `=`"),
        (
            "ASK { ?a ?b ?c FILTER ?c > 1 }",
            "expected `(` after FILTER",
        ),
        ("ASK { ?a ?b ?c ; ?a ?d ?e }", "in place of `;`"),
        (
            "SELECT * {\n  ?a dc:title ?title\n  ?a xmp:Rating ?stars\n}",
            "query:2:21: syntax error: expected a dot, `.`, after ?title",
        ),
        (
            "SELECT * { ?a a xg:Asset ?a dc:title 'Düne' ?a dc:source ?s ?a ?b ?c }",
            "a dot, `.`, after xg:Asset",
        ),
        ("SELECT * { ?a dc:title ?t", "expected `}` after ?t"),
        (
            "SELECT * { ?a dc:title ?t FILTER(STRLEN(?t) > 3 }",
            "expected `)` after 3",
        ),
        (
            "SELECT (COUNT(?a) ?n) { ?a ?b ?c }",
            "expected `AS` after )",
        ),
        (
            "SELECT ?a { ?a ?b ?c } ORDER ?a",
            "expected `BY` after ORDER",
        ),
        (
            "SELECT * { ?a ?b ?c FILTER(lower(?c) = 'x') }",
            "1:28: syntax error: unknown function lower, where a SPARQL function was expected; did you mean LCASE?",
        ),
        (
            "SELECT * { ?a ?b ?c FILTER(CONTAIN(?c, 'x')) }",
            "did you mean CONTAINS?",
        ),
        (
            "SELECT * { ?a ?b ?c OPTINAL { ?a ?d ?e } }",
            "not OPTINAL; did you mean OPTIONAL?",
        ),
        (
            "SELECT * { ?a dc:subject harbour }",
            "or \"text\", not harbour",
        ),
        (
            "SELECT * { ?a dc:subject 'harbour }",
            "1:26: syntax error: expected a closing quote",
        ),
        (
            "SELECT ?word (COUNT(?a) AS ?n) { ?a dc:subject ?word }",
            "1:8: syntax error: expected GROUP BY ?word",
        ),
        (
            "SELECT ?a ?w (COUNT(*) AS ?n) WHERE { ?a dc:subject ?w } GROUP BY ?a ORDER BY ?w",
            "expected GROUP BY ?w",
        ),
        (
            "SELECT * { { SELECT ?w (MAX(?a) AS ?n) { ?a dc:subject ?w } } ?x ?y ?n }",
            "expected GROUP BY ?w",
        ),
        (
            "SELECT * { ?a ?b ?c } GROUP BY ?a",
            "SELECT * does not go with grouping",
        ),
    ] {
        let Err(Error::Syntax(message)) = column(query) else {
            panic!("{query} is no syntax error");
        };
        assert!(message.contains(expected), "{query}\n{message}");
    }
}

#[test]
fn an_update_gets_the_same_help() {
    let error = |text| {
        Catalog::in_memory()
            .unwrap()
            .update(&Update::new(text), &())
            .unwrap_err()
            .to_string()
    };
    let message = error("INSERT { ?a xmp:Label 'x' } WHERE { ?a xmp:Rating 1 ?a a xg:Asset }");
    assert!(
        message.contains("expected a dot, `.`, after 1"),
        "{message}"
    );
    let message =
        error("INSERT { ?a dc:date ?d } WHERE { ?a dc:source ?s BIND(xsd:datetime(?s) AS ?d) }");
    assert!(
        message.contains("unknown function xsd:datetime") && message.ends_with("xsd:dateTime?"),
        "{message}"
    );
}

#[test]
fn an_unknown_function_of_the_project_gets_the_nearest() {
    let Err(Error::Refused(message)) = column("SELECT (xg:datetime(1) AS ?x) {}") else {
        panic!("the function is taken");
    };
    assert!(message.ends_with("did you mean xg:dateTime?"), "{message}");
}

#[test]
fn any_damaged_query_gets_an_error_with_a_place_in_it() {
    let texts: Vec<_> = SavedQuery::all()
        .map(|it| it.query().text().to_owned())
        .collect();
    let cases = (
        prop::sample::select(texts),
        any::<prop::sample::Index>(),
        0..9usize,
        "[é𝄞'\"\\\\<>(){}?:.#@\r\n\t a1]{0,3}",
    );
    xmpgraph_testkit::check(200, cases, |(text, place, removed, added)| {
        let mut text: Vec<_> = text.chars().collect();
        let start = place.index(text.len());
        text.splice(start..text.len().min(start + removed), added.chars());
        let text: String = text.into_iter().collect();
        if let Err(Error::Syntax(message)) = Query::new(&text).form(Registry::standard()) {
            let line: usize = message.split(':').nth(1).unwrap().parse().unwrap();
            assert!(line <= text.split('\n').count(), "{message}");
            assert_eq!(message.lines().count(), 3, "{message}");
        }
    });
}
