"""What a workbook shows for a number in some format, but with none of its digits left out."""

import operator
import re
from decimal import Decimal
from functools import lru_cache

from subknap.building.columns import as_text
from subknap.inputs.numerals import CURRENCY_SIGNS, Amount, Formatted

_SECTION = re.compile(r'(?:^|;)((?:"[^"]*"|\\.|[_*].|[^;])*)')
_CONDITION = re.compile(r"\[(<=|>=|<>|[<>=])(-?\d+\.?\d*)\]")
_COMPARISONS = {"<": "lt", "<=": "le", ">": "gt", ">=": "ge", "=": "eq", "<>": "ne"}
_TOKEN = re.compile(
    r"""(?:"(?P<quoted>[^"]*)" | \\(?P<escaped>.) | \[\$(?P<currency>[^\]-]*)[^\]]*\]
    | \[[^\]]*\] | [_*].                       # a colour, a condition, or space that aligns
    | (?P<whole>General | @ | [#0?.]+E[+-][#0]+ | (?:[#0]+\ )?[#0?]+/[#?\d]+)
    | (?P<digits>[#0?][#0?,]*(?:\.[#0?]*,*)? | \.[#0?]+,*)
    | (?P<bare>.))""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)


def displayed(number: int | float, number_format: str) -> Formatted | int | float:
    """The number with its unit, padding and grouping, or as it is if the format has no digits."""
    texts, patterns, percents = _parts(_section(number, number_format))
    if not patterns or (patterns, texts) == (["#"], ["", ""]):
        return number
    # A percent sign shifts the point by two places, and each comma at the end by three.
    last = patterns[-1].rstrip(",")
    shift = 2 * percents - 3 * (len(patterns[-1]) - len(last))
    sign, digits, exponent = Decimal(as_text(number)).as_tuple()
    whole, _, places = f"{Decimal((0, digits, int(exponent) + shift)):f}".partition(".")
    value = Decimal(f"{'-' * sign}{whole}.{places}")
    last, _, shown_places = last.partition(".")
    whole = f"{Decimal(whole):,}" if "," in last else whole
    whole = whole.zfill("".join([*patterns[:-1], last]).count("0"))
    places = places.rstrip("0").ljust(shown_places.count("0"), "0")
    written = f".{places}" * bool(places) + texts[-1]
    # Text may stand between the digits, as in 000-000. They are dealt out from the right.
    for text, pattern in zip(texts[-2:0:-1], [last, *patterns[-2::-1]], strict=False):
        cut = max(len(whole) - len(pattern), 0)
        whole, written = whole[:cut], text + whole[cut:] + written
    cell = Formatted(f"{'-' * sign}{texts[0]}{whole}{written}".strip())
    around = f"{texts[0]} {texts[-1]}" if number else ""
    currency = "".join(filter(CURRENCY_SIGNS.__contains__, around))
    cell.amount = Amount(value, around.replace(currency, "").strip(" ()+-\u00a0"), currency)
    return cell


def _section(number: int | float, number_format: str) -> str:
    """The part of a format that applies to the number, by its sign or by stated conditions."""
    sections: list[str] = _SECTION.findall(number_format)[:3]
    if not _CONDITION.search(number_format):
        own = 2 if number == 0 else number < 0
        return sections[own if own < len(sections) else 0]
    for section in sections:
        found = _CONDITION.search(section)
        if not found or getattr(operator, _COMPARISONS[found[1]])(number, float(found[2])):
            return section
    return "General"


@lru_cache(maxsize=1000)
def _parts(section: str) -> tuple[list[str], list[str], int]:
    """The texts, the patterns of digits that stand between them, and the count of percent signs."""
    texts, patterns, percents = [""], [], 0
    for token in _TOKEN.finditer(section):
        if token["whole"] or token["digits"]:
            patterns.append(token["digits"] or "#")
            texts.append("")
        elif token.lastgroup:
            texts[-1] += token[token.lastgroup]
            percents += token["bare"] == "%"
    return texts, patterns, percents
