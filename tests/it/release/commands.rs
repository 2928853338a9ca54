//! The released commands, flags, environment variables and saved queries.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::Stdio;

use crate::support::{Sandbox, keywords};

/// The lines that a pattern with `{a,b}` in it stands for.
fn expand(pattern: &str) -> Vec<String> {
    let Some((before, rest)) = pattern.split_once('{') else {
        return vec![pattern.to_owned()];
    };
    let (choices, after) = rest.split_once('}').unwrap();
    let choices = choices.split(',');
    choices
        .flat_map(|choice| expand(&format!("{before}{choice}{after}")))
        .collect()
}

fn command_lines() -> impl Iterator<Item = String> {
    let lines = include_str!("../../release/commands.txt").lines();
    let patterns = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    patterns.flat_map(expand)
}

#[test]
fn every_command_flag_and_value_is_accepted() {
    let sandbox = Sandbox::new();
    // `--help` ends the run once all the words before it are accepted, so no command does its work.
    let parse = |line: &str| sandbox.run(&line.split(' ').chain(["--help"]).collect::<Vec<_>>());
    for unknown in ["absent", "index --absent", "export --to absent"] {
        parse(unknown).exits(2);
    }
    let refused: Vec<_> = command_lines()
        .map(|line| (parse(&line), line))
        .filter(|(run, _)| run.code != 0)
        .map(|(run, line)| format!("{line}: {}", run.err.lines().next().unwrap_or_default()))
        .collect();
    assert!(refused.is_empty(), "{refused:#?}");
}

#[test]
fn every_command_with_a_store_reads_its_variable() {
    let sandbox = Sandbox::new();
    let lines: Vec<_> = command_lines().collect();
    let names = lines.iter().filter_map(|it| it.strip_suffix(" --store x"));
    let names: Vec<_> = names.collect();
    assert!(names.contains(&"index"));
    for name in names {
        let mut command = sandbox.command(&[name, "--help"]);
        let help = command.env("XMPGRAPH_STORE", "there").output().unwrap();
        let help = String::from_utf8(help.stdout).unwrap();
        assert!(help.contains("XMPGRAPH_STORE=there"), "{name}: {help}");
    }
}

#[test]
fn the_variables_for_credentials_reach_an_endpoint() {
    let token = [("XMPGRAPH_ENDPOINT_TOKEN", "reed")];
    let password = [
        ("XMPGRAPH_ENDPOINT_USER", "heron"),
        ("XMPGRAPH_ENDPOINT_PASSWORD", "weir"),
    ];
    for (variables, expected) in [
        (&token[..], ": Bearer reed"),
        (&password[..], ": Basic aGVyb246d2Vpcg=="),
    ] {
        let (sandbox, endpoint) = (Sandbox::new(), TcpListener::bind("127.0.0.1:0").unwrap());
        let url = format!("http://{}/", endpoint.local_addr().unwrap());
        let (sender, headers) = std::sync::mpsc::channel();
        std::thread::spawn(move || {
            for mut stream in endpoint.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head = lines.take_while(|line| !line.is_empty());
                head.for_each(|line| drop(sender.send(line)));
                let refusal = "HTTP/1.1 401 No\r\nWWW-Authenticate: Basic realm=\"a\"\r\n\
                               Connection: close\r\nContent-Length: 0\r\n\r\n";
                let _ = stream.write_all(refusal.as_bytes());
            }
        });
        let mut command = sandbox.command(&["query", "ASK {}", "--endpoint", &url]);
        command.envs(variables.iter().copied());
        command.stderr(Stdio::null()).status().unwrap();
        let headers: Vec<_> = headers.try_iter().collect();
        assert!(
            headers.iter().any(|line| line.ends_with(expected)),
            "{variables:?}: {headers:#?}"
        );
    }
}

#[test]
fn every_saved_query_keeps_its_parameters_and_columns() {
    let sandbox = Sandbox::new();
    sandbox.file("a.xmp", keywords(&["reed"]));
    // A query that is here twice has defaults for its parameters.
    for (name, parameters, columns) in [
        ("best-rated", "", "asset,rating"),
        ("best-rated", "min=2", "asset,rating"),
        ("by-creator", "creator=x", "asset,created"),
        ("by-date", "", "asset,created"),
        ("by-date", "from=2020-05 to=2021", "asset,created"),
        ("by-keyword", "keyword=reed", "asset,title"),
        ("cameras", "", "make,model,lens,assets"),
        ("derived-from", "", "asset,source"),
        ("duplicates", "", "id,asset"),
        ("keyword-counts", "", "keyword,assets"),
        ("lineage", "file=a.xmp", "relation,asset"),
        ("media-types", "", "type,assets,bytes"),
        ("missing-keywords", "", "asset"),
        ("missing-rights", "", "asset"),
        ("search", "text=reed", "asset"),
        ("warnings", "", "asset,warning"),
        (
            "within-box",
            "south=-1 west=-2.5 north=1 east=2",
            "asset,lat,long",
        ),
    ] {
        let mut arguments = vec!["query", "--files", "a.xmp", "--to", "csv", "--saved", name];
        arguments.extend(parameters.split_whitespace().flat_map(|it| ["--param", it]));
        // A later release may add columns after these.
        let header = sandbox.ok(&arguments).replace('\r', ",");
        assert!(
            header.starts_with(&format!("{columns},")),
            "{name}: {header}"
        );
    }
}

#[test]
fn every_crosswalk_keeps_its_name() {
    let sandbox = Sandbox::new();
    for name in ["dc", "dcterms", "schema"] {
        assert!(sandbox.ok(&["crosswalks", name]).contains("CONSTRUCT"));
    }
}
