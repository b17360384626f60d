"""Testing a program in any language, through JSON lines. Threads keep it from blocking us."""

import json
import os
import signal
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, Self, cast

from subknap.errors import InputError
from subknap.numbers import shown
from subknap.progress import Progress
from subknap.render.names import printable
from subknap_proofs.processes.supervision import APART, Supervised
from subknap_proofs.user_code.conformance.checking import (
    BrokenProgramError,
    Examination,
    Plan,
    WrongAnswer,
)
from subknap_proofs.user_code.conformance.exercise import Exercise

ANSWER_BYTES = 1_000_000
_LOG_BYTES_KEPT = 2_000
PARTING_SECONDS = 1


def check_program(
    command: Sequence[str], plan: Plan, timeout: float, report: Progress
) -> Examination:
    """Start the program once, check it, and stop it together with what it started."""
    with _Program(command, timeout) as program:
        outcome = Examination(program.answer, plan).run(report)
    # After a surplus line each answer is read for the wrong case, so report that line instead.
    if outcome.failure is not None and outcome.failure.got is not None and program.flood:
        outcome.failure = WrongAnswer(outcome.failure.case, error=program.flood)
    return outcome


class _Program:
    def __init__(self, command: Sequence[str], timeout: float) -> None:
        pipe = subprocess.PIPE
        try:
            self._child = Supervised(command, stdin=pipe, stdout=pipe, stderr=pipe, **APART)
        except OSError as error:
            raise InputError(
                f"{command[0]!r} cannot be started ({error.strerror}); after -- give the program "
                "and its arguments as separate words, as in -- node solver.js"
            ) from None
        self._timeout = timeout
        self._asked = 0
        self._requests: SimpleQueue[bytes | None] = SimpleQueue()
        self._answers: SimpleQueue[bytes | None] = SimpleQueue()
        self._log = b""
        self._is_stuck = False
        self.flood: str | None = None
        self._threads = [
            Thread(target=work, daemon=True) for work in (self._write, self._read, self._read_log)
        ]

    def __enter__(self) -> Self:
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        self._requests.put(None)
        try:
            if error_type is None and not self._is_stuck:
                self._child.status(PARTING_SECONDS)
        finally:
            self._child.stop()
        for thread in self._threads:
            thread.join(PARTING_SECONDS)

    def answer(self, case: Exercise) -> list[str]:
        self._asked += 1
        self._requests.put(f"{case.line}\n".encode())
        try:
            line = self._answers.get(timeout=self._timeout)
        except Empty:
            # Something that the program started may keep its output open after it has gone.
            if self._child.status():
                raise self._broken(self._ending()) from None
            raise self._broken(
                f"the program gave no answer within {self._timeout:g} s and was stopped; it must "
                "end each answer with a line break and flush it, or else needs a longer --timeout"
            ) from None
        if line is None:
            raise self._broken(self.flood or self._ending())
        written = line.decode("utf-8-sig", errors="replace").strip()
        with suppress(ValueError, RecursionError):
            match json.loads(written):
                case {"items": list(items)} if all(isinstance(item, str) for item in items):
                    return items
        raise self._broken(
            f'the program printed {shown(written)} in place of a line like {{"items": ["i1"]}} '
            "and was stopped; anything else belongs on standard error"
        )

    def _ending(self) -> str:
        status = self._child.status(PARTING_SECONDS)
        if status is None:
            return "the program closed its output without answering, and was stopped"
        self._threads[-1].join(PARTING_SECONDS)
        if status < 0:
            return f"the program crashed with signal {-status} ({signal.strsignal(-status)})"
        advice = "" if status else "; it must go on reading lines until its input ends"
        return f"the program exited with status {status} without answering{advice}"

    def _broken(self, what: str) -> BrokenProgramError:
        self._is_stuck = True
        log = self._log.decode(errors="replace").expandtabs().splitlines()[-12:]
        ending = "".join(f"\n  | {printable(line)}" for line in log)
        return BrokenProgramError(what + (f"\nIts standard error ends:{ending}" if log else ""))

    def _write(self) -> None:
        with suppress(OSError), cast(IO[bytes], self._child.process.stdin) as stream:
            while (request := self._requests.get()) is not None:
                stream.write(request)
                stream.flush()

    def _read(self) -> None:
        with cast(IO[bytes], self._child.process.stdout) as stream:
            if excess := self._pass_on_answers(stream):
                self.flood = f"the program flooded its output with {excess}, and was stopped"
            self._answers.put(None)

    def _pass_on_answers(self, stream: IO[bytes]) -> str | None:
        """Queue the answers until the output ends. If it floods, return words for what did."""
        answered = pending = 0
        while line := stream.readline(ANSWER_BYTES + 1):
            pending += len(line)
            if pending > ANSWER_BYTES:
                return f"more than {ANSWER_BYTES:,} bytes for one answer"
            if line.isspace():
                continue
            if answered >= self._asked:
                surplus = shown(line.decode(errors="replace").strip())
                return f"more lines than there were cases, such as {surplus}"
            answered, pending = answered + 1, 0
            self._answers.put(line)
        return None

    def _read_log(self) -> None:
        with cast(IO[bytes], self._child.process.stderr) as stream:
            while block := os.read(stream.fileno(), 1 << 16):
                self._log = (self._log + block)[-_LOG_BYTES_KEPT:]
