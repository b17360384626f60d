"""Numbers as spreadsheets write them: decimal commas, grouped digits and currency signs."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from subknap import limits
from subknap.errors import InputError
from subknap.inputs.reading import Typed
from subknap.numbers import Exact, shown

Check = Callable[[object, str], Exact]

CURRENCY = re.compile(r"^[$€£¥₹]\s*|\s?[$€£¥₹]$")
_OTHER_GROUP_MARKS = " \u00a0\u202f\u2009'’"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"\d*+|[1-9]\d{{0,2}}(?:[{group}{_OTHER_GROUP_MARKS}]\d{{3}})++"
    if group == ",":
        whole += r"|[1-9]\d?(?:,\d\d)+,\d{3}"  # as in India
    return re.compile(rf"[+-]?(?:{whole})(?:[{decimal}]\d*)?(?:[eE][+-]?\d+)?", re.ASCII)


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_TO_PLAIN = {
    "point": str.maketrans("", "", "," + _OTHER_GROUP_MARKS),
    "comma": str.maketrans(",", ".", "." + _OTHER_GROUP_MARKS),
}


class Numerals:
    """Reads the numbers of one file.

    "1,234" can be read with either decimal mark. The user's choice `decimal` settles that, or else
    the file's other numbers `cells` do. "1.234" is open to the same doubt only if `doubt_points`.
    """

    def __init__(
        self, decimal: str | None, cells: Iterable[str] = (), *, doubt_points: bool = False
    ) -> None:
        self._decimal = decimal
        self._cells = cells
        self._doubt_points = doubt_points
        self._evident: set[str] | None = None
        self._currency: str | None = None

    def column(self, cells: Sequence[Any], check: Check, place: Callable[[int], str]) -> list[Any]:
        """Read many cells. `place` describes a position, and is called only for an error."""
        if (whole := _whole_numbers(cells, check)) is not None:
            return whole
        known: dict[str, Exact] = {}
        numbers = []
        self._currency = None
        for position, cell in enumerate(cells):
            number = known.get(cell) if type(cell) is str else None
            if number is None:
                try:
                    number = self.number(cell, check, "")
                except InputError as error:
                    raise type(error)(f"{place(position)}{error}") from None
                if type(cell) is str and len(known) < 100_000:
                    known[cell] = number
            numbers.append(number)
        return numbers

    def number(self, cell: object, check: Check, place: str) -> Exact:
        if isinstance(cell, str) and not cell.isdigit() and type(cell) is not Typed:
            cell = self._plain(cell, place)
        return check(cell, place)

    def _plain(self, cell: str, place: str) -> str:
        bare = cell.strip()
        if not bare:
            raise InputError(f"{place}: is empty; fill in a number")
        if sign := CURRENCY.search(bare):
            self._currency = self._currency or sign[0].strip()
            if self._currency != sign[0].strip():
                raise InputError(f"{place}: {shown(cell)} is not in {self._currency}; convert it")
            bare = CURRENCY.sub("", bare)
        marks = _possible_marks(bare)
        if not marks:
            return cell
        if len(marks) == 2 and ("," in bare or "." in bare):
            marks = [self._settled_mark(bare, place)]
        elif self._decimal is not None and self._decimal not in marks:
            raise InputError(
                f"{place}: {shown(cell)} is not a number with a decimal {self._decimal}; "
                "correct it, or leave out --decimal"
            )
        return bare.translate(_TO_PLAIN[marks[0]])

    def _settled_mark(self, cell: str, place: str) -> str:
        if self._decimal is not None:
            return self._decimal
        if self._evident is None:
            written = (c for c in self._cells if type(c) is not Typed)
            options = (_possible_marks(CURRENCY.sub("", c.strip())) for c in written)
            self._evident = {marks[0] for marks in options if len(marks) == 1}
        if len(self._evident) == 1:
            return next(iter(self._evident))
        if "," not in cell and not self._doubt_points and not self._evident:
            return "point"
        raise InputError(
            f"{place}: {shown(cell)} is ambiguous: it is {cell.translate(_TO_PLAIN['comma'])} "
            f"with a decimal comma and {cell.translate(_TO_PLAIN['point'])} with a decimal point; "
            "pass --decimal comma or --decimal point"
        )


def is_numeral(cell: str) -> bool:
    """Whether the cell is a number with either decimal mark, or a fraction."""
    is_decimal = _possible_marks(cell) and re.match(r"[+-]?[.,]?\d", cell)
    return bool(is_decimal or re.fullmatch(r"\d+ ?/ ?\d+", cell))


def _whole_numbers(cells: Sequence[Any], check: Check) -> list[int] | None:
    """The common case without a call for each cell: plain digits, all in the permitted range."""
    try:
        digits = "".join(cells)
        if not (digits.isascii() and digits.isdigit()) or max(map(len, cells)) > 20:
            return None
        numbers = list(map(int, cells))
        for extreme in (min(numbers), max(numbers)):
            check(extreme, "")
    except (TypeError, ValueError):
        return None
    return numbers


def _possible_marks(cell: str) -> list[str]:
    if "/" in cell or len(cell) > 3 * limits.NUMBER_DIGITS:
        return []
    return [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]
