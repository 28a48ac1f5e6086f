"""One call into the library: its threads, its progress and its settings."""

from __future__ import annotations

import json
import os
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from plexrank import _native
from plexrank._errors import InputError

QUIET_SECONDS = 1.0
MOST_THREADS = 4096


class Progress:
    """One line on standard error, once a second has passed."""

    def __init__(self, task: str, wanted: bool | None) -> None:
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self.is_wanted = is_watched if wanted is None else wanted
        self.task = task
        self.start = time.monotonic()
        self.width = 0

    def show(self, state: str) -> None:
        seconds = time.monotonic() - self.start
        if self.is_wanted and seconds > QUIET_SECONDS:
            line = f"{self.task} {seconds:.0f} s {state}".ljust(self.width)
            self.width = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.width:
            print(f"\r{'':{self.width}}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def call(
    task: str, threads: int | None, progress: bool | None, functions: Sequence[_native._Function] = ()
) -> Iterator[_native.Call]:
    if threads is not None and not 1 <= threads <= MOST_THREADS:
        raise InputError(f"threads must be from 1 to {MOST_THREADS}, not {threads}")
    line = Progress(task, progress)
    try:
        yield _native.Call(threads or 0, line.show, list(functions))
    finally:
        line.clear()


def plain(value: Any) -> Any:
    """A setting in the types that JSON has."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "items"):
        return {str(key): plain(own) for key, own in value.items()}
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, list | tuple | set | frozenset | range):
        return [plain(own) for own in value]
    return value


def as_json(settings: Mapping[str, Any]) -> str:
    return json.dumps({key: plain(value) for key, value in settings.items() if value is not None}, default=str)
