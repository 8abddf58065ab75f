"""The design file: TOML in, TOML out."""

import re
import tomllib
from collections.abc import Callable, Iterable

import tomli_w

from planner.common import limits
from planner.common.encoding import assumed_encoding, decode
from planner.common.errors import Caution, DesignError, refuse
from planner.common.files import PathLike, write_bytes
from planner.common.text import printable, quoted
from planner.design.attachment import design_bytes
from planner.design.document import TOO_DEEP, Document, tidy, to_document
from planner.design.schema import Design

# tomllib takes quadratic time on a key of very many dotted parts, so that is refused before it is parsed.
_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_DEEP_KEY = re.compile(rf"(?:^[ \t]*+\[{{0,2}}|[{{,])(?:{_PART}\.){{{limits.TEXT_LENGTH}}}", re.MULTILINE)

_STRING_OR_SPACE = re.compile(r"""("(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?)|\xa0""")

Warn = Callable[[Caution], object]

# tomli-w gives each item of a list a line of its own, which makes a matrix unreadable.
_LIST = re.compile(r"\[\n((?: +[^\[\]\n]+,\n)+) *\]")


def read_document(path: PathLike, warn: Warn | None = None) -> Document:
    """The contents of a design file, or of the one in a report's PDF. Its layout is checked, but not its values."""
    return loads(design_bytes(path), warn)


def loads(content: bytes, warn: Warn | None = None) -> Document:
    """As `read_document`, from bytes."""
    text, assumed = decode(content)
    if "\xa0" in text and '"""' not in text and "'''" not in text:
        # A no-break space comes with text copied from a web page. Within quotes it stays.
        text = _STRING_OR_SPACE.sub(lambda found: found[1] or " ", text)
    if _DEEP_KEY.search(text):
        raise refuse("", TOO_DEEP)
    try:
        document = tomllib.loads(text)
    except RecursionError:
        raise refuse("", TOO_DEEP) from None
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), text, legacy=bool(assumed)) from None
    except ValueError:
        raise refuse("", "The design file holds a number with thousands of digits.") from None
    if not document:
        raise refuse("", "The design file is empty.")
    if warn and assumed:
        warn(assumed_encoding(assumed, "If a name looks wrong, save it as UTF-8."))
    return tidy(document)


def _syntax_error(message: str, text: str, *, legacy: bool) -> DesignError:
    lines = text.rstrip("\n").split("\n")
    place = re.search(r"at line (\d+)", message)
    line = min(int(place[1]), len(lines)) if place else len(lines)
    found = lines[line - 1].strip()[:200]
    hint = ""
    if legacy and "\\" in found:
        hint = " The file is not in UTF-8, and its letters may have been misread. Save it as UTF-8."
    elif re.search("[“”‘’]", found):
        hint = ' Use straight quotes ("), not curly ones.'
    elif re.search(r"=\s*-?(\d*[.,]?\d+\s*%|\d+,\d|\.\d)", found):
        hint = ' Write a number as 0.3, or put it in quotes: "30%".'
    elif re.search(r"=\s*[^\W\d]", found):
        hint = " Put words in quotes."
    reason = message.partition(" (at ")[0][:200]
    return refuse("", f"Syntax error on line {line} of the design file, {quoted(found)}: {reason}.{hint}")


def dumps(document: Document) -> str:
    """TOML in the order of the manual, with each test under its own [[tests]] line."""
    blocks = [tomli_w.dumps({key: document[key] for key in ("format", "title", "author") if key in document})]
    for section in Design.model_fields:
        content = document.get(section)
        if isinstance(content, list):
            blocks += [f"[[{section}]]\n{tomli_w.dumps(test)}" for test in content]
        elif isinstance(content, dict):
            blocks.append(tomli_w.dumps({section: content}))
    return _LIST.sub(_on_one_line, "\n".join(block for block in blocks if block))


def _on_one_line(found: re.Match[str]) -> str:
    items = [line.strip(" ,") for line in found[1].splitlines()]
    return f"[{', '.join(items)}]"


def save_design(design: Design, path: PathLike, *, notes: Iterable[str] = ()) -> None:
    """Write a design file.

    Parameters
    ----------
    design : Design
        Defaults that it leaves out stay out of the file.
    path : str or path-like
        A file that is already there is replaced.
    notes : iterable of str, optional
        Comments for the top of the file.

    Raises
    ------
    InputError
        If the file cannot be written. An earlier file is then left as it was.

    Examples
    --------
    >>> import planner
    >>> from planner.examples import examples
    >>> design = planner.load_design(examples()["paired"])
    >>> planner.save_design(design, "study.toml", notes=["For the protocol"])
    >>> planner.load_design("study.toml") == design
    True
    """
    comments = "".join(f"# {line}\n" for note in notes for line in printable(note).splitlines())
    write_bytes(path, (comments + dumps(to_document(design))).encode())
