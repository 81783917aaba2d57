// One picture of a stretch of the line, with as much detail as its scale allows.

const GUTTER = 96; // For the titles of the lanes.
const MARGIN = 34; // Between the ends of the line and the sides of the picture.
const OVERSCAN = 150; // What stands this far outside may still reach into the picture.
const LEAST_PITCH = 6; // With less room for each balise, a group is drawn as one bar.
const SIGNAL_SPREAD = 2.2; // With less, signals would hide the bars and are left out.
const GOOD_PITCH = 14;
const OUTER_ROOM = 52; // Beyond the first and the last row.
const LARGEST_BALISE = 13;

const allRows = [
  ...line.rails.flatMap((rail) => rail.path.map(([, row]) => row)),
  ...placedBalises.map((b) => b.row),
];
const lastRow = largest(allRows, 0);

// What each drawn element stands for, so that pointing at it can tell.
const meanings = new WeakMap();

// Two measures set the level of detail: `pitch`, the pixels from one balise of a group to the next,
// and `spread`, which grows with the room between groups. That is less where stations are to scale.
// `view` has the axis, the share of it at the left edge (`start`), and its whole length in pixels.
class Drawing {
  constructor(view, width, rowHeight, chosen = {}) {
    Object.assign(this, view, { rowHeight, chosen, left: GUTTER, right: width });
    this.pitch = this.axis.baliseShare * this.pixels;
    this.spread = axes.schematic.baliseShare * this.pixels * (this.axis === axes.scale ? 0.6 : 1);
    this.tracksBottom = this.y(lastRow) + OUTER_ROOM;
    this.height = lanes.reduce((sum, lane) => sum + lane.height, this.tracksBottom);
    this.labels = new Labels(this.left, this.right);
    this.content = svg("g");
    this.frame = svg(
      "g",
      {},
      svg("rect", { class: "gutter", x: -2, width: GUTTER + 2, height: this.height }),
    );
    this.frame.append(svg("path", { class: "rule", d: `M${GUTTER - 0.5} 0V${this.height}` }));
  }

  x(metres) {
    return Math.round((GUTTER + (this.axis.share(metres) - this.start) * this.pixels) * 10) / 10;
  }

  at(x) {
    return this.axis.at(this.start + (x - GUTTER) / this.pixels);
  }

  y(row) {
    return Math.round(RULERS_HEIGHT + OUTER_ROOM + row * this.rowHeight);
  }

  shows(left, right = left) {
    return right > this.left - OVERSCAN && left < this.right + OVERSCAN;
  }

  // Each stretch that can be seen, with its ends cut to the picture.
  within(stretches) {
    return stretches
      .map((stretch) => [
        stretch,
        Math.max(this.x(stretch.start), this.left),
        Math.min(this.x(stretch.end), this.right),
      ])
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
    drawRulers(this);
    this.drawLanes();
    this.drawConditions(["tunnel", "viaduct"]);
    this.drawPlatforms();
    this.drawRoute();
    const rails = this.drawRails();
    this.drawForks();
    this.drawConditions(["neutral"]);
    const marks = this.drawMarks();
    const signals = this.drawSignals();
    const groups = this.pitch < LEAST_PITCH ? this.drawBars() : this.drawBalises();
    nameSignals(this, signals);
    nameGroups(this, groups);
    nameTracks(this, rails);
    nameMarks(this, marks);
    this.labels.addKms();
    picture.setAttribute("viewBox", `0 0 ${this.right} ${this.height}`);
    picture.classList.toggle("far", this.spread < SIGNAL_SPREAD);
    picture.replaceChildren(this.content, this.labels.layer, this.frame);
    return picture;
  }

  drawLanes() {
    let top = this.tracksBottom;
    this.title(say("Tracks"), (RULERS_HEIGHT + top) / 2);
    for (const lane of lanes) {
      this.rule(top);
      this.title(lane.title, top + lane.height / 2);
      lane.draw(this, top);
      top += lane.height;
    }
  }

