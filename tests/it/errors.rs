//! Refusals, as a program sees them.

use xmpgraph_store::{
    Catalog, Destination, Error, Format, IndexOptions, Output, Query, RefusalKind, Update,
};

fn catalog(folder: &std::path::Path) -> Catalog {
    std::fs::write(folder.join("weir.jpg"), b"\xFF\xD8\xFF\xD9").unwrap();
    let catalog = Catalog::in_memory().unwrap();
    catalog
        .index(&[folder.into()], &IndexOptions::default(), &())
        .unwrap();
    catalog
}

#[test]
fn a_refused_update_is_a_message_unless_details_are_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    let catalog = catalog(folder.path());
    for (triple, kind, property) in [
        ("xmp:Rating 'many'", RefusalKind::InvalidEdit, "xmp:Rating"),
        ("xg:size 3", RefusalKind::ReadOnlyProperty, "xg:size"),
    ] {
        let update = Update::new(format!(
            "INSERT {{ ?a {triple} }} WHERE {{ ?a a xg:Asset }}"
        ));
        let Err(Error::Refused(message)) = catalog.update(&update, &()) else {
            panic!("{triple} is not refused with a message");
        };
        assert!(
            message.contains(&format!("weir.jpg: {property}")),
            "{message}"
        );
        let Err(Error::Refusal(refusal)) = catalog.update(&update.detailed_errors(true), &())
        else {
            panic!("{triple} is not refused with details");
        };
        assert_eq!(refusal.to_string(), message);
        assert_eq!(
            (refusal.kind, refusal.property.as_deref()),
            (kind, Some(property))
        );
        assert!(refusal.asset.unwrap().as_str().ends_with("/weir.jpg"));
    }
}

#[test]
fn only_the_plain_message_has_advice_for_the_command_line() {
    let catalog = Catalog::in_memory().unwrap();
    for (text, advice) in [
        ("ASK {}", "try --to table"),
        (
            "# param word text A word\nASK { ?a ?p ?word }",
            "--param word=VALUE",
        ),
    ] {
        let error = |detailed| {
            let mut output = Output::from(Format::Xmp);
            output.detailed_errors = detailed;
            let (query, mut out) = (Query::new(text).detailed_errors(detailed), Vec::new());
            catalog
                .query(&query, &output, Destination::Stream(&mut out), &())
                .unwrap_err()
        };
        assert!(matches!(error(false), Error::Refused(message) if message.contains(advice)));
        assert!(matches!(error(true), Error::Refusal(it) if !it.to_string().contains("--")));
    }
}

#[test]
fn a_panic_during_a_query_is_an_internal_error() {
    let catalog = Catalog::in_memory().unwrap();
    let result = catalog.evaluate::<()>(&Query::new("ASK {}"), &(), |_| panic!("out of step"));
    assert!(matches!(result, Err(Error::Internal(message)) if message == "out of step"));
}
