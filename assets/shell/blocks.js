// Draws the blocks of layouts/shared/blocks.py.
(() => {
  const hump = window.hump;
  const plotly = new Promise((loaded) =>
    window.Plotly ? loaded() : document.getElementById("plotly").addEventListener("load", loaded),
  );
  const TOUCH = matchMedia("(pointer: coarse)").matches;
  const CONFIG = {
    displaylogo: false,
    displayModeBar: false,
    showSendToCloud: false,
    showTips: false,
    doubleClick: "autosize",
  };

  // A plot outlives the component that holds it, and so keeps its zoom.
  const canvases = new Map();
  const resized = new ResizeObserver((entries) => entries.forEach(({ target }) => plot(target)));

  function canvasFor(name, holder) {
    let canvas = canvases.get(name);
    if (!canvas || (canvas.isConnected && canvas.parentNode !== holder)) {
      if (canvas) return canvasFor(`${name}+`, holder);
      canvas = hump.element("div", { className: "canvas", muted: new Set() });
      canvas.setAttribute("role", "img");
      canvases.set(name, canvas);
      resized.observe(canvas);
    }
    return canvas;
  }

  const yAxes = (layout) => Object.keys(layout).flatMap((key) => (/^yaxis\d*$/.test(key) ? [layout[key]] : []));

  // In a low panel an axis title would run into its neighbour's, so its type shrinks to fit.
  const LEAST_TYPE_PX = 11;
  const LETTER_EM = 0.6;
  function fitTitles(layout, height) {
    for (const { title, domain } of yAxes(layout)) {
      if (!title?.text || !domain) continue;
      const letters = Math.max(...title.text.split("<br>").map((line) => line.replace(/<.*?>/g, "").length));
      const fitting = Math.max(LEAST_TYPE_PX, ((domain[1] - domain[0]) * height) / (letters * LETTER_EM));
      title.font = { ...title.font, size: Math.min(title.font?.size ?? layout.font.size, fitting) };
    }
  }

  // A tag that would run into the one before it goes a line higher, or else is left out.
  function spaceTags(data, layout, width) {
    const { minallowed, maxallowed } = layout.xaxis.autorangeoptions ?? {};
    const scale = (width - layout.margin.l - layout.margin.r) / (maxallowed - minallowed);
    for (const trace of scale ? data.filter((one) => one.meta?.row) : []) {
      const ends = [-Infinity, -Infinity];
      trace.text = trace.text.map((tag, index) => {
        const [x, half] = [trace.meta.row[index] * scale, (0.1 + tag.length * LETTER_EM) * trace.textfont.size * 0.55];
        const line = ends.findIndex((end) => end < x - half);
        if (line < 0) return "";
        ends[line] = x + half;
        return line ? `${tag}<br> ` : tag;
      });
    }
  }

  // A block's `rule` lies over its plot, so that moving it draws nothing again.
  function placeRule(canvas) {
    const [rule, layout] = [canvas.parentNode?.block?.rule, canvas._fullLayout];
    canvas.querySelector(".loose-rule")?.remove();
    if (!rule || !layout || canvas.muted.has(rule.series)) return;
    const [x, { l, t, w, h }] = [layout.xaxis.d2p(rule.x), layout._size];
    const style = `left: ${l + x}px; top: ${t}px; height: ${h}px`;
    if (x >= 0 && x <= w) canvas.append(hump.element("div", { className: "loose-rule", style }));
  }

  async function plot(canvas) {
    await plotly;
    await canvas.restyling;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    const drawing = `${width} ${height} ${[...canvas.muted]} ${canvas.wanted}`;
    if (!width || canvas.drawing === drawing) return placeRule(canvas);
    canvas.drawing = drawing;
    const { data, layout } = JSON.parse(canvas.wanted);
    fitTitles(layout, height);
    spaceTags(data, layout, width);
    const size = { width, height, dragmode: TOUCH ? false : "zoom" }; // a finger scrolls the page
    for (const part of [...data, ...layout.shapes]) part.visible = !canvas.muted.has(part.legendgroup);
    await hump.redraw(canvas, data, { ...layout, ...size, showlegend: false }, CONFIG);
    canvas.watched ??= canvas.on("plotly_relayout", () => placeRule(canvas));
    placeRule(canvas);
    canvas.dispatchEvent(new Event("plotted", { bubbles: true }));
  }

  function fill(part, html) {
    if (part.html === html) return;
    const stops = () => [...part.querySelectorAll("button, [tabindex]")];
    const focused = stops().indexOf(document.activeElement);
    const scrolled = part.scrolled;
    part.innerHTML = part.html = html;
    hump.markTerms(part);
    if (scrolled) part.firstElementChild?.scrollTo(...scrolled);
    if (focused >= 0) (stops()[focused] ?? stops()[0])?.focus({ preventScroll: true });
  }
  document.addEventListener(
    "scroll",
    ({ target }) => {
      if (target.matches?.(".scroller")) target.parentNode.scrolled = [target.scrollLeft, target.scrollTop];
    },
    true,
  );

  // Fills the holder, and returns what then draws its plot: the page is measured once, for all plots.
  hump.fillBlock = (holder, block) => {
    if (holder.block?.name !== block.name) {
      const parts = block.plot ? ["head", "key", "body"] : ["head", "body"];
      holder.replaceChildren(...parts.map((className) => hump.element("div", { className })));
      holder.dataset.name = block.name;
      if (block.name === "notes") holder.setAttribute("role", "status");
      else holder.removeAttribute("role");
    }
    holder.block = block;
    const done = () => void holder.dispatchEvent(new Event("filled", { bubbles: true }));
    fill(holder.firstChild, block.head);
    fill(holder.lastChild, block.body);
    if (!block.plot) return done;
    const canvas = canvasFor(`${block.origin?.source} ${block.name}`, holder);
    if (canvas.parentNode !== holder) holder.firstChild.after(canvas);
    canvas.ariaLabel = block.label;
    fill(canvas.nextSibling, block.key);
    for (const entry of canvas.nextSibling.children)
      entry.ariaPressed = String(!canvas.muted.has(entry.dataset.series));
    canvas.style.setProperty("--aspect", block.aspect);
    canvas.classList.toggle("clickable", Boolean(block.clicks || block.picks));
    canvas.wanted = JSON.stringify(block.plot);
    return () => plot(canvas).then(done);
  };

  // React may reuse a block's element for a part of its own, and knows nothing of what was drawn in it.
  function release(holder) {
    for (const part of holder.querySelectorAll(":scope > :is(.head, .canvas, .key, .body)")) part.remove();
    for (const name of ["data-name", "role"]) holder.removeAttribute(name);
    holder.block = holder.source = undefined;
  }

  hump.pageListeners = [];
  new MutationObserver((changes) => {
    if (changes.every(({ target }) => target.closest?.(".canvas, .head, .key, .body"))) return;
    for (const { target } of changes) if (target.source && !target.dataset.block) release(target);
    const changed = [...document.querySelectorAll("[data-block]")].filter(
      (holder) => holder.source !== holder.dataset.block,
    );
    changed
      .map((holder) => hump.fillBlock(holder, JSON.parse((holder.source = holder.dataset.block))))
      .forEach((draw) => draw());
    hump.pageListeners.forEach((listener) => listener());
  }).observe(document.body, {
    childList: true,
    subtree: true,
    attributeFilter: ["data-block", "data-view", "data-job"],
  });

  hump.onClick("[data-series]", (entry) => {
    const [canvas, { series }] = [entry.parentNode.previousSibling, entry.dataset];
    if (!canvas.muted.delete(series)) canvas.muted.add(series);
    entry.ariaPressed = String(!canvas.muted.has(series));
    plot(canvas);
  });

  // Plotly reports only clicks on points, so the place is read from its axes.
  document.addEventListener(
    "pointerdown",
    (down) => {
      const canvas = down.target.closest?.(".canvas.clickable");
      if (!canvas?._fullLayout || down.button) return;
      const box = canvas.getBoundingClientRect();
      const along = (axis, px) =>
        px >= axis._offset && px <= axis._offset + axis._length ? axis.p2d(px - axis._offset) : null;
      const layout = canvas._fullLayout;
      const x = along(layout.xaxis, down.clientX - box.left);
      const y = yAxes(layout)
        .map((axis) => along(axis, down.clientY - box.top))
        .find((value) => value !== null);
      const released = (up) => {
        ended.abort();
        const dragged =
          up.type !== "pointerup" || Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > 5;
        if (dragged || x === null || y === undefined) return;
        const { block } = canvas.parentNode;
        if (block.picks) hump.pickMode(block.picks, [x, y]);
        else hump.set(block.clicks, { data: { x, y, at: Date.now() } });
      };
      const ended = new AbortController();
      for (const kind of ["pointerup", "pointercancel"])
        document.addEventListener(kind, released, { signal: ended.signal });
    },
    true,
  );
})();
