// Over the polygon, tells what the mode under the pointer leads to. One request is in flight at a time.
(() => {
  const GAP_PX = 14;
  let tip = null;
  let wanted = null; // the commands under the pointer, until they are sent
  let isOver = false;
  let isAsking = false;

  async function ask() {
    isAsking = true;
    while (wanted) {
      const commands = wanted;
      wanted = null;
      const answer = await window.hump.post("mode", commands).catch(() => ({ tip: "" }));
      tip.innerHTML = answer.tip; // escaped by the server
      tip.hidden = !(isOver && answer.tip);
    }
    isAsking = false;
  }

  function place(event) {
    const onTheLeft = event.clientX > innerWidth / 2;
    const above = event.clientY > innerHeight / 2;
    tip.style.left = `${event.clientX + (onTheLeft ? -GAP_PX : GAP_PX)}px`;
    tip.style.top = `${event.clientY + (above ? -GAP_PX : GAP_PX)}px`;
    tip.style.translate = `${onTheLeft ? -100 : 0}% ${above ? -100 : 0}%`;
  }

  // The commands under the pointer, from the names of the axes that carry them: { v1: "xaxis", v2: "yaxis" }.
  function commandsAt(event) {
    const canvas = event.target.closest?.(".js-plotly-plot");
    const axes = canvas?.layout?.meta?.hoveredMode;
    if (!axes || event.buttons || event.pointerType === "touch") return null;
    const box = canvas.getBoundingClientRect();
    const commands = {};
    for (const [command, name] of Object.entries(axes)) {
      const axis = canvas._fullLayout[name];
      const px = (name.startsWith("x") ? event.clientX - box.left : event.clientY - box.top) - axis._offset;
      if (px < 0 || px > axis._length) return null;
      commands[command] = Math.max(0, Number(axis.p2d(px).toFixed(2)));
    }
    return commands;
  }

  function hide() {
    isOver = false;
    if (tip) tip.hidden = true;
  }

  document.addEventListener("pointermove", (event) => {
    wanted = commandsAt(event);
    if (!wanted) return hide();
    isOver = true;
    tip ??= document.body.appendChild(window.hump.element("div", { className: "mode-tip", hidden: true }));
    place(event);
    if (!isAsking) ask();
  });
  for (const kind of ["pointerdown", "scroll", "keydown"]) document.addEventListener(kind, hide, true);
})();
