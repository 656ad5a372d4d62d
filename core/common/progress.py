"""The one callback that long work takes, for progress, partial results and cancelling."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from typing import Any, TypeVar

T = TypeVar("T")

_LEFT_ALONE = "uninterruptible"
_this_thread = threading.local()

# Called with the share done (0 to 1) and a partial result or None. Raises Cancelled to stop.
Progress = Callable[[float, Any], None]


def unwatched(done: float, partial: object) -> None:
    """The callback for a caller who does not care."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """A callback for one step, whose 0 to 1 is the caller's `start` to `end`."""
    return lambda done, partial: progress(start + (end - start) * done, partial)


def give_way_by(pause: Callable[[], None] | None) -> None:
    """Sets how the calling thread waits while a window has more need of the interpreter."""
    _this_thread.pause = pause


def give_way() -> None:
    """For long work that has no progress to tell, and must not be cancelled half-way."""
    if pause := getattr(_this_thread, "pause", None):
        pause()


def giving_way(items: Iterable[T]) -> Iterable[T]:
    """The items, with `give_way` before each. It costs nothing where there is no window."""

    def with_pauses(pause: Callable[[], None]) -> Iterator[T]:
        for item in items:
            pause()
            yield item

    pause = getattr(_this_thread, "pause", None)
    return with_pauses(pause) if pause else items


def is_work_left_behind() -> bool:
    """Whether a cancelled call of `patiently` is still running."""
    return any(thread.name == _LEFT_ALONE for thread in threading.enumerate())


def patiently(work: Callable[[], T], progress: Progress, done: float = 0) -> T:
    """Run a call that cannot be interrupted, while still listening for Cancel.

    On Cancel the call is left to finish by itself, and its result is dropped.
    """
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, name=_LEFT_ALONE, daemon=True).start()
    while not wait([future], timeout=0.05).done:
        progress(done, None)
    return future.result()
