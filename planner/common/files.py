"""Reading within a limit, and writing without ever damaging an earlier file."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Collection
from pathlib import Path

from planner.common.errors import InputError

PathLike = str | os.PathLike[str]

_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EROFS: "the folder is read-only",
    errno.EACCES: "permission was denied (it may be read-only, or open in another program)",
    errno.EISDIR: "it is a folder",
}


def _cause(error: OSError, missing: str) -> str:
    if error.errno == errno.ENOENT:
        return missing
    return _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()


def too_large(path: PathLike, limit: int, kind: str) -> InputError:
    return InputError(f"{path} is too large: {kind} may hold at most {limit // 10**6} MB.")


def read_bytes(path: PathLike, *, limit: int, kind: str) -> bytes:
    """The whole file, refused if it is longer than `limit` bytes."""
    try:
        with Path(path).open("rb") as stream:
            too_long = os.fstat(stream.fileno()).st_size > limit
            # A pipe has no size to look up, so the read is bounded too.
            content = b"" if too_long else stream.read(limit + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {_cause(error, 'there is no such file')}.") from error
    if too_long or len(content) > limit:
        raise too_large(path, limit, kind)
    return content


def check_folder(path: PathLike) -> None:
    if not os.path.isdir(Path(os.path.realpath(path)).parent):  # noqa: PTH112 - this one never raises
        raise InputError(f"Cannot write {path}: its folder does not exist.")


def write_bytes(path: PathLike, content: bytes) -> None:
    """Write beside the target, then rename, so that the target is either the old file or the new."""
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".pvplanner-{secrets.token_hex(6)}.tmp"
    existed = False
    try:
        existed = target.is_file()
        # A rename would replace what the user protected, or a device.
        if target.exists() and not (existed and os.access(target, os.W_OK)):
            raise OSError(errno.EISDIR if target.is_dir() else errno.EACCES, "")
        with scratch.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if existed:
            with contextlib.suppress(OSError):  # Some network and FAT drives have no modes.
                shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        kept = " The earlier file is unchanged." if existed else ""
        raise InputError(f"Cannot write {path}: {_cause(error, 'its folder does not exist')}.{kept}") from error
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def suffix_of(path: PathLike, allowed: Collection[str]) -> str:
    """The lower-case ending of an output file, which chooses its format."""
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in allowed:
        raise InputError(f"{path}: the name must end in {' or '.join('.' + end for end in allowed)}.")
    return suffix
