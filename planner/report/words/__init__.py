"""Sentences: the paragraphs, the answer panel and the references."""
