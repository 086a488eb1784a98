"""A topology that has lost its digits is redone in double-doubles, without the rest."""

import subprocess
from itertools import permutations

import numpy as np
import pytest

import formplugin
from formplugin.cli import main
from formplugin.evaluate.formulas import Formulas
from formplugin.native import Machine, rescue


def pentagon(a, b, c, d):
    lines = f"Den(k)*Den(k-{a})*Den(k-{a}-{b})*Den(k-{a}-{b}-{c})*Den(k-{a}-{b}-{c}-{d})"
    return f'{a}{b}{c}{d} = "k.{a}*k.{b}*k.{c}*k.{d}*Spab({a},k,{c})*{lines}"\n'


LEGS = ["p1", "p2", "p3", "p4", "p5"]
PROBLEM = f'momenta = {LEGS}\nsquares.p5 = "4"\n[diagrams]\n' + "".join(
    pentagon(*order) for order in permutations(LEGS[:4])
)


def near_a_flat_triangle(distances):
    """p3.(p1 + p4) is that small. It is the root of one triangle's Gram determinant."""
    rng, rows = np.random.default_rng(0), []
    for distance in distances:
        p3, p4 = np.array([[3, 0, 0], [-1, 2.5, 0]]) + 0.2 * rng.normal(size=(2, 3))
        final = final_state(p3, p4)
        energy, (e3, e4, _) = final[:, 0].sum() / 2, final[:, 0]
        cosine = 1 - (e3 * e4 - p3 @ p4 - distance) / (energy * e3)
        across = np.cross(p3, [0.1, 1, 0.6])
        beam = cosine * p3 / e3 + (1 - cosine**2) ** 0.5 * across / np.linalg.norm(across)
        rows.append([-energy * np.r_[1, beam], -energy * np.r_[1, -beam], *final])
    return as_arrays(rows)


def near_a_flat_box(distances):
    """Of p5 from the beams. The box between these three legs has that in its Gram determinant."""
    rows = []
    for distance in distances:
        final = final_state(np.array([3, 1, 2]), np.array([distance - 3, -1, 0.5]))
        rows.append([*-final[:, 0].sum() / 2 * np.array([[1, 0, 0, 1], [1, 0, 0, -1]]), *final])
    return as_arrays(rows)


def final_state(p3, p4):
    return np.array([[(m2 + p @ p) ** 0.5, *p] for m2, p in [(0, p3), (0, p4), (4, -p3 - p4)]])


def as_arrays(rows):
    return dict(zip(LEGS, np.swapaxes(rows, 0, 1), strict=True)) | {"muR2": np.ones(len(rows))}


@pytest.fixture(scope="module")
def result():
    return formplugin.reduce(PROBLEM)


@pytest.fixture(scope="module")
def machine(result):
    return Machine(Formulas(result._reduction))


def first_pass(machine, points):
    batch = machine.batch(machine.code.layout.pack(points))
    machine.run(machine.passes[0], batch, 1e-6, tight=True)
    return batch


def test_one_bad_triangle_needs_no_second_pass(result, machine, in_balls, errors):
    points = near_a_flat_triangle([1e-2, 1e-3, 1e-4])
    truth, batch = in_balls(result, points), first_pass(machine, points)
    assert errors(result.compile(check=False)(points), truth).max(axis=1).min() > 1e-6
    assert not batch.pending.any()
    assert batch.precision.all()
    assert (errors(batch.values, truth) <= batch.errors).all()
    assert 1e-14 < batch.errors.min() < batch.errors.max() < 1e-6  # the rest has stayed in doubles


def test_a_triangle_that_is_lost_in_double_doubles_too_is_noticed(
    result, machine, in_balls, errors
):
    points = near_a_flat_triangle([1e-6, 1e-7, 1e-9])
    found = result.compile().evaluate(points)
    batch = first_pass(machine, points)
    assert batch.precision[-1]
    assert batch.pending[-1]
    assert (errors(found.values, in_balls(result, points)) <= found.errors).all()
    assert found.errors.max() <= 1e-6


def test_a_good_point_keeps_the_value_of_the_unchecked_pass(result):
    points = near_a_flat_triangle([3, 1, -1])
    found = result.compile().evaluate(points)
    assert set(found.precision) == {"double"}
    assert (found.values == result.compile(check=False)(points)).all()


def test_a_rescued_point_does_not_depend_on_its_neighbours(result):
    """They have other bad triangles, or none."""
    points = near_a_flat_triangle(np.tile([1e-2, 2, 1e-3, 1e-4, 1e-3], 6))
    for number in range(30):
        for pair in [("p1", "p2")] * (number % 2) + [("p3", "p4")] * (number % 3 == 0):
            a, b = (points[leg][number].copy() for leg in pair)
            points[pair[0]][number], points[pair[1]][number] = b, a
    function = result.compile()
    together = function.evaluate(points)
    assert (function(points) == together.values).all()
    for number in range(30):
        alone = function.evaluate({name: x[number : number + 1] for name, x in points.items()})
        assert (alone.values[0] == together.values[number]).all()
        assert (alone.errors[0] == together.errors[number]).all()


def test_a_box_is_rescued_with_its_triangles_unless_it_is_too_dear(
    result, machine, in_balls, errors, monkeypatch
):
    points = near_a_flat_box([0.03, 0.02, 0.015])
    batch = first_pass(machine, points)
    assert not batch.pending.any()
    assert (errors(batch.values, in_balls(result, points)) <= batch.errors).all()
    monkeypatch.setattr(rescue, "_DEAREST", 1 / 100)
    assert first_pass(Machine(Formulas(result._reduction)), points).pending.all()


def test_an_export_with_two_lanes_rescues_too(result, tmp_path, in_balls, errors, read_demo):
    (tmp_path / "problem.toml").write_text(PROBLEM)
    assert (
        main(["export", str(tmp_path / "problem.toml"), "--lang", "c", "-o", f"{tmp_path}/c"]) == 0
    )
    subprocess.run(["make", "-C", tmp_path / "c", "CFLAGS=-O1"], check=True)
    points = near_a_flat_triangle([1e-2, 3e-3, 1e-3])
    np.savetxt(tmp_path / "points.txt", np.column_stack(list(points.values())))
    command = [tmp_path / "c" / "demo", tmp_path / "points.txt"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    values, estimates = read_demo(done.stdout, len(result.diagrams) + 1)
    assert (errors(values, in_balls(result, points)) <= estimates).all()
    assert (estimates > 1e-14).all(axis=1).any()  # which only doubles leave
