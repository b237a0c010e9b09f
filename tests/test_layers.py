"""Imports point one way, as docs/architecture.md says."""

import ast
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "facilitylab"
PROBLEM, FILES, METHODS, SOLVE, PICTURES, FRONT = range(6)
LAYERS = {
    PROBLEM: "parts problem layout result geometry errors markup clock shipped",
    FILES: "files",
    METHODS: "hexgrid spiral_procedure bridge packing models solvers search",
    SOLVE: "solving",
    PICTURES: "plots widgets saving comparison",
    FRONT: "exercises cli __init__ __main__ facilitylab __version__",
}
LAYER_OF = {name: layer for layer, names in LAYERS.items() for name in names.split()}
LIBRARIES = {
    "pyomo": {"models", "solvers", "solving", "exercises"},
    "numba": {"search"},
    "matplotlib": {"plots", "widgets", "comparison"},
}


def imports(path):
    """Yield the libraries, and the package's top-level modules, that a file imports."""
    depth = len(path.relative_to(PACKAGE).parts)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level in (0, depth):
            yield (node.module or node.names[0].name).split(".")[0]


@pytest.mark.parametrize(
    "part", sorted({p.stem for p in PACKAGE.iterdir()} - {"py", "__pycache__"})
)
def test_a_part_imports_only_what_its_layer_may(part):
    mine = LAYER_OF[part]
    for path in [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/*.py")]:
        for name in imports(path):
            theirs = LAYER_OF.get(name, PROBLEM)
            assert theirs <= mine and (mine, theirs) != (METHODS, FILES), (path.name, name)
            assert part in LIBRARIES.get(name, {part}), (path.name, name)
