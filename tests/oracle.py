"""Answers worked out without the package's own geometry or models."""

from itertools import combinations, product

from hypothesis import assume
from hypothesis import strategies as st

import facilitylab as fl


def sides(machine, rotated):
    return (machine.height, machine.width) if rotated else (machine.width, machine.height)


def clash(a, at_a, b, at_b, gap):
    (wa, ha), (wb, hb) = sides(a, at_a[2]), sides(b, at_b[2])
    return (
        abs(at_a[0] - at_b[0]) < (wa + wb) / 2 + gap
        and abs(at_a[1] - at_b[1]) < (ha + hb) / 2 + gap
    )


def audit(problem, layout):
    """Assert that a layout is valid, and return its cost."""
    eps = 1e-6 * max(problem.floor.width, problem.floor.height)
    at = {name: (p.x, p.y, p.rotated) for name, p in layout.items()}
    cost = 0
    for m in problem.machines:
        x, y, rotated = at[m.name]
        w, h = sides(m, rotated)
        assert m.rotatable or not rotated
        assert w / 2 - eps <= x <= problem.floor.width - w / 2 + eps
        assert h / 2 - eps <= y <= problem.floor.height - h / 2 + eps
        if (c := m.current) and (abs(x - c.x) > eps or abs(y - c.y) > eps or rotated != c.rotated):
            assert not m.fixed
            cost += m.move_cost
    for a, b in combinations(problem.machines, 2):
        assert not clash(a, at[a.name], b, at[b.name], problem.clearance - eps), (a.name, b.name)
    for f in problem.flows:
        cost += f.amount * f.weight * sum(abs(at[f.source][k] - at[f.target][k]) for k in (0, 1))
    return cost


def brute_force(problem):
    """The least cost over all centres on the half-unit grid, or None if nothing fits.

    With whole sizes and clearance, and current places on that grid, an optimum lies on it.
    """
    width, height = int(problem.floor.width), int(problem.floor.height)

    def options(m):
        home = m.current and (m.current.x, m.current.y, m.current.rotated)
        if m.fixed:
            return [(home, 0)]
        return [
            ((x / 2, y / 2, turn), m.move_cost if home and home != (x / 2, y / 2, turn) else 0)
            for turn in ([False, True] if m.rotatable else [False])
            for w, h in [map(int, sides(m, turn))]
            for x, y in product(range(w, 2 * width - w + 1), range(h, 2 * height - h + 1))
        ]

    choices = [options(m) for m in problem.machines]
    weight = {}
    for f in problem.flows:
        pair = frozenset((f.source, f.target))
        weight[pair] = weight.get(pair, 0) + f.amount * f.weight
    best = float("inf")

    def extend(placed, cost):
        nonlocal best
        if cost >= best:
            return
        if len(placed) == len(choices):
            best = cost
            return
        m = problem.machines[len(placed)]
        for at, extra in choices[len(placed)]:
            if not any(clash(m, at, o, there, problem.clearance) for o, there in placed):
                for o, there in placed:
                    distance = abs(at[0] - there[0]) + abs(at[1] - there[1])
                    extra += weight.get(frozenset((m.name, o.name)), 0) * distance
                extend([*placed, (m, at)], cost + extra)

    extend([], 0)
    return None if best == float("inf") else best


@st.composite
def tiny_problems(draw):
    """Two or three machines, with turns, move costs, fixed machines and clearance."""
    width, height = draw(st.integers(3, 5)), draw(st.integers(3, 4))
    machines = []
    for name in "ABC"[: draw(st.sampled_from([3, 3, 2]))]:
        w, h, rotatable = draw(st.integers(1, 3)), draw(st.integers(1, 2)), draw(st.booleans())
        kind = draw(st.sampled_from(["standing", "new", "standing", "fixed"]))
        current = None
        if kind != "new":
            turn = rotatable and draw(st.booleans())
            a, b = (h, w) if turn else (w, h)
            x, y = draw(st.integers(0, width - a)) + a / 2, draw(st.integers(0, height - b)) + b / 2
            current = fl.Placement(x, y, turn)
        cost = draw(st.sampled_from([3, 0, 8, 30]))
        machines.append(fl.Machine(name, w, h, rotatable, cost, current, kind == "fixed"))
    flows = [
        fl.Flow(
            a.name, b.name, draw(st.sampled_from([2, 0, 5, 9])), draw(st.sampled_from([1, 0.5]))
        )
        for a, b in product(machines, repeat=2)
        if a is not b
    ]
    try:
        return fl.Problem(fl.Floor(width, height), machines, flows, draw(st.integers(0, 1)))
    except fl.InputError:  # two fixed machines collide
        assume(False)


def restated(problem, length=1, flow=1):
    """The same problem in other units. Its costs are length x flow times as large."""
    machines = [
        fl.Machine(
            m.name,
            m.width * length,
            m.height * length,
            m.rotatable,
            m.move_cost * length * flow,
            m.current
            and fl.Placement(m.current.x * length, m.current.y * length, m.current.rotated),
            m.fixed,
        )
        for m in problem.machines
    ]
    flows = [fl.Flow(f.source, f.target, f.amount * flow, f.weight) for f in problem.flows]
    floor = fl.Floor(problem.floor.width * length, problem.floor.height * length)
    return fl.Problem(floor, machines, flows, problem.clearance * length)
