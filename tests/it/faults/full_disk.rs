//! A disk that fills at many points of each job. `ulimit -f` stands in for it, so this needs no
//! mount: a write fails once any one file would pass the limit.

use std::fs;

use super::{copy_folder, run_limited};
use crate::release::store::ReleasedStore;
use crate::support::{Run, Sandbox, keywords};

const ASSETS: usize = 12;
/// So many short keywords make the graph's files outgrow the ledger, so that each fails first at
/// some limit.
const WORDS: usize = 700;

/// Runs a command under ever higher limits until it succeeds, each time after `reset`. `check`
/// looks at what each failure left.
fn at_many_points(sandbox: &Sandbox, command: &[&str], reset: impl Fn(), check: impl Fn(Run)) {
    let (mut blocks, mut failures) = (16, 0);
    loop {
        reset();
        let run = run_limited(sandbox, &format!("-f {blocks}"), command);
        if run.code == 0 {
            break;
        }
        // The cause, in the operating system's words.
        check(run.says("too large"));
        (blocks, failures) = (blocks * 2, failures + 1);
    }
    assert!(failures >= 4, "{command:?} failed only {failures} times");
}

fn write_files(sandbox: &Sandbox, count: usize) {
    let words: Vec<_> = (0..count).map(|n| n.to_string()).collect();
    let packet = keywords(&words.iter().map(String::as_str).collect::<Vec<_>>());
    for n in 0..ASSETS {
        sandbox.file(format!("in/{n}.xmp"), &packet);
    }
}

/// For each number of keywords that assets have, that number and how many have it.
fn census(sandbox: &Sandbox) -> Vec<String> {
    sandbox.rows(&[
        "SELECT ?n (COUNT(*) AS ?assets) { SELECT ?a (COUNT(?k) AS ?n) \
        { ?a a xg:Asset OPTIONAL { ?a dc:subject ?k } } GROUP BY ?a } GROUP BY ?n",
    ])
}

fn all_have(count: usize) -> [String; 1] {
    [format!("{count},{ASSETS}")]
}

/// A sandbox whose store, after these commands, has a copy in `start`.
fn indexed(count: usize, then: &[&[&str]]) -> Sandbox {
    let sandbox = Sandbox::new();
    write_files(&sandbox, count);
    sandbox.ok(&["index", "in"]);
    then.iter().for_each(|command| drop(sandbox.ok(command)));
    copy_folder(&sandbox, ".xmpgraph", "start");
    sandbox
}

const ADD: &[&str] = &[
    "update",
    "INSERT { ?a dc:subject 'new' } WHERE { ?a a xg:Asset }",
];

#[test]
fn a_first_index_is_finished_by_the_next() {
    let sandbox = Sandbox::new();
    write_files(&sandbox, WORDS);
    let reset = || drop(fs::remove_dir_all(sandbox.path(".xmpgraph")));
    at_many_points(&sandbox, &["index", "in"], reset, |_| {
        sandbox.ok(&["index", "in"]);
        assert_eq!(census(&sandbox), all_have(WORDS));
    });
}

#[test]
fn an_update_is_stored_whole_or_not_at_all_and_says_which() {
    let sandbox = indexed(1, &[]);
    let words: Vec<_> = (0..WORDS).map(|n| format!("'w{n}'")).collect();
    let update = format!(
        "INSERT {{ ?a dc:subject ?k }} WHERE {{ ?a a xg:Asset VALUES ?k {{ {} }} }}",
        words.join(" ")
    );
    let reset = || copy_folder(&sandbox, "start", ".xmpgraph");
    at_many_points(&sandbox, &["update", &update], reset, |run| {
        if !run.err.contains("the change is stored") {
            assert_eq!(census(&sandbox), all_have(1));
            sandbox.ok(&["update", &update]);
        }
        assert_eq!(census(&sandbox), all_have(WORDS + 1));
    });
}

#[test]
fn a_write_reports_the_files_that_it_changed_and_can_be_finished_and_undone() {
    let sandbox = indexed(1, &[ADD]);
    // Another program has added keywords, so the store must grow after the files have changed.
    let reset = || {
        copy_folder(&sandbox, "start", ".xmpgraph");
        write_files(&sandbox, 1);
        for n in 0..ASSETS {
            let items = (0..WORDS).map(|n| format!("<rdf:li>{n}</rdf:li>"));
            let more = format!(
                "<dc:type><rdf:Bag>{}</rdf:Bag></dc:type><dc:subject>",
                items.collect::<String>()
            );
            let name = format!("in/{n}.xmp");
            sandbox.file(&name, sandbox.read(&name).replace("<dc:subject>", &more));
        }
    };
    let changed = || {
        let texts = (0..ASSETS).map(|n| sandbox.read(&format!("in/{n}.xmp")));
        texts.filter(|text| text.contains(">new<")).count()
    };
    let was_reported = std::cell::Cell::new(false);
    at_many_points(&sandbox, &["write"], reset, |run| {
        if changed() > 0 {
            run.exits(1).says(&format!("wrote {} existing", changed()));
            was_reported.set(true);
        }
        sandbox.ok(&["write"]);
        assert_eq!((changed(), &*sandbox.ok(&["diff"])), (ASSETS, ""));
        sandbox.ok(&["write", "--undo"]);
        assert_eq!(changed(), 0);
    });
    assert!(was_reported.get());
}

#[test]
fn a_compaction_and_a_backup_lose_nothing() {
    let sandbox = indexed(WORDS, &[ADD]);
    let reset = || copy_folder(&sandbox, "start", ".xmpgraph");
    at_many_points(&sandbox, &["compact"], reset, |_| {
        assert_eq!(census(&sandbox), all_have(WORDS + 1));
        sandbox.ok(&["compact"]);
    });
    assert_eq!(census(&sandbox), all_have(WORDS + 1));
    at_many_points(&sandbox, &["backup", "copy"], || (), drop);
    copy_folder(&sandbox, "copy", ".xmpgraph");
    assert_eq!(census(&sandbox), all_have(WORDS + 1));
}

#[test]
fn an_upgrade_leaves_the_old_store_as_it_was() {
    let store = ReleasedStore::unpack();
    let sandbox = &store.sandbox;
    copy_folder(sandbox, ".xmpgraph", "start");
    let reset = || copy_folder(sandbox, "start", ".xmpgraph");
    at_many_points(sandbox, &["compact"], reset, |run| {
        if run.err.contains("cannot be upgraded") {
            assert_eq!(sandbox.read(".xmpgraph/format"), "xmpgraph store 1\n");
        }
        store.assert_whole();
    });
    store.assert_whole();
}
