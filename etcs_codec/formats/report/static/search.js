// The search box: signals, groups, balises, points, structures, objects and km.

const MOST_MATCHES = 40;

// Without case or accents, and with one kind of apostrophe, as in E'1.
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").replace(/[’´`]/g, "'").toLowerCase().trim();
}

function matchesFor(typed) {
  // A group may be named with its country, as in 352/105.
  const [, country, group] = /^(\d+) ?\/ ?(\d+(?:_\d*)?)$/.exec(folded(typed)) ?? [];
  const query = line.countries.includes(Number(country)) ? group : folded(typed);
  if (!query) return [];
  const match = (name, label, km, detail, go) => ({ key: folded(name), label, km, detail, go });
  const isNamed = ({ kind }) => kind in line.objects || ["tunnel", "viaduct", "neutral", "toe"].includes(kind);
  const found = [
    ...line.signals.map((signal) =>
      match(signal.name, signal.name, signal.km, signal.detail, () => openSignal(signal)),
    ),
    ...line.groups.map((group) =>
      match(group.name, say("Group {name}", group), group.balises[0].km, roleText(group), () =>
        openBalise(fullest(group.balises)),
      ),
    ),
    ...(query.includes("_") ? line.groups : [])
      .flatMap((group) => group.balises)
      .map((balise) =>
        match(balise.name, say("Balise {name}", balise), balise.km, roleText(balise.group), () =>
          openBalise(balise),
        ),
      ),
    ...[...bands, ...line.marks]
      .filter(isNamed)
      .map(({ name, km, detail, at, row, start }) =>
        match(name, name, km, detail, () => viewer.reveal(at ?? start, row)),
      ),
  ].filter(({ key, label }) => key.includes(query) || folded(label).startsWith(query));
  const rank = ({ key, label }) =>
    key === query || folded(label) === query ? 0 : key.startsWith(query) ? 1 : 2;
  const km = /^(?:km|pk)?\s*(-?\d+)(?:[.,+](\d+))?$/.exec(query);
  const metres = km && Math.round(Number(`${km[1]}.${km[2] ?? 0}`) * 1e6) / 1000;
  for (const { name, scales } of km ? line.rulers : []) {
    const there = scales.filter(([, , first, last]) => (metres - first) * (metres - last) <= 0);
    for (const at of new Set(there.map((scale) => Math.round(placeOn(scale, metres)))))
      found.push(match(query, say("Go to"), kmText(metres), name, () => viewer.reveal(at)));
  }
  return found.sort((a, b) => rank(a) - rank(b));
}

function listenToSearch() {
  const [input, list] = [byId("search"), byId("matches")];
  let matches = [];
  let active = 0;
  const hide = () => {
    list.hidden = true;
    input.setAttribute("aria-expanded", false);
  };
  const go = (match) => {
    viewer.picture.focus({ preventScroll: true });
    match.go();
    uncoverDiagram();
  };
  const option = (match, index) => {
    const pointerdown = (event) => {
      event.preventDefault();
      go(match);
    };
    const place = match.km && `km ${match.km}`;
    const attributes = { role: "option", "aria-selected": index === active, pointerdown };
    return html(
      "li",
      attributes,
      html("b", {}, match.label),
      html("span", {}, place),
      html("small", {}, match.detail),
    );
  };
  const show = () => {
    const more = matches.length - MOST_MATCHES;
    const remark = matches.length
      ? more > 0 && say("{n} more: type on to narrow them down.", { n: more })
      : say("Nothing has that name.");
    list.replaceChildren(
      ...matches.slice(0, MOST_MATCHES).map(option),
      ...(remark ? [html("li", { class: "empty" }, remark)] : []),
    );
    list.hidden = !input.value.trim();
    input.setAttribute("aria-expanded", !list.hidden);
    list.children[active].scrollIntoView({ block: "nearest" });
  };
  input.oninput = input.onfocus = () => {
    matches = matchesFor(input.value);
    active = 0;
    show();
  };
  input.onblur = hide;
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Enter" && matches.length) go(matches[active]);
    if (!step) return;
    event.preventDefault();
    active = clamp(active + step, 0, Math.min(matches.length, MOST_MATCHES) - 1);
    show();
  };
}
