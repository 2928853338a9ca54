"""What the tests against other tools share."""

import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from visitor import Visitor, start_chromium

PROJECT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def own_cache(tmp_path_factory, monkeypatch):
    """Keeps thumbnails out of the user's cache, and out of the next test."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture(scope="session")
def binary():
    return os.environ["XMPGRAPH"]


@pytest.fixture
def xmpgraph(binary, tmp_path):
    """Runs the command in the test's folder and gives its standard output."""

    def run(*arguments, ok=(0,)):
        command = [binary, *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
        assert done.returncode in ok, done.stderr.decode(errors="replace")
        return done.stdout.decode()

    return run


@pytest.fixture
def serve(binary, tmp_path):
    """Starts a server on a free loopback port and gives its origin. It must end cleanly with the test."""
    servers = []

    def start(*arguments):
        command = [binary, "serve", "--quiet", "--bind", "127.0.0.1:0", *map(str, arguments)]
        servers.append(subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True))
        with servers[-1].stdout as output:
            return output.readline().rstrip("/\n")

    yield start
    for server in servers:
        server.terminate()
    # The status is 1 if --files met a file that it could not read.
    assert all(server.wait(timeout=60) in (0, 1) for server in servers)


@pytest.fixture(scope="module")
def chromium():
    with start_chromium() as driver:
        yield driver


@pytest.fixture
def visit(chromium, serve):
    """Starts a server, and gives a visitor at its first page. The browser must log no fault."""

    def start(*arguments, width=1280):
        visitor = Visitor(chromium, serve(*arguments))
        visitor.resize(width)
        visitor.open("/")
        return visitor

    yield start
    # The page must not go on loading pictures once its server has stopped.
    chromium.get("about:blank")
    # A syntax error's own status is logged as a network fault. Nothing else may be.
    assert [it for it in chromium.get_log("browser") if "status of 400" not in it["message"]] == []


@pytest.fixture(scope="session")
def shared():
    """The folder of public test files. A test that asks for it is skipped without it."""
    folder = Path(os.environ.get("XMPGRAPH_SHARED", PROJECT.parent / "shared")).resolve()
    if not (folder / "corpus").is_dir():
        pytest.skip("needs the public test files; set XMPGRAPH_SHARED")
    return folder


@pytest.fixture(scope="session")
def samples():
    return PROJECT / "data" / "samples"


@pytest.fixture
def count_valid(shared, tmp_path):
    """Checks files with xmllint against the OAI schemas and any others, and counts them."""

    def count(files, *others):
        # A namespace that is imported already is not fetched again, so the local copies come first.
        names = ("xml", "simpledc20021212", "oai_dc", "OAI-PMH")
        schemas = [*(shared / "reference" / "oai" / f"{name}.xsd" for name in names), *others]
        namespaces = {it.as_uri(): ElementTree.parse(it).getroot().get("targetNamespace") for it in schemas}
        imports = "".join(f'<import namespace="{name}" schemaLocation="{uri}"/>' for uri, name in namespaces.items())
        (tmp_path / "all.xsd").write_text(f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>')
        command = ["xmllint", "--nonet", "--noout", "--schema", tmp_path / "all.xsd", *files]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stderr.count(" validates")

    return count
