"""Write a problem to a file."""

import json
from pathlib import Path

from ..problem import Problem
from .json_format import problem_to_dict


def save(problem: Problem, path: str | Path) -> None:
    """Write a problem as a format 1 file."""
    text = json.dumps(problem_to_dict(problem), indent=2, ensure_ascii=False)
    Path(path).write_text(text + "\n", encoding="utf-8")
