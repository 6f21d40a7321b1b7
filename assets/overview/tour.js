// The tour of layouts/overview/layout.py. It is offered until it has been taken or declined, and never opens by itself.
(() => {
  const SEEN = "hump tour seen";
  const dialog = () => document.getElementById("tour");
  let step = 0;
  let wanted = false;

  function remember() {
    document.documentElement.classList.remove("newcomer");
    try {
      localStorage.setItem(SEEN, "1");
    } catch (error) {
      console.warn(error); // it is then offered again, and no more
    }
  }
  try {
    document.documentElement.classList.toggle("newcomer", !localStorage.getItem(SEEN));
  } catch (error) {
    console.warn(error);
  }

  function pointAt(selector) {
    document.querySelector("[data-toured]")?.removeAttribute("data-toured");
    const target = selector && document.querySelector(selector);
    target?.setAttribute("data-toured", "");
    target?.scrollIntoView({ block: "nearest" });
  }

  function close() {
    pointAt();
    dialog()?.close();
    document.getElementById("to-tour").focus({ preventScroll: true });
  }

  function show(index) {
    const steps = [...dialog().querySelectorAll("[data-points-at]")];
    const button = (action) => dialog().querySelector(`[data-tour="${action}"]`);
    step = index;
    for (const [place, one] of steps.entries()) one.hidden = place !== step;
    button("back").hidden = step === 0;
    button("next").hidden = step === steps.length - 1;
    dialog().show();
    if (!dialog().contains(document.activeElement) || document.activeElement.hidden || step === 0)
      button(button("next").hidden ? "close" : "next").focus();
    pointAt(steps[step].dataset.pointsAt);
  }

  function start() {
    remember();
    wanted = !dialog();
    if (wanted) window.hump.set("address-wanted", { data: { page: "overview" } });
    else show(0);
  }

  const actions = { start, close, decline: remember, next: () => show(step + 1), back: () => show(step - 1) };
  document.addEventListener("click", ({ target }) => actions[target.closest?.("[data-tour]")?.dataset.tour]?.());
  document.addEventListener("keydown", ({ key }) => key === "Escape" && dialog()?.open && close());
  document.addEventListener("drawn", () => wanted && dialog() && start());
})();
