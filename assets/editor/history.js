// Undo and Redo: whole drafts as JSON, the latest of which the tab keeps through a reload.
window.yardEditor.History = class {
  static MOST_STEPS = 100;
  static MOST_STORED_LETTERS = 400_000; // a tab's storage is a few megabytes, for all its pieces of work
  static MOST_REPLACED = 20;

  static latest = (steps) => steps.slice(-Math.ceil(this.MOST_STORED_LETTERS / (steps.at(-1)?.length ?? 1)));

  // The tokens of the scenarios that other pages have replaced. The server turns their humps into steps.
  static replaced = () => window.hump.drafts.get("editor-replaced") ?? [];
  static noteReplaced = (token) =>
    window.hump.drafts.set("editor-replaced", this.latest([...this.replaced(), token].slice(-this.MOST_REPLACED)));

  constructor(changed) {
    const { undo = [], redo = [] } = window.hump.drafts.get("editor-history") ?? {};
    Object.assign(this, { undo, redo, changed, group: null });
    changed(this);
  }

  // Called with the draft before a change. Changes of one `group` in a row, as in one cell, are one step.
  note(draft, group = null) {
    if (group && group === this.group) return;
    this.group = group;
    this.undo = [...this.undo, JSON.stringify(draft)].slice(-this.constructor.MOST_STEPS);
    this.redo = [];
    this.store();
  }

  catchUp(drafts) {
    for (const draft of drafts) this.note(draft);
    window.hump.drafts.set("editor-replaced", null);
  }

  endStep() {
    this.group = null;
  }

  // `way` is "undo" or "redo". Gives the draft to go to.
  travel(way, draft) {
    if (!this[way].length) return draft;
    this[way === "undo" ? "redo" : "undo"].push(JSON.stringify(draft));
    const wanted = JSON.parse(this[way].pop());
    this.endStep();
    this.store();
    return wanted;
  }

  store() {
    const { latest } = this.constructor;
    window.hump.drafts.set("editor-history", { undo: latest(this.undo), redo: latest(this.redo) });
    this.changed(this);
  }
};
