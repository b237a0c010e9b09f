"""For every exercise, a plausible wrong answer as code, and words that its hint must have."""

WALL = """
def {0}(m, name):
    m.flue = pyo.Constraint(expr=m.x[name] == m.side[name, "x"] / 2)
"""
ALONG_X = """
def {0}(m, i, j, least=3):
    m.rule = pyo.Constraint(expr=m.distance[i, j, "x"] >= least)
"""
WRONG = {
    "flow_cost": ("9 * (6.5**2 + 5.5**2) ** 0.5", "straight line"),
    "too_close": (
        "lambda a, b, g: any(abs(a[k] - b[k]) < (a[k + 2] + b[k + 2]) / 2 + g for k in (0, 1))",
        "it takes both",
    ),
    "hand_layout": (
        "fl.Layout(p := fl.load('bike_shop'), dict.fromkeys(p.names, (5, 5)))",
        "collide",
    ),
    "big_m": ("lambda floor, a, b: floor", "a smaller M"),
    "keep_away": (ALONG_X, "forbid a valid layout"),
    "binaries_for_20": ("3 * 20 * 19 + 7 * 20", "each pair twice"),
    "neighbour_pairs": ("6", "also touch"),
    "next_pair": ("lambda pairs, placed: next(p for p in pairs if set(p) & placed)", "Both"),
    "alpha_beta": ("(1, 0)", "same row"),
    "binaries_saved": ("330", "are left"),
    "break_even": ("lambda before, after, moved: before - after", "share the saving"),
    "mirror": ("lambda cells: {n: (c, -r) for n, (c, r) in cells.items()}", "keeps its row"),
    "floor_share": ("lambda problem: problem.area", "AttributeError"),
    "relative_gap": ("lambda cost, bound: (cost - bound) / bound", "Divide by the cost"),
    "least_distance": ("lambda a, b: (min(a) + min(b)) / 2", "only if one machine turns"),
    "choice_rule": ("lambda s, l: s**2 / (s**2 + l**2)", "k = 20"),
    "pheromone_left": ("lambda start, half, t: start * (1 - t / half / 2)", "what is left"),
    "trail_limit": ("lambda rho, deposit: deposit / (1 - rho)", "share that is lost"),
    "keep_chance": ("lambda rise, t: 2.718281828 ** (-rise / t)", "at most 1"),
    "route_flows": ("lambda stops, v: {leg: v for leg in zip(stops, stops[1:])}", "twice"),
    "payback_weeks": ("lambda price, before, after: price / after", "Only the saving"),
    # The homework.
    "layout_cost": ("lambda p, places: fl.Layout(p, places).handling_cost", "the move costs"),
    "no_overlap": (ALONG_X, "forbid a valid layout, shown here"),
    "against_a_wall": (WALL, "Any one of the four walls"),
    "wall_layout": ("fl.Layout.current(factory)", "touches no wall"),
    "adjacency_score": (
        "lambda c, f: sum(f.get((i, j), 0) + f.get((j, i), 0) for i in c for j in c"
        " if c[j] in neighbours(c[i]))",
        "counts each pair twice",
    ),
    "best_cell": ("lambda name, cells, flows: next(iter(cells.values()))", "is taken"),
    "read_relations": (
        "lambda n, c: {(i, j): (c[i][0] > c[j][0], c[i][1] > c[j][1])"
        " for k, i in enumerate(n) for j in n[k + 1 :]}",
        "same column, or row",
    ),
    "symmetry_costs": (
        "2 * [fl.solve(factory, 'reduced', rating='binary').cost]",
        "Pass each symmetry",
    ),
    "chances": ("lambda t, h, n: [a**n * b for a, b in zip(t, h)]", "add up to 1"),
    "roulette": ("lambda p, u: next((k for k, c in enumerate(p) if u < c), 0)", "running total"),
    "next_trails": ("lambda t, order, rho: (1 - rho) * t + np.eye(3)[order]", "Rows are machines"),
    "row_order": ("list(range(8))", "more than the best"),
    "lower_bound": (
        "lambda p: sum(f * (max(p.machine(i).sides()) + max(p.machine(j).sides())) / 2"
        " for (i, j), f in p.pair_flows().items())",
        "is no bound",
    ),
}


def definition(exercise, variable):
    """Return code that gives the variable the exercise's wrong answer."""
    code = WRONG[exercise][0]
    return code.format(variable) if code.startswith("\ndef") else f"{variable} = {code}"
