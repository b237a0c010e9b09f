// Axes for a small chart inside a larger picture. Returns the group and the two scales.

function createChart({ left, top, width, height, xTicks, yTicks, xLabel, yLabel, xEnd = xTicks.at(-1) }) {
  const x = (value) => left + (width * (value - xTicks[0])) / (xEnd - xTicks[0] || 1);
  const y = (value) => top + height - (height * (value - yTicks[0])) / (yTicks.at(-1) - yTicks[0] || 1);
  const text = (px, py, anchor, words) => svg("text", { x: px, y: py, "text-anchor": anchor }, words);
  const group = svg(
    "g",
    {},
    ...yTicks.map((v) => svg("path", { class: "fl-gridline", d: `M${left} ${y(v)}h${width}` })),
    ...yTicks.map((v) => text(left - 6, y(v) + 5, "end", readable(v))),
    ...xTicks.map((v) => text(x(v), top + height + 18, "middle", readable(v))),
    text(left + width / 2, top + height + 37, "middle", xLabel),
    text(left, top - 12, "start", yLabel),
  );
  return { group, x, y };
}

// Round numbers that cover low to high in about four steps.
function ticks(low, high, leastStep = 0) {
  const rough = (high - low) / 4 || Math.abs(high) / 10 || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(leastStep, power * [1, 2, 5, 10].find((k) => k * power >= rough * 0.99));
  const first = Math.floor(low / step), count = Math.max(1, Math.ceil(high / step) - first);
  return Array.from({ length: count + 1 }, (_, k) => (first + k) * step);
}

// The path through [x, y] points in a chart, skipping those without a y.
function linePath(chart, points) {
  const known = points.filter(([, y]) => y !== null);
  return known.map(([x, y], k) => `${k ? "L" : "M"}${chart.x(x).toFixed(1)} ${chart.y(y).toFixed(1)}`).join("");
}
