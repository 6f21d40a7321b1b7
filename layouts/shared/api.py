"""Plain JSON requests, for what must not wait for Dash's renderer or is too large to pass through it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from flask import Blueprint, Response, request

from hump.text import InputError
from hump.work import threads

from .blocks import as_json
from .load import interactive
from .visit import Visit
from .wiring import sentence
from .workers import in_its_process

API = Blueprint("api", __name__)
Handler = Callable[[Visit, dict[str, Any]], dict[str, Any] | Response]


def endpoint(name: str, most_bytes: int = 64_000, *, anywhere: bool = False) -> Callable[[Handler], Handler]:
    """POST /api/NAME, with the address bar's keys under `visit`. Bad input is answered with `refused`.

    A handler that needs no job can run `anywhere`: in the process that serves the request's `tab`.
    """

    def register(handler: Handler) -> Handler:
        def answer() -> Response:
            request.max_content_length = most_bytes
            asked = request.get_json()
            asked = asked if isinstance(asked, dict) else {}
            body = in_its_process(asked.get("tab") if anywhere else None, partial(_reply, handler, asked))
            return body if isinstance(body, Response) else Response(body, mimetype="application/json")

        API.add_url_rule(f"/{name}", name, answer, methods=["POST"])
        return handler

    return register


def _reply(handler: Handler, asked: dict[str, Any]) -> bytes | Response:
    visit = Visit.of(asked.get("visit"))
    try:
        with threads(1), interactive():
            body = handler(visit, asked)
    except InputError as error:
        body = {"refused": sentence(visit.say(error.text))}
    return body if isinstance(body, Response) else as_json(body)
