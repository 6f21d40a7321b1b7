// <hump-editor>: sends the form to layouts/editor/live.py as it is typed, and shows what comes back.
// Fields are rewritten only by an action such as adding a row, so an answer never disturbs typing.
addEventListener("DOMContentLoaded", () => {
  const hump = window.hump;
  const TYPING_MS = 300;
  const MOST_UNDONE = 50;

  // A draft that is not valid yet is in no link, so the tab keeps it for as long as the scenario's hump stays.
  const keep = (kept) => hump.drafts.set("editor", kept);
  const kept = () => hump.drafts.get("editor");
  const situation = () => JSON.stringify(hump.visit);

  class Editor extends HTMLElement {
    connectedCallback() {
      Object.assign(this, { earlier: [], queue: Promise.resolve(), waiting: 0 });
      this.onclick = ({ target }) => this.clicked(target.closest("[data-action]"));
      this.oninput = ({ target }) => this.typed(target);
      this.onkeydown = (event) => this.pressed(event);
      this.onpaste = (event) => this.pasted(event);
      this.onbeforeinput = () => !this.acting;
      this.querySelector("[type=file]").onchange = ({ target }) => this.open(target);
      this.enter();
    }

    // The page may be built before `hump.visit` is that of its address, so this runs on both.
    enter() {
      if (hump.visit.page !== "hump" || hump.isTravelling() || situation() === this.situation) return;
      this.earlier = hump.drafts.get("editor-undo") ?? [];
      for (const [at, text] of (hump.drafts.get("editor-paste") ?? []).entries()) this.pasteFields()[at].value = text;
      this.situation = situation();
      this.entering = hump.visit.s;
      this.send({ action: "check" }, () => ({ draft: null, kept: kept() }));
    }

    fields = () => [...this.querySelectorAll("[data-slot] input")];
    pasteFields = () => [...this.querySelectorAll(".paste :is(textarea, input)")];
    keepPaste = () => hump.drafts.set("editor-paste", this.pasteFields().map(({ value }) => value));
    field = (path) => this.querySelector(`[name="${path}"]`);
    draft = () => Object.fromEntries(this.fields().map(({ name, value }) => [name, value]));

    // Requests go one at a time, each with the form as it is when its turn comes.
    send(action, given = () => ({ draft: this.draft() })) {
      this.waiting += 1;
      this.ariaBusy = "true";
      this.queue = this.queue.then(async () => {
        this.acting = Boolean(action);
        const { entering, situation } = this;
        try {
          const answer = await hump.post("editor", { action, entering, ...given() });
          if (this.isConnected && situation === this.situation) await this.show(answer, action);
        } catch (error) {
          this.refused(error.message, action);
        }
        this.acting = false;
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

    refused(message, action) {
      if (action?.action === "paste") this.complain(this.querySelector("textarea"), message, "paste-fault");
      else if (action?.action === "open") this.aboutFile(message);
      else hump.notify(message);
    }

    // Under the buttons, which a notice would cover.
    aboutFile(message) {
      this.querySelector(".tools .fault")?.remove();
      this.querySelector(".tools").append(hump.element("p", { className: "fault", role: "alert" }, message));
    }

    async show(answer, action) {
      if (action) this.rewrite(answer.form, action);
      else if (JSON.stringify(this.shown) !== JSON.stringify(this.draft())) this.earlier.push(this.shown);
      Object.assign(this, { hump: answer.hump, earlier: this.earlier.slice(-MOST_UNDONE) });
      this.querySelector("[data-action=undo]").disabled = !this.earlier.length;
      hump.drafts.set("editor-undo", this.earlier);
      hump.setScenario({ s: answer.s });
      this.situation = situation();
      this.mark(answer);
      this.shown = this.draft();
      const unfinished = Object.keys(answer.faults).length || this.typing || this.waiting > 1;
      keep(unfinished ? { draft: this.draft(), hump: this.hump } : null);
      const holders = this.querySelectorAll(":is(.tools, .drawing) > div");
      const plots = answer.blocks.map((block, index) => {
        holders[index].className = block.look;
        return hump.fillBlock(holders[index], block);
      });
      this.listFaults(answer.faults, holders[1]);
      await Promise.all(plots.map((plot) => plot()));
    }

    // Beside the drawing too, since a marked field may be scrolled out of sight.
    listFaults(faults, notes) {
      const items = Object.entries(faults).map(([path, text]) => {
        const field = this.field(path);
        const button = hump.element("button", { type: "button", onclick: () => field.focus() }, field.ariaLabel);
        return hump.element("li", {}, button, ` ${text}`);
      });
      notes.querySelector("ul")?.remove();
      if (items.length) notes.lastChild.append(hump.element("ul", {}, ...items));
    }

    rewrite(form, { action, table, row }) {
      if (action !== "check") this.earlier.push(this.draft());
      for (const [slot, html] of Object.entries(form)) this.querySelector(`[data-slot=${slot}]`).innerHTML = html;
      if (action === "insert") this.field(`${table}.${Number(row) + 1}.from`).focus();
      if (action !== "delete") return;
      const buttons = [...this.querySelectorAll(`[data-slot=${table}] button:enabled`)];
      (buttons.findLast((button) => button.dataset.row === row && button.dataset.action === action) ?? buttons.at(-1)).focus();
    }

    mark({ faults, changed, follows }) {
      this.querySelectorAll(".fault").forEach((message) => message.remove());
      for (const field of this.querySelectorAll("input, textarea")) {
        field.ariaInvalid = null;
        field.removeAttribute("aria-describedby");
        field.classList.toggle("changed", changed.includes(field.name));
      }
      Object.entries(faults).forEach(([path, text], index) => this.complain(this.field(path), text, `fault-${index}`));
      if (this.typing || this.waiting > 1) return; // these would be out of date
      for (const follower of this.querySelectorAll("[data-follows]")) {
        const shown = follows[follower.dataset.follows];
        if (follower.matches("span")) follower.textContent = shown ?? "";
        else follower.value = shown ?? follower.value;
      }
      if ("name" in follows && document.activeElement !== this.field("name")) this.field("name").value = follows.name;
    }

    complain(field, text, id) {
      document.getElementById(id)?.remove();
      const row = field.closest("tr");
      const message = row
        ? hump.element("tr", {}, hump.element("td", { colSpan: row.cells.length }, hump.element("div", {}, text)))
        : hump.element("p", {}, text);
      (row ?? field.closest("label")).after(Object.assign(message, { id, className: "fault" }));
      field.ariaInvalid = "true";
      field.setAttribute("aria-describedby", id);
      if (field === document.activeElement) message.scrollIntoView({ block: "nearest" });
    }

    typed(field) {
      if (field.closest(".paste")) this.keepPaste();
      if (!field.closest("[data-slot]")) return;
      const position = (field.dataset.follows ?? field.name).match(/^(retarders\.\d)\.(preset|units)$/)?.[1];
      if (position) this.applyPreset(position);
      keep({ draft: this.draft(), hump: this.hump });
      this.ariaBusy = "true";
      clearTimeout(this.typing);
      this.typing = setTimeout(() => this.flush(), TYPING_MS);
    }

    // A preset gives one retarder's energy height, and the position has `units` of them.
    applyPreset(position) {
      const { power, entry } = this.querySelector(`[data-follows="${position}.preset"]`).selectedOptions[0].dataset;
      const units = Number(this.field(`${position}.units`).value.replace(",", "."));
      if (!power) return;
      const written = (value) => String(Number(value.toFixed(6))).replace(".", hump.visit.lang === "uk" ? "," : ".");
      if (units > 0) this.field(`${position}.power`).value = written(power * units);
      this.field(`${position}.max_entry_speed`).value = written(Number(entry));
    }

    // As in a spreadsheet, Enter and the arrows go up and down a column.
    pressed({ key, target }) {
      const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[key];
      if (!step || !target.matches("[data-slot] input")) return;
      this.flush();
      const cell = target.closest("td");
      const column = [...(cell?.closest("table").querySelectorAll(`td:nth-child(${cell.cellIndex + 1}) input`) ?? [])];
      const next = column[column.indexOf(target) + step];
      next?.focus();
      if (next) requestAnimationFrame(() => next.select());
    }

    // Several cells pasted into the profile go to the box that knows them for lengths and gradients.
    pasted(event) {
      const text = event.clipboardData.getData("text");
      if (!event.target.matches("[data-slot=profile] input") || !/[\t\n]/.test(text.trim())) return;
      event.preventDefault();
      this.querySelector(".paste").open = true;
      Object.assign(this.querySelector("textarea"), { value: text }).focus();
      this.keepPaste();
    }

    clicked(button) {
      if (!button || this.acting) return;
      const { action } = button.dataset;
      this.flush();
      if (action === "choose") this.querySelector("[type=file]").click();
      else if (action === "save") this.save();
      else if (action === "undo") this.send({ action: "check" }, () => ({ draft: this.earlier.pop() }));
      else {
        const [text, start] = this.pasteFields().map(({ value }) => value);
        this.send({ ...button.dataset, ...(action === "paste" && { text, start }) });
      }
    }

    open(chooser) {
      const [file] = chooser.files;
      chooser.value = ""; // or the same file, once mended, could not be chosen again
      if (!file) return;
      if (file.size > this.dataset.mostBytes) return this.aboutFile(this.dataset.tooLarge);
      const reader = new FileReader();
      reader.onload = () => this.send({ action: "open", file: reader.result.split(",")[1] ?? "" });
      this.ariaBusy = "true";
      reader.readAsDataURL(file);
    }

    async save() {
      await this.queue;
      const fault = this.querySelector("[data-slot] [aria-invalid]");
      try {
        fault?.focus();
        if (fault) throw new Error(this.dataset.unsaved);
        hump.saveFile("hump.toml", new Blob([(await hump.post("hump-file")).text]));
      } catch (error) {
        setTimeout(() => hump.notify(error.message)); // after the shell has cleared messages for this click
      }
    }
  }

  customElements.define("hump-editor", Editor);
  const editor = () => document.querySelector("hump-editor");
  const beforeLeaving = hump.beforeLeaving;
  hump.beforeLeaving = () => editor()?.flush() ?? beforeLeaving();
  hump.scenarioListeners.push(() => editor()?.enter());
});
