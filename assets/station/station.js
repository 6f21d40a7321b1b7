// Keeps what is typed on the Station page, for a reload, another language or a return from another page.
window.dash_clientside.station = {
  remember: (values, ids) =>
    ids.length ? Object.fromEntries(ids.map((id, at) => [id.station, values[at]])) : window.dash_clientside.no_update,
};
