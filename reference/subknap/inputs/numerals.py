"""Numbers as spreadsheets write them: with decimal commas, grouped digits, units and currencies."""

import re
from collections.abc import Iterable, Sequence
from numbers import Number
from typing import Any, NamedTuple

from subknap import limits
from subknap.building.columns import Place
from subknap.errors import InputError
from subknap.numbers import shown

DASHES = frozenset({"-", "--", "–", "—", "−"})
CURRENCY_SIGNS = "$€£¥₹"

_OTHER_GROUP_MARKS = " \u00a0\u202f\u2009'’"
_BARE = re.compile(r"[\d.,]*")
_CURRENCY = re.compile(rf"^[{CURRENCY_SIGNS}]\s*|\s?[{CURRENCY_SIGNS}]$")
_CODE = re.compile(r"^(?:[A-Z]{3}|(?:kr|Kr|Fr|Rs|Rp)\.?|[A-Z]{1,2}\$|[₽₩₺₪])\s*(?=[\d.–—-])")
_UNIT = re.compile(r"(?<=[\d.–—-])\s*([%‰₽₩₺₪]|[^\W\d_]+(?:\^?[23])?(?:/[^\W\d_]+)?\.?)$")
# Swiss and German prices end in a dash where there are no cents.
_NO_CENTS = re.compile(r"(?<=\d)([.,])[–—-]{1,2}(?=\W*$)")
# A number as Python prints it: np.float64(0.5), Decimal('2') or Fraction(1, 3).
_PRINTED = re.compile(
    r"(?:\w+\.)*(?:u?int\w*|float\d*|array|tensor|Decimal)\('?([\d.eE+-]+)'?(?:, dtype=[\w.]+)?\)"
    r"|Fraction\((\d+), (\d+)\)"
)
_LONGEST_AMOUNT = 100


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


class Amount(NamedTuple):
    """A number, which is text unless a workbook or a frame held it, and what stands around it."""

    number: Any
    unit: str = ""
    currency: str = ""


class Formatted(str):
    """The text that a workbook shows for a number. Its decimal mark is never in doubt."""

    amount: Amount


def amount(cell: Any) -> Amount:
    """A cell taken apart. A dash becomes "-", and a cell that holds no number stays whole."""
    if isinstance(cell, Formatted):
        return cell.amount
    if not isinstance(cell, str) or len(cell) > _LONGEST_AMOUNT or _BARE.fullmatch(cell):
        return Amount(cell)
    if printed := _PRINTED.fullmatch(cell):
        return Amount("/".join(filter(None, printed.groups())))
    number, unit = cell, ""
    if code := _CODE.match(number):
        number, unit = number[code.end() :], code[0].strip()
    elif (after := _UNIT.search(number)) and not re.match(r"[eE]\d?$|[²³¼½¾]", after[1]):
        number, unit = number[: after.start()], after[1]
    sign = _CURRENCY.search(number)
    number = _CURRENCY.sub("", _NO_CENTS.sub(r"\g<1>00", number)).strip()
    if number in DASHES or _is_numeral(number):
        return Amount("-" if number in DASHES else number, unit, sign[0].strip() if sign else "")
    return Amount(cell)


def is_amount(cell: Any) -> bool:
    """Whether the cell is a number, perhaps with a unit."""
    number = amount(cell).number
    return _is_numeral(number) if isinstance(number, str) else isinstance(number, Number)


def are_bare(cells: Sequence[Any]) -> bool:
    """Whether a column plainly has nothing but numbers. That spares a look at each cell."""
    types = set(map(type, cells))
    return types <= {int, float} or (types == {str} and bool(_BARE.fullmatch("".join(cells))))


def without_units(cells: Sequence[Any], place: Place) -> Sequence[Any]:
    """The numbers of a column with one unit. Only a currency sign may be left off some."""
    if are_bare(cells):
        return cells
    amounts = list(map(amount, cells))
    unit = next((each.unit for each in amounts if each.unit), "")
    currency = next((each.currency for each in amounts if each.currency), "")
    for position, (number, own, sign) in enumerate(amounts if unit or currency else ()):
        is_other = own != unit and _singular(own) != _singular(unit)
        is_other = is_other and bool(own or re.search("[1-9]", str(number)))
        if is_other or sign not in ("", currency):
            raise InputError(
                f"{place(position)}: {shown(cells[position])} is not in "
                f"{unit if is_other else currency}, as others in its column are; give all numbers "
                "of a column in one unit"
            )
    return [each.number for each in amounts]


class Numerals:
    """Rewrites the numbers of one file with a decimal point and without grouped digits.

    "1,234" can be read with either decimal mark. The user's choice `decimal` settles that, or else
    the file's other numbers `cells` do. "1.234" is open to the same doubt only if `doubt_points`.
    """

    def __init__(
        self, decimal: str | None, cells: Iterable[Any] = (), *, doubt_points: bool = False
    ) -> None:
        self._decimal = decimal
        self._cells = cells
        self._doubt_points = doubt_points
        self._evident: set[str] | None = None

    def column(self, cells: Sequence[Any], place: Place) -> Sequence[Any]:
        """The cells as `numbers.exact` reads them. What is not text stays as it is."""
        written = [cell for cell in cells if isinstance(cell, str) and not cell.isdigit()]
        plain: dict[str, str] = {}
        for cell in dict.fromkeys(written):
            try:
                plain[cell] = self._plain(cell.strip())
            except InputError as error:
                raise InputError(f"{place(cells.index(cell))}: {error}") from None
        return [plain.get(c, c) if isinstance(c, str) else c for c in cells] if plain else cells

    def _plain(self, cell: str) -> str:
        if not cell:
            raise InputError("is empty; fill in a number")
        if not (marks := _possible_marks(cell)):
            return cell
        if len(marks) == 2 and ("," in cell or "." in cell):
            marks = [self._decimal or self._settled_mark(cell)]
        elif self._decimal is not None and self._decimal not in marks:
            raise InputError(
                f"{shown(cell)} is not a number with a decimal {self._decimal}; "
                "correct it, or leave out --decimal"
            )
        return cell.translate(_TO_PLAIN[marks[0]])

    def _settled_mark(self, cell: str) -> str:
        if self._evident is None:
            numbers = (amount(other).number for other in self._cells)
            options = map(_possible_marks, {n for n in numbers if isinstance(n, str)})
            self._evident = {marks[0] for marks in options if len(marks) == 1}
        if len(self._evident) == 1:
            return next(iter(self._evident))
        if "," not in cell and not self._doubt_points and not self._evident:
            return "point"
        raise InputError(
            f"{shown(cell)} is ambiguous: it is {cell.translate(_TO_PLAIN['comma'])} "
            f"with a decimal comma and {cell.translate(_TO_PLAIN['point'])} with a decimal point; "
            "pass --decimal comma or --decimal point"
        )


def _is_numeral(cell: str) -> bool:
    """Whether the text is a number with either decimal mark, or a fraction."""
    is_decimal = _possible_marks(cell) and re.match(r"[+-]?[.,]?\d", cell)
    return bool(is_decimal or re.fullmatch(r"\d+ ?/ ?\d+", cell))


def _possible_marks(cell: str) -> list[str]:
    if "/" in cell or len(cell) > 3 * limits.NUMBER_DIGITS:
        return []
    return [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]


def _singular(unit: str) -> str:
    """An hour and two hours have one unit, as do kg and Kg, but not m and ms, or mW and MW."""
    word = unit.removesuffix(".")
    word = word if re.fullmatch(r"[mM].?|.[bB]", word) else word.casefold()
    return word.removesuffix("s") if len(word) > 2 else word
