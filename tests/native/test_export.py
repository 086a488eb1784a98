"""Exported libraries are built, and compared with `formplugin eval`."""

import json
import shutil
import subprocess

import numpy as np
import pytest

from formplugin.cli import main

LABEL = 'é "*/ \\n ??/ %s $(false) ../x'
PROBLEM = f"""
momenta = ["p1", "p2", "double", "end"]
symbols = ["m", "M", "I", "lambda"]
squares = {{ end = "M^2" }}
vectors = ["int"]
lightlike = ["real"]
[diagrams]
'{LABEL}' = "I*k.int*k.real*Spab(p1,k,double)*Den(k)*Den(k-p1)*Den(k-p1-p2)*Den(k+end)"
sum = "lambda*k.p1^3*Den(k,m^2)*Den(k-p1-p2,m^2)"
"""
POINT = {
    "p1": [-9, 0, 0, -9],
    "p2": [-9, 0, 0, 9],
    "double": [5, 3, 0, 4],
    "end": [13, -3, 0, -4],
    "real": [7, 2, 3, 6],
    "muR2": 10,
    "int": [[1, 2], [3, 0], [0, 4], [5, 0]],
    "m": [3, -0.25],
    "M": [12, 0],
    "I": [2, 1],
    "lambda": [0.5, 0],
}
# Doubles lose most digits of the bubble where its lines are so heavy.
POINTS = [POINT, POINT | {"m": [30000, 0]}]


@pytest.fixture(scope="module")
def problem(tmp_path_factory):
    path = tmp_path_factory.mktemp("problem") / "problem.toml"
    path.write_text(PROBLEM)
    return path


# The C has the plainest vectors and no fused multiply-add. The Fortran has flags that the Makefile
# must undo. Both have the longest name.
@pytest.fixture(
    scope="module", params=[("c", "-O1"), ("fortran", "-O1 -march=native -ffast-math")], ids=str
)
def demo(request, problem, tmp_path_factory, read_demo):
    language, flags = request.param
    if language == "fortran" and not shutil.which("gfortran"):
        pytest.skip("there is no gfortran")
    folder = tmp_path_factory.mktemp("export") / "a library"
    assert (
        main(["export", str(problem), "--lang", language, "-o", str(folder), "--name", "h" * 30])
        == 0
    )
    subprocess.run(["make", "-C", folder, f"CFLAGS={flags} -Wall -Wextra -Werror"], check=True)

    def run(points=None):
        arguments = []
        if points:
            rows = [" ".join(str(x) for v in p.values() for x in np.ravel(v)) for p in points]
            (folder / "mine.txt").write_text("\n".join(rows) + "\n")
            arguments.append("mine.txt")
        done = subprocess.run(["./demo", *arguments], cwd=folder, capture_output=True, env={})
        text = done.stdout.decode()
        return done.returncode, text.splitlines()[::5], *read_demo(text, 3)

    return run


def test_it_agrees_with_eval(demo, problem, tmp_path, capsys, errors):
    (tmp_path / "points.json").write_text(json.dumps(POINTS))
    main(["eval", str(problem), "--points", str(tmp_path / "points.json"), "--json", "--digits=17"])
    truth = [
        [
            [complex(*x[order]) for order in ("-2", "-1", "0")]
            for x in (*p["diagrams"].values(), p["sum"])
        ]
        for p in json.loads(capsys.readouterr().out)
    ]
    status, labels, values, estimates = demo(POINTS)
    assert (status, labels) == (0, [LABEL, "sum", "sum"] * 2)
    assert (errors(values, np.array(truth)) < estimates + 2e-16).all()
    assert estimates.max() <= 1e-10
    assert estimates[1].max() < 2e-16  # which takes double-doubles


def test_the_demonstration_has_a_point_of_its_own(demo):
    status, _, values, _ = demo()
    assert status == 0
    assert values[0, :, 2].all()


def test_a_point_without_a_value_and_one_off_shell_are_reported(demo):
    status, _, values, estimates = demo([POINT | {"m": [0, 0]}, POINT | {"M": [11, 0]}])
    assert status == 1
    assert np.isinf(estimates[0]).tolist() == [False, True, True]
    assert np.isnan(estimates[1]).all()
    assert np.isnan(values[:, 1:]).all()


def test_it_replaces_only_its_own_files(problem, tmp_path, capsys):
    command = ["export", str(problem), "-o", str(tmp_path)]
    assert main(command) == main(command) == 0
    (tmp_path / "Makefile").write_text("mine")
    assert main(command) == 2
    assert "neither empty nor an earlier export" in capsys.readouterr().err
    assert (tmp_path / "Makefile").read_text() == "mine"


@pytest.mark.parametrize("name", ["../up", "a b", "1st", ""])
def test_the_name_must_be_an_identifier(problem, tmp_path, name):
    assert main(["export", str(problem), "-o", str(tmp_path), "--name", name]) == 2
    assert not any(tmp_path.iterdir())


def test_a_power_like_divergence_has_no_value(tmp_path):
    legs = 'momenta = ["p1", "p2", "p3", "p4"]\n'
    diagrams = 'diagrams.tree = "p1.p2"\ndiagrams.d = "mu2*Den(k)*Den(k+p1)*Den(k+p1+p4)"'
    (tmp_path / "p.toml").write_text(legs + diagrams)
    assert main(["export", str(tmp_path / "p.toml"), "-o", str(tmp_path / "c")]) == 0
    subprocess.run(["make", "-sC", tmp_path / "c", "CFLAGS=-O0"], check=True)
    (tmp_path / "points").write_text("-5 0 0 -5  -5 0 0 5  5 0 0 -5  5 0 0 5  1")
    done = subprocess.run(
        [tmp_path / "c/demo", tmp_path / "points"], capture_output=True, text=True
    )
    assert done.returncode == 1
    errors = [float(line.split()[1]) for line in done.stdout.splitlines() if "error" in line]
    assert np.isinf(errors).tolist() == [False, True, True]
