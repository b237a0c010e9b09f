"""Time the single parts of the package, and test what the pheromone is worth."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from report import describe_machine, heading, row

import facilitylab as fl

LARGE = """
import resource, facilitylab as fl
result = fl.solve(fl.random_problem(200, fill=0.7), time_limit=10, progress=False)
assert result.layout.is_valid
print(f"{result.seconds:.1f} s, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1000} MB")
"""


def slowest(job: Callable[[], object], runs: int = 3) -> str:
    """Return the longest time of several runs."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return f"{max(times):.2f} s"


def python(code: str) -> str:
    """Run code in a new interpreter, and return what it prints."""
    return subprocess.check_output([sys.executable, "-c", code], text=True).strip()


def reading_times(folder: Path) -> None:
    """Read lists of flows of two sizes in each format."""
    for suffix in ".json", ".xlsx", ".csv":
        times = []
        for count in 4_000, 40_000:
            problem = fl.random_problem(300, density=1)
            problem = problem.replace(flows=problem.flows[:count])
            path = folder / f"problem{suffix}"
            if suffix == ".csv":
                lines = [f"{f.source},{f.target},{f.amount}" for f in problem.flows]
                path.write_text("\n".join(["from,to,amount", *lines]))
                fl.save(problem.replace(flows=[]), folder / "rest.json")
                times.append(slowest(partial(fl.load, folder / "rest.json", path), runs=1))
            else:
                fl.save(problem, path)
                times.append(slowest(partial(fl.load, path), runs=1))
        row(f"reading 4,000 and 40,000 flows from {suffix}", " and ".join(times))


def main() -> None:
    describe_machine("numpy", "numba")
    heading("part", "measured")
    row("starting Python and `import facilitylab`", slowest(lambda: python("import facilitylab")))
    sixty = fl.random_problem(60)
    for rating in "unary", "binary", "ternary":
        row(
            f"spiral, {rating}, 60 machines, with swaps", slowest(partial(fl.spiral, sixty, rating))
        )
    row("double bridge, 1000 colonies of 2000 s", slowest(fl.double_bridge))
    row("auto, 200 machines, 10 s limit", python(LARGE))
    with tempfile.TemporaryDirectory() as folder:
        reading_times(Path(folder))

    heading("100 rounds of ants on", "seeds of 10 that trails win", "mean cost, on over off")
    for problem in fl.load("gear_works"), fl.random_problem(20, seed=1):
        ants = partial(fl.solve, problem, "ants", time_limit=600, iterations=100, progress=False)
        on, off = ([ants(seed=k, trails=t).cost for k in range(10)] for t in (True, False))
        wins = sum(a < b for a, b in zip(on, off, strict=True))
        row(problem.name, wins, f"{sum(on) / sum(off):.3f}")


if __name__ == "__main__":
    main()
