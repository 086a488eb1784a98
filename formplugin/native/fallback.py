"""The pass in doubles, in NumPy. It follows c/pass.c, whose comments say why."""

from itertools import islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from formplugin.native.assembly import Code
from formplugin.native.instructions import Operation, decode
from formplugin.native.layout import Batch
from formplugin.scalars.arrays import dilog_series
from formplugin.scalars.lanes import evaluate

Array: TypeAlias = NDArray[Any]

BLOCK = 1024  # points at once

_ROUNDOFF = 2.0**-53
_NOISE = 32 * _ROUNDOFF
_PROBES, _MARGIN = 3, 4
_ALLOWED, _STEPS = 1e-5, 12
_METRIC = np.array([1, -1, -1, -1])


def run(code: Code, batch: Batch, tolerance: float) -> None:
    chosen = np.flatnonzero(batch.pending)
    underflows: list[object] = []
    with np.errstate(all="ignore", under="call", call=lambda *x: underflows.append(x)):
        block = _Block(code, batch.points[chosen])
        values = block.evaluate(0)
        size = abs(values).max(axis=1)
        errors = 0 * size
        if tolerance:
            probes = [abs(block.evaluate(1 + seed) - values) for seed in range(_PROBES)]
            bound = _MARGIN * np.max(probes, axis=(0, 2))
            exact = (bound == 0) & (not underflows)
            zero = (size <= bound) & (exact | (code.arrays["vanishing"][:, None] > 0))
            errors = np.where(zero, 0, bound / size + _ROUNDOFF)
            values = np.where(zero[:, None], 0, values)
    errors[~np.isfinite(errors + size)] = np.inf
    errors[:, block.invalid] = np.nan
    batch.values[chosen] = np.where(np.isfinite(errors)[:, None], values, np.nan).transpose(2, 0, 1)
    batch.errors[chosen] = errors.T
    batch.pending[chosen] = (errors > tolerance).any(axis=0)


