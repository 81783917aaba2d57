// Editing a draft: each change goes to the library, and its answer is drawn.

class Editor {
  // `onShown` is told each answer.
  constructor(view, versions, picker, onShown) {
    Object.assign(this, { view, versions, picker, onShown, draft: null, toFocus: null });
    this.element = html("div", { id: "editor" });
    this.latest = new Latest(
      () => this.draft && ask("edit", settings(), this.draft.data),
      (shown) => this.draft && this.draw(shown),
    );
    this.relight = followBits(this.element);
    this.element.addEventListener("input", ({ target }) => this.onInput(target));
    this.element.addEventListener("focusout", ({ target }) => this.onLeave(target));
    this.element.addEventListener("keydown", (event) => this.onKey(event));
    this.element.addEventListener("toggle", ({ target }) => this.onFold(target), true);
  }

  async open(draft, bit = null) {
    Object.assign(this, { draft, folded: new Set(), used: new Set(), shown: null, form: null });
    this.element.replaceChildren();
    this.toFocus = bit === null ? null : `.field[data-from="${bit}"] :is(input, select)`;
    await this.refresh();
  }

  // The draft as another tab has left it.
  follow(draft) {
    this.draft = draft;
    for (const control of this.element.querySelectorAll("[data-box]")) control.beingTyped = false;
    this.used.add(document.activeElement);
    return this.refresh();
  }

  close() {
    this.draft = null;
  }

  // Until the answer comes, the bits on show are not the draft's. If it is late, they are hidden.
  refresh() {
    this.element.setAttribute("aria-busy", true);
    return this.latest.ask();
  }

  onInput(control) {
    if (control.id === "draft-version")
      return this.change((data) => (data.wanted = control.value));
    if (!control.dataset.path || (control.tagName === "SELECT" && !control.value)) return;
    const { box, path } = control.dataset;
    control.beingTyped = Boolean(box);
    this.used.add(control);
    const typed =
      control.tagName === "SELECT" ? JSON.parse(control.value) : { [box ?? "raw"]: control.value };
    const set = (data) => {
      const [holder, key] = reach(data, JSON.parse(path));
      holder[key] = { ...typed, was: holder[key]?.was };
    };
    this.change(set, box && path + box);
  }

  // A box that is left shows its value as the library writes it: `120` becomes `120 km/h`.
  onLeave(control) {
    if (!control.beingTyped) return;
    control.beingTyped = false;
    if (this.draft) this.draft.lastRun = null;
    if (!this.latest.asking) showAsDrawn(control);
    else this.used.add(control);
  }

