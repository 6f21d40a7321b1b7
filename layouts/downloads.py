"""Every download of a figure, a table or a bundle, and the dialog that asks how a figure should look."""

from html import escape
from typing import Any

from dash import html
from dash.development.base_component import Component
from flask import Response

from hump.figures.render.bundle import bundle
from hump.figures.render.export import figure_file
from hump.figures.render.fonts import BUILT_IN, fonts
from hump.figures.render.look import PICTURE_FORMATS, STYLES, Look
from hump.files.reading import MB
from hump.files.tables.table_file import TABLE_FORMATS, table_file
from hump.files.writing import unique_names
from hump.results import table_named
from hump.text import InputError, Label, Language, Text, check_choice, chosen
from hump.work import Progress

from .shared.api import endpoint
from .shared.blocks import markup, mounted, save_button
from .shared.fields import attributes
from .shared.job import Job
from .shared.load import heavy, polite_progress
from .shared.pool import POOL
from .shared.reports import REPORTERS, Report
from .shared.visit import Visit

_FORMATS = {"figure": (*PICTURE_FORMATS, *TABLE_FORMATS), "table": TABLE_FORMATS, "workbook": ("xlsx",)}
_USUAL_NUMBERS = {"width_mm": (85, 120, 175), "dpi": (300, 600, 1200), "font_pt": (8, 9, 10)}
BUNDLE = Job("bundle")


@endpoint("download", most_bytes=MB)
def _download(visit: Visit, asked: dict[str, Any]) -> Response:
    kind, format, item = asked.get("kind"), asked.get("format"), asked.get("item")
    check_choice(format, chosen(kind, _FORMATS))
    look = _look(asked) if format in PICTURE_FORMATS else None
    reporter = chosen(asked.get("source"), REPORTERS)
    with heavy():
        report = reporter(visit, asked.get("key"))
        if kind == "figure":
            content = figure_file(chosen(item, report.figures), str(format), visit.lang, look)
        elif kind == "workbook":
            item, tables = asked["source"], list(report.short_tables.values())
            content = table_file(tables, "xlsx", visit.lang, polite_progress())
        else:
            tables = [table_named(item, report.short_tables.values(), report.long_tables)]
            content = table_file(tables, str(format), visit.lang, polite_progress())
    return _attachment(str(item), str(format), content)


@endpoint("bundle", most_bytes=MB)
def _start_bundle(visit: Visit, asked: dict[str, Any]) -> dict[str, Any]:
    """A bundle takes long, so it is a job, with progress and a Cancel button."""
    look, reporter = _look(asked), chosen(asked.get("source"), REPORTERS)

    def work(progress: Progress) -> tuple[str, bytes]:
        progress.step(0, Text("cli.computing"))
        report = reporter(visit, asked.get("key"))
        whole = report.bundled() if report.bundled else report
        return asked["source"], _bundle(whole, visit.lang, look, progress)

    return {"name": BUNDLE.name, "id": POOL.submit(BUNDLE.name, work).id}


@endpoint("finished-bundle")
def _finished_bundle(visit: Visit, asked: dict[str, Any]) -> Response:
    source, content = BUNDLE.result(asked.get("id"))
    if run := POOL.find(asked["id"]):
        run.result = None  # too large to keep
    return _attachment(source, "zip", content)


@endpoint("fonts")
def _fonts(visit: Visit, asked: dict[str, Any]) -> dict[str, Any]:
    with heavy():
        return {"fonts": list(fonts())}


def _look(asked: dict[str, Any]) -> Look:
    """A refusal names the choice as the dialog does."""
    try:
        return Look(**asked["look"] if isinstance(asked.get("look"), dict) else {})
    except InputError as error:
        if not (error.where and error.where[0] in Look.model_fields):
            raise
        choice = Text(f"journal.{error.where[0]}")
        raise InputError(Text("journal.bad_choice", choice=choice, reason=error.reason)) from None


def _attachment(name: str, format: str, content: bytes) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="hump-{next(unique_names([name]))}.{format}"'}
    return Response(content, mimetype="application/octet-stream", headers=headers)


def _bundle(report: Report, lang: Language, look: Look, progress: Progress) -> bytes:
    return bundle(
        list(report.figures.values()),
        report.results,
        scenario=report.scenario,
        command=report.command,
        files=report.files,
        tables=report.tables,
        lang=lang,
        look=look,
        progress=progress,
    )


def bundle_panel() -> Component:
    """In a corner of every page while a bundle is made."""
    return html.Div(className="bundling", **attributes(data_job=BUNDLE.name))


def export_dialog(visit: Visit) -> Component:
    """One for all plots. The browser's own dialog traps the focus, and closes on Escape."""
    lang, usual = visit.lang, Look()

    def row(name: str, controls: str) -> str:
        title = f'<span id="export-{name}">{markup(Text(f"journal.{name}"), lang)}</span>'
        return f'<div class="choice" role="group" aria-labelledby="export-{name}">{title}{controls}</div>'

    def number(name: str) -> str:
        chips = "".join(
            f'<button type="button" class="chip" data-fills="{name}">{value}</button>'
            for value in _USUAL_NUMBERS[name]
        )
        named = f'name="{name}" aria-labelledby="export-{name}"'
        return row(name, f'<input {named} value="{getattr(usual, name)}" inputmode="decimal">{chips}')

    def choice(name: str, options: dict[Any, Label]) -> str:
        boxes = "".join(
            f'<label><input type="radio" name="{name}" value="{str(value).lower()}"'
            f"{' checked' if value == getattr(usual, name) else ''}> {markup(label, lang)}</label>"
            for value, label in options.items()
        )
        return row(name, boxes)

    def buttons(title: Text, formats: tuple[str, ...]) -> str:
        each = "".join(save_button(format.upper(), "figure", "", format) for format in formats)
        return f'<div class="formats"><span>{markup(title, lang)}</span>{each}</div>'

    options = "".join(f"<option>{escape(name)}</option>" for name in BUILT_IN)  # the rest come on opening
    body = (
        number("width_mm")
        + number("dpi")
        + row("font", f'<select name="font" aria-labelledby="export-font" translate="no">{options}</select>')
        + number("font_pt")
        + choice("style", {style: Text(f"page.style_{style}") for style in STYLES})
        + choice("titles", {True: Text("page.with_titles"), False: Text("page.without_titles")})
        + f'<p class="hint">{markup(Text("journal.remembered"), lang)}</p><p role="alert"></p>'
        + buttons(Text("page.as_picture"), PICTURE_FORMATS)
        + buttons(Text("page.as_data"), TABLE_FORMATS)
    )
    title, close = (markup(Text(f"page.{word}"), lang) for word in ("export", "close"))
    head = f'<h2>{title}</h2><button type="button" class="button quiet" data-close>{close}</button>'
    block = mounted({"name": "export", "look": "", "head": head, "body": body})
    return html.Dialog(block, id="export", **attributes(aria_label=visit.say(Text("page.export"))))
