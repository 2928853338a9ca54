"""Two shards publish to Oxigraph's server and to Virtuoso, which then answer as the local store."""

import contextlib
import http.client
import http.server
import os
import shutil
import socket
import ssl
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

BASE = "https://archive.example/id/"
NAMESPACES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "dc": "http://purl.org/dc/elements/1.1/",
    "xmp": "http://ns.adobe.com/xap/1.0/",
    "xmpMM": "http://ns.adobe.com/xap/1.0/mm/",
    "xmpRights": "http://ns.adobe.com/xap/1.0/rights/",
    "stEvt": "http://ns.adobe.com/xap/1.0/sType/ResourceEvent#",
    "stRef": "http://ns.adobe.com/xap/1.0/sType/ResourceRef#",
    "exif": "http://ns.adobe.com/exif/1.0/",
    "tiff": "http://ns.adobe.com/tiff/1.0/",
}
ODD = 'Dünen 😀 "q" \\u0041 } ; #'
DATES = ["1999", "2020-05", "2020-05-01", "2020-05-01T19:30:00.25+02:00", "2021-01-01T00:00:00"]
PARAMETERS = {
    "by-creator": ["creator=Ada Lind"],
    "by-date": ["from=2020-05", "to=2020"],
    "by-keyword": [f"keyword={ODD}"],
    "lineage": ["file=c/02.xmp"],
    "search": ["text=DÜNEN"],
    "within-box": ["south=10", "west=-20", "north=30", "east=-10.5"],
}
QUERIES = [
    "ASK { ?a xmpRights:Marked true }",
    "ASK { ?a xmp:Rating 9 }",
    "SELECT ?label { ?a xmp:Label ?label } ORDER BY DESC(?label)",
    "SELECT ?a (xg:dateTime(?d) AS ?t) { ?a xmp:CreateDate ?d } ORDER BY ?a",
    "SELECT ?a ?n { ?a xmp:Rating ?r BIND((?r + 1) * 2 AS ?n) } ORDER BY DESC(?n) ?a LIMIT 5",
    "SELECT ?a (COUNT(?e) AS ?n) { ?a a xg:Asset ; xmpMM:History ?e } GROUP BY ?a ORDER BY ?a",
]


def array(name, kind, items):
    items = "".join(f"<rdf:li>{item}</rdf:li>" for item in items)
    return f"<{name}><rdf:{kind}>{items}</rdf:{kind}></{name}>"


def structure(content):
    return f"<rdf:Description>{content}</rdf:Description>"


def history(count):
    events = (structure(f"<stEvt:action>step {n}</stEvt:action>") for n in range(count))
    return array("xmpMM:History", "Seq", events)


def write(path, properties):
    declarations = "".join(f' xmlns:{prefix}="{uri}"' for prefix, uri in NAMESPACES.items())
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"<rdf:RDF{declarations}>{structure(properties)}</rdf:RDF>", encoding="utf-8")


def sample(n, keyword="reed"):
    source = structure(f"<stRef:documentID>doc{n - 1}</stRef:documentID>")
    return "".join(
        [
            array("dc:subject", "Bag", [keyword, ODD][: n % 3]),
            array("dc:creator", "Seq", ["Zed Orr", "Ada Lind"][: 1 + n % 2]),
            f'<dc:title><rdf:Alt><rdf:li xml:lang="x-default">View {n}</rdf:li>',
            f'<rdf:li xml:lang="de">Ansicht\n{n}</rdf:li></rdf:Alt></dc:title>',
            f"<xmp:Rating>{n % 6}</xmp:Rating><xmp:CreateDate>{DATES[n % 5]}</xmp:CreateDate>",
            f"<xmpRights:Marked>{n % 2 == 0}</xmpRights:Marked><tiff:Model>M{n % 2}</tiff:Model>",
            "<xmpRights:WebStatement>https://archive.example/r</xmpRights:WebStatement>" * (n % 2),
            f"<exif:FNumber>28/10</exif:FNumber><exif:GPSLatitude>{n},44.5N</exif:GPSLatitude>",
            f"<exif:GPSLongitude>{n},20W</exif:GPSLongitude>",
            f"<xmpMM:DocumentID>doc{min(n, 20)}</xmpMM:DocumentID>",
            f"<xmpMM:DerivedFrom>{source}</xmpMM:DerivedFrom>" * (n % 5 > 0),
            f"<xmp:Label>Labels that differ only at their very end: {n * 7 % 24}</xmp:Label>",
            history(n % 3),
        ]
    )


