"""A page's long job. assets/shell/jobs.js asks after it, draws its panel and fills its `done` store."""

import time
from collections.abc import Callable
from typing import Any, ClassVar

from dash import dcc, html, set_props
from dash.development.base_component import Component

from hump.text import InputError, Text
from hump.work import Progress

from .api import endpoint
from .fields import attributes
from .pool import POOL, Leaving
from .visit import Visit
from .wiring import sentence

STARTED = "job-started"


class Job:
    """Make it once, on import. `done` is a store with the id of the finished run, and otherwise None."""

    every: ClassVar[list["Job"]] = []

    def __init__(self, name: str) -> None:
        self.name, self.done = name, f"{name}-job-done"
        Job.every.append(self)

    def store(self) -> dcc.Store:
        return dcc.Store(self.done, storage_type="session")

    def status(self, state_id: str) -> Component:
        """The panel and a place for the page's own word on its results, which both stay in sight."""
        return html.Div([self.panel(), html.Div(id=state_id, className="state")], className="status")

    def panel(self) -> Component:
        """Progress with a Cancel button while it runs, and afterwards why there is no result, if so."""
        return html.Div(className="job", **attributes(data_job=self.name))

    def start(
        self, work: Callable[[Progress], Any], *, keep_last: bool = False, unasked: bool = False
    ) -> None:
        """From a callback. It cancels this tab's earlier run, and empties `done` unless `keep_last`.

        A run that a page starts `unasked`, on opening, gives way to an earlier one that is still going.
        """
        run = POOL.submit(self.name, work)
        set_props(STARTED, {"data": {"name": self.name, "id": run.id, "unasked": unasked}})
        if not keep_last:
            set_props(self.done, {"data": None})

    def finished(self, run_id: object) -> Any:
        """What the work returned; None before it has, and after the server has forgotten it."""
        run = POOL.find(run_id)
        return run.result if run and run.kind == self.name and run.state == "done" else None

    def result(self, run_id: object) -> Any:
        """What the work returned, or an `InputError` that says that it is gone."""
        if (result := self.finished(run_id)) is None:
            raise InputError(Text("page.gone"))
        return result


@endpoint("job")
def _status(visit: Visit, asked: dict[str, Any]) -> dict[str, Any]:
    run = POOL.find(asked.get("id"))
    if run is None:
        return {"state": "failed", "text": sentence(visit.say(Text("page.gone")))}
    if asked.get("cancel"):
        POOL.cancel(run)
    if asked.get("leaving"):
        run.left = Leaving(asked.get("asker"), time.monotonic())
    elif (left := run.left) and asked.get("asker") not in (None, left.asker):
        run.left = None
    state = run.state
    text = {
        "queued": Text("page.queued", ahead=POOL.ahead_of(run)),
        "running": run.progress.stage or Text("page.running"),
        "done": Text("page.finished"),
        "failed": Text("page.failed", reason=run.failure),
        "cancelled": Text("page.cancelled"),
    }[state]
    return {"state": state, "share": run.progress.share, "text": sentence(visit.say(text))}
