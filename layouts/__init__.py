"""The dashboard. `shell` frames every page, `shared` is what pages are made of, and each page is a folder.

A page is `layouts/NAME/` with `layout.py` and `callbacks.py`, whose `__init__` holds a `Page`, and one line
in `pages.py` that names its group. Imports inside `layouts` are relative, since a wheel installs it as
`hump.layouts`.

    # The parts come from `..shared`. DAYS, DAYS_HELP, START and TITLE are `Text`s of the catalogue.
    RUN = Job("demo")

    def layout(visit: Visit) -> Component:
        days = number_field(visit, "demo-days", DAYS, 30, help=DAYS_HELP)
        side = [days, button(visit, "demo-run", START, primary=True)]
        return workspace(visit, side, [RUN.panel(), html.Div(id="demo-out", className="cards")])

    @reported("demo")
    def report(visit: Visit, job: str) -> Report:
        result = RUN.result(job)
        return Report([result], lambda: figures_of(result), command=["demo"])

    @on_click("demo-run", State("demo-days", "value"), marks={"days": "demo-days"})
    def start(visit: Visit, days: str) -> None:
        settings = Settings(days=days)  # an InputError marks its field, and no output changes
        RUN.start(lambda progress: simulate(visit.scenario.hump, settings, progress))

    @callback(Output("demo-out", "children"), Input(RUN.done, "data"))
    def show(visit: Visit, job: str | None) -> list[Component]:
        return report(visit, job).everything() if job else []

    PAGE = Page("demo", TITLE, layout)

Layout. It is built anew on entering the page and on a change of language or projector mode, and the callbacks
of its components then fire. The shared fields remember what was typed; anything else that must last goes in
`Page.stores`, which stay mounted. Start ids with the page's name. `visit.say(text)` gives a string and
`visit.rich(text)` children with italics and subscripts. `row`, `pair` and `hint` arrange the fields of
`shared.fields`, a dict of `Input`s or `State`s comes to a callback as one argument, and `shared.headings` has
the line over the results. Classes: `cards` (a grid of two columns, one when narrow; `wide` spans it), `card`
and `button`. A page's own CSS and JavaScript go in `assets/NAME/`.

Scenario. Read `visit.scenario` and `visit.pinned`; add `Input(SCENARIO, "data")` to follow changes. Replace
it with `set_scenario(scenario)`, and the controls and address bar follow. `go(page=, topic=, scenario=,
pinned=)` moves to another page, and `address(...)` is the same as an `href`. `visit.topic` is a word of the
page's own in the address, such as a lesson or a study; check it before use. `views.layout` has the
scenario's `controls(visit, view)` and `live_view(view)` for a page that embeds them; the views are "rolling",
"s-curves", "modes" and "intervals", and `views.live.drawing` registers another.

Memory. Back, Forward and a reload lose nothing: they change the page, while the scenario, language and
running jobs stay the tab's. Only a link with a scenario of its own starts another piece of work, and Back
then returns to the earlier one. A page gets this from the shared fields, `Job`, and stores with
`storage_type="session"`. A `number_field` that shows a part of the scenario takes `remember="draft"`. A
script saves JSON at every edit with `hump.drafts.set(name, value)`, which an opened link does not see, or
`hump.tab.set`, which it does. It reads with `.get(name)` once `hump.isTravelling()` is false
(`hump.scenarioListeners` are called then), and wraps `hump.beforeLeaving` to send a last edit. A job that
starts when its page opens is `unasked=True`.

Results. `report(visit, key)` draws a `Report`: `.notes()`, `.plot(name)`, `.plots(names)`, `.table(name)`,
`.tables()`, `.downloads()` (long tables and the bundle), or `.everything()`. Return these from any callback.
A plot keeps its zoom, and `plot(name, clicks="ID")` puts `{x, y}` of a click anywhere on it into the
`dcc.Store` ID. Exports call the same function again with the same `key`, which is JSON from the browser, so
check it like any input. `static_table` and `static_notes` show what has no download.

Comparison. A `Pin` gives a job's page its pin buttons and a store; `hump.figures.compare` overlays the plots.

Files. `upload(...)` with `on_upload(...)` in; `send_file(name, content)` out. `grid(...)` is an AG Grid.

Terms. A term of the catalogue's `glossary` explains itself in blocks and in the labels of fields. Any other
element names its entry with `attributes(data_term=...)`.

Messages. `notify(text)`. An `InputError` from a callback goes under the field that `marks` names for a step
of its `where`, or else to the top of the page.

Browser tests take the `dashboard` fixture of `tests/browser/conftest.py`; `test_every_page.py` there
checks each page for accessibility, keyboard use, a phone's width and its Ukrainian.
"""
