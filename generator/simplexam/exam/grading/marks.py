"""marks.xlsx for a run: with all that the teacher has entered in the folder's, where that is safe."""

from simplexam.exam.grading.marks_layout import MarksLayout
from simplexam.publish.marks_file import MARKS, MarksFile
from simplexam.publish.record import Record


def marks_workbook(record: Record, file: MarksFile) -> tuple[bytes, list[str]]:
    """The workbook, and notes that hold once it is written."""
    from simplexam.exam.grading.marks_sheet import UnsafeError
    from simplexam.exam.grading.marks_workbook import merged_workbook, new_workbook

    layout = MarksLayout.of(record)
    if file.edited is None:
        return new_workbook(layout), []
    try:
        merged = merged_workbook(file.edited, layout)
    except Exception as error:
        # openpyxl fails on a damaged file in many ways, and none of them may stop an exam.
        cause = error if isinstance(error, UnsafeError) else "it is damaged, locked by a password or much rearranged"
        return new_workbook(layout), [f"Warning: {MARKS} starts empty, as yours cannot be carried over: {cause}."]
    file.is_merged = True
    return merged
