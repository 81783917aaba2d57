// The list of an input's telegrams. Only the rows in view are fetched and drawn.

const ROW_HEIGHT = 44;
const DETAILED_ROW_HEIGHT = 60;
const SPARE_ROWS = 10;
const WHILE_READING_MS = 400;
// Each run of the workbench has its own path, and its own inputs.
const LIST_KEY = `list ${location.pathname}`;
const FILTERS = ["search", "group", "packet", "damaged"];

class LogList {
  // `onChoose` is told the input's key and the telegram's index.
  constructor(start, onChoose) {
    Object.assign(this, { onChoose, key: null, chosen: null, page: null, toChoose: null });
    this.rowHeight = ROW_HEIGHT;
    this.box = byId("rows");
    this.inputs = new Inputs(start, (key) => this.open(key));
    this.latest = new Latest(
      () => this.fetchRows(),
      (page) => this.draw(page),
    );
    this.finding = new Latest(
      () => this.chosen && this.ask(`/${this.chosen.index}/place`, this.filter()).catch(() => null),
      (place) => this.goTo(place ?? 0),
    );
    for (const id of FILTERS) byId(id).addEventListener("input", () => this.finding.ask());
    this.box.addEventListener(
      "scroll",
      () => this.box.scrollTop === this.fetchedAt || this.latest.ask(),
    );
    this.box.addEventListener("keydown", (event) => this.onKey(event));
    this.box.addEventListener("click", ({ target }) => {
      const row = target.closest("[role=option]");
      if (row) this.choose(Number(row.dataset.place));
    });
    addEventListener("resize", () => this.key && this.latest.ask());
  }

  // As it was before a reload; or else the latest input, if there is one. Tells whether it was.
  async restore() {
    const { inputs } = this;
    await inputs.refresh();
    const kept = session.get(LIST_KEY, {});
    const input = inputs.find(kept.key);
    if (input && !input.outdated) {
      this.reset(kept.key, kept.filter);
      this.chosen = kept.chosen;
      await this.latest.ask();
      this.box.scrollTop = kept.scrolled;
      return true;
    }
    const next = inputs.open.at(input ? 0 : -1);
    if (input) {
      inputs.keep(next.key, inputs.readAs(input.key));
      complain(`${next.name} has changed on disk, and was read again.`);
    } else if (kept.key) complain(`${kept.name} is closed. Paste or open it again.`);
    if (next) await this.open(next.key);
    return false;
  }

  ask(path, query) {
    return ask(`logs/${this.key}${path}`, { ...this.inputs.readAs(this.key), ...query });
  }

  open(key) {
    this.reset(key, {});
    return this.goTo(0);
  }

  reset(key, { search = "", group = "", packet = "", damaged = "" }) {
    Object.assign(this, { key, chosen: null });
    this.inputs.select(key);
    byId("search").value = search;
    byId("group").value = group;
    byId("packet").replaceChildren(option(packet));
    byId("damaged").checked = Boolean(damaged);
    byId("side").hidden = byId("log").hidden = false;
  }

  filter() {
    const [search, group, packet] = FILTERS.map((id) => byId(id).value);
    return { search, group, packet, damaged: byId("damaged").checked ? "yes" : "" };
  }

  // A refusal, such as that of a wrong pattern, takes the place of the rows.
  async fetchRows() {
    this.fetchedAt = this.box.scrollTop;
    const start = Math.max(0, Math.floor(this.box.scrollTop / this.rowHeight) - SPARE_ROWS);
    const count = Math.ceil(innerHeight / this.rowHeight) + 2 * SPARE_ROWS;
    const none = { count: 0, passed: 0, damaged: 0, rows: [], packets: [], warnings: [] };
    const refused = ({ message }) => ({ ...none, fault: message });
    return { start, ...(await this.ask("", { ...this.filter(), start, count }).catch(refused)) };
  }

