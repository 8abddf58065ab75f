"""The questions that follow the size: other sizes, effects, methods and assumptions."""
