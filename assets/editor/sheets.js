// The editor's tables, as a view of the draft. Rows are reused and only what differs is written, so the focus
// stays put and a large yard stays quick.
(() => {
  const { written, numberIn } = window.yardEditor;
  const element = (...given) => window.hump.element(...given);

  window.yardEditor.Sheets = class {
    constructor(root) {
      Object.assign(this, { root, fields: new Map(), rows: {}, sheets: {} });
      for (const field of root.querySelectorAll("input[name]")) this.fields.set(field.name, field);
      for (const sheet of root.querySelectorAll("[data-rows]")) {
        this.sheets[sheet.dataset.rows] = sheet;
        this.rows[sheet.dataset.rows] = [];
      }
      this.turnTo(window.hump.tab.get("editor-tab") ?? "tracks");
    }

    turnTo(name) {
      for (const page of this.root.querySelectorAll("[data-page]")) page.hidden = page.dataset.page !== name;
      for (const tab of this.root.querySelectorAll("[data-tab]")) tab.ariaPressed = String(tab.dataset.tab === name);
      window.hump.tab.set("editor-tab", name);
    }

    // `spared` is a field that is being typed in.
    fill(draft, spared) {
      const write = (path, text) => {
        const field = this.fields.get(path);
        if (field && field !== spared && field.value !== text) field.value = text;
      };
      for (const [path, text] of Object.entries(draft.fields)) write(path, text);
      for (const [table, rows] of Object.entries(draft.tables)) {
        this.resize(table, rows.length);
        for (const [place, row] of rows.entries())
          for (const [key, text] of Object.entries(row)) write(`${table}.${place}.${key}`, text);
      }
      for (const [place, row] of draft.tables.retarders.entries()) this.matchPreset(place, row);
      for (const row of this.rows.tracks) row.querySelector("[data-key=aim_point]").placeholder = draft.fields.aim_point;
    }

    resize(table, count) {
      const [rows, sheet] = [this.rows[table], this.sheets[table]];
      for (const row of rows.splice(count)) {
        for (const field of row.querySelectorAll("input")) this.fields.delete(field.name);
        row.remove();
      }
      while (rows.length < count) rows.push(sheet.querySelector("tbody").appendChild(this.newRow(table, rows.length)));
      sheet.hidden = !count;
      this.root.querySelector(`[data-tab=${table}] small`)?.replaceChildren(count);
    }

    newRow(table, place) {
      const row = this.sheets[table].querySelector("template").content.firstChild.cloneNode(true);
      Object.assign(row.dataset, { table, row: place });
      row.firstChild.textContent = place + 1;
      for (const control of row.querySelectorAll("[data-label]")) {
        control.ariaLabel = control.dataset.label.replace("{number}", place + 1);
        if (!control.dataset.key) continue;
        control.name = `${table}.${place}.${control.dataset.key}`;
        this.fields.set(control.name, control);
      }
      return row;
    }

    // Several presets have the same figures, so the one that was chosen stays for as long as it matches.
    matchPreset(place, row) {
      const select = this.rows.retarders[place].querySelector("select");
      const matches = ({ dataset: { power, entry } }) =>
        Math.abs(power * numberIn(row.units) - numberIn(row.power)) < 1e-9 && Number(entry) === numberIn(row.max_entry_speed);
      select.value = [...select.selectedOptions, ...select.options].find(matches)?.value ?? "";
    }

    // The cells that follow from an edit of `field`, whose row in the draft is still as it was.
    followers(field, draft) {
      const line = field.closest("[data-row]");
      const { table, row: place } = line?.dataset ?? {};
      const [row, path, key] = [draft.tables[table]?.[place], `${table}.${place}`, field.dataset.key];
      if (table === "switches" && key === "from") {
        this.sectionM ??= numberIn(row.section_from) - numberIn(row.from);
        const sectionM = numberIn(field.value) + this.sectionM;
        return Number.isFinite(sectionM) ? { [`${path}.section_from`]: written(Math.max(0, sectionM)) } : {};
      }
      if (table !== "retarders" || (key && key !== "units")) return {};
      const { power, entry } = line.querySelector("select").selectedOptions[0].dataset;
      const units = numberIn(this.fields.get(`${path}.units`).value);
      if (!power || !(units > 0)) return {};
      return { [`${path}.power`]: written(power * units), [`${path}.max_entry_speed`]: written(Number(entry)) };
    }

    leaveCell() {
      this.sectionM = null;
    }

    // `over` has the tracks of each row.
    showRoute(over, { track, slopes }, sound) {
      for (const [table, tracks] of Object.entries(over))
        for (const [place, row] of this.rows[table].entries()) row.classList.toggle("on-route", tracks[place]?.includes(track) ?? false);
      const lengths = slopes.map(({ place, from_m }, at) => [place, slopes[at + 1] ? written(slopes[at + 1].from_m - from_m) : "∞"]);
      const byPlace = new Map(sound ? lengths : []);
      for (const [place, row] of this.rows.profile.entries()) row.querySelector(".length").textContent = byPlace.get(place) ?? "";
    }

    mark(faults, changed) {
      for (const message of this.root.querySelectorAll(".fault")) message.remove();
      for (const field of this.root.querySelectorAll("[aria-invalid]")) {
        field.ariaInvalid = null;
        field.removeAttribute("aria-describedby");
      }
      for (const field of this.root.querySelectorAll("[name^=assumptions]")) field.classList.toggle("changed", changed.includes(field.name));
      for (const [index, [path, text]] of Object.entries(faults).entries()) this.complain(path, text, `fault-${index}`);
      for (const tab of this.root.querySelectorAll("[data-tab]"))
        tab.classList.toggle("faulty", Boolean(this.root.querySelector(`[data-page=${tab.dataset.tab}] .fault`)));
    }

    sheetOf = (path) => this.sheets[path.split(".")[0]] ?? this.sheets.tracks;

    // Under the cell's row, or over its table if the fault is in no one cell.
    complain(path, text, id) {
      const field = this.fields.get(path);
      const row = field?.closest("tr");
      const message = row
        ? element("tr", {}, element("td", { colSpan: row.cells.length }, element("div", {}, text)))
        : element("p", {}, text);
      Object.assign(message, { id, className: "fault" });
      if (!field) return this.sheetOf(path).before(Object.assign(message, { tabIndex: -1 }));
      (row ?? field.closest("label")).after(message);
      field.ariaInvalid = "true";
      field.setAttribute("aria-describedby", id);
      if (field === document.activeElement) message.scrollIntoView({ block: "nearest" });
    }

    // A button that names a fault's place and leads there.
    linkTo(path) {
      const [field, sheet] = [this.fields.get(path), this.sheetOf(path)];
      const tab = this.root.querySelector(`[data-tab=${sheet.closest("[data-page]").dataset.page}]`);
      const onclick = () => this.reveal(field ?? sheet.previousElementSibling);
      return element("button", { type: "button", onclick }, field?.ariaLabel ?? tab.firstChild.data.trim());
    }

    reveal(control) {
      const page = control?.closest("[data-page]");
      if (page) this.turnTo(page.dataset.page);
      control?.closest("tr")?.classList.add("on-route"); // the filter must not hide it before the next answer
      control?.focus();
      control?.select?.();
    }

    // The field above or below, among the rows in sight.
    neighbour(field, step) {
      const cell = field.closest("td");
      const column = [...(cell?.closest("table").querySelectorAll(`td:nth-child(${cell.cellIndex + 1}) input`) ?? [])];
      const shown = column.filter((one) => one.offsetParent);
      return shown[shown.indexOf(field) + step];
    }
  };
})();
