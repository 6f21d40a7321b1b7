"""`hump serve`: the dashboard."""

import ctypes
import errno
import gc
import logging
import os
import socket
import sys
from argparse import Namespace
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from types import ModuleType

from hump.cli.console import tell
from hump.cli.parser import Parser
from hump.files.reading import cause_of
from hump.model.value import Within
from hump.text import InputError, Text, quoted

SUMMARY = Text("page.serve")
_THREADS = 16
_CONNECTIONS = 500 if sys.platform == "win32" else 720  # six to a browser; Windows watches 512 at most
_FILES_EACH, _OTHER_FILES = 2, 96  # a connection holds its socket, and a file while a large body passes
_IDLE_S, _CROWDED_IDLE_S = 120, 2
_HEADER_BYTES = 80_000  # two of the longest links, in the request and again as its referrer
_M_ARENA_MAX = -8  # from glibc's malloc.h


def add_flags(parser: Parser) -> None:
    parser.flag("--host", Text("page.serve_host"), default="127.0.0.1")
    parser.flag("--port", Text("page.serve_port"), Within(0, 65535, whole=True), default=8050)
    parser.flag("--processes", Text("page.serve_processes"), Within(1, 32, whole=True), default=1)


def dashboard() -> ModuleType:
    """A wheel holds the front end inside this package, and a checkout beside it."""
    installed = (Path(__file__).parent.parent / "layouts").is_dir()
    return import_module("hump.layouts.server" if installed else "layouts.server")


def run(args: Namespace) -> None:
    with _bound(args.host, args.port) as place:
        gc.disable()  # loading makes no garbage, but a sixth of its time would go on looking for some
        _share_one_heap()
        from waitress import create_server

        front = dashboard()
        app, connections = front.create_app(), _most_connections()
        front.spread_views(args.processes)
        idle_s = _IDLE_S if connections == _CONNECTIONS else _CROWDED_IDLE_S  # so that others get their turn
        server = create_server(
            app.server,
            sockets=[place],
            threads=_THREADS,
            connection_limit=connections,
            channel_timeout=idle_s,
            cleanup_interval=max(idle_s // 4, 1),
            asyncore_use_poll=True,  # `select` fails on a file numbered above 1,023
            clear_untrusted_proxy_headers=False,  # they decide only whether to compress
            max_request_body_size=front.MAX_BODY_BYTES,
            max_request_header_size=_HEADER_BYTES,
            ident="hump",
        )
        gc.enable()
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is no news
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(args.host, args.host)
        address = f"http://{f'[{host}]' if ':' in host else host}:{place.getsockname()[1]}"
        address += app.config.routes_pathname_prefix
        tell(Text("page.serving", address=address + ("" if args.lang == "en" else "?lang=uk")), args.lang)
        with suppress(KeyboardInterrupt):
            server.run()


def _share_one_heap() -> None:
    """glibc gives threads heaps of their own, and each keeps what is freed: a quarter of a class's memory."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):  # another C library
            ctypes.CDLL("libc.so.6").mallopt(_M_ARENA_MAX, 1)


def _most_connections() -> int:
    """Asks for enough open files (macOS gives 256), and takes no more connections than it has files for."""
    if sys.platform == "win32":
        return _CONNECTIONS
    import resource

    needed = _CONNECTIONS * _FILES_EACH + _OTHER_FILES
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    files, most = (needed if limit == resource.RLIM_INFINITY else min(limit, needed) for limit in limits)
    if files < most:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (most, limits[1]))
            files = most
    return max((files - _OTHER_FILES) // _FILES_EACH, 8)


def _bound(host: str, port: int) -> socket.socket:
    """Taken before the slow start, so that a busy port is reported at once; it listens only afterwards."""
    place = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    try:
        if os.name == "posix":  # on Windows, this would let two servers share the port
            place.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        place.bind((host, port))
    except (OSError, ValueError, TypeError) as error:
        place.close()
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(Text("page.port_busy", port=port)) from None
        cause = cause_of(error)
        raise InputError(Text("page.cannot_listen", host=quoted(host), port=port, cause=cause)) from None
    return place
