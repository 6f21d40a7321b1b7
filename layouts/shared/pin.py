"""Pinning a job's result. The tab keeps its key, and the server the result, for as long as any other."""

from collections.abc import Sequence
from typing import Any

from dash import Input, Output, State, ctx, dcc, html, set_props
from dash.development.base_component import Component

from hump.text import Text

from .blocks import static_notes
from .fields import button
from .job import Job
from .visit import Visit
from .wiring import callback

DIFFERENCES = ("finding-differences", "input-differences")  # the tables of a comparison


class Pin:
    """Make it once, on import. `pinned` is a store with a copy of the values of `key`, and otherwise None.

    `key` lists the (id, property) that say which result is on view, the job's `done` store first.
    """

    def __init__(self, job: Job, key: Sequence[tuple[str, str]]) -> None:
        self._job, self.pinned = job, f"{job.name}-pinned"
        self._toggle, self._again = f"{job.name}-pin", f"{job.name}-repin"
        callback(
            Input(self._toggle, "n_clicks"),
            Input(self._again, "n_clicks"),
            State(self.pinned, "data"),
            *(State(*part) for part in key),
            prevent_initial_call=True,
        )(self._clicked)
        callback(
            Output(self._toggle, "children"),
            Output(self._toggle, "disabled"),
            Output(self._again, "hidden"),
            Output(self._again, "disabled"),
            Input(self.pinned, "data"),
            Input(job.done, "data"),
        )(self._buttons)

    def store(self) -> dcc.Store:
        return dcc.Store(self.pinned, storage_type="session")

    def beside(self, visit: Visit, heading: Component) -> Component:
        again = button(visit, self._again, Text("page_view.repin"), hidden=True)
        toggle = button(visit, self._toggle, Text("page_view.pin"), disabled=True)
        return html.Div([heading, again, toggle], className="pinning")

    def is_kept(self, pinned: Any) -> bool:
        return bool(isinstance(pinned, list) and pinned and self._job.finished(pinned[0]))

    def why_alone(self, visit: Visit, pinned: object) -> list[Component]:
        """For a result that is shown without a comparison."""
        if not pinned:
            return []
        return [static_notes(visit, [Text("compare.pinned" if self.is_kept(pinned) else "compare.gone")])]

    def _clicked(
        self, visit: Visit, toggles: int | None, agains: int | None, pinned: object, *key: Any
    ) -> None:
        if toggles or agains:
            unpin = pinned and ctx.triggered_id == self._toggle
            set_props(self.pinned, {"data": None if unpin or not self._job.finished(key[0]) else list(key)})

    def _buttons(self, visit: Visit, pinned: object, run: object) -> tuple[str, bool, bool, bool]:
        label = visit.say(Text("page_view.unpin" if pinned else "page_view.pin"))
        unfinished = not self._job.finished(run)
        return label, unfinished and not pinned, not pinned, unfinished
