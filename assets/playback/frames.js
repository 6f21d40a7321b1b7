// One frame of a playback as SVG: the profile above, and the plan of the routes in use below it.
// layouts/playback.py writes the film. Distances are metres from the crest, and times are seconds.
window.humpScene = (() => {
  const escaped = (text) => String(text).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
  const round = (value) => value.toFixed(1);

  function stretchOf(values, value) {
    const after = values.findIndex((one) => one > value);
    return Math.max(0, (after < 0 ? values.length - 1 : after) - 1);
  }

  function interpolate(xs, ys, x) {
    const k = stretchOf(xs, x);
    const share = Math.min(1, Math.max(0, (x - xs[k]) / (xs[k + 1] - xs[k] || 1)));
    return ys[k] + share * (ys[k + 1] - ys[k]);
  }

  // The leading axle at a time. A cubic through the known places and speeds is exact under a steady force.
  function stateOf(film, cut, time, [times, places, speeds] = cut.motions[0]) {
    const own = time - cut.start;
    if (own < 0) return { phase: "pushed", at: own * film.speed, speed: film.speed };
    if (own >= times.at(-1)) {
      const phase = places.at(-1) < film.routes[cut.track].aim - 0.01 ? "stopped" : "coupled";
      return { phase, at: places.at(-1), speed: speeds.at(-1), since: own - times.at(-1) };
    }
    const k = stretchOf(times, own);
    const span = times[k + 1] - times[k];
    const u = (own - times[k]) / span;
    const bend = u * (1 - u) * span * ((1 - u) * speeds[k] - u * speeds[k + 1]);
    const at = places[k] + (places[k + 1] - places[k]) * u * u * (3 - 2 * u) + bend;
    return { phase: "rolling", at, speed: speeds[k] + u * (speeds[k + 1] - speeds[k]) };
  }

  function rangeOf(film, view, time, width) {
    const { elements } = film;
    const aim = Math.max(...Object.values(film.routes).map((route) => route.aim));
    if (view === "whole_route") return [-0.06 * aim, 1.04 * aim];
    if (view === "switch_area") return [-45, Math.min(aim, Math.max(...elements.map((one) => one.to))) + 25];
    const cut = film.cuts[view];
    const span = Math.max(130, width / 5, 1.5 * cut.wheelbase);
    const middle = Math.max(stateOf(film, cut, time).at, 0) - cut.wheelbase / 2;
    return [middle - span / 2, middle + span / 2];
  }

  // How metres become pixels. The profile has every route's rail, and the elements of the `main` track's.
  // `em` is the page's type size, so the scene grows in projector mode.
  function frameOf(film, [from, to], main, width, em) {
    const height = (track, at) => interpolate(film.routes[track].knots, film.routes[track].heights, at);
    const onRoute = Object.entries(film.routes).flatMap(([track, { knots, aim }]) =>
      [-45, aim, ...knots.filter((at) => at > -45 && at < aim)].map((at) => height(track, at)),
    );
    const [low, high] = [Math.min, Math.max].map((pick) => onRoute.reduce((a, b) => pick(a, b)));
    const tracks = Object.keys(film.routes).length;
    const lane = em * Math.max(tracks > 40 ? 0.3 : 0.7, Math.min(1.5, 9 / tracks));
    const fall = Math.min(6 * em, 0.16 * width);
    const ground = 2.6 * em + fall + 3 * em;
    const planTop = ground + 2.8 * em;
    const across = (track, at) => {
      const { forks, lanes } = film.routes[track];
      return planTop + lane * interpolate(forks, lanes, at);
    };
    return {
      from, to, main, width, em, lane, ground, planTop, across,
      height: planTop + lane * (tracks - 1) + 1.1 * em,
      x: (at) => ((at - from) / (to - from)) * width,
      rail: (at, track = main) => 2.6 * em + (fall * (high - height(track, at))) / Math.max(high - low, 0.5),
    };
  }

  const points = (frame, places, y) => places.map((at) => `${round(frame.x(at))},${round(y(at))}`).join(" ");
  const label = (x, y, text, look = "") =>
    `<text x="${round(x)}" y="${round(y)}" class="${look}">${escaped(text)}</text>`;
  const stroke = (line, look, style = "") => `<polyline points="${line}" class="${look}" style="${style}"/>`;

  function backdrop(film, frame) {
    const { from, to, em, ground, width } = frame;
    const within = (places, end) => [from, ...places.filter((at) => at > from && at < end), end];
    const railOf = (track) => points(frame, within(film.routes[track].knots, to), (at) => frame.rail(at, track));
    const rail = railOf(frame.main);
    const others = new Set(Object.keys(film.routes).map(railOf));
    const parts = [`<polygon class="earth" points="0,${ground} ${rail} ${width},${ground}"/>`];
    parts.push(...[...others].map((line) => stroke(line, "track")), stroke(rail, "rail"));
    if (film.differ) parts.push(label(width - 1, em, film.words.route.replace("{track}", frame.main), "faint end"));
    const step = [10, 20, 50, 100, 200, 500, 1000].find((one) => (one * width) / (to - from) > 4.5 * em) ?? 2000;
    for (let at = Math.ceil(from / step) * step; at < to; at += step) {
      const x = frame.x(at);
      parts.push(stroke(`${x},${ground} ${x},${ground + 4}`, "track"));
      if (x > em && x < width - 2 * em) parts.push(label(x, ground + 1.2 * em, `${at} ${film.words.distance}`, "faint"));
    }
    for (const [track, { forks, aim }] of Object.entries(film.routes)) {
      const end = Math.min(to, aim + 10);
      const y = (at) => frame.across(track, at);
      parts.push(stroke(points(frame, within(forks, end), y), "track"));
      if (film.numbered && frame.lane > 0.6 * em) parts.push(label(width - 1, y(Infinity) + 0.25 * em, track, "number"));
    }
    if (frame.across(film.cuts[0].track, from) > frame.planTop + 0.7 * em) {
      parts.push(label(2, frame.planTop, film.words.plan, "faint start"));
    }
    const { aim } = film.routes[frame.main];
    const x = frame.x(aim + 2);
    return parts.join("") + stroke(`${x},${frame.rail(aim) - 1.5 * em} ${x},${ground}`, "aim");
  }

  const liesOn = (one, track) => one.branches.some((tracks) => tracks.includes(track));

  // Each retarder of a position lights by itself, and in the plan only on the track that is taken.
  function element(frame, one, moving, clashes) {
    const length = (one.to - one.from) / one.units;
    const gap = one.units > 1 ? 0.06 * length : 0;
    const parts = [];
    for (let unit = 0; unit < one.units; unit++) {
      const [from, to] = [one.from + unit * length, one.from + (unit + 1) * length];
      const on = moving.filter(({ cut, at }) => at >= from && at - cut.wheelbase <= to).map(({ cut }) => cut.track);
      const failed = clashes.filter((clash) => !unit && clash.kind === one.kind && clash.number === one.number);
      const look = (isHere) => {
        const state = failed.some((clash) => isHere(clash.track)) ? "clash" : on.some(isHere) ? "occupied" : "";
        return `element ${one.kind} ${one.trailing ? "trailing" : ""} ${state}`;
      };
      const ends = [from + gap, to - gap];
      const side = points(frame, ends, (at) => frame.rail(at) + 0.45 * frame.em);
      const underRail = `${look((track) => liesOn(one, track))} under-rail ${one.kind}-${one.number}`;
      if (liesOn(one, frame.main)) parts.push(stroke(side, underRail, `stroke-width:${0.6 * frame.em}`));
      for (const tracks of one.branches) {
        const line = points(frame, ends, () => frame.across(tracks[0], one.kind === "switch" ? one.from : (from + to) / 2));
        parts.push(stroke(line, look((other) => tracks.includes(other)), `stroke-width:${Math.min(0.85 * frame.lane, frame.em)}`));
      }
    }
    return parts.join("");
  }

  // A tag that would run into the one before it goes a line lower.
  function tags(film, frame) {
    const own = film.elements.filter((one) => liesOn(one, frame.main));
    const middles = own.map((one) => [(one.from + one.to) / 2, one.tag]).sort(([a], [b]) => a - b);
    const ends = [-Infinity, -Infinity];
    const placed = middles.map(([at, tag]) => {
      const [x, half] = [frame.x(at), 0.27 * frame.em * tag.length];
      const row = ends.findIndex((end) => end < x - half);
      if (row < 0) return "";
      ends[row] = x + half;
      return label(x, frame.rail(at) + (1.7 + 0.9 * row) * frame.em, tag);
    });
    return placed.join("");
  }

  function wagons(frame, cut, at, look) {
    const tall = Math.min(0.85 * frame.em, Math.max(0.45 * frame.em, 4 * (frame.x(1) - frame.x(0))));
    const rail = (m) => frame.rail(m, cut.track);
    let front = at + cut.overhang;
    const each = cut.wagons.map((length) => {
      const [head, tail] = [front - 0.4, front - length + 0.4];
      front -= length;
      const side = `${points(frame, [tail, head], (m) => rail(m) - 1.5)} ${points(frame, [head, tail], (m) => rail(m) - 1.5 - tall)}`;
      const plan = points(frame, [tail, head], (m) => frame.across(cut.track, m));
      return `<polygon points="${side}"/>${stroke(plan, "", `stroke-width:${Math.min(tall, 0.5 * frame.lane, 0.55 * frame.em)}`)}`;
    });
    return `<g class="${look}" style="color:${cut.colour}">${each.join("")}</g>`;
  }

  // All the cuts of a track aim at one point, so one at rest gives way to the next that comes to rest there.
  function present(film, time) {
    const all = film.cuts.map((cut) => ({ cut, ...stateOf(film, cut, time) }));
    const lastAtRest = new Map(all.filter((one) => "since" in one).map((one) => [one.cut.track, one]));
    return all.filter((one) => !("since" in one) || one.since < 10 || lastAtRest.get(one.cut.track) === one);
  }

  function draw(film, { time, view, ghosts }, width, em) {
    const latest = film.cuts.findLast((cut) => cut.start <= time) ?? film.cuts[0];
    const main = film.cuts[view]?.track ?? film.main ?? latest.track;
    const frame = frameOf(film, rangeOf(film, view, time, width), main, width, em);
    const isSeen = ({ cut, at }) => at + 10 > frame.from && at - cut.wheelbase - 10 < frame.to;
    const cuts = present(film, time);
    const clashes = film.clashes.filter((clash) => clash.from <= time && time <= Math.max(clash.to, clash.from + 3));
    const parts = [backdrop(film, frame)];
    parts.push(...film.elements.map((one) => element(frame, one, cuts, clashes)), tags(film, frame));
    for (const { cut } of ghosts ? cuts.filter((one) => one.phase !== "pushed") : []) {
      const replicas = cut.motions.slice(1).map((motion) => ({ cut, ...stateOf(film, cut, time, motion) }));
      parts.push(...replicas.filter(isSeen).map(({ at }) => wagons(frame, cut, at, "ghost")));
    }
    for (const { cut, at } of cuts.filter(isSeen)) {
      const middle = at - cut.wheelbase / 2;
      parts.push(wagons(frame, cut, at, "cut"));
      parts.push(label(frame.x(middle), frame.rail(middle, cut.track) - 1.3 * em, cut.tag));
    }
    return { markup: parts.join(""), height: frame.height, cuts, clashes };
  }

  return { draw, escaped };
})();
