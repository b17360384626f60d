"""Standard streams that are closed, full or no longer read must not cut a command short."""

import errno
import io
import os
import sys
import time
from typing import Any, TextIO


class ForgivingOutput(io.RawIOBase):
    """Drops what cannot be written, so that the command still writes its files and its verdict."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream  # would close its file if it were freed
        self._raw: Any = getattr(stream.buffer, "raw", stream.buffer)
        self._error: OSError | None = None

    @property
    def loss(self) -> str | None:
        """Why output was lost. A reader that has left, such as `head`, wanted no more."""
        left = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)
        return None if self._error is None or self._error.errno in left else self._error.strerror

    def write(self, data: Any) -> int:
        while self._error is None:
            try:
                if (written := self._raw.write(data)) is not None:
                    return int(written)
                time.sleep(0.01)  # a full pipe that another program has made non-blocking
            except OSError as error:
                self._error = error
        return len(data)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return int(self._raw.fileno())

    def isatty(self) -> bool:
        return bool(self._raw.isatty())


def shield_streams() -> ForgivingOutput | None:
    """Put a `ForgivingOutput` under standard output and standard error, and return the first."""
    for number in range(3):
        try:
            os.fstat(number)
        except OSError:
            # Fill the closed descriptor, or the next file that we open would become this stream.
            mode = os.O_WRONLY if number == 2 else os.O_RDONLY
            os.set_inheritable(os.open(os.devnull, mode), True)
    sys.stdout, output = _shielded(sys.stdout, 1)
    sys.stderr, _ = _shielded(sys.stderr, 2)
    return output


def _shielded(stream: TextIO | None, number: int) -> tuple[TextIO, ForgivingOutput | None]:
    if stream is None:
        stream = io.TextIOWrapper(io.FileIO(number, "w", closefd=False), "utf-8")
    if not isinstance(stream, io.TextIOWrapper):  # a caller has put in one of its own
        return stream, None
    stream.flush()
    output = ForgivingOutput(stream)
    # A terminal that cannot show α gets an escape, not a crash.
    shielded = io.TextIOWrapper(
        io.BufferedWriter(output),
        stream.encoding,
        "backslashreplace",
        line_buffering=stream.line_buffering or stream.write_through,
    )
    return shielded, output
