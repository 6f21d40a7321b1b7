// The Train page: edits of the list, and clicks that open a cut.
(() => {
  const hump = window.hump;
  const grid = () => window.dash_ag_grid.getApi("train-grid");

  // The grid's rows as copies, each with whether it is ticked.
  function inGrid() {
    const found = [];
    grid().forEachNode((node) => void found.push({ row: { ...node.data }, isTicked: node.isSelected() }));
    return found;
  }
  const rowsOf = (found) => found.map(({ row }) => row);

  // Every edit goes to the store at once, valid or not, so that nothing typed is lost.
  const keepList = (data) => hump.set("train-list", { data });
  function editedCell(changes) {
    if (changes) keepList({ rows: rowsOf(inGrid()) });
  }

  // `notes` are those that still hold: what a telegram said is true of its wagons in any order, on any tracks.
  function putList(rows, notes) {
    hump.set("train-grid", { rowData: rows });
    keepList({ rows, ...notes });
  }

  hump.onClick("#train-add", () => {
    const found = inGrid();
    const place = found.findLastIndex(({ isTicked }) => isTicked) + 1 || found.length;
    const like = found[place - 1]?.row ?? { track: 1, type: "gondola", mass_t: 80, category: "" };
    putList(rowsOf(found).toSpliced(place, 0, { ...like, number: "", do_not_hump: false }));
    setTimeout(() => grid().ensureIndexVisible(place), 100);
  });

  hump.onClick("#train-remove", () => {
    const found = inGrid();
    if (found.some(({ isTicked }) => isTicked)) putList(rowsOf(found.filter(({ isTicked }) => !isTicked)));
  });

  function reverse(clicks, list) {
    if (!clicks || !list) return;
    const { rows, telegram_notes, table_notes } = list;
    putList(rows.map((row) => ({ ...row })).reverse(), { telegram_notes, table_notes });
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
    putList(rows, { telegram_notes: list.telegram_notes });
    const tracks = Object.fromEntries(destinationRows(rows).map(({ destination, track }) => [destination, track]));
    hump.set("train-tracks", { data: { ...kept, ...tracks } });
  }

  // A cell that is still open counts too. The grid's own event would come after the page has gone.
  function closeCell(keep) {
    if (!document.querySelector("#train-grid .ag-cell-inline-editing")) return;
    grid().stopEditing();
    keep({ rows: rowsOf(inGrid()) });
  }
  addEventListener("popstate", () => closeCell(keepList));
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
  window.dash_clientside.train = { editedCell, reverse, showDestinations, editedDestination, markCell, showCut, noteCut };

  hump.onClick('#train-plan [data-name="table-plan"] tbody tr', (row) => {
    if (String(getSelection())) return;
    hump.set("train-axis-click", { data: { x: Number(row.cells[0].textContent), y: 0, at: Date.now() } });
  });
})();
