"""Parses an R file that holds more than data, such as a fitted model, by passing over what rdata does not know.

The kinds of object are those of R's serialize.c. rdata does not promise its parser's class, so pyproject.toml has an
upper bound on its version.
"""

import re
import sys

from rdata.parser import DEFAULT_ALTREP_MAP, RObject, RObjectType
from rdata.parser._parser import BYTECODE_SPECIAL_SET, parse_r_object_info
from rdata.parser._xdr import ParserXDR

_WEAK_REFERENCE = 23
_RAW = 24
_PACKAGE = 248
_NAMESPACE = 249
_BASE_NAMESPACE = 250
_UNBOUND_VALUE = 252
_HAS_ATTRIBUTES = 1 << 9
# The parser goes one level deeper for each object of a workspace.
_DEEPEST = 20_000


class _Parser(ParserXDR):
    _put_back: int | None = None

    def parse_int(self) -> int:
        if self._put_back is None:
            return super().parse_int()
        number = self._put_back
        self._put_back = None
        return number

    def parse_R_object(
        self,
        reference_list: list[RObject] | None = None,
        bytecode_rep_list: list[RObject | None] | None = None,
        info_int: int | None = None,
    ) -> RObject:
        references = [] if reference_list is None else reference_list
        if info_int is None or RObjectType(info_int) not in BYTECODE_SPECIAL_SET:
            flags = self.parse_int()
            if flags & 0xFF in (_WEAK_REFERENCE, _RAW, _PACKAGE, _NAMESPACE, _BASE_NAMESPACE, _UNBOUND_VALUE):
                return self._pass_over(flags, references)
            self._put_back = flags
        return super().parse_R_object(references, bytecode_rep_list, info_int)

    def _pass_over(self, flags: int, references: list[RObject]) -> RObject:
        nothing = RObject(parse_r_object_info(RObjectType.NILVALUE.value), value=None, attributes=None)
        kind = flags & 0xFF
        if kind == _RAW:
            self.parse_string(self.parse_int())
        if kind in (_PACKAGE, _NAMESPACE):
            self.parse_int()  # Always 0.
            for _ in range(self.parse_int()):
                self.parse_R_object(references)
        if kind in (_PACKAGE, _NAMESPACE, _WEAK_REFERENCE):
            references.append(nothing)
        if flags & _HAS_ATTRIBUTES:
            self.parse_R_object(references)
        return nothing


def parse_workspace(content: bytes) -> RObject:
    """For the form in which R saves by default."""
    start = re.match(rb"(RDX[23]\n)?X\n", content)
    if not start:
        raise NotImplementedError("not in XDR form")
    sys.setrecursionlimit(_DEEPEST)
    parser = _Parser(memoryview(content)[start.end() :], expand_altrep=True, altrep_constructor_dict=DEFAULT_ALTREP_MAP)
    parsed = parser.parse_all()
    parser.check_complete()
    return parsed.object
