"""`subknap profile`: the algorithms against the optimum at every capacity."""

import re

import click

from subknap.analysis.profiles import PROFILE_CAPACITIES, PROFILE_ITEMS, profile
from subknap.errors import InputError
from subknap.instance import Instance
from subknap.render.profile import profile_csv, profile_json, profile_text
from subknap_cli.destinations import check_destinations, write_text
from subknap_cli.functions import load_function, running_users_code
from subknap_cli.options import instance_argument
from subknap_cli.output import json_option, note, print_json, progress


@click.command()
@instance_argument
@click.option("--capacities", metavar="B,B,...", help="Look at these capacities only.")
@click.option(
    "--time-limit",
    metavar="SECONDS",
    help="Search this long for the optimum at each sampled capacity, to tighten its bound.",
)
@click.option(
    "--algorithm",
    "algorithms",
    multiple=True,
    metavar="FILE.py:NAME",
    help="Add an algorithm or policy of your own, with no time limit. May be repeated.",
)
@click.option("--baselines", is_flag=True, help="Add the skipping greedy and Kawase et al.")
@click.option("--all", "all_rows", is_flag=True, help="Print every row of a long table.")
@click.option(
    "--csv",
    is_flag=False,
    flag_value="-",
    metavar="[F]",
    help="Write the table as CSV, to F or to standard output.",
)
@click.option("--plot", metavar="F", help="Draw the profile into a .png, .svg or .pdf file.")
@json_option
def command(
    instance: Instance,
    capacities: str | None,
    time_limit: str | None,
    algorithms: tuple[str, ...],
    baselines: bool,
    all_rows: bool,
    csv: str | None,
    plot: str | None,
    as_json: bool,
) -> None:
    """Compare the policy, AGreedy, MGreedy and the optimum at every capacity.

    A row holds from its capacity up to the next row's. An instance of more than 20 items gets a
    sample of capacities instead, with a certified lower bound on the ratio at each, and no
    robustness factor.
    """
    if plot is not None:
        from subknap_proofs import plots

        plots.image_format(plot)
    check_destinations({"--csv": csv, "--plot": plot}, as_json)
    own = [load_function(reference, "--algorithm") for reference in algorithms]
    chosen = None if capacities is None else _split(capacities)
    with progress("profile") as report, running_users_code():
        found = profile(
            instance,
            chosen,
            algorithms=own,
            baselines=baselines,
            time_limit=time_limit,
            report=report,
        )
    if chosen is None and found.sampled:
        count = len(instance.problem.items)
        why = (
            f"all breakpoints are listed for up to {PROFILE_ITEMS} items, not for {count:,}"
            if count > PROFILE_ITEMS
            else f"the sets have over {PROFILE_CAPACITIES:,} sizes at which to run your algorithm"
        )
        note(f"note: {why}, so this is a sample; choose your own with --capacities")
    if baselines and "kawase" not in found.algorithms:
        note("note: Kawase et al.'s policy is left out: an optimum that it needs is out of reach")
    if csv is not None:
        write_text(csv, profile_csv(found))
    if plot is not None:
        with progress("drawing"):
            plots.save_figure(plots.profile_figure(found, instance.name), plot)
        note(f"wrote {plot}")
    if as_json:
        print_json(profile_json(found))
    elif csv != "-":
        click.echo(profile_text(found, all_rows or found.sampled))


def _split(capacities: str) -> list[str]:
    if re.search(r"\d,0\d", capacities):
        raise InputError(
            f"--capacities {capacities}: commas separate the capacities; write 1000, not 1,000"
        )
    return capacities.split(",")
