"""Limits on processor time, which unlike the clock does not depend on the machine's load.

They are kept from outside, since a solver that holds the interpreter's lock lets no thread in.
"""

import os
from dataclasses import dataclass

SHORTEST_PAUSE = 0.05
LONGEST_PAUSE = 1.0
# A process that sleeps never reaches its limit. It counts as hung if it works for less than this
# share of a time as long as its limit, and at least so many seconds.
IDLE_SHARE = 0.005
IDLE_SECONDS = 5.0


@dataclass
class Limit:
    """A limit that is checked by looking at a process from time to time.

    It counts from the first look, so it is never reached early.
    """

    seconds: float
    pause: float = SHORTEST_PAUSE  # until the next look is due
    _start: float | None = None
    _last_worked: float = 0.0
    _idle: float = 0.0

    def is_reached(self, used: float, paused: float) -> bool:
        """Take a look: `used` is the processor time so far, `paused` the wait since the last."""
        if self._start is None:
            self._start = self._last_worked = used
        patience = max(self.seconds, IDLE_SECONDS)
        self._idle += paused
        if used - self._last_worked >= IDLE_SHARE * patience:
            self._last_worked, self._idle = used, 0.0
        left = self.seconds - (used - self._start)
        self.pause = min(max(left / (os.cpu_count() or 1), SHORTEST_PAUSE), LONGEST_PAUSE)
        return left <= 0 or self._idle > patience
