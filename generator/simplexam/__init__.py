"""Linear programming worksheets and exams, with a key that shows every tableau."""

__version__ = "0.1.0"
