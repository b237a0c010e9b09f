"""The front door: `solve` and `solve_model`."""

from dataclasses import replace
from typing import Any

from ..clock import Clock
from ..errors import InputError, check_choice, check_count, check_number
from ..hexgrid import HexGraph
from ..problem import Problem
from ..result import Result
from ..spiral_procedure import RATINGS, spiral
from .progress import running_clock

METHODS = ("full", "reduced")


def solve(
    problem: Problem,
    method: str = "full",
    solver: str = "glpk",
    time_limit: float = 10,
    seed: int = 0,
    *,
    rating: str = "unary",
    graph: HexGraph | None = None,
    symmetries: bool = False,
    progress: bool = True,
) -> Result:
    """Find a cheap layout."""
    if not isinstance(problem, Problem):
        raise InputError("The first argument must be a Problem; get one from load(...).")
    check_choice(method, METHODS, "method")
    check_choice(rating, RATINGS, "rating")
    check_count(seed, "The seed")
    limit = check_number(time_limit, "The time limit", positive=True)
    with running_clock(method, limit, progress) as clock:
        from ..models.full import full_model
        from ..solvers.driver import choose_solver
        from .programs import solve_exact, solve_reduced

        solver, note = choose_solver(solver)
        if method == "reduced":
            graph = graph or spiral(problem, rating)
            result = solve_reduced(graph.symmetries() if symmetries else [graph], solver, clock)
        else:
            result = solve_exact(problem, method, full_model, solver, clock)
        return finished(result, note, clock)


def solve_model(
    model: Any,
    solver: str = "glpk",
    time_limit: float = 10,
    *,
    problem: Problem | None = None,
    progress: bool = True,
) -> Result:
    """Solve a Pyomo model of your own, or one of ours that you have changed.

    The model needs variables `x` and `y`, and may have `turned`, all indexed by machine name.
    They hold the solution afterwards. A changed model may forbid the problem's best layout, so its
    result is at most "feasible" and has no bound; the message tells how the model itself fared.

    Parameters
    ----------
    model, solver, time_limit, progress
        A ConcreteModel; the rest as for `solve`.
    problem
        Needed only for a model that you built from nothing.
    """
    limit = check_number(time_limit, "The time limit", positive=True)
    with running_clock("model", limit, progress) as clock:
        from ..solvers.driver import choose_solver
        from .programs import check_model, solve_own

        solver, note = choose_solver(solver)
        return finished(solve_own(model, check_model(model, problem), solver, clock), note, clock)


def finished(result: Result, note: str, clock: Clock) -> Result:
    """Add the time taken, and the note on a stand-in solver if one ran."""
    message = result.message + (note if result.solver else "")
    return replace(result, message=message, seconds=round(clock.elapsed, 3))
