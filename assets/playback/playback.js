// <hump-playback data-film="…">: cuts rolling down the hump. clock.js keeps its time, and frames.js draws its frames.
(() => {
  const { escaped, draw } = window.humpScene;
  const RATES = [0.5, 1, 2, 4, 8, 16, 32];
  const LEAD_IN_S = 4;
  const LISTED_CUTS = 6;
  const NARROW_PX = 560;
  const remembered = new Map(); // by the film's name, so that a redraw keeps the clock and the settings

  const filled = (template, values) => template.replace(/\{(\w+)\}/g, (_, key) => values[key]);

  class Playback extends window.FilmPlayer {
    connectedCallback() {
      const film = JSON.parse(this.dataset.film);
      this.film = film;
      const ends = film.cuts.flatMap((cut) => cut.motions.map(([times]) => cut.start + times.at(-1)));
      this.from = Math.floor(film.cuts[0].start - LEAD_IN_S);
      this.to = Math.ceil(Math.max(...ends));
      if (!remembered.has(film.name)) remembered.set(film.name, { time: -Infinity, rate: 4, ghosts: true });
      this.state = remembered.get(film.name);
      this.state.time = Math.min(Math.max(this.state.time, this.from), this.to);
      if (!(this.state.view in this.views())) this.state.view = this.firstView();
      this.build();
      this.start(() => this.show());
    }

    views() {
      const { words, cuts } = this.film;
      const followed = cuts.map((cut, index) => [`cut-${index}`, filled(words.follow, { cut: cut.name })]);
      return { switch_area: words.switch_area, whole_route: words.whole_route, ...Object.fromEntries(followed) };
    }

    firstView() {
      const count = this.film.cuts.length;
      return innerWidth < NARROW_PX && count <= 3 ? `cut-${Math.floor(count / 2)}` : "switch_area";
    }

    build() {
      const { state, film } = this;
      const hasGhosts = film.cuts.some((cut) => cut.motions.length > 1);
      this.innerHTML = `
        <div class="transport">${this.transport(RATES)}
          <label ${hasGhosts ? "" : "hidden"}><input type="checkbox" name="ghosts"> ${escaped(film.words.ghosts)}</label>
        </div>
        <svg role="img" aria-label="${escaped(film.words.scene)}"></svg>
        <ul class="states"></ul>`;
      this.wire();
      this.control("ghosts").checked = state.ghosts;
    }

    show() {
      if (!this.clientWidth) return;
      const { film, state } = this;
      const view = state.view.startsWith("cut-") ? Number(state.view.slice(4)) : state.view;
      const em = parseFloat(getComputedStyle(this).fontSize);
      const frame = draw(film, { ...state, view }, this.clientWidth, em);
      const scene = this.querySelector("svg");
      scene.setAttribute("height", Math.ceil(frame.height));
      scene.innerHTML = frame.markup;
      this.showClock();
      this.querySelector(".states").innerHTML = this.listed(frame);
    }

    // Of a long train, the cuts that passed the crest last.
    listed({ cuts, clashes }) {
      const started = cuts.filter((one) => one.phase !== "pushed");
      const shown = this.film.cuts.length > LISTED_CUTS ? started.slice(-LISTED_CUTS) : cuts;
      const lines = shown.map(({ cut, phase, at, speed }) => {
        const where = filled(this.film.words[phase], { at: this.number(at, 0), speed: this.number(speed, 2) });
        return `<li style="--cut:${cut.colour}"><b>${escaped(cut.name)}</b> ${escaped(where)}</li>`;
      });
      return [...lines, ...clashes.map((clash) => `<li class="clash">${escaped(clash.text)}</li>`)].join("");
    }
  }

  customElements.define("hump-playback", Playback);
})();
