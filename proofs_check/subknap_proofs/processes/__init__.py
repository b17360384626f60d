"""The only place that starts, limits and stops processes.

Nothing here needs a POSIX call, the main thread, a signal handler or `multiprocessing`.
"""
