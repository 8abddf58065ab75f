"""Imports that are slow, and so are made on a worker's thread while the window stays live."""

# ruff: noqa: F401


def load_engine() -> None:
    """What the wizard needs, and the start page does not."""
    import planner.analysis.pilot
    import planner.api
    import planner.editing.opening
    import planner.editing.preview
    import planner.editing.trend
    import planner.report.documents.export
    import planner.validation.run


def load_plotting() -> None:
    import planner.report.drawing.rendering
