"""A profile as text, as JSON and as CSV."""

from collections.abc import Sequence
from typing import Any

from subknap.analysis.segments import Profile, Segment
from subknap.api import ALGORITHMS
from subknap.numbers import Exact, text
from subknap.render.numbers import at_most, csv_cell, decimal_text, readable, share_text
from subknap.render.tables import aligned

_ROWS_SHOWN = 60
_TITLES = {name: algorithm.title for name, algorithm in ALGORITHMS.items()} | {"kawase": "Kawase"}


def profile_json(profile: Profile) -> dict[str, Any]:
    def row(segment: Segment) -> dict[str, str | None]:
        numbers = {"from": segment.capacity, **_values(profile, segment)}
        if profile.sampled:
            numbers["ratio_at_least"] = segment.ratio_at_least
        return {key: _text_or_none(number) for key, number in numbers.items()}

    return {
        "sampled": profile.sampled,
        "segments": list(map(row, profile.segments)),
        "robustness": _text_or_none(profile.robustness),
        "worst_capacity": _text_or_none(profile.worst_capacity),
        "factors": {
            name: {"robustness": text(found.factor), "worst_capacity": text(found.capacity)}
            for name, found in profile.factors.items()
        },
        "curvature": text(profile.curvature),
        "alpha": str(profile.alpha),
    }


def profile_csv(profile: Profile) -> str:
    """The table as CSV. Its cells are numbers, exact but for the ratio, so none needs quoting."""
    first, last = ("capacity", "ratio_at_least") if profile.sampled else ("from", "ratio")
    rows = [[first, *_values(profile, profile.segments[0]), last]]
    for segment in profile.segments:
        numbers = (segment.capacity, *_values(profile, segment).values())
        rows.append([*map(csv_cell, numbers), ratio_decimal(profile, segment, 6)])
    return "".join(",".join(row) + "\n" for row in rows)


def ratio_decimal(profile: Profile, segment: Segment, places: int) -> str:
    """policy / optimum; empty if nothing fits. In a sample it is a bound, so it rounds down."""
    if not segment.optimum_at_most:
        return ""
    return decimal_text(segment.policy, segment.optimum_at_most, places, down=profile.sampled)


def _values(profile: Profile, segment: Segment) -> dict[str, Exact | None]:
    keys = [*profile.algorithms, "optimum", *(["optimum_at_most"] if profile.sampled else [])]
    return {key: getattr(segment, key) for key in keys}


def _text_or_none(number: Exact | None) -> str | None:
    return None if number is None else text(number)


def profile_text(profile: Profile, all_rows: bool) -> str:
    count = len(profile.segments)
    shown: Sequence[int] = range(count)
    if count > _ROWS_SHOWN and not all_rows:
        worst = profile.segments.index(profile.lowest or profile.segments[0])
        near = {*range(10), *range(worst - 3, worst + 4), *range(count - 5, count)}
        shown = sorted(index for index in near if 0 <= index < count)
    rows = [profile_header(profile)]
    for before, index in zip([-1, *shown], shown, strict=False):
        if index > before + 1:
            rows.append(["⋮"] * len(rows[0]))
        rows.append(segment_cells(profile, profile.segments[index]))
    lines = [aligned(rows, right=True)]
    if len(shown) < count:
        lines.append(f"({len(shown)} of {count:,} rows; --all, --csv and --json give every one)")
    return "\n".join([*lines, "", aligned(_summary(profile).items())])


def profile_header(profile: Profile) -> list[str]:
    titles = [_TITLES.get(name, name) for name in profile.algorithms]
    return ["capacity" if profile.sampled else "capacity from", *titles, "optimum", "ratio"]


def segment_cells(profile: Profile, segment: Segment) -> list[str]:
    is_bound = segment.optimum is None
    return [
        readable(segment.capacity),
        *(readable(getattr(segment, name)) for name in profile.algorithms),
        f"≤ {at_most(segment.optimum_at_most)}" if is_bound else readable(segment.optimum_at_most),
        ("≥ " if is_bound else "") + (ratio_decimal(profile, segment, 4) or "-"),
    ]


def _summary(profile: Profile) -> dict[str, str]:
    lines = {}
    for name, found in profile.factors.items():
        label = "robustness factor" if name == "policy" else f"  of {_TITLES.get(name, name)}"
        lines[label] = f"{share_text(found.factor)} at capacity {readable(found.capacity)}"
        if name not in (*ALGORITHMS, *profile.policies):
            lines[label] += ", of those at and just below the size of a set"
    if profile.sampled:
        lines["robustness factor"] = "not computed: capacities outside this sample may be worse"
        if lowest := profile.lowest:
            lines["in this sample"] = (
                f"every ratio is at least {ratio_decimal(profile, lowest, 4)}, "
                f"the bound at capacity {readable(lowest.capacity)}"
            )
    lines["guarantee α(c)"] = f"{profile.alpha:.4f} at curvature {readable(profile.curvature)}"
    return lines
