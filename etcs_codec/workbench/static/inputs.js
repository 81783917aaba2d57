// The inputs that are open, and how this tab reads each of them.

/**
 * @typedef {Record<string, string>} ReadAs The values of the controls under “Read as…”.
 * @typedef {{key: string, name: string, outdated: boolean, notice: string, read_as: ReadAs}} Input
 */

/** @param {string} id */
const elementWithId = (id) => /** @type {HTMLElement} */ (byId(id));

class Inputs {
  /**
   * @param {{versions: string[], forms: string[], most_bytes: number, most_inputs: number}} start
   * @param {(key: string) => unknown} onChange Is told of an input that is to be listed anew.
   */
  constructor({ versions, forms, most_bytes, most_inputs }, onChange) {
    this.mostBytes = most_bytes;
    this.mostInputs = most_inputs;
    /** @type {Input[]} */
    this.open = [];
    /** @type {Record<string, ReadAs>} What this tab has stated, by the input's key. */
    this.stated = session.get("read as", {});
    this.choice = /** @type {HTMLSelectElement} */ (elementWithId("logs"));
    /** @type {NodeListOf<HTMLInputElement | HTMLSelectElement>} */
    const controls = elementWithId("read-as").querySelectorAll("[name]");
    this.controls = Object.fromEntries([...controls].map((each) => [each.name, each]));
    this.controls.version.append(...versions.map((each) => option(each)));
    this.controls.form.append(...forms.map((each) => option(each)));
    this.onChange = onChange;
    this.choice.addEventListener("change", () => onChange(this.choice.value));
    elementWithId("read-as").addEventListener("change", () => this.state({}));
  }

  async refresh() {
    this.open = await ask("logs");
    this.choice.replaceChildren(...this.open.map(({ key, name }) => option(key, name)));
  }

  /** @param {string} key */
  find(key) {
    return this.open.find((each) => each.key === key);
  }

  /** @param {string} key */
  readAs(key) {
    return { ...this.find(key)?.read_as, ...this.stated[key] };
  }

  /** @param {string} key */
  select(key) {
    this.choice.value = key;
    const readAs = this.readAs(key);
    for (const [name, control] of Object.entries(this.controls)) control.value = readAs[name] ?? "";
  }

  /** @param {ReadAs} others Values in place of those that the controls show. */
  state(others) {
    const shown = Object.entries(this.controls).map(([name, { value }]) => [name, value]);
    this.keep(this.choice.value, { ...Object.fromEntries(shown), ...others });
    complain("");
    return this.onChange(this.choice.value);
  }

  /**
   * @param {string} key
   * @param {ReadAs} readAs
   */
  keep(key, readAs) {
    this.stated[key] = readAs;
    session.set("read as", this.stated);
  }

  /**
   * Opens each that can be read, lists the last, and tells of what was refused or closed.
   * @param {File[]} files
   * @param {{folders?: string[], pasted?: boolean}} facts
   */
  async add(files, { folders = [], pasted = false } = {}) {
    const notes = folders.map((name) => `${name} is a folder. Drop a file from it.`);
    const closed = [];
    let last = "";
    for (const file of files.filter(({ name }) => !folders.includes(name))) {
      try {
        const query = { name: file.name, ...(pasted && { pasted: "yes" }) };
        const added = await ask("logs", query, await this.contents(file));
        closed.push(...added.closed);
        last = added.key;
      } catch (error) {
        notes.push(/** @type {Error} */ (error).message);
      }
    }
    if (closed.length)
      notes.push(`Only ${this.mostInputs} inputs stay open. Closed: ${closed.join(", ")}.`);
    complain(notes.join(" "));
    if (!last) return;
    await this.refresh();
    await this.onChange(last);
  }

  /**
   * Read here, since a request that cannot read its file fails as if nobody had answered.
   * @param {File} file
   */
  async contents(file) {
    if (file.size > this.mostBytes)
      throw new Error(`${file.name} is beyond the limit of ${counted(this.mostBytes, "byte")}.`);
    const bytes = await file.arrayBuffer().catch(() => {
      throw new Error(`${file.name} cannot be read: it is a folder, is locked, or has just changed.`);
    });
    return new Blob([bytes]);
  }
}

/** @param {DataTransfer} dropped */
const foldersIn = (dropped) =>
  [...dropped.items].flatMap((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? [entry.name] : [];
  });
