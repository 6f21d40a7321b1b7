// The controls and the clock of a film, for <hump-playback> and <hump-yard>.
// Each of them gives `film`, `state`, the times `from` and `to`, `views()`, and `show()` to draw a frame.
window.FilmPlayer = class extends HTMLElement {
  // After `build`. A film that replaces a running one runs on; one that is come back to later does not.
  start(onResize) {
    this.resized = new ResizeObserver(() => requestAnimationFrame(onResize));
    this.resized.observe(this);
    this.play(performance.now() - this.state.interrupted < 100);
  }

  disconnectedCallback() {
    this.state.interrupted = this.playing ? performance.now() : -Infinity;
    this.playing = false;
    this.resized.disconnect();
  }

  control(name) {
    return this.querySelector(`[name=${name}]`);
  }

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
    this.control("rate").value = state.rate;
    this.control("view").value = state.view;
    this.control("play").onclick = () => this.play(!this.playing);
    this.control("time").onkeydown = (event) => this.pressed(event);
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
    return this.film.words.clock.replace("{time}", this.number(time, digits));
  }

  showClock() {
    const clock = this.clock(this.state.time, 1);
    this.querySelector(".clock").textContent = clock;
    this.control("time").value = this.state.time;
    this.control("time").setAttribute("aria-valuetext", clock);
  }
};
