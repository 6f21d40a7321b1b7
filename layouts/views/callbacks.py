"""Controls hand their edits to assets/shell/views.js. Scenario files are opened and saved here."""

from dash import ALL, ClientsideFunction, Input, Output, clientside_callback

from hump.files.scenario.scenario_file import read_scenario, write_scenario
from hump.text import Text, retold

from ..shared import Visit, callback, notify, on_upload, send_file, set_scenario
from .layout import OPEN, SAVE, STAMP

clientside_callback(
    ClientsideFunction("hump", "controlsChanged"),
    Output(STAMP, "clear_data"),  # never written: an output among the controls has it called when they appear
    Input(STAMP, "data"),
    Input({"control": ALL}, "value"),
)


@callback(Input(SAVE, "data"), prevent_initial_call=True)
def save(visit: Visit, asked: object) -> None:
    if asked:
        send_file("hump-scenario.toml", write_scenario(visit.scenario))


@on_upload(OPEN)
def open_file(visit: Visit, data: bytes) -> None:
    with retold("page_view.bad_file"):
        set_scenario(read_scenario(data))
    notify(Text("page_view.opened"), "info")
