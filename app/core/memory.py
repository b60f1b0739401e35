"""Setting up a server or job process to work on large arrays."""

import ctypes
import gc
import platform

# The options of glibc's `mallopt`.
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8
_IS_GLIBC = platform.libc_ver()[0] == "glibc"
_MEGABYTE = 2**20
_OBJECTS_BETWEEN_COLLECTIONS = 20_000  # A large type makes several for each asset, and keeps them.


def prepare_memory() -> None:
    """Call once all modules are imported."""
    gc.freeze()  # Or each full collection pauses the work to walk every imported module.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    prepare_heap()


def prepare_heap() -> None:
    """Call before any thread starts: one that has a heap of its own by then leaves it to others."""
    if _IS_GLIBC:
        mallopt = ctypes.CDLL(None).mallopt
        # Or each thread keeps what it has freed to itself, and the process grows by as much.
        mallopt(_ARENA_MAX, 1)
        # Or each column of a million values is asked of the system anew, page by page.
        mallopt(_MMAP_THRESHOLD, 32 * _MEGABYTE)
        mallopt(_TRIM_THRESHOLD, 256 * _MEGABYTE)


def release_memory() -> None:
    """Before work on arrays of another size, which would not fit the gaps that these have left."""
    gc.collect()
    if _IS_GLIBC:
        ctypes.CDLL(None).malloc_trim(0)
