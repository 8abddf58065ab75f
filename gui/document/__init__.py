"""The design being edited: its draft, its file, its recovery copy, and the answers that follow it."""
