"""The front door: `solve` and `solve_model`."""

from dataclasses import replace
from typing import Any

from ..clock import Clock
from ..errors import InputError, check_choice, check_count, check_number
from ..hexgrid import HexGraph
from ..problem import Problem
from ..result import Result
from ..solvers.locate import choose_solver
from ..spiral_procedure import RATINGS, spiral
from .progress import running_clock
from .warmup import prepare

SEARCHES = ("auto", "anneal", "ants")
METHODS = (*SEARCHES, "full", "reduced", "tight")
OPTIONS = {  # the methods that each option is for
    "iterations": SEARCHES,
    "trails": ("ants",),
    "rating": ("reduced",),
    "graph": ("reduced",),
    "symmetries": ("reduced",),
}


def solve(
    problem: Problem,
    method: str = "auto",
    solver: str = "glpk",
    time_limit: float = 10,
    seed: int = 0,
    *,
    iterations: int | None = None,
    trails: bool = True,
    rating: str = "unary",
    graph: HexGraph | None = None,
    symmetries: bool = False,
    progress: bool = True,
) -> Result:
    """Find a cheap layout.

    Parameters
    ----------
    problem
        The factory to lay out.
    method
        "auto" searches, and then tries to prove its answer if the problem is small. "full",
        "reduced" and "tight" are the integer programs; "anneal" and "ants" are the searches.
    solver
        "glpk", "highs", or the name of any other solver that Pyomo can find.
    time_limit
        In seconds. Loading or compiling a search, on its first use, is not counted.
    seed, iterations
        For a search: its random numbers, and a limit on its moves (or rounds of ants). With
        both, and time enough, the layout is the same every time.
    trails
        For "ants": False leaves the ants without pheromone, to show what that is worth.
    rating, graph
        For "reduced": the spiral procedure's rating, or a graph of your own to use instead.
    symmetries
        For "reduced": try the graph's 12 turns and mirror images while time lasts.
    progress
        Whether a solve of over a second shows a progress bar.
    """
    if not isinstance(problem, Problem):
        raise InputError("The first argument must be a Problem; get one from load(...).")
    check_choice(method, METHODS, "method")
    check_choice(rating, RATINGS, "rating")
    check_count(seed, "The seed")
    limit = check_number(time_limit, "The time limit", positive=True)
    if iterations is not None:
        check_count(iterations, "The number of iterations", least=1)
    if graph is not None and not (
        isinstance(graph, HexGraph) and graph.problem.names == problem.names
    ):
        raise InputError("The graph is not one of these machines; make it with spiral(problem).")
    used = (iterations, not trails, rating != "unary", graph, symmetries)
    for (option, methods), value in zip(OPTIONS.items(), used, strict=True):
        if value and method not in methods:
            raise InputError(
                f"The method {method!r} has no use for {option}; choose {' or '.join(methods)}."
            )

    solver, note = choose_solver(solver)

    # Numba and Pyomo each take a moment to import, so only what is needed is loaded.
    if method in SEARCHES:
        prepare(problem, method, progress)
        from .auto import solve_auto
        from .searches import solve_by_search

    with running_clock(method, limit, progress) as clock:
        if message := why_impossible(problem):
            result = Result(problem, method, "infeasible", message)
        elif method == "auto":
            result = solve_auto(problem, solver, clock, seed, iterations)
        elif method in SEARCHES:
            result = solve_by_search(problem, method, clock, seed, iterations, trails)
        else:
            result = solve_program(problem, method, solver, clock, graph or rating, symmetries)
        return finished(result, note, clock)


def solve_program(
    problem: Problem,
    method: str,
    solver: str,
    clock: Clock,
    graph: HexGraph | str,
    symmetries: bool,
) -> Result:
    """Solve one of the integer programs. `graph` may be a rating, for the spiral procedure."""
    from ..models.common import check_size
    from ..models.full import full_model
    from ..models.tight import tight_model
    from .programs import solve_exact, solve_reduced

    check_size(problem)
    if method != "reduced":
        return solve_exact(
            problem, method, full_model if method == "full" else tight_model, solver, clock
        )
    graph = spiral(problem, graph) if isinstance(graph, str) else replace(graph, problem=problem)
    return solve_reduced(graph.symmetries() if symmetries else [graph], solver, clock)


def why_impossible(problem: Problem) -> str:
    """Say why no layout can exist, if the areas alone show it."""
    gap, floor = problem.clearance, problem.floor
    needed = sum((m.width + gap) * (m.height + gap) for m in problem.machines)
    share = needed / ((floor.width + gap) * (floor.height + gap))
    if share <= 1 + 1e-6:
        return ""
    return (
        f"No layout exists: the machines{' with their clearance' * bool(gap)} need {share:.1%} "
        "of the floor; enlarge it, or remove a machine."
    )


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
        from .programs import check_model, solve_own

        solver, note = choose_solver(solver)
        return finished(solve_own(model, check_model(model, problem), solver, clock), note, clock)


def finished(result: Result, note: str, clock: Clock) -> Result:
    """Add the time taken, and the note on a stand-in solver if one ran."""
    message = result.message + (note if result.solver else "")
    return replace(result, message=message, seconds=round(clock.elapsed, 3))
