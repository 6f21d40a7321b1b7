// What the yard editor's scripts share. They load in alphabetical order, and editor.js joins them up.
(() => {
  const shape = (tag, attributes = {}, ...children) => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.append(...children);
    return element;
  };
  const remPx = () => Number.parseFloat(getComputedStyle(document.documentElement).fontSize);

  // Round values from low to high, about `count` of them.
  function ticks(low, high, count) {
    const rough = (high - low) / count;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((times) => times * power >= rough);
    const first = Math.ceil(low / step);
    return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => (first + at) * step);
  }

  // The plan and the profile have the same one, so that an element lies over its place on the profile.
  function distanceScale(width, [first, last]) {
    const [left, right] = [2.2 * remPx(), width - 2.2 * remPx()];
    const pxPerM = (right - left) / (last - first);
    const x = (m) => left + (Math.min(Math.max(m, first), last) - first) * pxPerM;
    return { left, right, pxPerM, x, ticks: ticks(first, last, (right - left) / (3.2 * remPx())) };
  }

  const written = (value) =>
    String(Number(value.toFixed(6))).replace(".", window.hump.visit.lang === "uk" ? "," : ".");

  window.yardEditor = {
    shape,
    remPx,
    ticks,
    distanceScale,
    written,
    printed: (value) => written(value).replace("-", "−"),
    numberIn: (text) => (text.trim() ? Number(text.replace(",", ".").replace("−", "-")) : Number.NaN),
    label: (x, y, text, look = "") => shape("text", { x, y, class: look }, text),
  };
})();
