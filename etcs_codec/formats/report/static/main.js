// Ties the diagram, the panel, the search, the tables and printing together.

const viewer = new Viewer((meaning) => {
  if (meaning.balise) openBalise(meaning.balise);
  else if (line.signals.includes(meaning)) openSignal(meaning);
  uncoverDiagram();
});

const panel = new Panel((chosen) => {
  viewer.resize();
  viewer.choose(chosen);
  if (chosen.isAskedFor && chosen.route.length) viewer.showRoute(chosen.route);
  document.querySelector("#groups .chosen")?.classList.remove("chosen");
  document
    .querySelector(`#groups [data-group="${line.groups.indexOf(chosen.balise?.group)}"]`)
    ?.classList.add("chosen");
});

// In a narrow window the panel lies over the lower half.
function uncoverDiagram() {
  if (panel.balise && !panel.element.offsetLeft) viewer.picture.scrollIntoView();
}

function openBalise(balise) {
  panel.open(balise);
  if (balise.at !== null) viewer.reveal(balise.at, balise.row);
}

function openSignal(signal) {
  const own = line.groups.find((group) => line.signals[group.signal_index] === signal);
  const switched = own?.balises.filter(({ kind }) => kind === "switchable");
  if (own) panel.open(fullest(switched.length ? switched : own.balises));
  else panel.close();
  viewer.choose({ ...viewer.chosen, signal });
  viewer.reveal(signal.at, signal.row);
}

function stepBalise(step) {
  const middle = viewer.view.axis.at(viewer.view.start + viewer.room / 2 / viewer.view.pixels);
  const current = placedBalises.indexOf(panel.balise);
  const index = current >= 0 ? current + step : placedBalises.findIndex(({ at }) => at >= middle);
  const balise = placedBalises[clamp(index, 0, placedBalises.length - 1)];
  if (balise) openBalise(balise);
}

function listenToButtons() {
  byId("zoom-in").onclick = () => viewer.zoom(ZOOM_STEP);
  byId("zoom-out").onclick = () => viewer.zoom(1 / ZOOM_STEP);
  byId("zoom-all").onclick = () => viewer.showAll();
  byId("print").onclick = () => print();
  const choices = { schematic: axes.schematic, "to-scale": axes.scale };
  for (const [id, axis] of Object.entries(choices)) {
    byId(id).onclick = () => {
      viewer.useAxis(axis);
      for (const other in choices) byId(other).setAttribute("aria-pressed", other === id);
    };
  }
}

function listenToKeys() {
  const anywhere = {
    "+": () => viewer.zoom(ZOOM_STEP),
    "=": () => viewer.zoom(ZOOM_STEP),
    "-": () => viewer.zoom(1 / ZOOM_STEP),
    0: () => viewer.showAll(),
    arrowleft: () => viewer.pan(-viewer.room / 5),
    arrowright: () => viewer.pan(viewer.room / 5),
    n: () => stepBalise(1),
    p: () => stepBalise(-1),
    "/": () => byId("search").focus(),
    escape: () => panel.close(),
  };
  const inDiagram = { home: () => viewer.centre(0), end: () => viewer.centre(1) };
  document.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const action = anywhere[key] ?? (event.target === viewer.picture && inDiagram[key]);
    if (
      !action ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey ||
      event.target === byId("search")
    )
      return;
    event.preventDefault();
    action();
  });
}

function listenToTables() {
  document.querySelector("main").addEventListener("click", ({ target }) => {
    const { group, pig, at } = target.closest("[data-group], [data-at]")?.dataset ?? {};
    if (group === undefined && at === undefined) return;
    if (at !== undefined) viewer.reveal(Number(at));
    else {
      const { balises } = line.groups[group];
      const symbols = [...target.parentElement.querySelectorAll(":scope > .symbol")];
      openBalise(balises[pig ?? symbols.indexOf(target)] ?? fullest(balises));
    }
    if (!target.closest("#groups")) byId("drawing").scrollIntoView({ block: "nearest" });
  });
  const table = document.querySelector("#groups table");
  const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
  for (const button of table.tHead.querySelectorAll("button")) {
    button.onclick = () => {
      const heading = button.parentElement;
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      const text = ({ cells }) =>
        cells[heading.cellIndex].dataset.order ?? cells[heading.cellIndex].textContent;
      const compare = (a, b) =>
        (heading.classList.contains("n") && parseFloat(a) - parseFloat(b)) ||
        collator.compare(a, b);
      table.tBodies[0].append(
        ...[...table.tBodies[0].rows].sort((a, b) => sign * compare(text(a), text(b))),
      );
      table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    };
  }
}

// On paper every note is shown.
function listenToPrinting() {
  let closed = [];
  addEventListener("beforeprint", () => {
    closed = [...document.querySelectorAll("#notes details:not([open])")];
    for (const details of closed) details.open = true;
  });
  addEventListener("afterprint", () => {
    for (const details of closed) details.open = false;
  });
}

listenToButtons();
listenToKeys();
listenToSearch();
listenToTables();
listenToPrinting();
