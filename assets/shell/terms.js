// Explains a term of the glossary where it stands: under the pointer, on focus and on a tap.
(() => {
  const hump = window.hump;
  const HOVER_MS = 350;
  const GAP_PX = 6;
  const LABELS = ".side :is(.mantine-InputWrapper-label, .label, summary)";
  const NOT_PROSE = "a, button, bdi, td, label, legend, dialog, svg, [role=img], [data-term]";
  const bubble = () => document.getElementById("explanation");
  let glossary = {};
  let explained = null;
  let waiting = null;
  let tabbing = false;

  // Longer forms come first, so that a coupling speed is not taken for a coupling.
  function read() {
    const source = bubble()?.dataset.terms;
    if (!source || source === glossary.source) return source;
    const terms = JSON.parse(source);
    const forms = Object.entries(terms)
      .flatMap(([key, [, , written]]) => (written ? written.split("|").map((form) => ({ key, form })) : []))
      .sort((one, other) => other.form.length - one.form.length);
    const each = forms.map(({ form }) => `(${form.replaceAll("*", "\\p{L}*").replaceAll(" ", "\\s")})`);
    glossary = { source, terms, forms, pattern: new RegExp(`(?<![\\p{L}-])(?:${each.join("|")})(?![\\p{L}-])`, "giu") };
    return source;
  }
  const termsIn = (text) =>
    [...text.matchAll(glossary.pattern)].map((found) => ({
      key: glossary.forms[found.slice(1).findIndex(Boolean)].key,
      start: found.index,
      end: found.index + found[0].length,
    }));

  // The first mention of each term in a block's head or body.
  hump.markTerms = (part) => {
    if (!read()) return;
    const ranges = new Map();
    const texts = document.createTreeWalker(part, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const [text, parent] = [texts.currentNode, texts.currentNode.parentNode];
      if (parent.closest(NOT_PROSE)) continue;
      const symbol = parent.matches("i + sub") && parent.previousSibling;
      for (const { key, start, end } of termsIn(symbol ? `${symbol.textContent}_${text.data}` : text.data)) {
        if (ranges.has(key)) continue;
        const range = ranges.set(key, new Range()).get(key);
        if (symbol) {
          range.setStartBefore(symbol);
          range.setEndAfter(parent);
        } else {
          range.setStart(text, start);
          range.setEnd(text, end);
        }
      }
    }
    for (const [key, range] of [...ranges].reverse()) {
      const term = hump.element("span", { tabIndex: 0 });
      term.dataset.term = key;
      range.surroundContents(term);
    }
  };

  // React owns the text of a field's label, so the label as a whole stands for its first term.
  hump.pageListeners.push(() => {
    if (explained && !explained.isConnected) hide();
    if (!read()) return;
    for (const label of document.querySelectorAll(LABELS)) {
      const [found] = label.searched ? [] : termsIn(label.textContent);
      label.searched = true;
      if (found) label.dataset.term = found.key;
    }
  });

  function hide() {
    clearTimeout(waiting);
    if (!explained) return;
    if (explained.matches("span")) explained.removeAttribute("aria-describedby");
    explained = null;
    if (bubble()) bubble().hidden = true;
  }

  function explain(term) {
    hide();
    if (!term?.isConnected || !read()) return;
    const [[name, meaning], shown] = [glossary.terms[term.dataset.term], bubble()];
    explained = term;
    if (term.matches("span")) term.setAttribute("aria-describedby", shown.id);
    shown.replaceChildren(hump.element("b", {}, name), hump.element("span", {}, `${meaning}.`));
    shown.hidden = false;
    const { left, top, bottom } = term.getBoundingClientRect();
    const above = top - shown.offsetHeight - GAP_PX;
    shown.style.left = `${Math.max(Math.min(left, innerWidth - shown.offsetWidth - GAP_PX), GAP_PX)}px`;
    shown.style.top = `${above > GAP_PX ? above : bottom + GAP_PX}px`;
  }

  const termAt = (target) => target.closest?.("[data-term]");
  document.addEventListener("pointerover", ({ target, pointerType, buttons }) => {
    if (pointerType === "touch" || (explained && termAt(target) === explained)) return;
    hide();
    // A button is often passed over on the way to a click, so it waits longer.
    const term = !buttons && termAt(target);
    if (term) waiting = setTimeout(() => explain(term), term.matches("button") ? 2 * HOVER_MS : HOVER_MS);
  });
  document.addEventListener("pointerdown", () => {
    tabbing = false;
    hide();
  });
  hump.onClick("[data-term]:not(button, summary)", explain);
  document.addEventListener("keydown", ({ key }) => {
    tabbing = key === "Tab";
    hide();
  });
  document.addEventListener("focusin", ({ target }) => {
    if (tabbing) explain(termAt(target.labels?.[0] ?? target));
  });
  // The focus may scroll its term into sight, and the explanation then goes along.
  document.addEventListener("scroll", () => (tabbing ? explain(explained) : hide()), true);
})();
