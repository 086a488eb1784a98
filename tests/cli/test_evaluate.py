import json
from decimal import Decimal

import numpy
import pytest

from formplugin import form, problem
from formplugin.cache import objects
from formplugin.cli import evaluate, main
from formplugin.errors import ReductionError
from formplugin.evaluate import evaluator
from formplugin.native.series import MOST_DIGITS
from formplugin.points import files, project, random_arrays

PROBLEM = """
momenta = ["p1", "p2", "p3", "p4"]
symbols = ["a"]
[diagrams]
box = "Spab(p1,k,p3)*Den(k,a)*Den(k-p1,a)*Den(k-p1-p2,a)*Den(k+p4,a)"
scaleless = "Den(k)*Den(k-p1)"
'a "tadpole"' = "Den(k,a)/(a - 2)"
"""
TADPOLE = 'a "tadpole"'


@pytest.fixture
def run(tmp_path, capsys):
    def command(*arguments, problem=PROBLEM):
        path = tmp_path / "problem.toml"
        path.write_text(problem)
        status = main(["eval", str(path), *arguments])
        return status, *capsys.readouterr()

    return command


def parsed(text):
    return json.loads(text, parse_float=Decimal, parse_constant=pytest.fail)


def test_json(run):
    status, out, _ = run("--random", "2", "--set", "a=4", "--set", "muR2=4", "--json")
    first, second = parsed(out)
    assert status == 0
    assert first["diagrams"]["scaleless"] == {"-2": [0, 0], "-1": [0, 0], "0": [0, 0], "uv": [1, 0]}
    assert first["diagrams"][TADPOLE] == {"-2": [0, 0], "-1": [2, 0], "0": [2, 0], "uv": [2, 0]}
    assert first["sum"]["uv"] == [3, 0]
    assert first["diagrams"]["box"] != second["diagrams"]["box"]


def test_numbers_beyond_a_double(run):
    problem = 'symbols = ["a"]\ndiagrams.d = "a^9/3 - i_*a^10/7"'
    _, out, _ = run(
        "--set", "a=1e-300", "--set", "muR2=1", "--json", "--digits", "40", problem=problem
    )
    real, imaginary = parsed(out)[0]["sum"]["0"]
    assert real == Decimal("3." + "3" * 40 + "e-2701")
    assert imaginary == Decimal("-1.4285714285714285714285714285714285714286e-3001")


def test_table(run):
    _, out, _ = run("--random", "1", "--set", "a=4", "--set", "muR2=4", "--digits", "3")
    rows = [line.split() for line in out.splitlines()]
    assert rows[0] == ["point", "1", "real", "imaginary"]
    assert rows[-4:-2] == [["sum", "1/ep^2", "0", "0"], ["1/ep", "2.000e+0", "0"]]


def test_a_singular_diagram_leaves_the_others_and_no_sum(run):
    status, out, err = run("--random", "1", "--set", "a=2", "--json")
    (entry,) = parsed(out)
    assert status == 1
    assert list(entry) == ["diagrams"]
    assert list(entry["diagrams"]) == ["box", "scaleless"]
    assert f"point 1: {TADPOLE} has no value" in err
    assert "zero" in err


def test_a_failed_reduction_leaves_the_others_and_no_sum(run, monkeypatch):
    def fail(*arguments, **options):
        raise ReductionError("out of time")

    monkeypatch.setattr(form, "reduce_integrand", fail)
    problem = 'symbols = ["a"]\n[diagrams]\ngood = "A0(a)"\nbad = "mu2^3*Den(k,a)^7"'
    status, out, err = run("--random", "1", "--json", problem=problem)
    assert (status, [list(entry) for entry in parsed(out)]) == (1, [["diagrams"]])
    assert list(parsed(out)[0]["diagrams"]) == ["good"]
    assert "bad: out of time" in err


def test_a_mass_that_grows_is_refused(run):
    status, out, err = run("--random", "1", "--set", "a=4+1i", "--json")
    assert (status, out) == (2, "")
    assert "positive imaginary part" in err


