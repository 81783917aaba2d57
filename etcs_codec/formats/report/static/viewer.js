// Moving about the diagram: wheel, drag, pinch, buttons, keys, and the overview strip.

const OVERVIEW_HEIGHT = 46;
const HEIGHT_BESIDE_ROWS = 480; // Roughly the header, toolbar, lanes, overview and legend.
const ROW_HEIGHTS = { far: 56, near: line.platforms.length ? 90 : 78, most: 96 };
const LARGEST_PITCH = 90;
const ZOOM_STEP = 1.6;
const DRAG_THRESHOLD = 4;

class Viewer {
  // `onPick` is told what a click landed on.
  constructor(onPick) {
    this.picture = byId("diagram");
    this.strip = byId("overview");
    this.view = { axis: axes.schematic, start: 0, pixels: 1 };
    this.chosen = {};
    this.width = 0;
    this.wheelY = this.wantedRow = null;
    this.listenToPointers(onPick);
    this.listenToOverview();
    this.resize();
    new ResizeObserver(() => this.resize()).observe(this.picture.parentElement);
  }

  get room() {
    return this.width - GUTTER;
  }

  get leastPixels() {
    return Math.max(this.room - 2 * MARGIN, 1);
  }

  // From afar the rows close up, so that a large station fits the window.
  get rowHeight() {
    const { far, near, most } = ROW_HEIGHTS;
    const pitch = this.view.axis.baliseShare * this.view.pixels;
    const least = clamp(interpolate([LEAST_PITCH, GOOD_PITCH - 2], [far, near], pitch), far, near);
    return clamp((innerHeight - HEIGHT_BESIDE_ROWS) / (lastRow + 1.4), least, most);
  }

  // As the rows part or close up, that under the pointer stays there. One asked for comes into view.
  keepRowInView(drawing) {
    const { top } = this.picture.getBoundingClientRect();
    if (this.wheelY !== null && this.drawn) {
      const row = clamp((this.wheelY - top - drawing.y(0)) / this.drawn.rowHeight, 0, lastRow);
      scrollBy(0, drawing.y(row) - this.drawn.y(row));
    }
    if (this.wantedRow !== null) {
      const y = top + drawing.y(this.wantedRow);
      if (y < 0 || y > innerHeight - OUTER_ROOM) scrollBy(0, y - innerHeight / 2);
    }
    Object.assign(this, { drawn: drawing, wheelY: null, wantedRow: null });
  }

  resize() {
    const width = this.picture.parentElement.clientWidth;
    if (!width || width === this.width) return;
    const showedAll = !this.width || this.view.pixels <= this.leastPixels;
    this.width = width;
    this.drawOverview();
    this.moveTo(this.view.start, showedAll ? 0 : this.view.pixels);
    this.draw();
  }

  moveTo(start, wantedPixels) {
    const most = Math.max(LARGEST_PITCH / this.view.axis.baliseShare, this.leastPixels);
    const pixels = clamp(wantedPixels, this.leastPixels, most);
    this.view.pixels = pixels;
    this.view.start = clamp(start, -MARGIN / pixels, 1 - (this.room - MARGIN) / pixels);
    this.redraw();
  }

  pan(byPixels) {
    this.moveTo(this.view.start + byPixels / this.view.pixels, this.view.pixels);
  }

  // Whatever lies at `x` stays there.
  zoom(factor, x = GUTTER + this.room / 2) {
    const share = this.view.start + (x - GUTTER) / this.view.pixels;
    this.moveTo(0, this.view.pixels * factor);
    this.centre(share, x);
  }

  centre(share, x = GUTTER + this.room / 2) {
    this.moveTo(share - (x - GUTTER) / this.view.pixels, this.view.pixels);
  }

  showAll() {
    this.moveTo(0, 0);
  }

  // Bring a position into view, close enough to tell balises apart.
  reveal(at, row = null) {
    this.wantedRow = row;
    const { axis, start, pixels } = this.view;
    const x = (axis.share(at) - start) * pixels;
    const closeEnough = axis.baliseShare * pixels >= LEAST_PITCH;
    if (!closeEnough) this.moveTo(0, GOOD_PITCH / axis.baliseShare);
    if (!closeEnough || x < MARGIN || x > this.room - MARGIN) this.centre(axis.share(at));
  }

  // Zoom out and move no more than it takes to have all of a route in view.
  showRoute(route) {
    const shares = route.map(([at]) => this.view.axis.share(at));
    const [first, last] = [Math.min(...shares), Math.max(...shares)];
    const pixels = Math.min(this.view.pixels, this.leastPixels / (last - first));
    const [earliest, latest] = [last - (this.room - MARGIN) / pixels, first - MARGIN / pixels];
    this.moveTo(clamp(this.view.start, earliest, latest), pixels);
    this.wantedRow = route.at(-1)[1];
  }

  // The same stretch of line stays in view.
  useAxis(axis) {
    const { axis: old, start, pixels } = this.view;
    const ends = [MARGIN, this.room - MARGIN].map((x) => axis.share(old.at(start + x / pixels)));
    this.view.axis = axis;
    this.moveTo(0, this.leastPixels / (ends[1] - ends[0]));
    this.centre((ends[0] + ends[1]) / 2);
    this.drawOverview();
  }

