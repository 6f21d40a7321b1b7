// Follows this tab's long jobs, on whichever page it is. The server cancels one that nobody asks after.
(() => {
  const hump = window.hump;
  const EVERY_MS = 250;
  const runs = new Map(); // the latest of each job: { id, state, share, text }
  const isLive = (run) => ["queued", "running"].includes(run?.state);
  const asker = String(Math.random()); // a reload makes another
  const tell = (run, news) => hump.post("job", { id: run.id, asker, ...news }, { keepalive: true }).catch(() => {});
  const cancel = (run) => tell(run, { cancel: true });
  const live = () => [...runs].filter(([, run]) => isLive(run));
  const keep = () => hump.tab.set("jobs", live());

  async function follow(name, run) {
    while (isLive(run) && runs.get(name) === run) {
      try {
        Object.assign(run, await hump.post("job", { id: run.id, asker, cancel: run.cancelling }));
      } catch (error) {
        Object.assign(run, { state: "failed", text: error.message });
      }
      if (runs.get(name) !== run) return;
      if (run.state === "done" && run.cancelling)
        Object.assign(run, { state: "cancelled", text: hump.word("cancelled") });
      if (run.state === "done") hump.set(`${name}-job-done`, { data: run.id });
      if (!isLive(run)) hump.whenJobEnds[name]?.(run);
      keep();
      showPanels();
      await new Promise((wake) => setTimeout(wake, EVERY_MS));
    }
  }

  hump.jobStarted = (started) => {
    if (!started || runs.get(started.name)?.id === started.id) return;
    if (isLive(runs.get(started.name))) {
      if (started.unasked) return void cancel(started);
      cancel(runs.get(started.name));
    }
    const run = { id: started.id, state: "queued", share: 0, text: hump.word("working") };
    runs.set(started.name, run);
    keep();
    showPanels();
    follow(started.name, run);
  };

  function showPanels() {
    for (const panel of document.querySelectorAll("[data-job]")) {
      const run = runs.get(panel.dataset.job);
      if (!panel.firstChild) {
        const stop = hump.element("button", { type: "button", className: "button" });
        const parts = [hump.element("span", { role: "status" }), hump.element("progress", { max: 1 }), stop];
        panel.append(hump.element("div", { className: "body" }, ...parts));
      }
      const [text, bar, stop] = panel.firstChild.children;
      if (stop.textContent !== hump.word("cancel")) stop.textContent = hump.word("cancel"); // the language may change
      panel.dataset.state = run?.state ?? "";
      if (text.textContent !== (run?.text ?? "")) bar.ariaLabel = text.textContent = run?.text ?? "";
      bar.value = run?.share ?? 0;
    }
  }
  hump.pageListeners.push(showPanels);

  hump.onClick("[data-job] button", (button) => {
    const run = runs.get(button.closest("[data-job]").dataset.job);
    run.cancelling = true;
    keep();
    cancel(run);
  });

  // A reload looks like a closed tab, so the server waits a little for another page to ask.
  window.addEventListener("pagehide", () => {
    for (const [, run] of live()) tell(run, { leaving: true });
  });
  let inherited = [];
  window.addEventListener("DOMContentLoaded", () => {
    inherited = hump.tab.get("jobs") ?? [];
    for (const [name, run] of inherited) {
      runs.set(name, run);
      tell(run);
    }
  });
  hump.scenarioListeners.push(() => {
    for (const [name, run] of inherited.splice(0)) follow(name, run);
  });
})();
