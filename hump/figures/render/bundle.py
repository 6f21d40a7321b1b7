"""One ZIP of figures and tables, with all that is needed to cite them and to make them again."""

import io
import json
import shlex
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from hump.figures.description import Figure
from hump.figures.render.data import figure_table
from hump.figures.render.export import figure_file
from hump.figures.render.look import PICTURE_FORMATS, Look
from hump.files.scenario.scenario_file import write_scenario
from hump.files.tables.table_file import table_file, write_csv
from hump.files.writing import unique_names
from hump.model import Scenario
from hump.model.naming import fitted_notes
from hump.results import Result, Table
from hump.text import Label, Language, Text, say
from hump.version import __version__
from hump.work import Progress

SCENARIO_FILE = "scenario.toml"
_DRAWING_SHARE = 0.9  # of the time
Entry = tuple[str, bytes | str]


def bundle(
    figures: Sequence[Figure],
    results: Sequence[Result] = (),
    *,
    scenario: Scenario | None = None,
    command: Sequence[str] = ("figure", "all"),
    files: Mapping[str, bytes | str] | None = None,
    tables: Sequence[Table] = (),
    lang: Language = "en",
    look: Look | None = None,
    progress: Progress | None = None,
) -> bytes:
    """The content of the ZIP; equal inputs give equal bytes.

    `command` is the words after `hump` that make it again inside the unpacked folder, where `files` lie under
    their names; the scenario, the language, the look and `-o` are added here. `tables` join the results' own.
    """
    look, progress = look or Look(), progress or Progress()
    inputs = {SCENARIO_FILE: write_scenario(scenario)} if scenario else {}
    tables = [*(table for result in results for table in result.tables()), *tables]
    readme = _readme(figures, results, scenario, _command(command, scenario, lang, look), lang)
    entries: list[Entry] = [
        ("README.txt", readme),
        *inputs.items(),
        *((_safe(name), content) for name, content in (files or {}).items()),
        *_figure_entries(figures, lang, look, progress.part(0, _DRAWING_SHARE)),
    ]
    progress.step(_DRAWING_SHARE, Text("journal.writing_tables"))
    entries += _table_entries(tables, results, lang)
    file = io.BytesIO()
    with ZipFile(file, "w") as archive:
        for name, content in entries:
            archive.writestr(_undated(name), content)
        long = [named for result in results for named in result.long_tables().items()]
        names = list(unique_names([*(table.name for table in tables), *(name for name, _ in long)]))
        writing = progress.part(_DRAWING_SHARE, 1)
        for done, (name, (_, make)) in enumerate(zip(names[len(tables) :], long, strict=True)):
            with archive.open(_undated(f"tables/{name}.csv"), "w") as part:
                write_csv(make(), part, lang, writing.part(done / len(long), (done + 1) / len(long)))
    return file.getvalue()


def _undated(name: str) -> ZipInfo:
    info = ZipInfo(name)
    info.compress_type, info.external_attr = ZIP_DEFLATED, 0o644 << 16
    return info


def _safe(name: str) -> str:
    return ".".join(next(unique_names([part])) for part in name.rsplit(".", 1))


def _figure_entries(
    figures: Sequence[Figure], lang: Language, look: Look, progress: Progress
) -> Iterator[Entry]:
    data = [figure_table(figure) for figure in figures]
    for index, name in enumerate(unique_names(figure.name for figure in figures)):
        stage = Text("journal.drawing", number=index + 1, count=len(figures))
        for done, format in enumerate(PICTURE_FORMATS):
            progress.step((index + done / len(PICTURE_FORMATS)) / len(figures), stage)
            yield f"figures/{name}.{format}", figure_file(figures[index], format, lang, look)
        yield f"figures/{name}.csv", table_file([data[index]], "csv", lang)
    if data:
        yield "figures/data.xlsx", table_file(data, "xlsx", lang)


def _table_entries(tables: Sequence[Table], results: Sequence[Result], lang: Language) -> Iterator[Entry]:
    for name, table in zip(unique_names(table.name for table in tables), tables, strict=True):
        yield f"tables/{name}.csv", table_file([table], "csv", lang)
    if tables:
        yield "tables/tables.xlsx", table_file(tables, "xlsx", lang)
    if results:
        records = [result.to_dict(lang) for result in results]
        yield "results.json", json.dumps(records, allow_nan=False, ensure_ascii=False, indent=2) + "\n"


def _command(words: Sequence[str], scenario: Scenario | None, lang: Language, look: Look) -> str:
    given = ["--scenario", SCENARIO_FILE] if scenario else []
    style = ["--width", f"{look.width_mm:.15g}", "--dpi", str(look.dpi), "--style", look.style]
    style += ["--font", look.font, "--font-size", f"{look.font_pt:.15g}"]
    bare = [] if look.titles else ["--no-titles"]
    return shlex.join(["hump", *words, *given, "--lang", lang, *style, *bare, "-o", "again.zip"])


def _readme(
    figures: Sequence[Figure],
    results: Sequence[Result],
    scenario: Scenario | None,
    command: str,
    lang: Language,
) -> str:
    def listed(labels: Sequence[Label], bullet: str = "- ") -> str:
        indent = " " * len(bullet)
        wrapper = textwrap.TextWrapper(100, bullet, indent, break_on_hyphens=False)
        return "\n".join(wrapper.fill(say(label, lang)) for label in labels) or "–"

    seeds = [result.inputs()["seed"] for result in results] or [scenario.seed if scenario else "–"]
    methods = next(filter(None, (result.methods for result in results)), None)
    if methods is None and scenario:
        methods = Text("export.methods", replicas=scenario.replicas)
    fitted = fitted_notes(scenario.hump) if scenario else []
    titles = [
        Text("export.figure_entry", name=name, title=figure.title, caption=figure.caption)
        for name, figure in zip(unique_names(figure.name for figure in figures), figures, strict=True)
    ]
    readme = Text(
        "export.readme",
        version=__version__,
        seed=list(dict.fromkeys(map(str, seeds))),
        command=command,
        methods=listed([methods or Text("export.methods_general"), *fitted, Text("export.caveat")], ""),
        notes=listed([note for result in results for note in result.notes()]),
        figures=listed(titles),
    )
    return say(readme, lang) + "\n"
