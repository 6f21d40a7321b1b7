// The Humping page: what it takes from the Train page, the full screen, and the way between the plan and the table of cuts.
window.dash_clientside = {
  ...window.dash_clientside,
  humping: { notePlanning: (...data) => window.hump.set("humping-planning", { data }) },
};
window.dashMantineFunctions = {
  ...window.dashMantineFunctions,
  localNumber: (value) => value.toLocaleString(window.hump.visit.lang),
};

addEventListener("DOMContentLoaded", () => {
  const hump = window.hump;
  const ROWS = '#humping-all [data-name="table-cuts"] tbody tr';

  document.documentElement.classList.toggle("can-fill-screen", Boolean(document.fullscreenEnabled));
  hump.onClick("#humping-full-screen", (button) =>
    document.fullscreenElement ? document.exitFullscreen() : button.closest(".card").requestFullscreen(),
  );

  hump.onClick("hump-yard [data-cut-row]", (link) => {
    const rows = [...document.querySelectorAll(ROWS)];
    const own = rows.find((row) => row.cells[0].textContent === link.dataset.cutRow);
    for (const row of rows) row.classList.toggle("picked", row === own);
    own?.closest(".scroller").focus({ preventScroll: true });
    own?.scrollIntoView({ block: "center" });
  });

  hump.onClick(ROWS, (row) => {
    const yard = document.querySelector("hump-yard");
    if (!yard || String(getSelection())) return;
    yard.choose({ cuts: [Number(row.cells[0].textContent)], event: null });
    yard.scrollIntoView({ block: "center" });
  });
});
