// The chosen route's profile. Moving a break point changes its start and the gradients on both sides of it,
// so that the other points stay where they are, but for rounding.
(() => {
  const { shape, label, remPx, ticks, distanceScale, written, printed } = window.yardEditor;
  const STEEPEST_PERMILLE = 100;
  const REACH_PX = 22;
  const rounded = (value, step) => Number((Math.round(value / step) * step).toFixed(6));

  // Along the straight gradients, with the start of the first row as zero.
  function heightAt(slopes, atM) {
    return slopes.reduce((height, { from_m, gradient }, at) => {
      const toM = Math.min(atM, slopes[at + 1]?.from_m ?? atM);
      return at && toM < from_m ? height : height - (gradient * (toM - from_m)) / 1000;
    }, 0);
  }
  const halfBendM = (slopes, at) =>
    at && slopes[at] ? (slopes[at].radius_m * Math.abs(slopes[at].gradient - slopes[at - 1].gradient)) / 2000 : 0;

  // The slopes with one break at `fromM`, reached by the gradient `before`; null if they would not be valid.
  function moved(slopes, at, fromM, before) {
    const [previous, next] = [slopes[at - 1], slopes[at + 1]];
    if (fromM <= previous.from_m || fromM >= (next?.from_m ?? 3000)) return null;
    const height = heightAt(slopes, previous.from_m) - (before * (fromM - previous.from_m)) / 1000;
    const after = next && rounded((1000 * (height - heightAt(slopes, next.from_m))) / (next.from_m - fromM), 0.01);
    const changed = slopes
      .with(at - 1, { ...previous, gradient: before })
      .with(at, { ...slopes[at], from_m: fromM, gradient: next ? after : slopes[at].gradient });
    const sound = changed.every(
      ({ from_m, gradient }, k) =>
        Math.abs(gradient) <= STEEPEST_PERMILLE &&
        (k < 2 || from_m - changed[k - 1].from_m + 1e-6 >= halfBendM(changed, k) + halfBendM(changed, k - 1)),
    );
    return sound ? changed : null;
  }

  // The gradient that leads from the previous break to a point.
  const gradientTo = (slopes, at, fromM, height) =>
    (1000 * (heightAt(slopes, slopes[at - 1].from_m) - height)) / (fromM - slopes[at - 1].from_m);

  window.yardEditor.Profile = class {
    constructor(holder, readout, { words, edit, finish, point }) {
      Object.assign(this, { holder, readout, words, edit, finish, point, handles: [] });
      this.picture = holder.appendChild(shape("svg", { "aria-hidden": true }));
      holder.onpointerdown = (event) => this.grab(event);
      holder.onpointermove = (event) => this.drag(event);
      holder.onlostpointercapture = () => this.release();
      holder.onkeydown = (event) => this.pressed(event);
      for (const kind of ["focusin", "focusout"]) holder.addEventListener(kind, () => this.describe());
    }

    draw(yard = this.yard, frozen = this.frozen) {
      const [width, rem] = [this.holder.clientWidth, remPx()];
      if (!yard || !width || this.held) return;
      Object.assign(this, { yard, frozen, slopes: yard.slopes, scale: distanceScale(width, yard.span_m) });
      const [first, last] = yard.span_m;
      const inSight = this.slopes.map(({ from_m }) => from_m).filter((m) => m > first);
      const heights = [first, ...inSight, last].map((m) => heightAt(this.slopes, m));
      const floor = Math.min(...heights, heightAt(this.slopes, yard.aim_point_m));
      const tallest = 1.18 * Math.max(0.5, Math.max(...heights) - floor);
      Object.assign(this, { floor, tallest, rem, bottom: 8.4 * rem });
      this.pxPerHeightM = this.bottom / tallest;
      this.picture.setAttribute("width", width);
      this.picture.setAttribute("height", this.bottom + 3.2 * rem);
      this.paint();
    }

    y = (height) => this.bottom - (height - this.floor) * this.pxPerHeightM;
    spot = (m) => [this.scale.x(m), this.y(heightAt(this.slopes, m))];
    focused = () => this.handles.indexOf(document.activeElement) + 1;

    paint() {
      const rail = this.rail();
      const own = (mark) => mark.tracks.includes(this.yard.track);
      this.picture.replaceChildren(
        ...this.axes(),
        shape("path", { class: "ground", d: `${rail}V${this.bottom}H${this.scale.left}Z` }),
        ...this.yard.retarders.filter(own).flatMap((mark) => this.retarder(mark)),
        shape("path", { class: "rail", d: rail }),
        ...this.slopes.flatMap((_, at) => this.gradientCell(at)),
      );
      this.placeHandles();
      this.describe();
    }

    // A vertical curve is a parabola between its two tangents, which is what a quadratic Bézier curve draws.
    rail() {
      const [first, last] = this.yard.span_m;
      const bends = this.slopes.map(({ from_m }, at) => {
        const [start, end] = [-1, 1].map((side) => Math.max(first, from_m + side * halfBendM(this.slopes, at)));
        return from_m > first ? `L${this.spot(start)}Q${this.spot(from_m)} ${this.spot(Math.min(end, last))}` : "";
      });
      return `M${this.spot(first)}${bends.join("")}L${this.spot(last)}`;
    }

    axes() {
      const { rem, bottom, scale } = this;
      const heights = ticks(0, this.tallest * 0.97, 4);
      const lines = [
        ...scale.ticks.map((m) => `M${scale.x(m)},0V${bottom}`),
        ...heights.map((m) => `M${scale.left},${this.y(this.floor + m)}H${scale.right}`),
      ];
      return [
        shape("path", { class: "ruling", d: lines.join("") }),
        ...heights.map((m) => label(scale.left - 4, this.y(this.floor + m), printed(m), "end")),
        shape("text", { transform: `translate(${0.35 * rem} ${bottom / 2}) rotate(-90)` }, this.words.height),
        ...scale.ticks.map((m) => label(scale.x(m), bottom + 2.7 * rem, printed(m))),
        label(scale.right + 1.5 * rem, bottom + 2.7 * rem, this.words.distance),
        label(scale.left - 4, bottom + 1.15 * rem, "‰", "end"),
      ];
    }

    retarder({ from_m, to_m, tag }) {
      const [left, right] = [this.scale.x(from_m), this.scale.x(to_m)];
      const band = shape("rect", { class: "position", x: left, y: 0, width: right - left, height: this.bottom });
      return [band, label((left + right) / 2, 0.5 * this.rem, tag)];
    }

    // As on a railway's drawings, the gradients stand in a band under the profile; upright where it is narrow.
    gradientCell(at) {
      const { rem, slopes, scale } = this;
      const [left, right] = [at ? scale.x(slopes[at].from_m) : scale.left, scale.x(slopes[at + 1]?.from_m ?? Infinity)];
      const [width, top, text] = [right - left, this.bottom + 0.2 * rem, printed(rounded(slopes[at].gradient, 0.01))];
      const cell = shape("rect", { class: "cell", x: left, y: top, width, height: 1.9 * rem });
      const turn = width < 0.44 * rem * text.length + 2 ? -90 : 0;
      const transform = `translate(${left + width / 2} ${top + 0.95 * rem}) rotate(${turn})`;
      return width < 0.45 * rem ? [cell] : [cell, shape("text", { class: "gradient", transform }, text)];
    }

    // The buttons outlast a redrawing, and so does the focus.
    placeHandles() {
      for (const spare of this.handles.splice(this.slopes.length - 1)) spare.remove();
      for (const [index, { from_m }] of this.slopes.slice(1).entries()) {
        this.handles[index] ??= this.holder.appendChild(window.hump.element("button", { type: "button" }));
        const [left, top] = this.spot(from_m);
        Object.assign(this.handles[index].style, { left: `${left}px`, top: `${top}px` });
        const hidden = from_m <= this.yard.span_m[0];
        Object.assign(this.handles[index], { hidden, disabled: this.frozen, ariaLabel: this.sentence(index + 1) });
      }
    }

    sentence(at) {
      const { from_m, gradient } = this.slopes[at];
      const values = { at: from_m, before: this.slopes[at - 1].gradient, after: gradient };
      return this.words.point.replace(/{(\w+)}/g, (_, name) => printed(values[name]));
    }

    describe() {
      const at = this.focused();
      const idle = this.frozen ? this.words.frozen : this.words.drag;
      const text = at ? `${this.sentence(at)} ${this.slopes[at].affects}` : idle;
      if (this.readout.textContent !== text) this.readout.textContent = text;
      this.readout.classList.toggle("active", at > 0);
      if (at || this.pointing) this.point(at ? this.slopes[at].affected : []);
      this.pointing = at > 0;
    }

    // The nearest point, since their buttons may overlap.
    grab(event) {
      if (event.button || this.frozen || !this.slopes) return;
      const box = this.holder.getBoundingClientRect();
      const away = this.handles.map((handle, index) => {
        const [x, y] = this.spot(this.slopes[index + 1].from_m);
        return handle.hidden ? Infinity : Math.hypot(box.left + x - event.clientX, box.top + y - event.clientY);
      });
      const index = away.indexOf(Math.min(...away));
      if (!(away[index] <= REACH_PX)) return;
      event.preventDefault();
      this.handles[index].focus({ preventScroll: true });
      this.holder.setPointerCapture(event.pointerId);
      this.held = { at: index + 1, slopes: this.slopes, x: event.clientX, y: event.clientY, step: `drag ${event.timeStamp}` };
    }

    drag({ clientX, clientY }) {
      if (!this.held) return;
      const { at, slopes, x, y, step } = this.held;
      if (this.slopes === slopes && Math.hypot(clientX - x, clientY - y) < 3) return; // a click is no edit
      const startM = slopes[at].from_m;
      const fromM = Math.abs(clientX - x) < 3 ? startM : rounded(startM + (clientX - x) / this.scale.pxPerM, 0.5);
      const height = heightAt(slopes, startM) - (clientY - y) / this.pxPerHeightM;
      this.take(at, moved(slopes, at, fromM, rounded(gradientTo(slopes, at, fromM, height), 0.1)), step);
    }

    release() {
      this.held = null;
      this.finish();
    }

    // Sideways by a metre at the same height; up and down by 0.1 ‰ of the gradient before. Shift: ten times.
    pressed(event) {
      const [at, { slopes }] = [this.focused(), this];
      const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] }[event.key];
      if (!at || !way || event.altKey || event.metaKey) return;
      event.preventDefault();
      const [byM, steeper] = way.map((step) => step * (event.shiftKey ? 10 : 1));
      const fromM = rounded(slopes[at].from_m + byM, 1e-6);
      const level = rounded(gradientTo(slopes, at, fromM, heightAt(slopes, slopes[at].from_m)), 0.01);
      const before = byM ? level : rounded(slopes[at - 1].gradient + steeper, 1e-6);
      this.take(at, moved(slopes, at, fromM, before), `break ${at}`);
    }

    take(at, slopes, step) {
      if (!slopes) return;
      this.slopes = slopes;
      this.paint();
      const [before, own] = [slopes[at - 1], slopes[at]];
      const cells = {
        [`profile.${before.place}.gradient`]: written(before.gradient),
        [`profile.${own.place}.from`]: written(own.from_m),
        [`profile.${own.place}.gradient`]: written(own.gradient),
      };
      this.edit(cells, step);
    }
  };
})();
