"""Practice: questions made from real headings, and a judge that finds the trainee's mistake."""

from cutter_engine.training.grading import Grade, grade
from cutter_engine.training.mistakes import Mistake
from cutter_engine.training.questions import Question, Topic, make_question, question_from_shelf

__all__ = ["Grade", "Mistake", "Question", "Topic", "grade", "make_question", "question_from_shelf"]
