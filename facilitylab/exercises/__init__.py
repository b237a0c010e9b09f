"""Feedback on the exercises of the lessons and the homework."""

from .challenge import challenge_marks
from .checking import check
from .students import student_problem

__all__ = ["challenge_marks", "check", "student_problem"]
