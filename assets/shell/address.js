// The address bar, messages and requests. Dash loads the folders of assets, and their files, in alphabetical order.
(() => {
  const KEYS = ["page", "topic", "lang", "large", "s", "pin"];
  const hump = (window.hump = { visit: {}, scenarioListeners: [] });
  window.dash_clientside = { ...window.dash_clientside, hump };

  // A session store saves itself again and again while its data differ from their JSON, as with an `undefined`.
  const asStored = (props) => (props.data ? { ...props, data: JSON.parse(JSON.stringify(props.data)) } : props);
  hump.set = (id, props) => window.dash_clientside.set_props(id, asStored(props));
  hump.word = (name) => JSON.parse(document.getElementById("shell")?.dataset.words ?? "{}")[name] ?? "";
  hump.element = (tag, props, ...children) => {
    const element = Object.assign(document.createElement(tag), props);
    element.append(...children);
    return element;
  };
  hump.onClick = (selector, handle) =>
    document.addEventListener("click", (event) => {
      const target = event.target.closest?.(selector);
      if (target) handle(target, event);
    });

  const keysOf = (search) =>
    Object.fromEntries([...new URLSearchParams(search)].filter(([key]) => KEYS.includes(key)));
  // A token too long for an address stays in the tab's memory, and whoever gets the address is told so.
  // Both figures are those of hump/files/scenario/link.py.
  const MAX_LINK_CHARACTERS = 16000;
  const NEEDS_FILE = "needs-a-file";
  const inAddress = (value) => (value?.length > MAX_LINK_CHARACTERS ? NEEDS_FILE : value);
  const addressOf = (keys) =>
    `?${new URLSearchParams(KEYS.filter((key) => keys[key]).map((key) => [key, inAddress(keys[key])]))}`;
  function remember() {
    hump.memory.note(hump.visit);
    const tokens = [hump.visit.s, hump.visit.pin];
    document.documentElement.classList.toggle("needs-file", tokens.map(inAddress).includes(NEEDS_FILE));
  }

  // Browsers refuse more than a few address changes a second, so a drag writes only some of its scenarios.
  let resting = null;
  function writeAddress() {
    if (resting || location.search === addressOf(hump.visit)) return;
    history.replaceState(hump.memory.entry(), "", addressOf(hump.visit));
    resting = setTimeout(() => {
      resting = null;
      if (!travelling) writeAddress();
    }, 350);
  }

  // The stores follow `hump.visit`, for the pages' callbacks to read.
  const told = [];
  hump.setScenario = (changes) => {
    const before = hump.visit;
    hump.visit = { ...before, ...changes };
    remember();
    if (!travelling) writeAddress();
    for (const [key, store] of [
      ["s", "scenario"],
      ["pin", "pinned"],
    ]) {
      if (hump.visit[key] === before[key]) continue;
      told.push(hump.visit[key]);
      hump.set(store, { data: hump.visit[key] });
    }
  };

  hump.scenarioReplaced = (s, pin) => {
    // The echo of our own change may come after the next one.
    const echo = (token, key) => token === hump.visit[key] || told.includes(token);
    const ours = echo(s, "s") && echo(pin, "pin");
    if (s === hump.visit.s && pin === hump.visit.pin) told.length = 0;
    if (ours || !hump.visit.page) return;
    const replaced = hump.visit.s;
    hump.visit = { ...hump.visit, s, pin };
    remember();
    if (!travelling) writeAddress();
    hump.scenarioListeners.forEach((listener) => listener({ replaced }));
  };

  let travelling = null;
  let refocus = "";
  const travel = (keys, remembered, entry) => {
    travelling = { remembered, piece: entry?.piece };
    return { ...keys, at: Date.now() };
  };
  const merged = (keys) => {
    const from = { ...hump.visit, topic: keys.page ? "" : hump.visit.topic };
    return travel({ ...from, ...keys }, false, keys.s ? null : hump.memory.entry());
  };
  const present = () =>
    travel({ ...keysOf(location.search), ...hump.memory.latest(history.state) }, true, history.state);
  hump.wanted = (keys) => (keys ? merged(keys) : present());
  hump.isTravelling = () => Boolean(travelling);
  hump.beforeLeaving = async () => {};

  hump.arrived = (place) => {
    const before = hump.visit;
    hump.visit = Object.fromEntries(KEYS.map((key) => [key, place[key]]));
    told.length = 0;
    const moved = ["page", "topic"].some((key) => before[key] !== place[key]);
    const remembered = travelling?.remembered ?? true;
    hump.memory.enter((travelling ?? hump.memory.entry()).piece);
    remember();
    travelling = null;
    history[moved && !remembered ? "pushState" : "replaceState"](hump.memory.entry(), "", addressOf(hump.visit));
    document.title = place.title;
    document.documentElement.lang = place.lang;
    document.documentElement.classList.toggle("large", Boolean(place.large));
    hump.notify(place.complaint);
    if (moved) window.scrollTo(0, 0);
    if (refocus)
      requestAnimationFrame(() => document.getElementById(refocus)?.focus({ preventScroll: true }));
    hump.scenarioListeners.forEach((listener) => listener({ arrived: true }));
  };

  hump.onClick('a[href^="?"]', async (link, event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    refocus = link.id;
    const keys = keysOf(link.dataset.href ?? link.search);
    await hump.beforeLeaving();
    hump.set("address", { data: merged(keys) });
  });

  // A link that is copied, or opened in another tab, takes the scenario along.
  document.addEventListener("pointerdown", (event) => {
    const link = event.target.closest?.('a[href^="?"]');
    if (!link) return;
    if (link.getAttribute("href") !== link.dataset.written) link.dataset.href = link.search;
    const keys = keysOf(link.dataset.href);
    link.dataset.written = addressOf({ ...hump.visit, ...(keys.page && { topic: "" }), ...keys });
    link.setAttribute("href", link.dataset.written);
  });

  window.addEventListener("popstate", async () => {
    if (!travelling && !history.state && location.search === addressOf(hump.visit)) return; // only the # differs
    present(); // from here on the entry is another's, and a last edit must not be written to it
    await hump.beforeLeaving();
    hump.set("address", { data: present() });
  });

  hump.onClick("a.skip", (link, event) => {
    event.preventDefault();
    document.getElementById("main").focus();
  });

  // One message at a time. An error stays until it is closed or the next action succeeds.
  const READING_MS_A_LETTER = 70;
  hump.notify = (text, kind = "error") => {
    const notices = document.getElementById("notices");
    if (!text) return notices.replaceChildren();
    const close = hump.element("button", {
      type: "button",
      textContent: "×",
      ariaLabel: hump.word("close") || "×",
    });
    const notice = hump.element(
      "div",
      { className: `notice ${kind}` },
      hump.element("span", {}, text),
      close,
    );
    notice.setAttribute("role", kind === "error" ? "alert" : "status");
    close.onclick = () => notice.remove();
    notices.replaceChildren(notice);
    if (kind !== "error") setTimeout(() => notice.remove(), Math.max(6000, READING_MS_A_LETTER * text.length));
  };
  hump.notified = (notice) => {
    if (!notice) return;
    hump.notify(notice.text, notice.kind);
    hump.set("notice", { data: null }); // so that the same message can come again
  };
  hump.onClick("main button", () => hump.notify(""));

  // A hook of Dash's renderer, which itself says nothing when a callback's request fails.
  hump.callbackResolved = (callback, { error }) => {
    if (!error || callback.clientside_function) return;
    travelling = null;
    hump.notify(hump.word(error.name === "Error" ? "offline" : "crashed"));
  };

  // The response, or an error whose message is for the user.
  hump.post = async (name, body, options) => {
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, ...options };
    const response = await fetch(`api/${name}`, {
      ...request,
      body: JSON.stringify({ visit: hump.visit, ...body }),
    }).catch(() => {
      throw new Error(hump.word("offline"));
    });
    if (!response.ok) throw new Error(hump.word("crashed"));
    if (!response.headers.get("Content-Type").includes("json")) return response;
    const answer = await response.json();
    if (answer.refused) throw new Error(answer.refused);
    return answer;
  };

  // dcc.Upload drops a file that is too large without a word.
  for (const kind of ["change", "drop"]) {
    document.addEventListener(
      kind,
      (event) => {
        const files = [...(event.dataTransfer?.files ?? event.target.files ?? [])];
        const most = Number(document.getElementById("shell")?.dataset.mostBytes);
        const isTooLarge = event.target.closest?.(".upload") && files.some((file) => file.size > most);
        if (files.length) hump.notify(isTooLarge ? hump.word("too_large") : "");
      },
      true,
    );
  }
})();