def free_ports(count):
    with contextlib.ExitStack() as stack:
        sockets = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [each.getsockname()[1] for each in sockets]


class Store:
    """A triple store of the test's own, on free loopback ports."""

    def __init__(self, kind, folder):
        folder.mkdir()
        self.folder = folder
        self.port, sql_port = free_ports(2)
        if kind == "oxigraph":
            places = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
            program = shutil.which("oxigraph", path=places) or "oxigraph"
            self.command = [program, "serve", "-l", "data", "-b", f"127.0.0.1:{self.port}"]
            self.update_path, self.query_path = "/update", "/query"
        else:
            (folder / "virtuoso.ini").write_text(
                "[Database]\nDatabaseFile = v.db\nTransactionFile = v.trx\nErrorLogFile = v.log\n"
                f"[Parameters]\nServerPort = 127.0.0.1:{sql_port}\nDisableUnixSocket = 1\n"
                f"[HTTPServer]\nServerPort = 127.0.0.1:{self.port}\nServerThreads = 10\n"
                "[SPARQL]\nResultSetMaxRows = 10000\n"
            )
            self.command = ["virtuoso-t", "+foreground", "+configfile", "virtuoso.ini"]
            self.update_path, self.query_path = "/sparql-auth", "/sparql"
        self.query_url = f"http://127.0.0.1:{self.port}{self.query_path}"

    def start(self):
        with (self.folder / "output").open("ab") as log:
            self.process = subprocess.Popen(self.command, cwd=self.folder, stdout=log, stderr=log)
        deadline = time.monotonic() + 120
        while self.process.poll() is None and time.monotonic() < deadline:
            with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
                return
            time.sleep(0.1)
        self.kill()
        pytest.fail((self.folder / "output").read_text())

    def kill(self):
        self.process.kill()
        self.process.wait()


class Relay(http.server.BaseHTTPRequestHandler):
    """Passes requests on to the store, so that a test can act after a given number of updates."""

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.server.target)) as link:
            try:
                link.request("POST", self.path, body, dict(self.headers))
                answer = link.getresponse()
                content = answer.read()
            except (OSError, http.client.HTTPException):
                return
        if body.startswith(b"DROP") and answer.status < 300 and self.server.actions:
            self.server.actions.pop(0)()
        self.send_response(answer.status)
        for name in ["Content-Type", "WWW-Authenticate"]:
            if answer.getheader(name):
                self.send_header(name, answer.getheader(name))
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Connection", "close")
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def relay(store, tls=None):
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Relay) as server:
        server.target, server.actions = store.port, []
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture
def store(request, tmp_path, monkeypatch):
    # The account that a new Virtuoso database comes with. Oxigraph asks for none.
    monkeypatch.setenv("XMPGRAPH_ENDPOINT_USER", "dba")
    monkeypatch.setenv("XMPGRAPH_ENDPOINT_PASSWORD", "dba")
    store = Store(request.param, tmp_path / "remote")
    store.start()
    yield store
    store.kill()


