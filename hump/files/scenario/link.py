"""A whole scenario as a short token for the address bar: `VERSION.BODY.CHECKSUM`.

The body states every figure, so no later default can alter it. It is short all the same, because it is
deflated against a preset dictionary. That dictionary is part of the format, and must never change.
"""

import base64
import json
import re
import zlib
from functools import cache, lru_cache
from importlib.resources import files

from hump.files.documents import parse_document
from hump.files.scenario.scenario_file import check_within_format
from hump.model import Hump, Scenario
from hump.text import InputError, Text

LINK_FORMAT = 2
MAX_LINK_CHARACTERS = 16_000  # of a token in an address; a generated yard of 64 tracks takes about 2,000
MAX_TOKEN_CHARACTERS = 500_000  # a longer token than a link can hold still serves within the dashboard
NEEDS_FILE = "needs-a-file"  # stands in an address for such a token
_MAX_UNPACKED_BYTES = 1_000_000
_RAW_DEFLATE = -15


@cache
def _dictionary() -> bytes:
    return (files("hump") / "data" / "link-dictionary-1.txt").read_bytes().strip()


def _checksum(text: str) -> str:
    return f"{zlib.crc32(text.encode()):08x}"


_written = lru_cache(4)(Hump.to_dict)  # a slider makes a new link of the same yard at every move


def encode_link(scenario: Scenario) -> str:
    """The token, of characters that need no escaping in a URL."""
    rest = scenario.model_dump(mode="json", by_alias=True, exclude={"hump"})
    plain = json.dumps(
        {"hump": _written(scenario.hump)} | rest, ensure_ascii=False, separators=(",", ":")
    ).encode()
    packer = zlib.compressobj(9, wbits=_RAW_DEFLATE, zdict=_dictionary())
    body = base64.urlsafe_b64encode(packer.compress(plain) + packer.flush()).decode().rstrip("=")
    signed = f"{LINK_FORMAT}.{body}"
    return f"{signed}.{_checksum(signed)}"


def decode_link(token: str) -> Scenario:
    """The scenario in a token. One that is cut short or altered is refused."""
    if token == NEEDS_FILE:
        raise InputError(Text("files.link_needs_file"))
    if len(token) > MAX_TOKEN_CHARACTERS:
        raise InputError(Text("files.link_too_long", limit=MAX_TOKEN_CHARACTERS))
    parts = re.fullmatch(r"(([1-9]\d{0,3})\.([\w-]+))\.(\w{8})", "".join(token.split()), re.ASCII)
    if not parts or parts[4] != _checksum(parts[1]):
        raise InputError(Text("files.link_damaged"))
    if int(parts[2]) > LINK_FORMAT:
        raise InputError(Text("input.newer_format", value=parts[2], newest=LINK_FORMAT))
    scenario = Scenario(**parse_document(_unpacked(parts[3])))
    check_within_format(scenario, int(parts[2]))
    return scenario


def _unpacked(body: str) -> bytes:
    unpacker = zlib.decompressobj(_RAW_DEFLATE, zdict=_dictionary())
    try:
        plain = unpacker.decompress(base64.urlsafe_b64decode(body + "=="), _MAX_UNPACKED_BYTES + 1)
    except (ValueError, zlib.error):
        raise InputError(Text("files.link_damaged")) from None
    if len(plain) > _MAX_UNPACKED_BYTES:
        raise InputError(Text("files.link_unpacks_large", limit=_MAX_UNPACKED_BYTES))
    if not unpacker.eof or unpacker.unused_data:
        raise InputError(Text("files.link_damaged"))
    return plain
