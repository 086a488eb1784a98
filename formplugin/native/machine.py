"""Rounded arithmetic at many points: doubles, then double-doubles where those do not suffice."""

import ctypes
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from formplugin.errors import FormpluginError
from formplugin.evaluate.formulas import Formulas
from formplugin.graph.outputs import lower
from formplugin.native import build, fallback
from formplugin.native.assembly import INTEGRALS, Code, assemble, interpreter
from formplugin.native.layout import Batch, Rows
from formplugin.points import Point

_CHUNK = 2 * 10**8  # operations in one call, after which Python can see Ctrl-C
_FEWEST = 48  # points that fill the lanes well, even when few of them need further probes
_ABREAST = 24  # a multiple of the points that run side by side
_UNSOUND = -2


Pass = Callable[[Batch, float, bool], None]  # with the `tolerance` and `tight` of c/program.h


def _structure(**members: Any) -> ctypes.Structure:
    fields = [(name, type(value)) for name, value in members.items()]
    return type("Structure", (ctypes.Structure,), {"_fields_": fields})(**members)


class _Arrays(ctypes.Structure):
    _fields_ = [
        ("count", ctypes.c_int64),
        ("tolerance", ctypes.c_double),
        ("tight", ctypes.c_int64),
    ]
    _fields_ += [(name, ctypes.c_void_p) for name in Batch._fields]


def _native_passes(code: Code) -> tuple[list[Pass], int]:
    """Also gives the number of points in a vector."""
    library = build.load("pass.c", interpreter())
    integrals = build.load("integrals.c", interpreter() | code.integrals())
    program = _structure(
        **{name: ctypes.c_int32(size) for name, size in code.sizes.items()},
        **{name: ctypes.c_void_p(array.ctypes.data) for name, array in code.arrays.items()},
        **{x: ctypes.cast(integrals[f"formplugin_{x}"], ctypes.c_void_p) for x in INTEGRALS},
    )

    def bound(function: Any) -> Pass:
        def run(batch: Batch, tolerance: float, tight: bool) -> None:
            addresses = [None if array is None else array.ctypes.data for array in batch]
            arrays = _Arrays(len(batch.points), tolerance, tight, *addresses)
            status = function(ctypes.byref(program), ctypes.byref(arrays))
            if status == _UNSOUND:
                raise FormpluginError("the processor has been set not to round to nearest")
            if status:
                raise MemoryError

        if function(ctypes.byref(program), ctypes.byref(_Arrays())) == _UNSOUND:
            raise build.BuildError("the compiler's flags spoil the arithmetic")
        return run

    passes = [bound(library.formplugin_pass_double), bound(library.formplugin_pass_double_double)]
    return passes, ctypes.c_int32.in_dll(library, "formplugin_lanes").value


class Machine:
    """Runs a reduction's code. With `uv`, the ultraviolet pole is a fourth order.

    `passes` has one for doubles and, if there is a C compiler, one for double-doubles. Unless it
    is to be `checked`, the code has no routines for the rescue of topologies.
    """

    def __init__(
        self, formulas: Formulas, *, uv: bool = False, threads: int = 1, checked: bool = True
    ) -> None:
        program = formulas.program if uv else lower(formulas.reduction)
        self.code = assemble(formulas.reduction.problem.process, program, formulas.loops, checked)
        self.threads, self.lanes = threads, 1
        try:
            self.passes, self.lanes = _native_passes(self.code)
        except build.BuildError as error:
            message = f"formplugin evaluates with NumPy, which is much slower, because {error}"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
            self.passes = [lambda batch, tolerance, _: fallback.run(self.code, batch, tolerance)]

    def batch(self, points: Rows, lows: Rows | None = None) -> Batch:
        """All pending. If the points have low parts, so will the values, and shifts are told."""
        shape = len(points), self.code.sizes["diagrams"] + 1, self.code.sizes["orders"]
        value_lows = None if lows is None else np.zeros(shape, complex)
        values, errors = np.empty(shape, complex), np.empty(shape[:2])
        pending, precision = np.ones(len(points), bool), np.zeros(len(points), np.int8)
        shifts = None if lows is None else np.zeros(len(points))
        return Batch(points, lows, values, value_lows, errors, pending, shifts, precision)

    def run(self, step: Pass, batch: Batch, tolerance: float, tight: bool = False) -> None:
        """One of `passes` over the pending points. With tolerance 0 no error is estimated."""
        pending = np.flatnonzero(batch.pending)
        batch.precision[pending] = self.passes.index(step)
        size = _CHUNK // (self.code.operations + 1)
        size = min(max(size, _FEWEST), -(-len(pending) // self.threads))
        size = max(1, -(-size // _ABREAST)) * _ABREAST
        if len(self.passes) == 1:
            size = fallback.BLOCK
        starts = pending[::size].tolist()

        def task(start: int, stop: int | None) -> None:
            step(Batch._make(None if x is None else x[start:stop] for x in batch), tolerance, tight)

        if self.threads == 1:
            list(map(task, starts, [*starts[1:], None]))
        else:
            with ThreadPoolExecutor(self.threads) as pool:
                list(pool.map(task, starts, [*starts[1:], None]))

    def at(self, points: Sequence[Point], digits: float, *, doubles: bool = True) -> Batch:
        """The values at exact points, as high and low parts. Those still pending need balls.

        Without `doubles` all are done in double-doubles, and if `digits` is 0 just once.
        """
        batch = self.batch(*self.code.layout.split(points))
        for step in self.passes[not doubles :]:
            self.run(step, batch, 10.0**-digits if digits else 0)
        batch.pending[np.isnan(batch.errors[:, 0])] = True
        return batch
