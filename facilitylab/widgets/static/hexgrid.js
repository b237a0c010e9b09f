// Draws the scenes of the spiral procedure. Neighbouring cells are 100 apart in the picture.

const HEXAGON = "M0 -55L47.6 -27.5V27.5L0 55L-47.6 27.5V-27.5z";

function middle([column, row]) {
  return [50 * column, -86.6 * row];
}

function adjacent(a, b) {
  const columns = Math.abs(a[0] - b[0]), rows = Math.abs(a[1] - b[1]);
  return columns + rows === 2 && rows < 2;
}

function createHexGrid(factory) {
  const candidates = svg("g"), links = svg("g", { class: "fl-links" });
  const machines = factory.machines.map(({ name }) =>
    svg("g", { class: "fl-machine fl-hex", tabindex: 0, role: "button", "aria-label": name },
      svg("path", { d: HEXAGON }), fittedLabel(name, 78, 60, 19)),
  );
  const picture = svg("svg", { role: "group", "aria-label": "Hexagonal grid" }, candidates, ...machines, links);

  // Make room for all these scenes, so that the picture holds still while they play.
  function frame(scenes) {
    const cells = scenes.flatMap((scene) => [...scene.cells, ...scene.candidates.map(([cell]) => cell)]);
    const points = cells.filter(Boolean).map(middle);
    const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
    const left = Math.min(...xs) - 55, top = Math.min(...ys) - 60;
    set(picture, { viewBox: `${left} ${top} ${Math.max(...xs) + 55 - left} ${Math.max(...ys) + 60 - top}` });
  }

  function draw(scene, selected) {
    machines.forEach((node, i) => {
      const cell = scene.cells[i];
      show(node, cell);
      if (cell) node.style.transform = `translate(${middle(cell).map((v) => `${v}px`)})`;
      node.classList.toggle("fl-moved", scene.active.includes(i));
      node.classList.toggle("fl-selected", i === selected);
    });
    const best = Math.max(...scene.candidates.map(([, gain]) => gain));
    candidates.replaceChildren(...scene.candidates.map(([cell, gain]) =>
      svg("g", { class: gain === best ? "fl-candidate fl-best" : "fl-candidate", transform: `translate(${middle(cell)})` },
        svg("path", { d: HEXAGON }), svg("text", { y: 9 }, `+${readable(gain)}`)),
    ));
    const scoring = factory.flows.filter(([i, j]) => scene.cells[i] && scene.cells[j] && adjacent(scene.cells[i], scene.cells[j]));
    links.replaceChildren(...scoring.map(([i, j, f]) => {
      const [a, b] = [middle(scene.cells[i]), middle(scene.cells[j])], text = readable(f);
      const width = Math.max(22, 9 * text.length + 6);
      return svg("g", { transform: `translate(${(a[0] + b[0]) / 2} ${(a[1] + b[1]) / 2})` },
        svg("rect", { x: -width / 2, y: -10, width, height: 20, rx: 10 }), svg("text", { y: 5 }, text));
    }));
  }
  return { picture, machines, frame, draw };
}
