// The pieces of the sheet that reading and editing share.

const button = (action, text, attributes = {}) =>
  html("button", { class: "button", "data-do": action, ...attributes }, text);

const remark = (severity, ...content) => html("p", { class: `remark ${severity}` }, content);

// The library's advice names options of the command line. Here they are under “Read as…”.
const inPageWords = (text) =>
  text
    .replace(/; --explain tells.*/, "; if it has one, name its form under “Read as…”")
    .replace(/--radio(?: or radio=True)?/, "“Read as… radio messages”")
    .replace(/^warning: /, "")
    .replace(/--column\b/g, "“Read as… Column”")
    .replace(/--pattern\b/g, "“Read as… Pattern”")
    .replace("--packet", "“Read as… lone packets”")
    .replace(/--input(?: (listing|raw|base64))?/, (_, form) => `“Read as… ${form ?? "Form"}”`);

function sheetHeading(title, facts, actions) {
  return html(
    "header",
    {},
    html("div", {}, html("h1", {}, title), html("p", {}, facts.filter(Boolean).join(" · "))),
    html("p", { class: "actions" }, actions),
  );
}

function findingsPanel({ findings, unchecked, passed, at_no_group: elsewhere }) {
  if (!findings) return [];
  const finding = ({ severity, rule, message, found, expected, place, source }) =>
    remark(
      severity,
      html("b", {}, `${severity}: `),
      message,
      found && expected && html("small", {}, `found: ${found}; expected: ${expected}`),
      html("small", { title: source }, `${rule} · ${place}`),
    );
  const tally = `${counted(passed, "rule")} passed`;
  const reasons = unchecked.map(({ rule, reason }) => html("li", {}, `${rule}: ${reason}`));
  const notChecked = html(
    "summary",
    {},
    `${counted(new Set(unchecked.map(({ rule }) => rule)).size, "rule")} not checked`,
  );
  return html(
    "section",
    { id: "findings" },
    html("h3", {}, "Findings", html("small", {}, tally)),
    findings.length ? findings.map(finding) : html("p", { class: "empty" }, "None."),
    elsewhere > 0 &&
      remark("warning", `The line has ${counted(elsewhere, "finding")} at no group: see etcs check.`),
    unchecked.length > 0 && html("details", {}, notChecked, html("ul", {}, reasons)),
  );
}

// The findings in a word, for where they are scrolled out of view.
function verdict({ findings = [] }) {
  const badge = (severity) => {
    const { length } = findings.filter((each) => each.severity === severity);
    const attributes = { class: `badge ${severity}`, title: "Show the findings" };
    return length > 0 && button("findings", counted(length, severity), attributes);
  };
  return html("span", { class: "verdict" }, badge("error"), " ", badge("warning"));
}

function shapedPanel({ shaped }) {
  if (!shaped) return [];
  return html(
    "section",
    {},
    html("h3", {}, "Shaped bits", html("small", {}, "as the air gap carries them")),
    shaped.hex ? html("code", { id: "shaped" }, shaped.hex) : remark("error", shaped.error),
  );
}

function changesPanel({ original }, hex) {
  if (!original) return [];
  const digit = (text, at) => (text === hex[at] ? text : html("mark", {}, text));
  const lines = original.changes.map((line) => html("li", {}, line.replace(" -> ", " → ")));
  return html(
    "section",
    { id: "changes" },
    html("h3", {}, "Compared with the original"),
    lines.length
      ? [
          html("ul", {}, lines),
          html("code", { title: "The original" }, [...original.hex].map(digit)),
        ]
      : html("p", { class: "empty" }, "No change."),
  );
}

function versionQuestion(versions) {
  const choice = (version) => button("read-in", version, { "data-version": version });
  return html(
    "section",
    { id: "version-question", class: "card" },
    html("p", {}, "Its bits do not tell the system version, and the versions read it differently."),
    html("p", { class: "actions" }, "Read it as version", versions.map(choice)),
  );
}

// A telegram as it was read.
function readSheet(view, shown) {
  const heading = sheetHeading(
    shown.title,
    [shown.place, shown.detail, shown.version && `system version ${shown.version}`],
    [
      shown.whole && button("export", "Copy or save…"),
      shown.draft && button("edit", shown.edit, { class: "button first", title: "E" }),
    ],
  );
  const warnings = shown.warnings.map((text) => remark("warning", inPageWords(text)));
  if (shown.versions) return [heading, ...warnings, versionQuestion(shown.versions)];
  if (shown.text) return [heading, ...warnings, html("pre", { class: "card" }, shown.text)];
  if (!shown.catalogue) return [heading, ...warnings, remark("error", inPageWords(shown.error))];
  const read = telegramIn(shown.catalogue, 0, shown.capacity);
  read.error &&= inPageWords(read.error);
  const telegram = view.element(read, shown.kind);
  filled(telegram.querySelector(".wire"), {}, [findingsPanel(shown), shapedPanel(shown)]);
  telegram.querySelector("#bits")?.before(verdict(shown));
  return [heading, ...warnings, telegram];
}
