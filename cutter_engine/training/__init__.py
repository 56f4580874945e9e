"""Practice: questions made from real headings, and a judge that finds the trainee's mistake."""

from cutter_engine.training.cases import CaseQuestion, CaseTopic
from cutter_engine.training.grading import Grade, grade
from cutter_engine.training.marking import Mark, mark
from cutter_engine.training.mistakes import Mistake
from cutter_engine.training.questions import Question, Topic, make_question, question_from_shelf
from cutter_engine.training.setting import make_case, question_on_shelf
from cutter_engine.training.slips import Slip

__all__ = [
    "CaseQuestion",
    "CaseTopic",
    "Grade",
    "Mark",
    "Mistake",
    "Question",
    "Slip",
    "Topic",
    "grade",
    "make_case",
    "make_question",
    "mark",
    "question_from_shelf",
    "question_on_shelf",
]
