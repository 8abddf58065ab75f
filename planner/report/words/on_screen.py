"""A message as the app shows it: without the keys of the design file and the options of the command."""

import re

_KEYS = re.compile(r""" \((?:[a-z_]+ = (?:"[a-z_-]+"|[\d.]+|true)(?:, | and )?)+\)""")
_OPTIONS = re.compile(
    r",? or (?:use|name them with|choose other columns with) --[a-z]+| [A-Z][^.]* with --[a-z]+[^.]*\.$"
)
_FIELD = re.compile(
    r"(?:^| )(?:study|tests|dependence|hypothesis|goal|simulation|costs|uncertainty|interim|clusters|readers)"
    r"(?:\.\w+)*: "
)


def on_screen(message: str) -> str:
    return _FIELD.sub(" ", _OPTIONS.sub("", _KEYS.sub("", message))).strip()
