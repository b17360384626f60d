"""A Dask cluster as a `concurrent.futures.Executor`."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from subknap.errors import InputError

CONNECT_SECONDS = 10


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    """Connect to the scheduler at the address. The cluster keeps running afterwards."""
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("scheduler: the address is empty; give one like tcp://127.0.0.1:8786")
    try:
        import distributed
    except ImportError:
        raise InputError(
            'scheduler: Dask is not installed; run pip install ".[dask]" in the checkout'
        ) from None
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"scheduler {address}: cannot connect ({error}); "
            "start one with `dask scheduler` and give the address that it prints"
        ) from None
    with client:
        if not client.nthreads():
            raise InputError(
                f"scheduler {address}: has no workers; start some with `dask worker {address}`"
            )
        yield client.get_executor(pure=False)
