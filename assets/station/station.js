// Keeps what is typed on the Station page, for a reload, another language or a return from another page.
(() => {
  const hump = window.hump;
  const keyOf = (field) => (field.matches?.("#station-form input[id]") ? JSON.parse(field.id).station : null);

  // A file or a button rebuilds the form from the values that it had then. Later edits are put back.
  const later = new Map();
  let typedIn = null;
  for (const kind of ["change", "drop"])
    document.addEventListener(kind, ({ target }) => target.closest?.(".station .upload") && later.clear(), true);
  hump.onClick("#station-reset, [id^=station-remove-]", () => later.clear());
  document.addEventListener("input", ({ target }) => {
    if (!keyOf(target)) return;
    later.set(keyOf(target), target.value);
    typedIn = target;
  });

  // The rebuilt field takes the focus, or the next keys would go nowhere.
  hump.pageListeners.push(() => {
    if (!typedIn || typedIn.isConnected) return;
    const rebuilt = document.getElementById(typedIn.id);
    if (document.activeElement === document.body) rebuilt?.focus({ preventScroll: true });
    rebuilt?.setSelectionRange(rebuilt.value.length, rebuilt.value.length);
    typedIn = rebuilt;
  });

  function remember(values, ids) {
    const { callback_context: context, no_update: unchanged } = window.dash_clientside;
    if (!ids.length) return unchanged;
    const typed = Object.fromEntries(ids.map((id, at) => [id.station, values[at]]));
    const list = document.activeElement.readOnly && keyOf(document.activeElement); // it sends no `input`
    if (list && context.triggered.length === 1 && context.triggered_id?.station === list) later.set(list, typed[list]);
    for (const [station, value] of later) {
      if (!(station in typed) || typed[station] === value) continue;
      typed[station] = value;
      hump.set({ station }, { value });
    }
    return typed;
  }
  window.dash_clientside.station = { remember };
})();
