// One picture of a stretch of the line, with as much detail as its scale allows.

const GUTTER = 78; // For the titles of the lanes.
const MARGIN = 34; // Between the ends of the line and the sides of the picture.
const OVERSCAN = 150; // What stands this far outside may still reach into the picture.
const LEAST_PITCH = 6.5; // With less room for each balise, a group is drawn as one bar.
const GOOD_PITCH = 13;
const LARGEST_BALISE = 14;

const allRows = [...line.rails.flatMap((rail) => rail.path.map(([, row]) => row)), ...placedBalises.map((b) => b.row)];
const lastRow = largest(allRows, 0);

// What each drawn element stands for, so that pointing at it can tell.
const meanings = new WeakMap();

// `view` has the axis, the share of it at the left edge (`start`), and its whole length in pixels.
class Drawing {
  constructor(view, width, rowHeight, chosen = {}) {
    Object.assign(this, view, { rowHeight, chosen, left: GUTTER, right: width });
    this.pitch = this.axis.baliseShare * this.pixels;
    this.tracksBottom = this.y(lastRow) + Math.max(rowHeight * 0.7, 42);
    this.height = lanes.reduce((sum, lane) => sum + lane.height, this.tracksBottom);
    this.labels = new Labels(this.left, this.right);
    this.content = svg("g");
    this.frame = svg("g", {}, svg("rect", { class: "gutter", width: GUTTER, height: this.height }));
  }

  x(metres) {
    return Math.round((GUTTER + (this.axis.share(metres) - this.start) * this.pixels) * 10) / 10;
  }

  at(x) {
    return this.axis.at(this.start + (x - GUTTER) / this.pixels);
  }

  y(row) {
    return Math.round(RULER_HEIGHT + Math.max(this.rowHeight * 0.7, 42) + row * this.rowHeight);
  }

  shows(left, right = left) {
    return right > this.left - OVERSCAN && left < this.right + OVERSCAN;
  }

  // Each stretch that can be seen, with its ends cut to the picture.
  within(stretches) {
    return stretches
      .map((stretch) => [stretch, Math.max(this.x(stretch.start), this.left), Math.min(this.x(stretch.end), this.right)])
      .filter(([, left, right]) => left <= right);
  }

  add(element, meaning) {
    if (meaning) meanings.set(element, meaning);
    return this.content.appendChild(element);
  }

  title(text, y) {
    this.frame.append(svg("text", { class: "lane-title", x: 12, y: y + 4 }, text));
  }

  rule(y) {
    this.frame.append(svg("path", { class: "rule", d: `M0 ${y + 0.5}H${this.right}` }));
  }

  outline(path) {
    return path.map(([at, row], i) => `${i ? "L" : "M"}${this.x(at)} ${this.y(row)}`).join("");
  }

  into(picture) {
    drawRuler(this);
    this.drawLanes();
    this.drawConditions(["tunnel", "viaduct"]);
    this.drawRoute();
    const rails = this.drawRails();
    this.drawConditions(["neutral"]);
    const signals = this.drawSignals();
    const groups = this.pitch < LEAST_PITCH ? this.drawBars() : this.drawBalises();
    this.nameSignals(signals);
    this.nameGroups(groups);
    this.nameRails(rails);
    picture.setAttribute("viewBox", `0 0 ${this.right} ${this.height}`);
    picture.replaceChildren(this.content, this.labels.layer, this.frame);
    return picture;
  }

  drawLanes() {
    let top = this.tracksBottom;
    this.title("Tracks", (RULER_HEIGHT + top) / 2);
    for (const lane of lanes) {
      this.rule(top);
      this.title(lane.title, top + lane.height / 2);
      lane.draw(this, top);
      top += lane.height;
    }
  }

  drawConditions(kinds) {
    for (const [condition] of this.within(line.conditions.filter(({ kind }) => kinds.includes(kind)))) {
      for (const [[start, row], [end]] of condition.over) {
        const [left, right] = [Math.max(this.x(start), 0), Math.min(this.x(end), this.right + 10)];
        if (left <= right) this.add(conditionSymbol(condition.kind, left, right, this.y(row)), condition);
      }
    }
  }

