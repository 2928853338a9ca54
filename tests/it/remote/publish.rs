use super::store::{Remote, Reply, Union};
use super::{collection, history};
use crate::support::{Run, Sandbox, keywords, xmp};

fn publish(sandbox: &Sandbox, remote: &Remote, flags: &[&str]) -> Run {
    sandbox.run(&[&["publish", "--endpoint", &remote.url], flags].concat())
}

/// Every triple, with blank nodes known by their content.
#[track_caller]
fn assert_in_step(sandbox: &Sandbox, remote: &Remote) {
    let all = [
        "query",
        "CONSTRUCT WHERE { ?s ?p ?o }",
        "--to",
        "nquads-canonical",
    ];
    let there = sandbox.ok(&[&all[..], &["--endpoint", &remote.url]].concat());
    assert_eq!(there, sandbox.ok(&all));
}

fn twelve_files() -> Sandbox {
    let sandbox = Sandbox::new();
    for n in 10..22 {
        sandbox.file(format!("c/{n}.xmp"), keywords(&[&format!("word{n}")]));
    }
    sandbox
}

#[test]
fn only_changes_and_removals_are_sent() {
    let (sandbox, remote) = (collection(), Remote::start(Union::Always));
    publish(&sandbox, &remote, &["--dry-run"])
        .exits(0)
        .says("3 to send");
    assert!(remote.updates().is_empty());
    publish(&sandbox, &remote, &[]).exits(0).says("3 sent");
    assert_eq!(remote.graphs(), ["crop.xmp", "small.xmp", "weir.jpg"]);
    assert_eq!(remote.updates().len(), 1);
    assert_in_step(&sandbox, &remote);

    publish(&sandbox, &remote, &[])
        .exits(0)
        .says("0 sent, 3 unchanged");
    assert!(remote.updates().is_empty());

    std::fs::remove_file(sandbox.path("c/edits/small.xmp")).unwrap();
    sandbox
        .file("c/edits/crop.xmp", keywords(&["new"]))
        .ok(&["index"]);
    publish(&sandbox, &remote, &[])
        .exits(0)
        .says("1 sent, 1 unchanged, 1 removed");
    assert!(!remote.updates().concat().contains("weir.jpg"));
    assert_eq!(remote.graphs(), ["crop.xmp", "weir.jpg"]);
    assert_in_step(&sandbox, &remote);

    publish(&sandbox, &remote, &["--force"])
        .exits(0)
        .says("2 sent");
    assert_in_step(&sandbox, &remote);
    sandbox.ok(&["index", "--skip-namespace", "xmpMM"]);
    publish(&sandbox, &remote, &[]).exits(0);
    assert_in_step(&sandbox, &remote);
}

#[test]
fn each_endpoint_has_its_own_record_and_a_lost_graph_is_sent_again() {
    let sandbox = collection();
    let [one, other] = [Union::Always; 2].map(Remote::start);
    publish(&sandbox, &one, &[]).exits(0).says("3 sent");
    publish(&sandbox, &other, &["--no-check"])
        .exits(0)
        .says("3 sent");
    let graph = one.store.named_graphs().next().unwrap().unwrap();
    one.store.remove_named_graph(&graph).unwrap();
    publish(&sandbox, &one, &[])
        .exits(0)
        .says("1 sent, 2 unchanged");
    one.store.clear().unwrap();
    publish(&sandbox, &one, &[]).exits(0).says("has lost 3");
    assert_in_step(&sandbox, &one);
}

#[test]
fn a_request_is_repeated_and_adds_nothing_twice() {
    let (sandbox, remote) = (collection(), Remote::start(Union::Always));
    let mut replies = vec![
        Reply::ServeAndHangUp,
        Reply::With("503 Busy", String::new()),
    ];
    remote.script(move |_| replies.pop().unwrap_or(Reply::Serve));
    publish(&sandbox, &remote, &[])
        .exits(0)
        .says("trying again");
    assert_eq!(remote.updates().len(), 3);
    assert_in_step(&sandbox, &remote);
}

#[test]
fn a_run_resumes_and_removes_what_an_unanswered_request_left() {
    let (sandbox, remote) = (twelve_files(), Remote::start(Union::Always));
    sandbox.ok(&["index", "c"]);
    remote.script(|it| {
        if it.body.contains("word14") {
            Reply::ServeAndHangUp
        } else {
            Reply::Serve
        }
    });
    let flags = ["--batch-size", "4", "--retries", "0"];
    publish(&sandbox, &remote, &flags)
        .exits(2)
        .says("4 of 12 changes were made");
    assert_eq!(remote.graphs().len(), 8);

    std::fs::remove_file(sandbox.path("c/14.xmp")).unwrap();
    sandbox.ok(&["index"]);
    publish(&sandbox, &remote, &flags)
        .exits(0)
        .says("7 sent, 4 unchanged, 1 removed");
    assert_in_step(&sandbox, &remote);
}

