// Labels that never overlap: each takes the first free place offered, or is left out.

const LABEL_HEIGHT = 12;
const CELL = 64;
const ruler = document.createElement("canvas").getContext("2d");
const textWidths = new Map();

// Measured in bold, which is the widest that a label gets.
function textWidth(text) {
  if (!textWidths.has(text)) {
    ruler.font = `600 11px ${getComputedStyle(document.body).fontFamily}`;
    textWidths.set(text, ruler.measureText(text).width);
  }
  return textWidths.get(text);
}

function shortened(text, most = 28) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

class Labels {
  constructor(left, right) {
    this.left = left;
    this.right = right;
    this.cells = new Map();
    this.layer = svg("g", { class: "labels" });
  }

  *cellsOf(box) {
    const last = Math.min(box.right, this.right) / CELL;
    for (let cell = Math.floor(Math.max(box.left, 0) / CELL); cell <= last; cell++) {
      if (!this.cells.has(cell)) this.cells.set(cell, []);
      yield this.cells.get(cell);
    }
  }

  reserve(left, top, right, bottom) {
    const box = { left, top, right, bottom };
    for (const boxes of this.cellsOf(box)) boxes.push(box);
  }

  isFree(box) {
    const apart = (other) =>
      other.right <= box.left || box.right <= other.left || other.bottom <= box.top || box.bottom <= other.top;
    return box.left >= this.left && box.right <= this.right && [...this.cellsOf(box)].every((boxes) => boxes.every(apart));
  }

  // A place is [x, y, side]: the text runs right of x (1), left of it (-1) or is centred (0).
  add(text, style, places, gap = 2) {
    const shown = shortened(text);
    const width = textWidth(shown);
    for (const [x, y, side] of text ? places : []) {
      const left = x - (width * (1 - side)) / 2;
      const box = { left: left - gap, top: y - LABEL_HEIGHT / 2, right: left + width + gap, bottom: y + LABEL_HEIGHT / 2 };
      if (this.isFree(box)) {
        this.reserve(box.left, box.top, box.right, box.bottom);
        const anchor = ["end", "middle", "start"][side + 1];
        return this.layer.appendChild(svg("text", { class: style, x, y: y + 4, "text-anchor": anchor }, shown));
      }
    }
    return null;
  }
}
