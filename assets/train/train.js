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
  window.dash_clientside.train = { edited, markCell, showCut };

  hump.onClick('#train-plan [data-name="table-plan"] tbody tr', (row) => {
    if (String(getSelection())) return;
    hump.set("train-axis-click", { data: { x: Number(row.cells[0].textContent), y: 0, at: Date.now() } });
  });
})();
