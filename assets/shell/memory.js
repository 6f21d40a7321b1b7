// What a tab remembers, so that Back, Forward and a reload lose nothing.
// A link that brings a scenario starts a piece of work. The entries of the history only name their piece,
// so each of them opens on its latest scenario and drafts, and not on those that it was left with.
(() => {
  const hump = window.hump;
  const MOST_PIECES = 50; // a browser keeps no more entries
  let piece = null;

  function storage(prefix) {
    return {
      get: (name) => JSON.parse(sessionStorage.getItem(`${prefix()} ${name}`)),
      set(name, value) {
        try {
          sessionStorage.setItem(`${prefix()} ${name}`, JSON.stringify(value ?? null));
        } catch (error) {
          console.warn(error); // a full storage must not stop the edit itself
        }
      },
    };
  }
  hump.tab = storage(() => "hump");
  hump.drafts = storage(() => `hump ${piece}`);

  function newPiece() {
    const pieces = [...(hump.tab.get("pieces") ?? []), Date.now()];
    if (pieces.length > MOST_PIECES) {
      const oldest = `hump ${pieces.shift()} `;
      for (const key of Object.keys(sessionStorage)) if (key.startsWith(oldest)) sessionStorage.removeItem(key);
    }
    hump.tab.set("pieces", pieces);
    return pieces.at(-1);
  }

  hump.memory = {
    entry: () => ({ piece }),
    enter(wanted) {
      piece = wanted ?? newPiece();
    },
    // The keys that overrule an entry's address. An opened link has no entry of ours, and so none.
    latest: (entry) => entry?.piece && { ...hump.tab.get("look"), ...hump.tab.get(`${entry.piece} scenario`) },
    note({ s, pin, lang, large }) {
      if (hump.drafts.get("scenario")?.s !== s) hump.drafts.set("fields", null); // see fields.js
      hump.drafts.set("scenario", { s, pin });
      hump.tab.set("look", { lang, large });
    },
  };

  // A page that the browser froze knows nothing of what the tab has done since.
  window.addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
})();