  // Scrolls to a place among the rows that pass the filter, and chooses it once it is fetched.
  goTo(place) {
    const top = place * this.rowHeight;
    const lowest = top + this.rowHeight - this.box.clientHeight;
    // The list may be about to grow, as when a filter is cleared.
    this.box.firstChild.style.minHeight = `${top + this.rowHeight}px`;
    this.box.scrollTop = Math.min(top, Math.max(this.box.scrollTop, lowest));
    this.toChoose = place;
    return this.latest.ask();
  }

  choose(place) {
    const { index } = this.page.rows[place - this.page.start];
    this.chosen = { place, index };
    this.drawRows();
    this.onChoose(this.key, index);
  }

  draw(page) {
    this.page = page;
    const { count, passed, damaged, reading } = page;
    const share = passed < count ? `${thousands(passed)} of ` : "";
    byId("count").textContent = `${share}${thousands(count)}${reading ? " so far…" : " read"}`;
    byId("damaged").nextElementSibling.textContent = `${thousands(damaged)} damaged`;
    byId("damaged").parentElement.classList.toggle("some", damaged > 0);
    byId("log-fault").textContent = inPageWords(page.fault);
    byId("log-fault").hidden = !page.fault;
    const notes = [this.inputs.find(this.key)?.notice, ...page.warnings].filter(Boolean);
    morphChildren(
      byId("log-warnings"),
      notes.map((text) => remark("warning", inPageWords(text))),
    );
    if (inPageWords(page.fault).includes("“Read as…")) byId("read-as").open = true;
    this.rowHeight = page.has_details ? DETAILED_ROW_HEIGHT : ROW_HEIGHT;
    const { packet } = this.filter();
    const packets = page.packets.map(([number, title]) => option(number, `${number} ${title}`));
    morphChildren(byId("packet"), [option("", "Any packet"), ...packets]);
    byId("packet").value = packet;
    this.drawRows();
    if (this.toChoose !== null && page.rows[this.toChoose - page.start]) {
      this.choose(this.toChoose);
      this.toChoose = null;
    } else if (!reading && !count && this.toChoose !== null) this.onChoose(null);
    if (!reading) this.toChoose = null;
    clearTimeout(this.timer);
    if (reading) this.timer = setTimeout(() => this.latest.ask(), WHILE_READING_MS);
  }

  drawRows() {
    const { rows, start, passed, count } = this.page;
    const row = ({ index, place, title, detail, packets, error, warned }, at) => {
      const attributes = {
        id: `row-${index}`,
        role: "option",
        class: error ? "damaged" : null,
        style: `top:${(start + at) * this.rowHeight}px;height:${this.rowHeight}px`,
        "data-place": start + at,
        "aria-selected": index === this.chosen?.index,
      };
      const cause = inPageWords(error);
      const chips = packets.map(([number, family]) => html("i", { class: family }, String(number)));
      return html(
        "div",
        attributes,
        html("b", {}, title),
        html("small", {}, warned && "⚠ ", place),
        detail && html("p", { class: "detail", title: detail }, detail),
        html("p", { title: cause || null }, cause || (chips.length ? chips : "no packets")),
      );
    };
    const none = !passed && count > 0 && html("p", { class: "empty" }, "Nothing matches.");
    this.box.firstChild.style.height = `${passed * this.rowHeight}px`;
    morphChildren(this.box.firstChild, none ? [none] : rows.map(row));
    this.box.setAttribute("aria-activedescendant", `row-${this.chosen?.index}`);
    const { key, chosen } = this;
    const name = this.inputs.find(key)?.name;
    const scrolled = this.box.scrollTop;
    session.set(LIST_KEY, { key, name, chosen, filter: this.filter(), scrolled });
  }

  onKey(event) {
    const screen = Math.floor(this.box.clientHeight / this.rowHeight);
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: screen, PageUp: -screen };
    const step = { ...steps, Home: -Infinity, End: Infinity, Enter: 0 }[event.key];
    if (step === undefined || !this.page?.passed) return;
    event.preventDefault();
    const from = this.toChoose ?? this.chosen?.place ?? 0;
    this.goTo(Math.max(0, Math.min(this.page.passed - 1, from + step)));
  }
}
