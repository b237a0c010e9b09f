// The cost and the faults of a layout, as layout.py has them, so that dragging needs no kernel.

const AXES = ["x", "y"];

function costs(factory, places) {
  const distance = (a, b) => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
  const handling = factory.flows.reduce((sum, [i, j, f]) => sum + f * distance(places[i], places[j]), 0);
  const moved = factory.machines.filter((machine, i) => hasMoved(factory, machine, places[i]));
  const rearrangement = moved.reduce((sum, machine) => sum + machine.move_cost, 0);
  return { handling, rearrangement, total: handling + rearrangement };
}

// A machine's projection on an axis (0 or 1), as [from, to].
function projection(factory, places, i, axis) {
  const centre = places[i][AXES[axis]], half = sides(factory.machines[i], places[i])[axis] / 2;
  return [centre - half, centre + half];
}

// The room between two projections beyond the clearance. It is negative if they overlap.
function gap(factory, places, i, j, axis) {
  const [a, b] = [i, j].map((k) => projection(factory, places, k, axis));
  return Math.max(a[0] - b[1], b[0] - a[1]) - factory.clearance;
}

function widestGap(factory, places, i, j) {
  return Math.max(gap(factory, places, i, j, 0), gap(factory, places, i, j, 1));
}

function collisions(factory, places) {
  const pairs = places.flatMap((_, j) => places.slice(0, j).map((_, i) => [i, j]));
  return pairs.filter(([i, j]) => widestGap(factory, places, i, j) < -factory.tolerance);
}

function offFloor(factory, places, i) {
  return [factory.width, factory.height].some((limit, axis) => {
    const [from, to] = projection(factory, places, i, axis);
    return from < -factory.tolerance || to > limit + factory.tolerance;
  });
}

// The nearest allowed centre on an axis: on the grid, against another machine, or at home.
function snapped(factory, places, i, axis, step) {
  const machine = factory.machines[i], half = sides(machine, places[i])[axis] / 2;
  let centre = places[i][AXES[axis]];
  if (step) {
    const stops = [half + step * Math.round((centre - half) / step)];
    if (machine.current) stops.push(machine.current[AXES[axis]]);
    places.forEach((_, j) => {
      const [from, to] = projection(factory, places, j, axis), reach = half + factory.clearance;
      if (j !== i) stops.push(from - reach, to + reach);
    });
    centre = stops.reduce((a, b) => (Math.abs(b - centre) < Math.abs(a - centre) ? b : a));
  }
  return Number(clamp(centre, half, [factory.width, factory.height][axis] - half).toPrecision(12));
}
