"""Run a search, and turn what it finds into a result."""

from dataclasses import replace

from ..clock import Clock
from ..layout import Layout, valid_current_layout
from ..markup import readable
from ..packing import packed
from ..problem import Problem
from ..result import Result
from ..search.annealing import anneal
from ..search.budget import Budget
from ..search.colony import run_colony
from .units import StandardUnits

INTERRUPTED = "Interrupted; this is the best layout so far."


def solve_by_search(
    problem: Problem, method: str, clock: Clock, seed: int, iterations: int | None, trails: bool
) -> Result:
    """Run "ants", or else annealing."""
    with clock.ticking("getting ready"):
        units, trace = StandardUnits(problem), None
        fallbacks = [valid_current_layout(problem), packed(problem)]
    # Finishing takes about as long as getting ready did, which matters for a large problem.
    budget = Budget(clock.part(clock.left - min(2 * clock.elapsed, clock.left / 3)), iterations)

    def describe(cost: float) -> str:
        return f"best {readable(cost * units.cost)}" if cost < float("inf") else "no layout yet"

    if method == "ants":
        colony = run_colony(units.problem, budget, seed, describe, trails)
        found = colony.snapshots[-1].best
        trace = replace(
            colony,
            round_costs=[cost * units.cost for cost in colony.round_costs],
            best_costs=[cost * units.cost for cost in colony.best_costs],
            snapshots=[replace(s, best=s.best and units.restore(s.best)) for s in colony.snapshots],
        )
    else:
        found = anneal(units.problem, budget, seed, describe)
    found = found and units.restore(found)

    valid: list[Layout] = [
        each for each in (fallbacks[0], found, fallbacks[1]) if each and each.is_valid
    ]
    if not valid:
        if budget.interrupted:
            raise KeyboardInterrupt
        message = (
            "No layout was found, though one may exist; allow more time, or enlarge the floor."
        )
        return Result(problem, method, "no_solution", message, trace=trace)
    best = min(valid, key=lambda layout: layout.cost)
    if best.cost == 0:
        return Result(
            problem, method, "optimal", "Nothing costs less than 0.", best, 0.0, trace=trace
        )
    message = "The best layout found; a cheaper one may exist."
    if budget.interrupted:
        message = INTERRUPTED
    elif best is fallbacks[0]:
        message = "Nothing cheaper was found than leaving every machine where it stands."
    elif best is fallbacks[1]:
        message = "The search found nothing cheaper than packing the machines in rows."
    if iterations and budget.clock.left <= 0:
        message += " The time ran out before the iterations did, so a second run may differ."
    return Result(problem, method, "feasible", message, best, trace=trace)
