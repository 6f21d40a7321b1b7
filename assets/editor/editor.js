// <hump-editor>: holds the draft, sends it to layouts/editor/live.py as it changes, and shows what comes back.
// An answer brings the draft as the server left it; what was typed in the meantime is written over that.
addEventListener("DOMContentLoaded", () => {
  const hump = window.hump;
  const { History, Panels, Plan, Profile, Sheets } = window.yardEditor;
  const TYPING_MS = 300;
  const MOST_LISTED_FAULTS = 3;
  const situation = () => JSON.stringify(hump.visit);

  function write(draft, cells) {
    for (const [path, text] of Object.entries(cells)) {
      const [table, place, key] = path.split(".");
      if (path in draft.fields) draft.fields[path] = text;
      else if (draft.tables[table][place]) draft.tables[table][place][key] = text;
    }
  }

  class Editor extends HTMLElement {
    connectedCallback() {
      const words = JSON.parse(this.dataset.words);
      Object.assign(this, { queue: Promise.resolve(), waiting: 0, unsent: {} });
      this.sheets = new Sheets(this);
      this.panels = new Panels(this, words);
      this.plan = new Plan(this.querySelector(".plan"), {
        words,
        choose: (track) => this.choose(track),
        reveal: (table, place) => this.sheets.reveal(this.sheets.fields.get(`${table}.${place}.from`)),
      });
      this.profile = new Profile(this.querySelector(".profile"), this.querySelector(".readout"), {
        words,
        edit: (cells, step) => this.edit(cells, step),
        finish: () => this.flush(),
        point: (tracks) => this.plan.point({ tracks }),
      });
      this.listen();
      this.enter();
    }

    disconnectedCallback() {
      this.resized.disconnect();
    }

    listen() {
      this.onclick = ({ target }) => this.clicked(target.closest("[data-action], [data-tab]"));
      this.oninput = ({ target }) => this.typed(target);
      this.onkeydown = (event) => this.pressed(event);
      this.onpaste = (event) => this.pasted(event);
      this.onbeforeinput = ({ target }) => !target.name || (Boolean(this.draft) && !this.rowsMoving);
      this.addEventListener("focusin", ({ target }) => this.entered(target));
      this.querySelector("[type=file]").onchange = ({ target }) => this.open(target);
      this.resized = new ResizeObserver(() => {
        const width = this.plan.holder.clientWidth;
        if (width !== this.drawnWidth) requestAnimationFrame(() => [this.plan.draw(), this.profile.draw()]);
        this.drawnWidth = width;
      });
      this.resized.observe(this.plan.holder);
    }

    // The page may be built before `hump.visit` is that of its address, so this runs on both.
    enter() {
      if (hump.visit.page !== "hump" || hump.isTravelling() || situation() === this.situation) return;
      this.history = new History((history) => {
        for (const way of ["undo", "redo"]) this.querySelector(`[data-action=${way}]`).disabled = !history[way].length;
      });
      this.panels.restore();
      this.situation = situation();
      this.entering = hump.visit.s;
      this.send({ action: "check" }, () => ({ draft: null, kept: hump.drafts.get("editor"), replaced: History.replaced() }));
    }

    // An unfinished draft is in no link, and once another page has replaced the hump, neither is a finished one.
    keep(unfinished = true) {
      const { hump: fingerprint, drawings } = this.answer;
      hump.drafts.set("editor", { draft: this.draft, hump: fingerprint, track: drawings.track, unfinished });
    }

    // Requests go one at a time, each with the draft as it is when its turn comes.
    send(action, given = () => ({})) {
      this.waiting += 1;
      this.ariaBusy = "true";
      this.queue = this.queue.then(async () => {
        const { entering, situation } = this;
        Object.assign(this, { rowsMoving: Boolean(action), unsent: {} });
        try {
          const answer = await hump.post("editor", { action, entering, draft: this.draft, ...given() });
          if (this.isConnected && situation === this.situation) await this.show(answer, action);
        } catch (error) {
          this.panels.refuse(action?.action ?? "check", error.message);
        }
        this.rowsMoving = false;
        this.waiting -= 1;
        this.ariaBusy = String(this.waiting > 0 || Boolean(this.typing));
      });
      return this.queue;
    }

    flush() {
      if (!this.typing) return this.queue;
      clearTimeout(this.typing);
      this.typing = null;
      return this.send();
    }

    async show(answer, action) {
      if (action && action.action !== "check") this.history.note(this.draft);
      this.history.catchUp(answer.earlier);
      Object.assign(this, { answer, draft: answer.draft, rowsMoving: false });
      write(this.draft, this.unsent);
      hump.setScenario({ s: answer.s });
      this.situation = situation();
      const sound = !Object.keys(answer.faults).length;
      const latest = !this.typing && this.waiting === 1;
      this.keep(!sound || !latest);
      this.sheets.fill(this.draft, action ? null : document.activeElement);
      this.sheets.mark(answer.faults, answer.changed);
      this.querySelector("th .origin").textContent = answer.exit_origin;
      this.sheets.showRoute(answer.over, answer.drawings, sound);
      if (latest) this.draw(answer.drawings, sound);
      const plots = Object.entries(answer.blocks).map(([place, block]) =>
        hump.fillBlock(Object.assign(this.querySelector(`[data-place=${place}]`), { className: block.look }), block),
      );
      this.listFaults(answer.faults);
      if (action) this.refocus(action);
      if (latest) await Promise.all(plots.map((plot) => plot()));
    }

    draw(yard, sound) {
      const chooser = this.querySelector("select.track");
      const numbers = yard.tracks.map(({ number }) => number).sort((one, other) => one - other);
      if (chooser.listed !== String(numbers)) chooser.replaceChildren(...numbers.map((number) => new Option(number)));
      Object.assign(chooser, { listed: String(numbers), value: yard.track });
      this.querySelector(".chosen").textContent = yard.track;
      this.plan.draw(yard);
      this.profile.draw(yard, !sound);
      this.pointAt(document.activeElement);
    }

    // In the notes too, since a marked cell may be out of sight.
    listFaults(faults) {
      const notes = this.querySelector("[data-place=notes]");
      const listed = Object.entries(faults).slice(0, MOST_LISTED_FAULTS);
      const items = listed.map(([path, text]) => hump.element("li", {}, this.sheets.linkTo(path), ` ${text}`));
      notes.querySelector("ul")?.remove();
      if (items.length) notes.lastChild.append(hump.element("ul", {}, ...items));
    }

    refocus({ action, table, row }) {
      const rows = this.sheets.rows[table];
      if (action === "generate") this.panels.showQuickStart(false);
      if (action === "insert" || action === "duplicate") this.sheets.reveal(rows[Number(row) + 1].querySelector("input"));
      if (action !== "delete" || this.contains(document.activeElement)) return;
      (rows.at(-1) ?? this.sheets.sheets[table].nextElementSibling).querySelector(`[data-action=${rows.length ? action : "insert"}]`).focus();
    }

    // `step` names what is being done, so that Undo takes it back as a whole.
    edit(cells, step) {
      if (!this.draft) return;
      this.history.note(this.draft, step);
      write(this.draft, cells);
      Object.assign(this.unsent, cells);
      for (const [path, text] of Object.entries(cells)) {
        const field = this.sheets.fields.get(path);
        if (field && field.value !== text) field.value = text;
      }
      this.keep();
      this.ariaBusy = "true";
      clearTimeout(this.typing);
      this.typing = setTimeout(() => this.flush(), TYPING_MS);
    }

    typed(field) {
      if (field.dataset.given) this.panels.keep();
      else if (field.matches(".track")) this.choose(Number(field.value));
      else if (this.draft && (field.name || field.closest("[data-row]"))) {
        const cells = { ...(field.name && { [field.name]: field.value }), ...this.sheets.followers(field, this.draft) };
        if (Object.keys(cells).length) this.edit(cells, field.name);
      }
    }

    entered(control) {
      this.history?.endStep();
      this.sheets.leaveCell();
      this.pointAt(control);
    }

    pointAt(control) {
      const { table, row } = control.closest("[data-row]")?.dataset ?? {};
      if (!control.closest(".profile")) this.plan.point({ table, place: Number(row), tracks: this.answer?.over[table]?.[row] });
    }

    choose(track) {
      if (!this.draft || !track) return;
      this.plan.draw({ ...this.plan.yard, track });
      this.flush();
      this.send(null, () => ({ draft: Object.assign(this.draft, { track }) }));
    }

    travel(way) {
      if (!this.draft) return;
      this.flush();
      this.send({ action: "check" }, () => {
        this.draft = this.history.travel(way, this.draft);
        this.keep();
        return { draft: this.draft };
      });
    }

    pressed(event) {
      const { key, code, target } = event;
      const command = (event.ctrlKey || event.metaKey) && !event.altKey && code; // the same keys in any alphabet
      if (target.dataset.given) return;
      if (command === "KeyZ" || command === "KeyY") {
        event.preventDefault();
        this.travel(command === "KeyY" || event.shiftKey ? "redo" : "undo");
      }
      const step = command === "KeyD" ? 1 : { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[key];
      if (!step || !target.name) return;
      event.preventDefault();
      const above = command === "KeyD" && this.sheets.neighbour(target, -1);
      if (above) this.typed(Object.assign(target, { value: above.value }));
      this.history.endStep();
      this.flush();
      this.sheets.reveal(this.sheets.neighbour(target, step));
    }

    pasted(event) {
      const [text, field] = [event.clipboardData.getData("text"), event.target];
      if (!field.dataset.key || !/[\t\n]/.test(text.trim())) return;
      event.preventDefault();
      if (this.panels.takesProfile(field, text)) return;
      this.flush();
      this.send({ action: "block", ...field.closest("tr").dataset, key: field.dataset.key, text });
    }

    clicked(button) {
      if (!button) return;
      const { action, tab, table, format } = button.dataset;
      this.flush();
      if (tab) this.sheets.turnTo(tab);
      else if (action === "choose") this.querySelector("[type=file]").click();
      else if (action === "quick") this.panels.showQuickStart();
      else if (action === "save") this.queue.then(() => this.panels.save(format));
      else if (action === "undo" || action === "redo") this.travel(action);
      else {
        const row = button.closest("tr")?.dataset.row ?? this.sheets.rows[table]?.length - 1;
        this.send({ ...button.dataset, row, ...this.panels.given(action) });
      }
    }

    async open(chooser) {
      this.ariaBusy = "true";
      const file = await this.panels.chosenFile(chooser);
      if (file === undefined) this.ariaBusy = String(this.waiting > 0);
      else this.send({ action: "open", file });
    }
  }

  customElements.define("hump-editor", Editor);
  const editor = () => document.querySelector("hump-editor");
  const beforeLeaving = hump.beforeLeaving;
  hump.beforeLeaving = () => editor()?.flush() ?? beforeLeaving();
  hump.scenarioListeners.push(({ replaced } = {}) => {
    if (replaced) History.noteReplaced(replaced);
    editor()?.enter();
  });
});
