"""Figures drawn with matplotlib, which is slow to import, so this package is imported late."""