  choose(chosen) {
    this.chosen = chosen;
    this.redraw();
  }

  redraw() {
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    const drawing = new Drawing(this.view, this.width, this.rowHeight, this.chosen);
    drawing.into(this.picture).style.height = `${drawing.height}px`;
    this.keepRowInView(drawing);
    const { axis, start, pixels } = this.view;
    const [first, last] = [start, start + this.room / pixels].map((share) => clamp(share, 0, 1));
    byId("shown").value = rangesShown(axis.at(first), axis.at(last)).slice(0, 2).join(" · ");
    byId("detail").textContent =
      drawing.pitch < LEAST_PITCH ? say("A bar is a group: zoom in for more") : "";
    this.window.setAttribute("x", this.stripX(first) - 2);
    this.window.setAttribute("width", this.stripX(last) - this.stripX(first) + 4);
  }

  stripX(share) {
    return GUTTER + MARGIN + share * this.leastPixels;
  }

  drawOverview() {
    const x = (at) => this.stripX(this.view.axis.share(at)).toFixed(1);
    const y = (row) => OVERVIEW_HEIGHT / 2 + (row - lastRow / 2) * Math.min(7, 26 / (lastRow || 1));
    const outline = ({ path }) =>
      path.map(([at, row], i) => `${i ? "L" : "M"}${x(at)} ${y(row)}`).join("");
    const balises = placedGroups
      .map((group) => fullest(group.placed))
      .sort((a, b) => a.bits - b.bits);
    this.window = svg("rect", { class: "window", y: 4, height: OVERVIEW_HEIGHT - 8, rx: 4 });
    this.strip.replaceChildren(
      svg("text", { class: "lane-title", x: 12, y: OVERVIEW_HEIGHT / 2 + 4 }, say("Overview")),
      this.window,
      svg("path", { class: "thread", d: line.rails.map(outline).join("") }),
      svg(
        "g",
        {},
        balises.map((b) =>
          svg("rect", {
            class: `speck ${b.occupancy}`,
            x: x(b.at) - 1,
            y: y(b.row) - 2.5,
            width: 2,
            height: 5,
          }),
        ),
      ),
    );
  }

  pointerX(event) {
    return event.clientX - this.picture.getBoundingClientRect().left;
  }

  listenToOverview() {
    const follow = (event) =>
      this.centre((this.pointerX(event) - this.stripX(0)) / this.leastPixels);
    this.strip.addEventListener("pointerdown", (event) => {
      this.strip.setPointerCapture(event.pointerId);
      if (this.view.pixels <= this.leastPixels)
        this.moveTo(0, GOOD_PITCH / this.view.axis.baliseShare);
      follow(event);
    });
    this.strip.addEventListener("pointermove", (event) => {
      if (this.strip.hasPointerCapture(event.pointerId)) follow(event);
    });
  }

  listenToPointers(onPick) {
    const held = new Map(); // The x of each finger or button that is down.
    let press = null;
    const on = (name, listener) =>
      this.picture.addEventListener(name, listener, { passive: false });
    on("pointerdown", (event) => {
      if (event.button) return;
      this.picture.setPointerCapture(event.pointerId);
      held.set(event.pointerId, this.pointerX(event));
      press =
        held.size === 1 ? { x: this.pointerX(event), y: event.clientY, meaning: meaningOf(event.target) } : null;
    });
    on("pointermove", (event) => {
      if (!held.has(event.pointerId)) return showTooltip(event);
      const [before, x] = [held.get(event.pointerId), this.pointerX(event)];
      if (press && Math.hypot(x - press.x, event.clientY - press.y) < DRAG_THRESHOLD) return;
      press = null;
      hideTooltip();
      if (event.pointerType === "mouse") scrollBy(0, -event.movementY);
      const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
      if (other === undefined) this.pan(before - x);
      else
        this.zoom(
          Math.max(Math.abs(x - other), 20) / Math.max(Math.abs(before - other), 20),
          other,
        );
      held.set(event.pointerId, x);
    });
    on("pointerup", (event) => {
      held.delete(event.pointerId);
      hideTooltip();
      if (press?.meaning) onPick(press.meaning);
      press = null;
    });
    on("pointercancel", (event) => held.delete(event.pointerId));
    on("pointerleave", hideTooltip);
    on("wheel", (event) => {
      const unit = event.deltaMode ? 32 : 1; // Some browsers count in lines.
      const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
      // With the whole line in view, scrolling down goes on to the tables.
      if (!sideways && !event.ctrlKey && event.deltaY > 0 && this.view.pixels <= this.leastPixels)
        return;
      event.preventDefault();
      hideTooltip();
      this.wheelY = event.clientY;
      if (sideways) this.pan((event.deltaX || event.deltaY) * unit);
      else
        this.zoom(
          Math.exp(-clamp(event.deltaY * unit, -300, 300) * (event.ctrlKey ? 0.008 : 0.0025)),
          this.pointerX(event),
        );
    });
  }
}
