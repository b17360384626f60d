"""Users' functions on their way to a worker, as they are now in the caller's process."""

import copyreg
import pickle
import sys
import threading
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import cloudpickle

from subknap.analysis.user_algorithms import is_users_module
from subknap_proofs.processes.serving import pickled

_registering = threading.Lock()


class CannotTravel(Exception):
    """A function cannot be copied to a worker. The message says why."""


@dataclass(frozen=True)
class Parcel:
    """Pickled functions, which are unpickled only where they are to run."""

    content: bytes

    @classmethod
    def of(cls, functions: object) -> "Parcel":
        """Pickle them with the user's modules, which would lose their state if imported anew."""
        with _registering, ExitStack() as registered:
            already = cloudpickle.list_registry_pickle_by_value()
            for name, module in sys.modules.copy().items():
                if is_users_module(module) and module.__name__ == name and name not in already:
                    cloudpickle.register_pickle_by_value(module)
                    registered.callback(cloudpickle.unregister_pickle_by_value, module)
            copyreg.pickle(type(cache(len)), _reduced_cache)
            registered.callback(copyreg.dispatch_table.pop, type(cache(len)))
            try:
                return cls(pickled(functions))
            except Exception as error:
                raise CannotTravel(_why(error)) from None

    def opened(self) -> Any:
        try:
            return pickle.loads(self.content)
        except Exception as error:
            raise CannotTravel(_why(error)) from None


def _reduced_cache(cached: Any) -> Any:
    """Pickle a user's cached function by value, since a worker cannot look up its name."""
    module = sys.modules.get(cached.__module__)
    if module is None or cached.__module__ == "__main__" or is_users_module(module):
        return _cached, (cached.__wrapped__, cached.cache_parameters())
    return cached.__qualname__


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)


def _why(error: Exception) -> str:
    return (
        f"the function cannot be copied to a worker process ({error}); make what it needs "
        "inside it, or import that there"
    )
