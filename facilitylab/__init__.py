"""facilitylab: where to put a factory's machines, so that moving things costs least.

Each name is imported on first use, so that `import facilitylab` does not wait for Pyomo,
matplotlib or Numba.
"""

import importlib
from typing import Any

from .solvers.locate import put_glpsol_on_path

__version__ = "1.0.0"

_HOMES = {
    "InputError": "errors",
    "InputWarning": "errors",
    "Floor": "parts",
    "Flow": "parts",
    "Machine": "parts",
    "Placement": "parts",
    "Problem": "problem",
    "Layout": "layout",
    "Result": "result",
    "examples": "files.examples",
    "load": "files.loading",
    "load_result": "files.result_format",
    "save": "saving",
    "random_problem": "files.generator",
    "HexGraph": "hexgrid",
    "Relations": "hexgrid",
    "spiral": "spiral_procedure",
    "full_model": "models.full",
    "reduced_model": "models.full",
    "tight_model": "models.tight",
    "double_bridge": "bridge",
    "default_solver": "solvers.locate",
    "solve": "solving.methods",
    "solve_model": "solving.methods",
    "compare": "comparison",
    "plot_bridge": "plots.bridge",
    "plot_flows": "plots.flows",
    "plot_graph": "plots.graph",
    "plot_layout": "plots.floor",
    "AntsWidget": "widgets.ants",
    "BridgeWidget": "widgets.bridge",
    "FloorEditor": "widgets.editor",
    "SpiralWidget": "widgets.spiral",
    "UploadWidget": "widgets.upload",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'facilitylab' has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)


put_glpsol_on_path()
