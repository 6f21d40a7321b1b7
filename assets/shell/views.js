// The scenario's controls and the visible view. One request is in flight at a time, and edits made
// meanwhile go together in the next, so a drag never queues up and the last answer is always the newest.
(() => {
  const hump = window.hump;
  const TYPING_MS = 300;
  const SLOW_MS = 500; // a view fades only after this long, or every move would flicker
  const PAUSE_MS = 2000; // blocks out of sight are asked for after this long without an edit, or as they come in
  const TAB = Math.floor(Math.random() * 2 ** 32); // keeps its requests with one process of the server
  const edits = new Map(); // by field: { value, control }, not yet sent
  const refused = new Map(); // sent again with later edits, which may make them valid
  let controls = { stamp: null, props: {} };
  let flight = null;
  let sending = false;
  let unseen = []; // what draws the blocks that are scrolled out of sight; an edit goes before them
  let pause = null;
  let typing = null;
  let settled = {}; // what the last answer was for

  const viewHolder = () => document.querySelector("[data-view]");
  const situation = () => JSON.stringify([hump.visit, viewHolder()?.dataset.view]);
  const isStale = () =>
    edits.size > 0 || settled.situation !== situation() || settled.holder !== viewHolder();

  const painted = () =>
    new Promise((done) => {
      requestAnimationFrame(() => setTimeout(done));
      setTimeout(done, 100); // a hidden tab has no frames
    });

  const mainPart = (child) => child.querySelector(".canvas") ?? child;
  function inSight(child) {
    const { top, bottom } = mainPart(child).getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  }

  // Edits that the scenario has not taken, yet or at all, come back with the controls.
  const untaken = () => hump.drafts.get("controls") ?? [];
  function keepUntaken(dropped, ...added) {
    hump.drafts.set("controls", [...untaken().filter(({ field }) => !dropped.includes(field)), ...added]);
  }

  function restoreUntaken() {
    if (hump.isTravelling() || !document.querySelector(".command")) return;
    for (const { field, value, control } of untaken()) {
      const known = controls.props[control];
      if (control === field) {
        if (!known) continue; // a setting of another view
        known.echoes.push(known.value);
        known.value = value;
        hump.set({ control }, { value });
      }
      edit(field, value, control === field ? control : undefined);
    }
  }

  function edit(field, value, control, waitMs = 0) {
    keepUntaken([field], { field, value, control });
    edits.delete(field);
    refused.delete(field);
    edits.set(field, { value, control });
    viewHolder()?.setAttribute("aria-busy", "true");
    clearTimeout(typing);
    typing = waitMs ? setTimeout(flush, waitMs) : null;
    if (!waitMs) queueMicrotask(refresh);
  }

  hump.edit = edit;
  hump.isEdited = (field) => edits.has(field);

  function flush() {
    clearTimeout(typing);
    typing = null;
    return refresh();
  }
  hump.beforeLeaving = () => (edits.size || sending ? flush() : undefined);

  function refresh() {
    const wanted = () =>
      !typing && hump.visit.s && isStale() && (viewHolder() || document.querySelector(".command"));
    if (!flight && (wanted() || unseen.length)) {
      flight = (async () => {
        try {
          while (wanted() || unseen.length) await (wanted() ? ask() : unseen.shift()());
        } finally {
          flight = null;
          sending = false;
          if (!typing) viewHolder()?.setAttribute("aria-busy", "false");
        }
      })();
    }
    return flight;
  }

  const onPage = (holder) => ({
    tab: TAB,
    view: holder?.dataset.view,
    have: [...(holder?.children ?? [])].flatMap((child) => child.block?.stamp ?? []),
  });

  async function ask() {
    const [holder, asked] = [viewHolder(), situation()];
    const sent = new Map([...refused, ...edits]);
    const canWait = edits.size ? [...(holder?.children ?? [])].filter((child) => !inSight(child)) : [];
    sending ||= edits.size > 0;
    edits.clear();
    holder?.setAttribute("aria-busy", "true");
    const body = {
      ...onPage(holder),
      unseen: canWait.map((child) => child.dataset.name),
      edits: Object.fromEntries([...sent].map(([field, { value }]) => [field, value])),
    };
    const slow = setTimeout(() => holder?.classList.add("outdated"), SLOW_MS);
    let answer;
    try {
      answer = await hump.post("view", body);
    } catch (error) {
      // The controls keep what was asked for, and it goes again with the next edit.
      sent.forEach((one, field) => edits.has(field) || refused.set(field, one));
      settled = { situation: asked, holder, failed: true };
      holder?.classList.add("outdated");
      return hump.notify(error.message);
    } finally {
      clearTimeout(slow);
    }
    holder?.classList.remove("outdated");
    if (asked !== situation() || holder !== viewHolder()) return; // the page or the scenario was replaced meanwhile
    if (settled.failed) hump.notify("");
    if (answer.blocks) await draw(holder, answer.blocks);
    if (asked !== situation()) return;
    hump.setScenario({ s: answer.s });
    settled = { situation: situation(), holder, answer };
    refused.clear();
    if (answer.note || sent.has("track")) hump.notify(answer.note, "info");
    for (const [field, text] of Object.entries(answer.errors)) {
      if (!(field in answer.controls)) hump.notify(text);
      else if (!edits.has(field)) refused.set(field, sent.get(field));
    }
    keepUntaken([...sent.keys()].filter((field) => !refused.has(field) && !edits.has(field)));
    follow(answer, sent);
  }

  // The blocks that the server left for later. Until they come, they are marked as busy.
  async function askForTheRest() {
    const [holder, asked] = [viewHolder(), situation()];
    if (!holder?.querySelector(":scope > [aria-busy]")) return;
    try {
      const { blocks } = await hump.post("view", onPage(holder));
      if (asked === situation() && holder === viewHolder()) await draw(holder, blocks);
    } catch (error) {
      settled.failed = true;
      holder.classList.add("outdated");
      hump.notify(error.message);
    }
  }
  const arriving = new IntersectionObserver((entries) => entries.some((one) => one.isIntersecting) && hump.catchUp());
  function stopWaiting() {
    clearTimeout(pause);
    pause = null;
    arriving.disconnect();
  }
  hump.catchUp = () => {
    if (!pause) return;
    stopWaiting();
    unseen.push(askForTheRest);
    refresh();
  };

  async function draw(holder, blocks) {
    const old = new Map([...holder.children].map((child) => [child.dataset.name, child]));
    const hidden = new Set([...holder.children].filter((child) => !inSight(child)));
    blocks = blocks.map((block) => (block.held ? { ...old.get(block.name).block, ...block } : block));
    old.forEach((child, name) => blocks.some((block) => block.name === name) || child.remove());
    stopWaiting();
    const parts = blocks.flatMap((block, index) => {
      const child = old.get(block.name) ?? hump.element("div");
      if (holder.children[index] !== child) holder.insertBefore(child, holder.children[index] ?? null);
      if (block.later) {
        child.ariaBusy = "true";
        arriving.observe(mainPart(child));
        pause ??= setTimeout(hump.catchUp, PAUSE_MS);
        return [];
      }
      if (child.className !== block.look) child.className = block.look;
      const fill = () => hump.fillBlock(child, block);
      // The verdict is always filled at once, since a screen reader announces it.
      return { child, fill, plot: hidden.has(child) && block.name !== "notes" ? null : fill() };
    });
    const finish = async ({ child, fill, plot }) => {
      await (plot ?? fill())();
      child.ariaBusy = null;
    };
    const now = parts.filter(({ child, plot }) => plot && inSight(child));
    unseen = parts
      .filter((part) => !now.includes(part))
      .map((part) => async () => {
        if (!part.child.isConnected) return;
        await finish(part);
        if (part.child.block.plot) await painted();
      });
    await Promise.all(now.map(finish));
    hump.firstDrawnMs ??= performance.now(); // for a benchmark that comes to look only afterwards
    holder.dispatchEvent(new Event("drawn", { bubbles: true }));
    await painted();
  }

  // Bring the controls into line with the answer, except those that the user has a hand on.
  function follow(answer, sent = new Map()) {
    const isHeld = (field, control) => [edits, sent, refused].some((some) => some.get(field)?.control === control);
    hump.placeSliders(answer.controls, isHeld);
    for (const [control, known] of Object.entries(controls.props)) {
      const wanted = { ...answer.controls[control], error: refused.has(control) ? answer.errors[control] : null };
      if (isHeld(control, control)) delete wanted.value;
      const changes = Object.entries(wanted).filter(
        ([key, value]) => JSON.stringify(known[key] ?? null) !== JSON.stringify(value),
      );
      if (!changes.length) continue;
      Object.assign(known, Object.fromEntries(changes));
      if (changes.some(([key]) => key === "value")) known.echoes.push(known.value);
      hump.set({ control }, Object.fromEntries(changes));
    }
    for (const button of document.querySelectorAll("[data-edit]")) {
      const [field, value] = JSON.parse(button.dataset.edit);
      if (field in answer.pressed && !edits.has(field)) button.ariaPressed = String(answer.pressed[field] === value);
    }
  }

  hump.controlsChanged = (stamp) => {
    const inputs = window.dash_clientside.callback_context.inputs_list[1];
    const fresh = stamp !== controls.stamp;
    if (fresh) {
      const fields = inputs.map(({ id, value }) => [id.control, { value, echoes: [] }]);
      controls = { stamp, props: Object.fromEntries(fields) };
      refused.clear();
      if (!isStale() && settled.answer) follow(settled.answer);
      refresh();
    }
    for (const {
      id: { control },
      value,
    } of inputs) {
      const known = controls.props[control];
      if (value === known.value) known.echoes = [];
      const box = document.getElementById(JSON.stringify({ control }));
      const [isText, isEcho] = [box?.readOnly === false, known.echoes.includes(value)];
      if (value === known.value || (isEcho && (!isText || box === document.activeElement))) continue;
      // What is typed comes by its own event. So this is a text field handing back an old value of ours, late.
      if (isText) {
        hump.set({ control }, { value: known.value });
        continue;
      }
      known.value = value;
      edit(control, value, control);
    }
    if (fresh) restoreUntaken();
    return window.dash_clientside.no_update;
  };
  // Not through Dash, or a key would be lost if the page were left before Dash had told of it.
  document.addEventListener("input", ({ target }) => {
    const control = target.id.startsWith("{") && JSON.parse(target.id).control;
    const known = controls.props[control];
    if (!known || target.value === known.value) return;
    known.echoes.push(known.value);
    known.value = target.value;
    edit(control, target.value, control, TYPING_MS);
  });
  document.addEventListener("keydown", (event) => event.key === "Enter" && typing && flush());

  hump.onClick("[data-edit]", (button) => {
    const [field, value] = JSON.parse(button.dataset.edit);
    const replaced = {
      reset: [...refused.keys()],
      pick: ["v1", "v2", "v3"],
      runner: ["mass_t", "resistance_n_kn", "wagons"],
    };
    replaced[field]?.forEach((other) => refused.delete(other));
    keepUntaken(replaced[field] ?? []);
    if (value === true) button.ariaPressed = String(button.ariaPressed !== "true");
    edit(field, value === true ? button.ariaPressed === "true" : value);
  });

  hump.pickMode = (commands, speeds) => {
    for (const [axis, command] of commands.entries()) edit(command, Math.max(0, Number(speeds[axis].toFixed(2))));
  };

  hump.onClick("[data-pin]", async (button) => {
    await hump.beforeLeaving();
    const { s, pin } = hump.visit;
    const changes = { pin: { pin: s }, repin: { pin: s }, unpin: { pin: "" }, swap: { s: pin, pin: s } };
    hump.setScenario(changes[button.dataset.pin]);
    hump.scenarioListeners.forEach((listener) => listener());
  });

  hump.onClick("[data-once-settled]", async (button) => {
    await hump.beforeLeaving();
    hump.set(button.dataset.onceSettled, { data: Date.now() });
  });

  hump.scenarioListeners.push(({ arrived } = {}) => {
    refused.clear();
    if (arrived) {
      edits.clear(); // they may belong to another scenario
      restoreUntaken();
    } else hump.drafts.set("controls", null);
    refresh();
  });
  hump.pageListeners.push(refresh);
})();
