// Downloads what a block shows, and opens the dialog that asks how a figure should look.
(() => {
  const hump = window.hump;
  const blockOf = (button) => button.closest("[data-name]");
  const dialog = () => document.getElementById("export");

  hump.saveFile = (name, blob) => {
    const href = URL.createObjectURL(blob);
    hump.element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };

  async function save(request, asked) {
    const response = await hump.post(request, asked);
    hump.saveFile(response.headers.get("Content-Disposition").split('"')[1], await response.blob());
  }

  // The choices outlast the tab: a paper's figures all want the same.
  const STORED_AS = "hump export";
  let look = {};
  try {
    look = { ...JSON.parse(localStorage.getItem(STORED_AS)) };
  } catch (error) {
    console.warn(error); // a browser that stores nothing still exports
  }
  function choose(name, value) {
    look[name] = value;
    showChoices();
    try {
      localStorage.setItem(STORED_AS, JSON.stringify(look));
    } catch (error) {
      console.warn(error);
    }
  }

  function complain(text) {
    dialog().querySelector("[role=alert]").textContent = text;
  }
  function showChoices() {
    for (const field of dialog().querySelectorAll("[name]")) {
      if (!(field.name in look)) continue;
      if (field.type === "radio") field.checked = field.value === look[field.name];
      else if (field.value !== look[field.name]) field.value = look[field.name];
    }
    for (const chip of dialog().querySelectorAll("[data-fills]"))
      chip.ariaPressed = chip.textContent === dialog().querySelector(`[name=${chip.dataset.fills}]`).value;
    complain("");
  }

  async function listFonts() {
    const list = dialog().querySelector("[name=font]");
    if (list.complete) return;
    const { fonts } = await hump.post("fonts");
    list.replaceChildren(...fonts.map((font) => new Option(font)));
    list.complete = true;
    if (fonts.includes(look.font)) list.value = look.font;
    else delete look.font; // it has been uninstalled
  }

  hump.onClick("[data-export]", (button) => {
    dialog().exporting = blockOf(button);
    dialog().querySelector("h2").textContent = button.ariaLabel;
    showChoices();
    dialog().showModal();
    listFonts().catch((error) => complain(error.message));
  });
  hump.onClick("[data-close]", () => dialog().close());
  hump.onClick("[data-fills]", (chip) => choose(chip.dataset.fills, chip.textContent));
  document.addEventListener("input", ({ target }) => {
    if (target.closest("#export")) choose(target.name, target.value);
  });

  hump.onClick("[data-save]", async (button) => {
    if (button.ariaBusy) return;
    const { block } = dialog().contains(button) ? dialog().exporting : blockOf(button);
    const { save: kind, format, item } = button.dataset;
    const asked = { ...block.origin, kind, format, look, item: item || block.name };
    button.ariaBusy = "true";
    try {
      if (kind === "bundle") hump.jobStarted(await hump.post("bundle", asked));
      else await save("download", asked);
    } catch (error) {
      (dialog().open ? complain : hump.notify)(error.message);
    }
    button.ariaBusy = null;
  });

  hump.whenJobEnds = {
    bundle({ id, state, text }) {
      if (state === "done") save("finished-bundle", { id }).catch((error) => hump.notify(error.message));
      else hump.notify(text, state === "failed" ? "error" : "info");
    },
  };
})();
