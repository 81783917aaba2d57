// The braking curves of the case on show, from the numbers that curves.py gives.

const CHART = { width: 440, height: 210, left: 32, right: 428, top: 18, bottom: 186 };
const CHART_STEPS = 200;
const MARGINS = new Map(line.curves.margins);

function roundSteps(low, high, most) {
  const sizes = [1, 10, 100, 1000, 10000].flatMap((power) => [1, 2, 5].map((n) => n * power));
  const step = sizes.find((size) => (high - low) / size <= most) ?? 1e5;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => (first + n) * step);
}

// The nth limit as one line, as onboard/curves/envelope.py makes it: the lowest of the ceiling
// and all targets.
function envelope([, start, ceiling, targets, release], n) {
  const raised = (kmh) => kmh && kmh + MARGINS.get(kmh)[n];
  const end = targets.find(([, , isEnd]) => isEnd)?.[0] ?? ceiling.at(-1)[0];
  const isReleased = (at) => release && line.curves.limits[n].endsWith("BI") && at >= release[1];
  const falls = targets.map(([place, number]) => {
    const [speeds, limits] = line.curves.falls[number];
    return { place, speeds, metres: limits[n] };
  });
  const speedAt = (at) => {
    if (isReleased(at)) return release[0];
    const ahead = falls.filter(({ place }) => at <= place);
    const onFalls = ahead.map(({ place, speeds, metres }) =>
      place - at <= metres[0]
        ? raised(speeds[0])
        : Math.max(interpolate(metres, speeds, place - at), raised(speeds[0])),
    );
    return Math.min(raised((ceiling.find(([to]) => at < to) ?? ceiling.at(-1))[1]), ...onFalls);
  };
  const edges = [...ceiling.map(([to]) => to), ...(release ? [release[1]] : [])];
  return [
    ...Array.from({ length: CHART_STEPS + 1 }, (_, i) => start + ((end - start) * i) / CHART_STEPS),
    ...edges.flatMap((edge) => [edge - 0.01, edge]),
    ...falls.flatMap(({ place, metres }) => metres.map((before) => place - before)),
  ]
    .filter((at) => start <= at && at <= end)
    .sort((a, b) => a - b)
    .map((at) => [at, speedAt(at)]);
}

function chartPicture(chart) {
  const [, start, ceiling, targets, release] = chart;
  const { width, height, left, right, top, bottom } = CHART;
  const end = Math.max(ceiling.at(-1)[0], start + 1);
  const fastest = largest(ceiling.map(([, kmh]) => kmh), 0) + 16;
  const x = (metres) => left + (right - left) * clamp((metres - start) / (end - start), 0, 1);
  const y = (kmh) => bottom - ((bottom - top) * kmh) / fastest;
  const path = (style, points) =>
    svg("path", { class: style, d: `M${points.map(([m, kmh]) => `${x(m)} ${y(kmh)}`).join("L")}` });
  const text = (words, atX, atY, anchor) =>
    svg("text", { x: atX, y: atY, "text-anchor": anchor }, String(words));
  const steps = ceiling.flatMap(([to, kmh], n) => [[n ? ceiling[n - 1][0] : start, kmh], [to, kmh]]);
  const limit = (name) => path(`limit-${name}`, envelope(chart, line.curves.limits.indexOf(name)));
  const marks = targets.map(([place, number, isEnd]) => [
    svg("circle", { cx: x(place), cy: y(line.curves.falls[number][0][0]), r: 2.5 }),
    isEnd && path("rule", [[place, 0], [place, fastest]]),
    isEnd && text(`EOA ${place} m`, x(place), top - 6, "end"),
    isEnd && release && path("release", [[release[1], release[0]], [place, release[0]]]),
  ]);
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": say("Braking curves") },
    path("ceiling", [[start, 0], ...steps, [end, 0]]),
    roundSteps(0, fastest, 7).map((kmh) => [
      path("rule", [[start, kmh], [end, kmh]]),
      text(kmh, left - 5, y(kmh) + 4, "end"),
    ]),
    roundSteps(start, end, 7).map((metres) => text(metres, x(metres), bottom + 15, "middle")),
    text("km/h", 0, top - 6, "start"),
    start < 0 && path("rule", [[0, 0], [0, fastest]]),
    ["I", "SBI", "EBI", "P"].map(limit),
    marks,
  );
}

function curvesSection(number) {
  const chart = line.curves.charts[number];
  const heading = html("h3", {}, say("Braking curves"));
  if (typeof chart === "string")
    return html("section", { id: "curves" }, heading, html("p", { class: "caption" }, chart));
  const [group, , , , release, remarks] = chart;
  const key = [
    ["ceiling", say("Speed profile")],
    ["limit-I", say("Indication")],
    ["limit-P", say("Permitted")],
    ["limit-SBI", "SBI"],
    ["limit-EBI", "EBI"],
    release && ["release", say("Release speed {kmh} km/h", { kmh: release[0] })],
  ];
  const sample = ([style, words]) =>
    html(
      "li",
      {},
      svg("svg", { width: 16, height: 8 }, svg("path", { class: style, d: "M0 4H16" })),
      words,
    );
  return html(
    "section",
    { id: "curves" },
    heading,
    chartPicture(chart),
    html("ul", {}, key.filter(Boolean).map(sample)),
    html(
      "p",
      { class: "caption" },
      `${say("Metres from group {group}", { group })} · ${line.curves.train}`,
    ),
    remarks.map((n) => html("p", { class: "caption" }, line.curves.remarks[n])),
  );
}
