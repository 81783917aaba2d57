// The editor's forms, drawn from the rows that workbench/forms.py gives.
// A control names what it changes by data-path, which leads into the draft's parts.

const pathTo = (...steps) => ({ "data-path": JSON.stringify(steps) });

function icon(action, path, symbol, label, enabled = true) {
  const names = { "aria-label": label, title: label, "aria-disabled": !enabled };
  return html("button", { class: "icon", "data-do": action, ...pathTo(...path), ...names }, symbol);
}

const sheets = () =>
  svg("svg", { viewBox: "0 0 12 12" }, svg("path", { d: "M.5 3.5h8v8h-8zM3.5 3.5v-3h8v8h-3" }));

// What can be done to one item of a list: a packet, or an entry.
function itemTools(path, name, { isFirst, isLast, mayCopy = true, mayRemove = true }) {
  return html(
    "span",
    { class: "tools" },
    icon("up", path, "↑", `Move ${name} up`, !isFirst),
    icon("down", path, "↓", `Move ${name} down`, !isLast),
    icon("copy", path, sheets(), `Duplicate ${name}`, mayCopy),
    icon("remove", path, "×", `Remove ${name}`, mayRemove),
  );
}

class FormView {
  // `read` are the parts as they were encoded, for their gists; there are none while a value is wrong.
  constructor(view, { parts, controls, draft }, read, folded) {
    Object.assign(this, { view, parts, controls, draft, read, folded });
  }

  // Only the parts that differ from those of the form `before` are drawn.
  elements(before) {
    const { parts, draft, read, folded } = this;
    const facts = (part, at) => [part ?? draft.parts[at], read?.[at], folded.has(at)];
    this.drawn = parts.map((part, at) =>
      JSON.stringify([facts(part, at), draft.version, parts.length]),
    );
    return parts.map((part, at) =>
      this.drawn[at] === before?.drawn[at] ? unchanged() : this.part(part, at),
    );
  }

  part(part, at) {
    const { layout } = this.draft.parts[at];
    const lacking = { number: "?", title: layout, family: "framing", offset: 0, bits: 0, rows: [] };
    const shown = { ...(part ?? lacking), rows: [], ...this.read?.[at] };
    const place = { isFirst: at === 1, isLast: at === this.parts.length - 1 };
    const wrong = (!part || part.wrong) && html("span", { class: "badge error" }, "wrong value");
    const missing = remark("error", `System version ${this.draft.version} has no such packet.`);
    return html(
      "details",
      { class: "packet", "data-part": at, open: this.folded.has(at) ? null : "" },
      html(
        "summary",
        bitRange(shown.offset, shown.bits),
        this.view.summary({ ...shown, title: part?.title ?? layout }),
        part && wrong,
        at > 0 && itemTools([at], `packet ${shown.number}`, place),
      ),
      html(
        "div",
        { class: "form" },
        part ? [this.rows(part.rows, at), part.errors.map((text) => remark("error", text))] : missing,
      ),
    );
  }

  rows(rows, part) {
    return rows.map((row) => (row.entries ? this.list(row, part) : this.field(row, part)));
  }

  list({ name, path, entry, least, most, entries, counter }, part) {
    const place = [part, "values", ...path];
    const hasRoom = entries.length < most;
    const block = (rows, at) => {
      const may = { mayCopy: hasRoom, mayRemove: entries.length > least };
      const ends = { isFirst: at === 0, isLast: at === entries.length - 1 };
      const tools = itemTools([...place, at], `${name}[${at}]`, { ...may, ...ends });
      const heading = html("p", { class: "entry" }, `${name}[${at}]`, tools);
      return html("div", { class: "block" }, heading, this.rows(rows, part));
    };
    const blocks = entries.map(block);
    if (counter) blocks.splice(least, 0, this.field(counter, part));
    const add = { class: "link add", "aria-disabled": !hasRoom, ...pathTo(...place) };
    const words = hasRoom ? `+ ${entry}` : `${most} ${name} is the most`;
    return html("div", { class: "list" }, blocks, button("add", words, add));
  }

  field(row, part) {
    const control = this.controls[row.control];
    const id = ["field", part, ...(row.path ?? [])].join("-").replaceAll(" ", "");
    const own = row.path && {
      ...pathTo(part, "values", ...row.path),
      "aria-invalid": Boolean(row.error),
      "aria-describedby": row.error ? `${id}-error` : null,
    };
    const marks = [row.error && "wrong", !row.path && "computed", row.was !== null && "changed"];
    const notes = [
      row.note && html("span", { class: "badge info" }, row.note),
      row.spare && html("span", { class: "badge error" }, "spare value"),
      row.was !== null && html("span", { class: "was" }, `was ${row.was || "empty"}`),
    ];
    const about = `${control.title}${control.clause && ` (${control.clause})`}, ${counted(row.width, "bit")}`;
    return html(
      "div",
      {
        class: ["field", ...marks].filter(Boolean).join(" "),
        "data-name": row.name,
        ...bitRange(row.at, row.width),
      },
      html(
        "span",
        { class: "label", title: about },
        html("span", { class: "name" }, row.name),
        html("small", {}, control.title),
        notes,
      ),
      html("span", { class: "value" }, own && this.valueControls(row, control, own)),
      html("span", { class: "raw" }, own ? row.has_raw && box(row, "raw", own) : row.raw),
      html("p", { class: "cause", id: row.error ? `${id}-error` : null }, row.error),
    );
  }

  valueControls(row, { kind, choices, flags, unit }, own) {
    if (kind === "flags") return flagBoxes(row, flags, own);
    const chosen = choices.find(([raw]) => raw === row.raw && !row.error);
    const named = choices.map(([raw, name, typed]) =>
      html(
        "option",
        { value: JSON.stringify(typed), selected: raw === chosen?.[0] ? "" : null },
        name,
      ),
    );
    const other = !chosen && html("option", { value: "" }, kind === "box" ? "" : row.value);
    const list = (style) =>
      html("select", { class: style, "aria-label": `${row.name}, by name`, ...own }, other, named);
    if (kind === "list") return list(null);
    return [box(row, "value", { placeholder: unit, ...own }), named.length > 0 && list("names")];
  }
}

function box(row, kind, attributes) {
  const label = kind === "raw" ? `${row.name}, raw` : row.name;
  const plain = { autocomplete: "off", spellcheck: "false", "aria-label": label };
  return html("input", { "data-box": kind, value: row[kind], ...plain, ...attributes });
}

function flagBoxes(row, flags, own) {
  const raw = row.error ? 0n : BigInt(row.raw);
  const flag = ([bit, name]) => {
    const state = { checked: raw & BigInt(bit) ? "" : null, value: raw ^ BigInt(bit) };
    return html("label", {}, html("input", { type: "checkbox", ...state, ...own }), name);
  };
  return html("span", { class: "flags", role: "group", "aria-label": row.name }, flags.map(flag));
}
