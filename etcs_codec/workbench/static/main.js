// The page as a whole: what is on show, and what each button and key does.

// A header gives way to the packets, if there are any.
const isWorthUnfolding = (part, { parts }) =>
  part.family !== "framing" ||
  (part === parts[0] && parts.every(({ family }) => family === "framing"));

class Workbench {
  constructor(start) {
    const { words, versions, formats, rule_sets: ruleSets } = start;
    Object.assign(this, { onShow: session.get("on show", {}), reading: null });
    this.view = new TelegramView(words, isWorthUnfolding);
    this.axis = new GroupAxis();
    this.picker = new Picker(versions);
    this.exporter = new Exporter();
    this.editor = new Editor(this.view, versions, this.picker, (shown) => this.onEdited(shown));
    this.list = new LogList(start, (key, index) => this.show(key ? { key, index } : {}));
    this.latest = new Latest(
      () => this.onShow.key && this.fetchSheet(),
      (shown) => this.onShow.key && this.onRead(shown),
    );
    byId("format").append(...formats.map(([name, bits]) => option(name, `${name}, ${bits} bits`)));
    byId("rules").append(...ruleSets.map((name) => option(name, `common and ${name}`)));
    for (const id of ["format", "rules"]) {
      byId(id).value = session.get(id, byId(id).value);
      byId(id).addEventListener("change", ({ target }) => {
        session.set(id, target.value);
        this.editor.draft ? this.editor.refresh() : this.latest.ask();
      });
    }
    byId("pasted").value = session.get("pasted", "");
    this.listen();
  }

  async restore() {
    const { onShow } = this;
    const isKept = await this.list.restore();
    if (onShow.draft || isKept || !this.list.key)
      await this.show(onShow.draft || isKept ? onShow : {});
  }

  // Shows a telegram of an input ({key, index}), a draft ({draft}), or with neither the welcome.
  async show(wanted, bit = null) {
    const draft = Draft.all().find(({ key }) => key === wanted.draft);
    this.onShow = wanted;
    session.set("on show", wanted);
    this.editor.close();
    byId("welcome").hidden = Boolean(draft || wanted.key);
    byId("sheet").hidden = !byId("welcome").hidden;
    byId("log").classList.toggle("aside", !wanted.key);
    this.listDrafts();
    if (wanted.key) return this.latest.ask();
    this.axis.show(null);
    if (!draft) return byId("read-as").contains(document.activeElement) || byId("pasted").focus();
    byId("drafts").querySelector("[aria-current=true]").scrollIntoView({ block: "nearest" });
    byId("sheet").replaceChildren(this.editor.element);
    return this.editor.open(draft, bit);
  }

  // A refusal takes the sheet's place, so that another row's telegram never stays on show.
  fetchSheet() {
    const { key, index } = this.onShow;
    const refused = ({ message }) => ({ title: "Not shown", error: message, warnings: [] });
    const query = { ...this.list.inputs.readAs(key), ...settings() };
    return ask(`logs/${key}/${index}`, query).catch(refused);
  }

  onRead(shown) {
    this.reading = shown;
    byId("sheet").replaceChildren(...readSheet(this.view, shown));
    this.axis.show(shown.group);
    if (byId("sheet").querySelector(".remark")?.textContent.includes("“Read as…"))
      byId("read-as").open = true;
    if (byId("sheet").querySelector(".fault")) document.querySelector(".tree").scrollTop = 1e6;
  }

  onEdited(shown) {
    if (shown.faults.length) this.axis.fade();
    else this.axis.show(shown.group);
    this.listDrafts();
  }

  listDrafts() {
    const drafts = Draft.all();
    const item = ({ key, title, number }) =>
      html(
        "li",
        { "data-key": key },
        button("draft", [html("small", {}, `Draft ${number}`), title], {
          class: null,
          "aria-current": key === this.onShow.draft,
        }),
        button("discard", "×", {
          class: "icon",
          title: "Discard",
          "aria-label": `Discard draft ${number}, ${title}`,
        }),
      );
    morphChildren(byId("drafts").querySelector("ul"), drafts.map(item));
    byId("drafts").hidden = !drafts.length;
    byId("side").hidden = !drafts.length && !this.list.key;
  }

  async read(files, facts) {
    await this.list.inputs.add(files, facts);
    byId("rows").focus();
  }

  readText(text) {
    const time = new Date().toTimeString().slice(0, 8);
    if (text.trim()) return this.read([new File([text], `Pasted at ${time}`)], { pasted: true });
  }

  async edit(data, bit = null) {
    await this.show({ draft: Draft.begin(data).key }, bit);
    if (!byId("sheet").contains(document.activeElement))
      document.querySelector(".packet summary").focus();
  }

  discard(key) {
    const draft = Draft.all().find((each) => each.key === key);
    if (draft.hasSteps && !confirm(`Discard draft ${draft.number}, ${draft.title}?`)) return;
    draft.discard();
    if (key !== this.onShow.draft) return this.listDrafts();
    return this.show(this.list.chosen ? { key: this.list.key, index: this.list.chosen.index } : {});
  }