def assert_same_answers(xmpgraph, store):
    def same(*arguments):
        here = xmpgraph("query", *arguments)
        assert xmpgraph("query", *arguments, "--endpoint", store.query_url) == here, arguments
        return here

    for path in sorted((Path(__file__).resolve().parents[2] / "queries").glob("*.rq")):
        parameters = [f"--param={each}" for each in PARAMETERS.get(path.stem, [])]
        assert same("--saved", path.stem, *parameters, "--to", "tsv").count("\n") > 1, path.stem
    for text, is_found in [("DUNEN 😀", True), ("du\u0308ne", True), ("dnen", False), ("d.nen", False)]:
        rows = same("--saved", "search", f"--param=text={text}", "--to", "tsv")
        assert (rows.count("\n") > 1) == is_found, text
    for query in QUERIES:
        same(query, "--to", "tsv")
    same("--saved", "best-rated", "--to", "paths")
    for name in ["xmp-canonical", "dcxml", "oai_dc"]:
        assert "Zed Orr" in same(f"SELECT ?a {{ VALUES ?a {{ <{BASE}05.xmp> }} }}", "--to", name)
    events = 'CONSTRUCT { ?a xmpMM:History ?e } { ?a xmpMM:History ?e ; dc:title "View 5" }'
    assert "step 1" in same(events, "--to", "xmp")

    assert "1/60" in same(f"DESCRIBE <{BASE}odd.xmp>", "--to", "xmp")
    # Virtuoso rounds the decimal that stands for 1/60.
    same(f"DESCRIBE ?a {{ ?a a xg:Asset FILTER(?a != <{BASE}odd.xmp>) }}", "--to", "nquads-canonical")


@pytest.mark.parametrize("store", ["oxigraph", "virtuoso"], indirect=True)
def test_two_shards_give_the_local_answers(xmpgraph, tmp_path, store):
    files = tmp_path / "c"
    for n in range(24):
        write(files / f"{n:02}.xmp", sample(n))
    # One structure with more triples than Virtuoso takes in an operation, and a warning.
    write(files / "long.xmp", array("xmpMM:Pantry", "Bag", [structure(history(1100))]))
    write(files / "odd.xmp", "<dc:subject>not in an array</dc:subject><exif:ExposureTime>1/60</exif:ExposureTime>")
    # A conflict: the sidecar that wins was saved before the other.
    (files / "twice.jpg").write_bytes(b"\xff\xd8\xff\xd9")
    for name, rating, year in [("twice.xmp", 5, 2024), ("twice.jpg.xmp", 1, 2019)]:
        saved = f"<xmp:MetadataDate>{year}-01-01T00:00:00Z</xmp:MetadataDate>"
        write(files / name, f"<xmp:Rating>{rating}</xmp:Rating>{saved}")

    def index():
        xmpgraph("index", "c", "--base", BASE)
        for shard in "12":
            xmpgraph("index", "c", "--base", BASE, "--shard", f"{shard}/2", "--store", shard)

    with relay(store) as line:

        def publish(shard, *flags, ok=(0,)):
            url = f"http://127.0.0.1:{line.server_port}{store.update_path}"
            flags = ["--store", shard, "--packets", "--batch-size", 3, *flags]
            xmpgraph("publish", "--endpoint", url, *flags, ok=ok)

        # The store is killed after two batches. The run fails, and the next one resumes.
        index()
        line.actions += [lambda: None, store.kill]
        publish("1", "--retries", 1, ok=(2,))
        store.start()
        publish("1")
        publish("2")
        assert_same_answers(xmpgraph, store)

        for n in range(1, 24, 3):
            write(files / f"{n:02}.xmp", sample(n, keyword="edited"))
        for n in [9, 14, 18, 23]:
            (files / f"{n:02}.xmp").unlink()
        index()
        # This time it comes back while the run is trying again.
        restart = threading.Timer(0.5, store.start)
        line.actions.append(lambda: (store.kill(), restart.start()))
        publish("2", "--retries", 12)
        restart.join()
        publish("1")
        assert_same_answers(xmpgraph, store)


@pytest.mark.parametrize("store", ["oxigraph"], indirect=True)
def test_https_needs_a_trusted_certificate(xmpgraph, tmp_path, store, monkeypatch):
    make = "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=test"
    make += " -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE"
    subprocess.run(make.split(), cwd=tmp_path, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "cert.pem", tmp_path / "key.pem")
    with relay(store, tls) as line:
        ask = ["query", "ASK {}", "--endpoint", f"https://127.0.0.1:{line.server_port}/query"]
        assert xmpgraph(*ask, ok=(2,)) == ""
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "cert.pem"))
        assert xmpgraph(*ask) == "true\n"
