"""Python's objects that took long to make, such as a large problem or its program."""

import dataclasses
import gc
import pickle
import sys
import time
import zlib
from base64 import b64decode, b64encode
from collections.abc import Callable, Mapping, Set
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar

from formplugin.cache.entries import Cache

Value = TypeVar("Value")

SLOW = 0.5  # CPU seconds, from which on a result is worth its space


def remembered(
    question: Callable[[], Any],
    compute: Callable[[], Value],
    is_final: Callable[[Value], bool] = lambda _: True,
) -> Value:
    """What `compute` gives. Besides our source, that must depend only on what `question` gives.

    A question is made of dataclasses, collections, numbers and text. It is asked again before an
    answer is kept, since a file may have changed meanwhile.
    """
    store = Cache("objects", f"{source_version()} {sys.version}")
    key = store.key(fingerprint(question()))
    if (text := store.get(key)) is not None:
        with suppress(Exception):  # another version of a library may fail to read it in any way
            return _unpickled(zlib.decompress(b64decode(text)))
    start, value = time.process_time(), compute()
    is_worth_it = time.process_time() - start >= SLOW and is_final(value)
    if is_worth_it and key == store.key(fingerprint(question())):
        gc.collect()  # what it was made with may be larger than it is, and is held in cycles
        store.put(key, b64encode(zlib.compress(pickle.dumps(value), level=1)).decode())
    return value


def fingerprint(value: Any) -> str:
    """A hash of its structure. A part that is shared is visited once, and counts like a copy."""
    numbers: dict[Any, int] = {}  # of each structure, in the order of their appearance
    seen: dict[int, tuple[Any, int]] = {}

    def number(x: Any) -> int:
        if id(x) not in seen:
            parts = _parts(x)
            shape = repr(x) if parts is None else (type(x).__name__, *map(number, parts))
            seen[id(x)] = x, numbers.setdefault(shape, len(numbers))
        return seen[id(x)][1]

    number(value)
    return sha256(ascii(list(numbers)).encode()).hexdigest()


@cache
def source_version() -> str:
    """A hash of all our code. In a checkout the FORM procedures lie beside the package."""
    package = Path(__file__).parents[1]
    files = [
        *package.rglob("*.py"),
        *package.rglob("*.h"),
        *package.parent.glob("form_procs/**/*.h"),
    ]
    return sha256(b"".join(path.read_bytes() for path in sorted(files))).hexdigest()


def _parts(x: Any) -> Any:
    if isinstance(x, tuple | list):
        return x
    if names := _fields(x.__class__):
        return [getattr(x, name) for name in names]
    if isinstance(x, Mapping):
        return x.items()
    return sorted(x, key=repr) if isinstance(x, Set) else None


@cache
def _fields(kind: Any) -> list[str]:
    return [x.name for x in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []


def _unpickled(data: bytes) -> Any:
    """The collector would search the growing heap again and again, for most of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        return pickle.loads(data)
    finally:
        if was_enabled:
            gc.enable()
