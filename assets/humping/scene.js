// One frame of a humping on the yard's plan. The film is that of layouts/humping/film.py.
(() => {
  const BEFORE_CREST_M = 40;
  const HELD_M = 35; // how much is shown of the wagons that stood there before
  const FLASH_S = 0.9; // of the viewer's time
  const LEAST_WINDOW_M = 0.3;
  const IDLE_LANE = 0.35;
  const THICKEST_M = 10; // a wagon is drawn longer than wide
  const LARGEST_COLUMN_PX = 15.5; // of the type beside the plan, which on a projector would crowd it out
  const COUPLER_PX = 0.8;
  const MUTED = "#55616e";
  const MARKS = { soft: ["green", 0], hard: ["orange", 3], damaging: ["red", 4] }; // a colour, and corners
  const still = matchMedia("(prefers-reduced-motion: reduce)");

  // A cut's leading coupler, as `Motion.place_m` has it. Before the crest it is pushed.
  function place(film, cut, time) {
    const [times, places, speeds] = cut.motion;
    if (!times.length || (cut.left !== null && time >= cut.left)) return null;
    if (time < times[0]) return { at: places[0] - film.speed * (times[0] - time), moving: true };
    const from = times.findLastIndex((one) => one <= time);
    if (from === times.length - 1) return { at: places[from], moving: false };
    const done = (time - times[from]) / (times[from + 1] - times[from]);
    const lag = (speeds[from + 1] - speeds[from]) / (speeds[from + 1] + speeds[from] || 1);
    const way = places[from + 1] - places[from];
    return { at: places[from] + way * done * (1 - lag * (1 - done)), moving: way > 0.01 };
  }

  function heightAt(points, at, y) {
    const next = points.findIndex(([x]) => x > at);
    if (next <= 0) return y(points.at(next)[1]);
    const [[fromX, fromLane], [toX, toLane]] = [points[next - 1], points[next]];
    return y(fromLane) + ((y(toLane) - y(fromLane)) * (at - fromX)) / (toX - fromX);
  }

  class Scene {
    constructor(canvas, film, view, em, room) {
      Object.assign(this, { film, em, pen: canvas.getContext("2d"), width: canvas.clientWidth });
      this.tracks = new Map(film.tracks.map((track) => [track.number, track]));
      const used = film.tracks.filter((track) => track.used);
      const far = Math.max(...used.flatMap((track) => track.faces)) + HELD_M;
      [this.from, this.to] = {
        whole_yard: [-BEFORE_CREST_M, far],
        switch_area: [-BEFORE_CREST_M, film.throat + HELD_M],
        sorting_tracks: [Math.min(...used.map((track) => track.clear)) - HELD_M, far],
      }[view];
      this.columnEm = Math.min(em, LARGEST_COLUMN_PX);
      this.columns = this.width > 36 * this.columnEm ? [2.3, 2.5, 3.5, 3.2] : [2.3];
      this.right = this.width - this.columns.reduce((sum, column) => sum + column) * this.columnEm;
      this.top = 2.2 * em;
      this.layLanes(room - this.top - 1.6 * em);
      this.height = Math.ceil(this.bottom + 1.6 * em);
      canvas.style.height = `${this.height}px`;
      [canvas.width, canvas.height] = [this.width * devicePixelRatio, this.height * devicePixelRatio];
      this.family = getComputedStyle(canvas).fontFamily;
      // What never moves is drawn once.
      this.ground = new OffscreenCanvas(canvas.width, canvas.height);
      const pen = this.pen;
      this.pen = this.ground.getContext("2d");
      this.pen.scale(devicePixelRatio, devicePixelRatio);
      this.drawGround();
      this.pen = pen;
      pen.scale(devicePixelRatio, devicePixelRatio);
    }

    // A track that gets no wagons takes less height, so that the others can be seen from the back of a room.
    layLanes(room) {
      const shares = this.film.tracks.map((track) => (track.used ? 1 : IDLE_LANE));
      const all = shares.reduce((sum, share) => sum + share);
      this.lane = Math.min(Math.max(room / all, 0.8 * this.em), 2.2 * this.em);
      this.bottom = this.top;
      this.middles = shares.map((share) => {
        this.bottom += share * this.lane;
        return this.bottom - (share * this.lane) / 2;
      });
    }

    y(lane) {
      const [upper, lower] = [this.middles[Math.floor(lane)], this.middles[Math.ceil(lane)]];
      return upper + (lower - upper) * (lane % 1);
    }

    x = (at) => ((at - this.from) / (this.to - this.from)) * this.right;
    spot = (track, at) => [this.x(at), heightAt(this.tracks.get(track).points, at, (lane) => this.y(lane))];

    lines(lines, colour, width) {
      const { pen } = this;
      Object.assign(pen, { strokeStyle: colour, lineWidth: width });
      pen.beginPath();
      for (const [first, ...others] of lines) {
        pen.moveTo(...first);
        for (const point of others) pen.lineTo(...point);
      }
      pen.stroke();
    }

    text(words, x, y, colour, textAlign, size = 0.74 * this.em) {
      Object.assign(this.pen, { fillStyle: colour, textAlign, textBaseline: "middle", font: `${size}px ${this.family}` });
      this.pen.fillText(words, x, y);
    }

    // Over whatever lies there.
    label(words, x, y, textAlign) {
      const size = 0.85 * this.em;
      Object.assign(this.pen, { strokeStyle: "white", lineWidth: 4, lineJoin: "round", textAlign, textBaseline: "middle" });
      this.pen.font = `${size}px ${this.family}`;
      this.pen.strokeText(words, x, y);
      this.text(words, x, y, this.film.palette.black, textAlign, size);
    }

    clipped(draw) {
      this.pen.save();
      this.pen.beginPath();
      this.pen.rect(0, 0, this.right, this.height);
      this.pen.clip();
      draw();
      this.pen.restore();
    }

    drawGround() {
      const { film, em } = this;
      const step = [20, 50, 100, 200, 500].find((metres) => this.x(metres) - this.x(0) > 3.4 * em) ?? 1000;
      for (let at = Math.ceil(this.from / step) * step + 0; this.x(at) < this.right - em; at += step) {
        this.lines([[[this.x(at), this.top], [this.x(at), this.bottom]]], "#edf0f3", 1);
        if (this.x(at) > em) this.text(`${at} ${film.words.distance}`, this.x(at), this.bottom + 0.9 * em, MUTED, "center");
      }
      this.clipped(() => {
        const crest = film.branches[0][0];
        const onward = film.tracks.map((track) => [track.points.at(-1), [track.faces[1], track.lane]]);
        const rails = [[[this.from, crest[1]], crest], ...film.branches, ...onward];
        this.lines(rails.map((rail) => rail.map(([at, lane]) => [this.x(at), this.y(lane)])), "#aab3bd", 1);
        for (const retarder of film.retarders) this.retarder(retarder, "#efe2c2");
        for (const [at, lane] of film.switches) this.mark(this.x(at), this.y(lane), 1.8, 0, MUTED);
      });
      this.drawPlaces();
      this.drawColumns();
    }

    // From the far end back, so that the crest's name is the one to give way.
    drawPlaces() {
      let free = this.right;
      for (const [at, name] of this.film.places.toReversed()) {
        const [x, half] = [this.x(at), this.pen.measureText(name).width / 2];
        if (x < half || x + half > free) continue;
        this.text(name, x, 1.55 * this.em, MUTED, "center");
        free = x - half - 0.3 * this.em;
      }
    }

    drawColumns() {
      const { film, columnEm: em, columns } = this;
      const size = Math.min(0.85 * em, this.lane);
      let x = this.right;
      columns.forEach((width, column) => {
        x += width * em;
        this.text(film.words[["track", "wagons", "windows", "free"][column]], x - 1, 1.55 * this.em, MUTED, "right", 0.7 * em);
        for (const { number, lane, used, final } of film.tracks) {
          const value = column ? final[column - 1] : number;
          if (used) this.text(value, x - 1, this.y(lane), column ? MUTED : film.palette.black, "right", size);
        }
      });
      if (columns.length > 1) this.text(film.words.in_the_end, x - 1, 0.55 * this.em, MUTED, "right", 0.74 * em);
    }

    retarder([from, to, lane, used], colour) {
      const half = 0.43 * this.lane * (used ? 1 : IDLE_LANE);
      this.pen.fillStyle = colour;
      this.pen.fillRect(this.x(from), this.y(lane) - half, this.x(to) - this.x(from), 2 * half);
    }

    mark(x, y, radius, corners, colour) {
      const { pen } = this;
      pen.beginPath();
      if (!corners) pen.arc(x, y, radius, 0, 2 * Math.PI);
      for (let corner = 0; corner < corners; corner++) {
        const angle = (2 * Math.PI * corner) / corners;
        pen.lineTo(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
      }
      pen.closePath();
      pen.fillStyle = colour;
      pen.fill();
    }

    // Returns whether anything in the yard moves. `targets` are then what a click can hit.
    draw({ time, rate }, chosen, playing) {
      const { film, pen } = this;
      pen.clearRect(0, 0, this.width, this.height);
      pen.drawImage(this.ground, 0, 0, this.width, this.height);
      const cuts = film.cuts.flatMap((cut) => {
        const found = place(film, cut, time);
        const length = cut.wagons.reduce((sum, wagon) => sum + wagon);
        return found && found.at > -BEFORE_CREST_M ? [{ cut, rear: found.at - length, ...found }] : [];
      });
      this.targets = [];
      this.clipped(() => {
        for (const [retarder, from, until, share] of film.brakings) {
          if (from > time || time > until) continue;
          Object.assign(pen, { shadowColor: film.palette.orange, shadowBlur: 4 + 14 * share });
          this.retarder(film.retarders[retarder], film.palette.orange);
          pen.shadowBlur = 0;
        }
        this.drawTracks(cuts, time);
        this.drawCuts(cuts, time, chosen);
        this.drawEvents(time, playing ? FLASH_S * rate : 0, chosen);
      });
      return cuts.some((one) => one.moving);
    }

    drawTracks(cuts, time) {
      const [windows, ahead] = [[], new Map()];
      for (const { number, faces, pulled, used } of this.film.tracks) {
        const face = faces[Number(pulled !== null && time >= pulled)];
        ahead.set(number, { rear: face });
        const held = [this.spot(number, face), this.spot(number, Math.max(this.to, face))];
        this.lines([held], "#c3cad2", this.thickness * (used ? 1 : IDLE_LANE));
      }
      for (const one of cuts) {
        const { track } = one.cut;
        const { rear, moving } = ahead.get(track);
        const stands = !one.moving && !moving && one.at > this.tracks.get(track).clear;
        if (stands && rear - one.at > LEAST_WINDOW_M) windows.push([this.spot(track, one.at), this.spot(track, rear)]);
        ahead.set(track, one);
      }
      this.lines(windows, this.film.palette.red, 2);
    }

    get thickness() {
      return Math.min(0.56 * this.lane, Math.max(this.x(THICKEST_M) - this.x(0), 6));
    }

    drawCuts(cuts, time, chosen) {
      const { palette } = this.film;
      const wagons = { blue: [], purple: [] };
      const picked = [];
      for (const { cut, at } of cuts) {
        let front = at;
        for (const length of cut.wagons) {
          const gap = Math.min(COUPLER_PX / (this.x(1) - this.x(0)), length / 4);
          const line = [this.spot(cut.track, front), this.spot(cut.track, front - length + gap)];
          wagons[cut.astray !== null && time >= cut.astray ? "purple" : "blue"].push(line);
          if (chosen.cuts.includes(cut.number)) picked.push(line);
          this.targets.push({ spot: this.spot(cut.track, front - length / 2), cut: cut.number });
          front -= length;
        }
      }
      this.pen.lineCap = "square";
      this.lines(picked, "#ffe066", this.thickness + 7);
      this.pen.lineCap = "butt";
      for (const [colour, lines] of Object.entries(wagons)) this.lines(lines, palette[colour], this.thickness);
      let last = [Infinity, 0];
      for (const { cut, at, rear, moving } of cuts) {
        if (!chosen.cuts.includes(cut.number) && !(moving && at > 0 && rear < this.film.throat)) continue;
        const [x, y] = this.spot(cut.track, (at + rear) / 2);
        if (Math.hypot(x - last[0], y - last[1]) < 1.3 * this.em && !chosen.cuts.includes(cut.number)) continue;
        last = [x, y];
        const below = chosen.cuts.indexOf(cut.number) === 1 ? 1 : -1;
        this.label(cut.number, x, y + below * (this.thickness / 2 + 0.65 * this.em), "center");
      }
    }

    // A mark stays where each event was. An impact flashes first, the wider the harder.
    drawEvents(time, flashS, chosen) {
      const { film, pen } = this;
      film.events.forEach((event, index) => {
        const age = time - event.time;
        const left = film.cuts[event.cuts[0] - 1]?.left ?? Infinity;
        if (age < 0 || (event.kind === "soft" && time >= left)) return;
        const [name, corners] = MARKS[event.kind] ?? ["black", 0];
        const [x, y] = this.spot(event.track, event.at);
        if (age < flashS || index === chosen.event) {
          const done = still.matches || age >= flashS ? 0.5 : age / flashS;
          pen.globalAlpha = 0.6 * (1 - done);
          this.mark(x, y, (0.4 + 0.85 * Math.min(event.force ?? 1, 4)) * this.em * (0.4 + done), 0, film.palette[name]);
          pen.globalAlpha = 1;
          if (corners && index !== chosen.event) this.label(event.speed, x - 0.5 * this.em, y - 1.1 * this.em, "right");
        }
        const radius = (corners ? 3 + corners : 2.6) * Math.max(this.em / 15, 1);
        this.mark(x, y, radius + (corners ? 2 : 1), corners, "white");
        this.mark(x, y, radius, corners, film.palette[name]);
        this.targets.push({ spot: [x, y], event: index });
      });
    }

    // An event's mark lies on its wagons, and so counts as nearer.
    hit(x, y) {
      const away = ({ spot, cut }) => Math.hypot(spot[0] - x, spot[1] - y) + (cut ? 4 : 0);
      const near = this.targets.filter((target) => away(target) < 14);
      return near.sort((one, other) => away(one) - away(other))[0];
    }
  }

  window.humpYard = { Scene, place };
})();
