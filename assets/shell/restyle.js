// Most moves of a slider change only the numbers of a plot's traces. Plotly then need not draw the axes, shapes and
// labels again, which are two thirds of its work.
(() => {
  const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
  const LEAST_SHARE = 0.9; // of the spread that an axis was fitted to; below it the axis is fitted again

  // A plot but for those numbers. Plotly would leave an emptied trace on the screen, and cannot restyle a heatmap.
  function frameOf(data, layout) {
    if (data.some((trace) => trace.type === "heatmap")) return null;
    const looks = data.map(({ x, y, width, base, ...look }) => [look, x.bdata === ""]);
    return JSON.stringify([looks, layout]);
  }

  const unpacked = ({ bdata = "" }) => new Float32Array(Uint8Array.from(atob(bdata), (byte) => byte.charCodeAt()).buffer);

  // The least and the greatest value on each axis that has no limits of its own. NaN where bars reach past them.
  function endsOf(data, layout) {
    const ends = {};
    for (const trace of data.filter(({ visible }) => visible)) {
      for (const letter of "xy") {
        const axis = `${letter}axis${trace[`${letter}axis`]?.slice(1) ?? ""}`;
        if (layout[axis].autorangeoptions) continue;
        const values = trace.type === "bar" || trace.error_y ? [NaN] : unpacked(trace[letter]).filter(Number.isFinite);
        for (const value of values) {
          ends[axis] ??= { low: value, high: value };
          ends[axis] = { low: Math.min(ends[axis].low, value), high: Math.max(ends[axis].high, value) };
        }
      }
    }
    return ends;
  }

  function suit(ends, canvas) {
    return Object.entries(ends).every(([name, { low, high }]) => {
      const [axis, fitted] = [canvas._fullLayout[name], canvas.fitted.ends[name]];
      const [from, to] = axis.range.map((end) => axis.r2d(end));
      const isZoomed = !axis.autorange;
      return isZoomed || (from <= low && high <= to && high - low >= LEAST_SHARE * (fitted?.high - fitted?.low));
    });
  }

  // Like `Plotly.react`. Wait for `canvas.restyling` before a call, since until then Plotly fits no axis.
  window.hump.redraw = (canvas, data, layout, config) => {
    const [frame, ends] = [frameOf(data, layout), endsOf(data, layout)];
    if (!frame || frame !== canvas.fitted?.frame || !suit(ends, canvas)) {
      canvas.fitted = { frame, ends };
      return window.Plotly.react(canvas, data, layout, config);
    }
    const next = (event) => new Promise((done) => canvas.once(event, done));
    canvas.restyling = next("plotly_transitioned");
    const drawn = next("plotly_transitioning");
    window.Plotly.animate(canvas, { data }, AT_ONCE).catch(() => {}); // rejected if another follows within a frame
    return drawn;
  };
})();
