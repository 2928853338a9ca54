//! What is off unless it is asked for.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use super::client::{Server, TOKEN, sparql};
use super::collection;

const UPDATE: &str = "Content-Type: application/sparql-update";
const TAG: &str = "INSERT { ?a dc:subject 'staged' } WHERE { ?a xmp:Rating 4 }";

#[test]
fn a_loopback_server_answers_only_to_its_own_names() {
    let sandbox = collection();
    let flags = [
        "--allow-host",
        "nas.example",
        "--public-url",
        "https://photos.example",
    ];
    let server = Server::files(&sandbox, &flags);
    let status = |host: &str| server.get_with("/", &[&format!("Host: {host}")]).status;
    for host in [
        "localhost:9",
        "127.0.0.1",
        "[::1]:80",
        "NAS.example",
        "photos.example",
    ] {
        assert_eq!(status(host), 200, "{host}");
    }
    for host in [
        "other.example",
        "localhost.other.example",
        "127.0.0.1.other.example",
    ] {
        assert_eq!(status(host), 403, "{host}");
    }
    assert_eq!(status("other.example@localhost"), 400);
}

#[test]
fn cors_is_for_the_origins_that_are_named() {
    let sandbox = collection();
    let allowed = |server: &Server, line: &str, origin: &str| {
        let response = server.request(line, &[&format!("Origin: {origin}")], "");
        response.header("access-control-allow-origin") == origin
    };
    let closed = Server::files(&sandbox, &[]);
    let open = Server::files(&sandbox, &["--cors", "https://map.example/"]);
    for line in ["GET /sparql", "OPTIONS /sparql", "GET /sparql?query=wrong"] {
        assert!(!allowed(&closed, line, "https://map.example"));
        assert!(allowed(&open, line, "https://map.example"));
        assert!(!allowed(&open, line, "https://other.example"));
    }
}

#[test]
fn updates_are_off_by_default() {
    let sandbox = collection();
    let server = Server::files(&sandbox, &[]);
    let bearer = format!("Authorization: Bearer {TOKEN}");
    server
        .request("POST /sparql", &[UPDATE, &bearer], TAG)
        .is(403)
        .has("--allow-update");
    server.get(&sparql(TAG)).is(400);
}

#[cfg(feature = "rocksdb")]
#[test]
fn an_update_needs_the_token_and_only_stages_an_edit() {
    let sandbox = collection();
    sandbox.ok(&["index", "photos"]);
    let server = Server::start(&sandbox, &["--allow-update", "--timeout", "5"]);
    let post = |token: &str, update: &str| {
        let bearer = format!("Authorization: Bearer {token}");
        server.request("POST /sparql", &[UPDATE, &bearer], update)
    };
    let anonymous = server.request("POST /sparql", &[UPDATE], TAG).is(401);
    assert_eq!(anonymous.header("www-authenticate"), "Bearer");
    post(&TOKEN[..10], TAG).is(401);
    server.get("/?keyword=staged").has("0 assets");
    post(TOKEN, TAG).is(200).has("1 asset");
    server.get("/?keyword=staged").has("1 asset");

    sandbox.file("notes.ttl", "<urn:a:s> <urn:a:p> 1 .");
    let load = format!(
        "LOAD <file://{}notes.ttl> INTO GRAPH <urn:a:g>",
        server.here
    );
    post(TOKEN, &load).is(400).has("xmpgraph load");
    let endless = super::limits::product("(COUNT(*) AS ?n)", 12);
    post(
        TOKEN,
        &format!("INSERT {{ ?a xmp:Label ?n }} WHERE {{ {endless} }}"),
    )
    .is(504);
    post(TOKEN, TAG).is(200);

    assert_eq!(server.terminate(), Some(0));
    assert!(!sandbox.read("photos/weir.png.xmp").contains("staged"));
    assert!(sandbox.run(&["diff"]).out.contains("staged"));
}

#[test]
fn service_calls_no_one_unless_it_is_allowed() {
    let sandbox = collection();
    let mock = TcpListener::bind("127.0.0.1:0").unwrap();
    let query = format!(
        "SELECT ?x {{ SERVICE <http://{}/> {{ ?x ?y ?z }} }}",
        mock.local_addr().unwrap()
    );
    Server::files(&sandbox, &[])
        .get(&sparql(&query))
        .is(400)
        .has("SERVICE");
    mock.set_nonblocking(true).unwrap();
    assert!(mock.accept().is_err());

    mock.set_nonblocking(false).unwrap();
    std::thread::spawn(move || {
        let (mut client, _) = mock.accept().unwrap();
        let mut lines = BufReader::new(client.try_clone().unwrap()).lines();
        lines.find(|line| line.as_ref().unwrap().is_empty());
        let rows = r#"{"head":{"vars":["x"]},"results":{"bindings":[{"x":{"type":"literal","value":"far"}}]}}"#;
        let head = "HTTP/1.1 200 OK\r\nContent-Type: application/sparql-results+json";
        write!(
            client,
            "{head}\r\nContent-Length: {}\r\n\r\n{rows}",
            rows.len()
        )
        .unwrap();
        lines.for_each(drop);
    });
    assert_eq!(
        Server::files(&sandbox, &["--allow-service"]).rows(&query),
        ["far"]
    );
}

#[test]
fn flags_that_cannot_work_are_refused() {
    let sandbox = collection();
    let serve = |flags: &[&str]| {
        sandbox
            .run(&[&["serve", "--files", "photos"], flags].concat())
            .exits(2)
    };
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let bind = format!("--bind={}", taken.local_addr().unwrap());
    serve(&[&bind]).says("cannot listen on");
    serve(&[&bind, "--cors", "map.example"]).says("not an origin");
    serve(&[&bind, "--public-url", "https://a.example/b?c"]).says("not an origin");
    serve(&[&bind, "--admin-email", "desk"]).says("not an email address");
    serve(&[&bind, "--max-queries", "0"]).says("above 0");
    let mut updates = sandbox.command(&["serve", &bind, "--allow-update"]);
    let output = updates
        .env_remove("XMPGRAPH_UPDATE_TOKEN")
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("needs a token"));
}
