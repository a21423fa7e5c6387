"""Python's collector of cyclic garbage, which would otherwise take a tenth of a run. The library never touches it."""

import gc

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def collect_rarely() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def keep_all_so_far() -> None:
    """For when little of it is garbage, as after imports; or when the process is about to end."""
    gc.freeze()
