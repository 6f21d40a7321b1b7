"""The Dash app, and the WSGI server under it."""

import gc
import mimetypes
import re
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from dash import Dash
from dash.exceptions import InvalidConfig
from flask import Flask, Response, abort, current_app, redirect, request
from flask_compress import Compress

from hump.files.reading import MB
from hump.text import InputError, Text, quoted

from .shared.api import API
from .shared.visit import Visit
from .shared.wiring import on_crash
from .shared.workers import start_workers
from .shell import root
from .views.live import warm_up

MAX_BODY_BYTES = 8 * MB  # the largest upload in base64, and the rest of its request
# Python would ask Windows' registry, where `.js` is often text/plain, and a browser runs no such script.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".json": "application/json"}
_LOOPBACK = ("127.0.0.1", "::1", "localhost")
_PROXY_HEADERS = ("Forwarded", "Via", "X-Forwarded-For", "X-Real-IP")
_POLICY = (
    "default-src 'self' data: blob:; script-src 'self' 'unsafe-inline' 'unsafe-eval'; "
    "style-src 'self' 'unsafe-inline'; object-src 'none'; base-uri 'none'"
)
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="assets/icon.svg">{%css%}
<script id="plotly" async src="assets/plotly/plotly-cartesian.min.js"></script></head>
<body>{%app_entry%}<div id="notices" aria-live="assertive"></div>{%config%}{%scripts%}{%renderer%}</body>
</html>"""
# Dash's table, and its stand-ins for what old browsers lacked, which slow Plotly down.
_UNUSED_SCRIPTS = re.compile(r'<script src="[^"]*/(polyfill@|dash_table/)[^"]*"></script>')
_GRID_SCRIPT = re.compile(r'<script src=("[^"]*/dash_ag_grid/[^"]*")></script>')  # see assets/shell/grid.js


class _LeanDash(Dash):
    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        page = _UNUSED_SCRIPTS.sub("", super().interpolate_index(**parts))
        return _GRID_SCRIPT.sub(r'<script id="grid-script" data-src=\1></script>', page)


@cache
def create_app() -> Dash:
    """The one app, with its kernels compiled and its first view computed."""
    server = _flask()
    with _keeping_signal_handlers(), _explaining_a_bad_prefix():
        app = _LeanDash(
            __name__,
            server=server,  # type: ignore[arg-type]
            assets_folder=str(Path(__file__).parent.parent / "assets"),
            pages_folder="",
            title="hump",
            update_title="",
            index_string=_INDEX,
            assets_path_ignore=["plotly"],  # the index asks for it, and does not wait
            suppress_callback_exceptions=True,
            meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
            on_error=on_crash,
            health_endpoint="health",
        )
    _add_routes(server, app.config.routes_pathname_prefix)
    app.layout = root()
    app.renderer = "new DashRenderer({ callback_resolved: hump.callbackResolved });"
    # A request that waits for the interpreter behind a long job gets it in this time, and not in 5 ms.
    sys.setswitchinterval(0.0005)
    warm_up(Visit())
    gc.freeze()  # or every full collection would walk the libraries' objects, and hold up all requests
    return app


def spread_views(processes: int) -> None:
    """Share the answering of views among this many processes, the present one included."""
    start_workers(processes - 1, create_app)


def _flask() -> Flask:
    for suffix, kind in _TYPES.items():
        mimetypes.add_type(kind, suffix)
    server = Flask(__name__, static_folder=None)
    server.config.update(MAX_CONTENT_LENGTH=MAX_BODY_BYTES, COMPRESS_REGISTER=False)
    server.before_request(_refuse_oversized)
    server.before_request(_log_astray)
    server.after_request(_with_headers)
    compress = Compress(server)
    server.after_request(lambda response: response if _is_local() else compress.after_request(response))
    return server


def _add_routes(server: Flask, prefix: str) -> None:
    """Beside Dash's own. The page asks for them by relative addresses, so it need not know the prefix."""
    server.register_blueprint(API, url_prefix=f"{prefix}api")
    if prefix != "/":
        server.add_url_rule("/", "to_prefix", lambda: redirect(request.full_path.replace("/", prefix, 1)))
        server.add_url_rule("/health", "health_at_root", lambda: "OK")


@contextmanager
def _explaining_a_bad_prefix() -> Iterator[None]:
    try:
        yield
    except InvalidConfig as error:
        raise InputError(Text("page.bad_prefix", cause=quoted(" ".join(str(error).split()), 120))) from None


@contextmanager
def _keeping_signal_handlers() -> Iterator[None]:
    """Dash installs its own for streams, which we do not use. They deadlock on two signals in a row."""
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    yield
    for number, handler in handlers.items():
        if handler is not None and signal.getsignal(number) != handler:  # changed only in the main thread
            signal.signal(number, handler)


def _is_local() -> bool:
    """On one machine, compressing takes longer than it saves. A proxy there has its browsers far away."""
    return (
        request.remote_addr in _LOOPBACK
        and urlsplit(request.host_url).hostname in _LOOPBACK
        and not any(header in request.headers for header in _PROXY_HEADERS)
        and request.environ.get("SERVER_PROTOCOL") != "HTTP/1.0"  # a bare nginx gives no other sign
    )


def _log_astray() -> None:
    """The page posts only to routes that exist, unless a proxy and the prefix disagree."""
    if request.method == "POST" and request.url_rule is None:
        current_app.logger.warning(Text("page.astray", path=quoted(request.path)))


def _refuse_oversized() -> None:
    if (request.content_length or 0) > MAX_BODY_BYTES:
        abort(413)


def _with_headers(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response
