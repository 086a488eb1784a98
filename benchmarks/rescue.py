"""What the rescue of single topologies saves, beside redoing every bad point whole.

    python benchmarks/rescue.py

The cases are the six photons and some processes, at flat points and at soft or collinear ones.
"""

import argparse
import tempfile
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
from speed import seconds
from speed_points import Points, flat, mixed, text_of

import formplugin
from formplugin.native import Compiled, rescue

HEAD = """\
| Case | Points | Fall short in doubles | Redone whole | Time, of that without rescue |
|---|---|--:|--:|--:|"""
CASES = ["six-photons", "g g > t t~ g", "u u~ > t t~ h", "e+ e- > u u~ d d~"]
OPERATIONS = 10**9  # in one measurement
TURNS = 5


def compiled(name: str) -> tuple[str, Compiled]:
    if ">" not in name:
        text = text_of(Path(__file__).with_name("speed"), name)
        return text, formplugin.reduce(text).compile()
    with tempfile.TemporaryDirectory() as folder:
        path = formplugin.process(name, folder)
        return Path(path).read_text(), formplugin.reduce(path).matrix_element()._compiled


def cells(ours: Compiled, plain: Compiled, points: Points, start: int) -> str:
    """For the points from `start` on, in doubles and double-doubles."""
    rows, machine = ours._layout.pack(points)[start:], ours._ladder.machine
    machine.run(machine.passes[0], batch := machine.batch(rows), 1e-6)
    short, whole = (batch.pending | (batch.precision > 0)).mean(), batch.pending.mean()
    turns = [[seconds(partial(x._ladder.run, rows)) for x in (ours, plain)] for _ in range(TURNS)]
    return f"{short:.0%} | {whole:.0%} | {np.median([a / b for a, b in turns]):.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="CASE", default=CASES)
    names = parser.parse_args().names
    print(HEAD)
    for name in names:
        text, ours = compiled(name)
        with patch.object(rescue, "_DEAREST", 0):
            _, plain = compiled(name)
        n = min(2000, OPERATIONS // ours._ladder.machine.code.operations)
        print(f"| {name} | flat | {cells(ours, plain, flat(text, n), 0)} |")
        print(f"| | soft or collinear | {cells(ours, plain, mixed(text, 2 * n), n)} |", flush=True)


if __name__ == "__main__":
    main()
