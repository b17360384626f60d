"""Writing a file whole or not at all, never over an input, and changing only its content."""

import errno
import os
import re
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from io import FileIO
from pathlib import Path

from subknap.errors import InputError

# The folder takes no new file, the owner cannot be kept, or the file is mounted or held open.
_IRREPLACEABLE = (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY, errno.EXDEV, errno.EINVAL)
_MOST_LINKS = 40
# The files that the running command reads, each with the opening of what may replace it.
_INPUTS: ContextVar[tuple[tuple[os.stat_result, bytes | None], ...]] = ContextVar("in", default=())


@contextmanager
def protecting(source: str | int, unless_opening: bytes | None = None) -> Iterator[None]:
    """Within this block, refuse to write over `source` by any of its names or links.

    `source` is a path or a file descriptor. Content that begins with `unless_opening` may still
    replace it.
    """
    inputs = _INPUTS.get()
    with suppress(OSError, ValueError):  # a built-in instance has no file
        if stat.S_ISREG((found := os.stat(source)).st_mode):
            inputs = (*inputs, (found, unless_opening))
    before = _INPUTS.set(inputs)
    try:
        yield
    finally:
        _INPUTS.reset(before)


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write the file, or leave what was there. Text is UTF-8. Devices and pipes are added to."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    with _explained(path):
        existing = _writable(path)
        _spare_inputs(existing, data)
        if (number := descriptor_named(path)) is not None:
            for printed in filter(None, (sys.stdout, sys.stderr)):
                printed.flush()
            with open(number, "wb", closefd=False) as stream:
                stream.write(data)
        elif existing is None:
            _replace(Path(os.path.realpath(path)), data, None)
        elif not stat.S_ISREG(existing.st_mode):
            Path(path).write_bytes(data)
        elif existing.st_nlink > 1:
            _overwrite(path, data)
        else:
            try:
                _replace(Path(os.path.realpath(path)), data, existing)
            except OSError as error:
                if error.errno not in _IRREPLACEABLE:
                    raise
                _overwrite(path, data)


def require_writable(path: str | os.PathLike[str]) -> None:
    """Raise now what `write_whole` would raise later, as far as that can be known."""
    with _explained(path):
        _spare_inputs(_writable(path), b"")


def make_folder(path: str | os.PathLike[str]) -> list[Path]:
    """Make the folder unless it is there, and return what it holds."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
        return sorted(Path(path).iterdir())
    except OSError as error:
        why = error.strerror
        raise InputError(f"{path}: cannot be made a folder ({why}); choose another") from error


def descriptor_named(path: str | os.PathLike[str]) -> int | None:
    """The open file of this process that a path such as /dev/stdout stands for."""
    own = re.compile(rf"(?:/dev|/proc/{os.getpid()}(?:/task/\d+)?)/fd/(\d+)")
    with suppress(OSError, ValueError):  # the end of the links
        for _ in range(_MOST_LINKS):
            folder = os.path.realpath(os.path.dirname(path) or ".")
            if found := own.fullmatch(os.path.join(folder, os.path.basename(path))):
                return int(found[1])
            path = os.path.join(folder, os.readlink(path))
    return None


@contextmanager
def _explained(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be written ({why}); choose another path") from error


def _spare_inputs(existing: os.stat_result | None, data: bytes) -> None:
    for source, opening in _INPUTS.get():
        is_saved_again = opening is not None and data.startswith(opening)
        if existing is not None and os.path.samestat(existing, source) and not is_saved_again:
            raise OSError("it is an input, and this would overwrite the instance or code in it")


def _writable(path: str | os.PathLike[str]) -> os.stat_result | None:
    """What is at the path now."""
    if (number := descriptor_named(path)) is not None:
        return os.fstat(number)
    if not os.path.basename(path) or os.path.isdir(path):
        raise OSError("it is a folder" if os.fspath(path) else "the name is empty")
    try:
        existing = os.stat(path)
    except FileNotFoundError:
        folder = os.path.dirname(os.path.realpath(path))
        if not os.path.isdir(folder):
            raise OSError("its folder is missing") from None
        if not os.access(folder, os.W_OK):
            raise OSError("its folder is read-only") from None
        return None
    # The mode says what its owner wants, even to an administrator, who may write anything.
    if not (existing.st_mode & 0o222 and os.access(path, os.W_OK)):
        raise OSError("it is read-only")
    return existing


def _replace(target: Path, data: bytes, existing: os.stat_result | None) -> None:
    draft = target.parent / f".subknap-{os.urandom(8).hex()}.part"
    try:
        with draft.open("xb") as stream:
            if existing is not None:
                made = os.fstat(stream.fileno())
                if (made.st_uid, made.st_gid) != (existing.st_uid, existing.st_gid):
                    shutil.chown(draft, existing.st_uid, existing.st_gid)
                shutil.copystat(target, draft)
                os.utime(draft)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _overwrite(path: str | os.PathLike[str], data: bytes) -> None:
    """Where a new file would not be the same file. Only a kill or a crash leaves this half done."""
    with FileIO(path, "r+") as file:
        before = file.readall()
        try:
            # The growth first, so that a full disk shows while the old content is untouched.
            _put(file, len(before), data[len(before) :])
            _put(file, 0, data[: len(before)])
            file.truncate(len(data))
            os.fsync(file.fileno())
        except BaseException:
            file.truncate(len(before))
            _put(file, 0, before)
            raise


def _put(file: FileIO, offset: int, data: bytes) -> None:
    file.seek(offset)
    left = memoryview(data)
    while left:
        left = left[file.write(left) :]
