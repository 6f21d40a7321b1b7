// A slider's move is an edit at once. But a finger that lands on one may only want to scroll the page, so that first
// jump waits: for a further move or the finger's lifting, or to be taken back.
(() => {
  const SLIDER = ".command [type=range]";
  const fieldOf = (slider) => slider.id.replace("-slider", "");
  const send = (slider) => window.hump.edit(fieldOf(slider), slider.valueAsNumber, slider.id);
  let landed = null;

  window.hump.placeSliders = (controls, isHeld) => {
    for (const slider of document.querySelectorAll(SLIDER))
      if (!isHeld(fieldOf(slider), slider.id)) slider.value = controls[slider.id].value;
  };

  document.addEventListener("pointerdown", ({ target, pointerType }) => {
    landed = pointerType === "touch" && target.matches(SLIDER) ? { slider: target, before: target.value } : null;
  });
  document.addEventListener("input", ({ target }) => {
    if (!target.matches(SLIDER)) return;
    if (landed && !landed.hasJumped) landed.hasJumped = true;
    else {
      landed = null;
      send(target);
    }
  });
  document.addEventListener("pointerup", () => {
    if (landed?.hasJumped) send(landed.slider);
    landed = null;
  });
  document.addEventListener("pointercancel", () => {
    if (landed) landed.slider.value = landed.before;
    landed = null;
  });
})();
