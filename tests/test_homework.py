"""Mark the homework with the real nbgrader: solved, blank, wrong, and copied."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbgrader.api import Gradebook
from wrong_answers import WRONG, definition

ROOT = Path(__file__).parents[1]
RELEASED = ROOT / "notebooks" / "homework"
SETS = sorted(path.stem for path in RELEASED.glob("*.ipynb"))


def test_the_student_copies_are_in_step_with_the_source(tmp_path):
    subprocess.run([sys.executable, ROOT / "instructor" / "release.py", tmp_path], check=True)
    assert len(SETS) == len(list(tmp_path.iterdir())) == 4
    for fresh in tmp_path.iterdir():
        text = (RELEASED / fresh.name).read_text("utf-8")
        assert text == fresh.read_text("utf-8"), "run: python instructor/release.py"
        assert not re.search("SOLUTION|HIDDEN|model answer", text)


@pytest.mark.parametrize("name", SETS)
def test_run_all_works_on_a_blank_copy(name):
    notebook = nbformat.read(RELEASED / f"{name}.ipynb", as_version=4)
    NotebookClient(notebook, timeout=120).execute()
    for cell in notebook.cells:
        if cell.metadata.get("nbgrader", {}).get("grade") and cell.cell_type == "code":
            assert cell.outputs[0].text.startswith("Not attempted yet.")


def filled_in(name, student_id, answer_for):
    """The student copy with an ID, and each answer cell as `answer_for` gives it."""
    notebook = nbformat.read(RELEASED / f"{name}.ipynb", as_version=4)
    for cell in notebook.cells:
        marks = cell.metadata.get("nbgrader", {})
        cell.source = cell.source.replace('STUDENT_ID = ""', f"STUDENT_ID = {student_id!r}")
        if marks.get("solution") and cell.cell_type == "code":
            cell.source = answer_for(marks["grade_id"], cell.source)
    return notebook


@pytest.mark.parametrize("name", SETS)
def test_nbgrader_gives_the_marks_that_are_due(name, tmp_path):
    course = shutil.copytree(ROOT / "instructor", tmp_path / "course")
    source = nbformat.read(course / "source" / name / f"{name}.ipynb", as_version=4)
    solutions = {c.metadata.get("nbgrader", {}).get("grade_id"): c.source for c in source.cells}

    def wrong(exercise, stub):
        variable = re.match(r"(?:def )?(\w+)", stub)[1]
        return "design = fl.solve" if exercise == "design" else definition(exercise, variable)

    submissions = {
        "solved": filled_in(name, "Solved", lambda exercise, stub: solutions[exercise]),
        "blank": filled_in(name, "", lambda exercise, stub: stub),
        "wrong": filled_in(name, "someone else", wrong),
    }
    for student, notebook in submissions.items():
        (course / "submitted" / student / name).mkdir(parents=True)
        nbformat.write(notebook, course / "submitted" / student / name / f"{name}.ipynb")
    for step in "generate_assignment", "autograde":
        subprocess.run([sys.executable, "-m", "nbgrader", step, name], cwd=course, check=True)

    with Gradebook(f"sqlite:///{course}/gradebook.db", "facilitylab") as book:
        marked = {student: book.find_submission(name, student) for student in submissions}
        assert marked["solved"].code_score == marked["solved"].max_code_score >= 14
        assert marked["solved"].max_score == 20
        assert marked["blank"].score == marked["wrong"].score == 0

    def outputs(student):
        notebook = nbformat.read(course / "autograded" / student / name / f"{name}.ipynb", 4)
        return "".join(o.get("text", "") for c in notebook.cells for o in c.get("outputs", []))

    assert all(WRONG[key][1] in outputs("wrong") for key in solutions if key in WRONG)
    assert "ID MISMATCH" in outputs("wrong") and "ID MISMATCH" not in outputs("solved")
