"""Every route against `eval`, on random problems at hard points in any units.

FORMPLUGIN_AGREEMENT="20 500" runs so many problems at so many points; `pytest -s` shows the counts.
"""

import os
import subprocess
from collections import Counter
from random import Random

import numpy as np
import pytest

import formplugin
from formplugin import InputError, SingularError, problem
from formplugin.cli import main
from formplugin.points import random_arrays

PROBLEMS, POINTS = map(int, os.environ.get("FORMPLUGIN_AGREEMENT", "1 24").split())
LEGS = ["p1", "p2", "p3", "p4", "p5"]
FACTORS = ["k.p1", "k.p3", "k.p5", "Spab(p1,k,p3)", "Spab(p4,k,p2)", "mu2", "a", "1/p1.p2"]


def random_problem(random):
    """One to five lines, so that the diagrams differ in their mass dimension."""
    text, mass = f'momenta = {LEGS}\nsymbols = ["a"]\n[diagrams]\n', random.choice([",a", ""])
    order = random.sample(LEGS, 5)
    for lines in range(1, 6):
        cuts = sorted(random.sample(range(5), lines))
        offsets = ["".join(f"+{leg}" for leg in order[:cut]) for cut in cuts]
        factors = random.choices(FACTORS, k=random.randint(0, 2))
        factors += [f"Den(k{offset}{mass if lines > 1 else ',a'})" for offset in offsets]
        text += f'd{lines} = "{"*".join(factors)}"\n'
    return text


def hard_point(rng):
    """A leg is soft, collinear, both or exactly along a beam. Some points have only nine digits."""
    a, b = rng.normal(size=(2, 3))
    if rng.random() < 0.6:
        along = rng.choice([a, [0, 0, 1], [0, 0, -1]]) * rng.uniform(0.1, 1)
        b = along + b * 10 ** rng.uniform(-5, -1) * (rng.random() < 0.95 or along[0] != 0)
    if rng.random() < 0.6:
        b = b * 10 ** rng.uniform(-5, -1)
    final = [[np.linalg.norm(x), *x] for x in rng.permutation([a, b, -a - b])]
    energy, unit = sum(p[0] for p in final) / 2, 10 ** rng.uniform(-8, 12)
    legs = unit * np.array([[-energy, 0, 0, -energy], [-energy, 0, 0, energy], *final])
    if rng.random() < 0.2:
        legs = np.vectorize(lambda x: float(f"{x:.8e}"))(legs)
    scales = {"a": unit**2 * 10 ** rng.uniform(-3, 1), "muR2": unit**2}
    return dict(zip(LEGS, legs.tolist(), strict=True)) | scales


def in_balls(result, point):
    """None if the point is refused."""
    try:
        values = result.evaluate(point, 17)
    except (InputError, SingularError):
        return None
    return np.array([[complex(z) for z in x[:3]] for x in (*values.diagrams.values(), values.sum)])


def compiled(function, point):
    try:
        found = function.evaluate(point)
    except (InputError, SingularError):
        return None
    return np.vstack([found.values[0], found.sum]), np.append(found.errors, found.sum_error)


def exported(text, points, folder):
    (folder / "problem.toml").write_text(text)
    assert main(["export", str(folder / "problem.toml"), "-o", str(folder / "c"), "--quiet"]) == 0
    subprocess.run(["make", "-sC", folder / "c", "CFLAGS=-O1 -march=native"], check=True)
    rows = [[*np.ravel([p[leg] for leg in LEGS]), p["muR2"], p["a"], 0] for p in points]
    np.savetxt(folder / "points.txt", rows)
    done = subprocess.run(
        [folder / "c/demo", folder / "points.txt"], capture_output=True, text=True
    )
    return done.stdout


def true_errors(values, truth):
    """As a share of the largest part of what was returned; infinite for a false zero."""
    off, size = (abs(np.array(x).view(float)).max(axis=1) for x in (values - truth, values))
    with np.errstate(all="ignore"):
        return np.where(off == 0, 0, off / size)


@pytest.mark.parametrize("seed", range(PROBLEMS))
def test_each_value_is_within_its_estimate_or_flagged(seed, tmp_path, read_demo):
    text, rng, counts = random_problem(Random(seed)), np.random.default_rng(seed), Counter()
    result, points = formplugin.reduce(text), [hard_point(rng) for _ in range(POINTS)]
    reduced = formplugin.reduce(result.text("toml"))
    functions = {"compile": result.compile(), "reduced": reduced.compile()}
    printed = read_demo(exported(text, points, tmp_path), 6)
    for point, *library in zip(points, *printed, strict=True):
        truth = in_balls(result, point)
        found = {name: compiled(function, point) for name, function in functions.items()}
        if truth is None:
            assert not any(found.values()), point
            assert not library[1][-1] <= 1e-10, point
            counts["refused"] += 1
            continue
        for name, (values, errors) in (found | {"export": library}).items():
            flagged = ~(errors < 0.1)
            assert name == "export" or errors.max() <= 1e-6, (name, point)
            # Both sides are rounded to doubles.
            assert (flagged | (true_errors(values, truth) <= errors + 2**-52)).all(), (name, point)
            counts[name] += int((~flagged).sum())
            counts["flagged"] += int(flagged.sum())
    assert counts["export"] > 3 * POINTS
    print(dict(counts))


def test_the_estimates_are_tight():
    text = f'momenta = {LEGS}\ndiagrams.d = "Spab(p1,k,p3)*Den(k)*Den(k+p1)*Den(k+p1+p2)*Den(k-p5)"'
    result, points = formplugin.reduce(text), random_arrays(problem.loads(text).process, 2000)
    found, truth = result.compile().evaluate(points), result.compile(digits=15)(points)
    shares = true_errors(found.values[:, 0], truth[:, 0]) / found.errors[:, 0]
    assert shares.max() < 1
    assert np.median(shares) > 1 / 300
