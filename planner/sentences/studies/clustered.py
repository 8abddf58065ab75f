"""Where clusters would make a sentence untrue or unclear whichever nouns it had: the one that takes its place."""

INSTEAD: dict[str, str] = {}
