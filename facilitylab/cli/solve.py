"""Find a layout. Exits 0 with a layout, 1 with none, 2 on bad input."""

import argparse
import json

import facilitylab as fl

from ..markup import readable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("problem", help="a file, or the name of an example")
    parser.add_argument("--method", help="auto (the default), full, reduced, tight, ants or anneal")
    parser.add_argument("--solver", help="glpk (the default), highs, or another Pyomo solver")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="10 by default")
    parser.add_argument("--seed", type=int, help="for the searches; 0 by default")
    parser.add_argument("--rating", help="for reduced: unary (the default), binary or ternary")
    parser.add_argument("--symmetries", action="store_true", help="for reduced: try all 12")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--plot", metavar="FILE", help="draw the layout as .png, .svg or .pdf")


def run(options: argparse.Namespace) -> int:
    problem = fl.load(options.problem)
    keys = ("method", "solver", "time_limit", "seed", "rating", "symmetries")
    given = {key: value for key in keys if (value := getattr(options, key)) is not None}
    result = fl.solve(problem, **given)
    if options.json:
        print(json.dumps(result.to_dict(), indent=2))
    else:
        print(result)
        width = max(map(len, problem.names))
        for name, at in (result.layout or {}).items():
            turned = "  turned" if at.rotated else ""
            print(f"  {name:{width}}  x {readable(at.x):>8}  y {readable(at.y):>8}{turned}")
    if options.plot and result.layout:
        import matplotlib

        matplotlib.use("agg")
        fl.plot_layout(result).figure.savefig(options.plot, dpi=150)
    return 0 if result.layout else 1
