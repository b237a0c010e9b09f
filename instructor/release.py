"""Make the student copies in notebooks/homework from the instructor's source.

python instructor/release.py [FOLDER]
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

COURSE = Path(__file__).resolve().parent


def release(target: Path) -> None:
    """Run nbgrader in a scratch copy of the course, so that no real gradebook is touched."""
    target.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copy(COURSE / "nbgrader_config.py", scratch)
        shutil.copytree(COURSE / "source", Path(scratch, "source"))
        for homework in sorted(COURSE.glob("source/hw*")):
            command = [sys.executable, "-m", "nbgrader", "generate_assignment", homework.name]
            subprocess.run([*command, "--quiet"], cwd=scratch, check=True)
        for notebook in Path(scratch).glob("release/*/*.ipynb"):
            shutil.copyfile(notebook, target / notebook.name)


if __name__ == "__main__":
    release(Path(sys.argv[1]) if sys.argv[1:] else COURSE.parent / "notebooks" / "homework")
