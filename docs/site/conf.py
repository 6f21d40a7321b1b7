"""How `make docs` turns the README and docs/ into a site. The pages stay plain Markdown.

The navigation is the README's table of the manual, so a new page joins by its link there.
"""

import inspect
import re

from pydantic import BaseModel
from pygments.lexers.special import TextLexer
from sphinx.application import Sphinx

import hump

project, release = "hump", hump.__version__
root_doc = "README"
include_patterns = ["README.md", "docs/*.md"]
exclude_patterns = [".*", "build"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 4
smartquotes_action = "D"  # dashes only: a quoted word may be one to type
default_role = "py:obj"
toc_object_entries_show_parents = "hide"
python_use_unqualified_type_names = True
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented_params"
napoleon_custom_sections = [("Attributes", "params_style")]

html_theme = "furo"  # it uses the reader's own fonts, and loads nothing from another host
html_title = "hump"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_extra_path = ["index.html"]
html_copy_source = html_show_copyright = html_show_sphinx = False
html_theme_options = {"top_of_page_buttons": [], "light_css_variables": {"color-brand-primary": "#0072b2"}}

_NAMED_FILE = re.compile(r'^```(\w+) title="([^"]+)"$', re.MULTILINE)


def navigation(readme: str) -> str:
    pages = re.findall(r"\]\((docs/[^)#]+)\.md\)", readme.partition("\n## Manual\n")[2])
    return "\n".join(["", "```{toctree}", ":hidden:", *dict.fromkeys(pages), "```", ""])


def section_of(name: str) -> str:
    thing = getattr(hump, name)
    if name.startswith(("load_", "save_")):
        return "Files"
    if name.startswith(("example_", "random_")) or thing is hump.Route:
        return "Inputs"
    if thing.__module__ in ("hump.work", "hump.text"):
        return "Long work and errors"
    if inspect.isclass(thing):
        return "Inputs" if issubclass(thing, BaseModel) else "Results"
    return "Computing"


def reference() -> str:
    """Every export, under its section."""
    sections: dict[str, list[str]] = {
        title: [] for title in ("Computing", "Inputs", "Results", "Files", "Long work and errors")
    }
    for name in sorted(set(hump.__all__) - {"__version__"}):
        sections[section_of(name)].append(entry(name))
    return "".join(
        f"\n## {title}\n\n```{{eval-rst}}\n.. currentmodule:: hump\n\n{''.join(entries)}```\n"
        for title, entries in sections.items()
    )


def entry(name: str) -> str:
    """A method is public if it has an example. One that a class inherits is shown where it is first met."""
    thing = getattr(hump, name)
    if not inspect.isclass(thing):
        return f".. autofunction:: {name}\n\n"
    owners = thing.__mro__ if thing in (hump.Result, hump.Scenario) else [thing]
    methods = [
        f"   .. automethod:: {method}\n\n"
        for owner in owners
        for method, value in vars(owner).items()
        if inspect.isfunction(value) and "Examples\n" in (value.__doc__ or "")
    ]
    return f".. autoclass:: {name}\n\n{''.join(methods)}"


def complete(app: Sphinx, page: str, source: list[str]) -> None:
    source[0] = _NAMED_FILE.sub(r"```{code-block} \1\n:caption: \2\n", source[0])
    if page == root_doc:
        source[0] += navigation(source[0])
    elif page == "docs/api":
        source[0] += reference()


def signature(app: Sphinx, kind: str, name: str, thing: object, *_: object) -> tuple[str, str] | None:
    """A value takes its fields by name, and a class that users are only given takes nothing."""
    if not inspect.isclass(thing) or thing is hump.Cancelled:  # which has no signature to replace
        return None
    if not issubclass(thing, BaseModel):
        return ("(on_step=None)", "") if thing is hump.Progress else ("", "")
    defaults = {key: field.default for key, field in thing.model_fields.items() if not field.is_required()}
    written = {
        key: f"={value!r}" if isinstance(value, str | int | float | tuple | None) else "=..."
        for key, value in defaults.items()
    }
    return f"(*, {', '.join(key + written.get(key, '') for key in thing.model_fields)})", ""


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)
    app.connect("source-read", complete)
    app.connect("autodoc-process-signature", signature)
