"""`subknap solve`: one algorithm at one capacity."""

import click

from subknap.analysis.trace import trace
from subknap.api import ALGORITHMS
from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Exact, non_negative, text
from subknap.optima import Bound, Optimum, bound, optimum
from subknap.packing import Packing
from subknap.render.numbers import readable
from subknap.render.packing import bound_rows, packing_json, packing_rows, trace_json, trace_table
from subknap.render.tables import aligned
from subknap_cli.options import instance_argument
from subknap_cli.output import UNDECIDED, json_option, note, print_json, progress

_DEFAULT_SECONDS = "30"


@click.command()
@instance_argument
@click.option("--capacity", metavar="B", help="The capacity.  [default: the file's own]")
@click.option(
    "--algorithm",
    type=click.Choice([*ALGORITHMS, "optimum"], case_sensitive=False),
    default="policy",
    show_default=True,
    help="One of the paper's algorithms, or an exact search.",
)
@click.option("--trace", "traced", is_flag=True, help="Show each step and the reason for it.")
@click.option("--listing", is_flag=True, help="Run the paper's listing, not the engine.")
@click.option("--bound", "bounded", is_flag=True, help="Certify how near the optimum it is.")
@click.option(
    "--time-limit",
    metavar="SECONDS",
    help=f"When the optimum settles for bounds, or inf.  [default: {_DEFAULT_SECONDS}]",
)
@json_option
def command(
    instance: Instance,
    capacity: str | None,
    algorithm: str,
    traced: bool,
    listing: bool,
    bounded: bool,
    time_limit: str | None,
    as_json: bool,
) -> None:
    """Pack a knapsack with the items of FILE.

    FILE is a path, - for standard input, or a built-in such as example:figure-4. Items appear in
    the order of packing, and the optimum's in the file's order. If the optimum runs out of time, it
    prints certified bounds and the exit status is 3. --trace and --listing take time that grows at
    least with the square of the number of items.
    """
    if capacity is None and instance.capacity is None:
        raise InputError("capacity: the file has none of its own, so pass --capacity B")
    known = instance.capacity_or_default(capacity)
    seconds = None if time_limit == "inf" else time_limit or _DEFAULT_SECONDS
    limit = None if seconds is None else non_negative(seconds, "--time-limit")
    if algorithm in ALGORITHMS and traced:
        packing, events = trace(instance, known, algorithm, listing=listing)
    elif algorithm in ALGORITHMS:
        packing, events = ALGORITHMS[algorithm].pack(instance, known, listing=listing), ()
    elif traced or listing:
        lacks = "trace" if traced else "listing"
        raise InputError(f"algorithm: the optimum has no {lacks}; choose {', '.join(ALGORITHMS)}")
    else:
        with progress("optimum"):
            packing, events = optimum(instance, known, time_limit=limit), ()
    highest = packing.upper_bound if isinstance(packing, Optimum) else packing.value
    undecided = highest > packing.value
    certified = _certified(instance, packing, known) if bounded else None

    if as_json:
        result = {"algorithm": algorithm, "capacity": text(known), **packing_json(packing)}
        if algorithm == "optimum":
            result |= {
                "is_optimal": not undecided,
                "lower_bound": result["value"],
                "upper_bound": text(highest),
            }
        if certified:
            result["upper_bound"] = text(certified.upper_bound)
            result["ratio_at_least"] = text(certified.ratio_at_least)
        print_json(result | ({"trace": trace_json(events)} if traced else {}))
    else:
        if traced:
            click.echo(trace_table(events) + "\n")
        rows = [("algorithm", algorithm), ("capacity", readable(known)), *packing_rows(packing)]
        if certified:
            rows += bound_rows(certified)
        elif undecided:
            rows.append(("optimum", f"between {readable(packing.value)} and {readable(highest)}"))
        click.echo(aligned(rows))
    if undecided:
        note(f"note: these items are not proved optimal within {seconds} s; raise --time-limit")
        raise click.exceptions.Exit(UNDECIDED)


def _certified(instance: Instance, packing: Packing, capacity: Exact) -> Bound:
    found = bound(instance, packing, capacity)
    if isinstance(packing, Optimum) and packing.upper_bound < found.upper_bound:
        return Bound(packing.value, packing.upper_bound)
    return found