  drawConditions(kinds) {
    for (const [condition] of this.within(bands.filter(({ kind }) => kinds.includes(kind)))) {
      for (const [[start, row], [end]] of condition.over) {
        const [left, right] = [Math.max(this.x(start), 0), Math.min(this.x(end), this.right + 10)];
        if (left <= right)
          this.add(conditionSymbol(condition.kind, left, right, this.y(row)), condition);
      }
    }
  }

  drawPlatforms() {
    for (const [platform, left, right] of this.within(line.platforms)) {
      for (const [[, row]] of platform.over) {
        const y = this.y(row) + Math.min(this.rowHeight / 2, OUTER_ROOM - 8);
        const height = clamp(this.rowHeight - 77, 5, 13);
        const box = { x: left, y: y - height / 2, width: Math.max(right - left, 2), height };
        this.add(svg("rect", { class: "band platform", ...box }), platform);
        const name = bandNames(platform).find((name) => textWidth(name) < box.width);
        if (name && height >= LABEL_HEIGHT)
          this.labels.add(name, "band-name", [[(left + right) / 2, y, 0]]);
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
    const rails = line.rails.filter(({ path }) => {
      const spots = path.map(([at]) => at);
      return this.shows(this.x(Math.min(...spots)), this.x(Math.max(...spots)));
    });
    for (const rail of rails) {
      this.add(svg("path", { class: `rail ${rail.kind}`, d: this.outline(rail.path) }), rail);
      rail.path.slice(1).forEach((vertex, i) => this.keepClear(rail.path[i], vertex));
    }
    return rails;
  }

  drawForks() {
    const length = Math.min(line.forkLength * PIXELS_PER_MM, 1.5 * this.spread);
    for (const ends of this.spread < SIGNAL_SPREAD ? [] : line.forks) {
      const [toe, onward] = ends.map(([at, row]) => [this.x(at), this.y(row)]);
      if (this.shows(toe[0])) this.add(forkSymbol(toe, onward, length));
    }
  }

  // From afar, points and objects are left out, and a change is a bare sign.
  drawMarks() {
    const isNear = this.pitch >= LEAST_PITCH;
    const isShown = (kind) =>
      kind === "toe" ? this.spread >= GROUP_NAME_SPREAD : isNear || !(kind in line.objects);
    const marks = line.marks.filter(({ kind, at }) => isShown(kind) && this.shows(this.x(at)));
    for (const mark of marks) {
      const { kind, heading } = mark;
      const [x, y] = [this.x(mark.at), this.y(mark.row)];
      const isFramed = ["add", "move", "reprogram", "move and reprogram"].includes(kind);
      const paths = line.symbols[kind].slice(isFramed && this.pitch < GOOD_PITCH - 2 ? 1 : 0);
      const size = isFramed || kind === "remove" ? clamp(this.pitch / GOOD_PITCH, 0.55, 1) : 1;
      this.add(symbol(`mark ${kind.replaceAll(" ", "-")}`, paths, x, y, heading, size), mark);
      const tip = y + heading * (isFramed ? 30 * size : kind in line.objects ? 24 : 7);
      const back = y - heading * 7;
      if (kind !== "toe") this.labels.reserve(x - 6, Math.min(back, tip), x + 6, Math.max(back, tip));
    }
    return isNear ? marks : marks.filter(({ kind }) => kind === "jump" || kind === "toe");
  }

  // Keep labels off a slanting rail, by a staircase of small boxes along it.
  keepClear([start, startRow], [end, endRow]) {
    const [left, right, top, bottom] = [
      this.x(start),
      this.x(end),
      this.y(startRow),
      this.y(endRow),
    ];
    const steps = Math.ceil(Math.abs(bottom - top) / 6);
    for (let step = 0; step < steps; step++) {
      const x = left + ((right - left) * step) / steps;
      const y = top + ((bottom - top) * (step + 0.5)) / steps;
      const ends = [x, x + (right - left) / steps];
      this.labels.reserve(Math.min(...ends) - 1, y - 3, Math.max(...ends) + 1, y + 3);
    }
  }

  drawSignals() {
    this.signalSize = clamp(0.3 + this.spread / 7, 0.65, 1);
    const wanted = (signal) => this.spread >= SIGNAL_SPREAD || signal === this.chosen.signal;
    const signals = line.signals.filter(
      (signal) => wanted(signal) && this.shows(this.x(signal.at)),
    );
    for (const signal of signals) {
      const [x, y] = [this.x(signal.at), this.y(signal.row)];
      const [tip, head] = [
        x + signal.heading * SIGNAL_LENGTH * this.signalSize,
        y + signal.heading * MAST,
      ];
      if (signal === this.chosen.signal)
        this.add(
          svg("circle", {
            class: "halo",
            cx: tip - 6 * signal.heading * this.signalSize,
            cy: head,
            r: 9,
          }),
        );
      this.add(signalSymbol(signal, x, y, this.signalSize), signal);
      this.labels.reserve(
        Math.min(x, tip),
        Math.min(y, head - 6),
        Math.max(x, tip),
        Math.max(y, head + 6),
      );
    }
    return signals;
  }

  // Both this and `drawBalises` give each group's span, as [group, left, right, y].
  drawBars() {
    const width = clamp(this.spread * 2.4, 2.5, 7);
    const bars = placedGroups.map((group) => fullest(group.placed)).sort((a, b) => a.bits - b.bits);
    return bars.flatMap((balise) => {
      const { group } = balise;
      const x = (this.x(group.placed[0].at) + this.x(group.placed.at(-1).at)) / 2;
      if (!this.shows(x)) return [];
      const y = this.y(balise.row);
      const height =
        this.spread < SIGNAL_SPREAD ? 8 + 14 * Math.min(balise.bits / line.capacity, 1) : 11;
      const tip = y + group.heading * (height + 1);
      if (group === this.chosen.balise?.group) {
        this.add(
          svg("rect", {
            class: "halo",
            x: x - width / 2 - 3,
            y: Math.min(y, tip) - 3,
            width: width + 6,
            height: height + 7,
            rx: 4,
          }),
        );
      }
      this.add(groupSymbol(balise, x, y, width, height), { balise, whole: true });
      if (group.balises.some(({ extra }) => extra)) {
        const plusY = this.spread < SIGNAL_SPREAD ? tip + 5 * group.heading : y - 6 * group.heading;
        this.add(extraSymbol(x, plusY, 3));
        this.labels.reserve(x - 3, plusY - 3, x + 3, plusY + 3);
      }
      this.labels.reserve(x - width / 2, Math.min(y, tip), x + width / 2, Math.max(y, tip));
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
        this.add(
          svg("rect", {
            class: "halo",
            x: x - size / 2 - 3,
            y: y - 14,
            width: size + 6,
            height: 28,
            rx: 4,
          }),
        );
      }
      const target = svg("rect", {
        class: "target",
        x: x - size / 2 - 1,
        y: y - 11,
        width: size + 2,
        height: 22,
      });
      const plusY = y - balise.group.heading * (Math.max(size * 0.8, 7.5) + 6);
      const plus = balise.extra && extraSymbol(x, plusY, clamp(size / 3, 2.5, 3.5));
      this.add(
        svg("g", { "data-balise": balise.name }, target, baliseSymbol(balise, x, y, size), plus),
        { balise },
      );
      this.labels.reserve(x - size / 2, y - 12, x + size / 2, y + 12);
      if (plus) this.labels.reserve(x - 3, plusY - 3, x + 3, plusY + 3);
      spans.set(balise.group, [balise.group, spans.get(balise.group)?.[1] ?? x, x, y]);
    }
    return [...spans.values()];
  }
}
