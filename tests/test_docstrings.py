"""Every export has a numpydoc docstring, whose example runs.

A function names all its Parameters, and what it Returns. A class that users make names its Parameters, and
one that they are given its Attributes. A method is public if it has Examples, and is then held to the same.
"""

import doctest
import inspect
import re
from dataclasses import fields, is_dataclass

import pytest
from pydantic import BaseModel

import hump

UNITS = {  # the ending of a name, the longest first: what its description must say
    "_n_kn": "N/kN",
    "_m_s": "m/s",
    "_deg": "degrees",
    "_min": "min|minutes",
    "_mm": "mm",
    "_m": "m",
    "_s": "s",
    "_t": "t",
    "_h": "h|hours",
    "_c": "°C",
}


def public_api():
    """The exports and their public methods, by name. An inherited method counts once."""
    exports = {name: getattr(hump, name) for name in hump.__all__ if name != "__version__"}
    methods = {
        method.__qualname__: method
        for owner in filter(inspect.isclass, exports.values())
        for _, method in inspect.getmembers(owner, inspect.isfunction)
        if method.__module__.startswith("hump.") and "Examples\n" in (method.__doc__ or "")
    }
    return exports | methods


API = public_api()


def sections(thing):
    """By heading. A class's docstring must be its own."""
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(thing.__doc__ or ""), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def entries(section):
    """Each name's description."""
    found = re.findall(r"^(\S.*)\n((?:(?: .*)?\n)*)", section + "\n", re.MULTILINE)
    return {name.strip("* "): words for names, words in found for name in names.split(":")[0].split(",")}


def parameters(thing):
    if inspect.isclass(thing) and issubclass(thing, BaseModel):
        return set(thing.model_fields)
    return {name for name in inspect.signature(thing).parameters if name != "self" and name[0] != "_"}


def inherited_parameters(thing):
    """Those that an exported base class describes."""
    bases = thing.__mro__[1:] if inspect.isclass(thing) else ()
    return {name for base in bases if base in API.values() for name in parameters(base)}


def is_given_to_users(thing):
    made_by_users = "Parameters" in sections(thing)
    return inspect.isclass(thing) and not issubclass(thing, BaseModel) and not made_by_users


@pytest.mark.parametrize("name", [name for name, thing in API.items() if not is_given_to_users(thing)])
def test_every_parameter_is_described(name):
    described = entries(sections(API[name]).get("Parameters", ""))
    assert set(described) | inherited_parameters(API[name]) == parameters(API[name])
    assert all(words.strip() for words in described.values())


@pytest.mark.parametrize("name", [name for name, thing in API.items() if is_given_to_users(thing)])
def test_a_class_describes_attributes_that_it_has(name):
    thing = API[name]
    stored = {field.name for field in fields(thing)} if is_dataclass(thing) else set()
    stored |= set(inspect.get_annotations(thing))
    described = set(entries(sections(thing).get("Attributes", "")))
    assert described or not stored
    assert described <= stored | set(dir(thing))


@pytest.mark.parametrize("name", [name for name, thing in API.items() if not inspect.isclass(thing)])
def test_a_function_says_what_it_returns(name):
    returns_nothing = inspect.signature(API[name]).return_annotation is None
    assert returns_nothing or {"Returns", "Yields"} & set(sections(API[name]))


@pytest.mark.parametrize("name", API)
def test_a_quantity_is_described_with_its_unit(name):
    found = sections(API[name])
    for key, words in entries(found.get("Parameters", "") + found.get("Attributes", "")).items():
        unit = next((unit for ending, unit in UNITS.items() if key.endswith(ending)), None)
        assert unit is None or re.search(rf"(?<![\w/'])({unit})(?![\w/])", words), f"{key} needs {unit}"


@pytest.mark.parametrize("name", API)
@pytest.mark.slow
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = sections(API[name]).get("Examples", "")
    example = doctest.DocTestParser().get_doctest(text, {"hump": hump}, name, None, 0)
    report = []
    failed, tried = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
    assert tried, "it has no example"
    assert not failed, "".join(report)
