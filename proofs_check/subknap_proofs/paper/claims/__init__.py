"""The claims. Each file here defines one `CLAIM`, and is found without being listed."""

from collections.abc import Iterable
from importlib import import_module
from pkgutil import iter_modules

from subknap.errors import InputError
from subknap.numbers import shown
from subknap_proofs.claim import Claim, Predicate

_FOUND = [import_module(f"{__name__}.{module.name}").CLAIM for module in iter_modules(__path__)]
CLAIMS: dict[str, Claim] = {
    claim.id: claim for claim in sorted(_FOUND, key=lambda claim: (claim.position, claim.id))
}
ABOUT_INSTANCES = [claim.id for claim in CLAIMS.values() if isinstance(claim.check, Predicate)]


def select(names: Iterable[str]) -> list[Claim]:
    """The claims with these ids or prefixes, in the paper's order. An id means that claim alone."""
    chosen: set[str] = set()
    for name in names:
        typed = name.strip().lower() if isinstance(name, str) else ""
        matches = [typed] if typed in CLAIMS else [i for i in CLAIMS if i.startswith(typed)]
        if not typed or not matches:
            raise InputError(
                f"claim {shown(name)}: no id starts like this; the ids are {', '.join(CLAIMS)}"
            )
        chosen.update(matches)
    return [claim for claim in CLAIMS.values() if claim.id in chosen]
