"""What all readers share: the user's choices, the notes for the user, and the items' names."""

import re
import shlex
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from subknap.errors import InputError, warn
from subknap.numbers import Exact, shown

ROLES = ("name", "size", "value", "covers")
TABLE_FLAGS = ("decimal", "columns", "separator", "covers", "missing", "summaries")
_CHOICES = {
    "decimal": ("point", "comma"),
    "covers": ("elements", "indicators"),
    "summaries": ("skip", "keep"),
}
_CHOICES_SHOWN = 5


class UnknownFormatError(InputError):
    """The message is what may follow "this fits no known format"."""


class Typed(str):
    """A number that a workbook or a frame held as one, so that its decimal mark is a point."""


class Uncomputed(str):
    """A formula whose result the workbook does not hold."""


@dataclass(frozen=True)
class Reading:
    """One reading of one file: the arguments of `load`, and then what the reader has to tell."""

    format: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    columns: Mapping[str, str | int] = field(default_factory=dict)
    separator: str | None = None
    pick: str | int | None = None
    covers: str | None = None
    missing: Sequence[str] | None = None
    summaries: str | None = None
    notes: list[str] = field(default_factory=list)
    # The format, and then how its parts were taken. It stays empty for the native format.
    account: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        for name, (one, other) in _CHOICES.items():
            if (choice := getattr(self, name)) not in (None, one, other):
                raise InputError(f'{name}: {shown(choice)} is not "{one}" or "{other}"')
        if self.separator == "":
            raise InputError("separator: it is empty; give a character such as ';'")
        for role in self.columns:
            if role not in ROLES:
                raise InputError(f"--column: {shown(role)} is not one of {', '.join(ROLES)}")

    def allow_only(self, what: str, *names: str) -> None:
        self.forbid(
            what, *(n for n in ("format", "encoding", "pick", *TABLE_FLAGS) if n not in names)
        )

    def forbid(self, what: str, *names: str) -> None:
        """A choice that cannot apply is an error, as its user expects it to change something."""
        for name in names:
            if getattr(self, name) not in (None, {}):
                written = "column" if name == "columns" else name
                raise InputError(f"--{written} does not apply to {what}; leave it out")

    def picked(self, names: Sequence[str], what: str) -> int:
        """The position of the chosen sheet or instance. A name goes before a number."""
        pick = self.pick
        if pick is None and len(names) == 1:
            return 0
        if isinstance(pick, str) and pick in names:
            if names.count(pick) == 1:
                return names.index(pick)
        elif 1 <= (number := ordinal(pick) or 0) <= len(names):
            return number - 1
        listed = ", ".join(map(shown, names[:_CHOICES_SHOWN]))
        more = ", …" if len(names) > _CHOICES_SHOWN else ""
        fault = "" if pick is None else f"{shown(pick)} is not exactly one of them; "
        raise InputError(
            f"this holds {len(names):,} {what}{'s' * (len(names) != 1)} ({listed}{more}); {fault}"
            f"choose by name or by number, as in {flag('pick', '1')}"
        )

    def warn(self, place: str) -> None:
        for note in self.notes:
            warn(f"{place}: {note}")


def flag(name: str, argument: str) -> str:
    """A flag as it can be pasted into a shell."""
    return f"--{name} {shlex.quote(argument)}"


def ordinal(choice: object) -> int | None:
    return int(str(choice)) if re.fullmatch(r"[0-9]{1,9}", str(choice)) else None


def note_lookalikes(elements: Iterable[str], notes: list[str], what: str = "elements") -> None:
    """Elements that differ only in case, blanks or a final full stop may be meant as one."""
    spellings: dict[str, str] = {}
    for name in elements:
        key = unicodedata.normalize("NFKC", name).casefold().strip().removesuffix(".0").rstrip(".")
        if (twin := spellings.setdefault(key, name)) != name:
            looks_same = unicodedata.normalize("NFC", twin) == unicodedata.normalize("NFC", name)
            one, other = (ascii(text[:60]) if looks_same else shown(text) for text in (twin, name))
            notes.append(f"{one} and {other} count as two {what}")
            return


def numbered(sizes: Sequence[Exact]) -> dict[str, Exact]:
    """The sizes of items called "1", "2", …."""
    return dict(zip(map(str, range(1, len(sizes) + 1)), sizes, strict=True))


def by_name(
    names: Sequence[str], sizes: Sequence[Exact], place: Callable[[int], str]
) -> dict[str, Exact]:
    """The sizes by name, which must not repeat. `place` says where a position is in the file."""
    named = dict(zip(names, sizes, strict=True))
    if len(named) < len(names):
        first: dict[str, int] = {}
        for position, name in enumerate(names):
            if first.setdefault(name, position) != position:
                raise InputError(
                    f"{place(position)}: duplicate name {shown(name)}, also used at "
                    f"{place(first[name])}; rename one of the two"
                )
    return named
