// The horizontal axis: from metres of chainage to a share of the whole drawing, 0 to 1.

const USUAL_SPACING = 5; // Metres between the balises of a group, where the line does not tell.

// Every position at which something stands on the track, in rising order.
function landmarks() {
  const positions = [
    ...line.rails.flatMap((rail) => rail.path.map(([at]) => at)),
    ...[...line.signals, ...placedBalises].map((thing) => thing.at),
  ];
  const sorted = [...new Set(positions)].sort((a, b) => a - b);
  return sorted.length > 1 ? sorted : [(sorted[0] ?? 0) - 50, (sorted[0] ?? 0) + 50];
}

function baliseSpacing() {
  const gaps = placedGroups
    .flatMap(({ placed }) => placed.slice(1).map((balise, i) => Math.abs(balise.at - placed[i].at)))
    .filter((gap) => gap > 0)
    .sort((a, b) => a - b);
  return gaps[gaps.length >> 1] ?? USUAL_SPACING;
}

// Read `to` at the place where `value` lies in `from`, going straight on beyond the ends.
function interpolate(from, to, value) {
  let low = 0;
  let high = from.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (from[middle] <= value) low = middle;
    else high = middle;
  }
  return to[low] + ((value - from[low]) / (from[high] - from[low])) * (to[high] - to[low]);
}

class Axis {
  // `widthOf` says how much room a gap of so many metres between two landmarks gets.
  constructor(widthOf) {
    this.metres = landmarks();
    let total = 0;
    const sums = this.metres.map((at, i) => (total += i ? widthOf(at - this.metres[i - 1]) : 0));
    this.shares = sums.map((sum) => sum / total);
    this.baliseShare = widthOf(spacing) / total;
  }

  share(metres) {
    return interpolate(this.metres, this.shares, metres);
  }

  at(share) {
    return interpolate(this.shares, this.metres, share);
  }
}

const spacing = baliseSpacing();
const axes = {
  scale: new Axis((gap) => gap),
  // Balises keep their distance; longer gaps grow ever more slowly, so 1 km is worth 9 balises.
  schematic: new Axis((gap) => (gap <= spacing ? gap / spacing : 1 + 1.5 * Math.log(gap / spacing))),
};