#[test]
fn an_asset_that_is_refused_does_not_hold_up_the_rest() {
    let (sandbox, remote) = (twelve_files(), Remote::start(Union::Always));
    sandbox.ok(&["index", "c"]);
    remote.script(|it| match it.body.contains("word17") {
        true => Reply::With("400 Bad Request", "no such word".into()),
        false => Reply::Serve,
    });
    publish(&sandbox, &remote, &[])
        .exits(1)
        .says("17.xmp: http")
        .says("no such word")
        .says("11 sent");
    remote.script(|_| Reply::Serve);
    publish(&sandbox, &remote, &[]).exits(0).says("1 sent");
    assert_in_step(&sandbox, &remote);
}

#[test]
fn a_store_that_takes_no_updates_ends_the_run_at_once() {
    let (sandbox, remote) = (collection(), Remote::start(Union::Always));
    remote.script(|_| Reply::With("400 Bad Request", "read-only".into()));
    publish(&sandbox, &remote, &[]).exits(2).says("read-only");
    assert_eq!(remote.updates().len(), 2);
}

#[test]
fn updates_that_vanish_are_an_error() {
    let (sandbox, remote) = (collection(), Remote::start(Union::Always));
    remote.script(|it| {
        if it.is_update() {
            Reply::With("200 OK", String::new())
        } else {
            Reply::Serve
        }
    });
    publish(&sandbox, &remote, &[])
        .exits(2)
        .says("does not show them");
    remote.script(|_| Reply::Serve);
    publish(&sandbox, &remote, &["--no-check"])
        .exits(0)
        .says("3 sent");
}

#[test]
fn a_structure_larger_than_a_request_arrives_in_one_piece() {
    let (sandbox, remote) = (collection(), Remote::start(Union::Always));
    let pantry = format!(
        "<xmpMM:Pantry><rdf:Bag><rdf:li rdf:parseType='Resource'>{}</rdf:li></rdf:Bag></xmpMM:Pantry>",
        history(500)
    );
    sandbox.file("c/long.xmp", xmp(&pantry)).ok(&["index"]);
    remote.script(|it| match it.body.len() > 70_000 {
        true => Reply::With("413 Content Too Large", String::new()),
        false => Reply::Serve,
    });
    publish(&sandbox, &remote, &[]).exits(0).says("4 sent");
    assert_in_step(&sandbox, &remote);
}

#[test]
fn no_shard_removes_anothers_assets_even_when_the_split_changes() {
    let (sandbox, remote) = (twelve_files(), Remote::start(Union::Always));
    let step = |store, shard| {
        sandbox.ok(&["index", "c", "--store", store, "--shard", shard]);
        publish(&sandbox, &remote, &["--store", store]).exits(0)
    };
    step("a", "1/1").says("12 sent");
    step("b", "2/2");
    step("a", "1/2").says("0 removed");
    step("z", "1/1");
    sandbox.ok(&["forget", "c", "--store", "z"]);
    step("z", "1/2")
        .says("0 removed")
        .says("left to other shards");
    assert_eq!(remote.graphs().len(), 12);

    for n in 10..16 {
        std::fs::remove_file(sandbox.path(format!("c/{n}.xmp"))).unwrap();
    }
    step("b", "2/2");
    step("a", "1/2").says("0 sent");
    sandbox.ok(&["index", "c"]);
    assert_eq!(remote.graphs().len(), 6);
    assert_in_step(&sandbox, &remote);
}

#[test]
fn omitted_values_are_never_sent_and_are_withdrawn_if_they_were() {
    use crate::omitting::{OMIT, planted, secrets_in};
    let ((sandbox, _), remote) = (planted(), Remote::start(Union::Always));
    let there = || {
        sandbox.ok(&[
            "query",
            "CONSTRUCT WHERE { ?s ?p ?o }",
            "--endpoint",
            &remote.url,
        ])
    };
    publish(&sandbox, &remote, &[])
        .exits(0)
        .says("5 assets have a position");
    assert!(!secrets_in(&there()).is_empty());

    remote.updates();
    publish(&sandbox, &remote, &OMIT).exits(0);
    assert_eq!(secrets_in(&remote.updates().concat()), [""; 0]);
    assert!(there().contains("quay") && secrets_in(&there()).is_empty());
}

#[test]
fn linked_concepts_are_sent_with_their_assets() {
    let (sandbox, remote) = (crate::linking::collection(), Remote::start(Union::Always));
    publish(&sandbox, &remote, &["--link", "terms.ttl"]).exits(0);
    let query = "SELECT ?a { ?a xg:concept <https://terms.example/heron> }";
    assert_eq!(
        sandbox.rows(&[query, "--endpoint", &remote.url]),
        ["photos/heron.xmp"]
    );
}
