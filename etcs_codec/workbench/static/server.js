// Asking the library, and keeping things in the browser. Every path is under the page's own.

const session = {
  get: (name, otherwise) => JSON.parse(sessionStorage.getItem(name)) ?? otherwise,
  set: (name, value) => sessionStorage.setItem(name, JSON.stringify(value)),
};

const settings = () => ({ format: byId("format").value, rules: byId("rules").value });

async function ask(path, query = {}, body) {
  const isData = body !== undefined && !(body instanceof Blob);
  const sent = isData
    ? { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } }
    : { body };
  const response = await fetch(`${path}?${new URLSearchParams(query)}`, {
    method: body === undefined ? "GET" : "POST",
    ...sent,
  }).catch(() => {
    throw new Error("The workbench does not answer. Run `etcs workbench` again; drafts are kept.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

// Asks one question at a time. One that is put meanwhile is asked next, and the answer that it
// outdates is dropped, so that fast typing never queues.
class Latest {
  constructor(question, onAnswer) {
    Object.assign(this, { question, onAnswer, asking: null, outdated: false });
  }

  ask() {
    this.outdated = true;
    return (this.asking ??= this.untilCurrent().finally(() => (this.asking = null)));
  }

  async untilCurrent() {
    while (this.outdated) {
      this.outdated = false;
      const answer = await this.question();
      if (!this.outdated) this.onAnswer(answer);
    }
  }
}

function complain(text) {
  byId("alarm").textContent = text;
  byId("alarm").hidden = !text;
}

const thousands = new Intl.NumberFormat("en").format;
const counted = (count, thing) => `${thousands(count)} ${thing}${count === 1 ? "" : "s"}`;
const option = (value, text = value) => html("option", { value }, String(text));
