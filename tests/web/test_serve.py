import os
import signal
import socket
import subprocess
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from hump.cli import main
from tests.browser import chromium
from tests.browser.driver import PATIENCE_S, serving

pytestmark = pytest.mark.slow

# Serves by signalling itself, and signals again if the handler holds a lock: the worst moment.
SIGNALLED_TWICE = """
import signal, sys
from unittest.mock import patch
from hump.cli import main

def send(*_):
    signal.raise_signal(int(sys.argv[1]))

def run(server):
    with patch("threading.Condition.notify_all", send):
        send()

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
with patch("waitress.server.BaseWSGIServer.run", run):
    sys.exit(main(["serve", "--port", "0"]))
"""


def test_a_busy_port_gets_one_line(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", "--port", str(port)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert f"port {port} is in use" in line


def first_line_of_a_start(**environment):
    command = [sys.executable, "-m", "hump", "serve", "--port", "0"]
    with subprocess.Popen(command, env=os.environ | environment, stderr=subprocess.PIPE) as server:
        try:
            return server.stderr.readline().decode()
        finally:
            server.kill()


def test_only_the_first_start_says_that_it_is_compiling(tmp_path):
    assert first_line_of_a_start(HUMP_CACHE_DIR=str(tmp_path)).startswith("Compiling")
    with serving():  # fills the usual cache
        pass
    assert "http://127.0.0.1" in first_line_of_a_start()


@pytest.mark.parametrize(("sent", "code"), [(signal.SIGINT, 0), (signal.SIGTERM, -signal.SIGTERM)])
def test_it_stops_when_one_signal_follows_hard_on_another(sent, code):
    """`make run` passes on a signal that the server has already had as one of its group."""
    command = [sys.executable, "-c", SIGNALLED_TWICE, str(sent.value)]
    assert subprocess.run(command, timeout=PATIENCE_S).returncode == code


def test_app_py_serves_on_loopback_and_refuses_a_large_body_before_it_arrives():
    with serving("app.py") as url:
        assert urlsplit(url).hostname == "127.0.0.1"
        connection = HTTPConnection(urlsplit(url).netloc, timeout=60)
        for path in ("/health", "/assets/shell/shell.css"):
            connection.request("GET", path)
            response = connection.getresponse()
            assert (response.status, bool(response.read())) == (200, True)
        connection.request("POST", "/_dash-update-component", headers={"Content-Length": str(10**9)})
        assert connection.getresponse().status == 413


def test_app_has_a_wsgi_entry():
    import app

    assert b"assets/shell/shell.css" in app.server.test_client().get("/").data


def test_the_setting_names_the_browser(monkeypatch, tmp_path):
    monkeypatch.setenv(chromium.SETTING, str(tmp_path / "missing"))
    assert chromium.find() is None
