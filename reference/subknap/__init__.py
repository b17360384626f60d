"""Submodular maximization under an unknown knapsack capacity, after Klimm and Knaack.

The public interface, `__all__`, is what `__init__.pyi` lists. Each name is imported on first use,
so that a program pays only for the packages that it needs.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
