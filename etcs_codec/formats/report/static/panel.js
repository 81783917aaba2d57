// The side panel: a group's balises, its cases, and one telegram as the codec decoded it.

const bitsAt = (index) => line.catalogue.telegrams[index][1];

class Panel {
  // `onChange` is told the balise and the route on show, or nothing when the panel closes.
  constructor(onChange) {
    this.element = byId("panel");
    this.onChange = onChange;
    this.view = new TelegramView(line.catalogue.words);
    this.balise = null;
  }

  // Within a group the case stays; otherwise the fullest telegram, which gave the colour, is shown.
  open(balise, askedCase = null) {
    const wantedCase = askedCase ?? (balise.group === this.balise?.group ? this.wantedCase : null);
    const byBits = [...balise.telegrams].sort((a, b) => bitsAt(b[1]) - bitsAt(a[1]));
    const broken = byBits.find(([, index]) => line.catalogue.telegrams[index][3]);
    const shown = balise.telegrams.find(([index]) => index === wantedCase) ?? broken ?? byBits[0];
    this.wantedCase = balise.kind === "fixed" ? wantedCase : shown[0];
    const focused = this.element.contains(document.activeElement) && document.activeElement.id;
    const scrolled =
      balise === this.balise ? [this.element.scrollTop, byId("cases")?.scrollTop] : [0];
    this.balise = balise;
    this.element.replaceChildren(
      this.heading(balise.group),
      this.baliseTabs(balise),
      ...this.changes(balise),
      ...this.remarks(balise.group),
      ...(shown
        ? this.cases(balise, shown)
        : [html("p", { class: "empty" }, say("This balise has no telegram."))]),
    );
    this.element.hidden = false;
    this.element.scrollTop = scrolled[0];
    const list = byId("cases");
    if (list)
      list.scrollTop =
        scrolled[1] ?? list.querySelector("[aria-pressed=true]").offsetTop - list.clientHeight / 2;
    if (focused) byId(focused)?.focus({ preventScroll: true });
    const route = shown && balise.group.cases[shown[0]].route;
    this.onChange({ balise, route, isAskedFor: askedCase !== null });
  }

  close() {
    this.balise = null;
    this.element.hidden = true;
    this.onChange({});
  }

  heading(group) {
    const { km } = group.balises[0];
    const facts = [
      group.role && say("track {name}", { name: group.track }),
      km && `km ${km}`,
      say(group.direction),
    ];
    return html(
      "header",
      {},
      html(
        "div",
        {},
        html("h2", {}, `${say("Group {name}", group)} `, html("span", {}, roleText(group))),
        html("p", {}, facts.filter(Boolean).join(" · ")),
      ),
      html(
        "button",
        { id: "close", "aria-label": say("Close"), title: `${say("Close")} (Esc)`, click: () => this.close() },
        "×",
      ),
    );
  }

  baliseTabs(chosen) {
    const tab = (balise, index) =>
      html(
        "button",
        {
          id: `balise-${index}`,
          "aria-pressed": balise === chosen,
          title: kindText(balise),
          click: () => this.open(balise),
        },
        html(
          "i",
          { class: `symbol ${balise.kind} ${balise.occupancy}${balise.extra ? " extra" : ""}` },
          balise.extra && html("b", {}, "+"),
        ),
        html("b", {}, balise.name),
        html("small", {}, balise.bits ? `${percent(balise.bits)} %` : "–"),
      );
    const place = chosen.km ? `km ${chosen.km}` : say("no known place");
    return html(
      "section",
      {},
      html("div", { id: "balises" }, chosen.group.balises.map(tab)),
      html("p", { class: "caption" }, `${say("Balise {name}", chosen)}: ${kindText(chosen)}, ${place}.`),
    );
  }

  changes(balise) {
    const [group, index] = [line.groups.indexOf(balise.group), balise.group.balises.indexOf(balise)];
    const link = document.querySelector(`#changes [data-group="${group}"][data-pig="${index}"]`);
    const [, action, , , reason] = link?.closest("tr").cells ?? [];
    const words = link && `${action.textContent}: ${reason.textContent}`;
    return link ? [html("p", { class: "remark info", id: "changed" }, words)] : [];
  }

  remarks(group) {
    return [
      ...document.querySelectorAll(`#notes [data-group="${line.groups.indexOf(group)}"]`),
    ].map((link) =>
      html(
        "p",
        { class: `remark ${link.parentElement.dataset.severity}` },
        link.nextElementSibling.textContent,
      ),
    );
  }

  cases(balise, [shownCase, shownTelegram]) {
    const choice = ([index, telegram]) => {
      const { name, aspect } = balise.group.cases[index];
      return html(
        "button",
        {
          id: `case-${index}`,
          "aria-pressed": index === shownCase,
          click: () => this.open(balise, index),
        },
        html("i", { class: `aspect ${aspect}` }),
        html("span", {}, name),
        html("small", {}, `${bitsAt(telegram) || "–"} bits`),
      );
    };
    const choices = html(
      "section",
      {},
      balise.telegrams.length > 1 && [
        html("h3", {}, say("{n} cases", { n: balise.telegrams.length })),
        html("div", { id: "cases" }, balise.telegrams.map(choice)),
      ],
      html("p", { class: "caption" }, balise.group.cases[shownCase].detail),
    );
    const { chart } = balise.group.cases[shownCase];
    const telegram = this.view.element(telegramIn(line.catalogue, shownTelegram, line.capacity));
    return [choices, ...(chart === null ? [] : [curvesSection(chart)]), telegram];
  }
}
