"""Machine checks of the paper's claims, and a regression kit for other implementations.

The public interface, `__all__`, is what `__init__.pyi` lists. Each name is imported on first use.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
