"""Exams: the specification, the roster, fair variants and what is printed for grading."""
