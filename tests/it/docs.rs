//! The manual says what is true.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Command;

use crate::support::Sandbox;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn page(name: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(name)).unwrap()
}

/// Runs a page's shell blocks in order, but for those that build, and counts them. A text block
/// right after one is what it prints, in a folder that the page calls /home/you.
fn run_blocks(name: &str) -> usize {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink(Path::new(ROOT).join("data"), sandbox.path("data")).unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_xmpgraph")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let text = page(name);
    let blocks = text
        .split("```sh\n")
        .skip(1)
        .filter_map(|rest| rest.split_once("```"));
    let blocks: Vec<_> = blocks
        .filter(|(block, _)| !block.starts_with("make "))
        .collect();
    for (block, after) in &blocks {
        if block.starts_with("xmpgraph serve") {
            serve(&sandbox, block);
            continue;
        }
        let mut shell = Command::new("bash");
        shell
            .args(["-eo", "pipefail", "-c", &format!("exec 2>&1\n{block}")])
            .current_dir(sandbox.path(""));
        let output = shell
            .env("PATH", &path)
            .env_remove("XMPGRAPH_STORE")
            .output()
            .unwrap();
        let here = sandbox.path("").display().to_string();
        let printed = String::from_utf8_lossy(&output.stdout).replace(&here, "/home/you/");
        assert!(output.status.success(), "{block}{printed}");
        if let Some(shown) = after.strip_prefix("\n\n```text\n") {
            assert_eq!(Some(&*printed), shown.split("```").next(), "{block}");
        }
    }
    blocks.len()
}

/// Starts the server on a free port, and stops it once it has told its address.
fn serve(sandbox: &Sandbox, line: &str) {
    let words: Vec<_> = line
        .split_whitespace()
        .skip(1)
        .chain(["--bind", "127.0.0.1:0"])
        .collect();
    let (reader, writer) = std::io::pipe().unwrap();
    let mut server = sandbox
        .command(&words)
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    let is_up = BufReader::new(reader)
        .lines()
        .any(|line| line.unwrap().contains("http://127.0.0.1:"));
    server.kill().unwrap();
    server.wait().unwrap();
    assert!(is_up, "{line}");
}

#[test]
fn the_commands_in_the_readme_and_the_guide_run() {
    assert!(run_blocks("README.md") > 0);
    assert!(run_blocks("docs/guide.md") > 10);
}

#[test]
fn the_conformance_table_names_tests_that_exist() {
    let table = page("docs/conformance.md");
    let tests: Vec<_> = table
        .split('`')
        .filter_map(|code| code.split_once("::"))
        .collect();
    assert!(tests.len() > 50);
    for (file, name) in tests {
        let name = name.rsplit("::").next().unwrap();
        assert!(
            page(file).contains(&format!(" {name}(")),
            "{file} has no {name}"
        );
    }
}

#[test]
fn every_page_is_listed_and_every_link_leads_somewhere() {
    let pages = Path::new(ROOT)
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|item| item.unwrap().file_name());
    for name in pages
        .map(|name| format!("docs/{}", name.display()))
        .filter(|name| name.ends_with(".md"))
    {
        assert!(page("README.md").contains(&format!("({name})")), "{name}");
        let text = page(&name);
        let links = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for link in links.filter(|link| !link.contains("://")) {
            assert!(
                Path::new(ROOT).join("docs").join(link).exists(),
                "{name}: {link}"
            );
        }
    }
}
