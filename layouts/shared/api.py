"""Plain JSON requests, for what must not wait for Dash's renderer or is too large to pass through it."""

import json
from collections.abc import Callable
from typing import Any

from flask import Blueprint, Response, request

from hump.text import InputError
from hump.work import threads

from .load import interactive
from .visit import Visit
from .wiring import sentence

API = Blueprint("api", __name__)
Handler = Callable[[Visit, dict[str, Any]], dict[str, Any] | Response]


def endpoint(name: str, most_bytes: int = 64_000) -> Callable[[Handler], Handler]:
    """POST /api/NAME, with the address bar's keys under `visit`. Bad input is answered with `refused`."""

    def register(handler: Handler) -> Handler:
        def answer() -> Response:
            request.max_content_length = most_bytes
            asked = request.get_json()
            asked = asked if isinstance(asked, dict) else {}
            visit = Visit.of(asked.get("visit"))
            try:
                with threads(1), interactive():
                    body = handler(visit, asked)
            except InputError as error:
                body = {"refused": sentence(visit.say(error.text))}
            if isinstance(body, Response):
                return body
            return Response(json.dumps(body, separators=(",", ":")), mimetype="application/json")

        API.add_url_rule(f"/{name}", name, answer, methods=["POST"])
        return handler

    return register
