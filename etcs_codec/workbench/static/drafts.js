// Drafts, each with its steps to undo and redo. The browser keeps them, one to a key.

const DRAFT_KEY = "etcs-draft ";
const MOST_STEPS = 200;
const MOST_KEPT_STEPS = 30;

class Draft {
  // This tab's drafts, with all their steps. One that another tab changes is dropped from here.
  static held = new Map();

  static all() {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(DRAFT_KEY));
    return keys.sort().map((key, at) => {
      if (!Draft.held.has(key))
        Draft.held.set(key, new Draft(key, { number: at + 1, ...JSON.parse(localStorage[key]) }));
      return Draft.held.get(key);
    });
  }

  // An untouched draft of the same telegram is taken up again.
  static begin(data) {
    const drafts = Draft.all();
    const isSame = (draft) => !draft.hasSteps && JSON.stringify(draft.data) === JSON.stringify(data);
    const same = drafts.find(isSame);
    if (same) return same;
    const number = Math.max(0, ...drafts.map((each) => each.number)) + 1;
    const facts = { data: structuredClone(data), title: "Draft", number, past: [], future: [] };
    const draft = new Draft(DRAFT_KEY + Date.now(), facts);
    Draft.held.set(draft.key, draft);
    draft.save();
    return draft;
  }

  constructor(key, { data, title, number, past, future }) {
    Object.assign(this, { key, data, title, number, past, future, lastRun: null, isOwn: false });
  }

  get hasSteps() {
    return this.past.length > 0 || this.future.length > 0;
  }

  // Takes the library's answer. Only the tab that made the change stores it: another tab's answer
  // comes late, and would overwrite what has been typed since.
  settle(data, title) {
    Object.assign(this, { data, title });
    if (this.isOwn) this.save();
  }

  // Changes in one `run`, such as the keys typed into a box, are undone together.
  change(apply, run = null) {
    if (run === null || run !== this.lastRun) this.past.push(this.step());
    this.past = this.past.slice(-MOST_STEPS);
    this.future = [];
    this.lastRun = run;
    apply(this.data);
    this.save();
  }

  undo() {
    this.travel(this.past, this.future);
  }

  redo() {
    this.travel(this.future, this.past);
  }

  travel(from, to) {
    if (!from.length) return;
    to.push(this.step());
    Object.assign(this.data, { wanted: null }, from.pop());
    this.lastRun = null;
    this.save();
  }

  step() {
    const { version, wanted = null, parts } = this.data;
    return structuredClone({ version, wanted, parts });
  }

  // Where the browser's store is full, the steps go before the draft does.
  save() {
    const { data, title, number, future } = this;
    const past = this.past.slice(-MOST_KEPT_STEPS);
    this.isOwn = true;
    for (const steps of [
      { past, future },
      { past: [], future: [] },
    ]) {
      try {
        return localStorage.setItem(this.key, JSON.stringify({ data, title, number, ...steps }));
      } catch {
        continue;
      }
    }
    complain("The browser has no room to keep this draft. Save it, or discard other drafts.");
  }

  discard() {
    localStorage.removeItem(this.key);
    Draft.held.delete(this.key);
  }
}
