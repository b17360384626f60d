"""Each kind of f as its plain formula."""

from math import prod


def coverage(f, chosen):
    return sum(f.weights.get(e, 1) for e in {e for item in chosen for e in f.covers[item]})


def facility(f, chosen):
    clients = {client for item in chosen for client in f.benefits[item]}
    return sum(max(f.benefits[item].get(client, 0) for item in chosen) for client in clients)


def influence(f, chosen):
    return sum(
        f.weights.get(target, 1) * (1 - prod(1 - f.reaches[i].get(target, 0) for i in chosen))
        for target in {target for item in chosen for target in f.reaches[item]}
    )


def tightness(f, chosen):
    k = len(f.values) - 2
    kept = 1 - f.curvature if k + 1 in chosen else 1
    return sum(f.values[item] * (kept if item < k else 1) for item in chosen)


DEFINITIONS = {
    "additive": lambda f, chosen: sum(f.values[item] for item in chosen),
    "coverage": coverage,
    "facility": facility,
    "influence": influence,
    "table": lambda f, chosen: f.values[sum(2**item for item in chosen)],
    "tightness": tightness,
    "callable": lambda f, chosen: f.function(frozenset(chosen)),
}


def by_definition(f, chosen):
    return DEFINITIONS[f.kind](f, chosen)
