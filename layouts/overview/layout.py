"""The few controls, the place of the view, and the tour, which assets/overview/tour.js leads."""

from dash import html
from dash.development.base_component import Component

from hump.text import Text

from ..shared import Visit, attributes, row, workspace
from ..views.layout import few_controls, live_view

_TOUR = {  # each step, and what it points at
    "strip": '[data-name="overview"]',
    "dots": '[data-name="dots"]',
    "mode": ".few:has(.command)",
    "domain": '[data-name="domain"]',
    "onward": ".top nav",
}


def layout(visit: Visit) -> Component:
    page = workspace(visit, [*few_controls(visit), _offer(visit)], [live_view("overview")])
    return html.Div([page, _tour(visit)], className="overview")


def _button(visit: Visit, action: str, look: str = "button quiet") -> Component:
    label = visit.say(Text(f"tour.{action}"))
    return html.Button(label, type="button", className=look, **attributes(data_tour=action))


def _offer(visit: Visit) -> Component:
    """It stands under the controls, and so covers nothing."""
    buttons = row(_button(visit, "start", "button"), _button(visit, "decline"))
    return html.Div([html.P(visit.say(Text("tour.offer"))), buttons], id="tour-offer")


def _tour(visit: Visit) -> Component:
    steps = [
        html.Div(
            [
                html.H2(
                    visit.say(Text("tour.step", step=step, steps=len(_TOUR), title=Text(f"tour.{name}")))
                ),
                html.P(visit.rich(Text(f"tour.{name}_text"))),
            ],
            **attributes(data_points_at=selector),
        )
        for step, (name, selector) in enumerate(_TOUR.items(), 1)
    ]
    buttons = [
        _button(visit, "close"),
        _button(visit, "back", "button"),
        _button(visit, "next", "button primary"),
    ]
    return html.Dialog(
        [html.Div(steps, **attributes(aria_live="polite")), row(*buttons)],
        id="tour",
        **attributes(aria_label=visit.say(Text("tour.title"))),
    )
