"""A table's numbers with what surrounds them: one unit for a column, and accounting dashes."""

import re
from collections.abc import Callable, Sequence

from subknap.errors import InputError
from subknap.inputs.numerals import CURRENCY, is_numeral
from subknap.inputs.tables import literals
from subknap.numbers import shown

DASHES = frozenset({"-", "--", "–", "—", "−"})

_BARE = re.compile(r"[\d.,]*")
_CODE = re.compile(r"^(?:[A-Z]{3}|(?:kr|Kr|Fr|Rs|Rp)\.?|[A-Z]{1,2}\$|[₽₩₺₪])\s*(?=[\d.–—-])")
_UNIT = re.compile(r"(?<=[\d.–—-])\s*([%‰₽₩₺₪]|[^\W\d_]+(?:\^?[23])?(?:/[^\W\d_]+)?\.?)$")
# Swiss and German prices end in a dash where there are no cents.
_NO_CENTS = re.compile(r"(?<=\d)([.,])[–—-]{1,2}(?=\W*$)")
_LONGEST = 100


def is_amount(cell: str) -> bool:
    return is_numeral(CURRENCY.sub("", split_unit(cell)[0]))


def split_unit(cell: str) -> tuple[str, str]:
    """The number and its unit. A common currency sign stays, for `Numerals` to check."""
    if len(cell) > _LONGEST or _BARE.fullmatch(cell) or is_numeral(cell):
        return cell, ""
    if cell.endswith(")"):
        return literals.scalar(cell) or cell, ""
    number, unit = cell, ""
    if code := _CODE.match(number):
        number, unit = number[code.end() :], code[0].strip()
    elif (after := _UNIT.search(number)) and not re.match(r"[eE]$|[²³¼½¾]", after[1]):
        number, unit = number[: after.start()], after[1]
    number = _NO_CENTS.sub(r"\g<1>00", number)
    bare = CURRENCY.sub("", number).strip()
    if bare in DASHES:
        return "-", unit
    return (number, unit) if is_numeral(bare) else (cell, "")


def without_unit(cells: Sequence[str], place: Callable[[int], str]) -> tuple[Sequence[str], str]:
    """The numbers of a column, and their one unit. A dash stays a dash."""
    if _BARE.fullmatch("".join(cells)):
        return cells, ""
    parts = list(map(split_unit, cells))
    unit = next((own for _, own in parts if own), "")
    for position, (number, own) in enumerate(parts if unit else ()):
        if _singular(own) != _singular(unit) and (own or re.search("[1-9]", number)):
            raise InputError(
                f"{place(position)}: {shown(cells[position])} is not in {unit}, as others in its "
                "column are; give all numbers of a column in one unit"
            )
    return [number for number, _ in parts], unit


def _singular(unit: str) -> str:
    """An hour and two hours have one unit, as do kg and Kg, but not m and ms, or mW and MW."""
    word = unit.removesuffix(".")
    word = word if re.fullmatch(r"[mM].?|.[bB]", word) else word.casefold()
    return word.removesuffix("s") if len(word) > 2 else word
