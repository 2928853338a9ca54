//! Killing a command at a random moment.
//!
//! `XMPGRAPH_KILLS` is the number of kills of `write`. `index` and `update` get a quarter each.

use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;
use std::time::{Duration, Instant};

use xmpgraph_files::write::is_temporary;

use super::*;
use crate::support::keywords;

/// More than one batch of a write.
const ASSETS: usize = 90;

fn kills() -> usize {
    std::env::var("XMPGRAPH_KILLS").map_or(8, |count| count.parse().unwrap())
}

/// Kills commands at seeded fractions of the time that they take.
struct Killer {
    state: u64,
    span: Option<Duration>,
    count: usize,
}

impl Killer {
    fn new() -> Self {
        Self {
            state: 16684,
            span: None,
            count: 0,
        }
    }

    /// The first command is only timed, and a later one may end before its moment.
    fn run(&mut self, sandbox: &Sandbox, arguments: &[&str]) {
        let start = Instant::now();
        let mut child = sandbox
            .command(arguments)
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        if let Some(span) = self.span {
            self.state = self
                .state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let moment = span * u32::from((self.state >> 56) as u8) / 256;
            while start.elapsed() < moment && child.try_wait().unwrap().is_none() {
                std::thread::sleep(Duration::from_micros(200));
            }
            child.kill().unwrap();
        }
        let status = child.wait().unwrap();
        if status.signal() == Some(9) {
            self.count += 1;
        } else {
            assert!(status.success(), "{arguments:?}: {status}");
            self.span = Some(start.elapsed());
        }
    }
}

/// Gives every asset one keyword: in a photo, in a sidecar, or in both.
fn fill(sandbox: &Sandbox, keyword: &str) {
    let packet = keywords(&[keyword]);
    for number in 0..ASSETS {
        if number % 3 != 0 {
            sandbox.file(format!("p/{number}.jpg"), jpeg(&packet));
        }
        if number % 3 != 1 {
            sandbox.file(format!("p/{number}.xmp"), &packet);
        }
    }
}

fn collection() -> Sandbox {
    let sandbox = Sandbox::new();
    fill(&sandbox, "0");
    sandbox.ok(&["index", "p"]);
    sandbox
}

fn set_keyword(keyword: &str) -> String {
    format!(
        "DELETE {{ ?a dc:subject ?k }} INSERT {{ ?a dc:subject '{keyword}' }} WHERE {{ ?a dc:subject ?k }}"
    )
}

const COUNTS: &str = "SELECT ?k (COUNT(*) AS ?n) { ?a dc:subject ?k } GROUP BY ?k";

/// The search index must have what the graph has. A query with `EXISTS` takes no shortcut.
fn assert_search_agrees(sandbox: &Sandbox) {
    let [indexed, scanned] = ["", "FILTER EXISTS { ?a a xg:Asset }"].map(|test| {
        let count = "(COUNT(*) AS ?n)";
        sandbox.rows(&[&format!(
            "SELECT ?k {count} {{ ?a xg:keyword ?k {test} }} GROUP BY ?k ORDER BY ?k"
        )])
    });
    assert_eq!(indexed, scanned);
}

#[test]
fn a_killed_write_leaves_whole_files_and_is_finished_or_undone() {
    let (mut killer, mut round) = (Killer::new(), 0);
    while killer.count < kills() {
        round += 1;
        let sandbox = collection();
        let before = sandbox.contents();
        let command = [&["write", "--embed"][..], &["write"]][usize::from(round % 4 == 0)];
        sandbox.update(&set_keyword("1")).exits(0);
        killer.run(&sandbox, command);
        assert_search_agrees(&sandbox);

        let mut after = sandbox.contents();
        after.retain(|name, _| !is_temporary(name.as_ref()));
        assert!(before.keys().all(|name| after.contains_key(name)));
        for (name, bytes) in after
            .iter()
            .filter(|(name, it)| before.get(*name) != Some(it))
        {
            assert_eq!(
                texts(&sandbox.packet(&format!("p/{name}")), "dc:subject"),
                ["1"]
            );
            let end = if name.ends_with(".jpg") {
                &jpeg("")[2..]
            } else {
                b"<?xpacket end=\"w\"?>\n"
            };
            assert!(bytes.ends_with(end), "{name} is cut");
        }
        if round % 3 == 0 {
            sandbox.ok(&["index"]);
        }
        sandbox.ok(command);
        assert_eq!(sandbox.on_disk(COUNTS), [format!("1,{ASSETS}")]);
        assert_eq!(sandbox.diff(), "");
        assert!(
            !sandbox
                .names()
                .iter()
                .any(|name| is_temporary(name.as_ref()))
        );
        sandbox.ok(&["write", "--undo"]);
        assert!(sandbox.contents() == before, "round {round} is not undone");
    }
}

#[test]
fn a_killed_update_happens_wholly_or_not_at_all() {
    let (sandbox, mut killer, mut round) = (collection(), Killer::new(), 0);
    let before = sandbox.contents();
    sandbox
        .update("INSERT DATA { GRAPH <urn:log> { <urn:s> <urn:round> '0' } }")
        .exits(0);
    // The keywords, joined with the loaded graph that changes with them.
    let agreed =
        "SELECT ?k (COUNT(*) AS ?n) { ?a dc:subject ?k GRAPH <urn:log> { ?s ?p ?k } } GROUP BY ?k";
    while killer.count < kills().div_ceil(4) {
        round += 1;
        let log = format!(
            "CLEAR GRAPH <urn:log> ; INSERT DATA {{ GRAPH <urn:log> {{ <urn:s> <urn:round> '{round}' }} }}"
        );
        let update = format!("{log} ; {}", set_keyword(&round.to_string()));
        killer.run(&sandbox, &["update", &update]);
        assert_search_agrees(&sandbox);
        let states = [round - 1, round].map(|it| vec![format!("{it},{ASSETS}")]);
        let rows = sandbox.rows(&[agreed]);
        assert!(states.contains(&rows), "{rows:?}");
        let pending = sandbox.diff().matches(&format!("-> [\"{round}\"]")).count();
        assert_eq!(pending, if rows == states[1] { ASSETS } else { 0 });
        sandbox.update(&update).exits(0);
        assert_eq!(sandbox.rows(&[agreed]), states[1]);
    }
    assert!(sandbox.contents() == before);
}

#[test]
fn a_killed_index_keeps_the_pending_edits() {
    let (sandbox, mut killer, mut round) = (collection(), Killer::new(), 0);
    sandbox
        .update("INSERT { ?a xmp:Rating 1 } WHERE { ?a a xg:Asset }")
        .exits(0);
    let pending = sandbox.diff();
    while killer.count < kills().div_ceil(4) {
        round += 1;
        fill(&sandbox, &round.to_string());
        killer.run(&sandbox, &["index"]);
        assert_search_agrees(&sandbox);
        assert_eq!(
            sandbox
                .rows(&["SELECT ?k { ?a xmp:Rating 1 ; dc:subject ?k }"])
                .len(),
            ASSETS
        );
        assert_eq!(sandbox.diff(), pending);
        sandbox.ok(&["index"]);
        assert_eq!(sandbox.rows(&[COUNTS]), [format!("{round},{ASSETS}")]);
    }
}
