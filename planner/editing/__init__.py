"""Edits that the app makes to a design in progress, where one choice has to carry several keys with it.

Each takes a draft, which may hold text that is not yet valid, and returns a new one. None of them loses a value that
was typed: one that no longer applies waits unused, and comes back with the choice that it belongs to.
"""
