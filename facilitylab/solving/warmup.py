"""Get a search ready before its clock starts."""

from functools import partial

from ..errors import InputError
from ..files.generator import random_problem
from ..problem import Problem
from .progress import running_clock

MOST_MACHINES = {"anneal": 500, "auto": 500, "ants": 200}
_ready: set[str] = set()


def prepare(problem: Problem, method: str, progress: bool) -> None:
    """Check the size, and have Numba load or compile the search by running it on a toy."""
    if (n := len(problem.names)) > MOST_MACHINES[method]:
        fix = "use the method 'anneal'" if n <= MOST_MACHINES["anneal"] else "group some into cells"
        raise InputError(
            f"The method {method!r} takes up to {MOST_MACHINES[method]} machines, "
            f"and this problem has {n}; {fix}."
        )
    if method in _ready:
        return
    label = "Compiling the search, or loading it if that was done before:"
    with running_clock(label, float("inf"), progress, leave=True) as clock:
        with clock.ticking(""):
            from ..search.annealing import anneal
            from ..search.budget import Budget
            from ..search.colony import run_colony

        budget = Budget(clock, iterations=1)
        search = partial(run_colony, use_trails=True) if method == "ants" else anneal
        search(random_problem(2), budget, 0, lambda cost: "")
    if budget.interrupted:
        raise KeyboardInterrupt
    _ready.add(method)
