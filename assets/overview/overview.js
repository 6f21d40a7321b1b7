// What the Overview does besides its handles: chips as a key, a verdict that fits, and the way to a full page.
(() => {
  const LEAST_VERDICT_PER_CENT = 80;
  let wantedCard = null;

  // The verdict's box keeps its height, or the plots would move under a dragging hand. Its type gives way.
  function fit(verdict) {
    if (!verdict || verdict.fitted === `${innerWidth} ${verdict.textContent}`) return;
    verdict.fitted = `${innerWidth} ${verdict.textContent}`;
    const overflows = () => verdict.scrollHeight > verdict.clientHeight;
    for (let size = 100; size >= LEAST_VERDICT_PER_CENT && (size === 100 || overflows()); size -= 5)
      verdict.style.fontSize = `${size}%`;
    if (overflows()) verdict.tabIndex = 0;
    else verdict.removeAttribute("tabindex");
  }
  const fitVerdict = () => fit(document.querySelector(".overview .notes"));
  window.addEventListener("resize", fitVerdict);

  // The first colour is of the cut's own category.
  function colourChips(colours) {
    for (const chip of document.querySelectorAll('[data-edit*="compare_"]')) {
      const category = JSON.parse(chip.dataset.edit)[0].replace("compare_", "");
      chip.style.setProperty("--colour", colours[category] ?? "");
      chip.disabled = category === Object.keys(colours)[0];
    }
  }

  document.addEventListener("drawn", ({ target }) => {
    if (target.dataset.view === "overview") {
      fitVerdict();
      colourChips(target.querySelector(".hump-strip")?.block.colours ?? {});
      return;
    }
    if (wantedCard) target.querySelector(`[data-name="${wantedCard}"]`)?.scrollIntoView({ block: "nearest" });
    wantedCard = null;
  });

  // Before the link is followed, so that the full page opens on the same curve.
  document.addEventListener(
    "click",
    (event) => {
      const link = event.target.closest?.("[data-leads-to]");
      if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
      wantedCard = link.dataset.leadsTo;
      for (const [field, value] of Object.entries(link.closest(".card").block.carried ?? {}))
        window.hump.edit(field, value);
    },
    true,
  );
})();
