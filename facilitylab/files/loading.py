"""Read a problem from a file."""

import json
from pathlib import Path

from ..errors import InputError, suggestion
from ..problem import Problem
from .examples import example_path, examples
from .json_format import problem_from_dict


def load(source: str | Path) -> Problem:
    """Read a problem from a format 1 file, or by a name from `examples`."""
    path = Path(source)
    if not path.is_file():
        if str(source) not in examples():
            hint = "check the path." if path.suffix else suggestion(source, examples())
            raise InputError(f"There is no file or example {str(source)!r}; {hint}")
        path = example_path(str(source))
    try:
        return problem_from_dict(json.loads(path.read_bytes()))
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path.name} cannot be read as JSON ({error}); correct it.") from None
