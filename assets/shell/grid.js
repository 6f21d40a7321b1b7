// AG Grid is a quarter of all the libraries, and few pages have a grid. So Dash is given a stand-in for it, which
// fetches the script when the first grid is drawn.
(() => {
  const { createElement, lazy, Suspense, useState } = window.React;
  const hump = window.hump;
  let fetching = lazy(fetchGrid);

  async function fetchGrid() {
    const { src } = document.getElementById("grid-script").dataset;
    const loaded = await new Promise((done) =>
      document.head.append(hump.element("script", { src, onload: () => done(true), onerror: () => done(false) })),
    );
    if (!loaded) {
      fetching = lazy(fetchGrid); // for the next page that has a grid
      return { default: () => hump.word("offline") };
    }
    const library = window.dash_ag_grid;
    window.dash_ag_grid = { ...library, AgGrid }; // or React would take the next drawing for another grid
    return { default: library.AgGrid };
  }

  function AgGrid(props) {
    const [Grid] = useState(fetching);
    return createElement(Suspense, { fallback: hump.word("working") }, createElement(Grid, props));
  }
  AgGrid.dashRenderType = true; // as the library's own asks of Dash
  window.dash_ag_grid = { AgGrid };
})();