  async act(action, control) {
    const { editor } = this;
    const path = control?.dataset.path && JSON.parse(control.dataset.path);
    const key = control?.closest("[data-key]")?.dataset.key;
    const actions = {
      paste: () => this.show({}),
      open: () => byId("file").click(),
      read: () => this.readText(byId("pasted").value),
      example: async () => this.read([new File([await ask("example")], "An invented example")]),
      new: () =>
        this.picker.pickOpening(async (version, name) =>
          this.edit(await ask(`new/${version}/${name}`)),
        ),
      edit: () => this.edit(this.reading.draft),
      export: () => this.exporter.open(editor.draft?.data ?? this.reading.draft),
      "read-in": () => this.list.inputs.state({ kind: "radio", version: control.dataset.version }),
      findings: () => byId("findings").scrollIntoView({ block: "nearest" }),
      dismiss: () => control.closest("dialog").close(),
      draft: () => this.show({ draft: key }),
      discard: () => this.discard(key),
      undo: () => editor.travel("undo"),
      redo: () => editor.travel("redo"),
      "add-packet": () => editor.addPacket(),
      fault: () => editor.goToFault(),
      add: () => editor.addEntry(path),
    };
    complain("");
    return actions[action] ? actions[action]() : editor.rearrange(action, path);
  }

  async onClick(event) {
    const control = event.target.closest("[data-do]");
    if (!control) return;
    event.preventDefault();
    // The first click of two has put another item's button under the pointer.
    if (event.detail > 1 && ["remove", "discard"].includes(control.dataset.do)) return;
    // Its path leads into the draft as it is drawn, so the drawing must be up to date.
    if (control.dataset.path) await this.editor.latest.asking;
    if (control.isConnected && control.getAttribute("aria-disabled") !== "true")
      await this.act(control.dataset.do, control);
  }

  onKey(event) {
    if (document.querySelector("dialog[open]") || event.altKey) return;
    const isTyping = event.target.matches("input, textarea, select");
    const key = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.key.toLowerCase()}`;
    const isEditing = this.editor.draft && !byId("log").contains(event.target);
    const action = {
      "Ctrl+enter": event.target.id === "pasted" && "read",
      "Ctrl+z": isEditing && (event.shiftKey ? "redo" : "undo"),
      "Ctrl+y": isEditing && "redo",
      "Ctrl+s": (this.editor.draft || (this.onShow.key && this.reading?.whole)) && "export",
      e: !isTyping && this.onShow.key && this.reading?.draft && "edit",
    }[key];
    if (action) this.act(action);
    else if (key === "/" && !isTyping) byId("search").focus();
    else return;
    event.preventDefault();
  }

  // Pasting into a box is typing, except into the empty one of the welcome.
  onPaste(event) {
    const isWelcome = event.target.id === "pasted" && !event.target.value;
    if (!isWelcome && event.target.closest?.("input, textarea, dialog")) return;
    event.preventDefault();
    complain("");
    const [file] = event.clipboardData.files;
    const text = event.clipboardData.getData("text/plain");
    // Excel puts a picture of the cells beside their text.
    return text || !file ? this.readText(text) : this.read([file]);
  }

  async onDrop(event) {
    const { files } = event.dataTransfer;
    if (!files.length && event.target.closest("input, textarea")) return;
    event.preventDefault();
    complain("");
    if (!files.length) return this.readText(event.dataTransfer.getData("text/plain"));
    return this.read([...files], { folders: foldersIn(event.dataTransfer) });
  }

  // Another tab has changed or discarded a draft. With no key, it has cleared them all.
  onStorage({ key }) {
    if (key) Draft.held.delete(key);
    else Draft.held.clear();
    if (!this.editor.draft || Draft.held.has(this.onShow.draft)) return this.listDrafts();
    const draft = Draft.all().find((each) => each.key === this.onShow.draft);
    return draft ? this.editor.follow(draft) : this.show({});
  }

  listen() {
    document.addEventListener("click", (event) => this.onClick(event));
    document.addEventListener("keydown", (event) => this.onKey(event));
    document.addEventListener("paste", (event) => this.onPaste(event));
    document.addEventListener("dragover", (event) => event.preventDefault());
    document.addEventListener("drop", (event) => this.onDrop(event));
    addEventListener("pagehide", () => session.set("pasted", byId("pasted").value));
    addEventListener("storage", (event) => this.onStorage(event));
    byId("file").addEventListener("change", async ({ target }) => {
      const [file] = target.files;
      target.value = "";
      if (file) await this.read([file]);
    });
    byId("sheet").addEventListener("dblclick", ({ target }) => {
      const field = target.closest("tr[data-from]");
      if (field && this.reading.draft) this.edit(this.reading.draft, field.dataset.from);
    });
  }
}

addEventListener("unhandledrejection", (event) => complain(event.reason.message));
ask("start").then((start) => new Workbench(start).restore());
