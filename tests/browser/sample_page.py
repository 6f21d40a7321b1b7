"""The dashboard with one more page, which uses every shared part and has a job that lasts as long as told."""

import sys
import time

from dash import Input, Output, State, dcc, html, set_props

import hump
from hump.cli import main
from hump.figures.gallery import FIGURES
from hump.model import Weather
from hump.text import Text
from layouts import shared
from layouts.pages import GROUPS, PAGES

RUN = shared.Job("sample")


def layout(visit):
    side = [
        shared.number_field(visit, "sample-wind", "Wind", 0.5, unit="m_s"),
        shared.button(visit, "sample-run", "Run", primary=True),
        shared.button(visit, "sample-endless", "Run for ever"),
        shared.button(visit, "sample-leave", "Leave"),
        shared.upload(visit, "sample-file", "Upload"),
        shared.grid(visit, "sample-grid", [{"field": "length", "editable": True}], [{"length": 2}]),
    ]
    main = [RUN.panel(), html.P(id="sample-said"), html.Div(id="sample-out", className="cards")]
    return shared.workspace(visit, side, [*main, dcc.Store("sample-click")])


@shared.reported("sample")
def report(visit, job):
    result = RUN.result(job)
    scenario = result.scenario
    return shared.Report(
        [result], lambda: [FIGURES["scatter"](scenario)], command=["roll"], scenario=scenario
    )


@shared.callback(
    Input("sample-run", "n_clicks"), State("sample-wind", "value"), marks={"wind_m_s": "sample-wind"}
)
def start(visit, clicks, wind):
    if clicks:
        scenario = visit.scenario.replace(weather=Weather(wind_m_s=wind))
        shared.set_scenario(scenario)
        RUN.start(lambda progress: hump.roll(scenario))


@shared.callback(Input("sample-endless", "n_clicks"))
def start_endless(visit, clicks):
    def endless(progress):
        while True:
            progress.step(0.5)
            time.sleep(0.01)

    if clicks:
        RUN.start(endless)


@shared.callback(Input("sample-leave", "n_clicks"))
def leave(visit, clicks):
    if clicks:
        shared.go("modes", scenario=hump.Scenario(seed=7), pinned=visit.scenario)


@shared.callback(Output("sample-out", "children"), Input(RUN.done, "data"))
def show(visit, job):
    if not job:
        return []
    shown = report(visit, job)
    return [shown.notes(), shown.plot("scatter", clicks="sample-click"), *shown.tables(), shown.downloads()]


@shared.callback(Output("sample-said", "children"), Input("sample-click", "data"), prevent_initial_call=True)
def tell_click(visit, click):
    return f"{click['x']:.0f}" if click else ""


@shared.on_upload("sample-file")
def tell_wind(visit, data):
    set_props("sample-said", {"children": str(Weather(wind_m_s=data.decode()).wind_m_s)})


if __name__ == "__main__":
    PAGES["sample"] = shared.Page("sample", Text("term.yes"), layout)
    GROUPS["lessons"].append(PAGES["sample"])
    sys.exit(main(["serve", *sys.argv[1:]]))
