"""Every download of a figure, a table or a bundle, and the dialog that asks how a figure should look."""

from typing import Any

from dash import html
from dash.development.base_component import Component
from flask import Response

from hump.figures.render.bundle import bundle
from hump.figures.render.export import figure_file
from hump.figures.render.look import DPIS, PICTURE_FORMATS, STYLES, WIDTHS_MM, Look
from hump.files.reading import MB
from hump.files.tables.table_file import TABLE_FORMATS, table_file
from hump.files.writing import unique_names
from hump.text import InputError, Label, Language, Text, quoted

from .shared.api import endpoint
from .shared.blocks import markup, mounted, save_button
from .shared.fields import attributes
from .shared.load import heavy, polite_progress
from .shared.reports import REPORTERS, Report, chosen
from .shared.visit import Visit

_FORMATS = {"figure": (*PICTURE_FORMATS, *TABLE_FORMATS), "table": TABLE_FORMATS, "bundle": ("zip",)}


@endpoint("download", most_bytes=MB)
def _download(visit: Visit, asked: dict[str, Any]) -> Response:
    kind, format, item = asked.get("kind"), asked.get("format"), asked.get("item")
    if format not in (formats := chosen(kind, _FORMATS)):
        raise InputError(Text("input.choice", value=quoted(format), allowed=formats))
    given = asked["look"] if isinstance(asked.get("look"), dict) else {}
    look, reporter = Look(**given), chosen(asked.get("source"), REPORTERS)
    with heavy():
        report = reporter(visit, asked.get("key"))
        if kind == "figure":
            content = figure_file(chosen(item, report.figures), str(format), visit.lang, look)
        elif kind == "table":
            table: Any = chosen(item, {**report.short_tables, **report.long_tables})
            content = table_file([table() if callable(table) else table], str(format), visit.lang)
        else:
            content = _bundle(report.bundled() if report.bundled else report, visit.lang, look)
            item = asked["source"]
    name = f"hump-{next(unique_names([str(item)]))}.{format}"
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, mimetype="application/octet-stream", headers=headers)


def _bundle(report: Report, lang: Language, look: Look) -> bytes:
    return bundle(
        list(report.figures.values()),
        report.results,
        scenario=report.scenario,
        command=report.command,
        files=report.files,
        tables=report.tables,
        methods=report.methods,
        lang=lang,
        look=look,
        progress=polite_progress(),
    )


def export_dialog(visit: Visit) -> Component:
    """One for all plots. The browser's own dialog traps the focus, and closes on Escape."""
    lang, usual = visit.lang, Look()

    def choice(name: str, options: dict[Any, Label]) -> str:
        boxes = "".join(
            f'<label><input type="radio" name="{name}" value="{str(value).lower()}"'
            f"{' checked' if value == getattr(usual, name) else ''}> {markup(label, lang)}</label>"
            for value, label in options.items()
        )
        return f"<fieldset><legend>{markup(Text(f'page.look_{name}'), lang)}</legend>{boxes}</fieldset>"

    def buttons(title: Text, formats: tuple[str, ...]) -> str:
        each = "".join(save_button(format.upper(), "figure", "", format) for format in formats)
        return f'<div class="formats"><span>{markup(title, lang)}</span>{each}</div>'

    body = (
        choice("width_mm", {width: Text(f"page.width_{width}") for width in WIDTHS_MM})
        + choice("style", {style: Text(f"page.style_{style}") for style in STYLES})
        + choice("dpi", {dpi: Text("page.dpi", dpi=dpi) for dpi in DPIS})
        + choice("titles", {True: Text("page.with_titles"), False: Text("page.without_titles")})
        + buttons(Text("page.as_picture"), PICTURE_FORMATS)
        + buttons(Text("page.as_data"), TABLE_FORMATS)
    )
    title, close = (markup(Text(f"page.{word}"), lang) for word in ("export", "close"))
    head = f'<h2>{title}</h2><button type="button" class="button quiet" data-close>{close}</button>'
    block = mounted({"name": "export", "look": "", "head": head, "body": body})
    return html.Dialog(block, id="export", **attributes(aria_label=visit.say(Text("page.export"))))
