// <hump-yard data-film="…">: a humping on the yard's plan, with its events. Its clock is assets/playback/clock.js.
addEventListener("DOMContentLoaded", () => {
  const { escaped } = window.humpScene;
  const RATES = [1, 2, 4, 8, 16, 32, 64];
  const IDLE_RATE = 60; // while nothing moves
  const LEAD_IN_S = 10;
  const STILL_FRAME_MS = 500; // with reduced motion it plays as a row of stills
  const AROUND_PLAN_EM = { page: 24.5, full: 12 }; // of the window's height, for what is above and below the plan
  const ALWAYS_IN_KEY = ["standing", "window", "braking"];
  const NOTHING = { cuts: [], event: null };
  const still = matchMedia("(prefers-reduced-motion: reduce)");
  const state = { rate: 8, view: "whole_yard" }; // it outlasts a film

  class Yard extends window.FilmPlayer {
    connectedCallback() {
      const film = JSON.parse(this.dataset.film);
      Object.assign(this, { film, state, from: -LEAD_IN_S, to: Math.ceil(film.end) });
      if (state.id !== film.id) Object.assign(state, { id: film.id, chosen: NOTHING });
      if (state.atEnd ?? true) state.time = this.to;
      this.build();
      this.start(() => this.lay());
      this.choose(state.chosen);
    }

    views() {
      return Object.fromEntries(["whole_yard", "switch_area", "sorting_tracks"].map((view) => [view, this.film.words[view]]));
    }

    build() {
      const { film } = this;
      const word = (key) => escaped(film.words[key]);
      const seen = new Set([...ALWAYS_IN_KEY, ...film.events.map(({ kind }) => (kind in film.key ? kind : "other"))]);
      if (film.cuts.some((cut) => cut.astray !== null)) seen.add("misrouted");
      const key = Object.entries(film.key)
        .filter(([kind]) => seen.has(kind))
        .map(([kind, name]) => `<li><i class="${kind}"></i>${escaped(name)}</li>`);
      const events = film.events.map(
        ({ kind, time, name, speed, text }, index) => `<li><button type="button" data-event="${index}"><i class="${kind}"></i>
          <b>${escaped(name)} <data>${escaped(speed)}</data></b> <time>${escaped(this.clock(time, 0))}</time> <span>${escaped(text)}</span></button></li>`,
      );
      this.innerHTML = `
        <div class="transport">${this.transport(RATES)}</div>
        <div class="plan"><canvas role="img" aria-label="${word("scene")}"></canvas><p class="waiting"></p></div>
        <div class="events" role="group" aria-label="${word("events")}">
          <h3>${word("events")}</h3>${events.length ? `<ol>${events.join("")}</ol>` : `<p>${word("no_events")}</p>`}
        </div>
        <ul class="marks">${key.join("")}</ul>
        <div class="chosen" aria-live="polite"></div>`;
      this.wire();
      this.rows = [...this.querySelectorAll("[data-event]")];
      const canvas = this.querySelector("canvas");
      this.canvas = canvas;
      const under = ({ offsetX, offsetY }) => this.scene?.hit(offsetX, offsetY);
      canvas.onpointermove = (event) => canvas.classList.toggle("over", Boolean(under(event)));
      canvas.onclick = (event) => {
        const target = under(event);
        if (target?.event !== undefined) this.goTo(target.event);
        else this.choose(target ? { cuts: [target.cut], event: null } : NOTHING);
      };
      for (const [index, row] of this.rows.entries()) {
        row.onclick = () => this.goTo(index);
        row.onkeydown = (event) => this.step(event, index);
      }
    }

    // The list is one stop for Tab, and the arrows move along it.
    step(event, index) {
      const next = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: this.rows.length - 1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      this.rows[next]?.focus({ preventScroll: true });
      this.rows[next]?.click();
    }

    goTo(index) {
      const { cuts, time } = this.film.events[index];
      this.play(false);
      this.seek(time);
      this.choose({ cuts, event: index });
      this.reveal(this.rows[index]);
      this.querySelector(".chosen").scrollIntoView({ block: "nearest" });
    }

    reveal(row) {
      const list = row.closest("ol");
      const [top, room] = [row.offsetTop, list.clientHeight - row.offsetHeight];
      list.scrollTop = Math.min(Math.max(list.scrollTop, top - room), top);
    }

    choose(chosen) {
      const { cuts, words } = this.film;
      state.chosen = chosen;
      for (const [index, row] of this.rows.entries()) {
        row.ariaCurrent = index === chosen.event ? "true" : null;
        row.tabIndex = index === (chosen.event ?? 0) ? 0 : -1;
      }
      const told = chosen.cuts.map((number) => {
        const { name, text } = cuts[number - 1];
        const link = `<button type="button" class="button quiet" data-cut-row="${number}">${escaped(words.in_table)}</button>`;
        return `<p><b>${escaped(name)}</b> ${escaped(text)} ${link}</p>`;
      });
      this.querySelector(".chosen").innerHTML = told.join("") || `<p class="hint">${escaped(words.pick)}</p>`;
      this.show();
    }

    lay() {
      if (!this.canvas.clientWidth) return;
      const em = parseFloat(getComputedStyle(this).fontSize);
      const isFull = Boolean(document.fullscreenElement);
      const room = Math.max(innerHeight - AROUND_PLAN_EM[isFull ? "full" : "page"] * em, 0.5 * innerHeight);
      const layout = `${this.canvas.clientWidth} ${em} ${state.view} ${isFull && room}`;
      if (layout === this.layout) return;
      this.layout = layout;
      this.scene = new window.humpYard.Scene(this.canvas, this.film, state.view, em, room);
      this.sceneView = state.view;
      this.show();
    }

    pace() {
      return this.idle ? Math.max(IDLE_RATE, state.rate) : state.rate;
    }

    show() {
      state.atEnd = state.time >= this.to;
      if (!this.scene) return;
      if (this.sceneView !== state.view) return this.lay();
      if (this.playing && still.matches && performance.now() - this.drawnAt < STILL_FRAME_MS) return;
      this.drawnAt = performance.now();
      this.idle = !this.scene.draw(state, state.chosen, this.playing);
      this.showClock();
      const { events, words } = this.film;
      const passed = events.findLastIndex((event) => event.time <= state.time) + 1;
      if (passed !== this.passed) {
        for (const [index, row] of this.rows.entries()) row.classList.toggle("later", index >= passed);
        if (this.playing && this.rows.length) this.reveal(this.rows[Math.max(passed - 1, 0)]);
        this.passed = passed;
      }
      const wait = events.findLast((event) => event.time <= state.time && state.time < event.until);
      const waiting = wait ? `${words.waiting}: ${wait.name}, ${wait.text}` : "";
      if (waiting !== this.waiting) this.querySelector(".waiting").textContent = this.waiting = waiting;
    }
  }
  customElements.define("hump-yard", Yard);
  addEventListener("resize", () => document.fullscreenElement?.querySelector("hump-yard")?.lay());
});
