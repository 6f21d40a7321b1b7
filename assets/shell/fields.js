// What the controls of layouts/shared/fields.py do in the browser.
(() => {
  const hump = window.hump;

  // A `number_field` or a `paste_field` keeps its text while the tab lives.
  // Dash's own persistence hears of an edit late, and forgets it when the default changes, as with the language.
  // One that shows a part of the scenario keeps it only until the scenario changes.
  const storageOf = (field) => (field.dataset.remember === "draft" ? hump.drafts : hump.tab);

  document.addEventListener("input", ({ target }) => {
    if (!target.matches("[data-remember]")) return;
    storageOf(target).set("fields", { ...storageOf(target).get("fields"), [target.id]: target.value });
  });

  function restore() {
    if (hump.isTravelling()) return;
    for (const field of document.querySelectorAll("[data-remember]")) {
      const value = field.restored ? undefined : storageOf(field).get("fields")?.[field.id];
      field.restored = true;
      if (value !== undefined) hump.set(field.id.startsWith("{") ? JSON.parse(field.id) : field.id, { value });
    }
  }
  hump.pageListeners.push(restore);
  hump.scenarioListeners.push(restore);

  // A field that Dash keeps tells it the text only on leaving. Our own drafts, and a grid's, stay open.
  window.addEventListener("beforeunload", () => {
    const field = document.activeElement;
    if (!field?.closest("[data-remember], .ag-root-wrapper, .ag-popup")) field?.blur();
  });

  // On a phone a long form would bury the results under it, so only its first section starts open.
  const phone = matchMedia("(max-width: 760px)");
  hump.pageListeners.push(() => {
    if (!phone.matches) return;
    for (const section of [...document.querySelectorAll(".side:not(:has(.command)) .section")].slice(1)) {
      if (!section.folded) Object.assign(section, { folded: true, open: false });
    }
  });
})();
