"""The server on other people's machines: Windows' types, proxies, a prefix, and few open files."""

import gzip
import json
import re
import socket
import subprocess
import sys
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from hump import InputError
from layouts.server import create_app
from tests.browser.driver import PATIENCE_S, ROOT, serving

# As on a Windows whose registry calls everything plain text, with a limit that cannot be raised.
AWKWARD = """
import mimetypes, os, resource, sys
from hump.cli import main

for suffix in (".js", ".css", ".svg"):
    mimetypes.add_type("text/plain", suffix)
resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))
os.environ["DASH_URL_BASE_PATHNAME"] = "/hump/"
sys.exit(main(["serve", *sys.argv[1:]]))
"""


@pytest.fixture(scope="module")
def url():
    with serving("-c", AWKWARD) as address:
        yield urlsplit(address)


def get(url, path, **headers):
    with closing(HTTPConnection(url.netloc, timeout=PATIENCE_S)) as connection:
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        return response, response.read()


@pytest.mark.slow
def test_all_that_the_page_names_is_there_with_its_own_type(url):
    assert url.path == "/hump/"
    paths = re.findall(r'(?:src|href)="([^"?]+\.(js|css|svg))', get(url, url.path)[1].decode())
    found = set()
    for path, suffix in paths:
        response, _ = get(url, path if path.startswith("/") else url.path + path)
        found.add((suffix, response.status, response.headers.get_content_type()))
    assert found == {("js", 200, "text/javascript"), ("css", 200, "text/css"), ("svg", 200, "image/svg+xml")}
    assert get(url, "/hump/health")[1] == b"OK"
    assert get(url, "/?lang=uk")[0].headers["Location"] == "/hump/?lang=uk"


@pytest.mark.slow
def test_a_proxys_header_reaches_the_app(url):
    zipped = get(url, url.path, **{"Accept-Encoding": "gzip", "X-Forwarded-For": "192.0.2.1"})[1]
    assert b"assets/shell/shell.css" in gzip.decompress(zipped)


@pytest.mark.slow
def test_dockers_health_check_goes_round_the_proxy(url):
    _, _, code = json.loads(re.search(r'CMD (\["python".*)', (ROOT / "Dockerfile").read_text())[1])
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        proxied = {"http_proxy": f"http://127.0.0.1:{deaf.getsockname()[1]}"}
        command = [sys.executable, "-c", code.replace("8050", str(url.port))]
        assert subprocess.run(command, env=proxied, timeout=PATIENCE_S).returncode == 0


@pytest.mark.slow
def test_more_connections_than_files_all_get_their_turn(url):
    with ExitStack() as stack:
        tabs = [
            stack.enter_context(closing(HTTPConnection(url.netloc, timeout=PATIENCE_S))) for _ in range(250)
        ]
        for tab in tabs:
            tab.request("GET", "/hump/assets/shell/shell.css")
        assert {tab.getresponse().status for tab in tabs} == {200}


@pytest.mark.slow
def test_a_soft_limit_on_files_is_raised():
    code = """from resource import *; from hump.cli.serve import _most_connections
setrlimit(RLIMIT_NOFILE, (256, 2048)); print(_most_connections(), getrlimit(RLIMIT_NOFILE)[0])"""
    connections, files = map(int, subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).split())
    assert connections == 720 and files > 2 * connections


@pytest.mark.parametrize(
    ("sign", "encoding"),
    [
        ({}, None),
        ({"HTTP_HOST": "[::1]:8050"}, None),
        ({"HTTP_HOST": "lab.example"}, "gzip"),
        ({"HTTP_VIA": "1.1 lab"}, "gzip"),
        ({"SERVER_PROTOCOL": "HTTP/1.0"}, "gzip"),
    ],
)
def test_a_proxy_on_this_machine_gets_compressed_answers(sign, encoding):
    client = create_app().server.test_client()
    assert (
        client.get("/", headers={"Accept-Encoding": "gzip"}, environ_overrides=sign).content_encoding
        == encoding
    )


def test_a_post_that_goes_astray_is_logged(caplog):
    assert create_app().server.test_client().post("/hump/api/view", json={}).status_code == 405
    assert "/hump/api/view" in caplog.text


def test_a_bad_prefix_is_explained(monkeypatch):
    monkeypatch.setenv("DASH_URL_BASE_PATHNAME", "hump")
    with pytest.raises(InputError, match="DASH_URL_BASE_PATHNAME=/hump/"):
        create_app.__wrapped__()