@pytest.mark.parametrize("digits", ["0", "-3", "1e9", "99999"])
def test_bad_digits(run, digits):
    with pytest.raises(SystemExit, match="2"):
        run("--random", "1", "--digits", digits)


@pytest.mark.parametrize(
    ("points", "shared"),
    [("1", "formulas._TASK"), ("1", "single_pass._SHARE"), ("16", "formulas._TASK")],
)
def test_jobs_do_not_change_the_output(run, monkeypatch, points, shared):
    monkeypatch.setattr(f"formplugin.evaluate.{shared}", 1)
    monkeypatch.setattr(evaluate, "_LONG", 0)
    arguments = "--random", points, "--json", "--digits", "30"
    status, out, _ = run(*arguments)
    assert status == 0
    assert run(*arguments, "--jobs", "2")[:2] == (0, out)


@pytest.mark.parametrize("mass", [[], ["--set", "a=0"]])
def test_native_code_keeps_the_digits(run, monkeypatch, mass):
    arguments = "--random", "20", "--json", *mass
    exact = parsed(run(*arguments, "--digits", "30")[1])
    in_balls = []
    attempt = evaluator.Evaluator.attempt

    def counted(self, point):
        in_balls.append(point)
        return attempt(self, point)

    monkeypatch.setattr(evaluator.Evaluator, "attempt", counted)
    monkeypatch.setattr(evaluate, "_LONG", 0)
    fast = parsed(run(*arguments, "--digits", str(MOST_DIGITS))[1])
    assert len(in_balls) < len(fast) / 2
    for got, want in zip(fast, exact, strict=True):
        pairs = zip(*([*x["diagrams"].values(), x["sum"]] for x in (got, want)), strict=True)
        for series in pairs:
            xs, ys = ([part for z in x.values() for part in z] for x in series)
            error = max(abs(x - y) for x, y in zip(xs, ys, strict=True))
            assert error * 10**MOST_DIGITS <= max(map(abs, ys))


def test_a_long_table_goes_to_native_code_as_it_stands(run, monkeypatch, tmp_path):
    """Its rounded points get the values that balls give them, and invalid ones the same fate."""
    arrays = random_arrays(problem.loads(PROBLEM).process, 20)
    rows = numpy.hstack([-arrays["p1"], -arrays["p2"], arrays["p3"], arrays["p4"]])
    rows[5, 0] *= 1.01
    rows[7] = [5, 0, 0, 5, 5, 0, 0, -5, 5, 0, 0, 5, 5, 0, 0, -5]  # forward, so it needs a limit
    numpy.savetxt(tmp_path / "table", rows, "%.8e")
    arguments = "--points", str(tmp_path / "table"), "--incoming", "p1,p2", "--set", "a=9,muR2=5"
    refusal, in_balls = run(*arguments, "-q"), run(*arguments, "-q", "--skip-invalid", "--json")
    assert refusal[0] == 2 and "point 6: p1 is off shell" in refusal[2]
    projected = []
    monkeypatch.setattr(evaluate, "_LONG", 0)
    monkeypatch.setattr(files, "project", lambda *x, **y: projected.append(x) or project(*x, **y))
    assert run(*arguments, "-q", "--skip-invalid", "--json") == in_balls
    assert len(projected) < 5
    assert run(*arguments, "-q") == refusal


def test_a_long_point_is_cached_unless_it_has_no_value(run, monkeypatch, tmp_path):
    monkeypatch.setenv("FORMPLUGIN_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(objects, "SLOW", 0)
    attempts, attempt = [], evaluator.Evaluator.attempt
    monkeypatch.setattr(
        evaluator.Evaluator, "attempt", lambda *x: attempts.append(x) or attempt(*x)
    )

    def output(*options):
        return run("--random", "1", "--seed", "1", *options)[1]

    assert output("--set", "a=3") == output("--set", "a=3") and len(attempts) == 1
    others = [("--set", "a=4"), ("--set", "a=3", "--digits", "20"), ("--set", "a=3", "-d", "box")]
    assert len({output(*options) for options in [("--set", "a=3"), *others]}) == len(attempts) == 4
    assert output("--set", "a=2") == output("--set", "a=2") and len(attempts) == 6
