"""A formula as a small tree, which Typst, Word and plain text each set in their own way."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Words:
    """Set upright."""

    text: str


@dataclass(frozen=True)
class Fraction:
    above: "Math"
    below: "Math"


@dataclass(frozen=True)
class Script:
    base: "Math"
    below: "Math" = ""
    above: "Math" = ""


@dataclass(frozen=True)
class Brackets:
    inside: "Math"


# A string holds single symbols with spaces between them; a tuple is a row.
Math = str | Words | Fraction | Script | Brackets | tuple["Math", ...]


def plain(math: Math) -> str:
    if isinstance(math, tuple):
        return " ".join(map(plain, math))
    if isinstance(math, Fraction):
        return f"{plain(math.above)} / {plain(math.below if isinstance(math.below, Script) else Brackets(math.below))}"
    if isinstance(math, Script):
        below, above = plain(math.below), plain(math.above)
        below = {"": "", "0": "₀", "1": "₁", "2": "₂", "k": "ₖ"}.get(below, f"({below})")
        return plain(math.base) + below + {"": "", "2": "²", "⊤": "′", "− 1": "⁻¹"}[above]
    if isinstance(math, Brackets):
        return f"({plain(math.inside)})"
    return math.text if isinstance(math, Words) else math


def typst(math: Math) -> str:
    if isinstance(math, tuple):
        return " ".join(map(typst, math))
    if isinstance(math, Fraction):
        return f"frac({typst(math.above)}, {typst(math.below)})"
    if isinstance(math, Script):
        scripts = "".join(
            f", {place}: {typst(part)}" for place, part in (("br", math.below), ("tr", math.above)) if part
        )
        return f"attach({typst(math.base)}{scripts})"
    if isinstance(math, Brackets):
        return f"({typst(math.inside)})"
    return f'"{math.text}"' if isinstance(math, Words) else math.replace("/", "\\/")
