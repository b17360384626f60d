"""Lists, sets and arrays as Python, NumPy, pandas, R and JSON write them. Nothing is evaluated."""

import re
import unicodedata
from collections import UserString
from typing import Any

from subknap.inputs.source import paired
from subknap.numbers import exact, text

_STRING = r"""'(?:[^'\\]++|\\.)*+'|"(?:[^"\\]++|\\.)*+" """
# Each of these calls stands for its first argument. Keywords such as dtype= say nothing about it.
_WRAPPER = (
    r"(?:\w+\.)*(?:set|frozenset|list|tuple|deque|dict_keys|dict_values|array|tensor|\w*Index"
    r"|u?int\w*|float\d*|u?longlong|bool_?|str_|bytes_|Decimal)"
)
_TOKEN = re.compile(
    rf"""\s*+(?:
        [bu]?(?P<string>{_STRING})
      | (?P<keyword>,\s*+\w++=(?:{_STRING}|[^\s\[\](){{}},'"]++|\([\d, ]*+\)))
      | (?P<opener>[\[({{]|c\(|{_WRAPPER}\()
      | (?P<closer>[\])}}])
      | (?P<comma>,)
      | (?P<word>[^\s\[\](){{}},'"]++|\S)
    )""",
    re.VERBOSE | re.DOTALL,
)
_WHOLE_NUMBERS = re.compile(r"[\[{]\s*+\d++(?:(?:,\s*+\d++)++|(?:\s++\d++)*+)\s*+[\]}]", re.ASCII)
_PLAIN_STRINGS = re.compile(r"[\[{]'[^'\\]*+'(?:, '[^'\\]*+')*+[\]}]")
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?P<exponent>[eE][+-]?\d{1,3})?", re.ASCII)
_TRUTH = re.compile(r"(?:np\.)?([Tt]rue|[Ff]alse|TRUE|FALSE)_?")
_NOTHING = {"None", "nan", "NaN", "np.nan", "<NA>", "NaT", "null", "--"}
_ESCAPE = re.compile(r"\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)")
_ESCAPED = dict(zip("\\'\"/bfnrt", "\\'\"/\b\f\n\r\t", strict=True))
_DEEPEST = 5


def members(cell: str) -> list[Any] | None:
    """The members of a literal, with "" for a missing one. None if the cell is no literal."""
    if _WHOLE_NUMBERS.fullmatch(cell):
        return cell[1:-1].replace(",", " ").split()
    if _PLAIN_STRINGS.fullmatch(cell):
        return cell.split("'")[1::2]
    # Each bracket that is still open, with its members and its commas so far.
    groups: list[tuple[str, list[Any], list[str]]] = [("", [], [])]
    for match in _TOKEN.finditer(cell):
        kind, token = match.lastgroup, match[str(match.lastgroup)]
        opener, found, commas = groups[-1]
        is_wrapper = len(opener) > 2
        if kind == "string":
            found.append(_unescaped(token[1:-1]))
        elif kind == "word" and (word := _word(token)) is not None:
            found.append(word)
        elif kind == "opener" and len(groups) <= _DEEPEST:
            groups.append((token, [], []))
        elif kind == "comma" and len(commas) < len(found) and not is_wrapper:
            commas.append(token)
        # NumPy puts no commas between members, and all others put one between any two.
        elif opener[-1:] + token in ("[]", "()", "{}") and not 0 < len(commas) < len(found) - 1:
            groups.pop()
            value = found[0] if is_wrapper and len(found) == 1 else found
            groups[-1][1].append(tuple(found) if opener == "(" else value)
        elif not (kind == "keyword" and is_wrapper):
            return None
    if len(groups) > 1 or len(found := groups[0][1]) != 1:
        return None
    return list(found[0]) if isinstance(found[0], list | tuple) else found


def _word(word: str) -> str | UserString | None:
    """A number or a truth value. It is no `str`, so that a tuple shows it without quotes."""
    if word in _NOTHING:
        return ""
    if truth := _TRUTH.fullmatch(word):
        return UserString(truth[1])
    if (number := _NUMBER.fullmatch(word)) is None:
        return None
    # NumPy writes the same float as 1000. in one array and as 1.e+03 in the next.
    if number["exponent"] and "." in word and len(word) < 30:
        value = exact(word, "")
        return UserString(text(value) if value.denominator == 1 else repr(float(word)))
    return UserString(re.sub(r"(?<=\d)\.0?$", "", word))


def _unescaped(content: str) -> str:
    def character(escape: re.Match[str]) -> str:
        written = escape[0]
        return chr(int(written[2:], 16)) if len(written) > 2 else _ESCAPED.get(written[1], written)

    return (
        unicodedata.normalize("NFC", paired(_ESCAPE.sub(character, content)))
        if "\\" in content
        else content
    )