class _Block:
    """Its arrays have the points along their last axis."""

    def __init__(self, code: Code, rows: Array) -> None:
        self.code, sizes, layout = code, code.sizes, code.layout
        self.random: np.random.Generator | None = None
        self.slots = np.zeros((sizes["slots"], len(rows)), complex)
        self.scale = layout.fields["muR2"].slot
        self.point = np.hstack([layout.view(rows, name) for name in layout.fields]).T.astype(
            complex
        )
        muR2, legs = self.point[self.scale].real, sizes["legs"]
        self.invalid = ~np.isfinite(rows).all(axis=1) | (muR2 <= 0)
        largest = abs(self.point[: 4 * legs]).max(axis=0, initial=0)
        unit = np.ldexp(1.0, -np.frexp(np.where(largest > 0, largest, muR2**0.5))[1])
        self.powers = unit ** code.arrays["dimensions"][:, None]
        self.largest = largest * self.powers[0]
        self.point *= self.powers[: layout.slots]
        self.slots[: layout.slots] = self.point
        self.run(0)
        squares = self.slots[sizes["squares"] :][:legs].T
        self.invalid |= (self.slots[sizes["squares"] + legs :][: sizes["bounded"]].imag > 0).any(0)
        vectors = self.point[: self.scale].real.T.reshape(len(rows), -1, 4).copy()
        vectors[abs(vectors[..., 1:3]).max(axis=2) < 1e-14 * abs(vectors[..., 3]), 1:3] = 0
        self.invalid |= squares.imag.any(axis=1) | _settle_legs(vectors[:, :legs], squares.real)
        self.invalid |= _settle_lightlike(vectors[:, legs:])
        self.point[: self.scale] = vectors.reshape(len(rows), -1).T

    def evaluate(self, seed: int) -> Array:
        """By diagram, with the sum last, and by order."""
        sizes, count = self.code.sizes, len(self.point)
        self.random = np.random.default_rng(seed) if seed else None
        self.slots[:count] = [self.jittered(z) for z in self.point]
        self.run(sizes["main"])
        values = self.slots[sizes["results"] :][: sizes["diagrams"] * sizes["orders"]]
        values = values.reshape(-1, sizes["orders"], len(self.invalid)) / self.powers[count:, None]
        regions = iter(self.code.arrays["regions"].tolist())
        while (diagram := next(regions)) >= 0:
            gaps = np.array(list(islice(regions, next(regions))))
            widths = abs(self.slots[sizes["gaps"] + gaps // 2])
            closed = widths <= np.outer(gaps % 2, 64 * _ROUNDOFF * self.largest**2)
            values[diagram][:, closed.all(axis=0)] = np.nan
        return np.concatenate([values, values.sum(axis=0, keepdims=True)])

    def jittered(self, z: Array) -> Array:
        if self.random is None:
            return z
        re, im = 1 + _NOISE * (2 * self.random.random(2) - 1)
        return re * z.real + 1j * im * z.imag

    def run(self, place: int) -> None:
        slots = self.slots
        for operation, slot, *operands in decode(self.code.arrays["code"], place):
            if operation == Operation.CALL:
                self.run(slot)
            elif operation == Operation.COPY:
                slots[operands[::2]] = slots[operands[1::2]]
            elif operation == Operation.CONSTANT:
                slots[slot] = complex(*self.code.arrays["constants"][4 * operands[0] :][:4:2])
            elif operation == Operation.SUMS:
                slots[operands[4]] = self.jittered(self.sum(operands[:4], operands[5:]))
            elif operation != Operation.TOPOLOGY:
                for i, z in enumerate(self.results(operation, operands), slot):
                    slots[i] = self.jittered(z)

    def sum(self, form: list[int], terms: list[int]) -> Any:
        slots, (plus, minus, added, _) = self.slots, form
        count = 2 * (plus + minus)
        pairs = zip(terms[:count:2], terms[1:count:2], strict=True)
        products = [slots[a] * slots[b] for a, b in pairs]
        singles = [slots[a] for a in terms[count:]]
        return sum(products[:plus] + singles[:added]) - sum(products[plus:] + singles[added:])

    def results(self, operation: int, operands: list[int]) -> Any:
        slots = self.slots
        if operation == Operation.INTEGRAL:
            return self.integral(operands[0], operands[1], slots[operands[2:]])
        a, b = slots[operands[0] :][:4], slots[operands[-1] :][:4]
        match operation:
            case Operation.INVERSE:
                return [1 / a[0]]
            case Operation.ROOT:
                return [np.sqrt(_off_cut(a[0]))]
            case Operation.LOGARITHM:
                return [np.log(_off_cut(a[0]))]
            case Operation.DILOGARITHM:
                return [np.where(np.isnan(_off_cut(1 - a[0])), np.nan, _dilogarithm(a[0]))]
            case Operation.CONJUGATE:
                return [a[0].conj()]
            case Operation.LARGER:
                return [abs(a[0]) > abs(b[0])]
            case Operation.SPINORS:
                return _spinors(*a.real)
            case Operation.DOT:
                return [_METRIC @ (a * b)]
        return [((a[1] * b[0] - a[0] * b[1]) * (b[2] * a[3] - b[3] * a[2])).real / 2]

    def integral(self, kind: int, lines: int, arguments: Array) -> Array:
        unit = 1.0
        if self.random is None:
            self.invalid |= (arguments[-lines:].imag > 0).any(axis=0)
        else:
            unit, arguments[:-lines] = self.random.uniform(1.1, 1.9), arguments[:-lines].real
        muR2 = unit * self.slots[self.scale].real
        return evaluate(self.code.kinds[kind], list(unit * arguments), muR2) * unit ** (lines - 2)


def _off_cut(z: Array) -> Array:
    doubtful = (z.imag != 0) & (abs(z.imag) < -(_ROUNDOFF**0.5) * z.real)
    return np.where(doubtful, np.nan, z + 0)  # which makes a negative zero positive


def _dilogarithm(z: Array) -> Array:
    outside, zeta2 = abs(z) > 1, np.pi**2 / 6
    w = np.where(outside, 1 / z, z)
    right = w.real > 0.5
    v = np.where(right, 1 - w, w)
    u = 2 * np.arctanh(v / (2 - v))
    re, im = dilog_series(u.real, u.imag)
    value = re + 1j * im
    value = np.where(right, zeta2 - value + u * np.log(np.where(v == 0, 1, v)), value)
    return np.where(outside, -zeta2 - value - np.log(0 - z) ** 2 / 2, value)


def _spinors(e: Array, x: Array, y: Array, z: Array) -> list[Array]:
    plus = np.where(abs(e + z) < abs(e - z), (x * x + y * y) / (e - z), e + z)
    root = np.sqrt(np.where(plus == 0, e - z, plus) + 0j)
    first = np.where(plus == 0, 0, root)
    angle, square = (np.where(plus == 0, root, (x + i * y) / root) for i in (1j, -1j))
    return [first, angle, first, square]


def _settle_lightlike(p: Array) -> Array:
    """Moves `p`, by point, vector and component, in place. Returns the points too far off."""
    off, axis = (p * p) @ _METRIC, np.array([3, 1, 2])[abs(p[..., [3, 1, 2]]).argmax(axis=2)]
    direction = np.sign(p) * (np.eye(4)[0] - np.eye(4)[axis])
    bad = abs(off) > 2 * _ALLOWED * abs(p).max(axis=2) ** 2
    p -= np.nan_to_num(off / (2 * abs(direction * p).sum(axis=2)))[..., None] * direction
    return bad.any(axis=1)


def _settle_legs(p: Array, squares: Array) -> Array:
    """Moves `p`, by point, leg and component, in place. Returns the points where that fails."""
    given, weights, size = p.copy(), abs(p), abs(p).max(axis=2)
    largest = size.max(axis=1, keepdims=True, initial=0)
    norms = np.hstack([2 * size**2, weights.sum(axis=1)]) + 1e-300
    allowed = 2 * size * np.minimum(_ALLOWED * np.maximum(size, largest / 100), size / 100)
    allowed = np.hstack([allowed, np.repeat(_ALLOWED * largest, 4, axis=1)])
    count, bad = p.shape[1], np.zeros(len(p), bool)
    for number in range(_STEPS):
        residuals = np.hstack([(p * p) @ _METRIC - squares, p.sum(axis=1)])
        bad |= ~(abs(residuals) <= allowed).all(axis=1)
        moving = (abs(residuals) > 4 * _ROUNDOFF * norms).any(axis=1) & ~bad
        if not number:  # exact arithmetic moves such legs in another way
            bad |= moving & _are_special(p, squares)
            moving &= ~bad
        if not moving.any():
            break
        shares = (residuals / norms)[moving]
        step = shares[:, None, count:]
        if number:
            shell = np.eye(count)[:, :, None] * 2 * _METRIC * p[moving, None]
            sums = np.broadcast_to(np.eye(4)[:, None], (len(shell), 4, count, 4))
            slope = np.hstack([shell, sums]) * weights[moving, None] / norms[moving, :, None, None]
            inverse = np.linalg.pinv(slope.reshape(len(shell), count + 4, -1), rcond=1e-14)
            step = (inverse @ shares[..., None]).reshape(-1, count, 4)
        p[moving] -= weights[moving] * step
        weights = weights if number else abs(p)
    distance = abs(p - given).max(axis=2)
    return bad | moving | (distance > np.minimum(largest / 1000, size / 50)).any(axis=1)


def _are_special(p: Array, squares: Array) -> Array:
    """Whether some legs balance among themselves, or three are at their threshold."""
    if p.shape[1] == 3:
        a, b, c = squares.T
        threshold = abs((a - b - c) ** 2 - 4 * b * c) <= 1e-15 * (squares**2).sum(axis=1)
    else:
        threshold = p.shape[1] == 2
    return threshold | (p[:, None] == -p[:, :, None]).all(axis=3).any(axis=(1, 2))
