// The editor's files, and its panels: forms whose fields go to one action and are no part of the draft.
window.yardEditor.Panels = class {
  constructor(root, words) {
    Object.assign(this, { root, words, fields: [...root.querySelectorAll("[data-given]")] });
  }

  panel = (action) => this.root.querySelector(`[data-panel=${action}]`);
  valueIn = (field) => (field.type === "checkbox" ? field.checked : field.value);

  given(action) {
    const fields = this.fields.filter((field) => this.panel(action)?.contains(field));
    return Object.fromEntries(fields.map((field) => [field.dataset.given, this.valueIn(field)]));
  }

  keep() {
    window.hump.drafts.set("editor-panels", this.fields.map(this.valueIn));
  }

  restore() {
    for (const [at, value] of (window.hump.drafts.get("editor-panels") ?? []).entries())
      this.fields[at][typeof value === "boolean" ? "checked" : "value"] = value;
  }

  showQuickStart(shown = this.panel("generate").hidden) {
    const [panel, button] = [this.panel("generate"), this.root.querySelector("[data-action=quick]")];
    panel.hidden = !shown;
    button.ariaExpanded = String(shown);
    (shown ? panel.querySelector("select") : button).focus();
  }

  // Two columns whose first does not rise are lengths and gradients, and go to the box that knows them so.
  takesProfile(field, text) {
    const lines = text.trim().split(/\r?\n/).map((line) => line.split("\t"));
    const firsts = lines.map(([first]) => window.yardEditor.numberIn(first)).filter(Number.isFinite);
    const rising = firsts.every((m, at) => !at || m > firsts[at - 1]);
    const lengths = /length|довж|длин/i.test(lines[0].join(" ")) || (lines.at(-1).length === 2 && !rising);
    if (!lengths || !/^profile\.\d+\.from$/.test(field.name)) return false;
    this.panel("paste").open = true;
    Object.assign(this.panel("paste").querySelector("textarea"), { value: text }).focus();
    this.keep();
    return true;
  }

  // In the action's own panel, if it has one: a notice would cover the buttons.
  refuse(action, message) {
    const panel = this.panel(action);
    if (!panel) return window.hump.notify(message);
    panel.querySelector(".fault")?.remove();
    panel.append(window.hump.element("p", { className: "fault", role: "alert" }, message));
  }

  // The chosen file in base 64, or nothing.
  async chosenFile(chooser) {
    const [file] = chooser.files;
    chooser.value = ""; // or the same file, once mended, could not be chosen again
    if (!file) return undefined;
    if (file.size > this.root.dataset.mostBytes) return this.refuse("open", this.words.too_large);
    const reader = new FileReader();
    await new Promise((resolve) => Object.assign(reader, { onloadend: resolve }).readAsDataURL(file));
    return reader.result?.split(",")[1] ?? "";
  }

  async save(format) {
    try {
      const fault = this.root.querySelector("[data-place=notes] li button");
      fault?.click();
      if (fault) throw new Error(this.words.unsaved);
      window.hump.saveFile(`hump.${format}`, await (await window.hump.post("hump-file", { format })).blob());
    } catch (error) {
      setTimeout(() => window.hump.notify(error.message)); // after the shell has cleared messages for this click
    }
  }
};
