"""Simulated studies, and the searches that rest on them."""
