"""A user's own word for what a study counts, in the singular and the plural."""

import re
from dataclasses import dataclass

_IRREGULAR = {
    "appendix": "appendices",
    "bronchus": "bronchi",
    "calculus": "calculi",
    "calf": "calves",
    "cervix": "cervices",
    "child": "children",
    "diverticulum": "diverticula",
    "embolus": "emboli",
    "fish": "fish",
    "focus": "foci",
    "foot": "feet",
    "ganglion": "ganglia",
    "glomerulus": "glomeruli",
    "half": "halves",
    "hoof": "hooves",
    "leaf": "leaves",
    "locus": "loci",
    "man": "men",
    "meniscus": "menisci",
    "mouse": "mice",
    "naevus": "naevi",
    "nevus": "nevi",
    "nucleus": "nuclei",
    "ovum": "ova",
    "person": "people",
    "series": "series",
    "serum": "sera",
    "sheep": "sheep",
    "stomach": "stomachs",
    "testis": "testes",
    "thrombus": "thrombi",
    "tooth": "teeth",
    "vertebra": "vertebrae",
    "woman": "women",
}
_PEOPLE = frozenset(
    {"adult", "baby", "child", "donor", "individual", "infant", "man", "member", "mother", "newborn", "participant"}
    | {"patient", "person", "pupil", "resident", "student", "subject", "volunteer", "woman", "worker"}
)
# The word that takes the plural is the last, unless a preposition or a bracket follows one: "regions of interest".
_PHRASE = re.compile(r"(?P<before>.*?)(?P<head>[^\s-]*)(?P<after> (?:(?:of|in|with|at|for|from|on) |\().*)?", re.DOTALL)


def _parts(phrase: str) -> tuple[str, str, str]:
    found = _PHRASE.fullmatch(phrase)
    assert found
    return found["before"], found["head"], found["after"] or ""


def _plural_of_word(word: str) -> str:
    if irregular := _IRREGULAR.get(word.lower()):
        return word[0] + irregular[1:]
    if word.endswith("sis"):
        return f"{word.removesuffix('is')}es"
    if word.endswith(("s", "x", "z", "ch", "sh")):
        return f"{word}es"
    if re.search("[^aeiou]y$", word):
        return f"{word.removesuffix('y')}ies"
    # An English ending would only spoil a word in another script.
    return f"{word}s" if re.search("[A-Za-zÀ-ÿ]$", word) else word


@dataclass(frozen=True)
class Noun:
    one: str

    @property
    def many(self) -> str:
        before, head, after = _parts(self.one)
        return before + _plural_of_word(head) + after

    @property
    def is_person(self) -> bool:
        _, head, _ = _parts(self.one)
        return head.lower() in _PEOPLE

    def after(self, figure: str) -> str:
        """'1 tooth', '2.5 teeth'."""
        return f"{figure} {self.one if figure == '1' else self.many}"

    def counted(self, amount: float) -> str:
        return self.after(f"{amount:,.0f}")
