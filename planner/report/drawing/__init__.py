"""Figures drawn with matplotlib, which is slow to import, so this package is imported late."""

import contextlib
import os
import sys

# Jupyter hands its backend down to every program that it starts, and matplotlib will not load with one that is not
# installed. No figure here needs a backend, so the choice is passed on only if it is valid.
if "matplotlib" not in sys.modules and (_backend := os.environ.pop("MPLBACKEND", None)) is not None:
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = _backend
    with contextlib.suppress(ValueError):
        matplotlib.rcParams["backend"] = _backend
