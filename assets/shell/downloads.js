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

  hump.onClick("[data-export]", (button) => {
    dialog().exporting = blockOf(button);
    dialog().querySelector("h2").textContent = button.ariaLabel;
    dialog().showModal();
  });
  hump.onClick("[data-close]", () => dialog().close());

  hump.onClick("[data-save]", async (button) => {
    if (button.ariaBusy) return;
    const inDialog = dialog().contains(button);
    const { block } = inDialog ? dialog().exporting : blockOf(button);
    const chosen = [...dialog().querySelectorAll("input:checked")];
    const look = Object.fromEntries(
      chosen.map(({ name, value }) => [name, name === "style" ? value : JSON.parse(value)]),
    );
    const { save: kind, format, item } = button.dataset;
    button.ariaBusy = "true";
    if (kind === "bundle") hump.notify(hump.word("working"), "info");
    try {
      const response = await hump.post("download", {
        ...block.origin,
        kind,
        format,
        look,
        item: item || block.name,
      });
      hump.saveFile(response.headers.get("Content-Disposition").split('"')[1], await response.blob());
    } catch (error) {
      dialog().close();
      hump.notify(error.message);
    }
    button.ariaBusy = null;
  });
})();