  drawRoute() {
    const route = this.chosen.route ?? [];
    if (!route.length) return;
    const [at, row] = route.at(-1);
    this.add(svg("path", { class: "route", d: this.outline(route) }));
    this.add(svg("path", { class: "route-end", d: `M${this.x(at)} ${this.y(row) - 9}v18` }));
  }

  drawRails() {
    const rails = line.rails.filter(({ path }) => this.shows(this.x(path[0][0]), this.x(path.at(-1)[0])));
    for (const rail of rails) {
      this.add(svg("path", { class: `rail ${rail.kind}`, d: this.outline(rail.path) }), rail);
      rail.path.slice(1).forEach((vertex, i) => this.keepClear(rail.path[i], vertex));
    }
    for (const stop of line.stops.filter(({ at }) => this.shows(this.x(at)))) {
      const [x, y] = [this.x(stop.at), this.y(stop.row)];
      this.add(stopSymbol(x, y, stop.heading), stop);
      this.labels.reserve(x - 4, y - 7, x + 4, y + 7);
    }
    return rails;
  }

  // Keep labels off a slanting rail, by a staircase of small boxes along it.
  keepClear([start, startRow], [end, endRow]) {
    const [left, right, top, bottom] = [this.x(start), this.x(end), this.y(startRow), this.y(endRow)];
    const steps = Math.ceil(Math.abs(bottom - top) / 6);
    for (let step = 0; step < steps; step++) {
      const x = left + ((right - left) * step) / steps;
      const y = top + ((bottom - top) * (step + 0.5)) / steps;
      this.labels.reserve(x - 1, y - 3, x + (right - left) / steps + 1, y + 3);
    }
  }

  drawSignals() {
    this.signalSize = clamp(0.35 + this.pitch / 8, 0.45, 1);
    const signals = line.signals.filter(({ at }) => this.shows(this.x(at)));
    for (const signal of signals) {
      const [x, y] = [this.x(signal.at), this.y(signal.row)];
      const [tip, head] = [x + signal.heading * SIGNAL_LENGTH * this.signalSize, y + signal.heading * MAST];
      if (signal === this.chosen.signal) this.add(svg("circle", { class: "halo", cx: (x + tip) / 2, cy: head, r: 14 }));
      this.add(signalSymbol(signal.kind, x, y, signal.heading, this.signalSize), signal);
      this.labels.reserve(Math.min(x, tip), Math.min(y, head - 5), Math.max(x, tip), Math.max(y, head + 5));
    }
    return signals;
  }

  // Both this and `drawBalises` give each group's span, as [group, left, right, y].
  drawBars() {
    const width = clamp(this.pitch * 2, 2.5, 9);
    const bars = placedGroups.map((group) => fullest(group.placed)).sort((a, b) => a.bits - b.bits);
    return bars.flatMap((balise) => {
      const { group } = balise;
      const x = (this.x(group.placed[0].at) + this.x(group.placed.at(-1).at)) / 2;
      if (!this.shows(x)) return [];
      const y = this.y(balise.row);
      if (group === this.chosen.balise?.group) this.add(svg("circle", { class: "halo", cx: x, cy: y + 5 * group.heading, r: 11 }));
      this.add(groupSymbol(balise, x, y, width), { balise, whole: true });
      if (group.balises.some(({ extra }) => extra)) this.add(extraSymbol(x, y - 6 * group.heading, clamp(width / 2, 2, 3)));
      this.labels.reserve(x - width / 2, y - 10, x + width / 2, y + 10);
      return [[group, x, x, y]];
    });
  }

