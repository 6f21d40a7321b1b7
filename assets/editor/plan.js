// The track diagram. A click chooses the nearest track, or leads to the row of a switch or retarder.
(() => {
  const { shape, label, remPx, distanceScale, printed } = window.yardEditor;

  function laneAt(points, atM) {
    const next = points.findIndex(([m]) => m > atM);
    if (next < 1) return points.at(next)[1];
    const [[fromM, from], [toM, to]] = [points[next - 1], points[next]];
    return from + ((to - from) * (atM - fromM)) / (toM - fromM);
  }

  window.yardEditor.Plan = class {
    constructor(holder, { words, choose, reveal }) {
      Object.assign(this, { holder, words, choose, reveal, marked: {} });
      holder.onclick = (event) => this.clicked(event);
      holder.onkeydown = (event) => this.pressed(event);
      holder.onpointermove = (event) => this.trace(this.hover, event.target.mark ? [] : [this.nearest(event)]);
      holder.onpointerleave = () => this.trace(this.hover, []);
    }

    draw(yard = this.yard) {
      this.yard = yard;
      const [width, rem] = [this.holder.clientWidth, remPx()];
      if (!yard || !width) return;
      const count = yard.tracks.length;
      this.lanePx = Math.min(1.4 * rem, Math.max(18.6 / count, count > 64 ? 0 : 0.33) * rem);
      this.scale = distanceScale(width, yard.span_m);
      this.y = (lane) => 0.45 * rem + (lane + 0.5) * this.lanePx;
      const bottom = this.y(count - 0.5) + 0.2 * rem;
      [this.hover, this.affected] = [shape("path", { class: "hover" }), shape("path", { class: "affected" })];
      const route = shape("path", { class: "route" });
      this.trace(route, [yard.track]);
      const approach = [[yard.span_m[0], yard.branches[0][0][1]], yard.branches[0][0]];
      this.marks = [...yard.retarders.map((one) => this.retarder(one)), ...yard.switches.map((one) => this.switch(one))];
      const parts = [
        ...this.axis(bottom, rem),
        this.affected,
        this.hover,
        shape("path", { class: "rails", d: this.path([approach, ...yard.branches]) }),
        route,
        ...this.marks,
        ...this.switchNames(rem),
        ...this.trackNumbers(rem),
      ];
      this.holder.replaceChildren(shape("svg", { width, height: bottom + 1.1 * rem, "aria-hidden": true }, ...parts));
      this.point(this.marked);
    }

    path = (lines) =>
      lines.map((line) => `M${line.map(([m, lane]) => `${this.scale.x(m)},${this.y(lane)}`).join("L")}`).join("");

    trace(path, numbers) {
      const lines = this.yard?.tracks.filter(({ number }) => numbers.includes(number));
      path?.setAttribute("d", this.path(lines.map(({ points }) => points)));
    }

    // Shows what is being edited: the tracks that it bears on, and the element of a table's row.
    point(marked) {
      this.marked = marked;
      this.trace(this.affected, marked.tracks ?? []);
      for (const one of this.marks ?? [])
        one.classList.toggle("pointed", one.mark.table === marked.table && one.mark.place === marked.place);
    }

    axis(bottom, rem) {
      const { x, ticks, right } = this.scale;
      return [
        shape("path", { class: "ruling", d: ticks.map((m) => `M${x(m)},0V${bottom}`).join("") }),
        ...ticks.map((m) => label(x(m), bottom + 0.6 * rem, printed(m))),
        label(right + 1.5 * rem, bottom + 0.6 * rem, this.words.distance),
      ];
    }

    // A mark, inside a larger shape that takes the clicks.
    marker(table, mark, look, drawn, reach) {
      const group = shape("g", { class: `mark ${look}` }, shape("title", {}, mark.tip), reach, drawn);
      reach.classList.add("reach");
      for (const part of [group, drawn, reach]) part.mark = { ...mark, table };
      return group;
    }

    retarder(mark) {
      const [x, y] = [this.scale.x(mark.from_m), this.y(mark.lane)];
      const box = (height) => shape("rect", { x, y: y - height / 2, width: this.scale.x(mark.to_m) - x, height, rx: 1.5 });
      const height = mark.tracks.length > 1 ? 9 : Math.min(9, 0.66 * this.lanePx);
      return this.marker("retarders", mark, "retarder", box(height), box(Math.max(height, this.lanePx)));
    }

    switch(mark) {
      const dot = (r) => shape("circle", { cx: this.scale.x(mark.at_m), cy: this.y(mark.lane), r });
      const r = Math.min(4, Math.max(2.4, this.lanePx / 3));
      return this.marker("switches", mark, mark.trailing ? "switch trailing" : "switch", dot(r), dot(2.2 * r));
    }

    // The chosen route's first, and the others wherever they fit.
    switchNames(rem) {
      const own = (mark) => mark.tracks.includes(this.yard.track);
      const others = this.yard.switches.filter((mark) => !own(mark) && mark.name && this.lanePx > 0.7 * rem);
      const placed = [];
      for (const mark of [...this.yard.switches.filter(own), ...others]) {
        const text = mark.name || String(mark.number);
        const [x, width] = [this.scale.x(mark.at_m) + 1, 0.42 * rem * text.length];
        const clear = (y) => placed.every((one) => Math.abs(one.y - y) > 0.65 * rem || one.x + 3 < x - width || one.x - one.width > x + 3);
        const { points } = this.yard.tracks.find(({ number }) => number === mark.tracks[0]);
        const fromAbove = laneAt(points, Math.max(0, mark.at_m - 8)) < mark.lane; // the rail takes that side
        const y = (fromAbove ? [0.6, -0.6] : [-0.6, 0.6]).map((up) => this.y(mark.lane) + up * rem).find(clear);
        if (y !== undefined) placed.push({ x, y, width, text, look: own(mark) ? "name own" : "name" });
      }
      return placed.map(({ x, y, text, look }) => label(x, y, text, look));
    }

    // In two columns where the lanes are closer than a line of type, and thinned out if that is too few.
    trackNumbers(rem) {
      const lanesALine = Math.ceil((0.57 * rem) / this.lanePx);
      const every = Math.ceil(lanesALine / 2);
      const own = ({ number }) => number === this.yard.track;
      const shown = this.yard.tracks.filter((line) => line.lane % every === 0 || own(line));
      return shown.map((line) => {
        const column = lanesALine > 1 ? Math.floor(line.lane / every) % 2 : 0;
        const look = own(line) ? "number own" : "number";
        return label(this.scale.right + (0.25 + column) * rem, this.y(line.lane), String(line.number), look);
      });
    }

    nearest({ clientX, clientY }) {
      if (!this.scale) return null;
      const box = this.holder.getBoundingClientRect();
      const atM = this.yard.span_m[0] + (clientX - box.left - this.scale.left) / this.scale.pxPerM;
      const away = (lane) => Math.abs(this.y(lane) - (clientY - box.top));
      const distance = (line) => away(laneAt(line.points, atM)) + away(line.lane) / 1000;
      return this.yard.tracks.reduce((best, line) => (distance(line) < distance(best) ? line : best)).number;
    }

    clicked(event) {
      const { mark } = event.target;
      if (!mark) return this.choose(this.nearest(event));
      if (!mark.tracks.includes(this.yard.track)) this.choose(mark.tracks[0]);
      this.reveal(mark.table, mark.place);
    }

    pressed(event) {
      const tracks = this.yard?.tracks ?? [];
      const lane = tracks.findIndex(({ number }) => number === this.yard.track);
      const next = tracks[{ ArrowUp: lane - 1, ArrowDown: lane + 1, Home: 0, End: tracks.length - 1 }[event.key]];
      if (!next) return;
      event.preventDefault();
      this.choose(next.number);
    }
  };
})();
