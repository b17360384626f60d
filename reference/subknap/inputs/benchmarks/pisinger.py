"""D. Pisinger's own files, which hold many 0/1 knapsack instances one after the other."""

import re

from subknap.errors import InputError
from subknap.inputs.benchmarks import knapsack, words
from subknap.inputs.reading import Reading
from subknap.inputs.source import line_at
from subknap.instance import Instance
from subknap.numbers import shown

# A spreadsheet that saved the file has padded each line with delimiters.
_END = r"[ \t,;]*\n[\s,;]*"
_HEAD = re.compile(
    rf"^[ \t]*(?P<name>[^\s,;][^\n,;]*+){_END}n[ \t,;]+(?P<count>[^\s,;]+){_END}"
    rf"c[ \t,;]+(?P<capacity>[^\s,;]+)(?:{_END}(?:z|time)[ \t,;][^\n]*)*",
    re.MULTILINE | re.IGNORECASE,
)
_DASHES = re.compile(r"^[ \t]*-{3,}", re.MULTILINE)
_DELIMITERS = str.maketrans(",;", "  ")


def recognise(text: str) -> bool:
    return _HEAD.search(text[:2000]) is not None


def read(text: str, reading: Reading) -> Instance:
    """A name; lines n, c, z and time; n lines "number,value,size,chosen"; dashes."""
    reading.allow_only("Pisinger's files", "format", "encoding", "pick")
    heads = list(_HEAD.finditer(text))
    if not heads:
        raise InputError("expected an instance's name, then lines such as 'n 50' and 'c 995'")
    # An instance with a damaged head would shift the numbers of those after it.
    starts = [0, *(head.end() for head in heads)]
    ends = [*(head.start() for head in heads), len(text)]
    for start, end, allowed in zip(starts, ends, [0, *[1] * len(heads)], strict=True):
        if dashes := list(_DASHES.finditer(text, start, end))[allowed:]:
            raise InputError(
                f"line {line_at(text, dashes[0].start())}: the instance that ends here has no "
                "name, or no line n or c; restore them"
            )
    position = reading.picked([head["name"].strip() for head in heads], "instance")
    head, name = heads[position], heads[position]["name"].strip()
    count = words.count(head["count"], f"line {line_at(text, head.start('count'))}, n")
    body = _DASHES.split(text[head.end() : ends[position + 1]])[0].translate(_DELIMITERS)
    above = line_at(text, head.end()) - 1
    rows = ((above + line, row) for line, row in words.rows(body))
    items = knapsack.items(rows, count, "number value size chosen")
    knapsack.require_end(rows, count)
    reading.account.extend(
        [
            "pisinger",
            f"instance {position + 1:,} of {len(heads):,}, {shown(name)}",
            "value = column 2, size = column 3",
        ]
    )
    capacity = line_at(text, head.start("capacity")), [head["capacity"]]
    instance = knapsack.instance(body, items, {"value": 1, "size": 2}, capacity, reading)
    instance.name = name
    return instance
