"""A design under every combination of some lists of values."""
