"""A plot whose numbers alone change is not drawn again. It must still look like one that is."""

import pytest

from hump import Mode, Scenario

# Each restyled plot beside a new one of the same data, with the same ranges.
_AGAINST_NEW_PLOTS = """async () => {
    const marks = plot => [...plot.querySelectorAll(":is(.plot, .overplot) .trace :is(path, text)")]
        .map(mark => ["d", "x", "y", "transform"].map(name => mark.getAttribute(name)) + mark.textContent);
    const faults = [];
    for (const plot of [...document.querySelectorAll(".canvas")].filter(plot => plot.drawnBy === "animate")) {
        const [{data, layout}, drawn] = [JSON.parse(plot.wanted), plot._fullLayout];
        const [fresh, name] = [document.createElement("div"), plot.parentNode.dataset.name];
        document.body.append(fresh);
        const size = {width: drawn.width, height: drawn.height, showlegend: false};
        await Plotly.newPlot(fresh, data, {...layout, ...size});
        const axes = Object.keys(layout).filter(key => /^[xy]axis/.test(key));
        for (const axis of axes) {
            const [[from, to], [low, high]] = [drawn[axis].range, fresh._fullLayout[axis].range];
            if (Math.max(Math.abs(from - low), Math.abs(to - high)) > 0.16 * Math.abs(high - low))
                faults.push(`${name}: ${axis} shows ${from} to ${to}, not ${low} to ${high}`);
        }
        const {l, r, t, b} = drawn._size;
        for (const axis of axes) Object.assign(layout[axis], {
            range: drawn[axis].range, autorange: false, autorangeoptions: null, automargin: false});
        await Plotly.newPlot(fresh, data, {...layout, ...size, margin: {l, r, t, b}});
        const [shown, right] = [marks(plot), marks(fresh)];
        const odd = [...new Set(shown).symmetricDifference(new Set(right))].map(mark => mark.slice(0, 60));
        if (odd.length) faults.push(`${name}: ${odd.length} marks differ, such as ${odd.slice(0, 3)}`);
        fresh.remove();
    }
    return faults;
}"""
_COUNT_DRAWINGS = """() => {
    window.drawings = {react: 0, animate: 0};
    for (const name in drawings) {
        const draw = Plotly[name];
        Plotly[name] = (plot, ...rest) => (drawings[name]++, plot.drawnBy = name, draw(plot, ...rest));
    }
}"""


@pytest.mark.parametrize("view", ["overview", "rolling", "s-curves", "modes", "intervals"])
def test_after_small_and_large_moves_each_plot_looks_like_a_new_one(dashboard, view):
    page = dashboard.open(view, scenario=Scenario(mode=Mode(v1=6, v2=5.4), at_m=300)).page
    page.evaluate(_COUNT_DRAWINGS)
    small = [(name, "ArrowLeft") for name in ("V1", "V2", "V2", "V3", "V2", "V2")]
    for name, key in [*small, ("V2", "Home"), ("V2", "ArrowRight"), ("V2", "End"), ("V2", "PageDown")]:
        with dashboard.changing_scenario():
            page.get_by_role("slider", name=name, exact=True).press(key)
        assert page.evaluate(_AGAINST_NEW_PLOTS) == [], (name, key)
    assert all(page.evaluate("drawings").values())


def test_a_trace_that_is_emptied_leaves_the_screen(dashboard):
    """Of the two kinds of dots, those that keep every limit."""
    dots = dashboard.open("rolling").card("dots").locator(".point")
    dashboard.plotted("dots")
    with dashboard.changing_scenario():
        dashboard.page.get_by_role("slider", name="V3", exact=True).press("End")
    keeping, breaking = dashboard.card("dots").locator(".canvas").evaluate("p => p.data.map(t => t.x.bdata)")
    assert (keeping, bool(breaking)) == ("", True)
    assert dots.count() == dashboard.scenario().replicas
