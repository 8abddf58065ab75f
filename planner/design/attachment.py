"""Finds a design's text: the file itself, or the attachment of a report's PDF."""

import io
import logging
from pathlib import Path

from planner.common import limits
from planner.common.errors import InputError
from planner.common.files import PathLike, read_bytes, too_large

ATTACHMENT = "design.toml"


def is_report(path: PathLike) -> bool:
    return Path(path).suffix.lower() == ".pdf"


def design_bytes(path: PathLike) -> bytes:
    if not is_report(path):
        return read_bytes(path, limit=limits.DESIGN_BYTES, kind="a design file")
    content = read_bytes(path, limit=limits.REPORT_BYTES, kind="a report")
    from pypdf import PdfReader

    # It would print its own remarks on a damaged file beside our message.
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        attached = PdfReader(io.BytesIO(content)).attachments.get(ATTACHMENT)
    except Exception as error:  # A damaged file raises nearly anything.
        raise InputError(f"{path} cannot be read as a PDF: it is damaged, or protected by a password.") from error
    if not attached:
        raise InputError(f"{path} has no design attached. Open the report as pvplanner wrote it, not a printed copy.")
    if len(attached[0]) > limits.DESIGN_BYTES:
        raise too_large(f"The design in {path}", limits.DESIGN_BYTES, "a design file")
    return attached[0]
