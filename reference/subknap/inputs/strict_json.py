"""JSON text in which no digit of a number and no repeated key gets lost."""

import json
import re
from collections import Counter
from typing import Any

from subknap import limits
from subknap.errors import InputError, LimitError
from subknap.inputs.source import line_at
from subknap.numbers import shown

_TOKEN = re.compile(r'("(?:[^"\\]+|\\.)*+")(\s*:)?|[{}\[\]]')


class _RepeatedKeyError(Exception):
    pass


def parse(text: str) -> Any:
    """Like `json.loads`, but every number stays the text that it was written as."""
    try:
        return json.loads(
            text,
            parse_int=str,
            parse_float=lambda written: written.removesuffix(".0"),
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        remedy = "the file seems to be cut off; fetch it again" if cut_off else "correct it there"
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON "
            f"({error.msg.removesuffix(' at')}); {remedy}"
        ) from None
    except (_RepeatedKeyError, RecursionError):
        raise _structural_fault(text) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        raise _RepeatedKeyError
    return entries


def _structural_fault(text: str) -> InputError:
    """Find the line of what the parser met without saying where."""
    open_keys: list[Counter[str]] = []
    for token in _TOKEN.finditer(text):
        if token[0] in "{[":
            open_keys.append(Counter())
            if len(open_keys) > limits.NESTING:
                return LimitError(
                    f"line {line_at(text, token.start())}: brackets are nested too deeply; "
                    f"the limit is {limits.NESTING} levels, which is all that an instance has"
                )
        elif token[0] in "}]":
            open_keys.pop()
        elif token[2]:
            key = json.loads(token[1])
            open_keys[-1][key] += 1
            if open_keys[-1][key] > 1:
                return InputError(
                    f"line {line_at(text, token.start())}: duplicate key {shown(key)}; "
                    "keep one of the two"
                )
    return LimitError("too little of Python's stack is left to read JSON")
