"""Run every method beside CP-SAT on a folder of problems.

A search's cell has its median over the seeds, and in brackets its worst if that differs. CP-SAT's
has its best, so that the ratio, auto's worst in 2 s over CP-SAT's best, favours the peer.
"""

import argparse
import math
import statistics
from pathlib import Path

from cpsat import solve_with_cpsat
from report import cost_text, describe_machine, heading, row

import facilitylab as fl

PROGRAMS = ("full", "reduced", "tight")
SEARCHES = (("ants", 10), ("anneal", 2), ("auto", 2), ("auto", 10))


def run(problem: fl.Problem, method: str, seconds: float, seed: int = 0) -> tuple[float, bool]:
    """Return a method's cost, infinite if it has none, and whether it is proved optimal."""
    try:
        result = fl.solve(problem, method, time_limit=seconds, seed=seed, progress=False)
    except fl.InputError:  # too many machines for this method
        return math.inf, False
    return math.inf if result.cost is None else result.cost, result.status == "optimal"


def cell(runs: list[tuple[float, bool]]) -> str:
    """Sum up some runs. A star says that all were proved optimal."""
    costs = [cost for cost, _ in runs]
    middle, worst = cost_text(statistics.median_high(costs)), cost_text(max(costs))
    star = "\\*" * all(proved for _, proved in runs)
    return middle + star + f" ({worst})" * (worst != middle)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parents[1] / "data")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--peer-seconds", type=float, default=20)
    options = parser.parse_args()
    problems = [fl.load(path) for path in sorted(options.folder.glob("*.json"))]
    if not problems:
        parser.error(f"there is no .json problem in {options.folder}")

    describe_machine("numba", "pyomo", "ortools")
    searches = [f"{method}, {seconds} s" for method, seconds in SEARCHES]
    heading("problem", "N", *PROGRAMS, *searches, f"CP-SAT, {options.peer_seconds:g} s", "ratio")
    for problem in sorted(problems, key=lambda problem: len(problem.names)):
        seeds = range(options.seeds)
        programs = [cell([run(problem, method, 5)]) for method in PROGRAMS]
        found = {search: [run(problem, *search, seed) for seed in seeds] for search in SEARCHES}
        layouts = [solve_with_cpsat(problem, options.peer_seconds, seed) for seed in seeds]
        peer = min((layout.cost for layout in layouts if layout), default=None)
        ratio = f"{max(found['auto', 2])[0] / peer:.3f}" if peer else ""
        searched = map(cell, found.values())
        row(problem.name, len(problem.names), *programs, *searched, cost_text(peer), ratio)


if __name__ == "__main__":
    main()
