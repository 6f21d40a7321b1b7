// The marks that a user drags on the Overview: the point of observation, and the mode on two plots.
// They lie over the plots, so they follow the pointer at once and moving one draws nothing again.
(() => {
  const STEP = { at_m: 1, v1: 0.05, v2: 0.05, v3: 0.05 };
  const DIGITS = { at_m: 0, v1: 2, v2: 2, v3: 2 };
  const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowDown: [1, -1], ArrowUp: [1, 1] };
  const LEAPS = { PageDown: [0, -10], PageUp: [0, 10], Home: [0, -Infinity], End: [0, Infinity] };
  const clamp = (value, [low, high]) => Math.min(Math.max(value, low), high);

  function interpolate(value, from, to) {
    const after = clamp(from.findLastIndex((knot) => knot <= value) + 1, [1, from.length - 1]);
    const share = (value - from[after - 1]) / (from[after] - from[after - 1]);
    return to[after - 1] + share * (to[after] - to[after - 1]);
  }

  // For each of a handle's fields, some values and where they lie in the card, in pixels.
  function axesOf(card) {
    const { scale, fields } = card.block.handle;
    const { offsetLeft, offsetTop, offsetWidth, _fullLayout: layout } = card.querySelector(".canvas, .drawing");
    if (scale) return [{ values: scale[0], pixels: scale[1].map((share) => offsetLeft + share * offsetWidth) }];
    if (!layout) return null;
    const along = (axis, start) => ({
      values: axis.range,
      pixels: axis.range.map((value) => start + axis._offset + axis.d2p(value)),
    });
    const axes = [along(layout.xaxis, offsetLeft), along(layout.yaxis, offsetTop)].slice(0, fields.length);
    return Object.assign(axes, { top: offsetTop + layout._size.t, height: layout._size.h });
  }
  const endsOf = ({ values }) => [Math.max(values[0], 0), values.at(-1)];

  function overlap(...elements) {
    const [one, other] = elements.map((element) => element.getBoundingClientRect());
    return one.left < other.right && other.left < one.right;
  }

  function place(card) {
    const [handle, axes] = [card.querySelector(".handle"), card.block?.handle && axesOf(card)];
    if (!handle || !axes) return;
    const [x, y] = axes.map((axis, index) =>
      interpolate(clamp(handle.at[index], endsOf(axis)), axis.values, axis.pixels),
    );
    handle.style.left = `${x}px`;
    if (axes.height) Object.assign(handle.style, { top: `${y ?? axes.top}px`, height: y ? "" : `${axes.height}px` });
    // At either end of the strip its tag moves aside, and stays on the card.
    const half = card.block.handle.scale ? handle.firstChild.offsetWidth / 2 : 0;
    handle.firstChild.style.marginLeft = `${clamp(x, [half, card.clientWidth - half]) - x}px`;
    for (const tick of card.querySelectorAll(".tick")) tick.style.opacity = overlap(tick, handle.firstChild) ? 0 : "";
    [handle.ariaValueMin, handle.ariaValueMax] = endsOf(axes[0]);
    handle.ariaValueNow = clamp(handle.at[0], endsOf(axes[0]));
  }
  const resized = new ResizeObserver((entries) => {
    for (const { target } of entries) target.isConnected ? place(target) : resized.unobserve(target);
  });

  function follow(card) {
    const wanted = card.block?.handle;
    let handle = card.querySelector(".handle");
    if (!wanted) return handle?.remove();
    if (!handle) {
      handle = window.hump.element("div", { role: "slider", tabIndex: 0 }, window.hump.element("span"));
      card.lastChild.before(handle);
      resized.observe(card);
    }
    const shape = wanted.scale ? "point" : wanted.fields.length === 2 ? "spot" : "rule";
    handle.className = `handle ${shape} ${wanted.breaks ? "breaks" : ""}`;
    Object.assign(handle, { ariaLabel: wanted.label, ariaValueText: wanted.spoken });
    handle.firstChild.textContent = wanted.tag;
    if (!handle.at || !wanted.fields.some(window.hump.isEdited)) handle.at = [...wanted.at];
    place(card);
  }
  document.addEventListener("filled", ({ target }) => target.closest(".overview") && follow(target));
  document.addEventListener("plotted", ({ target }) => place(target.parentNode));

  function move(card, index, value) {
    const [handle, field] = [card.querySelector(".handle"), card.block.handle.fields[index]];
    const ends = endsOf(axesOf(card)[index]);
    const rounded = clamp(Number(clamp(value, ends).toFixed(DIGITS[field])), ends);
    if (rounded === handle.at[index]) return;
    handle.at[index] = rounded;
    place(card);
    window.hump.edit(field, rounded);
  }

  // A mouse takes hold anywhere on the plot. A finger there scrolls the page, so it must take the handle, or tap.
  document.addEventListener("pointerdown", (down) => {
    const card = down.target.closest?.(".overview :is(.handle, .canvas, .drawing)")?.closest(".card");
    const handle = card?.querySelector(".handle");
    if (!handle || down.button || !axesOf(card)) return;
    const inCard = ({ clientX, clientY }) => {
      const { left, top } = card.getBoundingClientRect();
      return [clientX - left - card.clientLeft, clientY - top - card.clientTop];
    };
    const [start, held] = [inCard(down), handle.contains(down.target)];
    const within = ({ pixels }, index) => (start[index] - pixels[0]) * (start[index] - pixels.at(-1)) <= 0;
    if (!held && !axesOf(card).every(within)) return;
    const grip = held ? [handle.offsetLeft - start[0], handle.offsetTop - start[1]] : [0, 0];
    const drag = (event) => {
      const pixels = inCard(event);
      for (const [index, axis] of axesOf(card).entries()) {
        const turned = (knots) => (axis.pixels[0] < axis.pixels[1] ? knots : knots.toReversed());
        move(card, index, interpolate(pixels[index] + grip[index], turned(axis.pixels), turned(axis.values)));
      }
    };
    const ended = new AbortController();
    const listen = (kind, listener) => handle.addEventListener(kind, listener, { signal: ended.signal });
    handle.setPointerCapture(down.pointerId);
    listen("lostpointercapture", () => ended.abort());
    if (!held && down.pointerType === "touch") return listen("pointerup", drag);
    down.preventDefault();
    handle.focus({ preventScroll: true, focusVisible: false });
    listen("pointermove", drag);
    if (!held) drag(down);
  });

  document.addEventListener("keydown", (event) => {
    const [handle, pressed] = [event.target, ARROWS[event.key] ?? LEAPS[event.key]];
    if (!pressed || !handle.matches?.(".overview .handle") || event.altKey) return;
    event.preventDefault();
    const { fields } = handle.parentNode.block.handle;
    const index = Math.min(pressed[0], fields.length - 1);
    const from = clamp(handle.at[index], endsOf(axesOf(handle.parentNode)[index]));
    move(handle.parentNode, index, from + pressed[1] * STEP[fields[index]] * (event.shiftKey ? 10 : 1));
  });
})();
