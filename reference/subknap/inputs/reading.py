"""What all readers share: the user's choices, the notes for the user, and the items' names."""

import re
import shlex
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from subknap.errors import InputError, warn
from subknap.numbers import first_few, shown

ROLES = ("name", "size", "value", "covers")
TABLE_FLAGS = ("decimal", "columns", "separator", "covers", "missing", "summaries")
_CHOICES = {
    "decimal": ("point", "comma"),
    "covers": ("elements", "indicators"),
    "summaries": ("skip", "keep"),
    "free": ("given",),
}


class UnknownFormatError(InputError):
    """The file has none of the known formats. The message says what it seems to be instead."""


@dataclass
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
    free: str | None = None
    notes: list[str] = field(default_factory=list)
    # The format, and then which part of the file was taken for what. Empty for native JSON.
    layout: list[str] = field(default_factory=list)
    # The part of the file that is being read, as the beginning of a message.
    part: str = ""

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (choice := getattr(self, name)) not in (None, *choices):
                allowed = " or ".join(f'"{word}"' for word in choices)
                raise InputError(f"{name}: {shown(choice)} is not {allowed}")
        if self.separator == "":
            raise InputError("separator: it is empty; give a character such as ';'")
        for role in self.columns:
            if role not in ROLES:
                raise InputError(f"--column: {shown(role)} is not one of {', '.join(ROLES)}")

    def allow_only(self, what: str, *names: str) -> None:
        """Refuse every choice about the form of a file but those with these names."""
        self.forbid(
            what, *(n for n in ("format", "encoding", "pick", *TABLE_FLAGS) if n not in names)
        )

    def forbid(self, what: str, *names: str) -> None:
        """Refuse these choices, as whoever makes one expects it to change something."""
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
        fault = "" if pick is None else f"{shown(pick)} is not exactly one of them; "
        raise InputError(
            f"this holds {len(names):,} {what}{'s' * (len(names) != 1)} ({first_few(names, 5)}); "
            f"{fault}choose by name or by number, as in {flag('pick', '1')}"
        )

    def warn(self, place: str) -> None:
        for note in self.notes:
            warn(f"{place}: {note}")


def flag(name: str, argument: str) -> str:
    """A flag as it can be pasted into a shell."""
    return f"--{name} {shlex.quote(argument)}"


def ordinal(choice: object) -> int | None:
    """The position from 1 that a choice stands for, if it is a whole number."""
    return int(str(choice)) if re.fullmatch(r"[0-9]{1,9}", str(choice)) else None


def note_lookalikes(elements: Iterable[str], notes: list[str], what: str = "elements") -> None:
    """Note the first two names that differ only in case, blanks or a final full stop."""
    spellings: dict[str, str] = {}
    for name in elements:
        key = unicodedata.normalize("NFKC", name).casefold().strip().removesuffix(".0").rstrip(".")
        if (twin := spellings.setdefault(key, name)) != name:
            looks_same = unicodedata.normalize("NFC", twin) == unicodedata.normalize("NFC", name)
            one, other = (ascii(text[:60]) if looks_same else shown(text) for text in (twin, name))
            notes.append(f"{one} and {other} count as two {what}")
            return


def numbered(count: int) -> tuple[str, ...]:
    """The names "1", "2", … of items that a file does not name."""
    return tuple(map(str, range(1, count + 1)))
