"""Lists, sets and arrays as Python, NumPy, pandas, R and JSON write them. Nothing is evaluated."""

import re
import unicodedata
from typing import NamedTuple, TypeAlias

from subknap.errors import InputError
from subknap.numbers import exact, text

_TOKEN = re.compile(
    r"""\s*+(?:
        [bu]?(?P<string>'(?:[^'\\]++|\\.)*+'|"(?:[^"\\]++|\\.)*+")
      | (?P<call>[A-Za-z_][\w.]*+)\(
      | (?P<keyword>\w++)=
      | (?P<mark>[\[\](){},])
      | (?P<word>[^\s\[\](){},'"]++)
    )""",
    re.VERBOSE | re.DOTALL,
)
_WHOLE_NUMBERS = re.compile(r"[\[{]\s*+\d++(?:(?:,\s*+\d++)++|(?:\s++\d++)*+)\s*+[\]}]", re.ASCII)
_PLAIN_STRINGS = re.compile(r"[\[{]'[^'\\]*+'(?:, '[^'\\]*+')*+[\]}]")
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?P<exponent>[eE][+-]?\d{1,3})?", re.ASCII)
_ESCAPE = re.compile(
    r"\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U00(?:0[0-9a-fA-F]|10)[0-9a-fA-F]{4}|.)"
)
_ESCAPED = dict(zip("\\'\"/bfnrt", "\\'\"/\b\f\n\r\t", strict=True))
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
# Each of these stands for its first argument.
_WRAPPERS = re.compile(
    r"(?:\w+\.)*(?:set|frozenset|list|tuple|deque|dict_keys|dict_values|array|tensor|\w*Index"
    r"|u?int\w*|float\d*|u?longlong|bool_?|str_|bytes_|Decimal)"
)
_TRUTH = {
    **{word: word for word in ("True", "False", "true", "false", "TRUE", "FALSE")},
    "np.True_": "True",
    "np.False_": "False",
}
_NOTHING = {"None", "nan", "NaN", "np.nan", "<NA>", "NaT", "null", "--"}
_DEEPEST = 5


class _Group(NamedTuple):
    opener: str
    members: "list[_Value]"


_Value: TypeAlias = "str | _Group | None"


class _NoLiteralError(Exception):
    pass


def elements(cell: str) -> list[str | None] | None:
    """The members of the literal as text, with None for a missing one; None if it is no literal."""
    if _WHOLE_NUMBERS.fullmatch(cell):
        return [*cell[1:-1].replace(",", " ").split()]
    if _PLAIN_STRINGS.fullmatch(cell):
        return [*cell.split("'")[1::2]]
    try:
        value = _Parser(cell).whole()
        members = value.members if isinstance(value, _Group) else [value]
        return [None if member is None else _written(member) for member in members]
    except _NoLiteralError:
        return None


def scalar(cell: str) -> str | None:
    """The number in a cell such as np.float64(1.5)."""
    if fraction := re.fullmatch(r"Fraction\((\d+), (\d+)\)", cell):
        return f"{fraction[1]}/{fraction[2]}"
    try:
        value = _Parser(cell).whole()
    except _NoLiteralError:
        return None
    return value if isinstance(value, str) else None


class _Parser:
    def __init__(self, cell: str) -> None:
        self._tokens: list[tuple[str, str]] = []
        end = 0
        while match := _TOKEN.match(cell, end):
            self._tokens.append((str(match.lastgroup), match[str(match.lastgroup)]))
            end = match.end()
        self._tokens.append(("rest", cell[end:].strip()))
        self._tokens.reverse()

    def whole(self) -> _Value:
        value = self._value(0)
        if self._tokens != [("rest", "")]:
            raise _NoLiteralError
        return value

    def _take(self, mark: str) -> bool:
        return self._tokens[-1] == ("mark", mark) and bool(self._tokens.pop())

    def _value(self, depth: int) -> _Value:
        kind, token = self._tokens.pop()
        if depth > _DEEPEST:
            raise _NoLiteralError
        if kind == "string":
            return _unescaped(token[1:-1])
        if kind == "word":
            return _word(token)
        if kind == "mark" and token in _CLOSERS:
            return _Group(token, self._members(_CLOSERS[token], depth))
        if (kind, token) == ("call", "c"):
            return _Group("[", self._members(")", depth))
        if kind == "call" and _WRAPPERS.fullmatch(token):
            return self._argument(depth)
        raise _NoLiteralError

    def _members(self, closer: str, depth: int) -> list[_Value]:
        """NumPy puts no commas between members, and all others put one between any two."""
        members: list[_Value] = []
        commas = 0
        while not self._take(closer):
            members.append(self._value(depth + 1))
            commas += self._take(",")
        if 0 < commas < len(members) - 1:
            raise _NoLiteralError
        return members

    def _argument(self, depth: int) -> _Value:
        """The first argument. Keywords such as dtype= say nothing about the members."""
        if self._take(")"):
            return _Group("[", [])
        value = self._value(depth + 1)
        while self._take(","):
            if len(self._tokens) < 3 or self._tokens.pop()[0] != "keyword":
                raise _NoLiteralError
            if self._tokens[-1][0] == "word":
                self._tokens.pop()
            else:
                self._value(depth + 1)
        if not self._take(")"):
            raise _NoLiteralError
        return value


def _word(word: str) -> str | None:
    if word in _NOTHING or word in _TRUTH:
        return _TRUTH.get(word)
    if (number := _NUMBER.fullmatch(word)) is None:
        raise _NoLiteralError
    # NumPy writes the same float as 1000. in one array and as 1.e+03 in the next.
    if number["exponent"] and "." in word and len(word) < 30:
        value = exact(word, "")
        return text(value) if value.denominator == 1 else repr(float(word))
    return re.sub(r"(?<=\d)\.0?$", "", word)


def _unescaped(content: str) -> str:
    if "\\" not in content:
        return content

    def character(escape: re.Match[str]) -> str:
        written = escape[0]
        return chr(int(written[2:], 16)) if len(written) > 2 else _ESCAPED.get(written[1], written)

    # JSON writes a character beyond U+FFFF as two escapes.
    units = _ESCAPE.sub(character, content).encode("utf-16", "surrogatepass")
    return unicodedata.normalize("NFC", units.decode("utf-16", "surrogatepass"))


def _written(member: _Value) -> str:
    """A tuple, such as a pair of coordinates, is one element."""
    if not isinstance(member, _Group):
        return str(member)
    if member.opener != "(":
        raise InputError(
            "holds a list within a list; write one flat list of elements, with a tuple for a pair"
        )
    parts = map(_written, member.members)
    return f"({', '.join(repr(part) if ',' in part else part for part in parts)})"
