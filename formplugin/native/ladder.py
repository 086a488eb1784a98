"""Rounded arithmetic for `compile` and `eval` alike: doubles, then double-doubles.

Which formulas serve a point is for `Formulas` to say. What is still pending here needs balls.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from formplugin.errors import FormpluginError, InputError, SingularError
from formplugin.evaluate import Evaluator
from formplugin.evaluate.formulas import Formulas
from formplugin.native.layout import Batch, Rows
from formplugin.native.machine import Machine
from formplugin.points import project, random_arrays
from formplugin.points.values import convert
from formplugin.problem.exact import Exact

Symbols: TypeAlias = Mapping[str, Exact]
Group: TypeAlias = NDArray[np.bool_]

_GENERIC = 8  # points that tell which diagrams vanish
_LONG = 10**7  # operations, beyond which double-doubles are asked before balls
_KEPT = 8  # machines for special masses


class Ladder:
    """With `uv`, the ultraviolet pole is a fourth order. With `tolerance` 0 there is one pass, and
    no estimate."""

    def __init__(
        self, formulas: Formulas, tolerance: float, *, uv: bool = False, threads: int = 1
    ) -> None:
        self.formulas, self.tolerance = formulas, tolerance
        self.machine = Machine(formulas, uv=uv, threads=threads, checked=bool(tolerance))
        self._special = lru_cache(_KEPT)(
            partial(Ladder, tolerance=tolerance, uv=uv, threads=threads)
        )
        self._for_doubles = lru_cache(_KEPT)(self._serving_doubles)  # for one point at a time
        if tolerance:
            _mark_vanishing(self.machine, formulas)

    def run(
        self,
        rows: Rows,
        lows: Rows | None = None,
        *,
        doubles: bool = True,
        tight: bool = False,
        symbols: Sequence[Symbols] | None = None,
    ) -> Batch:
        """Rows may have `lows`, which rounding has left out, and then also exact `symbols`.

        With `tight`, more probes make the estimates as small as is safe, and not just small enough.
        """
        batch = self.machine.batch(rows, lows)
        groups = self._exact_groups(symbols) if symbols else self._groups(rows, lows)
        unsolved = np.zeros(len(rows), bool)
        for special, group in groups if len(rows) and self.formulas.all_masses else ():
            if special is not self.formulas:
                part = self.machine.batch(rows[group], None if lows is None else lows[group])
                self._special(special).climb(part, doubles, tight)
                for whole, piece in zip(batch[2:], part[2:], strict=True):
                    if whole is not None and piece is not None:
                        whole[group] = piece
                unsolved[group], batch.pending[group] = part.pending, False
        self.climb(batch, doubles, tight)
        batch.pending[unsolved] = True
        return batch

    def climb(self, batch: Batch, doubles: bool, tight: bool) -> None:
        """Over the pending points, with these very formulas."""
        steps = self.machine.passes[not doubles :]
        for step in steps if self.tolerance else steps[:1]:
            if not batch.pending.any():
                break
            self.machine.run(step, batch, self.tolerance, tight)

    def _serving(self, symbols: Symbols, numbers: bool) -> Formulas:
        with suppress(FormpluginError):  # balls will say why
            return self.formulas.for_symbols(symbols, numbers=numbers)
        return self.formulas

    def _serving_doubles(self, values: tuple[complex, ...], numbers: bool) -> Formulas:
        masses = self.formulas.all_masses
        assert masses is not None
        given = dict(zip(masses.symbols, values, strict=True))
        return self._serving(convert(masses.problem.process, given), numbers)

    def _exact_groups(self, symbols: Sequence[Symbols]) -> Iterator[tuple[Formulas, Group]]:
        masses = self.formulas.all_masses
        assert masses is not None
        if all(other == symbols[0] for other in symbols):
            yield self._serving(symbols[0], numbers=True), np.ones(len(symbols), bool)
            return
        keys = [masses.special(x) if masses.coincide(x) else () for x in symbols]
        for key in filter(None, dict.fromkeys(keys)):
            special = self._serving(symbols[keys.index(key)], numbers=False)
            yield special, np.array([other == key for other in keys])

    def _groups(self, rows: Rows, lows: Rows | None) -> Iterator[tuple[Formulas, Group]]:
        """The points at which the same symbols are zero or equal."""
        masses, view = self.formulas.all_masses, self.machine.code.layout.view
        if not masses or not masses.symbols:
            return
        values = np.array([view(rows, name)[:, 0] for name in masses.symbols])
        left = np.isfinite(values).all(axis=0)
        if lows is not None:  # rounded numbers that agree need not be equal
            left &= ~np.any([view(lows, name)[:, 0] for name in masses.symbols], axis=0)
        throughout = bool((values == values[:, :1]).all())
        patterns = np.zeros((len(rows), 1))
        if not throughout:  # each symbol's first equal among zero and the symbols
            known = np.vstack([np.zeros(len(rows)), values])
            patterns = np.array([(known == row).argmax(axis=0) for row in values]).T
            left &= (patterns <= np.arange(len(values))).any(axis=1)
        while left.any():
            first = left.argmax()
            group = left & (patterns == patterns[first]).all(axis=1)
            yield self._for_doubles(tuple(values[:, first].tolist()), throughout), group
            left &= ~group


def _mark_vanishing(machine: Machine, formulas: Formulas) -> None:
    """Finds the diagrams, or the sum, that are zero at generic points.

    Rounded arithmetic cannot tell zero from a loss of all digits, so balls confirm each, once.
    """
    process, layout = formulas.reduction.problem.process, machine.code.layout
    try:
        rows = layout.pack(random_arrays(process, _GENERIC))
        for step in machine.passes[: 1 + (machine.code.operations > _LONG)]:
            machine.run(step, batch := machine.batch(rows), 1.0)
            rows = rows[:1]
            suspect = ((batch.errors > 1) | (batch.errors == 0)).all(axis=0)
            if not (suspect & (batch.errors > 1).any(axis=0)).any():
                return
        values = Evaluator(formulas, 1)(project(process, layout.unpack(batch.points[0])))
    except (InputError, SingularError):  # no generic point was found
        return
    assert values.sum is not None
    zero = [all(z == 0 for z in series[:3]) for series in [*values.diagrams.values(), values.sum]]
    machine.code.arrays["vanishing"][:] = suspect & zero
