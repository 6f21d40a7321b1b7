// Draws the blocks of layouts/shared/blocks.py, and downloads what they show.
(() => {
  const hump = window.hump;
  const plotly = new Promise((loaded) =>
    window.Plotly ? loaded() : document.getElementById("plotly").addEventListener("load", loaded),
  );
  const TOUCH = matchMedia("(pointer: coarse)").matches;
  const CONFIG = { displaylogo: false, displayModeBar: false, showSendToCloud: false, showTips: false, doubleClick: "autosize" };

  // A plot outlives the component that holds it, and so keeps its zoom.
  const canvases = new Map();
  const resized = new ResizeObserver((entries) => entries.forEach(({ target }) => plot(target)));

  function canvasFor(name, holder) {
    let canvas = canvases.get(name);
    if (!canvas || (canvas.isConnected && canvas.parentNode !== holder)) {
      if (canvas) return canvasFor(`${name}+`, holder);
      canvas = hump.element("div", { className: "canvas" });
      canvas.setAttribute("role", "img");
      canvases.set(name, canvas);
      resized.observe(canvas);
    }
    return canvas;
  }

  async function plot(canvas) {
    if (!window.Plotly) await plotly;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    const drawing = `${width} ${height} ${canvas.wanted}`;
    if (!width || canvas.drawing === drawing) return;
    canvas.drawing = drawing;
    const { data, layout } = JSON.parse(canvas.wanted);
    const size = { width, height, dragmode: TOUCH ? false : "zoom" }; // a finger scrolls the page
    await window.Plotly.react(canvas, data, { ...layout, ...size }, CONFIG);
  }

  function fill(part, html) {
    if (part.html === html) return;
    const stops = () => [...part.querySelectorAll("button, [tabindex]")];
    const focused = stops().indexOf(document.activeElement);
    const scrolled = part.scrolled;
    part.innerHTML = part.html = html;
    if (scrolled) part.firstElementChild?.scrollTo(...scrolled);
    if (focused >= 0) (stops()[focused] ?? stops()[0])?.focus({ preventScroll: true });
  }
  document.addEventListener("scroll", ({ target }) => {
    if (target.matches?.(".scroller")) target.parentNode.scrolled = [target.scrollLeft, target.scrollTop];
  }, true);

  // Fills the holder, and returns what then draws its plot: the page is measured once, for all plots.
  hump.fillBlock = (holder, block) => {
    if (holder.block?.name !== block.name) {
      holder.replaceChildren(hump.element("div", { className: "head" }), hump.element("div", { className: "body" }));
      holder.dataset.name = block.name;
      if (block.name === "notes") holder.setAttribute("role", "status");
      else holder.removeAttribute("role");
    }
    holder.block = block;
    fill(holder.firstChild, block.head);
    fill(holder.lastChild, block.body);
    if (!block.plot) return () => {};
    const canvas = canvasFor(`${block.origin?.source} ${block.name}`, holder);
    if (canvas.parentNode !== holder) holder.firstChild.after(canvas);
    canvas.ariaLabel = block.label;
    canvas.style.setProperty("--aspect", block.aspect);
    canvas.classList.toggle("clickable", Boolean(block.clicks || block.picks));
    canvas.wanted = JSON.stringify(block.plot);
    return () => plot(canvas);
  };

  hump.pageListeners = [];
  new MutationObserver((changes) => {
    if (changes.every(({ target }) => target.closest?.(".canvas, .head, .body"))) return;
    const changed = [...document.querySelectorAll("[data-block]")].filter((holder) => holder.source !== holder.dataset.block);
    changed.map((holder) => hump.fillBlock(holder, JSON.parse((holder.source = holder.dataset.block)))).forEach((draw) => draw());
    hump.pageListeners.forEach((listener) => listener());
  }).observe(document.body, { childList: true, subtree: true, attributeFilter: ["data-block", "data-view", "data-job"] });

  // Plotly reports only clicks on points, so the place is read from its axes.
  document.addEventListener("pointerdown", (down) => {
    const canvas = down.target.closest?.(".canvas.clickable");
    if (!canvas?._fullLayout || down.button) return;
    const box = canvas.getBoundingClientRect();
    const along = (axis, px) => (px >= axis._offset && px <= axis._offset + axis._length ? axis.p2d(px - axis._offset) : null);
    const layout = canvas._fullLayout;
    const x = along(layout.xaxis, down.clientX - box.left);
    const y = Object.keys(layout).filter((key) => /^yaxis\d*$/.test(key))
      .map((key) => along(layout[key], down.clientY - box.top)).find((value) => value !== null);
    const released = (up) => {
      ended.abort();
      const dragged = up.type !== "pointerup" || Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > 5;
      if (dragged || x === null || y === undefined) return;
      const { block } = canvas.parentNode;
      if (block.picks) hump.pickMode(x, y);
      else hump.set(block.clicks, { data: { x, y, at: Date.now() } });
    };
    const ended = new AbortController();
    for (const kind of ["pointerup", "pointercancel"]) document.addEventListener(kind, released, { signal: ended.signal });
  }, true);

  const blockOf = (button) => button.closest("[data-name]");
  const dialog = () => document.getElementById("export");

  hump.onClick("[data-export]", (button) => {
    dialog().exporting = blockOf(button);
    dialog().querySelector("h2").textContent = button.ariaLabel;
    dialog().showModal();
  });
  hump.onClick("[data-close]", () => dialog().close());

  hump.onClick("[data-save]", async (button) => {
    if (button.ariaBusy) return;
    const inDialog = dialog().contains(button);
    const { block } = inDialog ? dialog().exporting : blockOf(button);
    const chosen = [...dialog().querySelectorAll("input:checked")];
    const look = Object.fromEntries(chosen.map(({ name, value }) => [name, name === "style" ? value : JSON.parse(value)]));
    const { save: kind, format, item } = button.dataset;
    button.ariaBusy = "true";
    try {
      const response = await hump.post("download", { ...block.origin, kind, format, look, item: item || block.name });
      const href = URL.createObjectURL(await response.blob());
      hump.element("a", { href, download: response.headers.get("Content-Disposition").split('"')[1] }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      dialog().close();
      hump.notify(error.message);
    }
    button.ariaBusy = null;
  });
})();
