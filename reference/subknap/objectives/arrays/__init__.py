"""Facility location and influence on a matrix that stays an array of machine numbers.

Floats give ceilings on the gains, with rigorous error bounds. Every value that is returned, and
every gain on which an item is chosen, is exact.
"""

# With fewer entries, dictionaries of exact numbers are quicker.
FEWEST_IN_ARRAYS = 1000
