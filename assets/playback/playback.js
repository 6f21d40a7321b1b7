// <hump-playback data-film="…">: the controls and the clock of a playback. assets/playback/frames.js draws its frames.
(() => {
  const RATES = [0.5, 1, 2, 4, 8, 16, 32];
  const LEAD_IN_S = 4;
  const LISTED_CUTS = 6;
  const NARROW_PX = 560;
  const remembered = new Map(); // by the film's name, so that a redraw keeps the clock and the settings

  const filled = (template, values) => template.replace(/\{(\w+)\}/g, (_, key) => values[key]);

  class Playback extends HTMLElement {
    connectedCallback() {
      const film = (this.film = JSON.parse(this.dataset.film));
      const ends = film.cuts.flatMap((cut) => cut.motions.map(([times]) => cut.start + times.at(-1)));
      this.from = Math.floor(film.cuts[0].start - LEAD_IN_S);
      this.to = Math.ceil(Math.max(...ends));
      if (!remembered.has(film.name)) remembered.set(film.name, { time: -Infinity, rate: 4, ghosts: true });
      this.state = remembered.get(film.name);
      this.state.time = Math.min(Math.max(this.state.time, this.from), this.to);
      if (!(this.state.view in this.views())) this.state.view = this.firstView();
      this.build();
      this.resized = new ResizeObserver(() => requestAnimationFrame(() => this.show()));
      this.resized.observe(this);
      // A film that replaces a running one runs on; one that is come back to later does not.
      this.play(performance.now() - this.state.interrupted < 100);
    }

    disconnectedCallback() {
      this.state.interrupted = this.playing ? performance.now() : -Infinity;
      this.playing = false;
      this.resized.disconnect();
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
      const { escaped } = window.humpScene;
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

    // From here to `showClock` it also serves assets/humping/player.js.
    transport(rates) {
      const { escaped } = window.humpScene;
      const word = (key) => escaped(this.film.words[key]);
      const choice = (name, options) => {
        const each = options.map(([value, text]) => `<option value="${value}">${escaped(text)}</option>`);
        return `<label>${word(name)} <select name="${name}" aria-label="${word(name)}">${each.join("")}</select></label>`;
      };
      return `<button type="button" name="play" class="button primary"></button>
        <input type="range" name="time" min="${this.from}" max="${this.to}" step="0.1" aria-label="${word("time")}">
        <span class="clock"></span>
        ${choice("rate", rates.map((rate) => [rate, `${rate.toLocaleString(this.film.lang)}×`]))}
        ${choice("view", Object.entries(this.views()))}`;
    }

    wire() {
      const { state } = this;
      const control = (this.control = (name) => this.querySelector(`[name=${name}]`));
      control("rate").value = state.rate;
      control("view").value = state.view;
      control("play").onclick = () => this.play(!this.playing);
      control("time").onkeydown = (event) => this.pressed(event);
      this.oninput = ({ target }) => {
        const readers = { time: Number, rate: Number, view: String, ghosts: () => target.checked };
        state[target.name] = readers[target.name](target.value);
        this.show();
      };
    }

    // On the scrubber: the space bar plays, and an arrow moves a second, or a tenth with Shift.
    pressed(event) {
      const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
      if (event.key === " ") this.play(!this.playing);
      else if (step) this.seek(this.state.time + (event.shiftKey ? step / 10 : step));
      else return;
      event.preventDefault();
    }

    seek(time) {
      this.state.time = Math.min(Math.max(time, this.from), this.to);
      this.show();
    }

    play(playing) {
      this.playing = playing;
      this.control("play").textContent = this.film.words[playing ? "pause" : "play"];
      this.seek(playing && this.state.time >= this.to ? this.from : this.state.time);
      cancelAnimationFrame(this.nextFrame);
      if (playing) this.nextFrame = requestAnimationFrame((now) => this.advance(now, now));
    }

    advance(now, before) {
      if (!this.playing) return;
      // A hidden tab gets no frames, and goes on from where it was.
      this.seek(this.state.time + (Math.min(now - before, 250) / 1000) * this.pace());
      if (this.state.time >= this.to) this.play(false);
      else this.nextFrame = requestAnimationFrame((next) => this.advance(next, now));
    }

    pace() {
      return this.state.rate;
    }

    number(value, digits) {
      const written = (Number(value.toFixed(digits)) + 0).toFixed(digits).replace("-", "−");
      return this.film.lang === "uk" ? written.replace(".", ",") : written;
    }

    clock(time, digits) {
      return filled(this.film.words.clock, { time: this.number(time, digits) });
    }

    showClock() {
      const clock = this.clock(this.state.time, 1);
      this.querySelector(".clock").textContent = clock;
      this.control("time").value = this.state.time;
      this.control("time").setAttribute("aria-valuetext", clock);
    }

    show() {
      if (!this.clientWidth) return;
      const { film, state } = this;
      const view = state.view.startsWith("cut-") ? Number(state.view.slice(4)) : state.view;
      const em = parseFloat(getComputedStyle(this).fontSize);
      const frame = window.humpScene.draw(film, { ...state, view }, this.clientWidth, em);
      const scene = this.querySelector("svg");
      scene.setAttribute("height", Math.ceil(frame.height));
      scene.innerHTML = frame.markup;
      this.showClock();
      this.querySelector(".states").innerHTML = this.listed(frame);
    }

    // Of a long train, the cuts that passed the crest last.
    listed({ cuts, clashes }) {
      const { escaped } = window.humpScene;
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
