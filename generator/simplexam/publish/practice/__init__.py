"""practice.html: a worksheet that a student solves in the browser. Its scripts are in templates/practice/."""
