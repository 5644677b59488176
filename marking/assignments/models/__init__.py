"""What was set, what each student typed, and what marks it was given.

Work is protected from deletion: removing an account or a course never takes scripts with it.
"""

from marking.assignments.models.assignment import Assignment, Extension, Mode, Question
from marking.assignments.models.marks import HandMark, Judged, Marking, Query, StepResult
from marking.assignments.models.work import Attempt, Draft, Sitting, Sketch, Submission

__all__ = [
    "Assignment",
    "Attempt",
    "Draft",
    "Extension",
    "HandMark",
    "Judged",
    "Marking",
    "Mode",
    "Query",
    "Question",
    "Sitting",
    "Sketch",
    "StepResult",
    "Submission",
]
