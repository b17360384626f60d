"""`run_policy.py FILE` runs the policy through a `fits` callback, as `solve --json` reports it."""

import json
import sys

import subknap

if __name__ == "__main__":
    instance = subknap.load(sys.argv[1])
    size_of = dict(zip(instance.names, instance.sizes, strict=True))
    room, tries = instance.capacity_or_default(None), 0

    def fits(item: str) -> bool:
        global room, tries
        tries += 1
        if size_of[item] > room:
            return False
        room -= size_of[item]
        return True

    packing = subknap.Policy(instance).run(fits)
    print(json.dumps({"items": packing.items, "value": str(packing.value), "tries": tries}))
