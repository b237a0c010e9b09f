// Plays a colony's trace. Each zone's pheromone is one digit, from 0 (none) to 9.

function trailView(trace) {
  const floor = createFloor({ ...trace.factory, machines: [] }, 400, 300);
  const shades = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((k) => svg("path", { class: "fl-zones", "fill-opacity": k / 9 }));
  floor.under.append(...shades);
  set(floor.picture, { role: "img", "aria-label": "Pheromone map" });
  const [left, right] = trace.window.slice(0, 2).map((share) => floor.x(share * trace.factory.width));
  const [bottom, top] = trace.window.slice(2).map((share) => floor.y(share * trace.factory.height));

  function draw(zones) {
    const w = (right - left) / trace.columns, h = ((bottom - top) * trace.columns) / zones.length;
    const paths = Array(10).fill("");
    [...zones].forEach((digit, k) => {
      paths[digit] += `M${left + w * (k % trace.columns)} ${bottom - h * Math.floor(k / trace.columns)}h${w}v${-h}h${-w}z`;
    });
    shades.forEach((shade, k) => set(shade, { d: paths[k + 1] }));
  }
  return { picture: floor.picture, draw };
}

function costView(trace) {
  const costs = trace.curve.flatMap((point) => point.slice(1)).filter((cost) => cost !== null);
  const end = trace.snapshots.at(-1).round;
  const chart = createChart({
    left: 80, top: 28, width: 595, height: 100, xEnd: end, xLabel: "round",
    xTicks: ticks(0, end, 1).filter((round) => round <= end),
    yTicks: costs.length ? ticks(Math.min(...costs), Math.max(...costs)) : [0, 1],
    yLabel: "Cost of the round's best ant (thin), and the best so far (thick)",
  });
  const lines = ["fl-line fl-second", "fl-line"].map((name) => svg("path", { class: name }));
  const picture = svg("svg", { viewBox: "0 0 700 172", role: "img", "aria-label": "Cost curve" }, chart.group, ...lines);
  function draw(round) {
    const past = trace.curve.filter((point) => point[0] <= round);
    lines.forEach((line, k) => set(line, { d: linePath(chart, past.map((point) => [point[0], point[k + 1]])) }));
  }
  return { picture, draw };
}

export default stage(({ root, watch, signal }) => {
  let trace, trails, best, costs, index = 0, drawn = null;
  const [trailTitle, bestTitle] = [0, 1].map(() => html("div", { class: "fl-strong" }));
  const body = html("div");
  const player = createPlayer({ signal, speeds: [["slow", 2], ["normal", 6], ["fast", 20]], draw });
  root.append(player.element, body);

  function draw(position) {
    index = Math.floor(position);
    if (index === drawn) return;
    const { round, zones, layout } = trace.snapshots[(drawn = index)], found = trace.layouts[layout];
    write(trailTitle, `Pheromone after round ${round}`);
    write(bestTitle, found ? `Best so far: cost ${readable(found.cost)}` : "No valid layout yet");
    trails.draw(zones);
    costs.draw(round);
    best.picture.style.visibility = found ? "" : "hidden";
    if (found) best.draw(found.places);
  }

  watch("trace", (next) => {
    [trace, drawn] = [next, null];
    [trails, best, costs] = [trailView(trace), createFloor(trace.factory, 400, 300), costView(trace)];
    best.machines[trace.machine]?.classList.add("fl-selected");
    const columns = [html("div", {}, trailTitle, trails.picture), html("div", {}, bestTitle, best.picture)];
    body.replaceChildren(html("div", { class: "fl-columns" }, ...columns), costs.picture);
    player.load(trace.snapshots.length - 1, index);
  });
});
