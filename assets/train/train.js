// The Train page: edits of the list, and clicks that open a cut.
(() => {
  const hump = window.hump;
  const grid = () => window.dash_ag_grid.getApi("train-grid");

  // Every edit goes to the store at once, valid or not, so that nothing typed is lost.
  function edited() {
    const { triggered_id: source, triggered } = window.dash_clientside.callback_context;
    if (!triggered[0]?.value) return;
    const nodes = [];
    grid().forEachNode((node) => nodes.push(node));
    const kept = source === "train-remove" ? nodes.filter((node) => !node.isSelected()) : nodes;
    const rows = kept.map((node) => ({ ...node.data }));
    if (source === "train-remove" && kept.length === nodes.length) return;
    if (source === "train-add") {
      const selected = nodes.findLastIndex((node) => node.isSelected());
      const after = selected < 0 ? rows.length - 1 : selected;
      const like = rows[after] ?? { track: 1, type: "gondola", mass_t: 80, category: "" };
      rows.splice(after + 1, 0, { ...like, number: "", do_not_hump: false });
      setTimeout(() => grid().ensureIndexVisible(after + 1), 100);
    }
    if (source !== "train-grid") hump.set("train-grid", { rowData: rows });
    hump.set("train-list", { data: { rows } });
  }

  // The same wagons in another order or on other tracks: what their telegram said still holds.
  function rearrange(rows, notes) {
    hump.set("train-grid", { rowData: rows });
    hump.set("train-list", { data: { rows, ...notes } });
  }

  function reverse(clicks, list) {
    if (!clicks || !list) return;
    const { rows, telegram_notes, table_notes } = list;
    rearrange(rows.map((row) => ({ ...row })).reverse(), { telegram_notes, table_notes });
  }

  // A destination whose wagons were sent to several tracks shows them all.
  function destinationRows(rows) {
    const found = new Map();
    for (const { destination, track } of rows.filter((row) => row.destination)) {
      found.set(destination, [...(found.get(destination) ?? []), String(track ?? "")]);
    }
    return [...found].map(([destination, tracks]) => ({ destination, wagons: tracks.length, track: [...new Set(tracks)].join("; ") }));
  }

  // New rows would end an edit that has begun in the next cell, so equal ones are not sent.
  // The rest wait a turn: React gives up if both grids are redrawn in one.
  function showDestinations(list, shown) {
    const rows = destinationRows(list?.rows ?? []);
    if (JSON.stringify(rows) !== JSON.stringify(shown)) setTimeout(() => hump.set("train-destinations-grid", { rowData: rows }));
    return !rows.length;
  }

  function editedDestination(changes, list, kept) {
    if (!changes?.length || !list) return;
    const typed = new Map(changes.map(({ data }) => [data.destination, data.track]));
    const rows = list.rows.map((row) => ({ ...row, track: typed.has(row.destination) ? typed.get(row.destination) : row.track }));
    rearrange(rows, { telegram_notes: list.telegram_notes });
    const tracks = Object.fromEntries(destinationRows(rows).map(({ destination, track }) => [destination, track]));
    hump.set("train-tracks", { data: { ...kept, ...tracks } });
  }

  // A cell that is still open counts too. The grid's own event would come after the page has gone.
  function closeCell(keep) {
    if (!document.querySelector("#train-grid .ag-cell-inline-editing")) return;
    grid().stopEditing();
    const rows = [];
    grid().forEachNode((node) => rows.push({ ...node.data }));
    keep({ rows });
  }
  addEventListener("popstate", () => closeCell((data) => hump.set("train-list", { data })));
  addEventListener("pagehide", () => closeCell((data) => sessionStorage.setItem("train-list", JSON.stringify(data))));

  // A rule marks the cell: new column definitions would end an edit that has begun elsewhere.
  const mark = document.head.appendChild(document.createElement("style"));
  function markCell(cell) {
    const [row, column] = cell ?? [];
    const place = `#train-grid [row-index="${row - 1}"] ${column ? `[col-id="${CSS.escape(column)}"]` : ".ag-cell"}`;
    mark.textContent = cell ? `${place} { background: #ffe4d1; box-shadow: inset 0 0 0 2px var(--bad); }` : "";
    if (cell) document.getElementById("train-editor").open = true;
  }

  function showCut(...clicks) {
    if (clicks.some(Boolean)) document.getElementById("train-one-cut").scrollIntoView({ behavior: "smooth", block: "nearest" });
  }

  // The selected cut, and the speeds typed for it, which last until the cut or the plan is another.
  let opened = null;
  function keepOpened(data) {
    opened = data;
    hump.set("train-open-cut", { data });
  }
  function noteCut(cut, ...given) {
    const [kept, key] = [given.at(-1), given.slice(0, -1)];
    if (JSON.stringify([kept?.cut, kept?.key]) === JSON.stringify([cut, key])) opened = kept;
    else if (cut) keepOpened({ key, cut, typed: {} });
    return window.dash_clientside.no_update;
  }
  document.addEventListener("input", ({ target: { id, value } }) => {
    if (opened && /^train-v\d$/.test(id)) keepOpened({ ...opened, typed: { ...opened.typed, [id]: value } });
  });
  window.dash_clientside.train = { edited, reverse, showDestinations, editedDestination, markCell, showCut, noteCut };

  hump.onClick('#train-plan [data-name="table-plan"] tbody tr', (row) => {
    if (String(getSelection())) return;
    hump.set("train-axis-click", { data: { x: Number(row.cells[0].textContent), y: 0, at: Date.now() } });
  });
})();