  drawBalises() {
    const size = Math.min(this.pitch - 1.5, LARGEST_BALISE);
    const spans = new Map();
    const reached = new Map();
    for (const balise of placedBalises.filter(({ at }) => this.shows(this.x(at)))) {
      // Balises that lie closer than is usual are set side by side, so that each can be clicked.
      const x = Math.max(this.x(balise.at), (reached.get(balise.row) ?? -Infinity) + size + 1);
      const y = this.y(balise.row);
      reached.set(balise.row, x);
      if (balise === this.chosen.balise) {
        this.add(svg("rect", { class: "halo", x: x - size / 2 - 3, y: y - size - 3, width: size + 6, height: 2 * size + 6, rx: 4 }));
      }
      const target = svg("rect", { class: "target", x: x - size / 2 - 1, y: y - 11, width: size + 2, height: 22 });
      const plusY = y - balise.group.heading * (size * 0.8 + 6);
      const plus = balise.extra && extraSymbol(x, plusY, clamp(size / 3, 2.5, 3.5));
      this.add(svg("g", { "data-balise": balise.name }, target, baliseSymbol(balise, x, y, size), plus), { balise });
      this.labels.reserve(x - size / 2, y - 10, x + size / 2, y + 10);
      if (plus) this.labels.reserve(x - 3, plusY - 3, x + 3, plusY + 3);
      spans.set(balise.group, [balise.group, spans.get(balise.group)?.[1] ?? x, x, y]);
    }
    return [...spans.values()];
  }

  nameSignals(signals) {
    const rank = (signal) => (signal === this.chosen.signal ? -1 : ["entry", "exit", "block", "distant", "other"].indexOf(signal.kind));
    for (const signal of signals.sort((a, b) => rank(a) - rank(b))) {
      if (this.pitch < 1.5 && signal !== this.chosen.signal) continue;
      const { heading } = signal;
      const [x, y] = [this.x(signal.at), this.y(signal.row) + heading * MAST];
      const beyond = x + heading * (SIGNAL_LENGTH * this.signalSize + 3);
      const places = [[beyond, y, heading], [x, y + heading * 12, heading], [beyond, y + heading * 12, -heading]];
      const label = this.labels.add(signal.name, "signal-name", places);
      if (label) meanings.set(label, signal);
    }
  }

  nameGroups(spans) {
    const isChosen = ([group]) => group === this.chosen.balise?.group;
    for (const span of spans.sort((a, b) => isChosen(b) - isChosen(a))) {
      if (this.pitch < LEAST_PITCH / 2 && !isChosen(span)) continue;
      const [group, left, right, y] = span;
      const [middle, beside] = [(left + right) / 2, y + group.heading * 19];
      const front = group.heading > 0 ? right : left;
      const places = [[middle, beside, 0], [front, beside, -group.heading], [middle, y + group.heading * 29, 0]];
      const label = this.labels.add(group.name, isChosen(span) ? "group-name chosen" : "group-name", places);
      if (label) meanings.set(label, { balise: fullest(group.placed), whole: true });
    }
  }

  nameRails(rails) {
    for (const rail of rails.filter(({ kind }) => kind !== "points")) {
      const left = Math.max(this.x(rail.path[0][0]), this.left);
      const right = Math.min(this.x(rail.path.at(-1)[0]), this.right);
      const y = this.y(rail.path[rail.path.length >> 1][1]);
      const places = [];
      for (let x = left + 12; x + textWidth(shortened(rail.name)) + 12 < right; x += 8) places.push([x, y, 1]);
      const label = this.labels.add(rail.name, "track-name", places, 7);
      if (!label) continue;
      const width = textWidth(label.textContent) + 8;
      label.setAttribute("text-anchor", "middle");
      const x = Number(label.getAttribute("x")) - 4;
      label.setAttribute("x", x + width / 2);
      this.add(svg("rect", { class: "track-plate", x, y: y - 7, width, height: 14, rx: 7 }), rail);
    }
    if (this.pitch < LEAST_PITCH) return;
    for (const { name, path } of rails.filter(({ kind }) => kind === "points")) {
      const x = (this.x(path[0][0]) + this.x(path.at(-1)[0])) / 2;
      const y = (this.y(path[0][1]) + this.y(path.at(-1)[1])) / 2;
      this.labels.add(name, "points-name", [8, 14, 22].flatMap((off) => [[x + off, y, 1], [x - off, y, -1]]));
    }
    for (const { name, at, row } of line.turnouts) {
      const [x, y] = [this.x(at), this.y(row)];
      this.labels.add(name, "points-name", [-10, 10].flatMap((off) => [0, 1, -1].map((side) => [x, y + off, side])));
    }
  }
}
