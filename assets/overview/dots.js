// Paints the Overview's dots. Plotly would make an element of each, which costs more than its other plots together.
// It still draws the axes, and tells of a dot under the pointer.
(() => {
  // As wide as Plotly's symbols of size 2.
  const SYMBOLS = {
    circle: "M1 0A1 1 0 1 1 -1 0A1 1 0 1 1 1 0",
    square: "M-1-1H1V1H-1z",
    diamond: "M1.3 0L0 1.3L-1.3 0L0-1.3z",
    "triangle-up": "M-1.15 .5H1.15L0-1z",
    "triangle-down": "M-1.15-.5H1.15L0 1z",
    x: "M0 .57l.57 .56l.56-.56l-.56-.57l.56-.57l-.56-.56l-.57 .56l-.57-.56l-.56 .56l.56 .57l-.56 .57l.56 .56z",
  };

  function sheetOver(plot) {
    const { width, height } = plot._fullLayout;
    let sheet = plot.querySelector(".dots");
    if (!sheet) {
      sheet = window.hump.element("canvas", { className: "dots" });
      plot.querySelector(".main-svg").after(sheet); // over the grid, and under the hover's label
    }
    return Object.assign(sheet, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  }

  document.addEventListener("plotted", ({ target: plot }) => {
    if (!plot.data.some((trace) => trace.meta?.dots)) return;
    const [pen, { xaxis, yaxis }] = [sheetOver(plot).getContext("2d"), plot._fullLayout];
    for (const { x, y, meta, opacity } of plot._fullData.filter((trace) => trace.visible)) {
      if (!meta?.dots) continue;
      const [symbol, radius] = [new Path2D(SYMBOLS[meta.dots.symbol]), (devicePixelRatio * meta.dots.size) / 2];
      const pixel = (axis, value) => devicePixelRatio * (axis._offset + axis.c2p(value));
      Object.assign(pen, { fillStyle: meta.dots.color, globalAlpha: opacity });
      for (const [index, time] of x.entries()) {
        pen.setTransform(radius, 0, 0, radius, pixel(xaxis, time), pixel(yaxis, y[index]));
        pen.fill(symbol);
      }
    }
  });
})();
