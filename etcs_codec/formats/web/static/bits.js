// A telegram's bits and hex, and the light that ties them to its fields.
// An element that stands for some bits says which, by data-from and data-to.

const bitRange = (from, width) => ({ "data-from": from, "data-to": from + width });

// Each field of these parts, with its place.
function placedFields(parts) {
  return parts.flatMap((part) => {
    let offset = part.offset;
    return part.rows
      .filter(({ width }) => width)
      .map((row) => ({ ...row, part, offset: (offset += row.width) - row.width }));
  });
}

// What follows the last field is padding, or was not read. `fault` is where reading stopped.
function binaryView({ hex, parts, fault, capacity }) {
  const nibble = (digit) =>
    /[0-9a-f]/i.test(digit) ? parseInt(digit, 16).toString(2).padStart(4, "0") : "????";
  const bits = [...hex].map(nibble).join("");
  const fields = placedFields(parts);
  const end = fields.length && fields.at(-1).offset + fields.at(-1).width;
  const piece = ({ offset, width, name, raw, meaning, part }, index) => {
    const marks = [
      part.family,
      index % 2 && "odd",
      offset === fault && "fault",
      capacity && offset + width > capacity && "beyond",
    ];
    return html(
      "span",
      {
        class: marks.filter(Boolean).join(" "),
        title: [name, raw, meaning].filter(Boolean).join("  "),
        tabindex: index ? -1 : 0,
        ...bitRange(offset, width),
      },
      bits.slice(offset, offset + width),
    );
  };
  const rest = html("span", { class: end === fault ? "rest fault" : "rest" }, bits.slice(end));
  return html("code", { id: "binary" }, fields.map(piece), rest);
}

function hexView({ hex }) {
  const digit = (text, index) => html("span", bitRange(4 * index, 4), text);
  return html("code", { id: "hex" }, [...hex].map(digit));
}

// Lights a stretch of bits wherever `root` shows it. With no stretch, puts the light out.
function lightBits(root, from = 0, to = 0) {
  for (const each of root.querySelectorAll("[data-from]")) {
    const [start, end] = [Number(each.dataset.from), Number(each.dataset.to)];
    const overlaps = start < to && from < end;
    const isBits = each.parentElement.tagName === "CODE";
    // A folded packet stands in for its fields.
    const standsIn = each.matches("details:not([open]) > summary");
    const lit = overlaps && (isBits || standsIn || (start === from && end === to));
    each.classList.toggle("lit", lit);
  }
}

// Scrolls the bits' own column, and never the page, until the lit ones show.
function revealBits(root) {
  const bits = root.querySelector("#binary .lit");
  const column = bits?.closest(".wire");
  if (!column) return;
  const [inner, outer] = [bits, column].map((each) => each.getBoundingClientRect());
  const below = Math.max(0, inner.bottom - outer.bottom + inner.height / 2);
  column.scrollTop += Math.min(below, inner.top - outer.top);
}

function goToField(root, bits) {
  const field = root.querySelector(`.packet [data-from="${bits.dataset.from}"]:not(summary)`);
  if (!field) return;
  field.closest("details").open = true;
  const isPacket = bits.parentElement.id !== "binary";
  field.scrollIntoView({ block: isPacket ? "start" : "nearest" });
  const stop = field.querySelector("input, select") ?? field;
  if (!stop.matches("input, select")) stop.tabIndex = -1;
  stop.focus();
}

// Ctrl+B goes from a field to its bits. There, the arrows go along and Enter goes to the field.
function stepThroughBits(root, event) {
  const { target, key } = event;
  const isCrossing = (event.ctrlKey || event.metaKey) && key.toLowerCase() === "b";
  const pieces = [...root.querySelectorAll("#binary [data-from]")];
  const at = pieces.indexOf(target);
  const to = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: pieces.length - 1 }[key];
  const from = target.closest("[data-from]")?.dataset.from;
  if (at < 0 && isCrossing) pieces.find(({ dataset }) => dataset.from === from)?.focus();
  else if (at >= 0 && (isCrossing || key === "Enter")) goToField(root, target);
  else if (at >= 0 && to !== undefined) pieces[to]?.focus();
  else return;
  event.preventDefault();
  event.stopPropagation();
}

// Lights what was last pointed at or given the focus. Gives the function that does so.
function followBits(root) {
  let pointedAt = null;
  const light = (target) => {
    const held = (element) => root.contains(element) && element.closest("[data-from]");
    let found = held(target) || held(document.activeElement);
    if (found?.parentElement?.id === "hex") {
      const bit = Number(found.dataset.from);
      const fields = root.querySelectorAll("#binary [data-from]");
      found = [...fields].find(({ dataset }) => dataset.from <= bit && bit < dataset.to);
    }
    pointedAt = target;
    if (!found) return lightBits(root);
    lightBits(root, Number(found.dataset.from), Number(found.dataset.to));
    if (held(target) && !target.closest(".wire")) revealBits(root);
  };
  // Not pointerover, which also comes when the page scrolls under a resting pointer.
  root.addEventListener("pointermove", ({ target }) => target === pointedAt || light(target));
  root.addEventListener("focusin", ({ target }) => light(target));
  root.addEventListener("pointerleave", () => light(null));
  root.addEventListener("keydown", (event) => stepThroughBits(root, event));
  root.addEventListener("click", ({ target }) => {
    if (target.matches(":is(#binary, .bit-bar) > [data-from]")) goToField(root, target);
  });
  return light;
}