  onKey(event) {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 1 }[event.key];
    if (!step || !event.target.dataset.box) return;
    const fields = [...this.element.querySelectorAll("[open] .field:not(.computed)")];
    const next = fields[fields.indexOf(event.target.closest(".field")) + step];
    const control = next?.querySelector("input:not([type])");
    control?.focus();
    control?.select();
    event.preventDefault();
  }

  onFold({ dataset, open }) {
    if (!dataset.part) return;
    this.folded[open ? "delete" : "add"](Number(dataset.part));
    delete this.form.drawn[dataset.part];
  }

  change(apply, run) {
    this.draft.change(apply, run);
    this.element.querySelector("[data-do=undo]").setAttribute("aria-disabled", false);
    return this.refresh();
  }

  travel(direction) {
    document.activeElement.beingTyped = false;
    this.used.add(document.activeElement);
    this.draft[direction]();
    return this.refresh();
  }

  goToFault() {
    const wrong = ".field.wrong :is(input, select), .packet:has(.form > .error) > summary";
    const control = this.element.querySelector(wrong);
    control.closest("details").open = true;
    control.focus();
  }

  addPacket() {
    this.picker.pickPacket(this.shown.addable, (layout) => {
      this.toFocus = `[data-part="${this.draft.data.parts.length}"] .field :is(input, select)`;
      this.change(({ parts }) => parts.push({ layout, values: {} }));
    });
  }

  addEntry(path) {
    const [holder, key] = reach(this.draft.data, path);
    const entry = JSON.stringify([...path, holder[key].length]).slice(0, -1);
    this.toFocus = `.field [data-path^='${entry},']`;
    return this.change(() => holder[key].push({}));
  }

  // Moves, copies or removes a packet or an entry. The focus and the folds go with it.
  rearrange(action, path) {
    const [list, at] = reach(this.draft.data, path);
    const to = { up: at - 1, down: at + 1, copy: at + 1, remove: at }[action];
    const apply = (items, copy) => {
      if (action === "copy") items.splice(to, 0, copy(items[at]));
      else if (action === "remove") items.splice(at, 1);
      else [items[at], items[to]] = [items[to], items[at]];
    };
    if (path.length === 1) {
      const folds = list.map((_, index) => this.folded.has(index));
      apply(folds, Boolean);
      this.folded = new Set([...folds.keys()].filter((index) => folds[index]));
    }
    const within = path.slice(0, -1);
    const adder = within.length ? `.add[data-path='${JSON.stringify(within)}']` : "#add-packet";
    const same = `[data-do=${action}][data-path='${JSON.stringify([...within, to])}']`;
    this.toFocus = action === "remove" && at === list.length - 1 ? adder : same;
    const withoutOriginal = (item) =>
      JSON.parse(JSON.stringify(item, (key, value) => (key === "was" ? undefined : value)));
    return this.change(() => apply(list, withoutOriginal));
  }

  draw(shown) {
    const { draft } = this;
    this.shown = shown;
    draft.settle(shown.draft, shown.title ?? draft.title);
    const telegram = shown.catalogue && telegramIn(shown.catalogue, 0, shown.capacity);
    const opened = this.element.querySelector("#findings details")?.open;
    morphChildren(this.element, [this.heading(shown), this.body(shown, telegram)]);
    if (opened) this.element.querySelector("#findings details")?.setAttribute("open", "");
    this.used.forEach(showAsDrawn);
    this.used.clear();
    this.element.setAttribute("aria-busy", false);
    this.onShown(shown);
    const wanted = this.toFocus && this.element.querySelector(this.toFocus);
    this.toFocus = null;
    wanted?.focus();
    wanted?.select?.();
    this.relight(document.activeElement);
  }

  heading({ draft: { told, version, wanted, original }, faults, addable }) {
    const { title, number, past, future } = this.draft;
    const choice = (each) =>
      html("option", { selected: each === (wanted ?? version) ? "" : null }, each);
    const versions = html("select", { id: "draft-version" }, this.versions.map(choice));
    return sheetHeading(
      title,
      [`Draft ${number}`, original ? "from what was read" : "new", `system version ${version}`],
      [
        !told && html("label", {}, "Version ", versions),
        button("add-packet", "Add a packet…", { "aria-disabled": !addable.length }),
        button("undo", "Undo", { title: "Ctrl+Z", "aria-disabled": !past.length }),
        button("redo", "Redo", { title: "Ctrl+Y", "aria-disabled": !future.length }),
        button("export", "Copy or save…", {
          class: "button first",
          "aria-disabled": faults.length > 0,
        }),
      ],
    );
  }

  body(shown, telegram) {
    const { view } = this;
    const isOverfull = telegram?.bits > telegram?.capacity;
    const room = telegram ? view.room(telegram) : "no bits while a value is wrong";
    const before = this.form;
    this.form = new FormView(view, shown, telegram?.parts, this.folded);
    const forms = this.form.elements(before);
    const add = { id: "add-packet", "aria-disabled": !shown.addable.length };
    const wire = telegram
      ? [
          html("section", {}, view.wire(telegram)),
          changesPanel(shown, telegram.hex),
          findingsPanel(shown),
          shapedPanel(shown),
        ]
      : html(
          "div",
          { id: "faults" },
          html(
            "h3",
            {},
            "To put right",
            shown.parts.some((part) => part?.wrong) &&
              button("fault", "Go to the first", { class: "link" }),
          ),
          shown.faults.map((text) => remark("error", text)),
        );
    const columns = html(
      "p",
      { class: "field columns" },
      ["Variable", "Value", "Raw"].map((text) => html("span", {}, text)),
    );
    return html(
      "section",
      { id: "telegram" },
      html(
        "h3",
        {},
        shown.kind,
        verdict(shown),
        html(
          "span",
          { id: "bits", role: "status", class: isOverfull || !telegram ? "badge error" : null },
          room,
        ),
      ),
      html("div", {}, shown.draft.damage && remark("warning", shown.draft.damage.left_out)),
      telegram ? view.bitBar(telegram) : html("div", { class: "bit-bar" }),
      html(
        "div",
        { class: "beside" },
        html(
          "div",
          { class: "tree" },
          columns,
          html("div", {}, forms),
          button("add-packet", "+ Add a packet…", add),
        ),
        html("div", { class: "wire" }, wire),
      ),
    );
  }
}

// The list or object that holds the end of a path, and the key in it.
function reach({ parts }, path) {
  return [path.slice(0, -1).reduce((holder, step) => holder[step], parts), path.at(-1)];
}
