"""A small instance written out in full."""

from subknap.instance import Instance
from subknap.numbers import text
from subknap.objectives.table import members, tabulate
from subknap.objectives.validity import set_text
from subknap.render.names import printable


def instance_lines(instance: Instance) -> list[str]:
    sizes = zip(instance.names, instance.sizes, strict=True)
    return [
        *([] if instance.capacity is None else [f"  B = {text(instance.capacity)}"]),
        "  " + (", ".join(f"s({printable(n)}) = {text(size)}" for n, size in sizes) or "no items"),
        *value_lines(instance),
    ]


def value_lines(instance: Instance) -> list[str]:
    values = tabulate(instance.function, len(instance))
    masks = sorted(range(1, len(values)), key=lambda mask: (mask.bit_count(), members(mask)))
    return [f"  f({set_text(members(m), instance.names)}) = {text(values[m])}" for m in masks]
