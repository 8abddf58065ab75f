"""The paragraph and the references, ready to paste into other programs."""

import html
import re

from planner.common.errors import InputError
from planner.common.text import paragraphs_of
from planner.report.words.references import Reference, references_of
from planner.solver.results import Plan

_LATEX_ESCAPES = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "−": "$-$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
    "–": "--",
    "\xa0": "~",
    "\n": " ",
}
_LATEX = str.maketrans(_LATEX_ESCAPES)


def latex(text: str) -> str:
    """Letters beyond ASCII stay, since LaTeX reads UTF-8."""
    # LaTeX would join two hyphens into a dash.
    pieces = re.split("(?<=-)(?=-)", text)
    return "{}".join(piece.translate(_LATEX) for piece in pieces)


def paragraph(plan: Plan, *, short: bool = False, markup: str = "plain", split: bool = False) -> str:
    """Give the justification of a plan's size, ready to paste into a protocol.

    Parameters
    ----------
    plan : Plan
        From `plan`.
    short : bool, optional
        Give the short form.
    markup : {"plain", "html", "latex"}, optional
        HTML and LaTeX begin with a heading, and have their special characters escaped.
    split : bool, optional
        Has no effect, since the full form is always in several paragraphs.

    Returns
    -------
    str
        The text.

    Raises
    ------
    InputError
        If the markup is unknown.

    Examples
    --------
    >>> import planner
    >>> from planner.examples import examples
    >>> design = planner.load_design(examples()["paired"])
    >>> text = planner.paragraph(planner.plan(design), short=True, markup="html")
    >>> text.startswith("<p><b>Sample size.</b>")
    True
    """
    texts = paragraphs_of(plan.short_justification if short else plan.justification)
    if markup == "html":
        body = "</p><p>".join(html.escape(text, quote=False).replace("\n", "<br>") for text in texts)
        return f"<p><b>Sample size.</b> {body}</p>"
    if markup == "latex":
        return "\\paragraph{Sample size.} " + "\n\n".join(map(latex, texts))
    if markup != "plain":
        raise InputError(f'markup: "{markup}" is not one of "plain", "html" or "latex".')
    return "\n\n".join(texts)


def references(plan: Plan, *, bibtex: bool = False) -> str:
    """List the sources of a plan's methods.

    Parameters
    ----------
    plan : Plan
        From `plan`.
    bibtex : bool, optional
        Give BibTeX entries.

    Returns
    -------
    str
        One source to a line, or the entries with a blank line between them.

    Examples
    --------
    >>> import planner
    >>> from planner.examples import examples
    >>> design = planner.load_design(examples()["paired"])
    >>> "@article{" in planner.references(planner.plan(design), bibtex=True)
    True
    """
    found = references_of(plan.setup)
    if bibtex:
        return "\n\n".join(_entry(key, source) for key, source in found.items())
    return "\n".join(map(str, found.values()))


def _entry(key: str, source: Reference) -> str:
    fields = {
        "author": " and ".join(source.authors),
        # The inner braces keep its capitals.
        "title": f"{{{latex(source.title)}}}",
        "journal": source.journal,
        "year": source.year,
        "volume": source.volume,
        "pages": latex(source.pages),
        "doi": source.doi,
        "howpublished": source.note,
    }
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{'article' if source.journal else 'misc'}{{{key},\n{lines}}}"
